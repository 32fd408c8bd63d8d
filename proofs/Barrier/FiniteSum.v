(** Finite sums of reals. *)

From Coq Require Import Reals Lra Lia Psatz.
From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Barrier.Calculus.
Open Scope R_scope.

(** [sum n a] is a 0 + ... + a (n-1). *)
Fixpoint sum (n : nat) (a : nat -> R) : R :=
  match n with O => 0 | S k => sum k a + a k end.

Definition kronecker (i j : nat) : R := if Nat.eq_dec i j then 1 else 0.

Lemma kronecker_same i : kronecker i i = 1.
Proof. unfold kronecker. now destruct Nat.eq_dec. Qed.

Lemma kronecker_other i j : i <> j -> kronecker i j = 0.
Proof. unfold kronecker. now destruct Nat.eq_dec. Qed.

Lemma kronecker_sym i j : kronecker i j = kronecker j i.
Proof. unfold kronecker. do 2 destruct Nat.eq_dec; congruence. Qed.

Lemma sum_ext n a b : (forall i, (i < n)%nat -> a i = b i) -> sum n a = sum n b.
Proof. induction n; simpl; intros E; [easy | rewrite IHn, E; auto]. Qed.

Lemma sum_le n a b : (forall i, (i < n)%nat -> a i <= b i) -> sum n a <= sum n b.
Proof. induction n; simpl; intros E; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl | rewrite S_INR; simpl; rewrite IHn]; ring. Qed.

Lemma sum_zero n a : (forall i, (i < n)%nat -> a i = 0) -> sum n a = 0.
Proof. intros E. rewrite (sum_ext _ _ _ E), sum_const. ring. Qed.

Lemma sum_nonneg n a : (forall i, (i < n)%nat -> 0 <= a i) -> 0 <= sum n a.
Proof. intros P. rewrite <- (sum_zero n (fun _ => 0)) by easy. now apply sum_le. Qed.

Lemma sum_plus n a b : sum n (fun i => a i + b i) = sum n a + sum n b.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scal_l n c a : sum n (fun i => c * a i) = c * sum n a.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Lemma sum_scal_r n c a : sum n (fun i => a i * c) = sum n a * c.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Lemma sum_swap n m (a : nat -> nat -> R) :
  sum n (fun i => sum m (a i)) = sum m (fun j => sum n (fun i => a i j)).
Proof.
  induction n; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHn].
Qed.

Lemma sum_kronecker n i a : (i < n)%nat -> sum n (fun k => kronecker i k * a k) = a i.
Proof.
  induction n; intros Hi; [lia | simpl].
  destruct (Nat.eq_dec i n) as [-> | Hn].
  - rewrite kronecker_same, sum_zero; [ring |].
    intros k Hk. rewrite kronecker_other by lia. ring.
  - rewrite IHn, kronecker_other by lia. ring.
Qed.

Lemma term_le_sum n a i :
  (forall k, (k < n)%nat -> 0 <= a k) -> (i < n)%nat -> a i <= sum n a.
Proof.
  intros P Hi. rewrite <- (sum_kronecker n i a Hi). apply sum_le. intros k Hk.
  specialize (P k Hk). unfold kronecker. destruct Nat.eq_dec; lra.
Qed.

Lemma sum_cauchy_schwarz n a b :
  sum n (fun i => a i * b i) ^ 2
  <= sum n (fun i => a i * a i) * sum n (fun i => b i * b i).
Proof.
  apply discriminant_nonpos; [intros s | apply sum_nonneg; intros; nra].
  induction n; cbn [sum]; [| pose proof (pow2_ge_0 (a n * s + b n))]; lra.
Qed.

Lemma is_derive_finite_sum n (f : nat -> R -> R) df s :
  (forall i, (i < n)%nat -> is_derive (f i) s (df i)) ->
  is_derive (fun s => sum n (fun i => f i s)) s (sum n df).
Proof.
  induction n; simpl; intros D; [now auto_derive |].
  apply (is_derive_plus (fun s => sum n (fun i => f i s)) (f n)); auto.
Qed.
