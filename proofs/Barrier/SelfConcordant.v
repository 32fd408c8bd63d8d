(** The definition of a self-concordant barrier, as in J. Renegar, A Mathematical
    View of Interior-Point Methods in Convex Optimization. *)

From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Barrier.Calculus Base.Geometry.

Section Definitions.
Context {V : space} (F : V -> R) (f : barrier V).

(** [F] is self-concordant, and [f] holds its domain and its two derivatives.
    The domain is open because it holds the unit ball around each of its points. *)
Record self_concordant : Prop := {
  concordant_well_formed :> well_formed f;
  inside_convex : forall x y s, inside f x -> inside f y -> 0 <= s <= 1 ->
    inside f (x +v s *v (y -v x));
  grad_derivative : forall x u, inside f x ->
    is_derive (fun s => F (x +v s *v u)) 0 (grad f x u);
  hess_derivative : forall x u v, inside f x ->
    is_derive (fun s => grad f (x +v s *v u) v) 0 (hess f x u v);
  ball_inside : forall x d, inside f x -> norm f x d < 1 -> inside f (x +v d);
  ball_norms : forall x d v, inside f x -> norm f x d < 1 ->
    (1 - norm f x d) * norm f x v <= norm f (x +v d) v /\
    (1 - norm f x d) * norm f (x +v d) v <= norm f x v }.

(** It is a barrier of parameter [nu] if also |f'(x)|*_x ^ 2 <= nu. *)
Record self_concordant_barrier (nu : R) : Prop := {
  barrier_concordant :> self_concordant;
  parameter_nonneg : 0 <= nu;
  parameter_bound : forall x v, inside f x -> grad f x v ^ 2 <= nu * hess f x v v }.

End Definitions.

Arguments inside_convex {V F f}.
Arguments grad_derivative {V F f}.
Arguments hess_derivative {V F f}.
Arguments ball_inside {V F f}.
Arguments ball_norms {V F f}.
Arguments parameter_nonneg {V F f nu}.
Arguments parameter_bound {V F f nu}.

(** [ball_norms] without square roots. *)
Lemma norms_squared k a b : 0 <= k -> 0 <= a -> 0 <= b ->
  k * sqrt a <= sqrt b <-> k * k * a <= b.
Proof.
  intros ? Ha Hb. rewrite <- (sqrt_sqrt a Ha) at 2. rewrite <- (sqrt_sqrt b Hb) at 2.
  pose proof (sqrt_pos a). pose proof (sqrt_pos b). assert (0 <= k * sqrt a) by nra.
  split; intros; [nra | apply le_of_squares; lra].
Qed.
