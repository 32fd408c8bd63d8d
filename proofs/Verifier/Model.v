(** A problem as its file lists it, in pieces, and the problem of Checker/Claims.v that this means. *)

From Proxpath Require Export Verifier.Text.

(** * Affine functions *)

Definition coordinate (j : N) := Affine 0 [(1%Q, j)].
Definition multiple (s : Q) (u : affine) := Affine (s * constant u) (map (fun '(a, j) => (s * a, j)%Q) (terms u)).
Definition negated := multiple (-1).
Definition added (u v : affine) := Affine (constant u + constant v) (terms u ++ terms v).
Definition shifted (u : affine) (b : Q) := Affine (constant u + b) (terms u).

Definition pairwise {A B C} (f : A -> B -> C) l m : list C := map (fun '(a, b) => f a b) (combine l m).

(** A row, a variable or else the constant, and the coefficient. *)
Definition coefficient := (N * option N * Q)%type.

Definition assemble (rows : N) (all : list coefficient) : list affine :=
  let add '(_, j, a) u := match j with Some j => Affine (constant u) ((a, j) :: terms u) | None => shifted u a end in
  map (fold_right add nought) (grouped (fun e => fst (fst e)) (N.to_nat rows) all).

Definition has_no_repeat (variables : N) (all : list coefficient) : bool :=
  are_distinct (map (fun '(i, j, _) => i * N.succ variables + match j with Some j => j | None => variables end) all).

Definition costs (c : list Q) (offset : Q) := Affine offset (combine c (range (count c))).

(** * Symmetric matrices, packed as the rows of the lower triangle *)

Definition triangular (size : N) : N := size * N.succ size / 2.
Definition packed (i j : N) : N := triangular (N.max i j) + N.min i j.

Fixpoint in_rows {A} (lengths : list N) (l : list A) : list (list A) :=
  match lengths with [] => [] | n :: rest => take n l :: in_rows rest (drop n l) end.

Definition unpacked {A} (size : N) : list A -> list (list A) := in_rows (map N.succ (range size)).

(** For each [j < i], [f] of the entries [(i, j)] and [(j, i)] of a square that is given row by row. *)
Definition across {A B} (zero : A) (size : N) (f : A -> A -> B) (l : list A) : list B :=
  let at_place := indexed zero l in
  let cell i j := at_place (N.to_nat (i * size + j)) in
  flat_map (fun i => map (fun j => f (cell i j) (cell j i)) (range i)) (range size).

Definition lower_half {A} (size : N) (l : list A) : list (list A) :=
  map (fun '(i, row) => take (N.succ i) row) (numbered (in_rows (repeat size (N.to_nat size)) l)).

(** No file may stand for more rows than this. *)
Definition row_limit : N := 20000000.

(** * Pieces *)

(** The kinds of docs/formats.md. *)
Inductive kind :=
| Equalities | Orthant | Box (lower upper : list Q) | Round (radius : Q) | SecondOrder
| Exp | Pow (alpha : Q) | Psd (size : N) | PsdInterval (size : N) (upper : list Q)
| PsdSquare (size : N) | Simplex
| L1 (weights : list Q) | L2 (weight : Q) | Linf (weight : Q) | NuclearNorm (weight : Q) (rows : N)
| QuadraticForm (entries : list (N * N * Q)) | SumOfSquares (weight : Q).

Definition piece := (kind * list affine)%type.

Definition constraints_of (p : piece) : list constraint :=
  let (k, us) := p in
  let u i := nth i us nought in
  match k with
  | Equalities => map Zero us
  | Orthant => map Nonnegative us
  | Box lower upper => pairwise (fun '(l, h) => Between l h) (combine lower upper) us
  | Round radius => [Ball radius us]
  | SecondOrder => [Lorentz (u O) (tl us)]
  | Exp => [Exponential (u 0%nat) (u 1%nat) (u 2%nat)]
  | Pow alpha => [Power alpha (u 0%nat) (u 1%nat) (u 2%nat)]
  | Psd size => [Semidefinite (unpacked size us)]
  | PsdInterval size upper =>
      [Semidefinite (unpacked size us); Semidefinite (unpacked size (pairwise shifted (map negated us) upper))]
  | PsdSquare size =>
      Semidefinite (lower_half size us) :: across nought size (fun low high => Zero (added high (negated low))) us
  | Simplex => Zero (fold_right added (Affine (-1) []) us) :: map Nonnegative us
  | _ => []
  end.

Definition terms_of (p : piece) : list term :=
  let (k, us) := p in
  match k with
  | L1 weights => pairwise Abs weights us
  | L2 weight => [Norm weight us]
  | Linf weight => [MaxAbs weight us]
  | NuclearNorm weight rows => [Nuclear weight rows (count us / rows) us]
  | QuadraticForm entries => [Form entries us]
  | SumOfSquares weight => [Squares weight us]
  | _ => []
  end.

Record model := Model {
  format : string;
  (** The file has integer variables, which are read as real ones. *)
  relaxed : bool;
  (** The [E] by which it has been loosened, as it is printed. *)
  loosening : option string;
  (** If the variable is a symmetric matrix, its rows. [x] is then its lower triangle, row by row. *)
  matrix_rows : option N;
  dimension : N;
  wish : sense;
  target : affine;
  equalities : list affine;
  (** Those with a barrier, and those of g. *)
  set_pieces : list piece;
  g_pieces : list piece }.

Definition pieces (m : model) : list piece := set_pieces m ++ g_pieces m.

Definition all_pieces (m : model) : list piece := (Equalities, equalities m) :: pieces m.

Definition meaning (m : model) : problem := Template {|
  variables := dimension m;
  goal := wish m;
  linear := target m;
  penalties := flat_map terms_of (all_pieces m);
  constraints := flat_map constraints_of (all_pieces m) |}.

Definition has_rows (p : piece) : bool := if snd p then false else true.
