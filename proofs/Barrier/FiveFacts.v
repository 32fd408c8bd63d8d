(** The five facts follow from the definition of a self-concordant barrier, by
    calculus along a segment. *)

From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Barrier.SelfConcordant.

Section Concordant.
Context {V : space} {F : V -> R} {f : barrier V} (concordant : self_concordant F f).

Let formed : well_formed f := concordant.

Lemma grad_along x d v s : inside f (x +v s *v d) ->
  is_derive (fun t => grad f (x +v t *v d) v) s (hess f (x +v s *v d) d v).
Proof.
  intros within. apply is_derive_translate.
  apply is_derive_same with (1 := hess_derivative concordant _ d v within); trivial.
  intros t. f_equal. vector.
Qed.

Lemma norm_stretch x s d : inside f x -> 0 <= s -> norm f x (s *v d) = s * norm f x d.
Proof. intros. now rewrite norm_scale, Rabs_pos_eq. Qed.

(** The norm of a step shrinks slowly along it, however long the step is. *)
Lemma norm_along x d s : inside f x -> inside f (x +v s *v d) -> 0 <= s ->
  norm f x d <= (1 + s * norm f x d) * norm f (x +v s *v d) d.
Proof.
  intros from to forward. set (z := x +v s *v d) in *.
  pose proof (norm_nonneg f x d). pose proof (norm_nonneg f z d).
  destruct (Rlt_le_dec (s * norm f z d) 1); [| nra].
  generalize (ball_norms concordant z (-1 *v (s *v d)) d to).
  rewrite norm_opposite, norm_stretch by easy.
  replace (z +v _) with x by (unfold z; vector). lra.
Qed.

(** Fact 2, on the part of a ray from 0 to [b]. *)
Lemma grad_growth x d b : 0 <= b -> (forall s, 0 <= s <= b -> inside f (x +v s *v d)) ->
  let r := norm f x d in b * r ^ 2 / (1 + b * r) <= grad f (x +v b *v d) d - grad f x d.
Proof.
  intros forward within r. assert (0 <= r) by apply norm_nonneg.
  assert (origin : x +v 0 *v d = x) by vector.
  assert (from : inside f x) by (rewrite <- origin; apply within; lra).
  rewrite <- origin at 2. replace (_ / _) with (b * r ^ 2 / (1 + b * r) - 0 * r ^ 2 / (1 + 0 * r)) by lra.
  apply (increment_le (fun s => s * r ^ 2 / (1 + s * r)) (fun s => (r / (1 + s * r)) ^ 2)
           (fun s => grad f (x +v s *v d) d) (fun s => hess f (x +v s *v d) d d)); trivial;
    intros s range.
  - auto_derive; [| field]; nra.
  - apply grad_along; auto.
  - rewrite <- norm_square by auto.
    pose proof (norm_along x d s from (within s range) (proj1 range)) as slow. fold r in slow.
    assert (0 <= r / (1 + s * r) <= norm f (x +v s *v d) d); [| nra].
    split; [apply Rle_div_r | apply Rle_div_l]; nra.
Qed.

Lemma hess_change_diagonal x d v : inside f x -> let r := norm f x d in r < 1 ->
  Rabs (hess f (x +v d) v v - hess f x v v) <= (/ (1 - r) ^ 2 - 1) * hess f x v v.
Proof.
  intros from r short. pose proof (ball_inside concordant x d from short) as to.
  destruct (ball_norms concordant x d v from short) as [lower upper]. fold r in lower, upper.
  pose proof (inner_nonneg _ (hess_inner f formed x from) v).
  pose proof (inner_nonneg _ (hess_inner f formed _ to) v).
  apply norms_squared in lower, upper; try lra.
  assert (hess f (x +v d) v v <= hess f x v v / (1 - r) ^ 2) by (apply Rle_div_r; nra).
  assert (0 <= (1 - r - / (1 - r)) ^ 2 * hess f x v v) as square
    by (apply Rmult_le_pos; [apply pow2_ge_0 | easy]).
  replace (_ ^ 2) with ((1 - r) ^ 2 - 2 + / (1 - r) ^ 2) in square by (field; lra).
  apply Rabs_le. lra.
Qed.

(** The same for two vectors, by polarisation. *)
Lemma hess_change x d u v : inside f x -> let r := norm f x d in r < 1 ->
  hess f (x +v d) u v - hess f x u v <= (/ (1 - r) ^ 2 - 1) * norm f x u * norm f x v.
Proof.
  intros from r short. pose proof (ball_inside concordant x d from short) as to.
  assert (0 <= r) by apply norm_nonneg. set (k := _ - 1).
  assert (0 <= k). { assert (1 <= 1 / (1 - r) ^ 2) by (apply Rle_div_r; nra). unfold k. lra. }
  pose proof (norm_nonneg f x u). pose proof (norm_nonneg f x v).
  apply le_of_squares; [repeat apply Rmult_le_pos; easy |].
  replace (k * _ * _ * _) with (k * hess f x v v * (k * hess f x u u))
    by (rewrite <- !norm_square by easy; ring).
  match goal with |- ?b * ?b <= _ => replace (b * b) with (b ^ 2) by ring end.
  apply discriminant_nonpos; [intros s | rewrite <- norm_square by easy; nra].
  generalize (hess_change_diagonal x d (u +v s *v v) from short)
             (hess_change_diagonal x d (u +v - s *v v) from short).
  fold r k. rewrite !inner_expand, !Rabs_le_between by now apply formed. lra.
Qed.

(** Fact 3. *)
Lemma grad_taylor x d v : inside f x -> let r := norm f x d in r < 1 ->
  grad f (x +v d) v - grad f x v - hess f x d v <= r ^ 2 / (1 - r) * norm f x v.
Proof.
  intros from r short. assert (0 <= r) by apply norm_nonneg.
  set (bound s := s * hess f x d v + (s * r) ^ 2 / (1 - s * r) * norm f x v).
  enough (total : grad f (x +v 1 *v d) v - grad f (x +v 0 *v d) v <= bound 1 - bound 0).
  { replace (1 *v d) with d in total by vector. replace (x +v 0 *v d) with x in total by vector.
    unfold bound in total. rewrite !Rmult_1_l in total. lra. }
  apply (increment_le (fun s => grad f (x +v s *v d) v) (fun s => hess f (x +v s *v d) d v) bound
           (fun s => hess f x d v + (/ (1 - s * r) ^ 2 - 1) * r * norm f x v)); [lra | ..];
    intros s range; assert (s * r < 1) by nra.
  - apply grad_along, (ball_inside concordant); trivial. now rewrite norm_stretch.
  - unfold bound. auto_derive; [| field]; lra.
  - generalize (hess_change x (s *v d) d v from). rewrite norm_stretch by easy. simpl. fold r. lra.
Qed.

End Concordant.

Section Barrier.
Context {V : space} {F : V -> R} {f : barrier V} {nu : R}.
Hypothesis is_barrier : self_concordant_barrier F f nu.
Hypothesis positive : 0 < nu.

Let formed : well_formed f := is_barrier.

(** Fact 4. Along a ray the slope p obeys p' >= p^2 / nu, so -1/p gains at least
    s / nu, and it stays negative. *)
Lemma slope_bound x d b : 0 <= b -> (forall s, 0 <= s <= b -> inside f (x +v s *v d)) ->
  b * grad f x d <= nu.
Proof.
  intros forward within. destruct (Rle_lt_dec (grad f x d) 0) as [| uphill]; [nra |].
  set (p s := grad f (x +v s *v d) d).
  assert (rising : forall s, 0 <= s <= b -> 0 < p s).
  { intros s range. pose proof (norm_nonneg f x d).
    assert (0 <= s * norm f x d ^ 2 / (1 + s * norm f x d)) by (apply Rle_div_r; nra).
    assert (growth := grad_growth is_barrier x d s (proj1 range) ltac:(intros; apply within; lra)).
    cbv zeta in growth. unfold p. lra. }
  assert (gain : b / nu - 0 / nu <= - / p b - - / p 0).
  { apply (increment_le (fun s => s / nu) (fun _ => 1 / nu) (fun s => - / p s)
             (fun s => - (- hess f (x +v s *v d) d d / p s ^ 2))); trivial; intros s range;
      specialize (rising s range).
    - auto_derive; [easy | ring_simplify; lra].
    - apply (is_derive_opp (fun s => / p s)), is_derive_inv; [apply (grad_along is_barrier); auto | lra].
    - pose proof (parameter_bound is_barrier _ d (within s range)) as bound. fold (p s) in bound.
      rewrite Ropp_div, Ropp_involutive. apply (Rle_div_r _ _ (p s ^ 2)); [now apply pow_lt |].
      replace (1 / nu * _) with (p s ^ 2 / nu) by lra. apply Rle_div_l; lra. }
  pose proof (Rinv_0_lt_compat _ (rising b ltac:(lra))).
  replace (p 0) with (grad f x d) in gain by (unfold p; f_equal; vector).
  apply Rle_div_r; trivial. replace (nu / _) with (/ grad f x d * nu) by lra. apply Rle_div_l; lra.
Qed.

Lemma slope_towards_set x y : inside f x -> in_set f y -> grad f x (y -v x) <= nu.
Proof.
  intros from to. apply le_at_one. intros b range. apply slope_bound; [easy |].
  intros s ?. apply to; [easy | lra].
Qed.

(** Fact 5: facts 2 and 4 at the point of the segment at distance sqrt nu. *)
Lemma distance_uphill x y : inside f x -> in_set f y ->
  0 <= grad f x (y -v x) -> norm f x (y -v x) <= n_nu nu.
Proof.
  intros from to uphill. unfold n_nu. pose proof (sqrt_lt_R0 _ positive).
  set (r := norm f x (y -v x)). destruct (Rle_lt_dec r (sqrt nu)); [lra |].
  set (b := sqrt nu / r).
  assert (range : 0 <= b < 1) by (split; [apply Rle_div_r | apply Rlt_div_l]; lra).
  assert (growth := grad_growth is_barrier x (y -v x) b (proj1 range)
                      ltac:(intros; apply to; [easy | lra])).
  cbv zeta in growth. fold r in growth.
  pose proof (slope_towards_set _ y (to x b from range) to) as slope.
  replace (y -v (x +v _)) with ((1 - b) *v (y -v x)) in slope by vector.
  rewrite (linear_scale (grad_linear f formed _ (to x b from range))) in slope.
  assert (bound : (1 - b) * (b * r ^ 2 / (1 + b * r)) <= nu) by nra.
  replace (_ * _) with ((r - sqrt nu) * sqrt nu / (1 + sqrt nu)) in bound by (unfold b; field; lra).
  apply Rle_div_l in bound; [| lra]. pose proof (sqrt_sqrt nu ltac:(lra)). nra.
Qed.

Theorem barrier_five_facts : five_facts f nu.
Proof.
  assert (step : forall x y : V, x +v (y -v x) = y) by (intros; vector).
  split; trivial.
  - intros y to x s from range. apply (inside_convex is_barrier); trivial. lra.
  - intros x y from short. rewrite <- (step x y). now apply (ball_inside is_barrier).
  - intros x y v from r short. generalize (ball_norms is_barrier x _ v from short).
    rewrite step. fold r. split; [| apply Rle_div_r]; lra.
  - intros x y from to.
    generalize (grad_growth is_barrier x (y -v x) 1 Rle_0_1
                  (fun s => inside_convex is_barrier x y s from to)).
    replace (x +v _) with y by vector. cbv zeta. now rewrite !Rmult_1_l.
  - intros x y from r short v. generalize (grad_taylor is_barrier x _ v from short). now rewrite step.
  - intros x from v. unfold norm. rewrite <- sqrt_mult_alt by lra.
    apply Rle_trans with (1 := Rle_abs _). rewrite <- sqrt_Rsqr_abs, Rsqr_pow2.
    now apply sqrt_le_1_alt, (parameter_bound is_barrier).
  - exact slope_towards_set.
  - exact distance_uphill.
Qed.

End Barrier.
