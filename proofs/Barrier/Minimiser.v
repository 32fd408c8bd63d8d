(** A self-concordant function plus a closed convex one has a minimiser if it is
    bounded below: a minimising sequence is Cauchy in the local norms. *)

From Coq Require Import Classical IndefiniteDescription Lia.
From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Base.Fractions Barrier.FiveFacts Barrier.Complete Theory.Problem.

(** The epigraph of G is closed for the norm [size]. *)
Definition closed_for {V : space} (size : V -> R) (P : objective V) := forall z level,
  (forall eps, 0 < eps -> exists y, dom_g P y /\ size (y -v z) < eps /\ G P y < level + eps) ->
  dom_g P z /\ G P z <= level.

Lemma infimum {T} (S : T -> Prop) (value : T -> R) start low :
  S start -> (forall y, S y -> low <= value y) ->
  exists m, (forall y, S y -> m <= value y) /\ forall eps, 0 < eps -> exists y, S y /\ value y <= m + eps.
Proof.
  intros member bounded.
  destruct (completeness (fun m => forall y, S y -> m <= value y)) as (m & upper & least);
    [exists (value start); intros m; auto | now exists low |].
  exists m. split; [intros y ?; apply least; intros k; auto |]. intros eps ?. apply NNPP. intros none.
  enough (m + eps <= m) by lra. apply upper. intros y ?. apply Rnot_lt_le. intros ?%Rlt_le. eauto.
Qed.

Lemma halves_vanish eps : 0 < eps -> ultimately (fun k => (/ 2) ^ k < eps).
Proof.
  intros positive. destruct (pow_lt_1_zero (/ 2) ltac:(rewrite Rabs_pos_eq; lra) eps positive) as [N late].
  exists N. now intros k ?%late%Rabs_def2.
Qed.

Lemma halves_range k : 0 < (/ 2) ^ k <= 1.
Proof. induction k; simpl; lra. Qed.

Section Minimiser.
Context {V : space} {F : V -> R} {f : barrier V} (concordant : self_concordant F f).

Let formed : well_formed f := concordant.

Lemma above_tangent x y : inside f x -> inside f y -> let r := norm f x (y -v x) in
  F x + grad f x (y -v x) + r ^ 2 / (1 + r) / 2 <= F y.
Proof.
  intros from to r. set (d := y -v x) in *. assert (0 <= r) by apply norm_nonneg.
  assert (within := fun s => inside_convex concordant x y s from to). fold d in within.
  set (model s := s * grad f x d + s * s * (r ^ 2 / (1 + r)) / 2).
  enough (total : model 1 - model 0 <= F (x +v 1 *v d) - F (x +v 0 *v d)).
  { replace (x +v 1 *v d) with y in total by (unfold d; vector).
    replace (x +v 0 *v d) with x in total by vector. unfold model in total. lra. }
  apply (increment_le model (fun s => grad f x d + s * r ^ 2 / (1 + r))
           (fun s => F (x +v s *v d)) (fun s => grad f (x +v s *v d) d)); [lra | ..]; intros s range.
  - unfold model. auto_derive; [easy | field; lra].
  - apply is_derive_translate, is_derive_same with (1 := grad_derivative concordant _ d (within s range)); trivial.
    intros t. f_equal. vector.
  - assert (growth := grad_growth concordant x d s (proj1 range) ltac:(intros; apply within; lra)).
    assert (s * r ^ 2 / (1 + r) <= s * r ^ 2 / (1 + s * r)) by (apply div_monotone; nra).
    cbv zeta in growth. fold r in growth. lra.
Qed.

Lemma norms_within_half x y v : inside f x -> norm f x (y -v x) <= 1 / 2 ->
  inside f y /\ norm f x v <= 2 * norm f y v /\ norm f y v <= 2 * norm f x v.
Proof.
  intros from short. assert (lt : norm f x (y -v x) < 1) by lra.
  generalize (ball_inside concordant x _ from lt) (ball_norms concordant x _ v from lt).
  replace (x +v _) with y by vector. pose proof (norm_nonneg f x v). pose proof (norm_nonneg f y v).
  repeat split; trivial; nra.
Qed.

Context {P : objective V} (convexity : convex P) (shift : V -> R) (t : R).
Hypotheses (shift_linear : linear shift) (t_positive : 0 < t).

Definition feasible y := inside f y /\ dom_g P y.
Definition penalised y := F y - shift y + G P y / t.
Definition minimiser z := feasible z /\ forall y, feasible y -> penalised z <= penalised y.

Lemma penalised_segment x y s : dom_g P x -> dom_g P y -> 0 <= s <= 1 ->
  penalised (x +v s *v (y -v x)) - F (x +v s *v (y -v x))
  <= (1 - s) * (penalised x - F x) + s * (penalised y - F y).
Proof.
  intros from to range. destruct (g_convex P convexity x y s from to range) as [_ le].
  apply (Rmult_le_compat_r (/ t)) in le; [| now apply Rlt_le, Rinv_0_lt_compat].
  pose proof (cost_linear P convexity) as lin. unfold penalised, G.
  rewrite (linear_add lin), (linear_scale lin), (linear_sub lin).
  rewrite (linear_add shift_linear), (linear_scale shift_linear), (linear_sub shift_linear). lra.
Qed.

(** A minimiser meets the optimality condition. *)
Theorem minimiser_central z : minimiser z -> central f P shift t z.
Proof.
  intros [[within finite] least]. repeat split; trivial. intros y y_finite.
  enough (slope : penalised z - F z - (penalised y - F y) <= grad f z (y -v z)).
  { rewrite Rmult_comm, <- div_le, (linear_sub shift_linear) by easy. unfold penalised in slope. lra. }
  apply is_derive_lower with (1 := grad_derivative concordant z (y -v z) within).
  apply filter_imp with (2 := filter_and _ _ (near_zero _ 1 (norm_nonneg f z (y -v z)) Rlt_0_1)
                                             (near_zero 1 1 Rle_0_1 Rlt_0_1)).
  intros s [short small] forward. rewrite <- (norm_scale f formed z within) in short.
  assert (range : 0 <= s <= 1) by (pose proof (Rle_abs s); lra).
  pose proof (least _ (conj (ball_inside concordant z _ within short)
                            (proj1 (g_convex P convexity z y s finite y_finite range)))).
  pose proof (penalised_segment z y s finite y_finite range).
  replace (z +v 0 *v _) with z by vector. lra.
Qed.

Section Infimum.
Variable m : R.
Hypothesis lower : forall y, feasible y -> m <= penalised y.

Definition almost_least e y := feasible y /\ penalised y <= m + e ^ 2 / 64.

(** Two almost least points are close, or their midpoint would be too low. *)
Lemma almost_least_close e x y : 0 < e <= 1 -> almost_least e x -> almost_least e y ->
  norm f x (y -v x) <= e.
Proof.
  intros range [[x_in x_finite] x_low] [[y_in y_finite] y_low].
  assert (half : 0 <= 1 / 2 <= 1) by lra.
  pose proof (inside_convex concordant x y _ x_in y_in half) as mid_in.
  pose proof (lower _ (conj mid_in (proj1 (g_convex P convexity x y _ x_finite y_finite half)))).
  pose proof (penalised_segment x y _ x_finite y_finite half). set (mid := x +v _) in *.
  generalize (above_tangent mid x mid_in x_in) (above_tangent mid y mid_in y_in).
  replace (y -v mid) with (-1 *v (x -v mid)) by (unfold mid; coordinates; field).
  rewrite norm_opposite, (linear_scale (grad_linear f formed mid mid_in)) by easy.
  pose proof (norm_nonneg f mid (x -v mid)). set (r := norm f mid (x -v mid)) in *. cbv zeta. intros.
  assert (small : r ^ 2 / (1 + r) <= e ^ 2 / 32) by lra. rewrite div_le in small by lra.
  assert (r <= e / 4).
  { clear - small range H1. apply Rnot_lt_le. intros ?.
    assert (e * e * r <= e * r) by (apply Rmult_le_compat_r; nra). nra. }
  destruct (norms_within_half mid x (x -v mid) mid_in) as (_ & _ & compared); [fold r; lra |].
  replace (y -v x) with (-2 *v (x -v mid)) by (unfold mid; coordinates; field).
  rewrite norm_scale, Rabs_left by (easy || lra). fold r in compared. lra.
Qed.

Variable y : nat -> V.
Hypothesis minimising : forall k, almost_least ((/ 2) ^ k / 4) (y k).

Lemma minimising_close j k : (j <= k)%nat -> norm f (y j) (y k -v y j) <= (/ 2) ^ j / 4.
Proof.
  intros later. pose proof (halves_range j). apply almost_least_close; [lra | easy |].
  destruct (minimising k) as [? low]. split; trivial. apply Rle_trans with (1 := low).
  assert (0 < (/ 2) ^ k <= (/ 2) ^ j); [| clear low; nra]. split; [apply halves_range |].
  replace k with (j + (k - j))%nat by lia. rewrite pow_add. pose proof (halves_range (k - j)). nra.
Qed.

Lemma minimising_cauchy : cauchy (hess f (y O)) y.
Proof.
  intros eps positive. destruct (halves_vanish eps positive) as [N late]. specialize (late N (le_n N)).
  exists N. intros j k Hj%minimising_close Hk%minimising_close. pose proof (halves_range N).
  assert (within : forall k, inside f (y k)) by apply minimising.
  pose proof (minimising_close 0 N ltac:(lia)) as first. simpl in first.
  destruct (norms_within_half (y O) (y N) (y j -v y k)) as (_ & compared & _); [easy | lra |].
  pose proof (norm_via f formed (y N) (within N) (y N) (y j) (y k)) as triangle.
  rewrite (norm_sub_swap f formed (y N) (within N) (y N)) in triangle.
  rewrite <- norm_square by easy. pose proof (norm_nonneg f (y O) (y j -v y k)).
  assert (bound : norm f (y O) (y j -v y k) <= (/ 2) ^ N) by lra. nra.
Qed.

Lemma minimising_limit z : converges (hess f (y O)) y z ->
  inside f z /\ forall eps, 0 < eps -> ultimately (fun k => norm f z (y k -v z) < eps).
Proof.
  intros limit. assert (within : inside f (y O)) by apply minimising.
  assert (near : forall eps, 0 < eps -> ultimately (fun k => norm f (y O) (y k -v z) < eps)).
  { intros eps ?. destruct (limit (eps * eps)) as [N late]; [nra |]. exists N. intros k small%late.
    rewrite <- norm_square in small by easy. nra. }
  assert (short : norm f (y O) (z -v y O) <= 1 / 2).
  { destruct (near (1 / 4)) as [N late]; [lra |]. specialize (late N (le_n N)).
    rewrite norm_sub_swap in late by easy. pose proof (minimising_close 0 N ltac:(lia)).
    pose proof (norm_via f formed (y O) within (y N) z (y O)). simpl in *. lra. }
  split; [now apply (norms_within_half (y O) z z) |]. intros eps ?.
  destruct (near (eps / 2)) as [N late]; [lra |]. exists N. intros k ?%late.
  pose proof (norms_within_half (y O) z (y k -v z) within short). lra.
Qed.

Lemma limit_least z K : converges (hess f (y O)) y z -> closed_for (norm f z) P ->
  dual_le f z (fun v => shift v - grad f z v) K -> minimiser z.
Proof.
  intros [within near]%minimising_limit closed bounded.
  destruct (closed z ((m - F z + shift z) * t)) as [finite low].
  2: { repeat split; trivial. intros x ?%lower. apply div_le in low; trivial. unfold penalised at 1. lra. }
  intros eps ?. pose proof (Rabs_pos K). pose proof (Rle_abs K).
  set (e := eps / (1 + (Rabs K + 1) * t)).
  assert (split_eps : eps = e + (Rabs K * e + e) * t) by (unfold e; field; nra).
  assert (positive : 0 < e) by (apply Rdiv_lt_0_compat; nra). clearbody e.
  destruct (ultimately_both _ _ (near e positive) (halves_vanish e positive)) as [N late].
  destruct (late N (le_n N)) as [close small], (minimising N) as [[y_in y_finite] y_low].
  pose proof (norm_nonneg f z (y N -v z)) as nonneg.
  assert (0 <= (Rabs K * e + e) * t) by (apply Rmult_le_pos; nra).
  exists (y N). repeat split; [easy | lra |].
  enough (le : G P (y N) / t <= m - F z + shift z + (Rabs K * e + e)) by (apply div_le in le; lra).
  pose proof (above_tangent z (y N) within y_in) as tangent. cbv zeta in tangent.
  specialize (bounded (y N -v z)). cbv beta in bounded. rewrite (linear_sub shift_linear) in bounded.
  set (r := norm f z (y N -v z)) in *. unfold penalised in y_low.
  pose proof (div_nonneg (r ^ 2) (1 + r) (pow2_ge_0 r) ltac:(lra)).
  assert (K * r <= Rabs K * e) by (clear - close nonneg H0 H1; nra).
  assert ((/ 2) ^ N * (/ 2) ^ N <= e) by (generalize (halves_range N); clear - small; nra). lra.
Qed.

End Infimum.

Theorem minimiser_exists start low : feasible start -> (forall y, feasible y -> low <= penalised y) ->
  (forall x, inside f x -> complete (hess f x)) ->
  (forall x, inside f x -> closed_for (norm f x) P) ->
  (forall x, inside f x -> exists K, dual_le f x (fun v => shift v - grad f x v) K) ->
  exists z, minimiser z.
Proof.
  intros member bounded complete closed continuous.
  destruct (infimum feasible penalised start low member bounded) as (m & lower & approach).
  destruct (functional_choice (fun k => almost_least m ((/ 2) ^ k / 4))) as [y minimising].
  { intros k. apply approach. pose proof (halves_range k). nra. }
  destruct (complete (y O) ltac:(apply minimising) y (minimising_cauchy m lower y minimising)) as [z limit].
  destruct (minimising_limit m lower y minimising z limit) as [within _], (continuous z within) as [K ?].
  exists z. apply (limit_least m lower y minimising z K); auto.
Qed.

End Minimiser.
