(** Positive semidefinite matrices: the cone is its own dual. *)

From Proxpath Require Export Checker.Sums.

Definition pairing n (Z X : matrix) := sum (below n) (fun i => dot n (Z i) (X i)).

Definition diagonal (e : vector) : matrix := fun i j => if i =? j then e i else 0.

Lemma diagonal_symmetric e : symmetric (diagonal e).
Proof.
  intros i j. unfold diagonal. rewrite (Nat.eqb_sym j).
  destruct (Nat.eqb_spec i j); congruence.
Qed.

Lemma mirrored_symmetric {A} (zero : A) rows i j :
  mirrored zero rows i j = mirrored zero rows j i.
Proof. unfold mirrored. now rewrite Nat.max_comm, Nat.min_comm. Qed.

(** Compares two linear combinations of double sums, entry by entry. *)
Ltac entrywise :=
  unfold quadratic, pairing, dot; termwise; intros ?i ?%in_below;
  termwise; intros ?j ?%in_below.

Section Forms.
  Variable n : nat.

  Lemma quadratic_plus X t Y v :
    quadratic n (fun i j => X i j + t * Y i j) v = quadratic n X v + t * quadratic n Y v.
  Proof. entrywise. ring. Qed.

  Lemma quadratic_outer r v : quadratic n (fun i j => r i * r j) v = dot n r v * dot n r v.
  Proof.
    unfold quadratic, dot at 1 3. rewrite sum_times. apply sum_ext. intros.
    unfold dot. termwise. intros. ring.
  Qed.

  Lemma quadratic_diagonal e v :
    quadratic n (diagonal e) v = sum (below n) (fun i => e i * (v i * v i)).
  Proof.
    apply sum_ext. intros i ?%in_below.
    rewrite <- (sum_single n i (fun j => e i * (v i * v j))) by trivial.
    unfold dot, diagonal. termwise. intros j _. destruct (i =? j); ring.
  Qed.

  Lemma pairing_transposed Z X :
    symmetric X -> pairing n (fun i j => Z i j + Z j i) X = 2 * pairing n Z X.
  Proof.
    intros same. rewrite double. unfold pairing at 3, dot. rewrite sum_swap.
    entrywise. rewrite (same j). ring.
  Qed.

  Lemma quadratic_along X u t v : symmetric X ->
    quadratic n X (fun i => u i + t * v i) =
    quadratic n X u + 2 * t * dot n u (fun i => dot n (X i) v) + t * t * quadratic n X v.
  Proof.
    intros same. rewrite Rmult_assoc, (Rmult_comm 2), Rmult_assoc.
    replace (dot n u _ * 2) with (pairing n (fun i j => u i * v j + u j * v i) X).
    - entrywise. ring.
    - rewrite pairing_transposed by trivial. entrywise. ring.
  Qed.

  Lemma quadratic_kernel X u t v :
    symmetric X -> (forall i, (i < n)%nat -> dot n (X i) v = 0) ->
    quadratic n X (fun i => u i + t * v i) = quadratic n X u.
  Proof.
    intros same kernel. rewrite quadratic_along by trivial.
    assert (zero : forall w, dot n w (fun i => dot n (X i) v) = 0).
    { intros w. apply sum_zero. intros i ?%in_below. rewrite kernel by trivial. ring. }
    unfold quadratic at 2. rewrite !zero. ring.
  Qed.

  Lemma pairing_last Z X : symmetric Z -> symmetric X ->
    pairing (S n) Z X = Z n n * X n n + 2 * dot n (Z n) (X n) + pairing n Z X.
  Proof.
    intros sameZ sameX. unfold pairing, dot. simpl. rewrite <- sum_plus.
    rewrite (sum_ext _ (fun i => Z i n * X i n) (fun i => Z n i * X n i)); [ring|].
    intros. now rewrite sameZ, sameX.
  Qed.
End Forms.

Lemma quadratic_last n X v : symmetric X ->
  quadratic (S n) X v = quadratic n X v + 2 * v n * dot n (X n) v + v n * v n * X n n.
Proof.
  intros same.
  assert (outer : forall m, quadratic m X v = pairing m X (fun i j => v i * v j))
    by (intros; entrywise; ring).
  rewrite !outer, pairing_last; trivial; [|intros i j; ring].
  replace (dot n (X n) (fun j => v n * v j)) with (v n * dot n (X n) v); [ring|].
  unfold dot. termwise. intros. ring.
Qed.

Lemma semidefinite_last n X v t : semidefinite (S n) X ->
  0 <= quadratic n X v + 2 * t * dot n (X n) v + t * t * X n n.
Proof.
  intros [same above]. set (w i := if i =? n then t else v i).
  assert (agree : forall i, (i < n)%nat -> v i = w i).
  { intros i ?. unfold w. destruct (Nat.eqb_spec i n); [lia | trivial]. }
  replace (quadratic n X v) with (quadratic n X w) by (entrywise; now rewrite !agree).
  replace (dot n (X n) v) with (dot n (X n) w)
    by (apply sum_ext; intros i ?%in_below; now rewrite agree).
  replace t with (w n) by (unfold w; now rewrite Nat.eqb_refl).
  now rewrite <- quadratic_last.
Qed.

Lemma semidefinite_smaller n X : semidefinite (S n) X -> semidefinite n X.
Proof.
  intros H. split; [apply H|]. intros v. pose proof (semidefinite_last n X v 0 H). lra.
Qed.

Lemma semidefinite_corner n X : semidefinite (S n) X -> 0 <= X n n.
Proof.
  intros H. pose proof (semidefinite_last n X (fun _ => 0) 1 H) as above.
  unfold quadratic, dot in above. rewrite !sum_zero in above by (intros; ring). lra.
Qed.

Lemma semidefinite_row n X v : semidefinite (S n) X ->
  dot n (X n) v * dot n (X n) v <= X n n * quadratic n X v.
Proof. intros. apply discriminant; auto using semidefinite_corner, semidefinite_last. Qed.

(** By induction, through the Schur complement of the last entry of [Z]. *)
Lemma self_dual n : forall Z X, semidefinite n Z -> semidefinite n X -> 0 <= pairing n Z X.
Proof.
  induction n as [|n IH]; intros Z X HZ HX; [apply Rle_refl|].
  rewrite pairing_last by (apply HZ || apply HX).
  pose proof (fun v => semidefinite_row n Z v HZ) as row.
  destruct (semidefinite_corner n Z HZ) as [positive | zero].
  - pose proof (Rinv_0_lt_compat _ positive) as inverse.
    assert (one : / Z n n * Z n n = 1) by (field; lra).
    set (Y i j := Z i j + - / Z n n * (Z n i * Z n j)).
    assert (complement : 0 <= pairing n Y X).
    { apply IH; [split | now apply semidefinite_smaller].
      - intros i j. unfold Y. rewrite (proj1 HZ i j). ring.
      - intros v. unfold Y. rewrite quadratic_plus, quadratic_outer.
        pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ inverse) (row v)) as scaled.
        rewrite <- (Rmult_assoc _ (Z n n)), one in scaled. lra. }
    replace (pairing n Y X) with (pairing n Z X - / Z n n * quadratic n X (Z n)) in complement
      by (unfold Y; entrywise; ring).
    pose proof (semidefinite_last n X (Z n) (Z n n) HX) as last. rewrite dot_comm in last.
    apply (Rmult_le_pos _ _ (Rlt_le _ _ inverse)) in last.
    apply (Rle_trans _ _ _ (Rplus_le_le_0_compat _ _ complement last)). right. field. lra.
  - specialize (row (X n)). rewrite <- zero in *.
    assert (0 <= pairing n Z X) by auto using semidefinite_smaller.
    replace (dot n (Z n) (X n)) with 0 by nra. lra.
Qed.

Lemma semidefinite_along n X t Y : 0 <= t -> semidefinite n X -> semidefinite n Y ->
  semidefinite n (fun i j => X i j + t * Y i j).
Proof.
  intros ? [sameX aboveX] [sameY aboveY]. split.
  - intros i j. now rewrite sameX, sameY.
  - intros v. rewrite quadratic_plus. specialize (aboveX v). specialize (aboveY v). nra.
Qed.

Lemma dot_unit n v i : (i < n)%nat -> dot n v (diagonal (fun _ => 1) i) = v i.
Proof.
  intros. rewrite <- (sum_single n i v) by trivial. apply sum_ext. intros j _.
  unfold diagonal. destruct (i =? j); ring.
Qed.

Lemma elliptope_entries n X i j :
  elliptope n X -> (i < n)%nat -> (j < n)%nat -> -1 <= X i j <= 1.
Proof.
  intros [[same above] unit] ? ?. set (e := diagonal (fun _ => 1)).
  assert (line : forall t, 0 <= 1 + 2 * t * X i j + t * t * 1).
  { intros t. specialize (above (fun k => e i k + t * e j k)).
    rewrite quadratic_along in above by trivial. unfold quadratic, e in above.
    now rewrite !(dot_comm n (diagonal _ _)), !dot_unit, !unit in above. }
  pose proof (line 1). pose proof (line (-1)). lra.
Qed.

(** A Gram matrix whose diagonal has been raised. *)
Lemma gram_semidefinite n width (V : matrix) scale e :
  0 <= scale -> (forall i, (i < n)%nat -> 0 <= e i) ->
  semidefinite n (fun i j => diagonal e i j + scale * dot width (V i) (V j)).
Proof.
  intros ? raised. apply semidefinite_along; trivial; split.
  - apply diagonal_symmetric.
  - intros v. rewrite quadratic_diagonal. apply sum_nonneg.
    intros i ?%in_below%raised. nra.
  - intros i j. apply dot_comm.
  - intros v. induction width as [|k IH].
    + apply sum_nonneg. intros. unfold dot. rewrite sum_zero; simpl; intros; lra.
    + replace (quadratic n _ v) with
        (quadratic n (fun i j => dot k (V i) (V j) + 1 * (V i k * V j k)) v)
        by (entrywise; simpl; ring).
      rewrite quadratic_plus, (quadratic_outer n (fun i => V i k)). nra.
Qed.
