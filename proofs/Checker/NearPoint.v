(** A point that just misses its equations, and stands for an exact solution within given radii. *)

From Proxpath Require Export Checker.Cones Checker.Template.

Definition linear_of (u : affine) : sparse := collect plus (map (fun '(a, j) => (j, exact a)) (terms u)).

Lemma value_linear u x : value u x = Q2R (constant u) + applied (linear_of u) x.
Proof.
  unfold linear_of. rewrite applied_collect. unfold value, applied. rewrite sum_map. f_equal.
  apply sum_ext. intros [a j] _. now rewrite real_exact.
Qed.

Lemma applied_along l x t d : applied l (fun j => x j + t * d j) = applied l x + t * applied l d.
Proof. unfold applied. termwise. intros [j a] _. ring. Qed.

(** The most that [l] can be within the radii. *)
Definition spread (l : sparse) (radii : nat -> bigQ) : bigQ := total l (fun '(j, a) => size a * radii (N.to_nat j))%E.

Lemma spread_sound l radii d : (forall j, Rabs (d j) <= real (radii j)) -> Rabs (applied l d) <= real (spread l radii).
Proof.
  intros small. unfold spread, applied. rewrite real_total. induction l as [|[j a] l IH]; cbn [sum]; [rewrite Rabs_R0; lra|].
  apply (Rle_trans _ _ _ (Rabs_triang _ _)), Rplus_le_compat, IH. rewrite Rabs_mult, real_times, real_size.
  auto using Rmult_le_compat_l, Rabs_pos.
Qed.

(** The most that the form can be within the radii. *)
Definition bend (entries : list (N * N * Q)) (radii : nat -> bigQ) : bigQ :=
  total entries (fun '(i, j, a) => size (exact a) * (radii (N.to_nat i) * radii (N.to_nat j)))%E.

Lemma bend_sound entries radii d :
  (forall j, Rabs (d j) <= real (radii j)) -> quadratic_form entries d <= real (bend entries radii).
Proof.
  intros small. unfold bend. rewrite real_total. apply sum_le. intros [[i j] a] _. autorewrite with real.
  apply (Rle_trans _ _ _ (Rle_abs _)). rewrite !Rabs_mult. auto using Rmult_le_compat_l, Rmult_le_compat, Rabs_pos.
Qed.

(** The most that half the form gains between [w] and a point within the radii. *)
Definition growth entries (w radii : nat -> bigQ) : bigQ := (spread (gradient entries w) radii + half * bend entries radii)%E.

Lemma growth_sound entries w radii u : (forall j, Rabs (u j - real (w j)) <= real (radii j)) ->
  quadratic_form entries u / 2 <= quadratic_form entries (reals w) / 2 + real (growth entries w radii).
Proof.
  intros near. pose proof (form_along entries (fun j => u j - real (w j)) 1 w) as expanded.
  replace (fun i => _) with u in expanded by (extensionality i; unfold reals; ring).
  pose proof (bend_sound entries _ _ near). pose proof (spread_sound (gradient entries w) _ _ near) as ?%abs_between.
  unfold growth. autorewrite with real. lra.
Qed.

(** * Pieces, where each affine function is known to within a radius *)

Section Enclosed.
  Variables (bits : N) (hints : kernels) (enclose : affine -> bigQ * bigQ) (x : vector).
  Hypothesis encloses : forall u, Rabs (value u x - real (fst (enclose u))) <= real (snd (enclose u)).

  Definition enclosures (us : list affine) : nat -> bigQ * bigQ := indexed (enclose nought) (map enclose us).
  Definition farthest (e : bigQ * bigQ) : bigQ := (size (fst e) + snd e)%E.

  Lemma enclosures_sound us i : Rabs (values us x i - real (fst (enclosures us i))) <= real (snd (enclosures us i)).
  Proof. unfold enclosures. rewrite indexed_nth, map_nth. apply encloses. Qed.

  Lemma farthest_sound a e : Rabs (a - real (fst e)) <= real (snd e) -> Rabs a <= real (farthest e).
  Proof. unfold farthest. autorewrite with real. unfold Rabs. repeat destruct Rcase_abs; lra. Qed.

  Lemma norm_farthest n us : norm n (values us x) <= norm n (reals (fun i => farthest (enclosures us i))).
  Proof. apply norm_monotone. intros. apply farthest_sound, enclosures_sound. Qed.

  Definition admits_all (c : constraint) : bool :=
    match c with
    | Zero u => farthest (enclose u) <=? 0
    | Nonnegative u => let e := enclose u in snd e <=? fst e
    | Between lower upper u => let e := enclose u in (exact lower <=? fst e - snd e) && (fst e + snd e <=? exact upper)
    | Ball radius us => let e := enclosures us in is_within (length us) (fun i => farthest (e i)) (exact radius)
    | Lorentz u us =>
        let (top, e) := (enclose u, enclosures us) in
        is_within (length us) (fun i => fst (e i)) (fst top - snd top - total (below (length us)) (fun i => snd (e i)))
    | Semidefinite rows =>
        let e := symmetrised (tabled (enclose nought) (map (map enclose) rows)) in
        let D := total (lower_places (length rows)) (fun '(i, j) => snd (e i j)) in
        is_semidefinite hints (length rows) (fun i j => if (i =? j)%nat then fst (e i j) - D else fst (e i j))
    | Exponential u v w =>
        let '(u, v, w) := (enclose u, enclose v, enclose w) in
        let D := snd u + snd v + snd w in is_in_exponential_cone (fst u + (D + D)) (fst v - D) (fst w - (D + D))
    | Power alpha u v w =>
        let '(u, v, w) := (enclose u, enclose v, enclose w) in
        let D := snd u + snd v + snd w in is_in_power_cone alpha (fst u - (D + D)) (fst v - (D + D)) (fst w)
    end%E.

  Lemma admits_all_sound c : admits_all c = true -> holds c x.
  Proof.
    destruct c; cbn [admits_all holds]; intros tested.
    - pose proof (farthest_sound _ _ (encloses u)) as ?%abs_between. passed. lra.
    - pose proof (encloses u) as ?%abs_between. passed. lra.
    - pose proof (encloses u) as ?%abs_between. passed. lra.
    - rewrite <- real_exact. exact (Rle_trans _ _ _ (norm_farthest _ _) (is_within_sound _ _ _ tested)).
    - apply is_within_sound in tested. autorewrite with real in tested. pose proof (encloses u) as ?%abs_between.
      pose proof (norm_near (length us) _ _ _ (enclosures_sound us)). unfold reals in *. lra.
    - set (e i j := enclose (mirrored nought rows i j)).
      apply (semidefinite_near _ _ (fun i j => real (fst (e i j))) (fun i j => real (snd (e i j))));
        [intros i j; now rewrite mirrored_symmetric | intros; apply encloses |].
      refine (is_semidefinite_sound _ _ _ _ _ _ tested); intros i j; unfold identity, e.
      + now rewrite (mirrored_symmetric _ _ i j), Nat.eqb_sym.
      + destruct (i =? j); autorewrite with real; rewrite symmetrised_tabled, mirrored_map; [|ring].
        rewrite Rmult_1_r. apply (f_equal (Rminus _)), sum_ext. intros [k l] _. now rewrite symmetrised_tabled, mirrored_map.
    - apply is_in_exponential_cone_sound in tested. autorewrite with real in tested.
      refine (exponential_near _ _ _ _ _ _ _ _ tested). auto using Rplus_le_compat.
    - apply is_in_power_cone_sound in tested as [between tested]. autorewrite with real in tested.
      refine (power_near _ _ _ _ _ _ _ _ between _ tested). auto using Rplus_le_compat.
  Qed.

  Definition cost_above_all (g : term) (W : table) : option bigQ :=
    match g with
    | Abs weight u => when (0 <=? exact weight) (exact weight * farthest (enclose u))
    | Norm weight us =>
        let e := enclosures us in
        when (0 <=? exact weight) (norm_above bits (exact weight) (length us) (fun i => farthest (e i)))
    | MaxAbs weight us =>
        let e := enclosures us in
        when (0 <=? exact weight) (exact weight * fold_right (fun i => greater (farthest (e i))) 0 (below (length us)))
    | Form entries us =>
        let e := enclosures us in
        when true (half * form_at entries (fun i => fst (e i)) + growth entries (fun i => fst (e i)) (fun i => snd (e i)))
    | Nuclear weight rows columns us =>
        let '(m, n, e) := (N.to_nat rows, N.to_nat columns, enclosures us) in
        when ((0 <=? exact weight) && forallb (fun u => snd (enclose u) <=? 0) (nought :: us)
              && is_nuclear_witness hints m n (folded n (fun i => fst (e i))) W)
          (exact weight * nuclear_above m n W)
    end%E.

  Lemma cost_above_all_sound g W bound : cost_above_all g W = Some bound -> cost g x <= real bound.
  Proof.
    destruct g; cbn [cost cost_above_all]; intros [tested ->]%when_some; passed; rewrite ?real_times, ?real_exact.
    - apply Rmult_le_compat_l, farthest_sound, encloses. trivial.
    - refine (Rle_trans _ _ _ _ (norm_above_sound _ _ _ _)). rewrite real_exact. now apply Rmult_le_compat_l, norm_farthest.
    - apply Rmult_le_compat_l; trivial. induction (below _) as [|i l IH]; cbn [largest fold_right]; autorewrite with real; [lra|].
      eapply Rle_trans; [apply Rle_max_compat_l, IH | apply Rle_max_compat_r, farthest_sound, enclosures_sound].
    - pose proof (growth_sound entries _ _ _ (enclosures_sound us)) as grown.
      rewrite real_plus, real_times, real_half, real_form_at. unfold quadratic_form at 1 in grown. lra.
    - apply Rmult_le_compat_l; trivial. refine (Rle_trans _ _ _ _ (nuclear_above_sound _ _ _ _ _ H0)).
      right. f_equal. extensionality i. extensionality j. unfold folded, values, enclosures. rewrite indexed_nth, map_nth.
      set (u := nth _ us nought). pose proof (encloses u) as ?%abs_between. rewrite forallb_forall in H1.
      assert (In u (nought :: us)) as ?%H1 by (unfold u; edestruct nth_in_or_default; [right | left]; eauto). passed. lra.
  Qed.
End Enclosed.

(** * The equations *)

(** [(u, a)] is the equation [u = a]. *)
Definition pin := (affine * Q)%type.

(** The first [count] equalities of a problem. *)
Definition equalities_of (p : problem) (count : N) : list pin :=
  let pins c := match c with Zero u => [(u, 0%Q)] | _ => [] end in
  match p with Template t => firstn (N.to_nat count) (flat_map pins (constraints t)) | _ => [] end.

Fixpoint same_terms (l m : list (Q * N)) : bool :=
  match l, m with
  | [], [] => true
  | (a, i) :: l, (b, j) :: m => if (i =? j)%N && Qeq_bool a b then same_terms l m else false
  | _, _ => false
  end.

Lemma same_terms_sound x l : forall m, same_terms l m = true -> value (Affine 0 l) x = value (Affine 0 m) x.
Proof.
  unfold value. cbn [constant terms]. induction l as [|[a i] l IH]; intros [|[b j] m]; try easy. cbn [same_terms sum].
  destruct (_ && _) eqn:first; [intros ?%IH | easy].
  apply andb_prop in first as [->%N.eqb_eq ->%Qeq_bool_eq%Qeq_eqR]. lra.
Qed.

Section Box.
  Variables (centre radii : nat -> bigQ) (pins : list pin).

  (** In the unknown [e], for the point [centre + radii e]. *)
  Definition pin_equation (p : pin) : equation :=
    (pruned (map (fun '(j, a) => (j, a * radii (N.to_nat j))) (linear_of (fst p))), value_at centre (fst p) - exact (snd p))%E.

  Definition digest (buckets : N) (u : affine) : N := fold_left (fun h '(_, j) => (31 * h + j) mod buckets)%N (terms u) 0%N.

  (** A function that is pinned has that value. *)
  Definition enclosure : affine -> bigQ * bigQ :=
    let buckets := N.of_nat (S (length pins)) in
    let table := indexed [] (map (map snd) (grouped fst (S (length pins)) (map (fun p => (digest buckets (fst p), p)) pins))) in
    fun u =>
      let is_same (p : pin) := if same_terms (terms (fst p)) (terms u) then Qeq_bool (constant (fst p)) (constant u) else false in
      match find is_same (table (N.to_nat (digest buckets u))) with
      | Some p => (exact (snd p), 0%E)
      | None => (value_at centre u, spread (linear_of u) (fun j => size (radii j)))
      end.

  Lemma enclosure_sound e : is_short e -> Forall (solves e) (map pin_equation pins) ->
    let x j := real (centre j) + 1 * (real (radii j) * e j) in
    forall u, Rabs (value u x - real (fst (enclosure u))) <= real (snd (enclosure u)).
  Proof.
    intros short solved x u.
    assert (moved : forall u, value u x = real (value_at centre u) + applied (linear_of u) (fun j => real (radii j) * e j)).
    { intros v. unfold x. rewrite real_value_at, !value_linear, applied_along. unfold reals. ring. }
    unfold enclosure. destruct find as [p|] eqn:found; cbn [fst snd].
    - apply find_some in found as [listed same]. destruct same_terms eqn:linear in same; [|easy].
      apply (same_terms_sound x) in linear. apply Qeq_bool_eq, Qeq_eqR in same.
      assert (pinned : In p pins).
      { rewrite indexed_nth, grouped_keyed, map_map in listed.
        match type of listed with In _ (nth ?k ?l _) => destruct (nth_in_or_default k l []) as [row | none] end;
          [|now rewrite none in listed].
        apply in_map_iff in row as (k & row & _). rewrite <- row in listed.
        now apply in_map_iff in listed as (? & <- & [(? & <- & ?)%in_map_iff _]%filter_In). }
      rewrite Forall_map, Forall_forall in solved. apply solved in pinned. unfold solves, pin_equation in pinned.
      cbn [fst snd] in pinned. rewrite applied_pruned, real_minus in pinned.
      replace (applied _ e) with (applied (linear_of (fst p)) (fun j => real (radii j) * e j)) in pinned
        by (unfold applied; rewrite sum_map; apply sum_ext; intros [j a] _; rewrite real_times; ring).
      specialize (moved (fst p)). unfold value in linear, moved |- *. cbn [constant terms] in linear.
      rewrite real_0. apply abs_between. lra.
    - rewrite moved. unfold Rminus. rewrite Rplus_comm, <- Rplus_assoc, Rplus_opp_l, Rplus_0_l. apply spread_sound. intros j.
      rewrite real_size, Rabs_mult. specialize (short j). pose proof (Rabs_pos (real (radii j))). nra.
  Qed.
End Box.

(** An upper bound on the loss at some feasible point. *)
Definition loss_above_near bits hints (t : template) centre radii pins how Ws : option bigQ :=
  let enclose := enclosure centre radii pins in
  if has_short_solution (N.to_nat (variables t)) (map (pin_equation centre radii) pins) how
     && forallb (admits_all hints enclose) (constraints t)
  then let e := enclose (linear t) in
    option_map (plus (exact_sign (goal t) * fst e + snd e)%E) (add_up (cost_above_all bits hints enclose) (penalties t) Ws)
  else None.

Lemma loss_above_near_sound bits hints t centre radii pins how Ws bound :
  loss_above_near bits hints t centre radii pins how Ws = Some bound ->
  exists x, feasible (Template t) x /\ loss (Template t) x <= real bound.
Proof.
  unfold loss_above_near. cbv zeta. destruct (_ && _) eqn:tested; [|easy].
  apply andb_prop in tested as [(e & short & solved)%has_short_solution_sound admitted].
  pose proof (enclosure_sound _ _ _ e short solved) as encloses. cbv zeta in encloses. set (x := fun j : nat => _) in encloses.
  destruct add_up eqn:added; [intros <-%some_equal | easy]. exists x. split.
  - rewrite forallb_forall in admitted. intros c ?%admitted. eapply admits_all_sound; eassumption.
  - rewrite template_loss. autorewrite with real. apply Rplus_le_compat.
    + pose proof (encloses (linear t)) as ?%abs_between. destruct (goal t); cbn [sign]; lra.
    + eapply add_up_sound, added. now apply cost_above_all_sound.
Qed.
