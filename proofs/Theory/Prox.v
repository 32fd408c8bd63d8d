(** Lemma 1: the scaled proximal operator (H + dg)^-1, for H = f''(x). *)

From Proxpath Require Export Theory.LocalNorms.

Section Prox.
Context {V : space} (f : barrier V) (P : objective V) (x : V).

(** [p] is (H + dg)^-1 u, that is, u - H p is a subgradient of g at [p]. *)
Definition resolvent (u : V -> R) p := subgradient P p (fun v => u v - hess f x p v).

(** [p] is prox_g(u) as the paper defines it. *)
Definition prox_printed u p :=
  dom_g P p /\ forall y, dom_g P y ->
    g P p + norm f x (p -v u) ^ 2 / 2 <= g P y + norm f x (y -v u) ^ 2 / 2.

Hypothesis formed : well_formed f.
Hypothesis x_in : inside f x.

Theorem lemma1_cocoercive u u' p p' : resolvent u p -> resolvent u' p' ->
  norm f x (p -v p') ^ 2 <= u (p -v p') - u' (p -v p').
Proof.
  intros (p_dom & lin & below) (p'_dom & _ & below').
  specialize (below p' p'_dom). specialize (below' p p_dom).
  rewrite (linear_swap _ p' p lin) in below.
  pose proof (norm_square f formed x x_in (p -v p')) as square.
  rewrite (linear_sub (inner_linear_left _ (hess_inner f formed x x_in) _)) in square. lra.
Qed.

Theorem lemma1_nonexpansive u u' p p' K : resolvent u p -> resolvent u' p' -> 0 <= K ->
  dual_le f x (fun v => u v - u' v) K -> norm f x (p -v p') <= K.
Proof.
  intros first second ? bound. specialize (bound (p -v p')). cbv beta in bound.
  pose proof (lemma1_cocoercive u u' p p' first second). nra.
Qed.

End Prox.
