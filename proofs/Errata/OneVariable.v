(** The setting of the counterexamples: minimise x over an interval, from its
    analytic centre, with Algorithm 1 as printed. *)

From Proxpath Require Export Barrier.Line Theory.Convergence Theory.Constants.

Definition paper_c := c_of (paper paper_beta).
Definition printed_rate := sigma_printed paper_c 1.

Definition minimise_x : objective line :=
  Build_objective line (fun x : R => x) (fun _ => 0) (fun _ => True).

Lemma minimise_x_convex : convex minimise_x.
Proof. split; [split |]; simpl; intros; lra. Qed.

(** A run of Algorithm 1 as printed, for a barrier with nu = 1. *)
Definition printed_run (f : barrier line) (s : start line) (x : nat -> R) :=
  x O = x0 s /\
  follows f minimise_x (shift_of f minimise_x s) (t0 s) printed_rate (delta_paper paper_beta) x.

Lemma printed_rate_range : 0 < printed_rate < 1.
Proof.
  unfold printed_rate, sigma_printed. rewrite <- (Rplus_0_r (sqrt 1)).
  apply sigma_range; [apply (c_range (paper paper_beta)), paper_admissible; unfold paper_beta, paper_beta_limit | ..]; lra.
Qed.

Section OneVariable.
Variables (domain : R -> Prop) (first second : R -> R) (centre t_start : R).
Let f := scalar domain first second.

Hypothesis facts : five_facts f 1.
Hypothesis curved : forall x, domain x -> 0 < second x.
Hypotheses (centre_inside : domain centre) (stationary : first centre = 0).
Hypothesis t_start_positive : 0 < t_start.

Definition from_centre := Build_start line centre (fun _ => 0) 0 (1 / sqrt (second centre)) 1 t_start.
Let shift := shift_of f minimise_x from_centre.

Lemma scalar_norm (x v : R) : domain x -> norm f x v = sqrt (second x) * Rabs v.
Proof.
  intros positive%curved. unfold norm. simpl.
  rewrite Rmult_assoc, sqrt_mult_alt, <- sqrt_Rsqr_abs by lra. reflexivity.
Qed.

Lemma scalar_distance (a x : R) : domain a ->
  norm f a (vsub (V := line) x a) = sqrt (second a) * Rabs (x - a).
Proof. intro. rewrite scalar_norm by assumption. unfold vsub. simpl. do 2 f_equal. ring. Qed.

Lemma from_centre_shift (v : R) : shift v = v / t_start.
Proof. unfold shift, shift_of, zeta0. simpl. rewrite stationary. lra. Qed.

Lemma from_centre_measured : measured_start f minimise_x from_centre.
Proof.
  pose proof (sqrt_lt_R0 _ (curved _ centre_inside)).
  split; cbn [from_centre x0 xi0 kappa c0]; try easy; try lra.
  - repeat split; simpl; intros; lra.
  - intro v. simpl. rewrite stationary. lra.
  - apply div_nonneg; lra.
  - intro v. rewrite scalar_norm by assumption. simpl.
    apply Rle_trans with (Rabs v); [pose proof (Rle_abs v); lra | right; field; lra].
Qed.

Lemma scalar_central (w : R -> R) slope t (x : R) : (forall v, w v = v * slope) -> 0 < t ->
  domain x -> first x = slope - 1 / t -> central f minimise_x w t x.
Proof.
  intros formula ? ? equation. repeat split; [assumption |]. intros y _.
  rewrite formula. unfold G. simpl. rewrite equation. right. field. lra.
Qed.

(** The iterates with exact Newton steps. *)
Definition newton t x := x - (first x - 1 / t_start + 1 / t) / second x.

Fixpoint iterate k :=
  match k with
  | O => centre
  | S j => newton (t_at t_start printed_rate k) (iterate j)
  end.

Lemma iterate_runs : printed_run f from_centre iterate.
Proof.
  split; [reflexivity |]. intros k within. pose proof (curved _ within).
  pose proof (t_at_positive t_start printed_rate (S k) t_start_positive (proj2 printed_rate_range)).
  apply (exact_step_is_a_step facts); try assumption.
  - apply (shift_of_linear facts minimise_x_convex), from_centre_measured.
  - split; [easy |]. intros y _. unfold model_slope. fold shift. rewrite from_centre_shift.
    unfold G. simpl. unfold newton. right. field. lra.
Qed.

End OneVariable.
