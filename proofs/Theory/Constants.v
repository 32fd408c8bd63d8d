(** The constants: c_beta and its maximum, the numbers 17/15, 5, 0.43 and 0.45,
    and the admissibility of [paper], [exact] and [sharp]. *)

From Proxpath Require Export Base.Fractions Theory.Problem.

(** c_beta is the smaller root of (q - c)(1 - c) = beta. *)
Lemma c_beta_root beta q : 0 < beta ->
  let c := c_beta beta q in c < q /\ c < 1 /\ (q - c) * (1 - c) = beta.
Proof.
  intro. unfold c_beta. pose proof (pow2_ge_0 (1 - q)).
  pose proof (sqrt_sqrt ((1 - q) ^ 2 + 4 * beta) ltac:(lra)).
  pose proof (sqrt_pos ((1 - q) ^ 2 + 4 * beta)). repeat split; nra.
Qed.

Lemma c_beta_positive beta q : 0 < beta < q -> 0 < c_beta beta q.
Proof. intros [positive ?]. destruct (c_beta_root beta q positive) as (? & ? & ?). nra. Qed.

Theorem c_beta_reaches_q beta q : 0 < beta -> moved_distance beta (c_beta beta q) = q.
Proof.
  intro positive. destruct (c_beta_root beta q positive) as (? & ? & root).
  unfold moved_distance. rewrite <- root at 1. field. lra.
Qed.

(** c_beta is never above its maximum, and meets it at one beta only. *)
Theorem c_beta_maximum a beta : 0 < a -> 0 < beta ->
  c_beta beta (a * sqrt beta) <= c_beta_max a /\
  (c_beta beta (a * sqrt beta) = c_beta_max a <-> beta = beta_star a).
Proof.
  intros ? positive. destruct (c_beta_root beta (a * sqrt beta) positive) as (? & ? & root).
  pose proof (sqrt_sqrt beta ltac:(lra)) as square. pose proof (sqrt_pos beta).
  set (c := c_beta _ _) in *. set (s := sqrt beta) in *. assert (0 < a ^ 2 + 4) by nra.
  assert (key : (c_beta_max a - c) * ((1 - c) * (a ^ 2 + 4)) = (2 * s - a * (1 - c)) ^ 2).
  { transitivity ((a ^ 2 - c * (a ^ 2 + 4)) * (1 - c)); [unfold c_beta_max; field |]; lra. }
  assert (0 < (1 - c) * (a ^ 2 + 4)) by nra. pose proof (pow2_ge_0 (2 * s - a * (1 - c))).
  split; [nra |]. split.
  - intro top. rewrite top in key. rewrite <- square. unfold beta_star.
    replace s with (a * (1 - c_beta_max a) / 2) by nra. unfold c_beta_max. field. lra.
  - intro at_star. unfold c, s. rewrite at_star. unfold c_beta, beta_star, c_beta_max.
    rewrite (sqrt_pow2 (2 * a / _)) by (apply div_nonneg; lra).
    replace (_ ^ 2 + 4 * _) with (1 ^ 2) by (field; lra). rewrite sqrt_pow2 by lra. field. lra.
Qed.

Theorem paper_maximum beta : 0 < beta ->
  c_of (paper beta) <= 1849 / 41849 /\
  (c_of (paper beta) = 1849 / 41849 <-> beta = (8600 / 41849) ^ 2).
Proof.
  replace (1849 / 41849) with (c_beta_max 0.43) by (unfold c_beta_max, Q2R; simpl; field).
  replace ((8600 / 41849) ^ 2) with (beta_star 0.43) by (unfold beta_star, Q2R; simpl; field).
  apply c_beta_maximum. lra.
Qed.

Theorem exact_maximum beta : 0 < beta ->
  c_of (exact beta) <= 81 / 1681 /\ (c_of (exact beta) = 81 / 1681 <-> beta = (360 / 1681) ^ 2).
Proof.
  replace (81 / 1681) with (c_beta_max 0.45) by (unfold c_beta_max, Q2R; simpl; field).
  replace ((360 / 1681) ^ 2) with (beta_star 0.45) by (unfold beta_star, Q2R; simpl; field).
  apply c_beta_maximum. lra.
Qed.

(** 17/15 and 5 bound the cited estimate, as the proof of Lemma 6 says. *)
Theorem lemma6_constants delta lambda : 0 <= delta -> 0 <= lambda <= 1 / 9 ->
  cited_estimate delta lambda <= lemma6_estimate delta lambda.
Proof.
  intros. apply Rplus_le_compat; [apply div_le; nra |].
  apply Rmult_le_compat_r; [| apply div_le]; nra.
Qed.

(** 0.43 is small enough for Lemma 6 to return to beta. *)
Theorem constant_043 beta : 0 <= beta -> lemma6_estimate (delta_paper beta) (q_paper beta) <= beta.
Proof.
  intro nonneg. pose proof (sqrt_sqrt beta nonneg). unfold lemma6_estimate, delta_paper, q_paper. lra.
Qed.

(** 0.45 is not: with it, exact steps rest on the cited estimate itself, which
    returns to beta as long as q is at most 0.116764. *)
Theorem constant_045 beta : 0 < beta ->
  beta < lemma6_estimate 0 (q_exact beta) /\
  (q_exact beta <= 0.116764 -> cited_estimate 0 (q_exact beta) <= beta).
Proof.
  intro. pose proof (sqrt_sqrt beta ltac:(lra)). pose proof (sqrt_pos beta).
  assert (square : q_exact beta ^ 2 = 0.2025 * beta) by (unfold q_exact; lra).
  assert (0 <= q_exact beta) by (unfold q_exact; lra).
  unfold lemma6_estimate, cited_estimate. split; [lra |]. intro. set (q := q_exact beta) in *.
  assert ((3 - 2 * q) / (1 - 4 * q + 2 * q ^ 2) <= 400 / 81) by (clear square; apply div_le; nra).
  nra.
Qed.

(** Any q = a sqrt(beta) near the paper's is admissible, by the sharp estimate. *)
Lemma root_method_admissible a beta delta :
  0.4 <= a <= 0.45 -> 0 < beta <= 0.1225 -> 0 <= delta <= beta / 16 ->
  admissible {| beta_of := beta; q_of := a * sqrt beta; delta_of := delta;
                c_of := c_beta beta (a * sqrt beta) |}.
Proof.
  intros ? [positive ?] ?. pose proof (sqrt_sqrt beta ltac:(lra)). pose proof (sqrt_lt_R0 beta positive).
  assert (sqrt beta <= 0.35) by (apply sqrt_le_square; lra).
  assert (q_range : beta < a * sqrt beta <= 0.16) by nra.
  assert (square : (a * sqrt beta) ^ 2 <= 0.2025 * beta).
  { replace (0.2025 * beta) with ((0.45 * sqrt beta) ^ 2) by lra. apply pow_incr. nra. }
  generalize dependent (a * sqrt beta). intros q ? ?. split; cbn [beta_of q_of delta_of c_of]; try lra.
  - split; [apply c_beta_positive; lra | now apply c_beta_root].
  - now apply Req_le, c_beta_reaches_q.
  - assert (q ^ 2 / ((1 - q) * (1 - 2 * q)) <= 0.2025 * beta / (1 / 2)) by (apply div_monotone; nra).
    apply div_le; nra.
Qed.

Theorem paper_admissible beta : 0 < beta <= paper_beta_limit -> admissible (paper beta).
Proof. unfold paper_beta_limit. intro. apply root_method_admissible; unfold delta_paper; lra. Qed.

Theorem exact_admissible beta : 0 < beta <= exact_beta_limit -> admissible (exact beta).
Proof. unfold exact_beta_limit. intro. apply root_method_admissible; lra. Qed.

Theorem sharp_admissible : admissible sharp.
Proof.
  split; cbn [sharp beta_of q_of delta_of c_of];
    unfold moved_distance, sharp_estimate, delta_paper; lra.
Qed.

(** At equal nu and m, a step of [sharp] is over 2.07 times any of [paper]. *)
Theorem sharp_step_ratio beta nu m : 0 < beta <= 1 / 9 -> 0 < nu -> 0 <= m ->
  2.07 * sigma (c_of (paper beta)) nu m <= sigma (c_of sharp) nu m.
Proof.
  intros range ?%sqrt_lt_R0 ?. destruct (paper_maximum beta (proj1 range)) as [top _].
  destruct (c_range _ (paper_admissible beta range)) as [? _]. set (c := c_of (paper beta)) in *.
  assert (c / (1 + c) <= 1849 / 43698) by (apply div_le; lra).
  unfold sigma, Rdiv. rewrite !Rinv_mult, <- !Rmult_assoc.
  apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat |]; cbn [sharp c_of]; lra.
Qed.
