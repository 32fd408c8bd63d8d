(** Square matrices of size n: products, the trace and the Frobenius norm.
    A matrix is a function of two indices; only those below n matter. *)

From Coq Require Import Reals Lra Lia Psatz Setoid Morphisms.
From Proxpath Require Import Barrier.FiniteSum.
Open Scope R_scope.

Definition matrix := nat -> nat -> R.

Definition identity : matrix := kronecker.
Definition transpose (A : matrix) : matrix := fun i j => A j i.

(** [add_scaled A s B] is A + s B. *)
Definition add_scaled (A : matrix) (s : R) (B : matrix) : matrix := fun i j => A i j + s * B i j.

Section Size.
Variable n : nat.

Definition same (A B : matrix) := forall i j, (i < n)%nat -> (j < n)%nat -> A i j = B i j.
Definition symmetric (A : matrix) := same (transpose A) A.
Definition product (A B : matrix) : matrix := fun i j => sum n (fun k => A i k * B k j).
Definition trace (A : matrix) := sum n (fun i => A i i).

(** The Frobenius inner product and its norm. *)
Definition dot (A B : matrix) := sum n (fun i => sum n (fun j => A i j * B i j)).
Definition frobenius (A : matrix) := sqrt (dot A A).

Local Infix "==" := same (at level 70).
Local Infix "**" := product (at level 39, right associativity).

Global Instance same_equivalence : Equivalence same.
Proof.
  split; [easy | intros A B E i j Hi Hj | intros A B C E F i j Hi Hj]; rewrite E; auto.
Qed.

Global Instance transpose_proper : Proper (same ==> same) transpose.
Proof. intros A B E i j Hi Hj. now apply E. Qed.

Global Instance add_proper : Proper (same ==> eq ==> same ==> same) add_scaled.
Proof. intros A B E s ? <- C D F i j Hi Hj. unfold add_scaled. now rewrite E, F. Qed.

Global Instance product_proper : Proper (same ==> same ==> same) product.
Proof. intros A B E C D F i j Hi Hj. apply sum_ext. intros. now rewrite E, F. Qed.

Global Instance trace_proper : Proper (same ==> eq) trace.
Proof. intros A B E. apply sum_ext. auto. Qed.

Global Instance dot_proper : Proper (same ==> same ==> eq) dot.
Proof. intros A B E C D F. do 2 (apply sum_ext; intros). now rewrite E, F. Qed.

Global Instance frobenius_proper : Proper (same ==> eq) frobenius.
Proof. intros A B E. unfold frobenius. now rewrite E. Qed.

(** ** Products *)

Lemma product_assoc A B C : (A ** B) ** C == A ** B ** C.
Proof.
  intros i j _ _. unfold product.
  erewrite sum_ext by (intros; symmetry; apply sum_scal_r). rewrite sum_swap.
  apply sum_ext. intros. rewrite <- sum_scal_l. apply sum_ext. intros. ring.
Qed.

Lemma identity_l A : identity ** A == A.
Proof. intros i j Hi _. now apply (sum_kronecker n i (fun k => A k j)). Qed.

Lemma identity_r A : A ** identity == A.
Proof.
  intros i j _ Hj. rewrite <- (sum_kronecker n j (A i) Hj).
  apply sum_ext. intros. rewrite kronecker_sym. apply Rmult_comm.
Qed.

Lemma identity_symmetric : transpose identity == identity.
Proof. intros i j _ _. apply kronecker_sym. Qed.

Lemma transpose_twice A : transpose (transpose A) == A.
Proof. easy. Qed.

Lemma transpose_product A B : transpose (A ** B) == transpose B ** transpose A.
Proof. intros i j _ _. apply sum_ext. intros. apply Rmult_comm. Qed.

Lemma product_add_l A s B C : add_scaled A s B ** C == add_scaled (A ** C) s (B ** C).
Proof.
  intros i j _ _. unfold add_scaled, product. rewrite <- sum_scal_l, <- sum_plus.
  apply sum_ext. intros. ring.
Qed.

Lemma product_add_r A s B C : C ** add_scaled A s B == add_scaled (C ** A) s (C ** B).
Proof.
  intros i j _ _. unfold add_scaled, product. rewrite <- sum_scal_l, <- sum_plus.
  apply sum_ext. intros. ring.
Qed.

Lemma add_symmetric A s B : symmetric A -> symmetric B -> symmetric (add_scaled A s B).
Proof. intros SA SB. exact (add_proper _ _ SA s s eq_refl _ _ SB). Qed.

(** ** The trace and the inner product *)

Lemma trace_identity : trace identity = INR n.
Proof.
  unfold trace. rewrite (sum_ext _ _ (fun _ => 1)), sum_const; [ring |].
  intros. apply kronecker_same.
Qed.

Lemma trace_add A s B : trace (add_scaled A s B) = trace A + s * trace B.
Proof. unfold trace, add_scaled. now rewrite sum_plus, sum_scal_l. Qed.

Lemma trace_cycle A B : trace (A ** B) = trace (B ** A).
Proof.
  unfold trace, product. rewrite sum_swap. do 2 (apply sum_ext; intros). ring.
Qed.

Lemma dot_trace A B : dot A B = trace (transpose A ** B).
Proof. apply sum_swap. Qed.

Lemma dot_sym A B : dot A B = dot B A.
Proof. do 2 (apply sum_ext; intros). ring. Qed.

Lemma dot_add_r C A s B : dot C (add_scaled A s B) = dot C A + s * dot C B.
Proof. now rewrite !dot_trace, product_add_r, trace_add. Qed.

Lemma dot_add_l C A s B : dot (add_scaled A s B) C = dot A C + s * dot B C.
Proof. now rewrite !(dot_sym _ C), dot_add_r. Qed.

Lemma dot_adjoint A B C : dot A (B ** C) = dot (transpose B ** A) C.
Proof. now rewrite !dot_trace, transpose_product, product_assoc. Qed.

Lemma dot_nonneg A : 0 <= dot A A.
Proof. do 2 (apply sum_nonneg; intros). nra. Qed.

Lemma entry_le_dot A i j : (i < n)%nat -> (j < n)%nat -> A i j * A i j <= dot A A.
Proof.
  intros Hi Hj. eapply Rle_trans; [| apply (term_le_sum n _ i); trivial].
  - apply (term_le_sum n (fun j => A i j * A i j)); trivial. intros. nra.
  - intros. apply sum_nonneg. intros. nra.
Qed.

(** ** The Frobenius norm *)

Lemma frobenius_nonneg A : 0 <= frobenius A.
Proof. apply sqrt_pos. Qed.

Lemma frobenius_sqr A : frobenius A * frobenius A = dot A A.
Proof. apply sqrt_sqrt, dot_nonneg. Qed.

Lemma dot_cauchy_schwarz A B : Rabs (dot A B) <= frobenius A * frobenius B.
Proof.
  unfold frobenius. rewrite <- sqrt_mult, <- sqrt_Rsqr_abs, Rsqr_pow2 by apply dot_nonneg.
  apply sqrt_le_1_alt, discriminant_nonpos; [intros s | apply dot_nonneg].
  generalize (dot_nonneg (add_scaled B s A)).
  rewrite dot_add_l, !dot_add_r, (dot_sym B A). lra.
Qed.

Lemma frobenius_product A B : frobenius (A ** B) <= frobenius A * frobenius B.
Proof.
  unfold frobenius. rewrite <- sqrt_mult by apply dot_nonneg. apply sqrt_le_1_alt.
  unfold dot at 1 2. rewrite <- sum_scal_r. apply sum_le. intros i _.
  unfold dot. rewrite sum_swap, <- sum_scal_l. apply sum_le. intros j _.
  generalize (sum_cauchy_schwarz n (A i) (fun k => B k j)). unfold product. lra.
Qed.

Lemma dot_product_bound A B C :
  Rabs (dot A (B ** C)) <= frobenius A * frobenius B * frobenius C.
Proof.
  eapply Rle_trans; [apply dot_cauchy_schwarz |]. rewrite Rmult_assoc.
  apply Rmult_le_compat_l; [apply frobenius_nonneg | apply frobenius_product].
Qed.

(** ** Definite matrices *)

(** The quadratic form z' X z. *)
Definition quadratic (X : matrix) (z : nat -> R) :=
  sum n (fun i => sum n (fun j => z i * X i j * z j)).

Definition nonzero (z : nat -> R) := exists i, (i < n)%nat /\ z i <> 0.
Definition positive_definite X := symmetric X /\ forall z, nonzero z -> 0 < quadratic X z.
Definition positive_semidefinite X := symmetric X /\ forall z, 0 <= quadratic X z.

Global Instance quadratic_proper : Proper (same ==> eq ==> eq) quadratic.
Proof. intros A B E z ? <-. do 2 (apply sum_ext; intros). now rewrite E. Qed.

Global Instance positive_definite_proper : Proper (same ==> iff) positive_definite.
Proof. intros A B E. unfold positive_definite, symmetric. now setoid_rewrite E. Qed.

Lemma definite_symmetric X : positive_definite X -> transpose X == X.
Proof. now intros []. Qed.

Lemma quadratic_add A s B z : quadratic (add_scaled A s B) z = quadratic A z + s * quadratic B z.
Proof.
  do 2 (unfold quadratic; rewrite <- sum_scal_l, <- sum_plus; apply sum_ext; intros).
  unfold add_scaled. ring.
Qed.

Lemma dot_columns X Z : dot Z (X ** Z) = sum n (fun k => quadratic X (fun i => Z i k)).
Proof.
  unfold dot. rewrite sum_swap. do 2 (apply sum_ext; intros).
  unfold product. rewrite <- sum_scal_l. apply sum_ext. intros. ring.
Qed.

Lemma quadratic_identity z : quadratic identity z = sum n (fun i => z i * z i).
Proof.
  apply sum_ext. intros i Hi. rewrite <- (sum_kronecker n i (fun j => z i * z j) Hi).
  apply sum_ext. intros. unfold identity. ring.
Qed.

Lemma identity_definite : positive_definite identity.
Proof.
  split; [apply identity_symmetric | intros z (i & Hi & Hz)]. rewrite quadratic_identity.
  eapply Rlt_le_trans; [| apply (term_le_sum n _ i); trivial]; intros; simpl; nra.
Qed.

End Size.
