(** What each constraint and each term is worth: at a point, along a ray, and
    to a multiplier. *)

From Proxpath Require Export Checker.Elimination.

Definition value_at (x : nat -> bigQ) (u : affine) : bigQ :=
  (exact (constant u) + total (terms u) (fun '(a, j) => exact a * x (N.to_nat j)))%E.

Definition values_at x (us : list affine) : nat -> bigQ :=
  let all := map (value_at x) us in fun i => nth i all (value_at x nought).

Lemma real_value_at x u : real (value_at x u) = value u (reals x).
Proof.
  unfold value_at, value. autorewrite with real. f_equal.
  termwise. intros [a j] _. now autorewrite with real.
Qed.

Lemma real_values_at x us i : real (values_at x us i) = values us (reals x) i.
Proof. unfold values_at. rewrite map_nth. apply real_value_at. Qed.

Lemma reals_values_at x us : reals (values_at x us) = values us (reals x).
Proof. apply reals_are, real_values_at. Qed.

#[global] Hint Rewrite real_value_at real_values_at reals_values_at : real.

Definition coefficients (rows : list (list Q)) i j := exact (mirrored 0%Q rows i j).

Lemma coefficients_symmetric rows : symmetric (fun i j => Q2R (mirrored 0%Q rows i j)).
Proof. intros i j. now rewrite mirrored_symmetric. Qed.

Lemma reals_coefficients rows i :
  reals (coefficients rows i) = fun j => Q2R (mirrored 0%Q rows i j).
Proof. apply reals_are. intros. apply real_exact. Qed.

#[global] Hint Rewrite reals_coefficients : real.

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
        let n := length rows in
        is_semidefinite hints n (fun i j => value_at x (mirrored nought rows i j))
    end%E.

  Lemma admits_sound x c : admits x c = true -> holds c (reals x).
  Proof.
    destruct c; cbn [admits holds]; intros tested; try (passed; lra).
    1, 2: apply is_within_sound in tested; now autorewrite with real in tested.
    refine (is_semidefinite_sound _ _ _ _ _ _ tested); intros i j.
    - now rewrite mirrored_symmetric.
    - apply real_value_at.
  Qed.

  Definition cost_above x (g : term) : bigQ :=
    match g with
    | Abs weight u => exact weight * size (value_at x u)
    | Norm weight us => norm_above bits (exact weight) (length us) (values_at x us)
    | MaxAbs weight us =>
        let u := values_at x us in
        exact weight * fold_right (fun i => greater (size (u i))) 0 (below (length us))
    | Quadratic rows us =>
        let u := values_at x us in
        let n := length us in
        exact (1 # 2) * product n u (fun i => product n (coefficients rows i) u)
    end%E.

  Lemma cost_above_sound x g : cost g (reals x) <= real (cost_above x g).
  Proof.
    destruct g; cbn [cost cost_above].
    - autorewrite with real. apply Rle_refl.
    - rewrite <- real_exact, <- reals_values_at. apply norm_above_sound.
    - autorewrite with real. right. f_equal.
      induction (below _) as [|i l IH]; cbn [largest fold_right]; autorewrite with real; congruence.
    - autorewrite with real. replace (Q2R (1 # 2)) with (/ 2) by (unfold Q2R; simpl; lra).
      right. rewrite Rmult_comm. apply (f_equal (fun a => a * / 2)), sum_ext. intros.
      unfold reals at 4. now autorewrite with real.
  Qed.

  (** * Along a ray *)

  Definition direction (u : affine) := Affine 0 (terms u).

  Definition along (x : vector) t (d : vector) : vector := fun j => x j + t * d j.

  Lemma value_along u x t d : value u (along x t d) = value u x + t * value (direction u) d.
  Proof.
    unfold value, along. cbn [direction constant terms].
    rewrite RMicromega.Q2R_0, Rplus_0_l, Rplus_assoc. f_equal. termwise. intros [a j] _. ring.
  Qed.

  Lemma values_along us x t d :
    values us (along x t d) = along (values us x) t (values (map direction us) d).
  Proof.
    apply FunctionalExtensionality.functional_extensionality. intros i.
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
    end.

  Lemma recession_sound c x t d :
    0 <= t -> holds c x -> holds (recession c) d -> holds c (along x t d).
  Proof.
    intros forward. destruct c; cbn [holds recession];
      rewrite ?value_along, ?values_along, ?map_length, ?RMicromega.Q2R_0; try nra.
    1, 2: intros; eapply Rle_trans; [now apply norm_along | nra].
    intros atx atd. pose proof (semidefinite_along _ _ t _ forward atx atd) as both.
    apply (eq_ind _ _ both). do 2 (apply FunctionalExtensionality.functional_extensionality; intro).
    unfold mirrored, cell. rewrite value_along, <- (map_nth direction), <- (map_nth (map _)).
    reflexivity.
  Qed.

  (** A term that bounds the slope, if [is_straight] holds. *)
  Definition slope_term (g : term) : term :=
    match g with
    | Abs weight u => Abs weight (direction u)
    | Norm weight us => Norm weight (map direction us)
    | MaxAbs weight us => MaxAbs weight (map direction us)
    | Quadratic _ _ => Abs 0 nought
    end.

  Definition is_straight d (g : term) : bool :=
    match g with
    | Abs weight _ | Norm weight _ | MaxAbs weight _ => 0 <=? exact weight
    | Quadratic rows us =>
        let v := values_at d (map direction us) in
        let n := length us in
        forallb (fun i => product n (coefficients rows i) v =? 0) (below n)
    end%E.

  Lemma slope_term_sound g x t d : 0 <= t -> is_straight d g = true ->
    cost g (along x t (reals d)) <= cost g x + t * cost (slope_term g) (reals d).
  Proof.
    intros forward. destruct g; cbn [cost slope_term is_straight]; intros tested; passed;
      rewrite ?value_along, ?values_along, ?map_length.
    1-3: rewrite <- (Rmult_assoc t), (Rmult_comm t (Q2R _)), Rmult_assoc, <- Rmult_plus_distr_l;
      apply Rmult_le_compat_l; trivial.
    - now apply abs_along.
    - now apply norm_along.
    - apply largest_le.
      + apply Rplus_le_le_0_compat, Rmult_le_pos; auto using largest_nonneg.
      + intros i listed. eapply Rle_trans; [now apply abs_along|].
        apply Rplus_le_compat, Rmult_le_compat_l; trivial;
          exact (largest_ge _ (fun i => Rabs _) i listed).
    - unfold along. rewrite quadratic_kernel, RMicromega.Q2R_0;
        [lra | apply coefficients_symmetric|].
      intros i inside. apply (all_below _ _ tested) in inside. now passed.
  Qed.

  (** * To a multiplier *)

  (** A linear combination of affine functions. *)
  Definition combination := list (bigQ * affine).

  Definition combined (l : combination) x : R := sum l (fun '(z, u) => real z * value u x).

  (** [floor - <z, us>]. *)
  Definition minorant floor (z : nat -> bigQ) (us : list affine) : combination :=
    (floor, Affine 1 []) :: map (fun i => ((- z i)%E, nth i us nought)) (below (length us)).

  Lemma combined_app l m x : combined (l ++ m) x = combined l x + combined m x.
  Proof. apply sum_app. Qed.

  Lemma combined_minorant floor z us x :
    combined (minorant floor z us) x = real floor - dot (length us) (reals z) (values us x).
  Proof.
    unfold combined, minorant, dot. cbn [sum]. unfold Rminus. f_equal.
    - unfold value. simpl. rewrite RMicromega.Q2R_1. ring.
    - rewrite sum_map. termwise. intros. unfold reals, values. rewrite real_opp. ring.
  Qed.

  Definition provided (test : bool) (l : combination) := if test then Some l else None.

  Lemma provided_some test l m : provided test l = Some m -> test = true /\ m = l.
  Proof. destruct test; now intros [= <-]. Qed.

  Lemma dot_one z u x : dot (length [u]) (reals z) (values [u] x) = real (z O) * value u x.
  Proof. apply Rplus_0_r. Qed.

  (** A function that is not positive where the constraint holds. The
      multiplier of [Lorentz u us] has one row for [u] and one for [us]. *)
  Definition constraint_minorant (c : constraint) (Z : table) : option combination :=
    let z := entry Z 0 in
    match c with
    | Zero u => provided true (minorant 0 z [u])
    | Nonnegative u => provided (0 <=? z O) (minorant 0 z [u])
    | Between lower upper u =>
        provided true (minorant (lesser (z O * exact lower) (z O * exact upper)) z [u])
    | Ball radius us =>
        provided true (minorant (- norm_above bits (exact radius) (length us) z) z us)
    | Lorentz u us =>
        provided (is_within (length us) (entry Z 1) (z O))
          (minorant 0 z [u] ++ minorant 0 (entry Z 1) us)
    | Semidefinite rows =>
        let n := length rows in
        let row i := map (fun j => (- entry Z i j, mirrored nought rows i j)) (below n) in
        provided (is_multiplier hints n Z) (flat_map row (below n))
    end%E.

  Lemma constraint_minorant_sound c Z l x :
    holds c x -> constraint_minorant c Z = Some l -> combined l x <= 0.
  Proof.
    destruct c; cbn [holds constraint_minorant]; intros inside [tested ->]%provided_some;
      rewrite ?combined_app, ?combined_minorant, ?dot_one; autorewrite with real.
    - nra.
    - passed. nra.
    - unfold Rmin. destruct (Rle_dec 0 (real (entry Z 0 0))), Rle_dec; nra.
    - pose proof (dot_bounded _ (reals (entry Z 0)) _ _ _ (Rle_refl _) inside).
      pose proof (norm_above_sound bits (exact radius) (length us) (entry Z 0)).
      rewrite real_exact in *. lra.
    - pose proof (dot_bounded _ _ _ _ _ (is_within_sound _ _ _ tested) inside). lra.
    - apply (is_multiplier_sound _ _ _ _ tested), Ropp_le_contravar in inside.
      rewrite Ropp_0 in inside. refine (Rle_trans _ _ _ _ inside). right.
      unfold combined, pairing, dot. rewrite sum_flat_map. termwise. intros.
      rewrite sum_map. termwise. intros. rewrite real_opp. ring.
  Qed.

  (** A function that is nowhere above the term. The multiplier of a quadratic
      is the point at which it is replaced by its tangent. *)
  Definition term_minorant (g : term) (Z : table) : option combination :=
    let z := entry Z 0 in
    match g with
    | Abs weight u => provided (size (z O) <=? exact weight) (minorant 0 z [u])
    | Norm weight us => provided (is_within (length us) z (exact weight)) (minorant 0 z us)
    | MaxAbs weight us =>
        provided (total (below (length us)) (fun i => size (z i)) <=? exact weight)
          (minorant 0 z us)
    | Quadratic rows us =>
        let n := length us in
        let slope i := - product n (coefficients rows i) z in
        provided (is_semidefinite hints n (coefficients rows))
          (minorant (exact (1 # 2) * product n z slope) slope us)
    end%E.

  Lemma term_minorant_sound g Z l x : term_minorant g Z = Some l -> combined l x <= cost g x.
  Proof.
    destruct g; cbn [cost term_minorant]; intros [tested ->]%provided_some;
      rewrite combined_minorant, ?dot_one; autorewrite with real; passed.
    - pose proof (product_bounded _ (value u x) _ _ tested (Rle_refl _)). lra.
    - pose proof (dot_bounded _ _ (values us x) _ _ (is_within_sound _ _ _ tested) (Rle_refl _)).
      rewrite real_exact in *. lra.
    - eapply Rle_trans, Rmult_le_compat_r, tested; [|apply largest_nonneg].
      unfold dot. rewrite Rminus_0_l. termwise. intros i listed. rewrite real_size.
      pose proof (product_bounded (real (entry Z 0 i)) _ _ _ (Rle_refl _)
                    (largest_ge _ (fun i => Rabs (values us x i)) i listed)).
      unfold reals. lra.
    - apply is_semidefinite_sound with (X := fun i j => Q2R (mirrored 0%Q rows i j)) in tested
        as [same above]; [|apply coefficients_symmetric | intros; apply real_exact].
      specialize (above (fun i => values us x i + -1 * reals (entry Z 0) i)).
      rewrite quadratic_along in above by trivial. unfold quadratic at 2 in above.
      rewrite (dot_comm _ _ (values us x)).
      set (image := fun i => dot _ _ (reals (entry Z 0))) in above.
      rewrite (reals_are (fun i => (- _)%E) (fun i => - image i))
        by (intros; now autorewrite with real).
      assert (opposite : forall v, dot (length us) v (fun i => - image i) = - dot (length us) v image)
        by (intros; unfold dot; termwise; intros; ring).
      rewrite !opposite. replace (Q2R (1 # 2)) with (/ 2) by (unfold Q2R; simpl; lra). lra.
  Qed.
End Pieces.
