(** Theorem 1 with its constant: k_max grows as sqrt nu times a logarithm. *)

From Proxpath Require Export Theory.Convergence.

Lemma rate_below_log s : s < 1 -> s <= - ln (1 - s).
Proof. intro. pose proof (exp_ineq1_le (ln (1 - s))) as bound. rewrite exp_ln in bound; lra. Qed.

Theorem theorem1 t0 psi eps c nu m : 0 < eps <= t0 * psi -> 0 < c -> 1 <= nu -> 0 <= m ->
  INR (k_max t0 psi eps (sigma c nu m)) <= 1 + (1 + c) / c * (sqrt nu + m) * ln (t0 * psi / eps).
Proof.
  intros ? positive large small. destruct (sigma_range c nu m positive large small) as [? below].
  assert (0 < sqrt nu) by (apply sqrt_lt_R0; lra).
  replace (_ * ln _) with (ln (t0 * psi / eps) / sigma c nu m) by (unfold sigma; field; lra).
  unfold k_max, steps_needed, floor. set (s := sigma c nu m) in *. set (L := ln (_ / eps)).
  assert (0 <= L).
  { assert (ratio : 1 <= t0 * psi / eps) by (apply le_div; lra). unfold L. rewrite <- ln_1.
    destruct ratio as [? | <-]; [apply Rlt_le, ln_increasing |]; lra. }
  pose proof (rate_below_log s below). assert (0 <= L / s) by (apply div_nonneg; lra).
  assert (L / - ln (1 - s) <= L / s) by (apply div_monotone; lra).
  destruct (base_Int_part (L / - ln (1 - s))). rewrite INR_IZR_INZ, Z2Nat.id by lia.
  apply Z.max_case; rewrite ?plus_IZR; lra.
Qed.

(** psi is O(nu). Each of the three methods has q <= 1/6, and a valid start has m < 1/3. *)
Theorem psi_linear M nu m : admissible M -> q_of M <= 1 / 6 -> 0 <= m <= 1 / 3 ->
  psi (beta_of M) (q_of M) (delta_of M) nu m <= nu + 5 * sqrt nu + 56.
Proof.
  intros fit ? ?. pose proof (beta_below_q M fit). destruct fit as [? ? _ _ _ within]. unfold sharp_estimate in within.
  assert (delta_of M <= 1 / 6).
  { apply div_le in within; [| lra]. assert (0 <= q_of M ^ 2 / ((1 - q_of M) * (1 - 2 * q_of M))) by (apply div_nonneg; nra). nra. }
  assert (range : forall a, 0 <= a <= 1 / 6 -> 0 <= plain_distance a m <= 5 / 6).
  { intros a ?. unfold plain_distance. assert (0 <= a * (1 - m) / (1 - 2 * m) <= 1 / 3) by (rewrite le_div, div_le; nra).
    assert (0 <= m / (1 - m) <= 1 / 2) by (rewrite le_div, div_le; lra). lra. }
  unfold psi. generalize (range (beta_of M) ltac:(lra)) (range (q_of M) ltac:(lra)) (sqrt_pos nu). clear range within.
  generalize (plain_distance (beta_of M) m) (plain_distance (q_of M) m). intros g1 g0 ? ? ?.
  assert (sqrt nu * g1 / (1 - g0) <= 5 * sqrt nu) by (apply div_le; nra).
  assert (g0 * (g0 + g1 + delta_of M) / (1 - g0) ^ 2 <= 55).
  { assert (1 / 36 <= (1 - g0) ^ 2) by nra. assert (g0 * (g0 + g1 + delta_of M) <= 55 / 36) by nra. apply div_le; lra. }
  assert (delta_of M ^ 2 <= 1 / 36) by nra. assert (m * g1 <= 1 / 3) by nra. lra.
Qed.

Lemma methods_small_q beta : beta <= 0.116764 -> q_of (paper beta) <= 1 / 6 /\ q_of (exact beta) <= 1 / 6 /\ q_of sharp <= 1 / 6.
Proof. intros. assert (sqrt beta <= 0.35) by (apply sqrt_le_square; lra). simpl. unfold q_paper, q_exact. lra. Qed.
