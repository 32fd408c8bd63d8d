(** What each constraint and each term is worth to a multiplier. *)

From Proxpath Require Export Checker.Pieces.

Section Minorants.
  Variables (bits : N) (hints : kernels).

  (** A linear combination of affine functions. *)
  Definition combination := list (bigQ * affine).

  Definition combined (l : combination) x : R := sum l (fun '(z, u) => real z * value u x).

  (** [floor - <z, us>]. *)
  Definition minorant floor (z : nat -> bigQ) (us : list affine) : combination :=
    let u := indexed nought us in
    (floor, Affine 1 []) :: map (fun i => ((- z i)%E, u i)) (below (length us)).

  Lemma combined_app l m x : combined (l ++ m) x = combined l x + combined m x.
  Proof. apply sum_app. Qed.

  Lemma combined_minorant floor z us x :
    combined (minorant floor z us) x = real floor - dot (length us) (reals z) (values us x).
  Proof.
    unfold combined, minorant, dot. cbn [sum]. unfold Rminus. f_equal.
    - rewrite value_one. ring.
    - rewrite sum_map. termwise. intros. unfold reals, values. rewrite real_opp, indexed_nth. ring.
  Qed.

  Lemma dot_one z u x : dot (length [u]) (reals z) (values [u] x) = real (z O) * value u x.
  Proof. apply Rplus_0_r. Qed.

  Lemma dot_three z u v w x : dot (length [u; v; w]) (reals z) (values [u; v; w] x) =
    real (z 0%nat) * value u x + real (z 1%nat) * value v x + real (z 2%nat) * value w x.
  Proof. unfold dot, reals, values. cbn [length below sum nth]. ring. Qed.

  (** A function that is not positive where the constraint holds. The
      multiplier of [Lorentz u us] has one row for [u] and one for [us]. *)
  Definition minorant_at (c : constraint) (cell : nat -> nat -> bigQ) : option combination :=
    let z := cell O in
    match c with
    | Zero u => when true (minorant 0 z [u])
    | Nonnegative u => when (0 <=? z O) (minorant 0 z [u])
    | Between lower upper u =>
        when true (minorant (lesser (z O * exact lower) (z O * exact upper)) z [u])
    | Ball radius us =>
        when true (minorant (- norm_above bits (exact radius) (length us) z) z us)
    | Lorentz u us =>
        when (is_within (length us) (cell 1%nat) (z O))
          (minorant 0 z [u] ++ minorant 0 (cell 1%nat) us)
    | Semidefinite rows =>
        let n := length rows in
        let u := symmetrised (tabled nought rows) in
        let row i := map (fun j => (- cell i j, u i j)) (below n) in
        when (is_multiplier hints n cell) (flat_map row (below n))
    | Exponential u v w =>
        when (is_in_exponential_cone (z O - z 1%nat) (- z O) (z 2%nat)) (minorant 0 z [u; v; w])
    | Power alpha u v w =>
        when (is_in_power_cone alpha (z O / exact alpha) (z 1%nat / (1 - exact alpha)) (z 2%nat))
          (minorant 0 z [u; v; w])
    end%E.

  Lemma minorant_at_sound c cell l x :
    holds c x -> minorant_at c cell = Some l -> combined l x <= 0.
  Proof.
    destruct c; cbn [holds minorant_at]; intros inside [tested ->]%when_some;
      rewrite ?combined_app, ?combined_minorant, ?dot_one, ?dot_three; autorewrite with real.
    - nra.
    - passed. nra.
    - unfold Rmin. destruct (Rle_dec 0 (real (cell O O))), Rle_dec; nra.
    - pose proof (dot_bounded _ (reals (cell O)) _ _ _ (Rle_refl _) inside).
      pose proof (norm_above_sound bits (exact radius) (length us) (cell O)).
      rewrite real_exact in *. lra.
    - pose proof (dot_bounded _ _ _ _ _ (is_within_sound _ _ _ tested) inside). lra.
    - apply (is_multiplier_sound _ _ _ _ tested), Ropp_le_contravar in inside.
      rewrite Ropp_0 in inside. refine (Rle_trans _ _ _ _ inside). right.
      unfold combined, pairing, dot. rewrite sum_flat_map. termwise. intros.
      rewrite sum_map. termwise. intros. rewrite real_opp, symmetrised_tabled. ring.
    - apply is_in_exponential_cone_sound in tested. rewrite real_minus, real_opp in tested.
      pose proof (exponential_dual _ _ _ _ _ _ tested inside). lra.
    - apply is_in_power_cone_sound in tested as [between dual].
      rewrite !real_times, !real_inv, real_minus, real_1, real_exact in dual.
      pose proof (power_dual _ _ _ _ _ _ _ between dual inside). lra.
  Qed.

  Definition constraint_minorant c (Z : table) := minorant_at c (entry Z).

  (** A function that is nowhere above the term. The multiplier of a form is the point
      at which it is replaced by its tangent; that of a nuclear norm is a contraction. *)
  Definition term_minorant (g : term) (Z : table) : option combination :=
    let z := entry Z 0 in
    match g with
    | Abs weight u => when (size (z O) <=? exact weight) (minorant 0 z [u])
    | Norm weight us => when (is_within (length us) z (exact weight)) (minorant 0 z us)
    | MaxAbs weight us =>
        when (total (below (length us)) (fun i => size (z i)) <=? exact weight)
          (minorant 0 z us)
    | Form entries us =>
        let u := indexed nought us in
        when (is_convex (exact_entries entries))
          ((- (half * form_at entries z), Affine 1 [])
           :: map (fun '(j, a) => (a, u (N.to_nat j))) (gradient entries z))
    | Nuclear weight rows columns us =>
        let (m, n) := (N.to_nat rows, N.to_nat columns) in
        let u := indexed nought us in
        let row i := map (fun j => (exact weight * folded n z i j, folded n u i j)) (below n) in
        when ((0 <=? exact weight) && is_contraction hints m n (folded n z)) (flat_map row (below m))
    end%E.

  Lemma term_minorant_sound g Z l x : term_minorant g Z = Some l -> combined l x <= cost g x.
  Proof.
    destruct g; cbn [cost term_minorant]; intros [tested ->]%when_some;
      rewrite ?combined_minorant, ?dot_one; autorewrite with real; passed.
    - pose proof (product_bounded _ (value u x) _ _ tested (Rle_refl _)). lra.
    - pose proof (dot_bounded _ _ (values us x) _ _ (is_within_sound _ _ _ tested) (Rle_refl _)).
      rewrite real_exact in *. lra.
    - eapply Rle_trans, Rmult_le_compat_r, tested; [|apply largest_nonneg].
      unfold dot. rewrite Rminus_0_l. termwise. intros i listed. rewrite real_size.
      pose proof (product_bounded (real (entry Z 0 i)) _ _ _ (Rle_refl _)
                    (largest_ge _ (fun i => Rabs (values us x i)) i listed)).
      unfold reals. lra.
    - pose proof (above_tangent _ (entry Z 0) (values us x) tested) as above.
      refine (Rle_trans _ _ _ _ above). right. unfold combined. cbn [sum].
      rewrite value_one, sum_map, real_opp, real_times, real_half, real_form_at.
      rewrite (sum_ext _ _ (fun '(j, a) => real a * values us x (N.to_nat j))); [unfold applied; lra|].
      intros [j a] _. now rewrite indexed_nth.
    - eapply Rle_trans, Rmult_le_compat_l, nuclear_above_pairing, is_contraction_sound; [|eassumption..].
      right. unfold combined, inner, dot. rewrite sum_flat_map. termwise. intros.
      rewrite sum_map. termwise. intros. unfold folded, values. rewrite indexed_nth, real_times, real_exact. ring.
  Qed.
End Minorants.
