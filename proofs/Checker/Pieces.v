(** What each constraint and each term is worth at a point, and along a ray. *)

From Proxpath Require Export Checker.Exponential Checker.Power Checker.Nuclear Checker.Forms.

Definition value_at (x : nat -> bigQ) (u : affine) : bigQ :=
  (exact (constant u) + total (terms u) (fun '(a, j) => exact a * x (N.to_nat j)))%E.

Definition values_at x (us : list affine) : nat -> bigQ :=
  indexed (value_at x nought) (map (value_at x) us).

Lemma real_value_at x u : real (value_at x u) = value u (reals x).
Proof.
  unfold value_at, value. autorewrite with real. f_equal.
  termwise. intros [a j] _. now autorewrite with real.
Qed.

Lemma real_values_at x us i : real (values_at x us i) = values us (reals x) i.
Proof. unfold values_at. rewrite indexed_nth, map_nth. apply real_value_at. Qed.

Lemma reals_values_at x us : reals (values_at x us) = values us (reals x).
Proof. apply reals_are, real_values_at. Qed.

#[global] Hint Rewrite real_value_at real_values_at reals_values_at : real.

#[global] Strategy 100 [values_at].

(** A vector, read row by row as a matrix with [n] columns. *)
Definition folded {A} n (v : nat -> A) i j := v (i * n + j)%nat.

Section Pieces.
  (** The precision of square roots, and the hints for singular matrices. *)
  Variables (bits : N) (hints : kernels).

  (** * At a point *)

  Definition admits x (c : constraint) : bool :=
    match c with
    | Zero u => value_at x u =? 0
    | Nonnegative u => 0 <=? value_at x u
    | Between lower upper u => (exact lower <=? value_at x u) && (value_at x u <=? exact upper)
    | Ball radius us => is_within (length us) (values_at x us) (exact radius)
    | Lorentz u us => is_within (length us) (values_at x us) (value_at x u)
    | Semidefinite rows =>
        let values := tabled (value_at x nought) (map (map (value_at x)) rows) in
        is_semidefinite hints (length rows) (symmetrised values)
    | Exponential u v w => is_in_exponential_cone (value_at x u) (value_at x v) (value_at x w)
    | Power alpha u v w => is_in_power_cone alpha (value_at x u) (value_at x v) (value_at x w)
    end%E.

  Lemma admits_sound x c : admits x c = true -> holds c (reals x).
  Proof.
    destruct c; cbn [admits holds]; intros tested; try (passed; lra).
    1, 2: apply is_within_sound in tested; now autorewrite with real in tested.
    - refine (is_semidefinite_sound _ _ _ _ _ _ tested); intros i j; [now rewrite mirrored_symmetric|].
      rewrite symmetrised_tabled, mirrored_map. apply real_value_at.
    - rewrite <- !real_value_at. now apply is_in_exponential_cone_sound.
    - rewrite <- !real_value_at. now apply is_in_power_cone_sound.
  Qed.

  (** Only a nuclear norm uses its witness [W]. *)
  Definition cost_above x (g : term) (W : table) : option bigQ :=
    match g with
    | Abs weight u => Some (exact weight * size (value_at x u))
    | Norm weight us => Some (norm_above bits (exact weight) (length us) (values_at x us))
    | MaxAbs weight us =>
        let u := values_at x us in
        Some (exact weight * fold_right (fun i => greater (size (u i))) 0 (below (length us)))
    | Form entries us => Some (half * form_at entries (values_at x us))
    | Nuclear weight rows columns us =>
        let (m, n) := (N.to_nat rows, N.to_nat columns) in
        when ((0 <=? exact weight) && is_nuclear_witness hints m n (folded n (values_at x us)) W)
          (exact weight * nuclear_above m n W)
    end%E.

  Lemma cost_above_sound x g W bound : cost_above x g W = Some bound -> cost g (reals x) <= real bound.
  Proof.
    destruct g; cbn [cost cost_above]; [intros <-%some_equal.. | intros [tested ->]%when_some].
    - autorewrite with real. apply Rle_refl.
    - rewrite <- real_exact, <- reals_values_at. apply norm_above_sound.
    - autorewrite with real. right. f_equal.
      induction (below _) as [|i l IH]; cbn [largest fold_right]; autorewrite with real; congruence.
    - rewrite real_times, real_half, real_form_at, reals_values_at. unfold quadratic_form. lra.
    - apply andb_prop in tested as [? above%nuclear_above_sound]. passed. unfold folded in above.
      rewrite real_times, real_exact, <- reals_values_at. apply Rmult_le_compat_l; assumption.
  Qed.

  (** * Along a ray *)

  Definition direction (u : affine) := Affine 0 (terms u).

  Definition along (x : vector) t (d : vector) : vector := fun j => x j + t * d j.

  Lemma value_one x : value (Affine 1 []) x = 1.
  Proof. unfold value. simpl. rewrite RMicromega.Q2R_1. ring. Qed.

  Lemma value_along u x t d : value u (along x t d) = value u x + t * value (direction u) d.
  Proof.
    unfold value, along. cbn [direction constant terms].
    rewrite RMicromega.Q2R_0, Rplus_0_l, Rplus_assoc. f_equal. termwise. intros [a j] _. ring.
  Qed.

  Lemma values_along us x t d :
    values us (along x t d) = along (values us x) t (values (map direction us) d).
  Proof.
    extensionality i.
    unfold values. now rewrite value_along, <- (map_nth direction).
  Qed.

  (** The directions that never leave the constraint. *)
  Definition recession (c : constraint) : constraint :=
    match c with
    | Zero u | Between _ _ u => Zero (direction u)
    | Nonnegative u => Nonnegative (direction u)
    | Ball _ us => Ball 0 (map direction us)
    | Lorentz u us => Lorentz (direction u) (map direction us)
    | Semidefinite rows => Semidefinite (map (map direction) rows)
    | Exponential u v w => Exponential (direction u) (direction v) (direction w)
    | Power alpha u v w =>
        if is_exponent alpha then Power alpha (direction u) (direction v) (direction w)
        else Zero (Affine 1 [])
    end.

  Lemma recession_sound c x t d :
    0 <= t -> holds c x -> holds (recession c) d -> holds c (along x t d).
  Proof.
    intros forward. destruct c; cbn [holds recession];
      rewrite ?value_along, ?values_along, ?map_length, ?RMicromega.Q2R_0; try nra.
    1, 2: intros; eapply Rle_trans; [now apply norm_along | nra].
    - intros atx atd. pose proof (semidefinite_along _ _ t _ forward atx atd) as both.
      apply (eq_ind _ _ both). extensionality i. extensionality j.
      now rewrite value_along, <- (mirrored_map direction).
    - now apply exponential_along.
    - destruct is_exponent eqn:between; cbn [holds]; [apply power_along; auto using is_exponent_sound|].
      rewrite value_one. lra.
  Qed.

  (** A term that bounds the slope, if [is_straight] holds. *)
  Definition slope_term (g : term) : term :=
    match g with
    | Abs weight u => Abs weight (direction u)
    | Norm weight us => Norm weight (map direction us)
    | MaxAbs weight us => MaxAbs weight (map direction us)
    | Form _ _ => Abs 0 nought
    | Nuclear weight rows columns us => Nuclear weight rows columns (map direction us)
    end.

  Definition is_straight d (g : term) : bool :=
    match g with
    | Abs weight _ | Norm weight _ | MaxAbs weight _ | Nuclear weight _ _ _ => 0 <=? exact weight
    | Form entries us => is_flat entries (values_at d (map direction us))
    end%E.

  Lemma slope_term_sound g x t d : 0 <= t -> is_straight d g = true ->
    cost g (along x t (reals d)) <= cost g x + t * cost (slope_term g) (reals d).
  Proof.
    intros forward. destruct g; cbn [cost slope_term is_straight]; intros tested; passed;
      rewrite ?value_along, ?values_along, ?map_length.
    1-3, 5: rewrite <- (Rmult_assoc t), (Rmult_comm t (Q2R _)), Rmult_assoc, <- Rmult_plus_distr_l;
      apply Rmult_le_compat_l; trivial.
    - now apply abs_along.
    - now apply norm_along.
    - apply largest_le.
      + apply Rplus_le_le_0_compat, Rmult_le_pos; auto using largest_nonneg.
      + intros i listed. eapply Rle_trans; [now apply abs_along|].
        apply Rplus_le_compat, Rmult_le_compat_l; trivial;
          exact (largest_ge _ (fun i => Rabs _) i listed).
    - now apply nuclear_along.
    - pose proof (is_flat_sound _ _ (values us x) t tested) as flat.
      rewrite reals_values_at in flat. unfold quadratic_form, along in *.
      rewrite flat, RMicromega.Q2R_0. lra.
  Qed.

End Pieces.
