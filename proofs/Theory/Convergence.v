(** Theorems 2 and 3, and the end theorem that joins them to a valid start. *)

From Proxpath Require Export Theory.Start Theory.Step Theory.Gap.

Lemma floor_spec x : IZR (floor x) <= x < IZR (floor x) + 1.
Proof. unfold floor. pose proof (base_Int_part x). lra. Qed.

Lemma t_at_positive t0 sigma k : 0 < t0 -> sigma < 1 -> 0 < t_at t0 sigma k.
Proof. intros. apply Rmult_lt_0_compat, pow_lt; lra. Qed.

Lemma t_at_next t0 sigma k : t_at t0 sigma (S k) = (1 - sigma) * t_at t0 sigma k.
Proof. unfold t_at. simpl. ring. Qed.

(** Theorem 3, corrected: from step k_max on, the stop rule holds. *)
Theorem theorem3 t0 psi eps sigma k : 0 < t0 -> 0 < psi -> 0 < eps -> 0 < sigma < 1 ->
  (k_max t0 psi eps sigma <= k)%nat -> (1 <= k)%nat /\ t_at t0 sigma k * psi <= eps.
Proof.
  unfold k_max. intros ? ? ? ? late. split; [lia |].
  assert (enough : steps_needed t0 psi eps sigma < INR k).
  { apply Rlt_le_trans with (1 := proj2 (floor_spec _)).
    rewrite INR_IZR_INZ, <- plus_IZR. apply IZR_le. lia. }
  assert (ln (1 - sigma) < 0) by (rewrite <- ln_1; apply ln_increasing; lra).
  assert (0 < (1 - sigma) ^ k) by (apply pow_lt; lra).
  apply div_lt in enough; [| lra]. unfold Rdiv in enough.
  rewrite !ln_mult, ln_Rinv in enough by (try apply Rinv_0_lt_compat; nra).
  assert (0 < t_at t0 sigma k) by (apply t_at_positive; lra).
  apply Rlt_le, ln_lt_inv; [nra | assumption |]. rewrite ln_mult by assumption.
  unfold t_at. rewrite ln_mult, ln_pow; lra.
Qed.

Lemma beta_below_q M : admissible M -> beta_of M < q_of M.
Proof.
  intros [? _ ? _ moved _]. unfold moved_distance in moved.
  assert (beta_of M <= beta_of M / (1 - c_of M)) by (apply le_div; nra). lra.
Qed.

Lemma m_limit_small beta : 0 < beta -> m_limit beta < 1 / 3.
Proof. intro. apply div_lt; lra. Qed.

Section Convergence.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu).
Context {P : objective V} (convexity : convex P) {M : method} (fit : admissible M).

(** Theorem 2: if the central point moves by at most c_beta, the step starts
    within q of it and ends within beta, inside the set. *)
Theorem theorem2 shift t old new x z : linear shift -> 0 < t -> inside f x ->
  central f P shift t new -> inexact_step f P shift t (delta_of M) x z ->
  norm f old (x -v old) <= beta_of M -> norm f new (old -v new) <= c_of M ->
  norm f new (x -v new) <= q_of M /\ norm f new (z -v new) <= beta_of M /\ inside f z.
Proof.
  intros lin ? x_in on_new step close moved. pose proof (beta_below_q M fit).
  destruct fit as [? ? ? ? within_q within_beta].
  assert (before : norm f new (x -v new) <= q_of M).
  { apply Rle_trans with (2 := within_q), (distance_via facts new old); try tauto. apply on_new. }
  assert (after : norm f new (z -v new) <= beta_of M).
  { apply Rle_trans with (2 := within_beta), (sharp_step facts convexity shift t x); auto. lra. }
  repeat split; try assumption. apply (dikin_inside f nu facts new); [apply on_new | lra].
Qed.

Hypothesis nu_at_least_one : 1 <= nu.

(** Short steps along any path whose shift is bounded by [m]. *)
Section ShortSteps.
Variables (shift : V -> R) (m t0 : R) (x : nat -> V).
Let rate := sigma (c_of M) nu m.
Let t := t_at t0 rate.
Let gap_factor := psi (beta_of M) (q_of M) (delta_of M) nu m.

Definition on_course k :=
  inside f (x k) /\
  forall star, central f P shift (t k) star -> norm f star (x k -v star) <= beta_of M.

Hypotheses (bounded : bounded_shift f shift m) (t0_positive : 0 < t0).
Hypothesis shifted_path : path_exists f P shift.
Hypothesis steps : follows f P shift t0 rate (delta_of M) x.
Hypothesis starts_on_course : on_course 0.

Lemma rate_range : 0 < rate < 1.
Proof. apply sigma_range; [apply fit | assumption | apply bounded]. Qed.

Lemma t_positive k : 0 < t k.
Proof. apply t_at_positive, rate_range. assumption. Qed.

Lemma next_step k new : on_course k -> central f P shift (t (S k)) new ->
  norm f new (x k -v new) <= q_of M /\ norm f new (x (S k) -v new) <= beta_of M /\
  inside f (x (S k)).
Proof.
  intros [x_in close] on_new. destruct (shifted_path _ (t_positive k)) as [old on_old].
  apply (theorem2 shift (t (S k)) old); auto using t_positive; [apply bounded |].
  unfold t in on_new. rewrite t_at_next in on_new.
  apply (lemma7_schedule facts shift m (t k) (P := P)); auto using t_positive. apply fit.
Qed.

Theorem stays_on_course k : on_course k.
Proof.
  induction k as [| k previous]; [assumption |]. split.
  - destruct (shifted_path _ (t_positive (S k))) as [new on_new]. now apply (next_step k new).
  - intros new on_new. now apply (next_step k new).
Qed.

Hypotheses (m_small : m < 1 / 3) (plain_path : path_exists f P no_shift).

Theorem gap_after_step k : eps_solution f P (t (S k) * gap_factor) (x (S k)).
Proof.
  destruct (stays_on_course k) as [x_in _].
  destruct (shifted_path _ (t_positive (S k))) as [shifted on_shifted].
  destruct (plain_path _ (t_positive (S k))) as [plain on_plain].
  destruct (next_step k shifted (stays_on_course k) on_shifted) as (before & after & next_in).
  split; [assumption |]. split; [now apply steps |]. intros y y_in y_dom.
  apply (lemma8 facts shift m _ _ _ _ (x k) _ plain shifted); auto using t_positive; apply fit.
Qed.

Theorem solved_from_k_max eps k : 0 < eps -> (k_max t0 gap_factor eps rate <= k)%nat ->
  eps_solution f P eps (x k).
Proof.
  intros ? late. pose proof (beta_below_q M fit). pose proof fit as [? ? _ ? _ _].
  pose proof (shift_bound_nonneg _ _ _ bounded).
  assert (nu <= gap_factor) by (apply psi_at_least_nu; lra).
  apply theorem3 in late as [? stop]; try lra; [| apply rate_range]. destruct k as [| k]; [lia |].
  destruct (gap_after_step k) as (? & ? & gap). repeat split; try assumption.
  intros y y_in y_dom. specialize (gap y y_in y_dom). unfold t in gap. lra.
Qed.

End ShortSteps.

(** Algorithm 1, from a valid start. *)
Section Algorithm1.
Variables (s : start V) (x : nat -> V).
Hypotheses (valid : valid_start f P nu M s) (points : central_points_exist f P s).
Hypothesis running : run f P nu M s x.

Lemma start_shift_bounded : bounded_shift f (shift_of f P s) (m_of nu s).
Proof.
  destruct (centre_exists _ _ _ points) as [xf centre].
  apply (lemma5_m facts convexity s xf); assumption || apply valid.
Qed.

Lemma start_m_small : m_of nu s < 1 / 3.
Proof. apply Rlt_trans with (1 := m_small _ _ _ _ _ valid), m_limit_small, fit. Qed.

Lemma start_on_course : on_course (shift_of f P s) (m_of nu s) (t0 s) x 0.
Proof.
  unfold on_course, t_at. rewrite (proj1 running), Rmult_1_r. split; [apply valid |].
  intro star. apply (lemma5_neighbourhood facts convexity); [| assumption].
  pose proof (beta_below_q M fit). destruct fit. lra.
Qed.

Ltac from_start :=
  first [ exact start_shift_bounded | exact start_m_small | exact start_on_course
        | apply running | apply points | apply valid | assumption ].

Lemma run_on_course k : on_course (shift_of f P s) (m_of nu s) (t0 s) x k.
Proof. apply stays_on_course; from_start. Qed.

(** What the run-time checks of a step test: Delta, lambda, the neighbourhood. *)
Theorem run_invariants k old new :
  central f P (shift_of f P s) (t_of nu M s k) old ->
  central f P (shift_of f P s) (t_of nu M s (S k)) new ->
  norm f new (old -v new) <= c_of M /\
  norm f new (x k -v new) <= q_of M /\ norm f new (x (S k) -v new) <= beta_of M.
Proof.
  intros on_old on_new. split.
  - unfold t_of in on_new. rewrite t_at_next in on_new.
    apply (lemma7_schedule facts _ _ _ _ _ _ start_shift_bounded) with (3 := on_old); [| apply fit |].
    + apply (t_positive (shift_of f P s)); from_start.
    + assumption.
  - pose proof (run_on_course k) as previous.
    apply next_step with (new := new) in previous; [tauto | from_start ..].
Qed.

(** The stop rule: after any step, the gap is at most t psi. *)
Theorem run_gap k : eps_solution f P (t_of nu M s (S k) * psi_of nu M s) (x (S k)).
Proof. apply (gap_after_step (shift_of f P s)); from_start. Qed.

Theorem path_following :
  (forall k, inside f (x k)) /\
  forall eps, 0 < eps -> eps_solution f P eps (x (k_max_of nu M s eps)).
Proof.
  split; [apply run_on_course |]. intros eps ?.
  apply (solved_from_k_max (shift_of f P s) (m_of nu s) (t0 s)); [from_start .. | apply le_n].
Qed.

End Algorithm1.

(** The second phase of the two-phase method: no shift, any t0, and a start
    that passed the test which ends the first phase. *)
Theorem second_phase t0 xi x : 0 < t0 -> path_exists f P no_shift ->
  inside f (x O) -> subgradient P (x O) xi ->
  dual_le f (x O) (fun v => grad f (x O) v + (cost P v + xi v) / t0) (handover_residual (beta_of M)) ->
  follows f P no_shift t0 (sigma (c_of M) nu 0) (delta_of M) x ->
  (forall k, inside f (x k)) /\
  forall eps, 0 < eps ->
    eps_solution f P eps
      (x (k_max t0 (psi (beta_of M) (q_of M) (delta_of M) nu 0) eps (sigma (c_of M) nu 0))).
Proof.
  intros ? path x_in ? residual steps. pose proof (no_shift_bounded f) as bounded.
  assert (on_course no_shift 0 t0 x 0).
  { split; [assumption |]. unfold t_at. rewrite Rmult_1_r. intros star on_path.
    apply (handover facts convexity no_shift t0 _ xi); try assumption; [apply bounded | apply fit |].
    intro v. specialize (residual v). unfold no_shift. lra. }
  split.
  - now apply (stays_on_course no_shift 0 t0).
  - intros eps ?. apply (solved_from_k_max no_shift 0 t0); auto. lra.
Qed.

End Convergence.
