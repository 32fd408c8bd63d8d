(** How close a short step ends to the central point, from its length alone. The
    run-time checks find central points by such steps, and this bounds their error. *)

From Proxpath Require Export Theory.Start Theory.Step.

Section Recentring.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu).
Context {P : objective V} (convexity : convex P).
Variables (shift : V -> R) (t : R) (x best star : V) (d : R).
Hypotheses (lin : linear shift) (t_positive : 0 < t) (x_in : inside f x).
Hypotheses (optimal : exact_step (f := f) (P := P) shift t x best) (on_path : central f P shift t star).
Hypotheses (short : norm f x (best -v x) <= d) (small : d <= 1 / 4).

Let xi v := - t * model_slope (f := f) shift x best v - cost P v.

Lemma exact_step_subgradient : subgradient P best xi.
Proof.
  destruct optimal as [finite least]. pose proof (cost_linear P convexity) as c.
  split; [assumption | split].
  - destruct c as [ca cs], lin as [sa ss], (grad_linear f facts x x_in) as [ga gs].
    destruct (inner_linear _ (hess_inner f facts x x_in) (best -v x)) as [ha hs].
    split; intros; unfold xi, model_slope; rewrite ?ca, ?cs, ?sa, ?ss, ?ga, ?gs, ?ha, ?hs; ring.
  - intros y ?%least. unfold xi, G in *. rewrite (linear_sub c). lra.
Qed.

Lemma exact_step_residual : dual_le f best
  (fun v => grad f best v - shift v + (cost P v + xi v) / t) ((d / (1 - d)) ^ 2).
Proof.
  intro v. pose proof (norm_nonneg f x (best -v x)). pose proof (norm_nonneg f x v).
  replace (_ + _) with (grad f best v - grad f x v - hess f x (best -v x) v)
    by (unfold xi, model_slope; field; lra).
  apply Rle_trans with (1 := grad_remainder f nu facts x best x_in ltac:(lra) v).
  replace ((d / _) ^ 2 * _) with (d ^ 2 / (1 - d) * (norm f best v / (1 - d))) by (field; lra).
  apply Rmult_le_compat; [apply div_nonneg; nra | assumption | apply div_monotone; nra |].
  apply (norm_here facts); trivial. lra.
Qed.

Theorem recentring_error delta z : 0 <= delta -> norm f x (z -v best) <= delta ->
  norm f star (z -v star) <= newton_error delta d.
Proof.
  intros ? close. pose proof (norm_nonneg f x (best -v x)). pose proof (proj1 on_path) as star_in.
  assert (best_in : inside f best) by (apply (dikin_inside f nu facts x); trivial; lra).
  assert (0 <= d / (1 - d) <= 4 / 3 * d) by (rewrite le_div, div_le; nra).
  assert (0 <= (d / (1 - d)) ^ 2 <= 4 / 9 * d) by (generalize dependent (d / (1 - d)); intros; nra).
  pose proof (lemma4 facts convexity shift t best xi star _ lin t_positive best_in
                exact_step_subgradient on_path exact_step_residual ltac:(lra)) as near.
  assert (within_d : norm f star (best -v star) <= d).
  { apply Rle_trans with (1 := near), div_le; [lra |]. generalize dependent ((d / (1 - d)) ^ 2). intros. nra. }
  apply Rle_trans with (1 := norm_via f facts star star_in best z star).
  rewrite Rplus_comm. apply Rplus_le_compat; [assumption |].
  pose proof (norm_here facts star best d (z -v best) star_in within_d ltac:(lra)) as at_best.
  pose proof (norm_there facts x best d (z -v best) x_in short ltac:(lra)) as at_x.
  pose proof (norm_nonneg f star (z -v best)). rewrite le_div in at_best, at_x |- * by lra. nra.
Qed.

End Recentring.
