(** The elliptope: positive semidefinite matrices of size n with a unit diagonal,
    under -log det. The slice is the image of the entries below the diagonal. *)

From Coq Require Import List Lia Setoid Morphisms.
From Proxpath Require Export Applications.Centre Barrier.LogDet.

Definition entries := families (nat * nat).

(** The symmetric matrix with these entries below a zero diagonal. *)
Definition hollow (x : entries) : matrix :=
  fun i j => (1 - kronecker i j) * x (Nat.max i j, Nat.min i j).

(** The matrix X = I + hollow x that [x] stands for. *)
Definition matrix_of : entries -> matrix := pencil identity hollow.

Definition off_diagonal (W : matrix) : matrix := fun i j => (1 - kronecker i j) * W i j.

Lemma hollow_linear i j : linear (fun x => hollow x i j).
Proof. split; intros; unfold hollow; simpl; ring. Qed.

Lemma hollow_symmetric n x : symmetric n (hollow x).
Proof. intros i j _ _. unfold transpose, hollow. now rewrite kronecker_sym, Nat.max_comm, Nat.min_comm. Qed.

Lemma hollow_diagonal x i : hollow x i i = 0.
Proof. unfold hollow. rewrite kronecker_same. ring. Qed.

Lemma matrix_of_diagonal x i : matrix_of x i i = 1.
Proof. unfold matrix_of, pencil, identity. rewrite hollow_diagonal, kronecker_same. ring. Qed.

Section Elliptope.
Variable n : nat.

Local Infix "==" := (same n) (at level 70).

Definition elliptope := log_det n identity hollow.

Definition correlation (Y : matrix) := positive_semidefinite n Y /\ forall i, (i < n)%nat -> Y i i = 1.

Theorem elliptope_barrier :
  self_concordant_barrier (fun x => - ln (determinant n (matrix_of x))) elliptope (INR n).
Proof. exact (log_det_barrier n identity hollow hollow_linear (hollow_symmetric n)). Qed.

(** Every correlation matrix is a point of the set. *)
Lemma correlation_in_set Y : correlation Y -> exists y, matrix_of y == Y /\ in_set elliptope y.
Proof.
  intros [[mirror nonneg] diagonal]. set (y := fun '(i, j) => Y i j). exists y.
  assert (E : matrix_of y == Y).
  { intros i j Hi Hj. destruct (Nat.eq_dec i j) as [<- | ?]; [now rewrite matrix_of_diagonal, diagonal |].
    unfold matrix_of, pencil, hollow, identity, y. rewrite kronecker_other by easy.
    destruct (le_ge_dec i j); [rewrite max_r, min_l, <- (mirror i j) | rewrite max_l, min_r];
      trivial; unfold transpose; ring. }
  split; trivial. apply (semidefinite_in_set n identity hollow hollow_linear (hollow_symmetric n)).
  fold matrix_of. split; [unfold symmetric | intros z]; now rewrite E.
Qed.

Lemma origin_identity : matrix_of vzero == identity.
Proof. intros i j _ _. unfold matrix_of, pencil, hollow. simpl. ring. Qed.

Lemma origin_inside : inside elliptope vzero.
Proof. simpl. fold matrix_of. rewrite origin_identity. apply identity_definite. Qed.

Lemma origin_inverse : inverse n (matrix_of vzero) == identity.
Proof.
  rewrite <- (inverse_l n _ origin_inside). fold matrix_of. set (Z := inverse n _).
  now rewrite origin_identity, identity_r.
Qed.

(** The centre is the identity, and the local norm there is Frobenius's. *)
Lemma elliptope_centre : analytic_centre elliptope vzero.
Proof.
  split; [exact origin_inside |]. intros v. simpl. fold matrix_of. rewrite origin_inverse, identity_l.
  unfold trace. rewrite sum_zero; [ring | intros; apply hollow_diagonal].
Qed.

Lemma origin_norm v : norm elliptope vzero v = frobenius n (hollow v).
Proof.
  unfold norm, frobenius. simpl. unfold local. fold matrix_of.
  now rewrite origin_inverse, !identity_l, dot_trace, (hollow_symmetric n v : _ == _).
Qed.

Lemma elliptope_finite : finite_dimensional elliptope.
Proof.
  apply (finitely_many_forms _ (fun at_ x => hollow x (fst at_) (snd at_)) (list_prod (seq 0 n) (seq 0 n)));
    [intros; apply hollow_linear |].
  intros x v null. simpl. unfold local. rewrite <- !product_assoc.
  apply sum_zero. intros i ?. apply sum_zero. intros j ?.
  apply Rmult_eq_0_compat_l, (null (j, i)), in_prod; apply in_seq; lia.
Qed.

(** The linear form X -> <W, X>, along the slice. *)
Definition against (W : matrix) (x : entries) := dot n W (hollow x).

Lemma against_linear W : linear (against W).
Proof.
  split; intros; unfold against, dot, hollow.
  - do 2 (rewrite <- sum_plus; apply sum_ext; intros). simpl. ring.
  - do 2 (rewrite <- sum_scal_l; apply sum_ext; intros). simpl. ring.
Qed.

Lemma against_matrix W x : dot n W (matrix_of x) = dot n W identity + against W x.
Proof.
  unfold against, dot, matrix_of, pencil. do 2 (rewrite <- sum_plus; apply sum_ext; intros). ring.
Qed.

Lemma against_bound W v : Rabs (against W v) <= frobenius n (off_diagonal W) * norm elliptope vzero v.
Proof.
  rewrite origin_norm. replace (against W v) with (dot n (off_diagonal W) (hollow v));
    [apply dot_cauchy_schwarz |].
  do 2 (apply sum_ext; intros). unfold off_diagonal, hollow, kronecker. destruct Nat.eq_dec; ring.
Qed.

Lemma entry_bound v i j : (i < n)%nat -> (j < n)%nat -> hollow v i j <= norm elliptope vzero v.
Proof.
  intros. rewrite origin_norm. apply le_of_squares; [apply frobenius_nonneg |].
  rewrite frobenius_sqr. now apply entry_le_dot.
Qed.

End Elliptope.
