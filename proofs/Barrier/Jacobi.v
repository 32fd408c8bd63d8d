(** Jacobi's formula: along a curve through a positive definite X with velocity U,
    the determinant has the derivative det X tr (X^-1 U). *)

From Coq Require Import Reals Lra Lia.
From Coquelicot Require Import Coquelicot.
From Proxpath Require Import Barrier.FiniteSum Barrier.Matrix Barrier.Cholesky.

(** The velocity of the Schur complement. *)
Definition schur_velocity (n : nat) (X U : matrix) : matrix := fun i j =>
  U i j - (U i n * X n j + X i n * U n j) / X n n + X i n * X n j * U n n / X n n ^ 2.

Lemma sum_lift n X z w : X n n <> 0 ->
  sum (S n) (fun i => lift n X z i * w i) = sum n (fun k => z k * (w k - X n k * w n / X n n)).
Proof.
  intros pivot. unfold lift. simpl. rewrite append_last.
  replace (_ / _ * w n) with (- w n / X n n * sum n (fun k => X n k * z k)) by now field.
  rewrite <- sum_scal_l, <- sum_plus. apply sum_ext. intros. rewrite append_below by easy. now field.
Qed.

Lemma trace_inverse_step n X U : positive_definite (S n) X ->
  trace (S n) (product (S n) (inverse (S n) X) U)
  = trace n (product n (inverse n (schur n X)) (schur_velocity n X U)) + U n n / X n n.
Proof.
  intros D. pose proof (pivot_pos n X D). unfold trace, product. cbn [inverse].
  set (Z := inverse n (schur n X)). rewrite sum_swap.
  rewrite (sum_ext _ _ (fun j => sum n (fun l => lift n X (Z l) j * (U j l - X n l * U j n / X n n))
                                + kronecker n j * (U j n / X n n))).
  - rewrite sum_plus, sum_kronecker, sum_swap by lia. f_equal. apply sum_ext. intros l _.
    rewrite sum_lift by lra. apply sum_ext. intros k Hk.
    unfold schur_velocity. rewrite (pivot_row n X D k Hk). field. lra.
  - intros j _. rewrite <- (sum_lift n X _ (U j)) by lra.
    rewrite <- (sum_kronecker (S n) n (fun i => kronecker n j * (U j i / X n n))), <- sum_plus by lia.
    apply sum_ext. intros. field. lra.
Qed.

Lemma is_derive_schur_entry (a b c p : R -> R) (da db dc dp : R) : p 0 <> 0 ->
  is_derive a 0 da -> is_derive b 0 db -> is_derive c 0 dc -> is_derive p 0 dp ->
  is_derive (fun s => a s - b s * c s / p s) 0
    (da - (db * c 0 + b 0 * dc) / p 0 + b 0 * c 0 * dp / p 0 ^ 2).
Proof.
  intros pivot Da Db Dc Dp. auto_derive; [repeat split; trivial; eexists; eassumption |].
  erewrite !is_derive_unique by eassumption. now field.
Qed.

Theorem jacobi n (X : R -> matrix) (U : matrix) : positive_definite n (X 0) ->
  (forall i j, (i < n)%nat -> (j < n)%nat -> is_derive (fun s => X s i j) 0 (U i j)) ->
  is_derive (fun s => determinant n (X s)) 0
    (determinant n (X 0) * trace n (product n (inverse n (X 0)) U)).
Proof.
  revert X U. induction n; intros X U D velocity.
  - unfold trace. simpl. auto_derive; [easy | ring].
  - pose proof (pivot_pos n _ D). rewrite trace_inverse_step by easy.
    eapply is_derive_same; [apply Derive.is_derive_mult | reflexivity |].
    + apply (IHn (fun s => schur n (X s)) (schur_velocity n (X 0) U)); [now apply schur_definite |].
      intros i j ? ?. apply (is_derive_schur_entry _ (fun s => X s i n) (fun s => X s n j) (fun s => X s n n));
        [lra | apply velocity; lia ..].
    + apply (velocity n n); lia.
    + simpl. fold determinant. field. lra.
Qed.
