(** What the method sees of a barrier: its domain, gradient and Hessian; the
    local norms (Section 2.1); and the five facts that carry the theory.

    An affine slice is a space of its own, through any affine map onto it. *)

From Proxpath Require Export Base.Space.

Record barrier (V : space) := {
  inside : V -> Prop;          (* dom f, the interior of the set *)
  grad : V -> V -> R;          (* [grad x v] is <f'(x), v> *)
  hess : V -> V -> V -> R }.   (* [hess x u v] is <f''(x) u, v> *)

Arguments inside {V}.
Arguments grad {V}.
Arguments hess {V}.

(** The paper's n_nu. *)
Definition n_nu (nu : R) := nu + 2 * sqrt nu.

Section Geometry.
Context {V : space} (f : barrier V).

(** The local norm |v|_x. *)
Definition norm (x v : V) := sqrt (hess f x v v).

(** |w|*_x <= K, said without an inverse. *)
Definition dual_le (x : V) (w : V -> R) (K : R) := forall v, w v <= K * norm x v.

(** The set itself, the closure of dom f: a segment from inside to [y] stays
    inside until its end. *)
Definition in_set (y : V) :=
  forall x s, inside f x -> 0 <= s < 1 -> inside f (x +v s *v (y -v x)).

Record well_formed : Prop := {
  grad_linear : forall x, inside f x -> linear (grad f x);
  hess_inner : forall x, inside f x -> inner_product (hess f x) }.

Record five_facts (nu : R) : Prop := {
  facts_well_formed :> well_formed;
  nu_positive : 0 < nu;
  inside_in_set : forall x, inside f x -> in_set x;
  (* 1 *)
  dikin_inside : forall x y, inside f x -> norm x (y -v x) < 1 -> inside f y;
  norm_change : forall x y v, inside f x -> let r := norm x (y -v x) in r < 1 ->
    (1 - r) * norm x v <= norm y v <= norm x v / (1 - r);
  (* 2 *)
  grad_monotone : forall x y, inside f x -> inside f y -> let r := norm x (y -v x) in
    r ^ 2 / (1 + r) <= grad f y (y -v x) - grad f x (y -v x);
  (* 3 *)
  grad_remainder : forall x y, inside f x -> let r := norm x (y -v x) in r < 1 ->
    dual_le x (fun v => grad f y v - grad f x v - hess f x (y -v x) v) (r ^ 2 / (1 - r));
  (* 4 *)
  grad_bounded : forall x, inside f x -> dual_le x (grad f x) (sqrt nu);
  grad_towards_set : forall x y, inside f x -> in_set y -> grad f x (y -v x) <= nu;
  (* 5 *)
  set_bounded : forall x y, inside f x -> in_set y ->
    0 <= grad f x (y -v x) -> norm x (y -v x) <= n_nu nu }.

Lemma norm_nonneg x v : 0 <= norm x v.
Proof. apply sqrt_pos. Qed.

Lemma dual_le_weaken x w K L : dual_le x w K -> K <= L -> dual_le x w L.
Proof. intros bound le v. specialize (bound v). pose proof (norm_nonneg x v). nra. Qed.

Hypothesis formed : well_formed.
Variable x : V.
Hypothesis x_inside : inside f x.

Let inner := hess_inner formed x x_inside.

Lemma norm_square v : norm x v * norm x v = hess f x v v.
Proof. apply sqrt_sqrt, inner. Qed.

Lemma cauchy_schwarz u v : hess f x u v <= norm x u * norm x v.
Proof. apply inner_cauchy_schwarz, inner. Qed.

Lemma norm_scale a v : norm x (a *v v) = Rabs a * norm x v.
Proof.
  unfold norm. rewrite (inner_scale _ inner), sqrt_mult_alt by nra.
  now rewrite <- sqrt_Rsqr_abs.
Qed.

Lemma norm_opposite v : norm x (-1 *v v) = norm x v.
Proof. rewrite norm_scale, Rabs_left by lra. ring. Qed.

Lemma norm_sub_swap u v : norm x (u -v v) = norm x (v -v u).
Proof. rewrite <- norm_opposite. f_equal. vector. Qed.

Lemma norm_sub_self u : norm x (u -v u) = 0.
Proof.
  replace (u -v u) with (0 *v u) by vector. rewrite norm_scale, Rabs_R0. ring.
Qed.

Lemma norm_triangle u v : norm x (u +v v) <= norm x u + norm x v.
Proof.
  pose proof (inner_expand _ inner u 1 v) as square.
  replace (1 *v v) with v in square by vector. rewrite <- !norm_square in square.
  pose proof (cauchy_schwarz u v). pose proof (norm_nonneg x u). pose proof (norm_nonneg x v).
  apply Rsqr_incr_0_var; unfold Rsqr; lra.
Qed.

Lemma norm_via b a c : norm x (a -v c) <= norm x (a -v b) + norm x (b -v c).
Proof.
  replace (a -v c) with ((a -v b) +v (b -v c)) by vector. apply norm_triangle.
Qed.

Lemma dual_le_abs w K : linear w -> dual_le x w K -> forall v, Rabs (w v) <= K * norm x v.
Proof.
  intros lin bound v. pose proof (bound (-1 *v v)) as opposite.
  rewrite (linear_scale lin), norm_opposite in opposite.
  specialize (bound v). apply Rabs_le. lra.
Qed.

End Geometry.
