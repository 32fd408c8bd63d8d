(** The exponential cone: its dual, and a test of membership in rationals. *)

From Proxpath Require Export Checker.Exact.

Lemma exponential_signs u v w : exponential_cone u v w -> 0 <= v /\ 0 <= w /\ (v = 0 -> u <= 0).
Proof. pose proof (exp_pos (u / v)). intros [[] | ?]; repeat split; nra. Qed.

Lemma exponential_tangent u v w t : exponential_cone u v w -> exp t * (u + (1 - t) * v) <= w.
Proof.
  pose proof (exp_pos t). intros [[positive above] | (-> & ? & ?)]; [|nra].
  replace (exp (u / v)) with (exp t * exp (u / v - t)) in above by (rewrite <- exp_plus; f_equal; ring).
  replace (u + _) with (v * (1 + (u / v - t))) by (field; lra).
  pose proof (Rmult_le_compat_l (v * exp t) _ _ ltac:(nra) (exp_ineq1_le (u / v - t))). lra.
Qed.

Lemma exponential_along u v w t u' v' w' : 0 <= t ->
  exponential_cone u v w -> exponential_cone u' v' w' ->
  exponential_cone (u + t * u') (v + t * v') (w + t * w').
Proof.
  intros forward first second.
  destruct (exponential_signs _ _ _ first) as (? & ? & edge), (exponential_signs _ _ _ second) as (? & ? & edge').
  destruct (Rlt_dec 0 (v + t * v')); [left | right].
  - split; [trivial|]. set (s := _ / _).
    pose proof (exponential_tangent _ _ _ s first).
    pose proof (Rmult_le_compat_l t _ _ forward (exponential_tangent _ _ _ s second)).
    assert (same : u + t * u' = s * (v + t * v')) by (unfold s; field; lra).
    apply (f_equal (Rmult (exp s))) in same. lra.
  - assert (0 <= t * v') by nra. specialize (edge ltac:(lra)).
    destruct (Rmult_integral t v') as [-> | ?%edge']; repeat split; nra.
Qed.

(** The dual cone is a linear image of the cone. *)
Lemma exponential_dual a b c u v w :
  exponential_cone (a - b) (- a) c -> exponential_cone u v w -> 0 <= a * u + b * v + c * w.
Proof.
  intros dual inside. destruct (exponential_signs _ _ _ inside) as (? & nonneg & _).
  destruct dual as [[positive above] | (? & ? & ?)]; [|replace a with 0 in * by lra; nra].
  set (s := (a - b) / - a) in *. pose proof (exp_pos s).
  pose proof (Rmult_le_compat_l (- a * exp s) _ _ ltac:(nra) (exponential_tangent _ _ _ (- s) inside)) as tangent.
  replace (_ * (exp (- s) * _)) with (- a * u - b * v) in tangent
    by (rewrite exp_Ropp; unfold s in *; field; lra).
  pose proof (Rmult_le_compat_r _ _ _ nonneg above). lra.
Qed.

(** * The test

    [exp y <= 1 / (1 - y)] for [y = a / 2^k], squared [k] times in fixed point. *)

Definition quotient_above (a b : bigQ) : bigQ :=
  let guess := (- quotient (- a) b)%E in if (a <=? guess * b)%E then guess else (a / b)%E.

Lemma quotient_above_sound a b : 0 < real b -> real a <= real (quotient_above a b) * real b.
Proof.
  intros. unfold quotient_above. set (guess := (- quotient _ _)%E).
  destruct (at_most_spec a (guess * b)%E) as [tested|]; [now rewrite real_times in tested|].
  autorewrite with real. right. field. lra.
Qed.

(** [cap] only stops a number from growing without need. *)
Fixpoint squares_below k unit cap goal n : bool :=
  match k with
  | O => n <=? goal
  | S k => if n <=? cap then squares_below k unit cap goal (quotient_above (n * n) unit) else false
  end%E.

Lemma squares_below_sound unit cap goal k : 0 < real unit -> forall n y,
  exp y * real unit <= real n -> squares_below k unit cap goal n = true ->
  exp (2 ^ k * y) * real unit <= real goal.
Proof.
  intros positive. induction k as [|k IH]; intros n y above; cbn [squares_below pow].
  - intros. passed. rewrite Rmult_1_l. lra.
  - destruct at_most; [|easy]. replace (2 * 2 ^ k * y) with (2 ^ k * (y + y)) by ring. apply IH.
    apply (Rmult_le_reg_r (real unit)); trivial.
    refine (Rle_trans _ _ _ _ (quotient_above_sound _ _ positive)). rewrite real_times, exp_plus.
    pose proof (Rmult_lt_0_compat _ _ (exp_pos y) positive). nra.
Qed.

Definition is_exp_below_at (k : N) (a b : bigQ) : bool :=
  let y := (a / power (1 + 1) (N.to_nat k))%E in
  let unit := two_to (2 * k + magnitude_bits (/ b)) in
  if negb (unit <=? 0)%E && negb (1 <=? y)%E
  then squares_below (N.to_nat k) unit (unit * ceiling b + unit) (b * unit) (quotient_above unit (1 - y))
  else false.

Lemma is_exp_below_at_sound k a b : is_exp_below_at k a b = true -> exp (real a) <= real b.
Proof.
  unfold is_exp_below_at. generalize (two_to (2 * k + magnitude_bits (/ b))). intro unit.
  set (y := (a / _)%E). destruct (_ && _) eqn:tested; [intros squared | easy].
  apply andb_prop in tested as [positive%at_most_false small%at_most_false].
  rewrite real_0 in positive. rewrite real_1 in small.
  apply squares_below_sound with (y := real y) in squared; trivial.
  - replace (2 ^ _ * real y) with (real a) in squared; [rewrite real_times in squared; nra|].
    unfold y. autorewrite with real. replace (1 + 1) with 2 by lra. field. apply pow_nonzero. lra.
  - pose proof (quotient_above_sound unit (1 - y)) as above. rewrite real_minus, real_1 in above.
    apply (Rmult_le_reg_r (1 - real y)); [lra|]. refine (Rle_trans _ _ _ _ (above ltac:(lra))).
    pose proof (exp_pos (real y)). pose proof (exp_ineq1_le (- real y)) as tangent.
    apply (Rmult_le_compat_l (exp (real y))) in tangent; [|lra].
    rewrite exp_Ropp, Rinv_r in tangent by lra. nra.
Qed.

Fixpoint is_exp_below fuel limit k a b : bool :=
  match fuel, (k <=? limit)%N with
  | S fuel, true => if is_exp_below_at k a b then true else is_exp_below fuel limit (2 * k)%N a b
  | _, _ => false
  end.

Lemma is_exp_below_sound limit a b fuel : forall k,
  is_exp_below fuel limit k a b = true -> exp (real a) <= real b.
Proof.
  induction fuel as [|fuel IH]; intros k; [easy|]. cbn [is_exp_below]. destruct (k <=? limit)%N; [|easy].
  destruct is_exp_below_at eqn:found; eauto using is_exp_below_at_sound.
Qed.

Definition is_in_exponential_cone (u v w : bigQ) : bool :=
  if (v <=? 0)%E then (v =? 0)%E && (u <=? 0)%E && (0 <=? w)%E
  else let (a, b) := (u / v, w / v)%E in is_exp_below depth (512 + 4 * (height a + height b)) 32 a b.

Lemma is_in_exponential_cone_sound u v w :
  is_in_exponential_cone u v w = true -> exponential_cone (real u) (real v) (real w).
Proof.
  unfold is_in_exponential_cone. destruct (at_most_spec v 0) as [|positive].
  - intros. passed. now right.
  - intros below%is_exp_below_sound. autorewrite with real in positive, below. left. split; [trivial|].
    apply (Rle_trans _ _ _ (Rmult_le_compat_l _ _ _ (Rlt_le _ _ positive) below)). right. field. lra.
Qed.
