(** Problems, and what a certificate can claim about them.

    A theorem about a problem means what the definitions of this file say, and
    depends on no others. The data are rationals; the variables are reals. *)

From Coq Require Import Classical_Prop IndefiniteDescription.
From Coq Require Export List QArith Qreals Reals.
Export ListNotations.
#[global] Open Scope R_scope.

(** * Linear algebra, with indices from 0 *)

Fixpoint below (n : nat) : list nat :=
  match n with O => [] | S m => m :: below m end.

Fixpoint sum {A} (l : list A) (f : A -> R) : R :=
  match l with [] => 0 | a :: rest => f a + sum rest f end.

Fixpoint largest {A} (l : list A) (f : A -> R) : R :=
  match l with [] => 0 | a :: rest => Rmax (f a) (largest rest f) end.

Definition vector := nat -> R.
Definition matrix := nat -> nat -> R.

Definition dot n (u v : vector) := sum (below n) (fun i => u i * v i).
Definition norm n (v : vector) := sqrt (dot n v v).
Definition quadratic n (X : matrix) v := dot n v (fun i => dot n (X i) v).
Definition symmetric (X : matrix) := forall i j, X i j = X j i.

Definition semidefinite n X :=
  symmetric X /\ forall v, 0 <= quadratic n X v.

(** Entry [(i, j)] of a list of rows, and of the symmetric matrix that has
    these rows as its lower triangle. *)
Definition cell {A} (zero : A) (rows : list (list A)) i j :=
  nth j (nth i rows []) zero.

Definition mirrored {A} (zero : A) rows i j :=
  cell zero rows (Nat.max i j) (Nat.min i j).

(** The matrix with the blocks [A U] above [U' B], where [A] has [m] rows. *)
Definition blocks m (A U B : matrix) : matrix := fun i j =>
  if i <? m then if j <? m then A i j else U i (j - m)%nat
  else if j <? m then U j (i - m)%nat else B (i - m)%nat (j - m)%nat.

Definition identity : matrix := fun i j => if i =? j then 1 else 0.

(** The [m] by [n] matrix [Z] has no singular value above 1. *)
Definition contraction m n Z := semidefinite (m + n) (blocks m identity Z identity).

Lemma supremum_if_any (S : R -> Prop) : exists s, (exists t, is_lub S t) -> is_lub S s.
Proof. destruct (classic (exists t, is_lub S t)) as [[t ?]|]; [now exists t | now exists 0]. Qed.

Definition supremum S : R := proj1_sig (constructive_indefinite_description _ (supremum_if_any S)).

(** The nuclear norm, as the dual of the operator norm. *)
Definition nuclear m n (U : matrix) : R :=
  supremum (fun s => exists Z, contraction m n Z /\ s = sum (below m) (fun i => dot n (Z i) (U i))).

(** * The exponential and power cones *)

Definition exponential_cone (u v w : R) : Prop :=
  (0 < v /\ v * exp (u / v) <= w) \/ (v = 0 /\ u <= 0 /\ 0 <= w).

(** [u^a v^(1 - a)], for [0 < a < 1]. *)
Definition mean (a u v : R) : R :=
  if Rlt_dec 0 (Rmin u v) then Rpower u a * Rpower v (1 - a) else 0.

Definition power_cone (a u v w : R) : Prop := 0 <= u /\ 0 <= v /\ Rabs w <= mean a u v.

(** * Problems in a vector variable *)

(** [Affine b [(a, j); ...]] is the function [b + a x_j + ...]. *)
Record affine := Affine { constant : Q; terms : list (Q * N) }.

Definition nought := Affine 0 [].

Definition value (u : affine) (x : vector) : R :=
  Q2R (constant u) + sum (terms u) (fun '(a, j) => Q2R a * x (N.to_nat j)).

Definition values (us : list affine) x : vector :=
  fun i => value (nth i us nought) x.

Inductive constraint :=
| Zero (u : affine)
| Nonnegative (u : affine)
| Between (lower upper : Q) (u : affine)
| Ball (radius : Q) (us : list affine)
| Lorentz (u : affine) (us : list affine)
| Semidefinite (rows : list (list affine))
| Exponential (u v w : affine)
| Power (alpha : Q) (u v w : affine).

Definition holds (c : constraint) (x : vector) : Prop :=
  match c with
  | Zero u => value u x = 0
  | Nonnegative u => 0 <= value u x
  | Between lower upper u => Q2R lower <= value u x <= Q2R upper
  | Ball radius us => norm (length us) (values us x) <= Q2R radius
  | Lorentz u us => norm (length us) (values us x) <= value u x
  | Semidefinite rows =>
      semidefinite (length rows) (fun i j => value (mirrored nought rows i j) x)
  | Exponential u v w => exponential_cone (value u x) (value v x) (value w x)
  | Power alpha u v w => power_cone (Q2R alpha) (value u x) (value v x) (value w x)
  end.

Inductive term :=
| Abs (weight : Q) (u : affine)
| Norm (weight : Q) (us : list affine)
| MaxAbs (weight : Q) (us : list affine)
| Form (entries : list (N * N * Q)) (us : list affine)
| Nuclear (weight : Q) (rows columns : N) (us : list affine).

Definition cost (g : term) (x : vector) : R :=
  match g with
  | Abs weight u => Q2R weight * Rabs (value u x)
  | Norm weight us => Q2R weight * norm (length us) (values us x)
  | MaxAbs weight us =>
      Q2R weight * largest (below (length us)) (fun i => Rabs (values us x i))
  | Form entries us =>
      sum entries (fun '(i, j, a) => Q2R a * (values us x (N.to_nat i) * values us x (N.to_nat j))) / 2
  | Nuclear weight rows columns us =>
      let n := N.to_nat columns in
      Q2R weight * nuclear (N.to_nat rows) n (fun i j => values us x (i * n + j)%nat)
  end.

(** [weight |u|^2 / 2]. *)
Definition Squares (weight : Q) (us : list affine) : term :=
  Form (map (fun i => (N.of_nat i, N.of_nat i, weight)) (below (length us))) us.

(** [<u, P u> / 2], for the [P] with this lower triangle. *)
Definition Quadratic (rows : list (list Q)) (us : list affine) : term :=
  let places := list_prod (below (length us)) (below (length us)) in
  Form (map (fun '(i, j) => (N.of_nat i, N.of_nat j, mirrored 0%Q rows i j)) places) us.

Inductive sense := Minimise | Maximise.

Definition sign (s : sense) : R := match s with Minimise => 1 | Maximise => -1 end.

(** Minimise [linear + penalties], or maximise [linear - penalties]. *)
Record template := {
  variables : N;
  goal : sense;
  linear : affine;
  penalties : list term;
  constraints : list constraint }.

(** * Problems in a matrix variable *)

Definition elliptope n X :=
  semidefinite n X /\ forall i, (i < n)%nat -> X i i = 1.

(** An edge is two nodes and a weight. *)
Definition edge := (N * N * Q)%type.

Definition cut (edges : list edge) (X : matrix) : R :=
  sum edges (fun '(i, j, w) => Q2R w * (1 - X (N.to_nat i) (N.to_nat j))).

(** * Every problem *)

Inductive problem :=
| Template (t : template)
| MaxCut (nodes : N) (edges : list edge)
| MaxKCut (k : positive) (nodes : N) (edges : list edge)
| Cluster (affinity : list (list Q)).

Definition variable (p : problem) : Type :=
  match p with Template _ => vector | _ => matrix end.

Definition feasible (p : problem) : variable p -> Prop :=
  match p with
  | Template t => fun x => forall c, In c (constraints t) -> holds c x
  | MaxCut nodes _ => elliptope (N.to_nat nodes)
  | MaxKCut k nodes _ => fun X =>
      let n := N.to_nat nodes in
      elliptope n X /\
      forall i j, (i < n)%nat -> (j < n)%nat -> -1 / (IZR (Zpos k) - 1) <= X i j
  | Cluster affinity => elliptope (2 * length affinity)
  end.

Definition objective (p : problem) : variable p -> R :=
  match p with
  | Template t => fun x =>
      value (linear t) x + sign (goal t) * sum (penalties t) (fun g => cost g x)
  | MaxCut _ edges => fun X => / 2 * cut edges X
  | MaxKCut k _ edges => fun X => (1 - / IZR (Zpos k)) * cut edges X
  | Cluster affinity => fun X =>
      let n := length affinity in
      sum (below n) (fun i => sum (below n) (fun j =>
        Rabs (X (n + j)%nat i - Q2R (cell 0%Q affinity i j))))
  end.

Definition sense_of (p : problem) : sense :=
  match p with Template t => goal t | Cluster _ => Minimise | _ => Maximise end.

(** The Euclidean norm of a value of the variable. *)
Definition magnitude (p : problem) : variable p -> R :=
  let frobenius n X := norm n (fun i => norm n (X i)) in
  match p with
  | Template t => norm (N.to_nat (variables t))
  | MaxCut nodes _ | MaxKCut _ nodes _ => frobenius (N.to_nat nodes)
  | Cluster affinity => frobenius (2 * length affinity)%nat
  end.

(** * Claims *)

Definition no_worse (s : sense) (a b : R) : Prop :=
  match s with Minimise => a <= b | Maximise => b <= a end.

Inductive claim :=
| Reached (bound : Q)
| Unbeaten (bound : Q)
| UnbeatenWithin (radius bound : Q)
| Infeasible
| Unbounded.

Definition is_true_of (p : problem) (c : claim) : Prop :=
  let no_worse := no_worse (sense_of p) in
  match c with
  | Reached bound => exists x, feasible p x /\ no_worse (objective p x) (Q2R bound)
  | Unbeaten bound => forall x, feasible p x -> no_worse (Q2R bound) (objective p x)
  | UnbeatenWithin radius bound =>
      forall x, feasible p x -> magnitude p x <= Q2R radius ->
        no_worse (Q2R bound) (objective p x)
  | Infeasible => forall x, ~ feasible p x
  | Unbounded => forall bound, exists x, feasible p x /\ no_worse (objective p x) bound
  end.
