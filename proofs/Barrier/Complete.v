(** An inner product that sees only finitely many coordinates is complete. *)

From Coq Require Import Classical List Lia.
From Proxpath Require Export Base.Space.

Section Complete.
Context {V : space}.

Definition ultimately (P : nat -> Prop) := exists N, forall k, (N <= k)%nat -> P k.

Definition cauchy (h : V -> V -> R) (y : nat -> V) := forall eps, 0 < eps ->
  exists N, forall j k, (N <= j)%nat -> (N <= k)%nat -> h (y j -v y k) (y j -v y k) < eps.

Definition converges (h : V -> V -> R) (y : nat -> V) z := forall eps, 0 < eps ->
  ultimately (fun k => h (y k -v z) (y k -v z) < eps).

Definition complete h := forall y, cauchy h y -> exists z, converges h y z.

Lemma ultimately_both P Q : ultimately P -> ultimately Q -> ultimately (fun k => P k /\ Q k).
Proof. intros [M p] [N q]. exists (M + N)%nat. split; [apply p | apply q]; lia. Qed.

(** What is left of [h] across the unit vector [e]. *)
Definition across (h : V -> V -> R) e u v := h u v - h e u * h e v.

Section Across.
Variables (h : V -> V -> R) (e : V).
Hypotheses (inner : inner_product h) (unit : h e e = 1).

Let along := inner_linear h inner e.

Lemma across_inner : inner_product (across h e).
Proof.
  unfold across. split; intros.
  - split; intros; rewrite ?(linear_add (inner_linear h inner _)), ?(linear_scale (inner_linear h inner _)); ring.
  - rewrite (inner_symmetric h inner u v). ring.
  - generalize (inner_discriminant h inner e u). rewrite unit. lra.
Qed.

Lemma across_invariant u a : across h e (u +v a *v e) (u +v a *v e) = across h e u u.
Proof.
  unfold across. rewrite inner_expand, (linear_add along), (linear_scale along) by easy.
  rewrite unit, (inner_symmetric h inner u e). ring.
Qed.

Lemma across_complete : complete (across h e) -> complete h.
Proof.
  intros rest y close. destruct (rest y) as [z near_z].
  { intros eps positive. destruct (close eps positive) as [N late]. exists N. intros j k Hj Hk.
    specialize (late j k Hj Hk). unfold across. nra. }
  destruct (R_complete (fun k => h e (y k))) as [a near_a].
  { intros eps ?. destruct (close (eps * eps)) as [N late]; [nra |]. exists N. intros j k Hj Hk.
    specialize (late j k Hj Hk). pose proof (inner_nonneg _ across_inner (y j -v y k)).
    unfold R_dist, across in *. rewrite <- (linear_sub along). apply Rabs_def1; nra. }
  exists (z +v (a - h e z) *v e). intros eps ?.
  destruct (ultimately_both _ _ (near_z (eps / 2) ltac:(lra))
              (near_a (sqrt (eps / 2)) (sqrt_lt_R0 (eps / 2) ltac:(lra)))) as [N late].
  exists N. intros k [first second%Rabs_def2]%late.
  rewrite <- (across_invariant _ (h e z - a)) in first.
  replace (y k -v _) with (y k -v z +v (h e z - a) *v e) by vector.
  unfold across in first. rewrite (linear_add along), (linear_scale along), (linear_sub along), unit in first.
  pose proof (sqrt_sqrt (eps / 2) ltac:(lra)). nra.
Qed.

End Across.

Definition vanishes (forms : list (V -> R)) v := Forall (fun l => l v = 0) forms.

Lemma vanishes_combination forms u a v : Forall linear forms ->
  vanishes forms u -> vanishes forms v -> vanishes forms (u +v a *v v).
Proof.
  unfold vanishes. rewrite !Forall_forall. intros lin zu zv l member.
  rewrite (linear_add (lin l member)), (linear_scale (lin l member)), zu, zv by easy. ring.
Qed.

Theorem finite_rank_complete forms : Forall linear forms ->
  forall h, inner_product h -> (forall v, vanishes forms v -> h v v = 0) -> complete h.
Proof.
  induction 1 as [| l forms l_linear lin IH]; intros h inner null.
  { intros y _. exists vzero. intros eps ?. exists O. intros. now rewrite null by constructor. }
  destruct (classic (exists d, vanishes forms d /\ h d d <> 0)) as [(d & hidden & seen) | none].
  2: { apply IH; trivial. intros v ?. apply NNPP. eauto. }
  assert (exists e, vanishes forms e /\ h e e = 1) as (e & e_hidden & unit).
  { assert (positive : 0 < h d d) by (pose proof (inner_nonneg h inner d); lra).
    exists (/ sqrt (h d d) *v d). split.
    - replace (_ *v d) with (d +v (/ sqrt (h d d) - 1) *v d) by vector. now apply vanishes_combination.
    - rewrite inner_scale, <- Rinv_mult, sqrt_sqrt by (easy || lra). now field. }
  assert (l e <> 0) by (intros zero; rewrite null in unit by (now constructor); lra).
  apply (across_complete h e inner unit), IH; [now apply across_inner |]. intros v v_hidden.
  apply Rle_antisym; [| now apply across_inner].
  rewrite <- (across_invariant h e inner unit v (- l v / l e)). unfold across. rewrite null; [nra |].
  constructor; [| now apply vanishes_combination].
  rewrite (linear_add l_linear), (linear_scale l_linear). now field.
Qed.

End Complete.
