(** What the verifier reads, what it prints, and what that means. Definitions only. *)

From Proxpath Require Export Verifier.MatrixProblem Verifier.Sdpa Verifier.Cbf Verifier.Loosen.

Fixpoint significant (s : string) : string :=
  match s with String c rest => if occurs c blanks then significant rest else s | _ => s end.

(** The first line that is not a comment starts with VER. *)
Fixpoint is_cbf (in_comment : bool) (s : string) : bool :=
  match s with
  | EmptyString => false
  | String c rest =>
      if Ascii.eqb c line_feed || Ascii.eqb c carriage_return then is_cbf false rest
      else if in_comment || Ascii.eqb c "#" then is_cbf true rest
      else if occurs c blanks then is_cbf false rest else prefix "VER" s
  end.

Definition read_problem (file : string) : result model :=
  let text := unmarked file in
  if prefix (String "031" (String "139" "")) text then Fault "it is packed; unpack it with gunzip"
  else if starts_with "{" (significant text) then
    do v <- parse text; if member "matrix" v then as_matrix_problem v else as_vector_problem v
  else if is_cbf false text then read_cbf text
  else inside "it is neither JSON nor CBF, and as sparse SDPA" (read_sdpa text).

(** The problem in a file, loosened by [e] if that is given. *)
Definition problem_in (file : string) (e : option string) : result model :=
  do m <- read_problem file; match e with Some e => loosened e m | None => Ok m end.

(** Each number is held as the text that is printed. *)
Inductive statement :=
| Attained (bound : string)
| Limit (bound : string)
| LimitWithin (radius bound : string)
| IsInfeasible
| IsUnbounded.

Definition claim_of (s : statement) : option claim :=
  match s with
  | Attained bound => option_map Reached (number bound)
  | Limit bound => option_map Unbeaten (number bound)
  | LimitWithin radius bound =>
      match number radius, number bound with Some r, Some b => Some (UnbeatenWithin r b) | _, _ => None end
  | IsInfeasible => Some Infeasible
  | IsUnbounded => Some Unbounded
  end.

Definition is_true_in (m : model) (s : statement) : Prop :=
  exists c, claim_of s = Some c /\ is_true_of (meaning m) c.

Definition sentence (goal : sense) (s : statement) : string :=
  let (no_worse, no_better) := match goal with Minimise => ("<= ", ">= ") | Maximise => (">= ", "<= ") end in
  match s with
  | Attained bound => "some feasible point has objective " ^^ no_worse ^^ bound
  | Limit bound => "every feasible point has objective " ^^ no_better ^^ bound
  | LimitWithin radius bound =>
      "every feasible point with |x| <= " ^^ radius ^^ " has objective " ^^ no_better ^^ bound
  | IsInfeasible => "no point is feasible"
  | IsUnbounded => "the objective is unbounded on the feasible points"
  end.

Definition heading (m : model) : string :=
  "proved of " ^^ (if relaxed m then "the continuous relaxation of " else "") ^^ "this " ^^ format m ^^ " problem"
  ^^ match loosening m with Some e => " once it is loosened by " ^^ e | None => "" end
  ^^ ", a " ^^ match wish m with Minimise => "minimum" | Maximise => "maximum" end
  ^^ " over R^" ^^ show (dimension m)
  ^^ match matrix_rows m with Some n => ", the lower triangle of a matrix with " ^^ show n ^^ " rows" | None => "" end ^^ ":".

Definition report (m : model) (proved : list statement) : list string :=
  heading m :: map (fun s => "  " ^^ sentence (wish m) s) proved.

Inductive outcome :=
| Proved (printed : list string)
| NotProved (why : string)
| BadProblem (why : string)
| BadCertificate (why : string).
