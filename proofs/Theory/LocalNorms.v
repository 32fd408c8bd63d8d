(** Consequences of the five facts that the lemmas share. *)

From Proxpath Require Export Base.Fractions Theory.Problem.

Lemma linear_swap {V : space} (w : V -> R) x y : linear w -> w (x -v y) = - w (y -v x).
Proof. intro lin. rewrite !(linear_sub lin). ring. Qed.

Lemma n_nu_positive nu : 0 < nu -> 0 < n_nu nu.
Proof. intro. unfold n_nu. pose proof (sqrt_pos nu). lra. Qed.

Section LocalNorms.
Context {V : space} {f : barrier V} {nu : R} (facts : five_facts f nu).

Lemma norm_there x y r v : inside f x -> norm f x (y -v x) <= r -> r < 1 ->
  norm f y v <= norm f x v / (1 - r).
Proof.
  intros x_in near small. destruct (norm_change f nu facts x y v x_in) as [_ upper]; [lra |].
  apply Rle_trans with (1 := upper). pose proof (norm_nonneg f x v). apply div_monotone; lra.
Qed.

Lemma norm_here x y r v : inside f x -> norm f x (y -v x) <= r -> r < 1 ->
  norm f x v <= norm f y v / (1 - r).
Proof.
  intros x_in near small. destruct (norm_change f nu facts x y v x_in) as [lower _]; [lra |].
  pose proof (norm_nonneg f x v). apply le_div; nra.
Qed.

(** A distance, measured at its other end. *)
Lemma distance_reversed x y r : inside f x -> norm f x (y -v x) <= r -> r < 1 ->
  norm f y (x -v y) <= r / (1 - r).
Proof.
  intros x_in near small. apply Rle_trans with (1 := norm_there x y r _ x_in near small).
  rewrite (norm_sub_swap f facts x x_in). pose proof (norm_nonneg f x (y -v x)).
  apply div_monotone; lra.
Qed.

(** The triangle inequality, when each side is measured at its own end. *)
Lemma distance_via a b x lambda Delta : inside f a ->
  norm f a (b -v a) <= Delta -> Delta < 1 -> norm f b (x -v b) <= lambda ->
  norm f a (x -v a) <= moved_distance lambda Delta.
Proof.
  intros a_in near small close. unfold moved_distance.
  apply Rle_trans with (1 := norm_via f facts a a_in b x a), Rplus_le_compat, near.
  apply Rle_trans with (1 := norm_here a b Delta _ a_in near small).
  pose proof (norm_nonneg f b (x -v b)). apply div_monotone; lra.
Qed.

(** Points with close gradients are close. *)
Lemma distance_from_gradients x y K : inside f x -> inside f y -> 0 <= K ->
  let r := norm f x (y -v x) in
  grad f y (y -v x) - grad f x (y -v x) <= K * r -> r / (1 + r) <= K.
Proof.
  intros x_in y_in K_nonneg r close. assert (0 <= r) by apply norm_nonneg.
  pose proof (Rle_trans _ _ _ (grad_monotone f nu facts x y x_in y_in) close) as bound.
  fold r in bound. rewrite div_le in bound |- * by lra. destruct (Req_dec r 0) as [-> | ?]; [lra |].
  apply Rmult_le_reg_r with r; lra.
Qed.

(** A local norm at the analytic centre is the smallest, up to n_nu:
    the unit ball at [x] lies in the set, and the set within n_nu of the centre. *)
Lemma centre_norm xf x v : analytic_centre f xf -> inside f x ->
  norm f xf v <= n_nu nu * norm f x v.
Proof.
  intros [xf_in stationary] x_in.
  pose proof (n_nu_positive nu (nu_positive f nu facts)) as n_positive.
  assert (reach : forall u, norm f x u < 1 -> norm f xf (x +v u -v xf) <= n_nu nu).
  { intros u short. apply (set_bounded f nu facts); [assumption | | rewrite stationary; lra].
    apply (inside_in_set f nu facts), (dikin_inside f nu facts x); [assumption |].
    now replace (x +v u -v x) with u by vector. }
  assert (unit_ball : forall u, norm f x u < 1 -> norm f xf u <= n_nu nu).
  { intros u short. pose proof (reach u short).
    pose proof (reach (-1 *v u)) as back. rewrite (norm_opposite f facts x x_in) in back.
    pose proof (norm_via f facts xf xf_in xf (x +v u) (x +v -1 *v u)) as across.
    replace (x +v u -v (x +v -1 *v u)) with (2 *v u) in across by vector.
    rewrite (norm_scale f facts xf xf_in), Rabs_pos_eq, (norm_sub_swap f facts xf xf_in xf) in across;
      lra. }
  apply Rnot_lt_le. intro longer. pose proof (norm_nonneg f x v).
  set (middle := (norm f xf v + n_nu nu * norm f x v) / 2).
  assert (0 < middle) by (unfold middle; nra).
  specialize (unit_ball (n_nu nu / middle *v v)).
  rewrite !(norm_scale f facts), Rabs_pos_eq in unit_ball by (assumption || apply div_nonneg; lra).
  assert (reorder : forall a, n_nu nu / middle * a = n_nu nu * a / middle) by (intro; field; lra).
  rewrite !reorder, div_lt, div_le in unit_ball by assumption. unfold middle in unit_ball. nra.
Qed.

Lemma dual_from_centre xf x w K : analytic_centre f xf -> inside f x -> 0 <= K ->
  dual_le f xf w K -> dual_le f x w (n_nu nu * K).
Proof.
  intros centre x_in ? bound v. specialize (bound v).
  pose proof (centre_norm xf x v centre x_in). nra.
Qed.

Lemma dual_nearby x y w K r : inside f x -> norm f x (y -v x) <= r -> r < 1 -> 0 <= K ->
  dual_le f x w K -> dual_le f y w (K / (1 - r)).
Proof.
  intros x_in near small ? bound v. specialize (bound v).
  pose proof (norm_here x y r v x_in near small). unfold Rdiv in *. nra.
Qed.

End LocalNorms.
