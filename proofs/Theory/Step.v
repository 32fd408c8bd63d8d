(** One inexact proximal Newton step: the sharp estimate, Lemma 6, and the
    computable bound on the model gap. *)

From Proxpath Require Export Theory.Paths.

Lemma sharp_estimate_implies_lemma6 delta lambda : 0 <= delta -> 0 <= lambda <= 1 / 9 ->
  sharp_estimate delta lambda <= lemma6_estimate delta lambda.
Proof.
  intros. unfold sharp_estimate, lemma6_estimate.
  assert (lambda ^ 2 / ((1 - lambda) * (1 - 2 * lambda)) <= 2 * lambda ^ 2).
  { apply div_le; [nra |]. assert (1 / 2 <= (1 - lambda) * (1 - 2 * lambda)) by nra. nra. }
  apply div_le; [lra |]. assert (0 <= lambda ^ 2) by nra. nra.
Qed.

Section Step.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu).
Context {P : objective V} (convexity : convex P).
Variables (shift : V -> R) (t : R) (x : V).
Hypotheses (lin : linear shift) (t_positive : 0 < t) (x_in : inside f x).

Let F := model f P shift t x.

(** The gradient at [z] of the model's smooth part. *)
Definition model_slope z v := grad f x v - shift v + hess f x (z -v x) v.

(** The optimality condition of the model: [z] is the exact step. *)
Definition exact_step z :=
  dom_g P z /\ forall y, dom_g P y -> G P z - G P y <= t * model_slope z (y -v z).

Lemma model_along z a v : F (z +v a *v v) =
  F z + a * model_slope z v + a * a * norm f x v ^ 2 / 2 + (G P (z +v a *v v) - G P z) / t.
Proof.
  unfold F, model, model_slope. replace (z +v a *v v -v x) with ((z -v x) +v a *v v) by vector.
  rewrite (inner_expand _ (hess_inner f facts x x_in)), <- (norm_square f facts x x_in v).
  destruct (grad_linear f facts x x_in) as [-> ->], lin as [-> ->]. field. lra.
Qed.

Lemma model_difference z y :
  F y = F z + model_slope z (y -v z) + norm f x (y -v z) ^ 2 / 2 + (G P y - G P z) / t.
Proof.
  pose proof (model_along z 1 (y -v z)) as along.
  replace (z +v 1 *v (y -v z)) with y in along by vector. lra.
Qed.

Lemma model_strongly_convex z y a : dom_g P z -> dom_g P y -> 0 <= a <= 1 ->
  F (z +v a *v (y -v z)) <= F z + a * (F y - F z) - a * (1 - a) * norm f x (y -v z) ^ 2 / 2.
Proof.
  intros z_dom y_dom range. rewrite model_along, (model_difference z y).
  destruct (g_convex P convexity z y a z_dom y_dom range) as [_ chord].
  assert ((G P (z +v a *v (y -v z)) - G P z) / t <= a * (G P y - G P z) / t); [| lra].
  apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat |].
  pose proof (cost_linear P convexity) as c. unfold G.
  rewrite (linear_add c), (linear_scale c), (linear_sub c). lra.
Qed.

(** A point that meets the model's optimality condition up to [e] is within
    delta + e of any inexact step. *)
Lemma step_distance delta z y e : 0 <= delta -> 0 <= e ->
  inexact_step f P shift t delta x z -> dom_g P y ->
  G P y - G P z <= t * (model_slope y (z -v y) + e * norm f x (z -v y)) ->
  norm f x (z -v y) <= delta + e.
Proof.
  intros ? ? [z_dom minimal] y_dom nearly_optimal. apply Rnot_lt_le. intro far.
  pose proof (model_difference y z) as growth. set (d := norm f x (z -v y)) in *.
  rewrite Rmult_comm, <- div_le in nearly_optimal by assumption.
  set (a := (d - e) / d). assert (a_d : a * d = d - e) by (unfold a; field; lra).
  assert (range : 0 <= a <= 1) by nra.
  specialize (minimal _ (proj1 (g_convex P convexity z y a z_dom y_dom range))). fold F in minimal.
  pose proof (model_strongly_convex z y a z_dom y_dom range) as chord.
  rewrite (norm_sub_swap f facts x x_in) in chord. fold d in chord.
  assert (a * (F y - F z) <= a * (e * d - d ^ 2 / 2)) by (apply Rmult_le_compat_l; lra).
  replace e with (d - a * d) in * by lra. nra.
Qed.

(** Section 4.2: a model gap of delta^2/2 makes a delta-solution. *)
Theorem gap_bounds_distance delta z best : 0 <= delta ->
  inexact_step f P shift t delta x z -> exact_step best -> norm f x (z -v best) <= delta.
Proof.
  intros ? step [best_dom optimal]. rewrite <- Rplus_0_r.
  apply step_distance; try assumption; [lra |]. specialize (optimal z (proj1 step)). lra.
Qed.

(** The bound on which inner solvers stop. [slack] bounds g(z) + g*(y) - <y, z>,
    and is zero for a subgradient [y]; [r] bounds the residual's dual norm. *)
Theorem model_gap_bound z (y : V -> R) r slack delta : dom_g P z ->
  (forall w, dom_g P w -> g P z + y (w -v z) <= g P w + slack) ->
  dual_le f x (fun v => - (model_slope z v + (cost P v + y v) / t)) r ->
  r ^ 2 / 2 + slack / t <= delta ^ 2 / 2 -> inexact_step f P shift t delta x z.
Proof.
  intros z_dom below residual small. split; [assumption |]. intros w w_dom. fold F.
  rewrite (model_difference z w). specialize (below w w_dom). specialize (residual (w -v z)).
  cbv beta in residual. rewrite (linear_sub (cost_linear P convexity)) in residual.
  pose proof (pow2_ge_0 (r - norm f x (w -v z))).
  apply Rmult_le_compat_r with (r := / t) in below; [| now apply Rlt_le, Rinv_0_lt_compat].
  unfold G. lra.
Qed.

Corollary exact_step_is_a_step z delta : exact_step z -> inexact_step f P shift t delta x z.
Proof.
  intros [z_dom optimal]. split; [assumption |]. intros y y_dom. fold F.
  specialize (optimal y y_dom). rewrite Rmult_comm, <- div_le in optimal by assumption.
  rewrite (model_difference z y).
  pose proof (pow2_ge_0 delta). pose proof (pow2_ge_0 (norm f x (y -v z))). lra.
Qed.

(** The sharp estimate. *)
Theorem sharp_step delta z star lambda : 0 <= delta ->
  inexact_step f P shift t delta x z -> central f P shift t star ->
  norm f star (x -v star) <= lambda -> lambda < 1 / 2 ->
  norm f star (z -v star) <= sharp_estimate delta lambda.
Proof.
  intros ? step (star_in & star_dom & optimal) near ?.
  pose proof (norm_nonneg f star (x -v star)).
  pose proof (distance_reversed facts star x lambda star_in near ltac:(lra)) as reversed.
  assert (lambda / (1 - lambda) < 1) by (apply div_lt; lra).
  pose proof (grad_remainder f nu facts x star x_in ltac:(lra) (z -v star)) as remainder.
  cbv beta in remainder. pose proof (norm_nonneg f x (star -v x)).
  set (r := norm f x (star -v x)) in *.
  assert (newton : norm f x (z -v star) <= delta + r ^ 2 / (1 - r)).
  { apply step_distance; try assumption; [apply div_nonneg; nra |].
    apply Rle_trans with (1 := optimal z (proj1 step)), Rmult_le_compat_l; unfold model_slope; lra. }
  assert (r ^ 2 / (1 - r) <= lambda ^ 2 / ((1 - lambda) * (1 - 2 * lambda))).
  { replace (lambda ^ 2 / _) with ((lambda / (1 - lambda)) ^ 2 / (1 - lambda / (1 - lambda)))
      by (field; lra).
    apply div_monotone; nra. }
  apply Rle_trans with (1 := norm_here facts star x lambda _ star_in near ltac:(lra)).
  pose proof (norm_nonneg f x (z -v star)). apply div_monotone; lra.
Qed.

Theorem lemma6 delta z star : 0 <= delta ->
  inexact_step f P shift t delta x z -> central f P shift t star ->
  norm f star (x -v star) <= 1 / 9 ->
  norm f star (z -v star) <= lemma6_estimate delta (norm f star (x -v star)).
Proof.
  intros. pose proof (norm_nonneg f star (x -v star)).
  eapply Rle_trans; [| apply sharp_estimate_implies_lemma6; lra].
  apply sharp_step; try assumption; lra.
Qed.

(** The second half of Lemma 6. *)
Theorem lemma6_move old new : inside f new -> norm f new (old -v new) < 1 ->
  norm f new (x -v new) <= moved_distance (norm f old (x -v old)) (norm f new (old -v new)).
Proof. intros. apply (distance_via facts new old); try assumption; lra. Qed.

End Step.
