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
