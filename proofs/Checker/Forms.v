(** Sparse quadratic forms. *)

From Proxpath Require Export Checker.Semidefinite.

Section Forms.
  Variable entries : list (N * N * Q).

  Definition quadratic_form (u : vector) : R :=
    sum entries (fun '(i, j, a) => Q2R a * (u (N.to_nat i) * u (N.to_nat j))).

  Definition exact_entries : weights := map (fun '(i, j, a) => (i, j, exact a)) entries.

  Definition form_at (u : nat -> bigQ) : bigQ :=
    total entries (fun '(i, j, a) => exact a * (u (N.to_nat i) * u (N.to_nat j)))%E.

  Lemma real_form_at u : real (form_at u) = quadratic_form (reals u).
  Proof. unfold form_at. rewrite real_total. apply sum_ext. intros [[i j] a] _. now autorewrite with real. Qed.

  (** Of half the form, at [w]. *)
  Definition gradient (w : nat -> bigQ) : sparse :=
    let both '(i, j, a) :=
      let a := (half * exact a)%E in [(i, a * w (N.to_nat j)); (j, a * w (N.to_nat i))]%E in
    collect plus (flat_map both entries).

  Lemma form_along u t w : quadratic_form (fun i => u i + t * reals w i) =
    quadratic_form u + 2 * t * applied (gradient w) u + t * t * quadratic_form (reals w).
  Proof.
    unfold gradient. rewrite applied_collect. unfold quadratic_form, applied, reals. rewrite sum_flat_map.
    termwise. intros [[i j] a] _. cbn [sum]. autorewrite with real. field.
  Qed.

  Lemma form_by_gradient w : quadratic_form (reals w) = applied (gradient w) (reals w).
  Proof.
    unfold gradient. rewrite applied_collect. unfold quadratic_form, applied, reals. rewrite sum_flat_map.
    termwise. intros [[i j] a] _. cbn [sum]. autorewrite with real. field.
  Qed.

  Lemma above_tangent w u : is_convex exact_entries = true ->
    applied (gradient w) u - quadratic_form (reals w) / 2 <= quadratic_form u / 2.
  Proof.
    intros convex%(is_convex_sound _ (fun i => u i + -1 * reals w i)).
    pose proof (form_along u (-1) w) as expanded.
    replace (weighted _ _) with (quadratic_form (fun i => u i + -1 * reals w i)) in convex; [lra|].
    unfold weighted, exact_entries. rewrite sum_map. apply sum_ext. intros [[i j] a] _. now rewrite real_exact.
  Qed.

  Definition is_flat d : bool := if pruned (gradient d) then true else false.

  Lemma is_flat_sound d u t : is_flat d = true ->
    quadratic_form (fun i => u i + t * reals d i) = quadratic_form u.
  Proof.
    unfold is_flat. rewrite form_along, form_by_gradient, <- !(applied_pruned (gradient d)).
    destruct pruned; [unfold applied; simpl; lra | easy].
  Qed.
End Forms.
