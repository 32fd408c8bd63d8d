(** How far central points lie from each other: across the two paths (Lemmas 2
    and 3, Corollary 1) and along the shifted one (Lemma 7). *)

From Proxpath Require Export Theory.LocalNorms.

(** The shift eta zeta0 has dual norm at most [m] all over the set. *)
Record bounded_shift {V : space} (f : barrier V) (shift : V -> R) (m : R) : Prop := {
  shift_linear : linear shift;
  shift_bound_nonneg : 0 <= m;
  shift_bound : forall x, inside f x -> dual_le f x shift m }.

Lemma no_shift_bounded {V : space} (f : barrier V) : bounded_shift f no_shift 0.
Proof. unfold no_shift. split; [split | | intros x _ v]; intros; lra. Qed.

Lemma sigma_range c nu m : 0 < c -> 1 <= nu -> 0 <= m -> 0 < sigma c nu m < 1.
Proof.
  intros. assert (1 <= sqrt nu) by (apply square_le_sqrt; lra). unfold sigma.
  rewrite lt_div, div_lt; nra.
Qed.

Section Paths.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu) {P : objective V}.

(** The subdifferential of G is monotone. *)
Lemma central_monotone shift t x shift' t' y : linear shift' ->
  central f P shift t x -> central f P shift' t' y ->
  t' * (grad f y (y -v x) - shift' (y -v x)) <= t * (grad f x (y -v x) - shift (y -v x)).
Proof.
  intros lin (_ & x_dom & at_x) (y_in & y_dom & at_y).
  specialize (at_x y y_dom). specialize (at_y x x_dom).
  rewrite (linear_swap _ x y lin), (linear_swap _ x y (grad_linear f facts y y_in)) in at_y. lra.
Qed.

Theorem lemma2 shift t plain shifted m : linear shift -> 0 < t ->
  central f P no_shift t plain -> central f P shift t shifted ->
  dual_le f plain shift m -> 0 <= m < 1 ->
  norm f plain (shifted -v plain) <= path_distance m.
Proof.
  intros lin ? on_plain on_shifted bound [? ?].
  apply ratio_inverse; [apply norm_nonneg | assumption |].
  apply (distance_from_gradients facts); [apply on_plain | apply on_shifted | assumption |].
  pose proof (central_monotone _ _ _ _ _ _ lin on_plain on_shifted) as monotone.
  unfold no_shift in monotone. specialize (bound (shifted -v plain)). nra.
Qed.

(** With K = eta |zeta0|* at the centre, n_nu K is the paper's m-bar-0. *)
Theorem corollary1_bound shift xf K : linear shift -> analytic_centre f xf -> 0 <= K ->
  dual_le f xf shift K -> bounded_shift f shift (n_nu nu * K).
Proof.
  intros lin centre ? bound. pose proof (n_nu_positive nu (nu_positive f nu facts)).
  split; [assumption | nra |]. intros x x_in. now apply (dual_from_centre facts xf).
Qed.

Theorem corollary1 shift xf K t plain shifted : linear shift -> analytic_centre f xf ->
  0 <= K -> dual_le f xf shift K -> n_nu nu * K < 1 -> 0 < t ->
  central f P no_shift t plain -> central f P shift t shifted ->
  norm f plain (shifted -v plain) <= path_distance (n_nu nu * K).
Proof.
  intros lin centre K_nonneg bound ? ? on_plain on_shifted.
  destruct (corollary1_bound shift xf K lin centre K_nonneg bound) as [_ ? everywhere].
  apply (lemma2 shift t); auto. apply everywhere, on_plain.
Qed.

Theorem lemma3 shift m t plain shifted x lambda : bounded_shift f shift m -> m < 1 / 2 -> 0 < t ->
  central f P no_shift t plain -> central f P shift t shifted ->
  norm f shifted (x -v shifted) <= lambda ->
  norm f plain (x -v plain) <= plain_distance lambda m.
Proof.
  intros [lin ? everywhere] ? ? on_plain on_shifted close.
  replace (plain_distance lambda m) with (moved_distance lambda (path_distance m))
    by (unfold plain_distance, moved_distance, path_distance; field; lra).
  apply (distance_via facts plain shifted); [apply on_plain | | apply div_lt; lra | assumption].
  apply (lemma2 shift t); auto; [apply everywhere, on_plain | lra].
Qed.

(** Lemma 7, with the term in the shift that the paper drops. *)
Theorem lemma7 shift m t rate old new : bounded_shift f shift m -> 0 < t ->
  central f P shift t old -> central f P shift ((1 - rate) * t) new ->
  let Delta := norm f new (old -v new) in
  Delta / (1 + Delta) <= Rabs rate * (sqrt nu + m).
Proof.
  intros [lin ? everywhere] ? on_old on_new. pose proof (proj1 on_new) as new_in.
  pose proof (sqrt_pos nu). pose proof (Rabs_pos rate).
  apply (distance_from_gradients facts); [assumption | apply on_old | nra |].
  pose proof (central_monotone _ _ _ _ _ _ lin on_new on_old) as monotone.
  set (d := old -v new) in *.
  assert (pull : Rabs (shift d - grad f new d) <= (sqrt nu + m) * norm f new d).
  { apply Rle_trans with (1 := Rabs_triang _ _). rewrite Rabs_Ropp.
    pose proof (dual_le_abs f facts new new_in _ _ lin (everywhere new new_in) d).
    pose proof (dual_le_abs f facts new new_in _ _ (grad_linear f facts new new_in)
                  (grad_bounded f nu facts new new_in) d). lra. }
  apply Rle_trans with (rate * (shift d - grad f new d)); [nra |].
  apply Rle_trans with (1 := Rle_abs _). rewrite Rabs_mult. nra.
Qed.

Theorem lemma7_schedule shift m t c old new : bounded_shift f shift m -> 0 < t -> 0 < c ->
  central f P shift t old -> central f P shift ((1 - sigma c nu m) * t) new ->
  norm f new (old -v new) <= c.
Proof.
  intros bounded t_positive ? on_old on_new.
  pose proof (lemma7 _ _ _ _ _ _ bounded t_positive on_old on_new) as ratio. cbv zeta in ratio.
  pose proof (sqrt_lt_R0 _ (nu_positive f nu facts)). pose proof (shift_bound_nonneg _ _ _ bounded).
  rewrite Rabs_pos_eq in ratio by (apply div_nonneg; nra).
  replace (sigma c nu m * (sqrt nu + m)) with (c / (1 + c)) in ratio by (unfold sigma; field; lra).
  replace c with (c / (1 + c) / (1 - c / (1 + c))) by (field; lra).
  apply ratio_inverse; [apply norm_nonneg | apply div_lt; lra | assumption].
Qed.

End Paths.
