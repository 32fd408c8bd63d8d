(** A run of finitely many steps, in which t may fall more slowly than sigma allows. *)

From Proxpath Require Export Theory.Convergence.

Section Definitions.
Context {V : space} (f : barrier V) (P : objective V) (nu : R) (M : method) (s : start V).

Definition finite_run (steps : nat) (t : nat -> R) (x : nat -> V) :=
  t O = t0 s /\ x O = x0 s /\
  forall k, (k < steps)%nat ->
    (1 - sigma_of nu M s) * t k <= t (S k) <= t k /\
    (inside f (x k) -> inexact_step f P (shift_of f P s) (t (S k)) (delta_of M) (x k) (x (S k))).

(** [x] is strictly inside the set, and in the neighbourhood of the shifted central path at [t]. *)
Definition near_path t x :=
  0 < t /\ inside f x /\ exists star, central f P (shift_of f P s) t star /\ norm f star (x -v star) <= beta_of M.

End Definitions.

Section FiniteRun.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu) (large : 1 <= nu).
Context {P : objective V} (convexity : convex P) {M : method} (fit : admissible M) (s : start V).
Hypotheses (valid : valid_start f P nu M s) (points : central_points_exist f P s).

Let bounded := start_shift_bounded facts convexity s valid points.

Lemma slower_step t t' x z : near_path f P M s t x -> (1 - sigma_of nu M s) * t <= t' <= t ->
  inexact_step f P (shift_of f P s) t' (delta_of M) x z ->
  near_path f P M s t' z /\ eps_solution f P (t' * psi_of nu M s) z.
Proof.
  intros (positive & x_in & old & on_old & close) fall step. pose proof (shift_bound_nonneg _ _ _ bounded) as nonneg.
  pose proof (c_range _ fit) as [c_positive _]. pose proof (sigma_range _ _ _ c_positive large nonneg) as range.
  unfold sigma_of in fall. assert (0 < t') by nra. pose proof (sqrt_lt_R0 nu ltac:(lra)).
  destruct (shifted_path_exists _ _ _ points t') as [new on_new]; trivial.
  destruct (plain_path_exists _ _ _ points t') as [plain on_plain]; trivial.
  assert (moved : norm f new (old -v new) <= c_of M).
  { assert (ratio := lemma7 facts _ _ t ((t - t') / t) old new bounded positive on_old).
    replace ((1 - _) * t) with t' in ratio by (field; lra). specialize (ratio on_new). cbv zeta in ratio.
    rewrite Rabs_pos_eq in ratio by (apply div_nonneg; lra).
    replace (c_of M) with (c_of M / (1 + c_of M) / (1 - c_of M / (1 + c_of M))) by (field; lra).
    apply ratio_inverse; [apply norm_nonneg | apply div_lt; lra |]. apply (Rle_trans _ _ _ ratio).
    replace (c_of M / _) with (sigma (c_of M) nu (m_of nu s) * (sqrt nu + m_of nu s)) by (unfold sigma; field; lra).
    apply Rmult_le_compat_r, div_le; lra. }
  destruct (theorem2 facts convexity fit _ t' old new x z (shift_linear _ _ _ bounded)) as (before & after & z_in); trivial.
  split; [repeat split; eauto|]. split; [trivial|]. split; [apply step|]. intros y y_in y_dom.
  apply (lemma8 facts (shift_of f P s) _ _ _ _ _ x _ plain new); trivial; try apply fit.
  apply Rlt_trans with (1 := m_small _ _ _ _ _ valid), m_limit_small, fit.
Qed.

Theorem finite_run_sound steps t x : finite_run f P nu M s steps t x ->
  (forall k, (k <= steps)%nat -> near_path f P M s (t k) (x k)) /\
  forall k, (k < steps)%nat -> eps_solution f P (t (S k) * psi_of nu M s) (x (S k)).
Proof.
  intros (first_t & first_x & each).
  assert (next : forall k, (k < steps)%nat -> near_path f P M s (t k) (x k) ->
    near_path f P M s (t (S k)) (x (S k)) /\ eps_solution f P (t (S k) * psi_of nu M s) (x (S k))).
  { intros k [fall step]%each near. apply (slower_step (t k) _ (x k)); trivial. apply step, near. }
  assert (all : forall k, (k <= steps)%nat -> near_path f P M s (t k) (x k)).
  { induction k as [|k IH]; intros ?; [|apply next, IH; lia]. rewrite first_t, first_x.
    destruct (shifted_path_exists _ _ _ points (t0 s)) as [star on_path]; [apply valid|].
    split; [apply valid|]. split; [apply valid|]. exists star. split; trivial.
    apply (lemma5_neighbourhood facts convexity); trivial. pose proof (beta_below_q M fit). destruct fit. lra. }
  split; trivial. intros k ?. apply next, all; lia.
Qed.

End FiniteRun.
