(** Lemma 8: the gap in the objective after a step is at most t psi. *)

From Proxpath Require Export Theory.Paths.

Lemma plain_distance_range lambda m : 0 <= lambda <= 1 / 4 -> 0 <= m < 1 / 3 ->
  0 <= plain_distance lambda m < 1.
Proof.
  intros. unfold plain_distance.
  assert (0 <= lambda * (1 - m) / (1 - 2 * m) <= 1 / 2) by (rewrite le_div, div_le; nra).
  assert (0 <= m / (1 - m) < 1 / 2) by (rewrite le_div, div_lt; lra). lra.
Qed.

Lemma psi_at_least_nu beta q delta nu m :
  0 <= beta <= 1 / 4 -> 0 <= q <= 1 / 4 -> 0 <= delta -> 0 <= m < 1 / 3 ->
  nu <= psi beta q delta nu m.
Proof.
  intros beta_range q_range ? m_range. unfold psi.
  pose proof (plain_distance_range beta m beta_range m_range).
  pose proof (plain_distance_range q m q_range m_range). pose proof (sqrt_pos nu).
  set (g1 := plain_distance beta m) in *. set (g0 := plain_distance q m) in *.
  assert (0 <= sqrt nu * g1 / (1 - g0)) by (apply div_nonneg; nra).
  assert (0 <= g0 * (g0 + g1 + delta) / (1 - g0) ^ 2) by (apply div_nonneg; nra). nra.
Qed.

Section Gap.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu) {P : objective V}.

Theorem plain_path_gap t plain y : 0 < t -> central f P no_shift t plain ->
  in_set f y -> dom_g P y -> G P plain <= G P y + t * nu.
Proof.
  intros ? (plain_in & _ & optimal) y_in y_dom. specialize (optimal y y_dom).
  pose proof (grad_towards_set f nu facts plain y plain_in y_in). unfold no_shift in optimal. nra.
Qed.

(** Compare the step with the plain central point in the model. *)
Lemma step_gap shift m t delta x z plain g0 g1 : bounded_shift f shift m -> 0 < t ->
  inside f x -> inside f plain -> dom_g P plain -> inexact_step f P shift t delta x z ->
  norm f plain (x -v plain) <= g0 -> g0 < 1 -> norm f plain (z -v plain) <= g1 ->
  (G P z - G P plain) / t <=
    sqrt nu * g1 / (1 - g0) + (g0 / (1 - g0)) ^ 2 / 2 + delta ^ 2 / 2 + m * g1.
Proof.
  intros [lin ? everywhere] ? x_in plain_in plain_dom [_ minimal] before small after.
  specialize (minimal plain plain_dom). unfold model in minimal.
  rewrite <- !(norm_square f facts x x_in), !(linear_sub lin) in minimal.
  pose proof (grad_linear f facts x x_in) as gradient. rewrite !(linear_sub gradient) in minimal.
  assert (grad f x plain - grad f x z <= sqrt nu * (g1 / (1 - g0))).
  { rewrite <- (linear_sub gradient). apply Rle_trans with (1 := grad_bounded f nu facts x x_in _).
    apply Rmult_le_compat_l; [apply sqrt_pos |]. rewrite (norm_sub_swap f facts x x_in).
    apply Rle_trans with (1 := norm_there facts plain x g0 _ plain_in before small).
    pose proof (norm_nonneg f plain (z -v plain)). apply div_monotone; lra. }
  assert (shift z - shift plain <= m * g1).
  { rewrite <- (linear_sub lin). pose proof (everywhere plain plain_in (z -v plain)). nra. }
  assert (norm f x (plain -v x) ^ 2 <= (g0 / (1 - g0)) ^ 2).
  { apply pow_incr. split; [apply norm_nonneg | now apply (distance_reversed facts)]. }
  pose proof (pow2_ge_0 (norm f x (z -v x))). lra.
Qed.

(** The step went from within [q] of the shifted central point to within [beta]. *)
Theorem lemma8 shift m t beta q delta x z plain shifted y :
  bounded_shift f shift m -> m < 1 / 3 -> q <= 1 / 4 -> 0 <= delta -> 0 < t ->
  central f P no_shift t plain -> central f P shift t shifted ->
  inside f x -> inexact_step f P shift t delta x z ->
  norm f shifted (x -v shifted) <= q -> norm f shifted (z -v shifted) <= beta ->
  in_set f y -> dom_g P y -> G P z <= G P y + t * psi beta q delta nu m.
Proof.
  intros bounded ? ? ? t_positive on_plain on_shifted x_in step before after y_in y_dom.
  pose proof (shift_bound_nonneg _ _ _ bounded). pose proof (norm_nonneg f shifted (x -v shifted)).
  destruct (plain_distance_range q m) as [? small]; [lra .. |].
  apply (lemma3 facts shift m t plain (P := P)) in before, after; try assumption; try lra.
  pose proof (plain_path_gap t plain y t_positive on_plain y_in y_dom).
  destruct on_plain as (plain_in & plain_dom & _). pose proof (norm_nonneg f plain (z -v plain)).
  pose proof (step_gap _ _ _ _ _ _ _ _ _ bounded t_positive x_in plain_in plain_dom step
                before small after) as gap.
  unfold psi. set (g1 := plain_distance beta m) in *. set (g0 := plain_distance q m) in *.
  assert ((g0 / (1 - g0)) ^ 2 / 2 <= g0 * (g0 + g1 + delta) / (1 - g0) ^ 2).
  { replace ((g0 / (1 - g0)) ^ 2 / 2) with (g0 ^ 2 / 2 / (1 - g0) ^ 2) by (field; lra).
    apply div_monotone; nra. }
  apply div_le in gap; [nra | assumption].
Qed.

End Gap.
