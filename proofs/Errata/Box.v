(** Errata 2, 3 and 4, on the problem Box: minimise x over [-1, 1] with
    f = -log (1 - x^2) and nu = 1, from x0 = 0. *)

From Interval Require Import Tactic.
From Proxpath Require Export Errata.OneVariable.

Definition box_first x := 2 * x / (1 - x ^ 2).
Definition box_second x := 2 * (1 + x ^ 2) / (1 - x ^ 2) ^ 2.

Definition box_start := from_centre box_second 0.
Definition box_shift t0 := shift_of unit_box minimise_x (box_start t0).

(** The point where f' = -s. *)
Definition box_point s := - s / (1 + sqrt (1 + s ^ 2)).
Definition box_path t0 t := box_point (1 / t - 1 / t0).

(** The paper's m-hat-0 and psi on Box. *)
Definition box_m_printed t0 := m_hat_printed 1 0 (c0 (box_start t0)) t0.
Definition box_psi_printed t0 :=
  psi paper_beta (q_paper paper_beta) (delta_paper paper_beta) 1 (box_m_printed t0).

Lemma box_curved x : -1 < x < 1 -> 0 < box_second x.
Proof. intro. apply lt_div; [apply pow_lt |]; nra. Qed.

Lemma box_stationary : box_first 0 = 0.
Proof. unfold box_first. lra. Qed.

Lemma box_point_spec s : -1 < box_point s < 1 /\ box_first (box_point s) = - s.
Proof.
  unfold box_point, box_first. pose proof (sqrt_sqrt (1 + s ^ 2) ltac:(nra)).
  pose proof (sqrt_pos (1 + s ^ 2)). set (root := sqrt _) in *. split.
  - rewrite lt_div, div_lt; nra.
  - replace (1 - _) with (((1 + root) ^ 2 - s ^ 2) / (1 + root) ^ 2) by (field; lra).
    replace ((1 + root) ^ 2 - s ^ 2) with (2 * (1 + root)) by lra. field. lra.
Qed.

Lemma box_distance (a x : R) : -1 < a < 1 ->
  norm unit_box a (vsub (V := line) x a) = sqrt (box_second a) * Rabs (x - a).
Proof. apply (scalar_distance _ box_first box_second box_curved). Qed.

Lemma box_measured t0 : measured_start unit_box minimise_x (box_start t0).
Proof. apply (from_centre_measured _ box_first); [exact box_curved | lra | exact box_stationary]. Qed.

Lemma box_central t0 t : 0 < t -> central unit_box minimise_x (box_shift t0) t (box_path t0 t).
Proof.
  intro. destruct (box_point_spec (1 / t - 1 / t0)) as [? slope].
  apply (scalar_central _ box_first box_second _ (/ t0)); try assumption.
  - exact (from_centre_shift _ box_first box_second 0 t0 box_stationary).
  - unfold box_path. lra.
Qed.

Lemma box_centre : analytic_centre unit_box (0 : line).
Proof. split; simpl; intros; lra. Qed.

Lemma box_points t0 : central_points_exist unit_box minimise_x (box_start t0).
Proof.
  split; [exists 0; exact box_centre | | eexists; now apply box_central].
  intros t ?. exists (box_point (1 / t)). destruct (box_point_spec (1 / t)).
  apply (scalar_central _ box_first box_second _ 0); unfold no_shift; intros; lra.
Qed.

Definition box_iterate := iterate box_first box_second 0.

Lemma box_runs t0 : 0 < t0 -> printed_run unit_box (box_start t0) (box_iterate t0).
Proof.
  apply (iterate_runs _ box_first box_second 0 t0 unit_box_facts box_curved); [lra | exact box_stationary].
Qed.

Ltac numbers :=
  cbv beta iota zeta delta [box_path box_point box_iterate iterate newton box_first box_second
    box_psi_printed box_m_printed box_start from_centre c0 t0 kappa eta
    t_at printed_rate sigma_printed paper_c c_of paper c_beta q_paper paper_beta delta_paper
    t0_bound t0_bound_printed a0 n_nu m_of m_hat m_hat_printed psi plain_distance
    steps_needed_printed].

(** Erratum 2. The printed bound lets t0 = 0.075 through. Then the central point
    moves ten times too far, the second iterate is outside the neighbourhood
    that Theorem 2 promises, and psi is negative. *)
Theorem erratum2 :
  let s := box_start 0.075 in
  let t := t_at 0.075 printed_rate in
  measured_start unit_box minimise_x s /\
  t0_bound_printed paper_beta 1 (c0 s) < t0 s /\
  box_psi_printed 0.075 < 0 /\
  exists x star : nat -> line,
    printed_run unit_box s x /\
    (forall k, central unit_box minimise_x (box_shift 0.075) (t k) (star k)) /\
    paper_c < 0.43 < norm unit_box (star 1%nat) (star 0%nat -v star 1%nat) /\
    paper_beta < 0.079 < norm unit_box (star 2%nat) (x 2%nat -v star 2%nat).
Proof.
  intros s t. split; [apply box_measured |]. do 2 (split; [unfold s; numbers; interval |]).
  exists (box_iterate 0.075), (fun k => box_path 0.075 (t k)).
  split; [apply box_runs; lra |]. split.
  - intro k. apply box_central, t_at_positive, printed_rate_range. lra.
  - rewrite !box_distance by apply box_point_spec. unfold t. numbers. repeat split; interval.
Qed.

Lemma box_valid M : 0 < beta_of M <= 1 / 20 -> valid_start unit_box minimise_x 1 M (box_start 7).
Proof.
  intro range. apply (lemma5 unit_box_facts); [lra | apply box_measured | reflexivity | |].
  - apply kappa_bound_positive, a0_positive; lra.
  - numbers. assert (0 <= beta_of M <= 1 / 20) by lra. interval.
Qed.

(** Erratum 3. From a valid start, the printed m-hat-0 is not a bound on
    m-bar-0 = n_nu |zeta0|*, the dual norm being at the centre. *)
Theorem erratum3 :
  valid_start unit_box minimise_x 1 (paper paper_beta) (box_start 7) /\
  analytic_centre unit_box (0 : line) /\
  ~ dual_le unit_box (0 : line) (box_shift 7) (box_m_printed 7 / n_nu 1).
Proof.
  split; [apply box_valid; simpl; unfold paper_beta; lra |]. split; [exact box_centre |].
  intro bound. apply (Rle_not_lt _ _ (bound 1)).
  unfold box_shift, shift_of, zeta0, norm. numbers. simpl. interval.
Qed.

(** The printed schedule from t0 = 7 is that of an admissible method with a
    larger c, so its iterates stay near the path. *)
Lemma printed_run_near_path (x : nat -> line) k : printed_run unit_box (box_start 7) x ->
  let star : line := box_path 7 (t_at 7 printed_rate k) in
  norm unit_box star (x k -v star) <= 1 / 20.
Proof.
  intro running. set (m := m_of 1 (box_start 7)). set (speed := printed_rate * (sqrt 1 + m)).
  assert (range : 0.05 <= speed <= 0.06) by (unfold speed, m; numbers; interval).
  set (c := speed / (1 - speed)). assert (0.05 <= c <= 0.07) by (unfold c; interval).
  set (M := Build_method (1 / 20) (19 / 125) (delta_paper paper_beta) c).
  assert (fit : admissible M).
  { split; cbn [M beta_of q_of delta_of c_of];
      unfold moved_distance, sharp_estimate, delta_paper, paper_beta; try lra. interval. }
  assert (same_rate : sigma_of 1 M (box_start 7) = printed_rate).
  { unfold sigma_of, sigma. fold m. cbn [M c_of]. unfold c, speed in range |- *. field. nra. }
  assert (valid : valid_start unit_box minimise_x 1 M (box_start 7)) by (apply box_valid; simpl; lra).
  unfold printed_run in running. rewrite <- same_rate in running |- *.
  apply (run_on_course unit_box_facts minimise_x_convex fit (Rle_refl 1) _ x valid (box_points 7) running).
  apply box_central, t_at_positive; [simpl; lra |].
  change (sigma_of 1 M (box_start 7) < 1). rewrite same_rate. apply printed_rate_range.
Qed.

Lemma box_k_max_printed : k_max_printed 7 (box_psi_printed 7) 0.000001 printed_rate = 278%nat.
Proof.
  unfold k_max_printed, floor, Int_part. rewrite <- (tech_up _ 278); [reflexivity | ..];
    numbers; interval.
Qed.

(** Erratum 4. From a valid start, with eps = 1e-6, no run has reached even a
    4e-5-solution at the printed k_max, which is 278. *)
Theorem erratum4 :
  let k := k_max_printed 7 (box_psi_printed 7) 0.000001 printed_rate in
  k = 278%nat /\ (exists x, printed_run unit_box (box_start 7) x) /\
  forall x, printed_run unit_box (box_start 7) x ->
    ~ eps_solution unit_box minimise_x 0.00004 (x k).
Proof.
  cbv zeta. rewrite box_k_max_printed. split; [reflexivity |].
  split; [exists (box_iterate 7); apply box_runs; lra |].
  intros x near%(printed_run_near_path x 278) (_ & _ & solved). cbv zeta in near.
  rewrite box_distance in near by apply box_point_spec. set (star := box_path _ _) in near.
  assert (-1 + 0.00004219 <= star <= -1 + 0.0000422) by (unfold star; numbers; interval).
  assert (23000 <= sqrt (box_second star)) by (unfold box_second; interval).
  assert (x 278%nat <= -1 + 0.00004).
  { unfold G in solved. simpl in solved. rewrite <- (Rplus_0_r (x _)), <- (Rplus_0_r (-1)).
    apply solved; [| easy]. intros y a. simpl. nra. }
  rewrite Rabs_left in near by lra. nra.
Qed.
