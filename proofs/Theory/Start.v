(** The start: Lemmas 4 and 5. *)

From Proxpath Require Export Theory.Paths.

(** The bound of [lemma4] is tighter than the printed one. *)
Lemma start_distance_tighter gamma : 0 <= gamma < 3 - 2 * sqrt 2 ->
  gamma < 1 / 2 /\ start_distance gamma <= start_distance_printed gamma.
Proof.
  intros range. pose proof (sqrt_sqrt 2 ltac:(lra)). pose proof (sqrt_pos 2).
  assert (gamma < 1 / 5) by nra. split; [lra |].
  assert (real_root : 0 <= 1 - 6 * gamma + gamma ^ 2) by nra.
  assert (sqrt (1 - 6 * gamma + gamma ^ 2) <= 1 - 3 * gamma) by (apply sqrt_le_square; nra).
  apply sqrt_sqrt in real_root. unfold start_distance, start_distance_printed.
  set (root := sqrt (1 - 6 * gamma + gamma ^ 2)) in *. apply div_le; [lra |].
  assert (0 <= (1 - gamma - root) * (1 - 3 * gamma - root)) by (apply Rmult_le_pos; lra). lra.
Qed.

Lemma residual_limit_enough beta : 0 < beta < 1 ->
  0 <= residual_limit beta <= handover_residual beta.
Proof.
  intros. unfold residual_limit, handover_residual. split; [apply div_nonneg; nra |].
  apply div_le; [lra |].
  replace (beta / (1 + 2 * beta) * (1 + beta)) with (beta * (1 + beta) / (1 + 2 * beta)) by (field; lra).
  apply le_div; nra.
Qed.

(** Below [kappa_bound], the denominator of [t0_bound] is positive. *)
Lemma kappa_bound_meaning beta nu kappa : 0 < a0 beta nu -> kappa < kappa_bound beta nu ->
  kappa < 1 / 2 /\ kappa < a0 beta nu * (1 - 2 * kappa) / (1 - kappa).
Proof.
  unfold kappa_bound. set (a := a0 beta nu). intros ? below.
  pose proof (sqrt_sqrt (4 * a ^ 2 + 1) ltac:(nra)).
  pose proof (square_le_sqrt (2 * a) (4 * a ^ 2 + 1) ltac:(lra) ltac:(lra)).
  split; [lra |]. apply lt_div; [lra | nra].
Qed.

Lemma kappa_bound_positive beta nu : 0 < a0 beta nu -> 0 < kappa_bound beta nu.
Proof.
  unfold kappa_bound. set (a := a0 beta nu). intro.
  pose proof (sqrt_sqrt (4 * a ^ 2 + 1) ltac:(nra)). nra.
Qed.

Lemma a0_positive beta nu : 0 < beta < 1 -> 0 < nu -> 0 < a0 beta nu.
Proof. intros ? n_positive%n_nu_positive. apply lt_div; nra. Qed.

Lemma t0_bound_at_centre beta nu c0 : 0 < beta < 1 -> 0 < nu ->
  t0_bound beta nu 0 c0 = (3 + beta) * n_nu nu * c0 / (1 - beta).
Proof. intros ? n_positive%n_nu_positive. unfold t0_bound, a0. field. lra. Qed.

Section Start.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu).
Context {P : objective V} (convexity : convex P).

(** [gamma] bounds the residual of the optimality condition at [x]. *)
Theorem lemma4 shift t x xi star gamma : linear shift -> 0 < t ->
  inside f x -> subgradient P x xi -> central f P shift t star ->
  dual_le f x (fun v => grad f x v - shift v + (cost P v + xi v) / t) gamma ->
  0 <= gamma < 1 / 2 -> norm f star (x -v star) <= start_distance gamma.
Proof.
  intros lin ? x_in (x_dom & xi_linear & below) (star_in & star_dom & optimal) residual [? ?].
  replace (start_distance gamma) with (gamma / (1 - gamma) / (1 - gamma / (1 - gamma)))
    by (unfold start_distance; field; lra).
  apply (distance_reversed facts); [assumption | | apply div_lt; lra].
  apply ratio_inverse; [apply norm_nonneg | lra |].
  apply (distance_from_gradients facts); try assumption.
  specialize (below star star_dom). specialize (optimal x x_dom). specialize (residual (x -v star)).
  cbv beta in residual. rewrite (norm_sub_swap f facts x x_in) in residual.
  apply Rle_trans with (2 := residual). unfold G in optimal.
  rewrite (linear_swap _ star x (grad_linear f facts x x_in)).
  rewrite (linear_swap _ star x (grad_linear f facts star star_in)).
  assert (shift (x -v star) - grad f star (x -v star) <= (cost P (x -v star) + xi (x -v star)) / t);
    [| lra].
  apply le_div; [assumption |]. rewrite (linear_sub (cost_linear P convexity)).
  rewrite (linear_swap _ x star xi_linear). lra.
Qed.

Corollary lemma4_as_printed shift t x xi star gamma : linear shift -> 0 < t ->
  inside f x -> subgradient P x xi -> central f P shift t star ->
  dual_le f x (fun v => grad f x v - shift v + (cost P v + xi v) / t) gamma ->
  0 <= gamma < 3 - 2 * sqrt 2 -> norm f star (x -v star) <= start_distance_printed gamma.
Proof.
  intros ? ? ? ? ? ? range. destruct (start_distance_tighter gamma range) as [? tighter].
  apply Rle_trans with (2 := tighter), (lemma4 shift t x xi); tauto.
Qed.

(** The test that ends the first phase of the two-phase method. *)
Corollary handover shift t x xi star beta : linear shift -> 0 < t -> 0 < beta ->
  inside f x -> subgradient P x xi -> central f P shift t star ->
  dual_le f x (fun v => grad f x v - shift v + (cost P v + xi v) / t) (handover_residual beta) ->
  norm f star (x -v star) <= beta.
Proof.
  intros. replace beta with (start_distance (handover_residual beta))
    by (unfold start_distance, handover_residual; field; lra).
  apply (lemma4 shift t x xi); try assumption. split; [apply div_nonneg | apply div_lt]; lra.
Qed.

Variables (M : method) (s : start V).

Lemma shift_of_linear : measured_start f P s -> linear (shift_of f P s).
Proof.
  intros [x_in (_ & [xi_add xi_scale] & _) _ _ _ _].
  destruct (grad_linear f facts _ x_in) as [grad_add grad_scale].
  destruct (cost_linear P convexity) as [cost_add cost_scale].
  split; intros; unfold shift_of, zeta0, Rdiv.
  - rewrite grad_add, cost_add, xi_add. ring.
  - rewrite grad_scale, cost_scale, xi_scale. ring.
Qed.

(** Lemma 5: m bounds the paper's m-bar-0, and so the shift at every point. *)
Theorem lemma5_m xf : measured_start f P s -> kappa s < 1 / 2 -> 0 < t0 s -> 0 <= eta s ->
  analytic_centre f xf ->
  dual_le f xf (shift_of f P s) (m_of nu s / n_nu nu) /\ bounded_shift f (shift_of f P s) (m_of nu s).
Proof.
  intros measured ? t_positive ? centre. pose proof measured as [x_in _ ? small_grad ? small_cost].
  pose proof (n_nu_positive nu (nu_positive f nu facts)).
  assert (near : norm f (x0 s) (xf -v x0 s) <= kappa s / (1 - kappa s)).
  { apply ratio_inverse; [apply norm_nonneg | lra |].
    apply (distance_from_gradients facts); [assumption | apply centre | assumption |].
    rewrite (proj2 centre), (linear_swap _ _ _ (grad_linear f facts _ x_in)).
    rewrite (norm_sub_swap f facts _ x_in). specialize (small_grad (x0 s -v xf)). lra. }
  apply Rinv_0_lt_compat in t_positive as inverse_positive.
  set (K := eta s * (kappa s + c0 s / t0 s)).
  assert (0 <= K) by (apply Rmult_le_pos; unfold Rdiv; nra).
  assert (at_x0 : dual_le f (x0 s) (shift_of f P s) K).
  { intro v. specialize (small_grad v). specialize (small_cost v). cbv beta in small_cost.
    unfold shift_of, zeta0, K, Rdiv. rewrite Rmult_assoc. apply Rmult_le_compat_l; nra. }
  assert (radius : kappa s / (1 - kappa s) < 1) by (apply div_lt; lra).
  apply (dual_nearby facts _ _ _ _ _ x_in near radius) in at_x0; [| assumption].
  replace (m_of nu s) with (n_nu nu * (K / (1 - kappa s / (1 - kappa s))))
    by (unfold m_of, m_hat, K; field; lra).
  split.
  - apply dual_le_weaken with (1 := at_x0), le_div; lra.
  - apply (corollary1_bound facts _ xf); auto using shift_of_linear. apply div_nonneg; lra.
Qed.

(** Lemma 5: a valid start is in the neighbourhood of the shifted path. *)
Theorem lemma5_neighbourhood star : 0 < beta_of M < 1 -> valid_start f P nu M s ->
  central f P (shift_of f P s) (t0 s) star -> norm f star (x0 s -v star) <= beta_of M.
Proof.
  intros range valid on_path.
  apply (handover (shift_of f P s) (t0 s) (x0 s) (xi0 s)); try apply valid; try tauto.
  - apply shift_of_linear, valid.
  - apply dual_le_weaken with (2 := proj2 (residual_limit_enough _ range)). intro v.
    apply Rle_trans with (2 := residual_small _ _ _ _ _ valid v). unfold shift_of, zeta0. lra.
Qed.

(** Lemma 5: Algorithm 1's choice, with the corrected bound on t0, is valid. *)
Theorem lemma5 : 0 < beta_of M < 1 -> measured_start f P s -> eta s = 1 ->
  kappa s < kappa_bound (beta_of M) nu -> t0_bound (beta_of M) nu (kappa s) (c0 s) < t0 s ->
  valid_start f P nu M s.
Proof.
  intros range measured eta_one kappa_below t0_above. pose proof measured as [_ _ ? _ ? _].
  pose proof (nu_positive f nu facts) as positive. pose proof (n_nu_positive nu positive).
  destruct (kappa_bound_meaning _ _ _ (a0_positive _ _ range positive) kappa_below) as [? room].
  assert (0 < t0 s) by (apply Rle_lt_trans with (2 := t0_above), div_nonneg; lra).
  split; rewrite ?eta_one; try assumption; try lra.
  - intro v. pose proof (residual_limit_enough _ range). pose proof (norm_nonneg f (x0 s) v). nra.
  - unfold t0_bound in t0_above. rewrite div_lt, Rmult_comm, <- div_lt in t0_above by lra.
    assert (sum : kappa s + c0 s / t0 s < a0 (beta_of M) nu * (1 - 2 * kappa s) / (1 - kappa s)) by lra.
    replace (m_limit (beta_of M)) with (n_nu nu * a0 (beta_of M) nu) by (unfold m_limit, a0; field; lra).
    unfold m_of, m_hat. rewrite eta_one. rewrite lt_div in sum by lra. apply div_lt; nra.
Qed.

End Start.
