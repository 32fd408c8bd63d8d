(** The power cone: its dual, and a test of membership in rationals. *)

From Proxpath Require Export Checker.Exact.

Lemma mean_positive a u v : 0 < u -> 0 < v -> mean a u v = exp (a * ln u + (1 - a) * ln v).
Proof.
  intros. unfold mean. destruct Rlt_dec as [|[]]; [now rewrite exp_plus | now apply Rmin_glb_lt].
Qed.

Lemma mean_zero a u v : u = 0 \/ v = 0 -> mean a u v = 0.
Proof. pose proof (Rmin_l u v). pose proof (Rmin_r u v). unfold mean. destruct Rlt_dec; lra. Qed.

Lemma mean_nonneg a u v : 0 <= mean a u v.
Proof. unfold mean. destruct Rlt_dec; [left; apply Rmult_lt_0_compat; apply exp_pos | lra]. Qed.

Lemma exp_above_tangent s u : 0 < u -> exp s * (1 + ln u - s) <= u.
Proof.
  intros. pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (exp_pos s)) (exp_ineq1_le (ln u - s))) as above.
  rewrite <- exp_plus, Rplus_minus, exp_ln in above; lra.
Qed.

(** The inequality of the weighted means. *)
Lemma means_product a p q u v : 0 <= a <= 1 -> 0 <= p -> 0 <= q -> 0 <= u -> 0 <= v ->
  mean a p q * mean a u v <= a * (p * u) + (1 - a) * (q * v).
Proof.
  intros ? Hp Hq Hu Hv. pose proof (Rmult_le_pos _ _ Hp Hu). pose proof (Rmult_le_pos _ _ Hq Hv).
  assert (0 <= a * (p * u) + (1 - a) * (q * v)) by (apply Rplus_le_le_0_compat; apply Rmult_le_pos; lra).
  destruct Hp, Hq; try (rewrite (mean_zero a p q) by lra; lra).
  destruct Hu, Hv; try (rewrite (mean_zero a u v) by lra; lra).
  rewrite !mean_positive, <- exp_plus by trivial. set (s := _ + (_ + _)).
  pose proof (Rmult_le_compat_l a _ _ ltac:(lra) (exp_above_tangent s (p * u) ltac:(nra))) as first.
  pose proof (Rmult_le_compat_l (1 - a) _ _ ltac:(lra) (exp_above_tangent s (q * v) ltac:(nra))) as second.
  rewrite ln_mult in first, second by trivial. set (e := exp s) in *. unfold s in first, second. lra.
Qed.

Lemma power_dual a p q r u v w : 0 < a < 1 ->
  power_cone a (p / a) (q / (1 - a)) r -> power_cone a u v w -> 0 <= p * u + q * v + r * w.
Proof.
  intros ? (Hp & Hq & Hr) (Hu & Hv & Hw). pose proof (product_bounded _ _ _ _ Hr Hw).
  pose proof (means_product a _ _ _ _ ltac:(lra) Hp Hq Hu Hv) as means.
  replace (a * _ + _) with (p * u + q * v) in means by (field; lra). lra.
Qed.

Lemma power_along a u v w t u' v' w' : 0 < a < 1 -> 0 <= t ->
  power_cone a u v w -> power_cone a u' v' w' -> power_cone a (u + t * u') (v + t * v') (w + t * w').
Proof.
  intros ? forward (Hu & Hv & ?) (Hu' & Hv' & ?).
  pose proof (Rmult_le_pos _ _ forward Hu'). pose proof (Rmult_le_pos _ _ forward Hv').
  split; [lra|]. split; [lra|]. apply (Rle_trans _ _ _ (abs_along _ _ _ forward)).
  apply Rle_trans with (mean a u v + t * mean a u' v'); [nra|].
  assert (edge : u + t * u' = 0 \/ v + t * v' = 0 -> mean a u v + t * mean a u' v' = 0).
  { intros zero. rewrite mean_zero by lra. destruct forward as [| <-]; [|ring].
    rewrite mean_zero; [ring|]. destruct zero; [left | right]; nra. }
  destruct (Req_dec (u + t * u') 0), (Req_dec (v + t * v') 0); try (rewrite edge by tauto; apply mean_nonneg).
  clear edge. set (U := u + t * u') in *. set (V := v + t * v') in *.
  assert (0 < U /\ 0 < V) as [HU HV] by (unfold U, V in *; lra).
  pose proof (Rinv_0_lt_compat _ HU) as p. pose proof (Rinv_0_lt_compat _ HV) as q.
  apply (Rmult_le_reg_l (mean a (/ U) (/ V))); [rewrite mean_positive by trivial; apply exp_pos|].
  replace (_ * mean a U V) with (a * (/ U * U) + (1 - a) * (/ V * V)).
  - pose proof (means_product a (/ U) (/ V) u v ltac:(lra) ltac:(lra) ltac:(lra) Hu Hv).
    pose proof (Rmult_le_compat_l _ _ _ forward
      (means_product a (/ U) (/ V) u' v' ltac:(lra) ltac:(lra) ltac:(lra) Hu' Hv')).
    set (P := / U) in *. set (Q := / V) in *. unfold U, V. lra.
  - rewrite !Rinv_l, !mean_positive, <- exp_plus, !ln_Rinv by trivial.
    transitivity (exp 0); [rewrite exp_0 | f_equal]; ring.
Qed.

(** * The test *)

Lemma ln_monotone a b : 0 < a <= b -> ln a <= ln b.
Proof. intros [? [| ->]]; [left; now apply ln_increasing | lra]. Qed.

(** Follows the binary digits of [a], each time putting a geometric mean in place of [u] or [v]. *)
Fixpoint is_mean_above fuel unit a u v w : bool :=
  if (w <=? lesser u v)%E then true else
  match fuel with
  | O => false
  | S fuel =>
      let m := (root (u * v * unit * unit) / unit)%E in
      if (w <=? greater u v)%E && negb (m <=? 0)%E && (m * m <=? u * v)%E then
        if (a <=? half)%E then is_mean_above fuel unit (a + a)%E m v w
        else is_mean_above fuel unit (a + a - 1)%E u m w
      else false
  end.

Lemma is_mean_above_sound unit w fuel : 0 < real w -> forall a u v,
  0 <= real a <= 1 -> 0 < real u -> 0 < real v -> is_mean_above fuel unit a u v w = true ->
  ln (real w) <= real a * ln (real u) + (1 - real a) * ln (real v).
Proof.
  intros ?. induction fuel as [|fuel IH]; intros a u v ? ? ?; cbn [is_mean_above];
    destruct (at_most_spec w (lesser u v)) as [low|_]; try easy.
  1, 2: rewrite real_lesser in low; pose proof (Rmin_l (real u) (real v)); pose proof (Rmin_r (real u) (real v));
    pose proof (ln_monotone (real w) (real u) ltac:(lra)); pose proof (ln_monotone (real w) (real v) ltac:(lra)); nra.
  generalize (root (u * v * unit * unit) / unit)%E. intro m. destruct (_ && _) eqn:tested; [passed | easy].
  assert (logs : ln (real m) + ln (real m) <= ln (real u) + ln (real v))
    by (rewrite <- !ln_mult by trivial; apply ln_monotone; nra).
  destruct (at_most_spec a half) as [side|side]; rewrite real_half in side; intros rest;
    apply IH in rest; trivial; autorewrite with real in rest |- *; clear IH; nra.
Qed.

(** On the boundary only [w^q <= u^p v^(q - p)] can tell, for [alpha = p / q]. *)
Definition is_power_above (alpha : Q) u v w : bool :=
  let (p, q) := (Z.to_N (Qnum alpha), Npos (Qden alpha)) in
  if (p <=? q)%N && (q <=? 1000)%N
  then (power w (N.to_nat q) <=? power u (N.to_nat p) * power v (N.to_nat q - N.to_nat p))%E else false.

Lemma is_power_above_sound alpha u v w : 0 < Q2R alpha -> 0 < real u -> 0 < real v -> 0 < real w ->
  is_power_above alpha u v w = true ->
  ln (real w) <= Q2R alpha * ln (real u) + (1 - Q2R alpha) * ln (real v).
Proof.
  destruct alpha as [p q]. intros positive ? ? ?. unfold is_power_above. cbn [Qnum Qden].
  rewrite <- RMicromega.Q2R_0 in positive. apply Rlt_Qlt in positive. unfold Qlt in positive. simpl in positive.
  destruct (_ && _) eqn:small; [apply andb_prop in small as [?%N.leb_le _] | easy].
  intros tested%at_most_true. autorewrite with real in tested.
  pose proof (ln_monotone _ _ (conj (pow_lt (real w) _ ltac:(trivial)) tested)) as logs.
  rewrite ln_mult, !ln_pow, minus_INR, !INR_IZR_INZ, !N_nat_Z, Z2N.id in logs by (auto using pow_lt; lia).
  cbn [Z.of_N] in logs. assert (0 < IZR (Zpos q)) by now apply IZR_lt.
  apply (Rmult_le_reg_l (IZR (Zpos q))); trivial. apply (Rle_trans _ _ _ logs).
  right. unfold Q2R. cbn [Qnum Qden]. field. lra.
Qed.

Definition is_exponent (alpha : Q) : bool := negb (exact alpha <=? 0)%E && negb (1 <=? exact alpha)%E.

Lemma is_exponent_sound alpha : is_exponent alpha = true -> 0 < Q2R alpha < 1.
Proof. unfold is_exponent. intros. now passed. Qed.

Definition is_in_power_cone (alpha : Q) (u v w : bigQ) : bool :=
  is_exponent alpha &&
  if (w =? 0)%E then (0 <=? u)%E && (0 <=? v)%E
  else if (u <=? 0)%E || (v <=? 0)%E then false
  else if (Qden alpha <=? 12)%positive then is_power_above alpha u v (size w)
  else
    let bits := (128 + 2 * (height u + height v + height w))%N in
    if is_mean_above (N.to_nat bits) (two_to bits) (exact alpha) u v (size w) then true
    else is_power_above alpha u v (size w).

Lemma is_in_power_cone_sound alpha u v w : is_in_power_cone alpha u v w = true ->
  0 < Q2R alpha < 1 /\ power_cone (Q2R alpha) (real u) (real v) (real w).
Proof.
  intros [between%is_exponent_sound tested]%andb_prop. split; [trivial|].
  destruct (w =? 0)%E eqn:zero.
  { passed. rewrite zero. repeat split; trivial. rewrite Rabs_R0. apply mean_nonneg. }
  destruct (at_most_spec u 0) as [|Hu]; [easy|]. destruct (at_most_spec v 0) as [|Hv]; [easy|].
  rewrite real_0 in Hu, Hv. split; [lra|]. split; [lra|].
  destruct (Rabs_pos (real w)) as [Hw | <-]; [|apply mean_nonneg]. rewrite <- real_size in *.
  enough (logs : ln (real (size w)) <= Q2R alpha * ln (real u) + (1 - Q2R alpha) * ln (real v)).
  { rewrite mean_positive, <- (exp_ln _ Hw) by trivial.
    destruct logs as [| ->]; [left; now apply exp_increasing | lra]. }
  destruct (Qden alpha <=? 12)%positive; [now apply is_power_above_sound|].
  cbv zeta in tested. destruct is_mean_above eqn:found in tested; [|now apply is_power_above_sound].
  apply is_mean_above_sound in found; rewrite ?real_exact in *; lra.
Qed.
