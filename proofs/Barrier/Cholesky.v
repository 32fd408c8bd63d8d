(** Gaussian elimination on a positive definite matrix, last row first. It gives
    the determinant, the inverse and a Cholesky factor, each by induction on the size. *)

From Coq Require Import Reals Lra Lia Psatz List Setoid Morphisms.
From Proxpath Require Import Barrier.FiniteSum Barrier.Matrix.
Import ListNotations.
Open Scope R_scope.

(** The Schur complement of the pivot X n n. *)
Definition schur (n : nat) (X : matrix) : matrix :=
  fun i j => X i j - X i n * X n j / X n n.

(** The determinant of a positive definite matrix: the product of its pivots. *)
Fixpoint determinant (n : nat) (X : matrix) : R :=
  match n with O => 1 | S k => determinant k (schur k X) * X k k end.

Example determinant_3 a b c d e f g h k : k <> 0 -> e * k - f * h <> 0 ->
  determinant 3 (fun i j => nth j (nth i [[a; b; c]; [d; e; f]; [g; h; k]] []) 0)
  = a * (e * k - f * h) - b * (d * k - f * g) + c * (d * h - e * g).
Proof. simpl. unfold schur. simpl. intros. now field. Qed.

(** [z] on the indices below n, and [a] from n on. *)
Definition append {T} (n : nat) (z : nat -> T) (a : T) (i : nat) := if lt_dec i n then z i else a.

Lemma append_below {T} n z (a : T) i : (i < n)%nat -> append n z a i = z i.
Proof. unfold append. now destruct lt_dec. Qed.

Lemma append_last {T} n z (a : T) : append n z a n = a.
Proof. unfold append. destruct lt_dec; [lia | easy]. Qed.

(** Extends [z] to the vector that the last row of X sends to zero. *)
Definition lift (n : nat) (X : matrix) (z : nat -> R) :=
  append n z (- sum n (fun k => X n k * z k) / X n n).

(** The block formula for the inverse. *)
Fixpoint inverse (n : nat) (X : matrix) : matrix :=
  match n with
  | O => fun _ _ => 0
  | S k => fun i j =>
      lift k X (fun l => lift k X (inverse k (schur k X) l) j) i
      + kronecker k i * kronecker k j / X k k
  end.

Section Pivot.
Variables (n : nat) (X : matrix).
Hypothesis definite : positive_definite (S n) X.

Lemma pivot_row i : (i < n)%nat -> X n i = X i n.
Proof. intros. apply (proj1 definite); lia. Qed.

Lemma pivot_pos : 0 < X n n.
Proof.
  replace (X n n) with (quadratic (S n) X (kronecker n)).
  - apply definite. exists n. rewrite kronecker_same. split; [lia | lra].
  - rewrite <- (sum_kronecker (S n) n (fun i => X i n)) by lia. apply sum_ext. intros i _.
    rewrite <- (sum_kronecker (S n) n (X i)), <- sum_scal_l by lia. apply sum_ext. intros. ring.
Qed.

(** Every row of X acts on a lifted vector as the same row of the Schur complement. *)
Lemma row_lift z i :
  sum (S n) (fun k => X i k * lift n X z k) = sum n (fun k => schur n X i k * z k).
Proof.
  pose proof pivot_pos. unfold lift. simpl. rewrite append_last.
  replace (X i n * _) with (- X i n / X n n * sum n (fun k => X n k * z k)) by (field; lra).
  rewrite <- sum_scal_l, <- sum_plus. apply sum_ext. intros.
  rewrite append_below by easy. unfold schur. field. lra.
Qed.

Lemma schur_last_row z : sum n (fun k => schur n X n k * z k) = 0.
Proof. pose proof pivot_pos. apply sum_zero. intros. unfold schur. field. lra. Qed.

Lemma quadratic_lift z : quadratic (S n) X (lift n X z) = quadratic n (schur n X) z.
Proof.
  transitivity (sum (S n) (fun i => lift n X z i * sum n (fun k => schur n X i k * z k))).
  - apply sum_ext. intros. rewrite <- row_lift, <- sum_scal_l. apply sum_ext. intros. ring.
  - simpl. rewrite schur_last_row, Rmult_0_r, Rplus_0_r. apply sum_ext. intros.
    unfold lift. rewrite append_below, <- sum_scal_l by easy. apply sum_ext. intros. ring.
Qed.

Lemma schur_definite : positive_definite n (schur n X).
Proof.
  split.
  - intros i j Hi Hj. unfold transpose, schur. rewrite (pivot_row i), (pivot_row j) by easy.
    replace (X j i) with (X i j) by (apply (proj1 definite); lia). lra.
  - intros z (i & Hi & Hz). rewrite <- quadratic_lift. apply definite.
    exists i. unfold lift. rewrite append_below; auto.
Qed.

Lemma inverse_step :
  same n (product n (schur n X) (inverse n (schur n X))) identity ->
  same (S n) (product (S n) X (inverse (S n) X)) identity.
Proof.
  intros IH i j Hi Hj. pose proof pivot_pos. unfold product, identity. cbn [inverse].
  set (Z := inverse n (schur n X)) in *.
  rewrite (sum_ext _ _ (fun k => X i k * lift n X (fun l => lift n X (Z l) j) k
                                + kronecker n k * (X i k * kronecker n j / X n n)))
    by (intros; field; lra).
  rewrite sum_plus, row_lift, sum_kronecker by lia.
  destruct (Nat.eq_dec i n) as [-> | Hin]; [rewrite schur_last_row; field; lra |].
  unfold lift. destruct (Nat.eq_dec j n) as [-> | Hjn].
  - rewrite kronecker_same, kronecker_other by easy.
    enough (E : sum n (fun l => schur n X i l * append n (Z l)
                  (- sum n (fun k => X n k * Z l k) / X n n) n) = - X n i / X n n)
      by (rewrite E, pivot_row by lia; field; lra).
    rewrite <- (sum_kronecker n i (fun k => - X n k / X n n)) by lia.
    transitivity (sum n (fun l => sum n (fun k => schur n X i l * Z l k * (- X n k / X n n)))).
    + apply sum_ext. intros l _. rewrite append_last.
      rewrite (sum_ext _ (fun k => _ * _ * _) (fun k => - schur n X i l / X n n * (X n k * Z l k)))
        by (intros; field; lra).
      rewrite sum_scal_l. field. lra.
    + rewrite sum_swap. apply sum_ext. intros k Hk. rewrite sum_scal_r. f_equal. apply IH; lia.
  - rewrite (kronecker_other n j) by lia.
    erewrite sum_ext by (intros; rewrite append_below by lia; reflexivity).
    change (kronecker i j) with (identity i j). rewrite <- IH by lia. unfold product. field. lra.
Qed.

Lemma cholesky_step L :
  same n (schur n X) (product n L (transpose L)) ->
  exists M, same (S n) X (product (S n) M (transpose M)).
Proof.
  intros IH. pose proof pivot_pos as P. pose proof (sqrt_lt_R0 _ P).
  exists (fun i => append n (append n L (fun _ => 0) i) (X i n / sqrt (X n n))).
  intros i j Hi Hj. unfold product, transpose. simpl. rewrite !append_last.
  erewrite sum_ext by (intros k Hk; rewrite !(append_below n _ _ k Hk); reflexivity).
  replace (_ / _ * _) with (X i n * X j n / (sqrt (X n n) * sqrt (X n n))) by (field; lra).
  rewrite sqrt_sqrt by lra.
  replace (X j n) with (X n j) by (apply (proj1 definite); lia).
  enough (schur n X i j = sum n (fun k => append n L (fun _ => 0) i k * append n L (fun _ => 0) j k))
    as <- by (unfold schur; ring).
  unfold append. destruct (lt_dec i n); [destruct (lt_dec j n); [now apply IH |] |].
  - replace j with n by lia. rewrite sum_zero by (intros; ring). unfold schur. field. lra.
  - replace i with n by lia. rewrite sum_zero by (intros; ring). unfold schur. field. lra.
Qed.

End Pivot.

Theorem inverse_r n X : positive_definite n X -> same n (product n X (inverse n X)) identity.
Proof.
  revert X. induction n; intros X D; [easy |]. auto using inverse_step, schur_definite.
Qed.

Theorem cholesky n X : positive_definite n X -> exists L, same n X (product n L (transpose L)).
Proof.
  revert X. induction n; intros X D; [now exists X |].
  destruct (IHn _ (schur_definite _ _ D)) as [L E]. now apply (cholesky_step n X D L).
Qed.

Theorem determinant_pos n X : positive_definite n X -> 0 < determinant n X.
Proof.
  revert X. induction n; intros X D; simpl; [lra |].
  apply Rmult_lt_0_compat; auto using schur_definite, pivot_pos.
Qed.

Section Inverse.
Variables (n : nat) (X : matrix).
Hypothesis definite : positive_definite n X.

Local Infix "==" := (same n) (at level 70).
Local Infix "**" := (product n) (at level 39, right associativity).

Lemma inverse_symmetric : transpose (inverse n X) == inverse n X.
Proof.
  assert (E : transpose (inverse n X) ** X == identity).
  { rewrite <- (identity_symmetric n), <- (inverse_r n X definite), transpose_product.
    now rewrite (definite_symmetric n X definite). }
  rewrite <- (identity_r n (transpose _)), <- (inverse_r n X definite).
  now rewrite <- product_assoc, E, identity_l.
Qed.

Lemma inverse_l : inverse n X ** X == identity.
Proof.
  rewrite <- (identity_symmetric n), <- (inverse_r n X definite), transpose_product.
  now rewrite inverse_symmetric, (definite_symmetric n X definite).
Qed.

Lemma cancel_l A : inverse n X ** X ** A == A.
Proof. now rewrite <- product_assoc, inverse_l, identity_l. Qed.

Lemma cancel_r A : X ** inverse n X ** A == A.
Proof. now rewrite <- product_assoc, inverse_r, identity_l. Qed.

Lemma inverse_factor : exists W, inverse n X == W ** transpose W.
Proof.
  destruct (cholesky n X definite) as [L E]. exists (inverse n X ** L).
  rewrite transpose_product, inverse_symmetric, product_assoc, <- (product_assoc n L), <- E.
  now rewrite cancel_l.
Qed.

End Inverse.
