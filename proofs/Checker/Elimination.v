(** Sparse symmetric elimination, as a test that a quadratic form is never negative.

    A step takes the square [d (p v_k + <r, v>)^2] from the form, for any [d >= 0], [p]
    and [r], and asks that what is left of row [k] be diagonally dominant. Rounded
    Cholesky factorisation and exact elimination are two ways to choose them;
    soundness rests on neither, nor on the order of the entries. *)

From Proxpath Require Export Checker.Exact.

(** A linear function, by its coefficients. *)
Definition sparse := list (N * bigQ).

Definition applied (l : sparse) (v : vector) : R := sum l (fun '(j, a) => real a * v (N.to_nat j)).

Definition scaled s (l : sparse) : sparse := map (fun '(j, a) => (j, s * a)%E) l.
Definition pruned (l : sparse) : sparse := filter (fun '(_, a) => negb (a =? 0)%E) l.

Lemma applied_merge l m v : applied (merge plus l m) v = applied l v + applied m v.
Proof. apply sum_merge. intros. rewrite real_plus. ring. Qed.

Lemma applied_collect l v : applied (collect plus l) v = applied l v.
Proof. apply sum_collect. intros. rewrite real_plus. ring. Qed.

Lemma applied_scaled s l v : applied (scaled s l) v = real s * applied l v.
Proof. unfold applied, scaled. rewrite sum_map. termwise. intros [j a] _. rewrite real_times. ring. Qed.

Lemma applied_pruned l v : applied (pruned l) v = applied l v.
Proof.
  unfold applied, pruned. rewrite sum_filter. termwise. intros [j a] _.
  destruct (a =? 0)%E eqn:zero; [passed; rewrite zero|]; simpl; ring.
Qed.

(** Row [(k, (corner, l))] stands for [corner v_k^2 + 2 v_k <l, v>]. *)
Definition rows := list (N * (bigQ * sparse)).

Definition row_form (v : vector) k corner l : R :=
  real corner * (v (N.to_nat k) * v (N.to_nat k)) + 2 * v (N.to_nat k) * applied l v.

Definition form (all : rows) v : R := sum all (fun '(k, (corner, l)) => row_form v k corner l).

(** * What earlier steps have taken from later rows *)

(** Entries [(j, (r_j, c_j))], which stand for [d <r, v>^2 + sum of c_j v_j^2]. *)
Definition column := list (N * (bigQ * bigQ)).

Definition slanted (l : column) v := sum l (fun '(j, (r, _)) => real r * v (N.to_nat j)).

Definition taken d (l : column) (v : vector) : R :=
  real d * (slanted l v * slanted l v)
  + sum l (fun '(j, (_, c)) => real c * (v (N.to_nat j) * v (N.to_nat j))).

(** A skew heap of columns, by the index of their first entry. *)
Inductive heap := Empty | Heap (k : N) (d : bigQ) (l : column) (first second : heap).

Fixpoint all_taken (h : heap) v : R :=
  match h with Empty => 0 | Heap _ d l a b => taken d l v + all_taken a v + all_taken b v end.

Fixpoint meld (a b : heap) : heap :=
  match a with
  | Empty => b
  | Heap i d l a1 a2 =>
      (fix into b :=
         match b with
         | Empty => a
         | Heap j e m b1 b2 =>
             if (j <=? i)%N then Heap i d l (meld a2 b) a1 else Heap j e m (into b2) b1
         end) b
  end.

Lemma taken_meld v a : forall b, all_taken (meld a b) v = all_taken a v + all_taken b v.
Proof.
  induction a as [|i d l a1 _ a2 IH]; intros b; [simpl; lra|].
  induction b as [|j e m b1 _ b2 IHb]; [simpl; lra|]. simpl in *.
  destruct (j <=? i)%N; simpl; rewrite ?IHb, ?IH; simpl; lra.
Qed.

Definition push d (l : column) h :=
  match l with [] => h | (k, _) :: _ => meld (Heap k d l Empty Empty) h end.

Lemma taken_push d l h v : all_taken (push d l h) v = taken d l v + all_taken h v.
Proof.
  destruct l as [|[k e] l]; unfold push; [unfold taken, slanted | rewrite taken_meld]; simpl; ring.
Qed.

(** Moves all that concerns [v_k] from the heap to a row. *)
Fixpoint settle fuel k corner (l : sparse) h : bigQ * sparse * heap :=
  match fuel, h with
  | S fuel, Heap _ d ((j, (r, c)) :: rest) a b =>
      if (j =? k)%N then
        let share := (- (d * r))%E in
        settle fuel k (corner + share * r - c)%E
          (merge plus l (map (fun '(i, (ri, _)) => (i, share * ri)%E) rest)) (push d rest (meld a b))
      else (corner, l, h)
  | _, _ => (corner, l, h)
  end.

Lemma settle_keeps v k fuel : forall corner l h,
  let '(corner', l', h') := settle fuel k corner l h in
  row_form v k corner' l' - all_taken h' v = row_form v k corner l - all_taken h v.
Proof.
  induction fuel as [|fuel IH]; intros corner l [|i d [|[j [r c]] rest] a b]; try reflexivity.
  cbn [settle]. destruct (N.eqb_spec j k) as [->|]; [|reflexivity].
  match goal with |- context [settle fuel k ?x ?y ?z] => specialize (IH x y z) end.
  destruct settle as [[corner' l'] h']. rewrite IH, taken_push, taken_meld. unfold row_form.
  rewrite applied_merge. replace (applied (map _ rest) v) with (- (real d * real r) * slanted rest v).
  - cbn [all_taken]. unfold taken, slanted. cbn [sum]. autorewrite with real. ring.
  - unfold applied, slanted. rewrite sum_map. termwise. intros [? []] _. autorewrite with real. ring.
Qed.

(** * A step *)

(** The [d] and [p] of a step, [r_j] as a function of the row's entry, and a rounding for the rest. *)
Record pivot := Pivot { weight : bigQ; head : bigQ; follow : bigQ -> bigQ; rounding : bigQ -> bigQ }.

Definition column_of (s : pivot) (l : sparse) : column :=
  let lead := (weight s * head s)%E in
  map (fun '(j, a) =>
    let r := follow s a in
    let error := size (a - lead * r)%E in
    (j, (r, greater error (rounding s error)))) l.

Definition needed (s : pivot) (l : column) : bigQ :=
  (weight s * head s * head s + total l (fun e => snd (snd e)))%E.

Lemma step_sound s k corner l v : 0 <= real (weight s) ->
  real (needed s (column_of s l)) <= real corner ->
  - taken (weight s) (column_of s l) v <= row_form v k corner l.
Proof.
  unfold needed, row_form, taken. autorewrite with real. set (t := v (N.to_nat k)). intros nonneg room.
  assert (dominant : 0 <= t * t * sum (column_of s l) (fun e => real (snd (snd e)))
    + 2 * t * (applied l v - real (weight s) * real (head s) * slanted (column_of s l) v)
    + sum (column_of s l) (fun '(j, (_, c)) => real c * (v (N.to_nat j) * v (N.to_nat j)))).
  { unfold slanted, column_of, applied. rewrite !sum_map.
    rewrite !sum_scale, sum_minus, sum_scale, !sum_plus. apply sum_nonneg. intros [j a] _.
    cbn [snd]. autorewrite with real. set (u := v _). set (e := real a - _).
    pose proof (Rmax_l (Rabs e) (real (rounding s (size (a - weight s * head s * follow s a)%E)))) as above.
    set (c := Rmax _ _) in *. assert (0 <= c + e /\ 0 <= c - e) as [up down]
      by (unfold Rabs in above; destruct Rcase_abs; lra).
    pose proof (Rmult_le_pos _ _ up (Rle_0_sqr (t + u))).
    pose proof (Rmult_le_pos _ _ down (Rle_0_sqr (t - u))). unfold Rsqr, e in *. lra. }
  pose proof (Rmult_le_pos _ _ nonneg (Rle_0_sqr (real (head s) * t + slanted (column_of s l) v))).
  pose proof (Rmult_le_compat_r _ _ _ (Rle_0_sqr t) room). unfold Rsqr in *. lra.
Qed.

(** [None] for success; otherwise the diagonal entry at which it failed. *)
Fixpoint eliminate (choose : bigQ -> sparse -> pivot) scale fuel (all : rows) h : option bigQ :=
  match all with
  | [] => match h with Empty => None | _ => Some 0%E end
  | (k, (corner, l)) :: rest =>
      let '(less, lesser, h) := settle fuel k 0%E [] h in
      let corner := (scale * corner + less)%E in
      let l := pruned (merge plus (scaled scale l) lesser) in
      let s := choose corner l in
      let column := column_of s l in
      if (0 <=? weight s)%E && (needed s column <=? corner)%E
      then eliminate choose scale fuel rest (push (weight s) column h)
      else Some corner
  end.

Lemma eliminate_sound choose scale fuel v all : forall h,
  eliminate choose scale fuel all h = None -> all_taken h v <= real scale * form all v.
Proof.
  induction all as [|[k [corner l]] rest IH]; intros h; cbn [eliminate].
  - destruct h; [unfold form; simpl; lra | discriminate].
  - pose proof (settle_keeps v k fuel 0%E [] h) as kept. destruct settle as [[less lesser] h'].
    destruct (_ && _) eqn:tested; [intros later%IH | discriminate].
    apply andb_prop in tested as [nonneg%at_most_true room%at_most_true]. rewrite real_0 in nonneg.
    apply (step_sound _ k _ _ v nonneg) in room. rewrite taken_push in later.
    change (form (_ :: rest) v) with (row_form v k corner l + form rest v). unfold row_form in *.
    rewrite applied_pruned, applied_merge, applied_scaled, real_plus, real_times in room.
    change (applied [] v) with 0 in kept. rewrite real_0 in kept. lra.
Qed.

(** * The choices *)

Definition dominantly (_ : bigQ) (_ : sparse) := Pivot 0 0 (fun _ => 0%E) (fun e => e).

Definition exactly corner (_ : sparse) := Pivot (/ corner) corner (fun a => a) (fun e => e).

(** Each remainder is less than the pivot, which is small enough to leave room for all of them. *)
Definition rounded corner (l : sparse) :=
  let p := root (corner - total l (fun _ => 1) * root corner)%E in
  Pivot 1 p (fun a => quotient a p) ceiling.

Section Attempts.
  (** Unless it is [patient], the test tries only two precisions. *)
  Variables (patient : bool) (all : rows).

  Definition attempt choose scale : option bigQ :=
    if (scale <=? 0)%E then Some 0%E
    else option_map (fun corner => corner / scale)%E (eliminate choose scale (length all) all Empty).

  Lemma attempt_sound choose scale v : attempt choose scale = None -> 0 <= form all v.
  Proof.
    unfold attempt. destruct (at_most_spec scale 0) as [|positive]; [discriminate|].
    destruct eliminate eqn:found; [discriminate | intros _].
    apply (eliminate_sound _ _ _ v) in found. rewrite real_0 in positive. simpl in found. nra.
  Qed.

  Definition succeeds choose scale := if attempt choose scale then false else true.

  (** Doubles the precision up to [limit], and in the end does not round. It gives up on
      meeting the same negative pivot twice. *)
  Fixpoint escalate fuel unit limit bits last : bool :=
    match fuel, (bits <=? limit)%N with
    | S fuel, true =>
        match attempt rounded (unit * two_to bits)%E with
        | None => true
        | Some pivot =>
            if (0 <=? pivot + two_to 10 * size (pivot - last))%E
            then escalate fuel unit limit (2 * bits)%N pivot else false
        end
    | _, _ => if patient then succeeds exactly 1%E else false
    end.

  Definition is_never_negative : bool :=
    if length all <=? 3 then succeeds exactly 1%E
    else if succeeds dominantly 1%E then true
    else
      let corners := map (fun row => fst (snd row)) all in
      let top := fold_right greater 0%E corners in
      let unit := (two_to (magnitude_bits (/ top)) / two_to (magnitude_bits top))%E in
      let limit := if patient then (500 + 4 * fold_right N.max 0 (map height corners))%N else 240%N in
      escalate depth unit limit 120 0%E.

  Lemma is_never_negative_sound v : is_never_negative = true -> 0 <= form all v.
  Proof.
    assert (once : forall choose scale, succeeds choose scale = true -> 0 <= form all v).
    { unfold succeeds. intros choose scale. destruct attempt eqn:found; [easy | eauto using attempt_sound]. }
    assert (rising : forall fuel unit limit bits last,
      escalate fuel unit limit bits last = true -> 0 <= form all v).
    { induction fuel as [|fuel IH]; intros unit limit bits last; cbn [escalate];
        [|destruct (bits <=? limit)%N]; try (destruct patient; [apply once | discriminate]).
      destruct attempt eqn:found; [destruct at_most; [apply IH | easy] | eauto using attempt_sound]. }
    unfold is_never_negative. destruct (length all <=? 3); [apply once|].
    destruct (succeeds dominantly _) eqn:found; [eauto | apply rising].
  Qed.
End Attempts.
