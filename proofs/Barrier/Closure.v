(** New barriers from old: sums, affine preimages (hence slices) and linear terms. *)

From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Barrier.SelfConcordant Barrier.FiniteSum.

Section Sums.
Context {V : space}.

Lemma linear_plus (u w : V -> R) : linear u -> linear w -> linear (fun v => u v + w v).
Proof. intros [a s] [b t]. split; intros; rewrite ?a, ?b, ?s, ?t; ring. Qed.

Lemma linear_times k (w : V -> R) : linear w -> linear (fun v => k * w v).
Proof. intros [a s]. split; intros; rewrite ?a, ?s; ring. Qed.

Lemma linear_null : linear (fun _ : V => 0).
Proof. split; intros; ring. Qed.

(** The barrier of an intersection. *)
Definition barrier_plus (f h : barrier V) : barrier V := {|
  inside x := inside f x /\ inside h x;
  grad x v := grad f x v + grad h x v;
  hess x u v := hess f x u v + hess h x u v |}.

Definition linear_term (w : V -> R) : barrier V := {|
  inside _ := True; grad _ v := w v; hess _ _ _ := 0 |}.

Lemma hess_nonneg (f : barrier V) x v : well_formed f -> inside f x -> 0 <= hess f x v v.
Proof. intros formed within. now apply formed. Qed.

(** [ball_norms] for any upper bound on the length of the step. *)
Lemma ball_hess F (f : barrier V) x d v r : self_concordant F f -> inside f x ->
  norm f x d <= r -> r < 1 ->
  (1 - r) * (1 - r) * hess f x v v <= hess f (x +v d) v v /\
  (1 - r) * (1 - r) * hess f (x +v d) v v <= hess f x v v.
Proof.
  intros concordant from le short. assert (lt : norm f x d < 1) by lra.
  pose proof (ball_inside concordant x d from lt). destruct (ball_norms concordant x d v from lt).
  pose proof (norm_nonneg f x v). pose proof (norm_nonneg f (x +v d) v).
  split; (apply norms_squared; [lra | now apply concordant .. |]);
    fold (norm f x v) (norm f (x +v d) v); nra.
Qed.

Theorem plus_concordant F f H h : self_concordant F f -> self_concordant H h ->
  self_concordant (fun x => F x + H x) (barrier_plus f h).
Proof.
  intros Cf Ch. set (both := barrier_plus f h).
  assert (formed : well_formed both).
  { split; intros x [If Ih]; [apply linear_plus; [now apply Cf | now apply Ch] |].
    destruct (hess_inner f Cf x If), (hess_inner h Ch x Ih). split; simpl; intros.
    - now apply linear_plus.
    - now f_equal.
    - now apply Rplus_le_le_0_compat. }
  assert (shorter : forall x d, inside both x -> norm f x d <= norm both x d /\ norm h x d <= norm both x d).
  { intros x d [If Ih]. pose proof (hess_nonneg f x d Cf If). pose proof (hess_nonneg h x d Ch Ih).
    split; apply sqrt_le_1_alt; simpl; lra. }
  assert (ball : forall x d, inside both x -> norm both x d < 1 -> inside both (x +v d)).
  { intros x d from short. destruct (shorter x d from), from.
    split; [apply (ball_inside Cf) | apply (ball_inside Ch)]; trivial; lra. }
  split; trivial.
  - intros x y s [] [] ?. split; [now apply Cf | now apply Ch].
  - intros x u []. apply (is_derive_plus (V := R_NormedModule)); [now apply Cf | now apply Ch].
  - intros x u v []. apply (is_derive_plus (V := R_NormedModule)); [now apply Cf | now apply Ch].
  - intros x d v from short. destruct (shorter x d from) as [Sf Sh].
    pose proof (ball_hess F f x d v _ Cf (proj1 from) Sf short).
    pose proof (ball_hess H h x d v _ Ch (proj2 from) Sh short).
    split; (apply norms_squared; [lra | apply formed; auto .. | simpl; lra]).
Qed.

Theorem plus_barrier F f nu H h mu :
  self_concordant_barrier F f nu -> self_concordant_barrier H h mu ->
  self_concordant_barrier (fun x => F x + H x) (barrier_plus f h) (nu + mu).
Proof.
  intros Bf Bh. pose proof (parameter_nonneg Bf). pose proof (parameter_nonneg Bh).
  split; [apply plus_concordant; [apply Bf | apply Bh] | lra |].
  intros x v [If Ih]. cbn [grad hess barrier_plus].
  assert (parabola : forall a b c s, 0 <= a -> 0 <= c -> b ^ 2 <= a * c -> 0 <= a * s ^ 2 + 2 * b * s + c).
  { intros a b c s [? | <-] ? ?; [pose proof (pow2_ge_0 (a * s + b)); nra |].
    assert (b = 0) as -> by nra. lra. }
  apply discriminant_nonpos; [intros s | lra].
  pose proof (parabola _ _ _ s H0 (hess_nonneg f x v Bf If) (parameter_bound Bf x v If)).
  pose proof (parabola _ _ _ s H1 (hess_nonneg h x v Bh Ih) (parameter_bound Bh x v Ih)). lra.
Qed.

Theorem linear_concordant w : linear w -> self_concordant w (linear_term w).
Proof.
  intros lin. split; try easy; simpl; intros.
  - split; [easy |]. split; simpl; intros; [apply linear_null | easy | lra].
  - apply (is_derive_ext (fun s => w x + s * w u)); [| auto_derive; [easy | ring]].
    intros s. now rewrite (linear_add lin), (linear_scale lin).
  - now auto_derive.
  - unfold norm. simpl. rewrite sqrt_0. lra.
Qed.

(** The sum of [f 0], ..., [f (m-1)]. *)
Fixpoint barrier_sum (m : nat) (f : nat -> barrier V) : barrier V :=
  match m with O => linear_term (fun _ => 0) | S k => barrier_plus (barrier_sum k f) (f k) end.

Lemma inside_sum m f x : inside (barrier_sum m f) x <-> forall i, (i < m)%nat -> inside (f i) x.
Proof.
  induction m; simpl; [easy |]. rewrite IHm. split; [| auto].
  intros [] i ?. destruct (Nat.eq_dec i m) as [-> |]; [easy | apply H; lia].
Qed.

Lemma grad_sum m f x v : grad (barrier_sum m f) x v = sum m (fun i => grad (f i) x v).
Proof. induction m; simpl; congruence. Qed.

Lemma hess_sum m f x u v : hess (barrier_sum m f) x u v = sum m (fun i => hess (f i) x u v).
Proof. induction m; simpl; congruence. Qed.

Theorem sum_barrier m F f nu :
  (forall i, (i < m)%nat -> self_concordant_barrier (F i) (f i) (nu i)) ->
  self_concordant_barrier (fun x => sum m (fun i => F i x)) (barrier_sum m f) (sum m nu).
Proof.
  induction m; intros each; simpl; [| apply plus_barrier; auto].
  split; [apply linear_concordant, linear_null | simpl; intros; lra ..].
Qed.

(** Only the values on the domain matter. *)
Theorem concordant_ext F (f : barrier V) H h : self_concordant F f ->
  (forall x, inside h x <-> inside f x) ->
  (forall x, inside f x -> H x = F x) ->
  (forall x v, inside f x -> grad h x v = grad f x v) ->
  (forall x u v, inside f x -> hess h x u v = hess f x u v) ->
  self_concordant H h.
Proof.
  intros C domain value first second.
  assert (norms : forall x v, inside f x -> norm h x v = norm f x v)
    by (intros; unfold norm; now rewrite second).
  assert (open : forall x u, inside f x -> locally 0 (fun s : R => inside f (x +v s *v u))).
  { intros x u from. apply filter_imp with (2 := near_zero _ 1 (norm_nonneg f x u) Rlt_0_1).
    intros s short. apply (ball_inside C); trivial. now rewrite (norm_scale f C). }
  split; [split | ..]; intros x; rewrite ?domain.
  - intros from. split; intros; rewrite !first by easy; now apply C.
  - intros from. split; [split | |]; intros; rewrite !second by easy; now apply C.
  - intros y s. rewrite !domain. apply C.
  - intros u from%domain. rewrite first by easy.
    apply is_derive_ext_loc with (2 := grad_derivative C x u from).
    apply filter_imp with (2 := open x u from). intros. symmetry. auto.
  - intros u v from%domain. rewrite second by easy.
    apply is_derive_ext_loc with (2 := hess_derivative C x u v from).
    apply filter_imp with (2 := open x u from). intros. symmetry. auto.
  - intros d from%domain. rewrite domain, norms by easy. now apply C.
  - intros d v from%domain. rewrite !(norms x) by easy. intros short.
    rewrite norms by now apply C. now apply C.
Qed.

End Sums.

Section Preimage.
Context {U V : space} (origin : V) (A : U -> V).

Record linear_map : Prop := {
  map_add : forall u v, A (u +v v) = A u +v A v;
  map_scale : forall a u, A (a *v u) = a *v A u }.

(** The barrier at origin + A u. When A maps onto the directions of a slice
    through [origin], this is the restriction to that slice. *)
Definition preimage (f : barrier V) : barrier U := {|
  inside x := inside f (origin +v A x);
  grad x v := grad f (origin +v A x) (A v);
  hess x u v := hess f (origin +v A x) (A u) (A v) |}.

Hypothesis lin : linear_map.

Lemma linear_compose w : linear w -> linear (fun u => w (A u)).
Proof. intros [add scale]. split; intros; now rewrite ?(map_add lin), ?(map_scale lin). Qed.

Theorem preimage_concordant F f :
  self_concordant F f -> self_concordant (fun u => F (origin +v A u)) (preimage f).
Proof.
  intros C. assert (step : forall x d, origin +v A (x +v d) = origin +v A x +v A d)
    by (intros; rewrite (map_add lin); vector).
  split; [split | ..]; unfold norm; simpl; intros x.
  - intros from. now apply linear_compose, C.
  - intros from. split; intros; [apply linear_compose | ..]; now apply C.
  - intros y s from to range. generalize (inside_convex C _ _ s from to range).
    replace (origin +v A (x +v _)) with (origin +v A x +v s *v (origin +v A y -v (origin +v A x))); trivial.
    unfold vsub. repeat rewrite ?(map_add lin), ?(map_scale lin). vector.
  - intros u from. apply is_derive_same with (1 := grad_derivative C _ (A u) from); trivial.
    intros s. now rewrite step, (map_scale lin).
  - intros u v from. apply is_derive_same with (1 := hess_derivative C _ (A u) (A v) from); trivial.
    intros s. now rewrite step, (map_scale lin).
  - intros d. rewrite step. apply C.
  - intros d v. rewrite step. apply C.
Qed.

Theorem preimage_barrier F f nu : self_concordant_barrier F f nu ->
  self_concordant_barrier (fun u => F (origin +v A u)) (preimage f) nu.
Proof.
  intros B. split; [apply preimage_concordant | | intros x v]; apply B.
Qed.

End Preimage.
