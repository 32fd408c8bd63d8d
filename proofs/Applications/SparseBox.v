(** A nonsmooth problem in any dimension, with every hypothesis discharged:
    minimise <c, x> + w |x - a|_1 over the box [-1, 1]^n. *)

From Coq Require Import List Lia.
From Coquelicot Require Import Rcomplements.
From Proxpath Require Export Applications.Centre Barrier.Polytope.

Section SparseBox.
Variables (n : nat) (c a : nat -> R) (w : R).

Definition cube := box n (fun _ => -1) (fun _ => 1).

Definition pairing (u : nat -> R) (x : vectors) := sum n (fun i => u i * x i).
Definition euclidean (u : nat -> R) := sqrt (sum n (fun i => u i * u i)).

Definition sparse : objective vectors := {|
  cost := pairing c; g x := sum n (fun i => w * Rabs (x i - a i)); dom_g _ := True |}.

(** The subgradient at 0, and the dual norm of c plus it. *)
Definition sparse_xi i := w * sign (- a i).
Definition sparse_c0 := euclidean (fun i => c i + sparse_xi i) / sqrt 2.
Definition sparse_start := at_centre (V := vectors) vzero (pairing sparse_xi) sparse_c0.

Lemma pairing_linear u : linear (pairing u).
Proof.
  split; intros; unfold pairing; rewrite <- ?sum_plus, <- ?sum_scal_l;
    apply sum_ext; intros; simpl; ring.
Qed.

Lemma cube_centre : analytic_centre cube vzero.
Proof.
  split; [apply inside_box; simpl; intros; lra |].
  intros v. unfold cube, box. rewrite grad_sum. apply sum_zero. intros. simpl. field.
Qed.

Lemma cube_norm (v : vectors) : norm cube vzero v = sqrt 2 * euclidean v.
Proof.
  unfold norm, euclidean, cube, box. rewrite <- sqrt_mult_alt, hess_sum, <- sum_scal_l by lra.
  f_equal. apply sum_ext. intros. simpl. field.
Qed.

Lemma pairing_bound u (v : vectors) : pairing u v <= euclidean u / sqrt 2 * norm cube vzero v.
Proof.
  rewrite cube_norm. pose proof Rlt_sqrt2_0.
  replace (_ * (_ * _)) with (euclidean u * euclidean v) by (field; lra).
  unfold euclidean. rewrite <- sqrt_mult_alt by (apply sum_nonneg; intros; nra).
  apply Rle_trans with (1 := Rle_abs _). rewrite <- sqrt_Rsqr_abs, Rsqr_pow2.
  apply sqrt_le_1_alt, sum_cauchy_schwarz.
Qed.

Lemma cube_finite : finite_dimensional cube.
Proof.
  apply (finitely_many_forms _ (fun i (x : vectors) => x i) (seq 0 n) entry_linear).
  intros x v null. unfold cube, box. rewrite hess_sum. apply sum_zero. intros i ?.
  simpl. rewrite null by (apply in_seq; lia). ring.
Qed.

Hypothesis w_nonneg : 0 <= w.

Lemma sparse_convex : convex sparse.
Proof.
  split; [apply pairing_linear |]. intros x y s _ _ range. split; [easy |]. simpl.
  rewrite <- 2 (sum_scal_l n _ (fun i => w * _)), <- sum_plus. apply sum_le. intros i _.
  replace (_ + _ - a i) with ((1 - s) * (x i - a i) + s * (y i - a i)) by ring.
  pose proof (Rabs_triang ((1 - s) * (x i - a i)) (s * (y i - a i))) as triangle.
  rewrite !Rabs_mult, (Rabs_pos_eq s), (Rabs_pos_eq (1 - s)) in triangle by lra. nra.
Qed.

Lemma abs_tangent x y : Rabs x + sign x * (y - x) <= Rabs y.
Proof.
  destruct (Rtotal_order x 0) as [negative | [-> | positive]];
    [rewrite sign_eq_m1 | rewrite sign_0 | rewrite sign_eq_1]; trivial; split_Rabs; lra.
Qed.

Lemma sparse_tangent (x y : vectors) :
  g sparse x + pairing (fun i => w * sign (x i - a i)) (y -v x) <= g sparse y.
Proof.
  simpl. unfold pairing. rewrite <- sum_plus. apply sum_le. intros i _.
  pose proof (Rmult_le_compat_l w _ _ w_nonneg (abs_tangent (x i - a i) (y i - a i))). simpl. lra.
Qed.

Lemma sparse_subgradient : subgradient sparse vzero (pairing sparse_xi).
Proof.
  split; [easy | split; [apply pairing_linear |]]. intros y _.
  apply Rle_trans with (2 := sparse_tangent vzero y). right. f_equal.
  apply sum_ext. intros. simpl. now rewrite Rminus_0_l.
Qed.

Lemma pairing_plus u u' x : pairing u x + pairing u' x = pairing (fun i => u i + u' i) x.
Proof. unfold pairing. rewrite <- sum_plus. apply sum_ext. intros. ring. Qed.

Lemma dual_norm_nonneg u : 0 <= euclidean u / sqrt 2.
Proof. apply div_nonneg; [apply sqrt_pos | apply Rlt_sqrt2_0]. Qed.

Lemma sparse_closed : closed_for (norm cube vzero) sparse.
Proof.
  apply tangents_closed; [easy |]. intros z. set (slope i := c i + w * sign (z i - a i)).
  exists (euclidean slope / sqrt 2). split; [apply dual_norm_nonneg |]. intros y.
  rewrite (norm_sub_swap cube (box_barrier _ _ _) _ (proj1 cube_centre)).
  apply Rle_trans with (2 := pairing_bound slope (z -v y)). unfold slope. rewrite <- pairing_plus.
  generalize (sparse_tangent z y). rewrite !(linear_sub (pairing_linear _)). unfold G. simpl. lra.
Qed.

Definition sparse_value (x : nat -> R) := sum n (fun i => c i * x i + w * Rabs (x i - a i)).

Theorem sparse_box_solved M t0 : (1 <= n)%nat -> admissible M ->
  t0_bound (beta_of M) (INR n) 0 sparse_c0 < t0 ->
  every_run cube sparse (INR n) M (sparse_start t0) (fun eps x =>
    (forall i, (i < n)%nat -> -1 < x i < 1) /\
    forall y, (forall i, (i < n)%nat -> -1 <= y i <= 1) -> sparse_value x <= sparse_value y + eps).
Proof.
  intros size fit large. apply every_run_weaken with (eps_solution cube sparse).
  - apply path_following_from_centre with (1 := box_barrier _ _ _);
      auto using cube_finite, sparse_convex, sparse_closed, cube_centre, sparse_subgradient.
    + now apply (le_INR 1).
    + apply dual_norm_nonneg.
    + intros v. simpl. rewrite pairing_plus. apply pairing_bound.
  - intros eps x (within & _ & best). split; [now apply inside_box |]. intros y feasible.
    unfold sparse_value. rewrite !sum_plus. now apply (best y); [apply closed_box_in_set |].
Qed.

End SparseBox.
