(** The paper's definition of self-concordance, by the third derivative, implies Renegar's. *)

From Coq Require Import Classical.
From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Base.Fractions Barrier.SelfConcordant.

(** [third x] is the third derivative of [F], a symmetric trilinear form. *)
Record third_derivative_bound {V : space} (F : V -> R) (f : barrier V) (third : V -> V -> V -> V -> R) : Prop := {
  paper_well_formed :> well_formed f;
  paper_convex : forall x y s, inside f x -> inside f y -> 0 <= s <= 1 -> inside f (x +v s *v (y -v x));
  paper_open : forall x u, inside f x -> locally 0 (fun s : R => inside f (x +v s *v u));
  paper_grad : forall x u, inside f x -> is_derive (fun s => F (x +v s *v u)) 0 (grad f x u);
  paper_hess : forall x u v, inside f x -> is_derive (fun s => grad f (x +v s *v u) v) 0 (hess f x u v);
  paper_third : forall x u v, inside f x -> is_derive (fun s => hess f (x +v s *v u) v v) 0 (third x u v v);
  third_linear : forall x u v, inside f x -> linear (third x u v);
  third_symmetric : forall x u v w, inside f x -> third x u v w = third x v u w /\ third x u v w = third x u w v;
  third_bounded : forall x u, inside f x -> Rabs (third x u u u) <= 2 * norm f x u ^ 3;
  (** F is unbounded on a segment that ends outside the domain. *)
  paper_closed : forall x d K, (forall s, 0 <= s < 1 -> inside f (x +v s *v d) /\ F (x +v s *v d) <= K) -> inside f (x +v d) }.

(** * A symmetric trilinear form is no larger off the diagonal than on it *)

(** On the unit circle, by interpolation at three angles with Fejer's weights. *)
Lemma on_the_circle A B C D K angle :
  (forall c s, c * c + s * s = 1 -> A * c ^ 3 + 3 * B * c ^ 2 * s + 3 * C * c * s ^ 2 + D * s ^ 3 <= K) ->
  A * cos angle + B * sin angle <= K.
Proof.
  intros below. set (c := cos (angle / 3)). set (s := sin (angle / 3)). set (r := sqrt 3).
  assert (unit : s * s = 1 - c * c) by (pose proof (sin2_cos2 (angle / 3)) as one; unfold Rsqr in one; fold c s in one; lra).
  assert (root : r * r = 3) by (apply sqrt_sqrt; lra).
  replace angle with (angle / 3 + (angle / 3 + angle / 3)) by field. repeat rewrite ?cos_plus, ?sin_plus. fold c s.
  clearbody c s r.
  assert (node : forall a b, a * a + b * b = 1 ->
    0 <= (4 * a * a - 1) ^ 2 * (K - (A * a ^ 3 + 3 * B * a ^ 2 * b + 3 * C * a * b ^ 2 + D * b ^ 3))).
  { intros a b ?%below. apply Rmult_le_pos; [apply pow2_ge_0 | lra]. }
  pose proof (node c s ltac:(lra)) as first.
  pose proof (node ((- c - r * s) / 2) ((r * c - s) / 2) ltac:(field [unit root])) as second.
  pose proof (node ((- c + r * s) / 2) ((- r * c - s) / 2) ltac:(field [unit root])) as last.
  pose proof (Rplus_le_le_0_compat _ _ first (Rplus_le_le_0_compat _ _ second last)) as all.
  match goal with _ : 0 <= ?total |- ?mixed <= K => enough (total = 9 * (K - mixed)) by lra end. field [unit root].
Qed.

Section Trilinear.
Context {V : space} (h : V -> V -> R) (T : V -> V -> V -> R) (inner : inner_product h).
Hypotheses (lin : forall u v, linear (T u v)) (swaps : forall u v w, T u v w = T v u w /\ T u v w = T u w v).
Hypothesis diagonal : forall u, T u u u <= 2 * sqrt (h u u) ^ 3.

Lemma last_place u v a p b q : T u v (a *v p +v b *v q) = a * T u v p + b * T u v q.
Proof. now rewrite (linear_add (lin u v)), !(linear_scale (lin u v)). Qed.

Lemma rotate u v w : T u v w = T v w u.
Proof. now rewrite (proj1 (swaps u v w)), (proj2 (swaps v u w)). Qed.

Lemma cubic a p b q : let w := a *v p +v b *v q in
  T w w w = T p p p * a ^ 3 + 3 * T p p q * a ^ 2 * b + 3 * T p q q * a * b ^ 2 + T q q q * b ^ 3.
Proof.
  intros w. unfold w at 3. rewrite last_place, !(rotate w w). unfold w at 2 4. rewrite !last_place, !(rotate w). unfold w.
  rewrite !last_place.
  rewrite (rotate q p p), (rotate p q p), (rotate q p p), (rotate q q p), (rotate q p q). ring.
Qed.

(** For [v] and [e] orthogonal, each no longer than 1. *)
Lemma in_a_plane v e a b : h v v <= 1 -> h e e <= 1 -> h v e = 0 -> a * a + b * b = 1 -> 0 <= b -> T v v v * a + T v v e * b <= 2.
Proof.
  intros short_v short_e across unit nonneg. assert (range : -1 <= a <= 1) by nra.
  replace b with (sin (acos a)); [rewrite <- (cos_acos a range) at 1|].
  - apply (on_the_circle _ _ (T v e e) (T e e e)). intros c s one. rewrite <- cubic. apply (Rle_trans _ _ _ (diagonal _)).
    set (length := sqrt _). assert (0 <= length <= 1); [split; [apply sqrt_pos | apply sqrt_le_square;
      [lra|]] | clearbody length; nra].
    rewrite (inner_expand h inner), (inner_scale h inner), (linear_scale (inner_linear_left h inner e)), across. nra.
  - rewrite sin_acos by trivial. unfold Rsqr. replace (1 - a * a) with (b * b) by lra. now apply sqrt_square.
Qed.

Lemma short_direction d v : h v v = 1 \/ h v v = 0 -> h d d < 1 -> T v v d <= 2.
Proof.
  intros unit short. pose proof (inner_discriminant h inner v d) as schwarz. set (a := h v d) in *.
  assert (a * a < 1 /\ a * h v v = a) as [? along] by (destruct unit as [same | same]; rewrite same in *; split; nra).
  set (b := sqrt (1 - a * a)). assert (0 < b) by (apply sqrt_lt_R0; lra).
  assert (square : b * b = 1 - a * a) by (apply sqrt_sqrt; lra).
  set (e := / b *v (d +v - a *v v)). replace d with (a *v v +v b *v e) by (unfold e; coordinates; field; lra).
  rewrite last_place, !(Rmult_comm _ (T _ _ _)). apply in_a_plane; try lra; unfold e.
  - rewrite (inner_scale h inner), (inner_expand h inner), (inner_symmetric h inner d v), <- Rinv_mult, Rmult_comm. fold a.
    apply div_le; nra.
  - pose proof (inner_linear h inner v) as right. rewrite (linear_scale right), (linear_add right), (linear_scale right).
    fold a. apply Rmult_eq_0_compat_l. lra.
Qed.

Lemma any_direction d v : h v v = 1 \/ h v v = 0 -> T v v d <= 2 * sqrt (h d d).
Proof.
  intros unit. apply le_epsilon. intros eps ?. pose proof (sqrt_pos (h d d)). set (k := sqrt (h d d) + eps / 2).
  assert (0 < k) by (unfold k; lra). pose proof (short_direction (/ k *v d) v unit) as bound.
  rewrite (linear_scale (lin v v)), (inner_scale h inner), <- Rinv_mult, !(Rmult_comm (/ _)) in bound.
  apply div_le in bound; trivial; [unfold k in bound; lra|]. apply div_lt; [nra|].
  rewrite <- (sqrt_sqrt (h d d)) by apply inner. unfold k. nra.
Qed.

Theorem mixed_bound d v : T v v d <= 2 * sqrt (h d d) * h v v.
Proof.
  assert (scaled : forall k, k * k * h v v = 1 \/ k * k * h v v = 0 -> k * k * T v v d <= 2 * sqrt (h d d)).
  { intros k. rewrite <- (inner_scale h inner). intros bound%(any_direction d).
    rewrite <- (rotate d), (linear_scale (lin _ _)), <- (rotate v), (linear_scale (lin _ _)), <- (rotate v v d) in bound. lra. }
  destruct (inner_nonneg h inner v) as [positive | null].
  - specialize (scaled (sqrt (/ h v v))). rewrite sqrt_sqrt, !(Rmult_comm (/ _)) in scaled by now apply Rlt_le, Rinv_0_lt_compat.
    apply div_le, scaled; trivial. left. field. lra.
  - rewrite <- null in *. apply Rnot_lt_le. intros above. pose proof (sqrt_pos (h d d)).
    specialize (scaled (sqrt ((2 * sqrt (h d d) + 1) / T v v d))).
    rewrite sqrt_sqrt in scaled by (apply div_nonneg; lra).
    replace (_ * T v v d) with (2 * sqrt (h d d) + 1) in scaled by (field; lra). lra.
Qed.

End Trilinear.

(** * Along a segment *)

Section Segment.
Context {V : space} {F : V -> R} {f : barrier V} {third} (B : third_derivative_bound F f third).

Lemma third_mixed x d v : inside f x -> Rabs (third x d v v) <= 2 * norm f x d * hess f x v v.
Proof.
  intros within. pose proof (fun u v w => third_symmetric _ _ _ B x u v w within) as swaps.
  pose proof (fun u v => third_linear _ _ _ B x u v within) as lin.
  assert (bound := mixed_bound _ _ (hess_inner f B x within) lin swaps (fun u =>
    Rle_trans _ _ _ (Rle_abs _) (third_bounded _ _ _ B x u within))).
  rewrite (rotate _ swaps). generalize (bound d v) (bound (-1 *v d) v). fold (norm f x (-1 *v d)) (norm f x d).
  rewrite (linear_scale (lin v v)), (norm_opposite f B x within). intros. apply Rabs_le. lra.
Qed.

Lemma derivative_along (u : V -> R) x d s l : is_derive (fun t => u (x +v s *v d +v t *v d)) 0 l ->
  is_derive (fun t => u (x +v t *v d)) s l.
Proof. intros D. apply is_derive_translate, is_derive_same with (1 := D); trivial. intros t. f_equal. vector. Qed.

Variables (x d : V) (rho : R).
Hypotheses (from : inside f x) (range : norm f x d < rho < 1).

Let at_step s := x +v s *v d.
Let curve v s := hess f (at_step s) v v.

Lemma at_zero : at_step 0 = x.
Proof. unfold at_step. vector. Qed.

Lemma before b s : inside f (at_step b) -> 0 <= s <= b -> inside f (at_step s).
Proof.
  intros to ?. destruct (Req_dec s 0) as [-> |]; [now rewrite at_zero|].
  replace (at_step s) with (x +v s / b *v (at_step b -v x)) by (unfold at_step; coordinates; field; lra).
  apply B; trivial. rewrite le_div, div_le; lra.
Qed.

Lemma curve_derivative v s : inside f (at_step s) -> is_derive (curve v) s (third (at_step s) d v v).
Proof. intros. now apply (derivative_along (fun y => hess f y v v)), B. Qed.

Lemma step_grows b : 0 <= b <= 1 -> inside f (at_step b) -> (1 - b * rho) * norm f (at_step b) d <= rho.
Proof.
  intros ? to. pose proof (norm_nonneg f x d). set (eps := rho * rho - curve d 0).
  assert (0 < eps) by (unfold eps, curve; rewrite at_zero, <- (norm_square f B x from); nra).
  set (size s := sqrt (curve d s + eps)).
  assert (larger : forall s, 0 <= s <= b -> 0 < curve d s + eps /\ 0 <= norm f (at_step s) d < size s /\ curve d s = norm f (at_step s) d ^ 2).
  { intros s within%(before b s to). pose proof (inner_nonneg _ (hess_inner f B _ within) d) as nonneg.
    fold (curve d s) in nonneg.
    repeat split; [lra | apply norm_nonneg | apply sqrt_lt_1_alt; fold (curve d s); lra | now apply eq_sym, pow2_sqrt]. }
  assert (slow : - b - - 0 <= / size b - / size 0).
  { apply (increment_le (fun s => - s) (fun _ => -1) (fun s => / size s) (fun s =>
      third (at_step s) d d d * (-1 / (2 * size s ^ 3)))); [lra | ..]; intros s early.
    - now auto_derive.
    - destruct (larger s early) as (? & ? & _). unfold size in *.
      apply (is_derive_comp (fun a => / sqrt (a + eps)) (curve d)); [|now apply curve_derivative, (before b)].
      auto_derive; [repeat split | field]; lra.
    - destruct (larger s early) as (_ & ? & _). pose proof (Rle_trans _ _ _ (Rle_abs _)
        (third_bounded _ _ _ B _ d (before b s to early))).
      pose proof (pow_incr (norm f (at_step s) d) (size s) 3 ltac:(lra)). pose proof (pow_lt (size s) 3 ltac:(lra)).
      unfold Rdiv. rewrite <- Rmult_assoc. apply le_div; lra. }
  replace (size 0) with rho in slow by (unfold size, eps; rewrite Rplus_minus, sqrt_square; lra).
  destruct (larger b ltac:(lra)) as (_ & ? & _). apply Rle_trans with ((1 - b * rho) * size b); [apply Rmult_le_compat_l; nra|].
  apply (Rmult_le_compat_l (rho * size b)) in slow; [|nra].
  replace (_ * (/ _ - _)) with (rho - size b) in slow by (field; lra). lra.
Qed.

Lemma curve_changes v s : 0 <= s <= 1 -> inside f (at_step s) ->
  Rabs ((1 - s * rho) * third (at_step s) d v v) <= 2 * rho * curve v s.
Proof.
  intros early within. pose proof (norm_nonneg f x d). assert (0 <= 1 - s * rho) as room by nra.
  rewrite Rabs_mult, (Rabs_pos_eq _ room).
  pose proof (Rmult_le_compat_l _ _ _ room (third_mixed _ d v within)).
  pose proof (Rmult_le_compat_r _ _ _ (inner_nonneg _ (hess_inner f B _ within) v) (step_grows s early within)).
  unfold curve. lra.
Qed.

Lemma curve_bounds v b : 0 <= b <= 1 -> inside f (at_step b) ->
  (1 - b * rho) ^ 2 * curve v b <= curve v 0 /\ (1 - b * rho) ^ 2 * curve v 0 <= curve v b.
Proof.
  intros ? to. pose proof (norm_nonneg f x d).
  assert (each : forall s, 0 <= s <= b -> 0 < 1 - s * rho /\ is_derive (curve v) s (third (at_step s) d v v) /\
    - (2 * rho * curve v s) <= (1 - s * rho) * third (at_step s) d v v <= 2 * rho * curve v s).
  { intros s early. pose proof (before b s to early). split; [nra|].
    split; [now apply curve_derivative | apply Rabs_le_between, curve_changes; trivial; lra]. }
  clearbody curve. split.
  - enough ((1 - b * rho) ^ 2 * curve v b - (1 - 0 * rho) ^ 2 * curve v 0 <= 0 - 0) by lra.
    apply (increment_le (fun s => (1 - s * rho) ^ 2 * curve v s) (fun s =>
      (1 - s * rho) * ((1 - s * rho) * third (at_step s) d v v - 2 * rho * curve v s))
             (fun _ => 0) (fun _ => 0)); [lra | ..]; intros s (? & D & ?)%each; [| now auto_derive | nra].
    auto_derive; [eexists; exact D | replace (Derive _ s) with (third (at_step s) d v v)
      by exact (eq_sym (is_derive_unique _ _ _ D)); ring].
  - destruct (each b ltac:(lra)) as [? _]. rewrite Rmult_comm. apply le_div; [nra|].
    enough (0 - 0 <= curve v b / (1 - b * rho) ^ 2 - curve v 0 / (1 - 0 * rho) ^ 2) as grows
      by (replace ((1 - 0 * rho) ^ 2) with 1 in grows by ring; lra).
    apply (increment_le (fun _ => 0) (fun _ => 0) (fun s => curve v s / (1 - s * rho) ^ 2)
             (fun s => ((1 - s * rho) * third (at_step s) d v v + 2 * rho * curve v s) / (1 - s * rho) ^ 3)); [lra | ..];
      intros s (? & D & ?)%each; [now auto_derive | | apply div_nonneg; [lra | now apply pow_lt]].
    auto_derive; [repeat split; [eexists; exact D | nra] | replace (Derive _ s) with (third (at_step s) d v v)
      by exact (eq_sym (is_derive_unique _ _ _ D)); field; lra].
Qed.

Lemma value_bounded : exists K, forall b, 0 <= b <= 1 -> inside f (at_step b) -> F (at_step b) <= K.
Proof.
  pose proof (norm_nonneg f x d). set (L := (rho / (1 - rho)) ^ 2). assert (0 <= L) by apply pow2_ge_0.
  assert (slope : forall b, 0 <= b <= 1 -> inside f (at_step b) -> grad f (at_step b) d - grad f (at_step 0) d <= L * b - L * 0).
  { intros b ? to. apply (increment_le (fun s => grad f (at_step s) d) (curve d) (fun s => L * s) (fun _ => L)); [lra | ..];
      intros s early; pose proof (before b s to early) as within;
        [now apply (derivative_along (fun y => grad f y d)), B | auto_derive; [easy | ring] |].
    pose proof (step_grows s ltac:(lra) within). pose proof (norm_nonneg f (at_step s) d). unfold curve.
    rewrite <- (norm_square f B _ within).
    assert (0 <= (1 - s) * rho * norm f (at_step s) d) by (repeat apply Rmult_le_pos; lra).
    assert (norm f (at_step s) d <= rho / (1 - rho)) by (apply le_div; lra). unfold L. nra. }
  set (M := Rabs (grad f (at_step 0) d) + L). exists (F (at_step 0) + M). intros b ? to.
  pose proof (Rle_abs (grad f (at_step 0) d)). assert (0 <= M) by (pose proof (Rabs_pos (grad f (at_step 0) d)); unfold M; lra).
  enough (F (at_step b) - F (at_step 0) <= M * b - M * 0) by nra.
  apply (increment_le (fun s => F (at_step s)) (fun s => grad f (at_step s) d) (fun s => M * s) (fun _ => M)); [lra | ..];
    intros s early; pose proof (before b s to early) as within; [now apply (derivative_along F), B | auto_derive;
      [easy | ring] |].
  specialize (slope s ltac:(lra) within). unfold M. nra.
Qed.

(** The steps that stay inside have a greatest, since F is bounded on them, and that is 1 since the domain is open. *)
Lemma step_inside : inside f (at_step 1).
Proof.
  set (stays b := 0 <= b <= 1 /\ inside f (at_step b)). assert (start : stays 0) by (split; [lra | now rewrite at_zero]).
  destruct (completeness stays) as (top & upper & least); [exists 1; now intros b [] | now exists 0 |].
  assert (0 <= top <= 1) by (split; [now apply upper | apply least; now intros b []]).
  assert (last : inside f (at_step top)).
  { destruct (Req_dec top 0) as [-> |]; [apply start|]. destruct value_bounded as [K bounded].
    apply (paper_closed _ _ _ B x (top *v d) K). intros s ?.
    replace (x +v s *v (top *v d)) with (at_step (s * top)) by (unfold at_step; vector).
    assert (inside f (at_step (s * top))); [|split; [|apply bounded]; trivial; nra].
    apply NNPP. intros outside. enough (top <= s * top) by nra. apply least. intros b [_ to].
    apply Rnot_lt_le. intros ?. apply outside, (before b); trivial. nra. }
  destruct (Req_dec top 1) as [<- |]; trivial. destruct (paper_open _ _ _ B _ d last) as [[eps positive] near].
  set (s := Rmin (eps / 2) (1 - top)). assert (0 < s < eps /\ s <= 1 - top) by (unfold s, Rmin; destruct Rle_dec; lra).
  enough (top + s <= top) by lra. apply upper. split; [lra|].
  replace (at_step (top + s)) with (at_step top +v s *v d) by (unfold at_step; vector).
  apply near. change (Rabs (s - 0) < eps). rewrite Rabs_pos_eq; lra.
Qed.

End Segment.

Theorem third_derivative_concordant {V : space} F (f : barrier V) third : third_derivative_bound F f third -> self_concordant F f.
Proof.
  intros B. assert (ball : forall x d, inside f x -> norm f x d < 1 -> inside f (x +v 1 *v d)).
  { intros x d ? ?. apply (step_inside B x d ((1 + norm f x d) / 2)); trivial. lra. }
  split; try apply B; intros x d; replace (x +v d) with (x +v 1 *v d) by vector; [apply ball|].
  intros v from short. specialize (ball x d from short).
  assert (both : forall s, 0 <= s < 1 -> let k := s * (1 - norm f x d) in
    k * norm f x v <= norm f (x +v 1 *v d) v /\ k * norm f (x +v 1 *v d) v <= norm f x v).
  { intros s [[? | <-] ?] k; [|unfold k; rewrite !Rmult_0_l; split; apply norm_nonneg].
    destruct (curve_bounds B x d (1 - k) from ltac:(unfold k; nra) v 1 ltac:(lra) ball) as [upper lower].
    replace (x +v 0 *v d) with x in * by vector. split; (apply norms_squared; [unfold k; nra | now apply B .. | lra]). }
  split; apply le_at_one; intros s ?%both; cbv zeta in *; lra.
Qed.
