(** The second-order cone, with parameter 2. *)

From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Base.Fractions Barrier.Polytope.

Lemma rescaled w r l l' : 0 <= w -> r < 1 -> 1 - r <= l <= 1 + r -> 1 - r <= l' <= 1 + r ->
  (1 - r) * (1 - r) * w <= w / (l * l') /\ (1 - r) * (1 - r) * (w / (l * l')) <= w.
Proof.
  intros. assert (0 < (1 - r) * (1 - r) <= l * l') by nra.
  assert (0 <= (1 - r) * l <= 1) by nra. assert (0 <= (1 - r) * l' <= 1) by nra.
  assert ((1 - r) * l * ((1 - r) * l') <= 1) by (generalize dependent ((1 - r) * l); intros; nra).
  replace (_ * (w / _)) with ((1 - r) * (1 - r) * w / (l * l')) by (field; lra).
  rewrite le_div, div_le by lra. split; nra.
Qed.

(** The Hessian after a step, against the one before. The step has the part [a] along
    the point and the squared length [P] across it; the vector has [b] and [S];
    [C] is the inner product across. The new point's eigenvalues are 1 + a +- sqrt P. *)
Lemma cone_step a b P S C r : 0 <= P -> 0 <= S -> C * C <= P * S ->
  0 <= r < 1 -> r * r = 2 * (a * a + P) ->
  let q := (1 + a) ^ 2 - P in
  let after := 4 * ((1 + a) * b - C) ^ 2 / q ^ 2 - 2 * (b * b - S) / q in
  let before := 2 * (b * b + S) in
  0 < 1 + a /\ 0 < q /\ (1 - r) * (1 - r) * before <= after /\ (1 - r) * (1 - r) * after <= before.
Proof.
  intros nonneg ? cross [? short] length. rewrite <- (sqrt_sqrt P nonneg) in cross, length |- *.
  set (p := sqrt P) in *. clearbody p. clear nonneg.
  assert (exists s, C = p * s /\ 0 <= S - s * s) as (s & -> & rest).
  { destruct (Req_dec p 0) as [-> | nonzero]; [exists 0; nra |]. exists (C / p).
    split; [now field |]. replace (C / p * _) with (C * C / (p * p)) by now field.
    assert (C * C / (p * p) <= S) by (apply div_le; nra). lra. }
  pose proof (pow2_ge_0 (a + p)). pose proof (pow2_ge_0 (a - p)).
  assert (within : forall e, e * e <= r * r -> 1 - r <= 1 + e <= 1 + r) by (clear - H0; intros; nra).
  assert (up := within (a + p) ltac:(lra)). assert (down := within (a - p) ltac:(lra)).
  pose proof (rescaled _ r _ _ (pow2_ge_0 (b + s)) short up up).
  pose proof (rescaled _ r _ _ (pow2_ge_0 (b - s)) short down down).
  pose proof (rescaled _ r _ _ rest short up down).
  assert (0 < (1 + (a + p)) * (1 + (a - p))) by (apply Rmult_lt_0_compat; lra).
  intros q after before. replace after with
    ((b + s) ^ 2 / ((1 + (a + p)) * (1 + (a + p))) + (b - s) ^ 2 / ((1 + (a - p)) * (1 + (a - p)))
     + 2 * ((S - s * s) / ((1 + (a + p)) * (1 + (a - p))))) by (unfold after, q; field; lra).
  unfold q, before. repeat split; lra.
Qed.

Section Cone.
Context {V : space} (height : V -> R) (h : V -> V -> R).
Hypotheses (lin : linear height) (inner : inner_product h).

Definition minkowski u v := height u * height v - h u v.
Notation B := minkowski.

(** The points whose height is above their length in [h]. *)
Definition cone : barrier V := {|
  inside x := 0 < height x /\ 0 < B x x;
  grad x v := - 2 * B x v / B x x;
  hess x u v := 4 * B x u * B x v / B x x ^ 2 - 2 * B u v / B x x |}.

Lemma minkowski_symmetric u v : B u v = B v u.
Proof. unfold B. rewrite (inner_symmetric h inner). ring. Qed.

Lemma minkowski_add u v w : B u (v +v w) = B u v + B u w.
Proof. unfold B. rewrite (linear_add lin), (linear_add (inner_linear h inner u)). ring. Qed.

Lemma minkowski_scale u a v : B u (a *v v) = a * B u v.
Proof. unfold B. rewrite (linear_scale lin), (linear_scale (inner_linear h inner u)). ring. Qed.

Lemma minkowski_line x s u v : B (x +v s *v u) v = B x v + s * B u v.
Proof. now rewrite !(minkowski_symmetric _ v), minkowski_add, minkowski_scale. Qed.

Lemma minkowski_square x s u :
  B (x +v s *v u) (x +v s *v u) = B x x + 2 * s * B x u + s * s * B u u.
Proof. rewrite minkowski_line, !minkowski_add, !minkowski_scale, (minkowski_symmetric u x). ring. Qed.

Lemma reverse_cauchy_schwarz x v : inside cone x -> B x x * B v v <= B x v * B x v.
Proof.
  intros []. set (k := - height v / height x).
  assert (level : B (v +v k *v x) (v +v k *v x) <= 0).
  { pose proof (inner_nonneg h inner (v +v k *v x)). unfold B.
    replace (height _) with 0; [lra |]. rewrite (linear_add lin), (linear_scale lin). unfold k. field. lra. }
  rewrite minkowski_square, (minkowski_symmetric v x) in level.
  pose proof (pow2_ge_0 (B x v + k * B x x)). nra.
Qed.

Lemma same_sheet x y : inside cone x -> 0 < B y y -> 0 < height y <-> 0 < B x y.
Proof.
  intros [up from] to. unfold B in *. pose proof (inner_discriminant h inner x y).
  pose proof (inner_nonneg h inner x). pose proof (inner_nonneg h inner y).
  assert (h x y * h x y < height x * height x * (height y * height y)) by nra.
  assert (sign : 0 < height y <-> 0 < height x * height y) by (clear - up; nra).
  rewrite sign. clear - H2. replace (_ * _ * _) with ((height x * height y) ^ 2) in H2 by ring.
  generalize dependent (height x * height y). intros. nra.
Qed.

(** The parts of a vector along x and across it. *)
Let along x v := B x v / B x x.
Let across x u v := along x u * along x v - B u v / B x x.

Lemma across_inner x : inside cone x -> inner_product (across x).
Proof.
  intros from. pose proof (proj2 from). unfold across, along. split; [split | |]; intros.
  - rewrite !minkowski_add. field. lra.
  - rewrite !minkowski_scale. field. lra.
  - rewrite (minkowski_symmetric u v). ring.
  - replace (_ - _) with ((B x u * B x u - B x x * B u u) / (B x x * B x x)) by (field; lra).
    pose proof (reverse_cauchy_schwarz x u from). apply div_nonneg; nra.
Qed.

Lemma cone_hess x v : inside cone x -> hess cone x v v = 2 * (along x v * along x v + across x v v).
Proof. intros []. cbn [hess cone]. unfold across, along. field. lra. Qed.

Lemma cone_formed : well_formed cone.
Proof.
  split; intros x from; pose proof (proj2 from).
  - split; intros; cbn [grad cone]; rewrite ?minkowski_add, ?minkowski_scale; field; lra.
  - split; [split | |]; intros.
    1, 2: cbn [hess cone]; rewrite ?minkowski_add, ?minkowski_scale; field; lra.
    + cbn [hess cone]. rewrite (minkowski_symmetric u v). field. lra.
    + rewrite cone_hess by easy. pose proof (inner_nonneg _ (across_inner x from) u). nra.
Qed.

Lemma cone_ball x d v : inside cone x -> norm cone x d < 1 ->
  let k := (1 - norm cone x d) * (1 - norm cone x d) in
  inside cone (x +v d) /\
  k * hess cone x v v <= hess cone (x +v d) v v /\ k * hess cone (x +v d) v v <= hess cone x v v.
Proof.
  intros from short. pose proof (proj2 from). pose proof (across_inner x from) as part.
  destruct (cone_step (along x d) (along x v) (across x d d) (across x v v) (across x d v) (norm cone x d))
    as (forward & positive & bounds); try apply part.
  - now apply inner_discriminant.
  - split; [apply sqrt_pos | easy].
  - rewrite <- cone_hess by easy. now apply sqrt_sqrt, cone_formed.
  - set (q := _ ^ 2 - _) in *. set (k := (1 - _) * _) in *. replace (x +v d) with (x +v 1 *v d) by vector.
    assert (square : B (x +v 1 *v d) (x +v 1 *v d) = B x x * q).
    { rewrite minkowski_square. unfold q, across, along. field. lra. }
    assert (to : 0 < B (x +v 1 *v d) (x +v 1 *v d)) by (rewrite square; now apply Rmult_lt_0_compat).
    split.
    + split; trivial. apply (same_sheet x _ from to). rewrite minkowski_add, minkowski_scale.
      replace (_ + _) with (B x x * (1 + along x d)) by (unfold along; field; lra). now apply Rmult_lt_0_compat.
    + rewrite (cone_hess x) by easy. set (after := _ - 2 * _ / q) in bounds.
      replace (hess cone _ v v) with after; [exact bounds |].
      cbn [hess cone]. rewrite square, minkowski_line. unfold after, across, along. field. lra.
Qed.

Theorem cone_barrier : self_concordant_barrier (fun x => - ln (B x x)) cone 2.
Proof.
  split; [split | lra |].
  - exact cone_formed.
  - intros x y s from [up to] range. pose proof (proj1 (same_sheet x y from to) up). destruct from as [? from].
    replace (x +v s *v (y -v x)) with ((1 - s) *v x +v s *v y) by vector. split.
    + rewrite (linear_add lin), !(linear_scale lin). nra.
    + rewrite minkowski_square, (minkowski_symmetric _ y), !minkowski_scale.
      rewrite (minkowski_symmetric _ x), minkowski_scale, (minkowski_symmetric y x).
      assert (0 < (1 - s) * B x x + s * B x y) by nra. assert (0 < (1 - s) * B x y + s * B y y) by nra.
      assert (mix : forall a b, 0 < a -> 0 < b -> 0 < (1 - s) * a + s * b) by (clear - range; intros; nra).
      specialize (mix _ _ H1 H2). lra.
  - intros x u []. apply (is_derive_ext (fun s => - ln (B x x + 2 * s * B x u + s * s * B u u))).
    + intro. now rewrite minkowski_square.
    + cbn [grad cone]. auto_derive; [| field]; lra.
  - intros x u v []. cbn [grad hess cone].
    apply (is_derive_ext (fun s => - 2 * (B x v + s * B u v) / (B x x + 2 * s * B x u + s * s * B u u))).
    + intro. now rewrite minkowski_square, minkowski_line.
    + auto_derive; [| field]; lra.
  - intros x d from short. apply (cone_ball x d d from short).
  - intros x d v from short. destruct (cone_ball x d v from short) as (to & ? & ?).
    split; (apply norms_squared; [lra | now apply cone_formed .. | assumption]).
  - intros x v from. rewrite cone_hess by easy. pose proof (inner_nonneg _ (across_inner x from) v).
    replace (grad cone x v) with (- 2 * along x v) by (unfold along, Rdiv; simpl; unfold Rdiv; ring). lra.
Qed.

End Cone.
