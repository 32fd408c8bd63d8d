(** Erratum 11: minimise x/2 + |x| over [-1, 1], with f = -log (1 - x^2), from x0 = 0. *)

From Interval Require Import Tactic.
From Proxpath Require Export Errata.Box.

Definition kink : objective line := Build_objective line (fun x : R => x / 2) Rabs (fun _ => True).

(** Here t0 = 7, and c0 = 0.36 bounds 1 / sqrt 8. *)
Definition kink_start := Build_start line 0 (fun _ => 0) 0 0.36 1 7.

Lemma kink_convex : convex kink.
Proof.
  split; [split; simpl; intros; lra |]. simpl. intros x y s _ _ ?. split; [easy |].
  replace (x + _) with ((1 - s) * x + s * y) by ring.
  apply Rle_trans with (1 := Rabs_triang _ _).
  rewrite !Rabs_mult, (Rabs_pos_eq s), (Rabs_pos_eq (1 - s)); lra.
Qed.

Lemma kink_valid : valid_start unit_box kink 1 (paper paper_beta) kink_start.
Proof.
  assert (beta : 0 < beta_of (paper paper_beta) < 1) by (simpl; unfold paper_beta; lra).
  apply (lemma5 unit_box_facts); [exact beta | | reflexivity | |].
  - split; cbn [kink_start x0 xi0 kappa c0]; try (simpl; lra).
    + repeat split; simpl; intros; try lra. rewrite Rabs_R0. pose proof (Rabs_pos y). lra.
    + intro v. simpl. lra.
    + intro v. rewrite (scalar_norm _ box_first box_second box_curved) by lra.
      assert (1.4 <= sqrt (box_second 0)) by (unfold box_second; interval).
      pose proof (Rle_abs v). pose proof (Rabs_pos v). cbn [cost kink]. nra.
  - apply kappa_bound_positive, a0_positive; lra.
  - unfold kink_start. numbers. cbn [beta_of]. interval.
Qed.

Lemma kink_step t (x : R) : 0 < t <= 7 -> 0 <= x <= 0.001 ->
  exact_step (f := unit_box) (P := kink) (shift_of unit_box kink kink_start) t x 0.
Proof.
  intros ? ?. split; [easy |]. intros y _. set (slope := box_first x - box_second x * x - 1 / 14).
  assert (-0.1 <= slope <= 0) by (unfold slope, box_first, box_second; split; interval).
  replace (model_slope _ _ _ _) with (slope * y).
  - unfold G. cbn [cost g kink]. rewrite Rabs_R0. assert (-1 <= t * slope <= 0) by nra.
    unfold Rabs. destruct Rcase_abs; nra.
  - unfold model_slope, shift_of, zeta0, slope, box_first, box_second. simpl. field. nra.
Qed.

(** The paper asks only that a step lie within delta of the exact one. From a valid
    start, these iterates do so at every step. Yet from k_max on, where t psi is
    below 0.001, none is a 0.001-solution: Lemma 8 and Theorem 3 fail for them. *)
Theorem erratum11 :
  let M := paper paper_beta in
  let t := t_of 1 M kink_start in
  let shift := shift_of unit_box kink kink_start in
  convex kink /\ valid_start unit_box kink 1 M kink_start /\
  exists x : nat -> line, x O = x0 kink_start /\
    (forall k, exists best, exact_step (f := unit_box) (P := kink) shift (t (S k)) (x k) best /\
       norm unit_box (x k) (x (S k) -v best) <= delta_of M) /\
    forall k, (k_max_of 1 M kink_start 0.001 <= k)%nat ->
      t k * psi_of 1 M kink_start <= 0.001 /\ ~ eps_solution unit_box kink 0.001 (x k).
Proof.
  intros M t shift. split; [exact kink_convex |]. split; [exact kink_valid |].
  assert (rate : 0 < sigma_of 1 M kink_start < 1).
  { unfold sigma_of, sigma, m_of, kink_start, M. numbers. split; interval. }
  exists (fun k => match k with O => 0 | _ => 0.001 end). split; [reflexivity |]. split.
  - intro k. exists 0. split.
    + apply kink_step; [| destruct k; lra]. split; [apply t_at_positive; simpl; lra |].
      pose proof (pow_incr (1 - sigma_of 1 M kink_start) 1 (S k) ltac:(lra)) as falls.
      rewrite pow1 in falls. unfold t, t_of, t_at. cbn [t0 kink_start]. lra.
    + rewrite (scalar_norm _ box_first box_second box_curved) by (destruct k; lra).
      destruct k; unfold vsub; simpl; numbers; interval.
  - intros k [? stop]%theorem3; try (simpl; lra).
    + split; [exact stop |]. destruct k; [lia |]. intros (_ & _ & solved).
      refine (Rle_not_lt _ _ (solved 0 _ I) _).
      * intros y a. simpl. nra.
      * unfold G. simpl. rewrite Rabs_R0, Rabs_pos_eq; lra.
    + unfold psi_of, m_of, kink_start, M. cbn [paper beta_of q_of delta_of]. numbers. interval.
Qed.
