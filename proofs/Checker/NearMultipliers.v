(** Multipliers that just miss their equations, and stand for exact ones within given radii.

    Each unknown of the multipliers has a move: what its radius adds to the minorant. Each piece
    leaves room for the sizes of all its moves, and some short mix of them cancels the slope. *)

From Proxpath Require Export Checker.NearPoint.

Definition spare (moves : list combination) x : R := sum moves (fun m => Rabs (combined m x)).

(** A minorant, and its moves. *)
Definition loose := (combination * list combination)%type.

Definition highest (l : loose) x : R := combined (fst l) x + spare (snd l) x.

Definition joined (l m : loose) : loose := (fst l ++ fst m, snd l ++ snd m).

Lemma highest_joined l m x : highest (joined l m) x = highest l x + highest m x.
Proof. unfold highest, spare, joined. cbn [fst snd]. rewrite combined_app, sum_app. ring. Qed.

(** The moves of multipliers with radii [r]. *)
Definition moves_of (r : nat -> bigQ) (us : list affine) : list combination :=
  let u := indexed nought us in map (fun i => [(r i, u i)]) (below (length us)).

Definition sizes (r : nat -> bigQ) i := size (r i).

Lemma spare_moves r us x : spare (moves_of r us) x = sum (below (length us)) (fun i => Rabs (real (r i)) * Rabs (values us x i)).
Proof.
  unfold spare, moves_of. rewrite sum_map. apply sum_ext. intros. unfold combined. cbn [sum].
  now rewrite Rplus_0_r, Rabs_mult, indexed_nth.
Qed.

Definition reach (z r : nat -> bigQ) i : bigQ := (size (z i) + size (r i))%E.

Lemma highest_reach floor z r us x : highest (minorant floor z us, moves_of r us) x
  <= real floor + dot (length us) (reals (reach z r)) (fun i => Rabs (values us x i)).
Proof.
  unfold highest. cbn [fst snd]. rewrite combined_minorant, spare_moves. unfold Rminus. rewrite Rplus_assoc.
  apply Rplus_le_compat_l. unfold dot, reals, reach. termwise. intros i _. autorewrite with real.
  pose proof (product_bounded (real (z i)) (values us x i) _ _ (Rle_refl _) (Rle_refl _)). lra.
Qed.

Lemma dot_sizes n a u : dot n a (fun i => Rabs (u i)) <= norm n a * norm n u.
Proof.
  replace (norm n u) with (norm n (fun i => Rabs (u i))); [apply cauchy_schwarz|].
  apply (f_equal sqrt), sum_ext. intros. unfold Rabs. destruct Rcase_abs; ring.
Qed.

Section Rules.
  Variables (bits : N) (hints : kernels).

  (** * Cones: the multiplier less [D e] is in the dual cone, and [<e, u>] bounds each entry of [u] *)

  Definition deep (moves : list (bigQ * affine)) (top : combination) (rule : bigQ -> option combination) : option loose :=
    let D := total moves (fun m => size (fst m)) in
    option_map (fun l => (map (fun '(a, u) => (- D * a, u)%E) top ++ l, map (fun m => [m]) moves)) (rule D).

  Lemma deep_sound moves top rule l x : deep moves top rule = Some l ->
    (forall D m, rule D = Some m -> combined m x <= 0) ->
    ((exists D m, rule D = Some m) -> forall m, In m moves -> Rabs (value (snd m) x) <= combined top x) -> highest l x <= 0.
  Proof.
    unfold deep. destruct rule as [m|] eqn:found; [intros <-%some_equal sound bounded | easy].
    specialize (bounded ltac:(eauto)). apply sound in found. unfold highest. cbn [fst snd]. rewrite combined_app.
    set (D := total moves _). replace (combined (map _ top) x) with (- real D * combined top x).
    - enough (spare (map (fun m => [m]) moves) x <= real D * combined top x) by lra.
      unfold spare, D. rewrite sum_map, real_total, sum_times. apply sum_le. intros [r u] ?%bounded.
      unfold combined at 1. cbn [sum fst snd] in *. rewrite Rplus_0_r, Rabs_mult, real_size.
      auto using Rmult_le_compat_l, Rabs_pos.
    - unfold combined. rewrite sum_map. termwise. intros [a u] _. autorewrite with real. ring.
  Qed.

  Definition two : bigQ := (1 + 1)%E.

  (** [Z] holds the multiplier and [S] its radii, in the same places. *)
  Definition loose_constraint (c : constraint) (Z S : table) : option loose :=
    let (cell, radii) := (entry Z, entry S) in
    let (z, r) := (cell O, radii O) in
    let lowered (e : nat -> nat -> bigQ) D := minorant_at bits hints c (fun i j => cell i j - D * e i j)%E in
    let three u v w := [(r 2%nat, w); (r 1%nat, v); (r O, u)] in
    match c with
    | Zero u => when true (minorant 0 z [u], moves_of r [u])
    | Nonnegative u => when (size (r O) <=? z O) (minorant 0 z [u], moves_of r [u])
    | Between lower upper u =>
        let (lower, upper) := (exact lower, exact upper) in
        when true (minorant (lesser (z O * lower) (z O * upper) - size (r O) * (size lower + size upper)) z [u], moves_of r [u])
    | Ball radius us =>
        when true (minorant (- norm_above bits (exact radius) (length us) (reach z r)) z us, moves_of r us)
    | Lorentz u us =>
        let tail := indexed nought us in
        deep ((r O, u) :: map (fun i => (radii 1%nat i, tail i)) (seq 0 (length us))) [(1, u)]
          (lowered (fun i _ => if (i =? 0)%nat then 1 else 0))
    | Semidefinite rows =>
        let u := symmetrised (tabled nought rows) in
        deep (filter (fun m => negb (fst m =? 0)) (map (fun '(i, j) => (radii i j, u i j)) (lower_places (length rows))))
          (map (fun i => (1, u i i)) (below (length rows))) (lowered (fun i j => if (i =? j)%nat then 1 else 0))
    | Exponential u v w => deep (three u v w) [(- two, u); (1, v); (two, w)] (lowered (fun _ j => nth j [- two; 1; two] 0))
    | Power _ u v w => deep (three u v w) [(two, u); (two, v)] (lowered (fun _ j => nth j [two; two] 0))
    end%E.

  Lemma highest_one floor z r u x : highest (minorant floor z [u], moves_of r [u]) x
    = real floor - real (z O) * value u x + Rabs (real (r O)) * Rabs (value u x).
  Proof. unfold highest. cbn [fst snd]. rewrite combined_minorant, dot_one, spare_moves. apply f_equal, Rplus_0_r. Qed.

  Lemma loose_constraint_sound c Z S l x : holds c x -> loose_constraint c Z S = Some l -> highest l x <= 0.
  Proof.
    intros inside. pose proof (fun cell m => minorant_at_sound bits hints c cell m x inside) as exactly.
    destruct c; cbn [holds loose_constraint] in *.
    1-4: clear exactly; intros [tested ->]%when_some; rewrite ?highest_one; autorewrite with real.
    5-8: intros found; apply (deep_sound _ _ _ _ x found); [intro; apply exactly | clear found exactly].
    - rewrite inside, Rabs_R0. lra.
    - passed. rewrite (Rabs_pos_eq (value u x)) by trivial. nra.
    - assert (far : Rabs (value u x) <= Rabs (Q2R lower) + Rabs (Q2R upper)) by (unfold Rabs; repeat destruct Rcase_abs; lra).
      apply (Rmult_le_compat_l _ _ _ (Rabs_pos (real (entry S 0 0)))) in far.
      enough (Rmin (real (entry Z 0 0) * Q2R lower) (real (entry Z 0 0) * Q2R upper) <= real (entry Z 0 0) * value u x) by lra.
      clear far. unfold Rmin. destruct (Rle_dec 0 (real (entry Z 0 0))), Rle_dec; nra.
    - apply (Rle_trans _ _ _ (highest_reach _ _ _ _ _)). set (a := reach _ _). rewrite real_opp.
      pose proof (dot_sizes (length us) (reals a) (values us x)). pose proof (norm_nonneg (length us) (reals a)).
      pose proof (norm_above_sound bits (exact radius) (length us) a). rewrite real_exact in *. nra.
    - intros _ m listed. unfold combined. cbn [sum]. rewrite real_1. pose proof (norm_nonneg (length us) (values us x)).
      destruct listed as [<- | (i & <- & ?%in_seq)%in_map_iff]; cbn [snd]; [apply abs_between; lra|].
      rewrite indexed_nth. pose proof (entry_below_norm (length us) (values us x) i ltac:(lia)). unfold values in *. lra.
    - intros _ m [([i j] & <- & ?%in_lower_places)%in_map_iff _]%filter_In. cbn [snd]. rewrite symmetrised_tabled.
      apply (Rle_trans _ _ _ (semidefinite_entries _ _ i j inside ltac:(lia) ltac:(lia))). unfold combined. rewrite sum_map.
      apply sum_le. intros. rewrite symmetrised_tabled, real_1. lra.
    - intros _ m listed. apply exponential_entries in inside. unfold combined, two. cbn [sum]. autorewrite with real.
      destruct listed as [<- | [<- | [<- | []]]]; cbn [snd]; lra.
    - intros (D & found & [[between _]%is_in_power_cone_sound _]%when_some) m listed.
      apply (power_entries _ _ _ _ between) in inside. unfold combined, two. cbn [sum]. autorewrite with real.
      destruct listed as [<- | [<- | [<- | []]]]; cbn [snd]; lra.
  Qed.

  (** * Terms *)

  (** The rows of the symmetric part of a form. *)
  Definition halves (entries : list (N * N * Q)) : list (N * (N * bigQ)) :=
    flat_map (fun '(i, j, a) => let a := (half * exact a)%E in [(i, (j, a)); (j, (i, a))]) entries.

  (** It is the point of the tangent that moves. *)
  Definition form_moves entries (r : nat -> bigQ) (us : list affine) : list combination :=
    let u := indexed nought us in
    map (map (fun '(i, (j, a)) => (r (N.to_nat i) * a, u (N.to_nat j))%E)) (grouped fst (length us) (halves entries)).

  Lemma form_moves_sound entries w r us x : is_convex (exact_entries entries) = true ->
    forallb (fun h => N.to_nat (fst h) <? length us) (halves entries) = true ->
    applied (gradient entries w) (values us x) - quadratic_form entries (reals w) / 2 - real (growth entries w (sizes r))
    + spare (form_moves entries r us) x <= quadratic_form entries (values us x) / 2.
  Proof.
    intros convex inside. rewrite forallb_forall in inside. set (u := values us x).
    set (slope i := sum (keyed fst (halves entries) i) (fun h => real (snd (snd h)) * u (N.to_nat (fst (snd h))))).
    set (d i := if Rle_dec 0 (slope i) then Rabs (real (r i)) else - Rabs (real (r i))).
    pose proof (growth_sound entries w (sizes r) (fun i => reals w i + d i)) as grown.
    assert (near : forall j, Rabs (reals w j + d j - real (w j)) <= real (sizes r j)).
    { intros j. pose proof (Rabs_pos (real (r j))). unfold sizes, d, reals. rewrite real_size. apply abs_between.
      destruct Rle_dec; lra. }
    specialize (grown near). apply (is_convex_sound _ (fun i => u i - (reals w i + d i))) in convex.
    replace (spare _ x) with (sum (halves entries) (fun h =>
      d (N.to_nat (fst h)) * (real (snd (snd h)) * u (N.to_nat (fst (snd h)))))).
    - set (cross := sum (halves entries) _).
      replace (weighted _ _) with (quadratic_form entries u + quadratic_form entries (fun i => reals w i + d i)
        - 2 * applied (gradient entries w) u - 2 * cross) in convex; [lra|].
      unfold gradient. rewrite applied_collect. unfold cross, halves, weighted, exact_entries, quadratic_form, applied, reals.
      rewrite sum_map, !sum_flat_map. termwise. intros [[i j] a] _. cbn [sum fst snd]. autorewrite with real. field.
    - rewrite (sum_keyed fst _ (length us) (fun h i => d i * (real (snd (snd h)) * u (N.to_nat (fst (snd h))))))
        by (intros; now apply Nat.ltb_lt, inside).
      unfold spare, form_moves. rewrite grouped_keyed, !sum_map, sum_seq. apply sum_ext. intros i _. rewrite <- sum_scale.
      fold (slope i).
      replace (combined _ x) with (real (r i) * slope i).
      + rewrite Rabs_mult. unfold d. destruct Rle_dec; [rewrite (Rabs_pos_eq (slope i)) | rewrite (Rabs_left (slope i))]; lra.
      + unfold slope, combined. rewrite sum_map. termwise. intros [k [j a]] [_ same%N.eqb_eq]%filter_In. cbn [fst snd] in *.
        rewrite same, Nnat.Nat2N.id, indexed_nth, real_times. apply eq_sym, Rmult_assoc.
  Qed.

  Definition loose_term (g : term) (Z S : table) : option loose :=
    let (z, r) := (entry Z 0, entry S 0) in
    match g with
    | Abs weight u => when (reach z r O <=? exact weight) (minorant 0 z [u], moves_of r [u])
    | Norm weight us => when (is_within (length us) (reach z r) (exact weight)) (minorant 0 z us, moves_of r us)
    | MaxAbs weight us => when (total (below (length us)) (reach z r) <=? exact weight) (minorant 0 z us, moves_of r us)
    | Form entries us =>
        match term_minorant hints g Z with
        | Some l =>
            when (forallb (fun h => N.to_nat (fst h) <? length us) (halves entries))
              ((- growth entries z (sizes r), Affine 1 []) :: l, form_moves entries r us)
        | None => None
        end
    | Nuclear _ _ _ _ => option_map (fun l => (l, [])) (term_minorant hints g Z)
    end%E.

  Lemma loose_term_sound g Z S l x : loose_term g Z S = Some l -> highest l x <= cost g x.
  Proof.
    destruct g; cbn [loose_term].
    1-3: intros [tested ->]%when_some; apply (Rle_trans _ _ _ (highest_reach _ _ _ _ _)); rewrite real_0, Rplus_0_l; cbn [cost].
    - passed. unfold dot. cbn [length below sum]. rewrite Rplus_0_r. now apply Rmult_le_compat_r; [apply Rabs_pos|].
    - apply (Rle_trans _ _ _ (dot_sizes _ _ _)), Rmult_le_compat_r; [apply norm_nonneg|].
      rewrite <- real_exact. now apply is_within_sound.
    - passed. eapply Rle_trans, Rmult_le_compat_r, tested; [|apply largest_nonneg]. unfold dot. termwise. intros i listed.
      apply Rmult_le_compat_l, (largest_ge _ (fun i => Rabs (values us x i)) i listed).
      unfold reals, reach. autorewrite with real. auto using Rplus_le_le_0_compat, Rabs_pos.
    - destruct term_minorant eqn:found; [intros [inside ->]%when_some | easy]. apply when_some in found as [convex ->].
      refine (Rle_trans _ _ _ _ (form_moves_sound _ (entry Z 0) (entry S 0) _ x convex inside)). apply Rplus_le_compat_r.
      unfold combined. cbn [sum fst]. rewrite value_one, sum_map, !real_opp, real_times, real_half, real_form_at.
      rewrite (sum_ext _ _ (fun '(j, a) => real a * values us x (N.to_nat j))); [unfold applied; lra|].
      intros [j a] _. now rewrite indexed_nth.
    - destruct term_minorant eqn:found; [intros <-%some_equal | easy].
      unfold highest, spare. cbn [fst snd sum]. rewrite Rplus_0_r. eapply term_minorant_sound, found.
  Qed.
End Rules.

Fixpoint gather_loose {A} (rule : A -> table -> table -> option loose) pieces (Zs Ss : list table) : option loose :=
  match pieces with
  | [] => Some ([], [])
  | piece :: rest =>
      match rule piece (hd [] Zs) (hd [] Ss), gather_loose rule rest (tl Zs) (tl Ss) with
      | Some l, Some m => Some (joined l m)
      | _, _ => None
      end
  end.

Lemma gather_loose_sound {A} rule f x (pieces : list A) : forall Zs Ss l,
  (forall piece Z S m, In piece pieces -> rule piece Z S = Some m -> highest m x <= f piece) ->
  gather_loose rule pieces Zs Ss = Some l -> highest l x <= sum pieces f.
Proof.
  induction pieces as [|piece rest IH]; cbn [gather_loose sum In]; intros Zs Ss l sound.
  - intros <-%some_equal. unfold highest, combined, spare. simpl. lra.
  - destruct (rule _ _ _) eqn:first; [destruct gather_loose eqn:others|]; [intros <-%some_equal | easy..].
    rewrite highest_joined. apply Rplus_le_compat; eauto.
Qed.

(** * Cancelling the slope *)

(** Entries [(variable, (move, coefficient))], for the moves from number [k] on. *)
Fixpoint move_entries (k : N) (moves : list combination) : list (N * (N * bigQ)) :=
  match moves with
  | [] => []
  | m :: rest => flat_map (fun '(z, u) => map (fun '(a, j) =>
      (j, (k, z * exact a)%E)) (terms u)) m ++ move_entries (N.succ k) rest
  end.

Definition offset (m : combination) : bigQ := total m (fun '(z, u) => z * exact (constant u))%E.

Lemma spare_above e x moves : is_short e -> forall k,
  sum (move_entries k moves) (fun c => real (snd (snd c)) * e (N.to_nat (fst (snd c))) * x (N.to_nat (fst c)))
  - sum moves (fun m => real (size (offset m))) <= spare moves x.
Proof.
  intros short. unfold spare. induction moves as [|m rest IH]; intros k; cbn [move_entries sum]; [lra|].
  rewrite sum_app. specialize (IH (N.succ k)).
  replace (sum (flat_map _ m) _) with (e (N.to_nat k) * (combined m x - real (offset m))).
  - pose proof (product_bounded _ (real (offset m)) _ _ (short (N.to_nat k)) (Rle_refl _)).
    pose proof (product_bounded _ (- combined m x) _ _ (short (N.to_nat k)) (Rle_refl _)). rewrite Rabs_Ropp, real_size in *. lra.
  - unfold combined, offset. rewrite real_total, sum_flat_map. termwise. intros [z u] _. unfold value. rewrite sum_map.
    autorewrite with real. transitivity (e (N.to_nat k) * real z * sum (terms u) (fun '(a, j) => Q2R a * x (N.to_nat j)));
      [ring|].
    termwise. intros [a j] _. cbn [fst snd]. autorewrite with real. ring.
Qed.

(** A number that [highest l] is nowhere below. *)
Definition least_loose (n : N) (how : listing) (l : loose) : option bigQ :=
  match expand n (fst l) with
  | None => None
  | Some (floor, slope) =>
      let moves := filter (existsb (fun term => negb (fst term =? 0)%E)) (snd l) in
      let all := move_entries 0 moves in
      let row := indexed [] (grouped fst (N.to_nat n) all) in
      let equations := map (fun j => (pruned (collect plus (map snd (row j))), slope j)) (seq 0 (N.to_nat n)) in
      when (forallb (fun c => N.ltb (fst c) n) all && has_short_solution (length moves) equations how)
        (floor - total moves (fun m => size (offset m)))%E
  end.

Lemma least_loose_sound n how l bound x : least_loose n how l = Some bound -> real bound <= highest l x.
Proof.
  unfold least_loose, highest. destruct expand as [[floor slope]|] eqn:expanded; [|discriminate].
  rewrite (expand_sound _ _ _ _ x expanded). cbv zeta. set (moves := filter _ _).
  intros [[inside (e & short & solved)%has_short_solution_sound]%andb_prop ->]%when_some.
  rewrite forallb_forall in inside. rewrite Forall_map, Forall_forall in solved.
  assert (spare moves x <= spare (snd l) x).
  { unfold spare, moves. rewrite sum_filter. apply sum_le. intros. destruct existsb; [lra | apply Rabs_pos]. }
  pose proof (spare_above e x moves short 0) as above. rewrite real_minus, real_total.
  rewrite (sum_keyed fst _ (N.to_nat n) (fun c j => real (snd (snd c)) * e (N.to_nat (fst (snd c))) * x j)) in above
    by (intros c ?%inside%N.ltb_lt; lia).
  replace (sum (below _) _) with (- dot (N.to_nat n) (reals slope) x) in above; [unfold combination in *; lra|].
  unfold dot. rewrite sum_opp. apply sum_ext. intros j listed%in_below. specialize (solved j ltac:(apply in_seq; lia)).
  unfold solves in solved. cbn [fst snd] in solved.
  rewrite applied_pruned, applied_collect, indexed_nth, grouped_keyed, nth_tabulated in solved by trivial.
  rewrite <- sum_times. unfold applied in solved. rewrite sum_map in solved. unfold reals.
  rewrite (sum_ext _ _ (fun c => real (snd (snd c)) * e (N.to_nat (fst (snd c))))) in solved by now intros [? []]. nra.
Qed.

(** The radii of the multipliers of the terms and of the constraints, and the listing of the equations. *)
Record blur := Blur { of_terms : list table; of_constraints : list table; listed : listing }.

Section Template.
  Variables (bits : N) (hints : kernels) (t : template) (near : blur).

  Definition loose_barrier Zs := gather_loose (loose_constraint bits hints) (constraints t) Zs (of_constraints near).

  Lemma loose_barrier_sound Zs l x : loose_barrier Zs = Some l -> feasible (Template t) x -> highest l x <= 0.
  Proof.
    intros gathered inside. rewrite <- (sum_zero (constraints t) (fun _ => 0)) by trivial.
    refine (gather_loose_sound _ _ _ _ _ _ _ _ gathered). eauto using loose_constraint_sound.
  Qed.

  Definition loss_below_near Ys Zs : option bigQ :=
    match gather_loose (loose_term hints) (penalties t) Ys (of_terms near), loose_barrier Zs with
    | Some l, Some m => least_loose (variables t) (listed near) (joined ([(exact_sign (goal t), linear t)], []) (joined l m))
    | _, _ => None
    end.

  Lemma loss_below_near_sound Ys Zs bound x :
    loss_below_near Ys Zs = Some bound -> feasible (Template t) x -> real bound <= loss (Template t) x.
  Proof.
    unfold loss_below_near. destruct gather_loose as [l|] eqn:ofterms; [|discriminate].
    destruct loose_barrier as [m|] eqn:ofconstraints; [|discriminate]. intros found inside.
    apply (Rle_trans _ _ _ (least_loose_sound _ _ _ _ x found)).
    apply (gather_loose_sound _ (fun g => cost g x) x) in ofterms; [|eauto using loose_term_sound].
    apply (loose_barrier_sound _ _ _ ofconstraints) in inside. rewrite template_loss, !highest_joined.
    unfold highest at 1, combined, spare. cbn [sum fst snd]. rewrite real_sign. lra.
  Qed.

  Definition is_infeasible_near Zs : bool :=
    match option_map (least_loose (variables t) (listed near)) (loose_barrier Zs) with
    | Some (Some bound) => negb (bound <=? 0)%E
    | _ => false
    end.

  Lemma is_infeasible_near_sound Zs x : is_infeasible_near Zs = true -> ~ feasible (Template t) x.
  Proof.
    unfold is_infeasible_near. destruct loose_barrier eqn:gathered; [cbn [option_map]; destruct least_loose eqn:found|]; try easy.
    intros ? ?%(loose_barrier_sound _ _ _ gathered). passed. pose proof (least_loose_sound _ _ _ _ x found). lra.
  Qed.
End Template.
