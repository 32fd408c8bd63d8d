(** A trace, what the verifier prints of it, and what that means. Definitions only. *)

From Proxpath Require Export Run.Setting.
From Proxpath Require Export Verifier.Statements.

(** * Reading *)

(** A list, or for a matrix variable its whole rows, of which the lower triangle counts. *)
Definition as_iterate (m : model) (v : json) : result (list Q) :=
  match matrix_rows m with
  | None => of_length (dimension m) (as_list as_number v)
  | Some n =>
      do rows <- of_length n (as_list (fun row => of_length n (as_list as_number row)) v);
      Ok (flat_map (fun '(i, row) => take (N.succ i) row) (numbered rows))
  end.

Fixpoint all_values fuel depth (ts : tokens) (found : list (N * json)) : result (list (N * json)) :=
  match fuel, ts with
  | S fuel, (n, _) :: _ => do (v, rest) <- one_value depth ts; all_values fuel depth rest ((n, v) :: found)
  | _, _ => Ok (rev' found)
  end.

(** The first line, and each line's [t] and [x]. *)
Definition read_trace (m : model) (text : string) : result (json * list (Q * list Q)) :=
  do ts <- scan (unmarked text) 1 Outside [];
  do lines <- all_values (length ts) (2 * length ts) ts [];
  let one '(k, (n, v)) := at_line n (
    do given <- need "k" as_whole v;
    require given =? k or "k: expected " ^^ show k ^^ ", since a trace holds every iterate from 0 on";
    do t <- need "t" as_number v;
    require negb (Qle_bool t 0) or "t: expected a number above zero";
    do x <- need "x" (as_iterate m) v; Ok (t, x)) in
  do all <- each one (numbered lines);
  match lines with [] => Fault "the trace is empty" | (_, first) :: _ => Ok (first, all) end.

(** * The problem, as Algorithm 1 takes it *)

Definition fixes (c : constraint) : list affine :=
  match c with Zero u => [u] | Between lower upper u => if Qeq_bool lower upper then [shifted u (- lower)] else [] | _ => [] end.

Definition unfixed := filter (fun c => if fixes c then true else false).

(** With a radius, the set is cut to that ball. *)
Definition setting_of (m : model) (radius : option Q) : setting :=
  let set := flat_map constraints_of ((Equalities, equalities m) :: set_pieces m) in
  let domain := flat_map constraints_of (g_pieces m) in
  let ball := match radius with Some r => [Ball r (map coordinate (range (dimension m)))] | None => [] end in
  Setting (N.to_nat (dimension m)) (wish m) (target m) (flat_map terms_of (all_pieces m))
    (flat_map fixes (set ++ domain)) (unfixed set ++ ball) (unfixed domain).

(** * The report *)

(** Each number is held as the text that is printed, or as the rational that this spells. *)
Record summary (A : Type) := Summary {
  beta_said : A; q_said : A; delta_said : A; c_said : A; radius_said : option A; distance_said : A; gap_said : A;
    reached_said : A }.

Arguments Summary {A}. Arguments beta_said {A}. Arguments q_said {A}. Arguments delta_said {A}. Arguments c_said {A}.
Arguments radius_said {A}. Arguments distance_said {A}. Arguments gap_said {A}. Arguments reached_said {A}.

Definition read_summary (s : summary string) : result (summary Q) :=
  do beta <- rational (beta_said s); do q <- rational (q_said s); do delta <- rational (delta_said s);
    do c <- rational (c_said s);
  do radius <- match radius_said s with Some r => do r <- rational r; Ok (Some r) | None => Ok None end;
  do distance <- rational (distance_said s); do gap <- rational (gap_said s); do reached <- rational (reached_said s);
  Ok (Summary beta q delta c radius distance gap reached).

Definition run_report (m : model) (steps : nat) (s : summary string) : list string :=
  let in_ball := match radius_said s with Some r => " with |x| <= " ^^ r | None => "" end in
  [heading m;
   "  with no entry moved by more than " ^^ distance_said s ^^ ", the trace is a valid start and " ^^ show (N.of_nat steps)
     ^^ " steps of Algorithm 1" ^^ if radius_said s then " on the points" ^^ in_ball else "";
   "  its method has beta = " ^^ beta_said s ^^ ", delta = " ^^ delta_said s ^^ ", q = " ^^ q_said s ^^ " and c_beta = " ^^ c_said s;
   "  every iterate is strictly inside the set, and within beta of the central path";
   "  the last is feasible, with objective " ^^ match wish m with Minimise => "<= " | Maximise => ">= " end ^^ reached_said s;
   "  no feasible point" ^^ in_ball ^^ " is better than the last by more than t psi <= " ^^ gap_said s].

Definition is_true_run (m : model) (lines : list (Q * list Q)) (s : summary Q) : Prop :=
  let M := {| beta_of := Q2R (beta_said s); q_of := Q2R (q_said s); delta_of := Q2R (delta_said s); c_of := Q2R (c_said s) |} in
  let line k := nth k lines (0%Q, []) in
  is_run (setting_of m (radius_said s)) M (Q2R (distance_said s)) (Q2R (gap_said s)) (pred (length lines))
    (fun k => Q2R (fst (line k))) (fun k j => Q2R (nth j (snd (line k)) 0%Q)) /\
  exists last, feasible (meaning m) last /\ (loss (meaning m) last <= sign (wish m) * Q2R (reached_said s))%R /\
    (forall j, (j < N.to_nat (dimension m))%nat ->
       (Rabs (last j - Q2R (nth j (snd (line (pred (length lines)))) 0%Q)) <= Q2R (distance_said s))%R) /\
    forall y, feasible (meaning m) y -> within (radius_said s) (magnitude (meaning m) y) ->
      (loss (meaning m) last <= loss (meaning m) y + Q2R (gap_said s))%R.
