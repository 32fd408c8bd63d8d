(** Errata 1, 6, 7 and 10, which need no central path. *)

From Proxpath Require Export Errata.OneVariable Theory.Prox.

(** Erratum 1. Theorem 2 puts c_beta in (0, 1/23]. It is larger on a whole
    interval, around the beta that the paper recommends. *)
Theorem erratum1 beta : 0.03208 <= beta <= 0.05391 -> 1 / 23 < c_of (paper beta).
Proof.
  intro. destruct (c_beta_root beta (q_paper beta)) as (? & ? & root); [lra |].
  pose proof (sqrt_sqrt beta ltac:(lra)).
  assert (0.179108 <= sqrt beta) by (apply square_le_sqrt; lra).
  assert (sqrt beta <= 0.232186) by (apply sqrt_le_square; lra).
  assert (beta < (q_paper beta - 1 / 23) * (1 - 1 / 23)) by (unfold q_paper; nra).
  cbn [paper c_of]. nra.
Qed.

(** Erratum 6. The proof of Theorem 2 applies Lemma 6 at distance q, which is
    beyond that lemma's 1/9 from beta = 0.06677 on. At beta = 1/9 even the
    estimate behind Lemma 6 does not return to beta. The sharp one does. *)
Theorem erratum6 :
  (forall beta, 0.06677 <= beta ->
     1 / 9 < moved_distance beta (c_of (paper beta))) /\
  1 / 9 < 0.127 < cited_estimate (delta_paper (1 / 9)) (q_paper (1 / 9)) /\
  sharp_estimate (delta_paper (1 / 9)) (q_paper (1 / 9)) < 0.048.
Proof.
  split.
  - intros beta ?. cbn [paper c_of]. rewrite c_beta_reaches_q by lra. unfold q_paper.
    assert (0.258398 <= sqrt beta) by (apply square_le_sqrt; lra). lra.
  - replace (q_paper (1 / 9)) with (43 / 300).
    + unfold cited_estimate, sharp_estimate, delta_paper. lra.
    + unfold q_paper. replace (1 / 9) with ((1 / 3) ^ 2) by lra. rewrite sqrt_pow2; lra.
Qed.

(** Likewise in Section 4.6, where 0.116764 bounds q and not beta. *)
Theorem erratum6_exact : 0.116764 < cited_estimate 0 (q_exact 0.116764).
Proof.
  pose proof (sqrt_sqrt 0.116764 ltac:(lra)).
  assert (0.34 <= sqrt 0.116764) by (apply square_le_sqrt; lra).
  assert (range : 0.153 <= q_exact 0.116764 <= 0.16) by (unfold q_exact; nra).
  unfold cited_estimate. set (q := q_exact _) in *.
  assert (6 <= (3 - 2 * q) / (1 - 4 * q + 2 * q ^ 2)) by (apply le_div; nra). nra.
Qed.

(** Erratum 7. With g = 0 the prox as defined is the identity. For -log x at
    x = 1/2, where H = 4, it breaks both inequalities of Lemma 1. *)
Theorem erratum7 :
  let x : line := 1 / 2 in
  exists u v p q : line,
    prox_printed half_line minimise_x x u p /\ prox_printed half_line minimise_x x v q /\
    (p - q) * (u - v) < norm half_line x (p -v q) ^ 2 /\
    exists K, dual_le half_line x (fun w : R => (u - v) * w) K /\ K < norm half_line x (p -v q).
Proof.
  intro x. assert (length : forall v : R, norm half_line x v = 2 * Rabs v).
  { intro v. unfold x. rewrite half_line_norm; lra. }
  assert (identity : forall u : R, prox_printed half_line minimise_x x u u).
  { split; [easy |]. intros y _. pose proof (pow2_ge_0 (norm half_line x (y -v u))).
    rewrite (length (vsub (V := line) u u)).
    replace (vsub (V := line) u u) with 0 by (unfold vsub; simpl; ring).
    rewrite Rabs_R0. cbn [g minimise_x]. lra. }
  exists 1, 0, 1, 0. do 2 (split; [apply identity |]).
  rewrite length, Rabs_pos_eq; unfold vsub; simpl; [| lra]. split; [lra |].
  exists (1 / 2). split; [| lra]. intro w. rewrite length. pose proof (Rle_abs w). lra.
Qed.

(** Erratum 10. For Max-Cut on 60 nodes and 885 unit edges, nu = 60 and
    c0 = sqrt (2 * 885) / 4. No beta allows a t0 below 2,000, let alone 0.025. *)
Theorem erratum10 beta : 0 < beta < 1 -> 2000 < t0_bound beta 60 0 (sqrt (2 * 885) / 4).
Proof.
  intro. rewrite t0_bound_at_centre by lra.
  assert (42 <= sqrt (2 * 885)) by (apply square_le_sqrt; lra).
  assert (7 <= sqrt 60) by (apply square_le_sqrt; lra).
  assert (222 <= (3 + beta) * n_nu 60) by (unfold n_nu; nra). apply lt_div; nra.
Qed.
