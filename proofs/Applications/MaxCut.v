(** Max-Cut and Max-k-Cut on any graph, with every hypothesis discharged:
    maximise <W, X> over the elliptope, with each entry of X at least [floor] if
    that is given. W is L/4 for Max-Cut. For Max-k-Cut it is (k-1) L/(2k), and g is the
    indicator of the floor -1/(k-1). *)

From Coq Require Import Lia Setoid Morphisms.
From Coquelicot Require Import Rcomplements.
From Proxpath Require Export Applications.Elliptope.

Section Cuts.
Variables (n : nat) (W : matrix) (M : method) (t0 : R).

Definition cut_c0 := frobenius n (off_diagonal W).
Definition cut_start := at_centre (V := entries) vzero (fun _ => 0) cut_c0 t0.

(** Minimise -<W, X>, up to a constant, where X is [allowed]. *)
Definition cut (allowed : matrix -> Prop) : objective entries := {|
  cost x := -1 * against n W x; g _ := 0; dom_g x := allowed (matrix_of x) |}.

Definition max_cut := cut (fun _ => True).

Definition above floor (X : matrix) := forall i j, (i < n)%nat -> (j < n)%nat -> floor <= X i j.
Definition max_k_cut floor := cut (above floor).

Hypotheses (size : (1 <= n)%nat) (fit : admissible M).
Hypothesis large : t0_bound (beta_of M) (INR n) 0 cut_c0 < t0.

Lemma cut_cost_linear : linear (fun x => -1 * against n W x).
Proof. apply linear_times, against_linear. Qed.

Lemma cut_cost_bound : dual_le (elliptope n) vzero (fun x => -1 * against n W x) cut_c0.
Proof. intros v. pose proof (against_bound n W v) as ?%Rabs_le_between. unfold cut_c0. lra. Qed.

Lemma max_cut_closed : closed_for (norm (elliptope n) vzero) max_cut.
Proof.
  exact (linear_objective_closed _ _ _ _ (elliptope_barrier n) (origin_inside n)
           cut_cost_linear (frobenius_nonneg _ _) cut_cost_bound).
Qed.

Lemma cut_solved (allowed : matrix -> Prop) :
  (forall X Y, same n X Y -> allowed Y -> allowed X) -> allowed identity ->
  convex (cut allowed) -> closed_for (norm (elliptope n) vzero) (cut allowed) ->
  every_run (elliptope n) (cut allowed) (INR n) M cut_start (fun eps x =>
    allowed (matrix_of x) /\
    forall Y, correlation n Y -> allowed Y -> dot n W Y <= dot n W (matrix_of x) + eps).
Proof.
  intros respects centre convexity closed.
  apply every_run_weaken with (eps_solution (elliptope n) (cut allowed)).
  - apply path_following_from_centre with (1 := elliptope_barrier n);
      auto using elliptope_finite, elliptope_centre.
    + now apply (le_INR 1).
    + split; [exact (respects _ _ (origin_identity n) centre) |].
      split; [apply linear_null | simpl; intros; lra].
    + apply frobenius_nonneg.
    + intros v. rewrite Rplus_0_r. apply cut_cost_bound.
  - intros eps x (_ & feasible & best). split; trivial. intros Y (y & E & member)%correlation_in_set ?.
    rewrite <- E, !against_matrix. generalize (best y member (respects _ _ E ltac:(easy))).
    unfold G. simpl. lra.
Qed.

Theorem max_cut_solved : every_run (elliptope n) max_cut (INR n) M cut_start (fun eps x =>
  forall Y, correlation n Y -> dot n W Y <= dot n W (matrix_of x) + eps).
Proof.
  eapply every_run_weaken; [apply cut_solved; trivial |].
  - exact (linear_objective_convex _ cut_cost_linear).
  - exact max_cut_closed.
  - intros eps x [_ best]. auto.
Qed.

Lemma max_k_cut_convex floor : convex (max_k_cut floor).
Proof.
  split; [exact cut_cost_linear |]. intros x y s from to range. split; [| simpl; lra].
  intros i j Hi Hj. specialize (from i j Hi Hj). specialize (to i j Hi Hj).
  unfold matrix_of in *. rewrite (pencil_line _ _ hollow_linear), (linear_sub (hollow_linear i j)).
  unfold pencil in *. nra.
Qed.

Lemma max_k_cut_closed floor : closed_for (norm (elliptope n) vzero) (max_k_cut floor).
Proof.
  intros z level approach. split.
  - intros i j Hi Hj. apply le_epsilon. intros eps (y & feasible & close & _)%approach.
    generalize (feasible i j Hi Hj) (entry_bound n (y -v z) i j Hi Hj).
    rewrite (linear_sub (hollow_linear i j)). unfold matrix_of, pencil. lra.
  - apply (max_cut_closed z level). intros eps (y & _ & ?)%approach. now exists y.
Qed.

Theorem max_k_cut_solved floor : floor <= 0 ->
  every_run (elliptope n) (max_k_cut floor) (INR n) M cut_start (fun eps x =>
    above floor (matrix_of x) /\
    forall Y, correlation n Y -> above floor Y -> dot n W Y <= dot n W (matrix_of x) + eps).
Proof.
  intros low. apply cut_solved; [| | apply max_k_cut_convex | apply max_k_cut_closed].
  - intros X Y E bounded i j Hi Hj. rewrite E; auto.
  - intros i j _ _. unfold identity, kronecker. destruct Nat.eq_dec; lra.
Qed.

End Cuts.
