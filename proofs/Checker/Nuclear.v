(** The nuclear norm, bounded from either side by a semidefinite matrix. *)

From Proxpath Require Export Checker.Semidefinite.

Lemma sum_split m n f : sum (below (m + n)) f = sum (below m) f + sum (below n) (fun j => f (m + j)%nat).
Proof. induction n; rewrite ?Nat.add_0_r, ?Nat.add_succ_r; simpl; lra. Qed.

Section Nuclear.
  Variables (hints : kernels) (m n : nat).

  Definition inner (Z U : matrix) := sum (below m) (fun i => dot n (Z i) (U i)).

  Lemma block_entries A U B i j :
    ((i < m)%nat -> (j < m)%nat -> blocks m A U B i j = A i j) /\
    ((i < m)%nat -> blocks m A U B i (m + j)%nat = U i j /\ blocks m A U B (m + j)%nat i = U i j) /\
    blocks m A U B (m + i)%nat (m + j)%nat = B i j.
  Proof.
    unfold blocks. rewrite !(Nat.add_comm m), !Nat.add_sub.
    destruct (Nat.ltb_spec i m), (Nat.ltb_spec j m), (Nat.ltb_spec (i + m) m), (Nat.ltb_spec (j + m) m);
      repeat split; lia.
  Qed.

  Lemma pairing_blocks A U B A' U' B' :
    pairing (m + n) (blocks m A U B) (blocks m A' U' B') = pairing m A A' + 2 * inner U U' + pairing n B B'.
  Proof.
    unfold pairing, inner, dot. rewrite (sum_ext _ _ _ (fun i _ => sum_split m n _)), sum_split, <- !sum_plus.
    rewrite double, (sum_swap (below n) (below m)), !Rplus_assoc.
    repeat apply (f_equal2 Rplus); apply sum_ext; intros i ?%in_below; apply sum_ext; intros j ?%in_below;
      f_equal; now apply block_entries.
  Qed.

  Lemma blocks_symmetric A U B : symmetric A -> symmetric B -> symmetric (blocks m A U B).
  Proof. intros sameA sameB i j. unfold blocks. now destruct (i <? m), (j <? m). Qed.

  Lemma contraction_zero : contraction m n (fun _ _ => 0).
  Proof.
    unfold contraction. replace (blocks _ _ _ _) with (diagonal (fun _ => 1)).
    - split; [apply diagonal_symmetric | intros v]. rewrite quadratic_diagonal. apply sum_nonneg. intros. nra.
    - extensionality i. extensionality j. unfold blocks, diagonal, identity.
      destruct (Nat.ltb_spec i m), (Nat.ltb_spec j m), (Nat.eqb_spec i j), (Nat.eqb_spec (i - m) (j - m));
        trivial; lia.
  Qed.

  Lemma contraction_entries Z i j : contraction m n Z -> (i < m)%nat -> (j < n)%nat -> -1 <= Z i j <= 1.
  Proof.
    intros inside row ?. rewrite <- (proj1 (proj1 (proj2 (block_entries identity Z identity i j)) row)).
    apply (elliptope_entries (m + n)); [split; trivial | lia..].
    intros k _. unfold blocks, identity. rewrite !Nat.eqb_refl. now destruct (k <? m).
  Qed.

  Lemma nuclear_is_lub U : is_lub (fun s => exists Z, contraction m n Z /\ s = inner Z U) (nuclear m n U).
  Proof.
    refine (proj2_sig (IndefiniteDescription.constructive_indefinite_description _ (supremum_if_any _)) _).
    edestruct completeness as [s least]; [| |exists s; exact least].
    - exists (sum (below m) (fun i => sum (below n) (fun j => Rabs (U i j)))). intros s (Z & small & ->).
      apply sum_le. intros i ?%in_below. apply sum_le. intros j ?%in_below.
      pose proof (contraction_entries Z i j small ltac:(trivial) ltac:(trivial)). unfold Rabs. destruct Rcase_abs; nra.
    - eexists. eexists. split; [apply contraction_zero | reflexivity].
  Qed.

  Lemma nuclear_above_pairing Z U : contraction m n Z -> inner Z U <= nuclear m n U.
  Proof. intros. apply nuclear_is_lub. eauto. Qed.

  Lemma nuclear_le U c : (forall Z, contraction m n Z -> inner Z U <= c) -> nuclear m n U <= c.
  Proof. intros below. apply nuclear_is_lub. intros s (Z & ? & ->). auto. Qed.

  Lemma nuclear_along U t V : 0 <= t ->
    nuclear m n (fun i j => U i j + t * V i j) <= nuclear m n U + t * nuclear m n V.
  Proof.
    intros. apply nuclear_le. intros Z small.
    pose proof (nuclear_above_pairing Z U small). pose proof (nuclear_above_pairing Z V small).
    replace (inner Z _) with (inner Z U + t * inner Z V); [nra|].
    unfold inner. termwise. intros. now rewrite dot_along.
  Qed.

  (** * The tests *)

  Definition are_semidefinite (A U B : nat -> nat -> bigQ) : bool :=
    is_semidefinite hints (m + n) (fun i j =>
      if i <? m then if j <? m then A i j else U i (j - m)%nat
      else if j <? m then U j (i - m)%nat else B (i - m)%nat (j - m)%nat).

  Lemma are_semidefinite_sound A U B A' B' : symmetric A' -> symmetric B' ->
    (forall i j, real (A i j) = A' i j) -> (forall i j, real (B i j) = B' i j) ->
    are_semidefinite A U B = true -> semidefinite (m + n) (blocks m A' (fun i j => real (U i j)) B').
  Proof.
    intros ? ? ? ?. apply is_semidefinite_sound; [now apply blocks_symmetric|].
    intros i j. unfold blocks. now destruct (i <? m), (j <? m).
  Qed.

  Definition is_contraction (Z : nat -> nat -> bigQ) : bool :=
    let one i j := if i =? j then 1%E else 0%E in are_semidefinite one Z one.

  Lemma is_contraction_sound Z : is_contraction Z = true -> contraction m n (fun i j => real (Z i j)).
  Proof.
    apply are_semidefinite_sound; try apply (diagonal_symmetric (fun _ => 1));
      intros i j; unfold identity; destruct (i =? j); now autorewrite with real.
  Qed.

  (** [W] is the lower triangle of a matrix with [m] rows, then of one with [n]. *)
  Definition is_nuclear_witness (U : nat -> nat -> bigQ) (W : table) : bool :=
    are_semidefinite (symmetrised (entry W)) (fun i j => - U i j)%E (symmetrised (entry (skipn m W))).

  Definition nuclear_above (W : table) : bigQ :=
    let trace size X := total (below size) (fun i => symmetrised X i i) in
    (half * (trace m (entry W) + trace n (entry (skipn m W))))%E.

  Lemma pairing_identity size X : pairing size X identity = sum (below size) (fun i => X i i).
  Proof. apply sum_ext. intros i ?%in_below. now apply (dot_unit size (X i) i). Qed.

  Lemma nuclear_above_sound U W : is_nuclear_witness U W = true ->
    nuclear m n (fun i j => real (U i j)) <= real (nuclear_above W).
  Proof.
    intros tested. apply nuclear_le. intros Z small.
    eapply (are_semidefinite_sound _ _ _ (fun i j => real (symmetrised _ i j)) (fun i j => real (symmetrised _ i j)))
      in tested; try reflexivity; [|intros i j; now rewrite symmetrised_symmetric..].
    pose proof (self_dual _ _ _ tested small) as dual. rewrite pairing_blocks, !pairing_identity in dual.
    replace (inner _ Z) with (- inner Z (fun i j => real (U i j))) in dual.
    - unfold nuclear_above. autorewrite with real. lra.
    - unfold inner, dot. termwise. intros. termwise. intros. rewrite real_opp. ring.
  Qed.
End Nuclear.
