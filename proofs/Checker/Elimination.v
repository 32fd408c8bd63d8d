(** An executable test that a rational matrix is positive semidefinite.

    A step takes [d r r'] from the matrix, for any [d >= 0] and any [r], and
    asks that what is left of the last row be diagonally dominant. Rounded
    Cholesky factorisation and exact elimination are two ways to choose [d] and
    [r]; soundness rests on neither. *)

From Proxpath Require Export Checker.Matrices Checker.Exact.

(** From the index and the entries of the last row to [(d, r)]. *)
Definition choice := nat -> (nat -> bigQ) -> bigQ * list bigQ.

Fixpoint eliminate (choose : choice) n (rows : table) : bool :=
  match n with
  | O => true
  | S m =>
      let last := entry rows m in
      let (d, column) := choose m last in
      let r := item column in
      let left j := last j - d * r m * r j in
      let row i :=
        let old := entry rows i in
        let share := d * r i in
        fun j => let new := old j - share * r j in
                 if (i =? j)%nat then new - size (left i) else new in
      if (0 <=? d) && (total (below m) (fun j => size (left j)) <=? left m)
      then eliminate choose m (triangle m row)
      else false
  end%E.

Lemma dominant_row n e corner v t :
  sum (below n) (fun j => Rabs (e j)) <= corner ->
  0 <= t * t * corner + 2 * t * dot n e v + sum (below n) (fun j => Rabs (e j) * (v j * v j)).
Proof.
  intros dominant.
  enough (0 <= t * t * sum (below n) (fun j => Rabs (e j)) + 2 * t * dot n e v
               + sum (below n) (fun j => Rabs (e j) * (v j * v j))) by nra.
  unfold dot. rewrite !sum_scale, !sum_plus. apply sum_nonneg. intros j _.
  pose proof (Rle_0_sqr (t + v j)). pose proof (Rle_0_sqr (t - v j)).
  unfold Rabs, Rsqr in *. destruct Rcase_abs; nra.
Qed.

Lemma elimination_step n X d r :
  let e j := X n j + - (d * r n) * r j in
  symmetric X -> 0 <= d -> sum (below n) (fun j => Rabs (e j)) <= e n ->
  (forall v, 0 <= quadratic n
     (fun i j => X i j + - d * (r i * r j) + -1 * diagonal (fun k => Rabs (e k)) i j) v) ->
  forall v, 0 <= quadratic (S n) X v.
Proof.
  intros e same nonneg dominant rest v. specialize (rest v).
  rewrite (quadratic_plus n (fun i j => X i j + - d * (r i * r j))), quadratic_plus,
    quadratic_outer, quadratic_diagonal in rest.
  apply (dominant_row n e (e n) v (v n)) in dominant. unfold e at 1 2 in dominant.
  rewrite dot_comm, dot_along, !(dot_comm n v) in dominant.
  pose proof (Rmult_le_pos _ _ nonneg (Rle_0_sqr (r n * v n + dot n r v))).
  rewrite quadratic_last by trivial. unfold Rsqr in *. lra.
Qed.

Lemma eliminate_sound choose n : forall rows X,
  symmetric X -> (forall i j, (j <= i < n)%nat -> real (entry rows i j) = X i j) ->
  eliminate choose n rows = true -> forall v, 0 <= quadratic n X v.
Proof.
  induction n as [|n IH]; intros rows X same stored; [intros; apply Rle_refl|].
  cbn [eliminate]. destruct (choose n _) as [d column].
  destruct (_ && _) eqn:tested; [intros rest | discriminate]. passed.
  apply (elimination_step n X (real d) (reals (item column))); trivial; unfold reals.
  - rewrite stored in * by lia. eapply Rle_trans; [eapply Rle_trans; [right | eassumption] | lra].
    termwise. intros j ?%in_below. autorewrite with real. rewrite stored by lia. f_equal. ring.
  - refine (IH _ _ _ _ rest).
    + intros i j. rewrite (same i j), (diagonal_symmetric _ i j). ring.
    + intros i j ?. rewrite entry_triangle by trivial. unfold diagonal.
      destruct (i =? j); autorewrite with real; rewrite !stored by lia; [|ring].
      unfold Rminus. rewrite !Ropp_mult_distr_l_reverse. ring.
Qed.

(** * The choices *)

Definition exactly : choice := fun m row => (BigQ.inv_norm (row m), map row (seq 0 (S m))).

(** For a matrix of integers. Each remainder is less than the pivot, which is
    chosen small enough to leave room for all of them. *)
Definition rounded : choice := fun m row =>
  let whole j := fst (parts (row j)) in
  let margin := (BigZ.of_Z (Z.of_nat m) * BigZ.sqrt (whole m))%bigZ in
  let pivot := BigZ.sqrt (whole m - margin) in
  (1%E, map (fun j => BigQ.Qz (whole j / pivot)) (seq 0 m) ++ [BigQ.Qz pivot]).

Definition common_denominator (rows : table) : bigN :=
  let join common q :=
    let d := snd (parts q) in
    if (common mod d =? 0)%bigN then common else BigN.lcm common d in
  fold_left join (concat rows) 1%bigN.

(** Rounds at rising precision, and in the end not at all. *)
Definition is_factorable n (f : nat -> nat -> bigQ) : bool :=
  let rows := triangle n f in
  let common := common_denominator rows in
  let attempt choose scale :=
    negb (scale <=? 0)%E &&
    eliminate choose n (triangle n (fun i j => scale * entry rows i j)%E) in
  let at_bits bits := attempt rounded (BigQ.Qz (BigZ.Pos (BigN.shiftl common bits))) in
  if at_bits 128%bigN then true
  else if at_bits 512%bigN then true
  else if at_bits 2048%bigN then true
  else attempt exactly 1%E.

Lemma is_factorable_sound n f X :
  symmetric X -> (forall i j, real (f i j) = X i j) ->
  is_factorable n f = true -> semidefinite n X.
Proof.
  intros same stands. set (rows := triangle n f).
  assert (attempt : forall choose scale,
    negb (scale <=? 0)%E &&
    eliminate choose n (triangle n (fun i j => scale * entry rows i j)%E) = true ->
    semidefinite n X).
  { intros choose scale ?. passed. split; [trivial | intros v].
    enough (0 <= real scale * quadratic n X v) by nra.
    replace (_ * _) with (quadratic n (fun i j => real scale * X i j) v) by (entrywise; ring).
    eapply eliminate_sound; [| |eassumption]; intros i j; [now rewrite same|].
    intros. unfold rows. now rewrite entry_triangle, real_times, entry_triangle, stands. }
  unfold is_factorable. fold rows. cbv zeta.
  do 3 (destruct (_ && _) eqn:tested in |- * at 1; [eauto | clear tested]). apply attempt.
Qed.

(** * Singular matrices *)

(** If [X w = 0] and [w k = 1], adding 1 to [X k k] changes nothing of the
    question, and takes [w] out of the kernel. *)
Lemma kernel_step n X w k :
  symmetric X -> (forall i, (i < n)%nat -> dot n (X i) w = 0) -> w k = 1 ->
  semidefinite n (fun i j => X i j + 1 * diagonal (diagonal (fun _ => 1) k) i j) ->
  semidefinite n X.
Proof.
  intros same kernel one [_ above]. split; [trivial | intros v].
  specialize (above (fun i => v i + - v k * w i)).
  rewrite quadratic_plus, quadratic_kernel, quadratic_diagonal, sum_zero in above; trivial; [lra|].
  intros i _. unfold diagonal. destruct (Nat.eqb_spec k i) as [<-|]; rewrite ?one; ring.
Qed.

(** Candidates [(k, w)] for [kernel_step]. One that does not fit is passed over. *)
Definition kernels := list (N * list bigQ).

Fixpoint is_semidefinite (hints : kernels) n (f : nat -> nat -> bigQ) : bool :=
  match hints with
  | [] => is_factorable n f
  | (place, w) :: rest =>
      let k := N.to_nat place in
      let raised i j := if (k =? i) && (i =? j) then (f i j + 1)%E else f i j in
      let fits :=
        if (length w =? n) && (item w k =? 1)%E
        then forallb (fun i => product n (f i) (item w) =? 0)%E (below n)
        else false in
      is_semidefinite rest n (if fits then raised else f)
  end.

Lemma is_semidefinite_sound hints n : forall f X,
  symmetric X -> (forall i j, real (f i j) = X i j) ->
  is_semidefinite hints n f = true -> semidefinite n X.
Proof.
  induction hints as [|[place w] rest IH]; [apply is_factorable_sound|].
  intros f X same stands. cbn [is_semidefinite].
  destruct (_ && _) eqn:one; [destruct forallb eqn:kernel|]; [|now apply IH..].
  intros raised. passed.
  apply (kernel_step n X (reals (item w)) (N.to_nat place)); trivial.
  - intros i inside. apply (all_below _ _ kernel) in inside. passed.
    now rewrite <- (reals_are _ _ (stands i)).
  - refine (IH _ _ _ _ raised); intros i j.
    + now rewrite same, (diagonal_symmetric _ i j).
    + unfold diagonal. destruct (N.to_nat place =? i), (i =? j); cbn [andb];
        autorewrite with real; rewrite stands; ring.
Qed.

(** A multiplier need not be symmetric: only [Z + Z'] counts. *)
Definition is_multiplier hints n (Z : table) : bool :=
  is_semidefinite hints n (fun i j => entry Z i j + entry Z j i)%E.

Lemma is_multiplier_sound hints n Z X : is_multiplier hints n Z = true ->
  semidefinite n X -> 0 <= pairing n (fun i j => real (entry Z i j)) X.
Proof.
  intros tested inside. apply (Rmult_le_reg_l 2); [lra|].
  rewrite Rmult_0_r, <- pairing_transposed by apply inside. apply self_dual; trivial.
  refine (is_semidefinite_sound _ _ _ _ _ _ tested); intros i j; [ring | apply real_plus].
Qed.
