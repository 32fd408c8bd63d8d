(** An objective with absolute values, convex quadratics and bounds is convex and closed. *)

From Proxpath Require Export Run.Walls.

Section Tangents.
  Context {V : space} (length_of : V -> R).

  Definition is_bounded (y : V -> R) := Space.linear y /\ exists K, 0 <= K /\ forall v, Rabs (y v) <= K * length_of v.

  Lemma bounded_null : is_bounded (fun _ => 0).
  Proof. split; [apply linear_null|]. exists 0. split; intros; rewrite ?Rabs_R0; lra. Qed.

  Lemma bounded_plus y z : is_bounded y -> is_bounded z -> is_bounded (fun v => y v + z v).
  Proof.
    intros (? & K & ? & first) (? & L & ? & second). split; [now apply linear_plus|]. exists (K + L). split; [lra | intros v].
    generalize (Rabs_triang (y v) (z v)) (first v) (second v). lra.
  Qed.

  Lemma bounded_times k y : is_bounded y -> is_bounded (fun v => k * y v).
  Proof.
    intros (? & K & ? & small). split; [now apply linear_times|]. exists (Rabs k * K). pose proof (Rabs_pos k).
    split; [nra | intros v]. rewrite Rabs_mult, Rmult_assoc. now apply Rmult_le_compat_l.
  Qed.

  Lemma bounded_sum {A} (l : list A) y : (forall a, is_bounded (y a)) -> is_bounded (fun v => sum l (fun a => y a v)).
  Proof. intros each. induction l; [apply bounded_null | now apply bounded_plus]. Qed.

  Definition has_tangents (h : V -> R) := forall z, exists y, is_bounded y /\ forall w, h z + y (w -v z) <= h w.

  Lemma tangents_plus h k : has_tangents h -> has_tangents k -> has_tangents (fun v => h v + k v).
  Proof.
    intros first second z. destruct (first z) as (y & ? & a), (second z) as (y' & ? & b).
    exists (fun v => y v + y' v). split; [now apply bounded_plus | intros w]. generalize (a w) (b w). lra.
  Qed.

  Lemma tangents_affine h y : is_bounded y -> (forall z w, h w - h z = y (w -v z)) -> has_tangents h.
  Proof. intros ? same z. exists y. split; trivial. intros w. rewrite <- same. lra. Qed.

  Lemma tangents_convex h x y s : has_tangents h -> 0 <= s <= 1 -> h (x +v s *v (y -v x)) <= (1 - s) * h x + s * h y.
  Proof.
    intros tangents ?. destruct (tangents (x +v s *v (y -v x))) as (l & [lin _] & below).
    generalize (below x) (below y). rewrite !(linear_sub lin), (linear_add lin), (linear_scale lin), (linear_sub lin). nra.
  Qed.

  Lemma tangents_limit h z level : has_tangents h ->
    (forall eps, 0 < eps -> exists y, length_of (y -v z) < eps /\ h y < level + eps) -> h z <= level.
  Proof.
    intros tangents approach. destruct (tangents z) as (l & (_ & K & ? & small) & below). apply le_epsilon. intros eps ?.
    destruct (approach (eps / (K + 1))) as (y & close & low); [apply Rdiv_lt_0_compat; lra|].
    specialize (below y). pose proof (small (y -v z)) as ?%abs_between. apply Rlt_le, (Rmult_le_compat_l K) in close; trivial.
    replace eps with ((K + 1) * (eps / (K + 1))) by (field; lra). lra.
  Qed.
End Tangents.

Definition is_covered (h : term) : bool :=
  match h with Abs weight _ => (0 <=? exact weight)%E | Form entries _ => is_convex (exact_entries entries) | _ => false end.

Definition is_bound (c : constraint) : bool := match c with Nonnegative _ | Between _ _ _ => true | _ => false end.

Definition term_rows (h : term) : list affine := match h with Abs _ u => [u] | Form _ us => us | _ => [] end.

(** All that the objective depends on. *)
Definition objective_rows (p : setting) : list affine := gain p :: flat_map term_rows (g_terms p) ++ flat_map rows_in (bounds p).

Section Objective.
  Variables (p : setting) (origin : vectors) (length_of : directions (zeros p) -> R).

  Let along u (v : directions (zeros p)) := slope u (embedded _ v).
  Let at_point u v := value u (point p origin v).

  Lemma along_linear u : Space.linear (along u).
  Proof. apply (linear_compose _ (embedded_linear p)), slope_linear. Qed.

  Lemma along_difference u z w : at_point u w - at_point u z = along u (w -v z).
  Proof. rewrite (linear_sub (along_linear u)). unfold at_point, point, along.
    rewrite !value_slope, !(linear_add (slope_linear u)). ring. Qed.

  Lemma term_tangents h : is_covered h = true -> Forall (fun u => is_bounded length_of (along u)) (term_rows h) ->
    has_tangents length_of (fun v => cost h (point p origin v)).
  Proof.
    destruct h; try discriminate; cbn [is_covered term_rows cost]; intros covered rows z.
    - passed. apply Forall_inv in rows. exists (fun v =>
        (if Rle_dec 0 (at_point u z) then Q2R weight else - Q2R weight) * along u v).
      split; [now apply bounded_times | intros w]. rewrite <- along_difference. unfold at_point, Rabs.
      destruct Rle_dec; repeat destruct Rcase_abs; nra.
    - set (row i := nth (N.to_nat i) us nought).
      assert (each : forall i, is_bounded length_of (along (row i))) by (intros; apply all_nth; [apply bounded_null | trivial]).
      exists (fun v => sum entries (fun e => Q2R (snd e) / 2 * at_point (row (fst (fst e))) z * along (row (snd (fst e))) v
                                          + Q2R (snd e) / 2 * at_point (row (snd (fst e))) z * along (row (fst (fst e))) v)).
      split; [apply (bounded_sum length_of entries (fun e v => _ * along _ v + _ * along _ v)); intros; apply bounded_plus;
        now apply bounded_times|].
      intros w. apply (is_convex_sound _ (fun i => values us (point p origin w) i - values us (point p origin z) i)) in covered.
      match type of covered with 0 <= ?a => match goal with |- ?b <= ?c => enough (c - b = a / 2) by lra end end.
      unfold weighted, exact_entries, Rdiv. rewrite sum_map. termwise. intros [[i j] a] _. cbn [fst snd].
      rewrite <- !along_difference, real_exact. unfold at_point, values, row. field.
  Qed.

  Hypotheses (covered : forallb is_covered (g_terms p) = true) (flat : forallb is_bound (bounds p) = true).
  Hypothesis rows : Forall (fun u => is_bounded length_of (along u)) (objective_rows p).

  Lemma g_tangents : has_tangents length_of (g (the_objective p origin)).
  Proof.
    apply Forall_inv_tail, Forall_app, proj1, Forall_flat_map in rows as terms. cbn [g the_objective]. clear rows.
    induction terms as [|h l first _ IH]; cbn [sum].
    - apply (tangents_affine _ _ _ (bounded_null _)). intros. ring.
    - apply andb_prop in covered as []. apply tangents_plus; auto using term_tangents.
  Qed.

  Lemma the_objective_convex : convex (the_objective p origin).
  Proof.
    split; [apply linear_times, along_linear|]. intros x y s from to range.
    split; [|now apply (tangents_convex length_of _ _ _ _ g_tangents)].
    cbn [dom_g the_objective] in *. rewrite point_between. rewrite Forall_forall in from, to |- *. intros c listed.
    generalize (proj1 (forallb_forall _ _) flat c listed) (from c listed) (to c listed).
    destruct c; try discriminate; cbn [holds]; rewrite value_between; intros; nra.
  Qed.

  Lemma the_objective_closed : closed_for length_of (the_objective p origin).
  Proof.
    intros z level approach. split.
    - apply Forall_inv_tail, Forall_app, proj2, Forall_flat_map in rows as sides. rewrite Forall_forall in sides.
      apply Forall_forall. intros c listed.
      assert (side : forall u k b, In u (rows_in c) -> (forall x, holds c x -> k * value u x <= b) -> k * at_point u z <= b).
      { intros u k b row implied. apply (tangents_limit length_of (fun v => k * at_point u v)).
        - apply (tangents_affine _ _ (fun v => k * along u v)); [|intros; rewrite <- along_difference; ring].
          apply bounded_times. exact (proj1 (Forall_forall _ _) (sides c listed) u row).
        - intros eps ?. destruct (approach eps) as (y & within & close & _); trivial. exists y. split; trivial.
          pose proof (implied _ (proj1 (Forall_forall _ _) within c listed)). unfold at_point. lra. }
      apply (proj1 (forallb_forall _ _) flat) in listed. unfold at_point in side. destruct c; try discriminate; cbn [holds] in *.
      + pose proof (side u (-1) 0 (or_introl eq_refl) ltac:(intros; lra)). lra.
      + pose proof (side u (-1) (- Q2R lower) (or_introl eq_refl) ltac:(intros; lra)).
        pose proof (side u 1 (Q2R upper) (or_introl eq_refl) ltac:(intros; lra)). lra.
    - apply (tangents_limit length_of); [|intros eps (y & _ & ?)%approach; now exists y].
      apply tangents_plus; [|exact g_tangents]. apply (tangents_affine _ _ (fun v => sign (aim p) * along (gain p) v)).
      + apply bounded_times, (Forall_inv rows).
      + intros. rewrite (linear_sub (along_linear _)). simpl. unfold along. ring.
  Qed.
End Objective.
