(** The cone in coordinates, and the ball as a slice of it, with parameter 1. *)

From Coq Require Import FunctionalExtensionality.
From Proxpath Require Export Barrier.Lorentz.

Section Coordinates.
Variable n : nat.

Let tail_product (u v : vectors) := sum n (fun i => u (S i) * v (S i)).

Lemma tail_inner : inner_product tail_product.
Proof.
  unfold tail_product. split; [split | |]; intros.
  - rewrite <- sum_plus. apply sum_ext. intros. simpl. ring.
  - rewrite <- sum_scal_l. apply sum_ext. intros. simpl. ring.
  - apply sum_ext. intros. ring.
  - apply sum_nonneg. intros. nra.
Qed.

(** The points with u_0 > |(u_1, ..., u_n)|. *)
Definition lorentz := cone (V := vectors) (fun u => u O) tail_product.

Theorem lorentz_barrier : self_concordant_barrier (V := vectors)
  (fun u => - ln (u O * u O - sum n (fun i => u (S i) * u (S i)))) lorentz 2.
Proof. exact (cone_barrier _ _ (entry_linear O) tail_inner). Qed.

Variable radius : R.

Let apex : vectors := fun i => match i with O => radius | S _ => 0 end.
Let lift (x : vectors) : vectors := fun i => match i with O => 0 | S k => x k end.

Definition round_ball := preimage apex lift lorentz.

Lemma lifted_square x : minkowski (V := vectors) (fun u => u O) tail_product (apex +v lift x) (apex +v lift x)
  = radius * radius - sum n (fun i => x i * x i).
Proof. unfold minkowski, tail_product. f_equal; [| apply sum_ext; intros]; simpl; ring. Qed.

Lemma inside_ball x : inside round_ball x <-> 0 < radius /\ sum n (fun i => x i * x i) < radius * radius.
Proof. cbn [inside round_ball preimage lorentz cone]. rewrite lifted_square. simpl. lra. Qed.

Theorem ball_barrier : self_concordant_barrier (V := vectors)
  (fun x => - ln (radius * radius - sum n (fun i => x i * x i))) round_ball 1.
Proof.
  assert (lin : linear_map lift) by (split; intros; extensionality i; destruct i; simpl; ring).
  pose proof (preimage_barrier apex lift lin _ _ _ (cone_barrier _ _ (entry_linear O) tail_inner)) as sliced.
  cbv beta in sliced. split; [| lra |].
  - replace (fun x : vectors => _) with (fun x => - ln (minkowski (V := vectors) (fun u => u O) tail_product
      (apex +v lift x) (apex +v lift x))); [apply sliced |]. extensionality x. now rewrite lifted_square.
  - intros x v [_ from]. cbn [grad hess round_ball preimage lorentz cone].
    set (Q := minkowski _ _ (apex +v lift x) (apex +v lift x)) in *.
    replace (minkowski _ _ (lift v) (lift v)) with (- tail_product (lift v) (lift v)) by (unfold minkowski; simpl; ring).
    pose proof (div_nonneg _ Q (inner_nonneg _ tail_inner (lift v)) from).
    set (slope := minkowski _ _ _ _). replace ((_ / Q) ^ 2) with (4 * slope * slope / Q ^ 2) by (field; lra). lra.
Qed.

End Coordinates.
