(** A test that sparse linear equations [B e + r = 0] have a solution with no entry above 1 in size.

    If [r] has [m] entries that are not zero, and [B B' - m Diag(r)^2] is semidefinite, then
    [<r, y>^2 <= m sum of (r_i y_i)^2 <= |B' y|^2] for every [y], and Range.v gives the solution. *)

From Proxpath Require Export Checker.Range Checker.Semidefinite.

Definition equation := (sparse * bigQ)%type.

Definition solves (e : vector) (q : equation) : Prop := applied (fst q) e + real (snd q) = 0.

Definition is_short (e : vector) : Prop := forall j, Rabs (e j) <= 1.

Lemma term_le_sum {A} (l : list A) f a : (forall b, 0 <= f b) -> In a l -> f a <= sum l f.
Proof.
  intros nonneg. induction l as [|b l IH]; intros []; simpl; [subst|].
  - pose proof (sum_nonneg l f (fun b _ => nonneg b)). lra.
  - specialize (IH H). specialize (nonneg b). lra.
Qed.

Lemma sum_seq n f : sum (seq 0 n) f = sum (below n) f.
Proof. induction n; [reflexivity|]. rewrite seq_S, sum_app, IHn. simpl. ring. Qed.

(** * Forming [B B'] *)

(** Turns the heap into rows, with [margin k] less on each diagonal. *)
Fixpoint drain fuel (margin : nat -> bigQ) (keys : list nat) h : rows * heap :=
  match keys with
  | [] => ([], h)
  | k :: rest =>
      let '(corner, l, h) := settle fuel (N.of_nat k) (- margin k)%E [] h in
      let (later, h) := drain fuel margin rest h in
      ((N.of_nat k, (corner, l)) :: later, h)
  end.

Lemma drain_keeps fuel margin v keys : forall h,
  form (fst (drain fuel margin keys h)) v - all_taken (snd (drain fuel margin keys h)) v
  = - all_taken h v - sum keys (fun k => real (margin k) * (v k * v k)).
Proof.
  induction keys as [|k rest IH]; intros h; cbn [drain]; [unfold form; simpl; ring|].
  pose proof (settle_keeps v (N.of_nat k) fuel (- margin k)%E [] h) as kept.
  destruct settle as [[corner l] h']. specialize (IH h'). destruct drain as [later last].
  unfold row_form at 2 in kept. rewrite real_opp, Nnat.Nat2N.id in kept. change (applied [] v) with 0 in kept.
  unfold form in *. cbn [fst snd sum] in *. lra.
Qed.

Section Independent.
  Variables (m n : nat) (row : nat -> equation).

  Definition coefficients : list (N * (N * bigQ)) :=
    flat_map (fun i => map (fun '(j, a) => (j, (N.of_nat i, a))) (fst (row i))) (below m).

  Definition columns_heap (columns : list (list (N * (N * bigQ)))) : heap :=
    fold_right (fun l => push (- (1))%E (map (fun '(_, (i, a)) => (i, (a, 0%E))) l)) Empty columns.

  Definition misses (i : nat) : bigQ := if (snd (row i) =? 0)%E then 0%E else 1%E.

  (** The last row is the first to be eliminated. *)
  Definition is_solvable : bool :=
    let all := coefficients in
    let count := total (below m) misses in
    if (count <=? 0)%E then true else
    forallb (fun c => N.ltb (fst c) (N.of_nat n)) all &&
    match drain n (fun i => count * (snd (row i) * snd (row i)))%E (below m) (columns_heap (grouped fst n all)) with
    | (gram, Empty) => is_never_negative true gram
    | _ => false
    end.

  Let B i j := sum (keyed fst (fst (row i)) j) (fun c => real (snd c)).

  Lemma taken_columns y :
    all_taken (columns_heap (grouped fst n coefficients)) y = - dot n (transposed m B y) (transposed m B y).
  Proof.
    rewrite grouped_keyed. unfold dot. rewrite <- sum_seq.
    induction (seq 0 n) as [|j l IH]; cbn [map columns_heap fold_right sum]; [simpl; ring|].
    rewrite taken_push. unfold columns_heap in IH. rewrite IH. unfold taken.
    rewrite sum_map, (sum_zero (keyed _ _ _)) by (intros [? []] _; rewrite real_0; ring).
    replace (slanted _ y) with (transposed m B y j); [autorewrite with real; ring|].
    unfold slanted, keyed, coefficients. rewrite sum_map, sum_filter, sum_flat_map. apply sum_ext. intros i _.
    unfold B, keyed. rewrite sum_map, sum_filter. termwise. intros [k a] _. cbn [fst snd].
    rewrite Nnat.Nat2N.id. destruct N.eqb; ring.
  Qed.

  Lemma misses_spec i : real (misses i) = 1 \/ real (misses i) = 0 /\ real (snd (row i)) = 0.
  Proof. unfold misses. destruct (_ =? 0)%E eqn:zero; passed; autorewrite with real; auto. Qed.

  Lemma residual_bound y : let r i := - real (snd (row i)) in
    dot m r y * dot m r y <= sum (below m) (fun i => real (misses i)) * sum (below m) (fun i => r i * r i * (y i * y i)).
  Proof.
    intros r. apply discriminant; [apply sum_nonneg; intros i _; destruct (misses_spec i); lra | intros t].
    unfold dot. rewrite !sum_scale, !sum_plus. apply sum_nonneg. intros i _. unfold r.
    destruct (misses_spec i) as [-> | [-> ->]]; [|lra].
    pose proof (Rle_0_sqr (t - real (snd (row i)) * y i)). unfold Rsqr in *. lra.
  Qed.

  Lemma is_solvable_sound : is_solvable = true -> exists e, is_short e /\ forall i, (i < m)%nat -> solves e (row i).
  Proof.
    unfold is_solvable. destruct (at_most_spec (total (below m) misses) 0) as [none|_].
    { intros _. exists (fun _ => 0). split; [intros _; rewrite Rabs_R0; lra|]. intros i listed%in_below.
      unfold solves, applied. rewrite sum_zero by (intros [] _; ring). autorewrite with real in none.
      apply (term_le_sum _ (fun i => real (misses i))) in listed; [|intros k; destruct (misses_spec k); lra].
      destruct (misses_spec i); lra. }
    intros [inside tested]%andb_prop. rewrite forallb_forall in inside.
    destruct (short_preimage m n B (fun i => - real (snd (row i)))) as (e & short & solved).
    - intros y. apply (Rle_trans _ _ _ (residual_bound y)). set (margin := fun i : nat => _) in tested.
      pose proof (drain_keeps n margin y (below m) (columns_heap (grouped fst n coefficients))) as kept.
      destruct drain as [gram []]; [|discriminate]. apply (is_never_negative_sound _ _ y) in tested.
      rewrite taken_columns in kept. cbn [fst snd all_taken] in kept.
      replace (_ * _) with (sum (below m) (fun k => real (margin k) * (y k * y k))); [lra|].
      rewrite (sum_scale _ (fun i => _ * _)). apply sum_ext. intros. unfold margin. autorewrite with real. ring.
    - exists (fun j => if j <? n then e j else 0). split.
      + intros j. destruct (Nat.ltb_spec j n) as [listed%in_below|]; [|rewrite Rabs_R0; lra].
        apply (term_le_sum _ (fun j => e j * e j)) in listed; [|intros; nra]. unfold dot in short. apply Rabs_le. nra.
      + intros i listed. unfold solves. replace (applied _ _) with (dot n (B i) e); [rewrite solved by trivial; ring|].
        assert (fits : forall c, In c (fst (row i)) -> (N.to_nat (fst c) < n)%nat).
        { intros [j a] ?. enough (N.ltb j (N.of_nat n) = true) as ?%N.ltb_lt by (simpl; lia).
          apply (inside (j, (N.of_nat i, a))), in_flat_map. exists i.
          split; [now apply in_below | apply in_map_iff; now exists (j, a)]. }
        unfold dot, B. rewrite (sum_ext _ _ _ (fun j _ => sum_times _ _ _)).
        rewrite <- (sum_keyed fst _ n (fun c j => real (snd c) * e j) fits).
        apply sum_ext. intros [j a] small%fits%Nat.ltb_lt. cbn [fst snd] in *. now rewrite small.
  Qed.
End Independent.

(** * Dependent equations, and the order of elimination *)

(** Each equation is listed once: in [order], or with the combination of those in [order] that gives it. *)
Record listing := Listing { order : list N; dependent : list (N * sparse) }.

Definition multiplied s (q : equation) : equation := (scaled s (fst q), (s * snd q)%E).

Lemma multiplied_value s q e :
  applied (fst (multiplied s q)) e + real (snd (multiplied s q)) = real s * (applied (fst q) e + real (snd q)).
Proof. cbn [multiplied fst snd]. rewrite applied_scaled, real_times. ring. Qed.

(** Makes each row whole, and all of much the same length. *)
Definition balanced (qs : list equation) : list equation :=
  let measured (q : equation) :=
    let common := fold_left (fun c '(_, a) => c * denominator (c * a))%E (fst q) 1%E in
    (q, common, magnitude_bits (common * fold_left (fun top '(_, a) => greater top (size a)) (fst q) 0)%E) in
  let all := map measured qs in
  let most := fold_left (fun most q => N.max most (snd q)) all 0%N in
  map (fun '(q, common, bits) => multiplied (greater 1 (common * two_to (most - bits))) q) all.

Lemma balanced_sound e qs : Forall (solves e) (balanced qs) -> Forall (solves e) qs.
Proof.
  unfold balanced. rewrite map_map, Forall_map. apply Forall_impl. intros q. unfold solves.
  rewrite multiplied_value, real_greater, real_1. set (s := real _). pose proof (Rmax_l 1 s). nra.
Qed.

Definition is_nothing (qs : list equation) : bool :=
  (total qs snd =? 0)%E && if pruned (collect plus (flat_map fst qs)) then true else false.

Lemma is_nothing_sound e qs : is_nothing qs = true -> sum qs (fun q => applied (fst q) e + real (snd q)) = 0.
Proof.
  intros [none flat]%andb_prop. passed. rewrite <- sum_plus, none.
  replace (sum qs _) with (applied (flat_map fst qs) e) by apply sum_flat_map.
  rewrite <- applied_collect, <- applied_pruned. destruct pruned; [unfold applied; simpl; ring | easy].
Qed.

(** [qs] has [n] unknowns. *)
Definition has_short_solution n (qs : list equation) (how : listing) : bool :=
  let m := length qs in
  let at_place := indexed ([], 0%E) qs in
  let equation i := at_place (N.to_nat i) in
  let kept := indexed [] (grouped (fun i => i) m (order how)) in
  let derived := indexed [] (grouped fst m (dependent how)) in
  let is_kept i := (N.to_nat i <? m) && if kept (N.to_nat i) then false else true in
  let is_covered i :=
    match kept i, derived i with
    | [_], [] => true
    | [], [(_, shares)] =>
        forallb (fun s => is_kept (fst s)) shares &&
        is_nothing (multiplied (- (1)) (at_place i) :: map (fun '(k, s) => multiplied s (equation k)) shares)
    | _, _ => false
    end in
  let chosen := balanced (map equation (rev' (order how))) in
  (length (order how) + length (dependent how) =? m) && forallb is_covered (below m)
  && is_solvable (length chosen) n (indexed ([], 0%E) chosen).

Lemma has_short_solution_sound n qs how : has_short_solution n qs how = true ->
  exists e, is_short e /\ Forall (solves e) qs.
Proof.
  intros [[_ covered]%andb_prop (e & short & solved)%is_solvable_sound]%andb_prop. exists e. split; trivial.
  set (none := ([], 0%E) : equation) in *.
  assert (chosen : forall i, In i (order how) -> solves e (indexed none qs (N.to_nat i))).
  { intros i ?%in_rev. rewrite rev_alt in *. revert i H. apply Forall_forall, Forall_map, balanced_sound, Forall_nth.
    intros i d inside. rewrite (nth_indep _ d none), <- indexed_nth; auto. }
  assert (kept : forall i, (i < length qs)%nat ->
    indexed [] (grouped (fun i => i) (length qs) (order how)) i <> [] -> solves e (indexed none qs i)).
  { intros i ?. rewrite indexed_nth, grouped_keyed, nth_tabulated by trivial.
    destruct keyed as [|k] eqn:found; [easy | intros _].
    assert (In k (keyed (fun i => i) (order how) i)) as [?%chosen ->%N.eqb_eq]%filter_In by (rewrite found; now left).
    now rewrite Nnat.Nat2N.id in *. }
  apply Forall_nth. intros i d inside. rewrite (nth_indep _ d none), <- indexed_nth by trivial.
  pose proof (all_below _ _ covered i inside) as tested. cbv beta zeta in tested. pose proof (kept i inside) as direct.
  destruct (indexed [] (grouped (fun i => i) _ _) i); [clear direct | now apply direct].
  destruct (indexed [] (grouped fst _ _) i) as [|[? shares] []]; try discriminate.
  apply andb_prop in tested as [sound zero%(is_nothing_sound e)]. rewrite forallb_forall in sound.
  cbn [sum] in zero. rewrite sum_map, sum_zero, multiplied_value, real_opp, real_1 in zero; 
    [apply (Rmult_eq_reg_l (- (1))); [rewrite Rmult_0_r, <- zero; apply eq_sym, Rplus_0_r | lra]|].
  intros [k s] [small%Nat.ltb_lt listed]%sound%andb_prop. cbn [fst] in *. rewrite multiplied_value.
  apply Rmult_eq_0_compat_l, kept; trivial. now destruct (indexed [] _ _).
Qed.
