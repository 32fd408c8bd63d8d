(** Polytopes, with parameter 1 for each face, and boxes, with 1 for each side. *)

From Coq Require Import FunctionalExtensionality Lia.
From Proxpath Require Export Barrier.Line.

Section Polytope.
Context {V : space} (m : nat) (a : nat -> V -> R) (b : nat -> R).

(** The points with b_i + <a_i, x> > 0 for all i below m. *)
Definition polytope := barrier_sum m (fun i => half_space (a i) (b i)).

Lemma inside_polytope x : inside polytope x <-> forall i, (i < m)%nat -> 0 < b i + a i x.
Proof. apply inside_sum. Qed.

Theorem polytope_barrier : (forall i, (i < m)%nat -> linear (a i)) ->
  self_concordant_barrier (fun x => sum m (fun i => - ln (b i + a i x))) polytope (INR m).
Proof.
  intros lin. rewrite <- (Rmult_1_r (INR m)), <- sum_const.
  apply (sum_barrier m (fun i x => - ln (b i + a i x))). auto using half_space_barrier.
Qed.

End Polytope.

(** Vectors, of which a problem of dimension n sees the first n entries. *)
Definition vectors := families nat.

Lemma entry_linear {I} (i : I) : linear (V := families I) (fun x => x i).
Proof. now split. Qed.

Section Box.
Variables (n : nat) (lower upper : nat -> R).

Definition box := barrier_sum n (fun i =>
  preimage (U := vectors) (V := line) 0 (fun x => x i) (interval (lower i) (upper i) 0)).

Lemma inside_box (x : vectors) : inside box x <-> forall i, (i < n)%nat -> lower i < x i < upper i.
Proof. unfold box. rewrite inside_sum. simpl. split; intros each i ?%each; lra. Qed.

Theorem box_barrier : self_concordant_barrier (V := vectors)
  (fun x => sum n (fun i => - ln (x i - lower i) - ln (upper i - x i))) box (INR n).
Proof.
  set (side i (x : vectors) := - ln (0 + x i - lower i) - ln (upper i - (0 + x i)) - 0 * (0 + x i)).
  replace (fun x : vectors => _) with (fun x => sum n (fun i => side i x)).
  - rewrite <- (Rmult_1_r (INR n)), <- sum_const. apply sum_barrier. intros i _.
    apply (preimage_barrier (U := vectors) (V := line) 0 (fun x => x i) ltac:(now split) _ _ _
             (interval_barrier (lower i) (upper i) 0 ltac:(lra))).
  - extensionality x. apply sum_ext. intros i _. unfold side. rewrite Rplus_0_l. ring.
Qed.

Lemma closed_box_in_set (y : vectors) :
  (forall i, (i < n)%nat -> lower i <= y i <= upper i) -> in_set box y.
Proof.
  intros to x s. rewrite !inside_box. intros from range i below.
  specialize (from i below). specialize (to i below). simpl. nra.
Qed.

End Box.
