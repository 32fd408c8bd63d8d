(** Max-norm clustering, with every hypothesis discharged. It is the least weighted l1 distance from a matrix A over
    the elliptope, where the weights pick out one corner. *)

From Coq Require Import Lia Setoid Morphisms.
From Coquelicot Require Import Rcomplements.
From Proxpath Require Export Applications.Elliptope Applications.SparseBox.

Section Distance.
Variables (n : nat) (w A : matrix).
Hypothesis w_nonneg : forall i j, 0 <= w i j.

Definition distance_to (X : matrix) := dot n w (fun i j => Rabs (X i j - A i j)).

Definition nearest : objective entries := {| cost _ := 0; g x := distance_to (matrix_of x); dom_g _ := True |}.

Definition signs (x : entries) : matrix := fun i j => w i j * sign (matrix_of x i j - A i j).
Definition nearest_c0 := frobenius n (off_diagonal (signs vzero)).
Definition nearest_start := at_centre (V := entries) vzero (against n (signs vzero)) nearest_c0.

Lemma nearest_tangent x y : g nearest x + against n (signs x) (y -v x) <= g nearest y.
Proof.
  cbn [g nearest]. unfold distance_to, against, dot. do 2 (rewrite <- sum_plus; apply sum_le; intros).
  pose proof (Rmult_le_compat_l _ _ _ (w_nonneg i i0) (abs_tangent (matrix_of x i i0 - A i i0) (matrix_of y i i0 - A i i0))).
  rewrite (linear_sub (hollow_linear i i0)). unfold signs, matrix_of, pencil in *. lra.
Qed.

Lemma nearest_convex : convex nearest.
Proof.
  split; [apply linear_null |]. intros x y s _ _ range. split; [easy |]. set (z := x +v s *v (y -v x)).
  generalize (nearest_tangent z x) (nearest_tangent z y). pose proof (against_linear n (signs z)) as lin.
  replace (x -v z) with (- s *v (y -v x)) by (unfold z; vector). replace (y -v z) with ((1 - s) *v (y -v x)) by (unfold z; vector).
  rewrite !(linear_scale lin). nra.
Qed.

Lemma nearest_closed : closed_for (norm (elliptope n) vzero) nearest.
Proof.
  apply tangents_closed; [easy |]. intros z. exists (frobenius n (off_diagonal (signs z))). split; [apply frobenius_nonneg |]. intros y.
  pose proof (against_bound n (signs z) (y -v z)) as ?%Rabs_le_between. pose proof (nearest_tangent z y). unfold G. cbn [cost nearest]. lra.
Qed.

Theorem nearest_solved M t0 : (1 <= n)%nat -> admissible M -> t0_bound (beta_of M) (INR n) 0 nearest_c0 < t0 ->
  every_run (elliptope n) nearest (INR n) M (nearest_start t0) (fun eps x =>
    forall Y, correlation n Y -> distance_to (matrix_of x) <= distance_to Y + eps).
Proof.
  intros size fit large. apply every_run_weaken with (eps_solution (elliptope n) nearest).
  - apply path_following_from_centre with (1 := elliptope_barrier n);
      auto using elliptope_finite, elliptope_centre, nearest_convex, nearest_closed.
    + now apply (le_INR 1).
    + split; [easy | split; [apply against_linear | intros; apply nearest_tangent]].
    + apply frobenius_nonneg.
    + intros v. cbn [cost nearest]. rewrite Rplus_0_l. exact (Rle_trans _ _ _ (Rle_abs _) (against_bound n _ v)).
  - intros eps x (_ & _ & best) Y (y & E & member)%correlation_in_set. specialize (best y member I).
    replace (distance_to Y) with (distance_to (matrix_of y)); [unfold G in best; cbn [cost g nearest] in best; lra |].
    do 2 (apply sum_ext; intros). now rewrite E.
Qed.

End Distance.

(** K is the upper right corner of a matrix with 2 p rows, and [affinity] its target. *)
Section Clustering.
Variables (p : nat) (affinity : matrix).

Definition corner : matrix := fun i j => if lt_dec i p then if lt_dec j p then 0 else 1 else 0.
Definition target : matrix := fun i j => affinity i (j - p)%nat.
Definition disagreement (X : matrix) := sum p (fun i => sum p (fun j => Rabs (X i (p + j)%nat - affinity i j))).

Lemma sum_halves q a : sum (p + q) a = sum p a + sum q (fun j => a (p + j)%nat).
Proof. induction q; rewrite ?Nat.add_0_r, ?Nat.add_succ_r; simpl; lra. Qed.

Lemma corner_distance X : distance_to (p + p) corner target X = disagreement X.
Proof.
  unfold distance_to, dot, corner, target. rewrite sum_halves, Rplus_comm, sum_zero, Rplus_0_l.
  - apply sum_ext. intros i ?. destruct (lt_dec i p); [| lia]. rewrite sum_halves, sum_zero, Rplus_0_l.
    + apply sum_ext. intros j _. destruct lt_dec; [lia |]. replace (p + j - p)%nat with j by lia. ring.
    + intros j ?. destruct lt_dec; [ring | lia].
  - intros i _. apply sum_zero. intros j _. destruct (lt_dec (p + i) p); [lia | ring].
Qed.

Theorem clustering_solved M t0 : let n := (p + p)%nat in
  (1 <= p)%nat -> admissible M -> t0_bound (beta_of M) (INR n) 0 (nearest_c0 n corner target) < t0 ->
  every_run (elliptope n) (nearest n corner target) (INR n) M (nearest_start n corner target t0) (fun eps x =>
    forall Y, correlation n Y -> disagreement (matrix_of x) <= disagreement Y + eps).
Proof.
  intros n ? ? ?. eapply every_run_weaken; [apply nearest_solved; trivial; [| unfold n; lia] |].
  - intros i j. unfold corner. repeat destruct lt_dec; lra.
  - intros eps x best Y. rewrite <- !corner_distance. apply best.
Qed.

End Clustering.
