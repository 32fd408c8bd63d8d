(** Real vector spaces of any dimension, linear forms and inner products. *)

From Coq Require Export Reals Lra Psatz.
From Coq Require Import FunctionalExtensionality.
#[global] Open Scope R_scope.

(** A space is given with coordinates that tell its vectors apart, over any
    index type. The vector space laws follow from those of [R], and [vector]
    below proves any identity between linear combinations. *)
Record space := {
  vec :> Type;
  vzero : vec;
  vadd : vec -> vec -> vec;
  vscale : R -> vec -> vec;
  index : Type;
  coord : vec -> index -> R;
  coord_injective : forall u v, (forall i, coord u i = coord v i) -> u = v;
  coord_zero : forall i, coord vzero i = 0;
  coord_add : forall u v i, coord (vadd u v) i = coord u i + coord v i;
  coord_scale : forall a u i, coord (vscale a u) i = a * coord u i }.

Arguments vzero {_}.
Arguments vadd {_}.
Arguments vscale {_}.

Definition vsub {V : space} (u v : V) : V := vadd u (vscale (-1) v).

Infix "+v" := vadd (at level 50, left associativity).
Infix "-v" := vsub (at level 50, left associativity).
Infix "*v" := vscale (at level 40, left associativity).

Ltac coordinates :=
  apply coord_injective; intro; unfold vsub;
  repeat (rewrite coord_add || rewrite coord_scale || rewrite coord_zero).

Ltac vector := coordinates; ring.

(** The real line. *)
Definition line : space.
Proof.
  refine {| vec := R; vzero := 0; vadd := Rplus; vscale := Rmult;
            index := unit; coord := fun x _ => x |}; try reflexivity.
  intros u v same. exact (same tt).
Defined.

(** Families of reals: vectors for [I = nat], matrices for [I = nat * nat]. *)
Definition families (I : Type) : space.
Proof.
  refine {| vec := I -> R; vzero := fun _ => 0;
            vadd := fun u v i => u i + v i; vscale := fun a u i => a * u i;
            index := I; coord := fun u => u |}; try reflexivity.
  exact (@functional_extensionality I R).
Defined.

Section Forms.
Context {V : space}.

Record linear (w : V -> R) : Prop := {
  linear_add : forall u v, w (u +v v) = w u + w v;
  linear_scale : forall a u, w (a *v u) = a * w u }.

Lemma linear_sub w : linear w -> forall u v, w (u -v v) = w u - w v.
Proof. intros [add scale] u v. unfold vsub. rewrite add, scale. ring. Qed.

Lemma linear_zero w : linear w -> w vzero = 0.
Proof.
  intros [_ scale]. replace (@vzero V) with (0 *v @vzero V) by vector.
  rewrite scale. ring.
Qed.

(** A symmetric positive semidefinite bilinear form. No proof needs it to be
    definite, so a space may carry coordinates that a problem ignores. *)
Record inner_product (h : V -> V -> R) : Prop := {
  inner_linear : forall u, linear (h u);
  inner_symmetric : forall u v, h u v = h v u;
  inner_nonneg : forall u, 0 <= h u u }.

Variable h : V -> V -> R.
Hypothesis inner : inner_product h.

Lemma inner_linear_left v : linear (fun u => h u v).
Proof.
  split; intros; rewrite !(inner_symmetric h inner _ v); apply inner.
Qed.

Lemma inner_scale a u : h (a *v u) (a *v u) = a * a * h u u.
Proof.
  rewrite (linear_scale _ (inner_linear h inner _)).
  rewrite (linear_scale _ (inner_linear_left _)). ring.
Qed.

Lemma inner_expand u a v :
  h (u +v a *v v) (u +v a *v v) = h u u + 2 * a * h u v + a * a * h v v.
Proof.
  rewrite (linear_add _ (inner_linear_left _)), (linear_scale _ (inner_linear_left _)).
  rewrite !(linear_add _ (inner_linear h inner _)), !(linear_scale _ (inner_linear h inner _)).
  rewrite (inner_symmetric h inner v u). ring.
Qed.

Lemma inner_discriminant u v : h u v * h u v <= h u u * h v v.
Proof.
  assert (parabola : forall a, 0 <= h u u + 2 * a * h u v + a * a * h v v).
  { intro a. rewrite <- inner_expand. apply inner. }
  destruct (inner_nonneg h inner v) as [positive | null].
  - specialize (parabola (- h u v / h v v)).
    replace (_ + _ + _) with ((h u u * h v v - h u v * h u v) * / h v v) in parabola
      by (field; lra).
    pose proof (Rinv_0_lt_compat _ positive). nra.
  - rewrite <- null in *. destruct (Req_dec (h u v) 0) as [-> | nonzero]; [lra |].
    specialize (parabola (- (h u u + 1) / (2 * h u v))).
    replace (_ + _ + _) with (-1) in parabola by (field; lra). lra.
Qed.

Lemma inner_cauchy_schwarz u v : h u v <= sqrt (h u u) * sqrt (h v v).
Proof.
  rewrite <- sqrt_mult by apply inner.
  apply Rle_trans with (1 := Rle_abs _). rewrite <- sqrt_Rsqr_abs.
  apply sqrt_le_1_alt, inner_discriminant.
Qed.

End Forms.

Arguments linear_add {V w}.
Arguments linear_scale {V w}.
Arguments linear_sub {V w}.
Arguments linear_zero {V w}.
