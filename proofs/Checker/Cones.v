(** How deep a fixed direction [e] lies in each cone, and in its dual. *)

From Proxpath Require Export Checker.Pieces Checker.Solvable.

Lemma abs_between a b : Rabs a <= b <-> - b <= a <= b.
Proof. unfold Rabs. destruct Rcase_abs; lra. Qed.

(** * The second-order cone: [e = (1, 0, ...)] *)

Lemma norm_monotone n u v : (forall i, (i < n)%nat -> Rabs (u i) <= v i) -> norm n u <= norm n v.
Proof. intros below. apply sqrt_le_1_alt, sum_le. intros i ?%in_below%below%abs_between. nra. Qed.

Lemma entry_below_norm n u i : (i < n)%nat -> Rabs (u i) <= norm n u.
Proof.
  intros listed%in_below. apply (term_le_sum _ (fun j => u j * u j)) in listed; [|intros; nra].
  rewrite <- sqrt_Rsqr_abs. now apply sqrt_le_1_alt.
Qed.

Lemma norm_below_sum n u : norm n u <= sum (below n) (fun i => Rabs (u i)).
Proof.
  assert (nonneg : forall n, 0 <= sum (below n) (fun i => Rabs (u i))) by auto using sum_nonneg, Rabs_pos.
  apply norm_le; trivial. unfold dot. induction n as [|n IH]; simpl; [lra|]. specialize (nonneg n).
  unfold Rabs at 1 3. destruct Rcase_abs; nra.
Qed.

Lemma norm_near n u c d : (forall i, Rabs (u i - c i) <= d i) -> norm n u <= norm n c + sum (below n) d.
Proof.
  intros near. replace u with (fun i => c i + 1 * (u i - c i)) by (extensionality i; ring).
  apply (Rle_trans _ _ _ (norm_along _ _ _ _ Rle_0_1)). rewrite Rmult_1_l.
  apply Rplus_le_compat_l, (Rle_trans _ _ _ (norm_below_sum _ _)). auto using sum_le.
Qed.

(** * The exponential cone: [e = (-2, 1, 2)] *)

Lemma exponential_core u v w : u <= 0 -> 0 <= v <= w -> exponential_cone u v w.
Proof.
  intros ? [[positive | <-] ?]; [left; split; trivial | right; lra].
  assert (u / v <= 0) as [below%exp_increasing | ->] by (apply Rinv_0_lt_compat in positive; nra);
    rewrite exp_0 in *; nra.
Qed.

Lemma exponential_near u v w a b c D : Rabs (u - a) + Rabs (v - b) + Rabs (w - c) <= D ->
  exponential_cone (a + (D + D)) (b - D) (c - (D + D)) -> exponential_cone u v w.
Proof.
  intros near inside.
  assert (rest : exponential_cone (u - a - 2 * D) (v - b + D) (w - c + 2 * D))
    by (apply exponential_core; unfold Rabs in near; repeat destruct Rcase_abs; lra).
  pose proof (exponential_along _ _ _ 1 _ _ _ Rle_0_1 inside rest) as both.
  ring_simplify (a + (D + D) + 1 * (u - a - 2 * D)) (b - D + 1 * (v - b + D)) (c - (D + D) + 1 * (w - c + 2 * D)) in both.
  exact both.
Qed.

Lemma exponential_entries u v w : exponential_cone u v w ->
  let top := - 2 * u + v + 2 * w in Rabs u <= top /\ Rabs v <= top /\ Rabs w <= top.
Proof.
  intros inside. destruct (exponential_signs _ _ _ inside) as (? & ? & _).
  pose proof (exponential_tangent _ _ _ 1 inside). pose proof (exp_ineq1_le 1).
  assert (2 * u <= w) by (destruct (Rle_dec u 0); nra). cbv zeta. rewrite !abs_between. lra.
Qed.

(** * The power cone: [e = (2, 2, 0)] *)

Lemma mean_above_least a u v m : 0 <= a <= 1 -> m <= u -> m <= v -> m <= mean a u v.
Proof.
  intros. destruct (Rle_lt_dec m 0); [pose proof (mean_nonneg a u v); lra|].
  pose proof (ln_monotone m u ltac:(lra)). pose proof (ln_monotone m v ltac:(lra)).
  rewrite mean_positive, <- (exp_ln m) at 1 by lra.
  assert (ln m <= a * ln u + (1 - a) * ln v) as [| ->] by nra; [left; now apply exp_increasing | lra].
Qed.

Lemma power_near alpha u v w a b c D : 0 < alpha < 1 -> Rabs (u - a) + Rabs (v - b) + Rabs (w - c) <= D ->
  power_cone alpha (a - (D + D)) (b - (D + D)) c -> power_cone alpha u v w.
Proof.
  intros between near inside.
  assert (rest : power_cone alpha (u - a + 2 * D) (v - b + 2 * D) (w - c)).
  { repeat split; [..| apply mean_above_least]; unfold Rabs in *; repeat destruct Rcase_abs; lra. }
  pose proof (power_along _ _ _ _ 1 _ _ _ between Rle_0_1 inside rest) as both.
  ring_simplify (a - (D + D) + 1 * (u - a + 2 * D)) (b - (D + D) + 1 * (v - b + 2 * D)) (c + 1 * (w - c)) in both.
  exact both.
Qed.

Lemma power_entries a u v w : 0 < a < 1 -> power_cone a u v w ->
  let top := 2 * u + 2 * v in Rabs u <= top /\ Rabs v <= top /\ Rabs w <= top.
Proof.
  intros ? (Hu & Hv & ?). pose proof (means_product a 1 1 u v ltac:(lra) Rle_0_1 Rle_0_1 Hu Hv).
  pose proof (mean_above_least a 1 1 1 ltac:(lra) ltac:(lra) ltac:(lra)). pose proof (mean_nonneg a u v).
  cbv zeta. rewrite (Rabs_pos_eq u), (Rabs_pos_eq v) by trivial. repeat split; nra.
Qed.

(** * The semidefinite cone: [e = I] *)

Definition lower_places n : list (nat * nat) := flat_map (fun i => map (pair i) (below (S i))) (below n).

Lemma in_lower_places n i j : In (i, j) (lower_places n) -> (j <= i < n)%nat.
Proof. intros (k & ?%in_below & (l & [= <- <-] & ?%in_below)%in_map_iff)%in_flat_map. lia. Qed.

Lemma quadratic_by_triangle n X v : symmetric X ->
  quadratic n X v = sum (lower_places n) (fun '(i, j) => (if i =? j then 1 else 2) * X i j * (v i * v j)).
Proof.
  intros same. unfold lower_places. rewrite sum_flat_map. induction n as [|n IH]; [reflexivity|].
  rewrite quadratic_last, IH by trivial. cbn [below sum map]. rewrite sum_map, Nat.eqb_refl.
  rewrite (sum_ext _ (fun j => (if n =? j then 1 else 2) * _ * _) (fun j => 2 * v n * (X n j * v j))), <- sum_scale.
  - unfold dot. ring.
  - intros j ?%in_below. destruct (Nat.eqb_spec n j); [lia | ring].
Qed.

Lemma two_squares n v i j : (i < n)%nat -> (j < n)%nat -> i <> j -> v i * v i + v j * v j <= dot n v v.
Proof.
  intros. rewrite <- (sum_single n i (fun k => v k * v k)), <- (sum_single n j (fun k => v k * v k)) by trivial.
  unfold dot. termwise. intros k _. destruct (Nat.eqb_spec i k), (Nat.eqb_spec j k); try lia; nra.
Qed.

Lemma semidefinite_near n X C d : symmetric X -> (forall i j, Rabs (X i j - C i j) <= d i j) ->
  let D := sum (lower_places n) (fun '(i, j) => d i j) in
  semidefinite n (fun i j => C i j + - D * identity i j) -> semidefinite n X.
Proof.
  intros same near D [lowered above]. split; [trivial | intros v]. specialize (above v).
  assert (symmetric C).
  { intros i j. specialize (lowered i j). cbv beta in lowered.
    rewrite (diagonal_symmetric (fun _ => 1) i j : identity i j = identity j i) in lowered. lra. }
  rewrite quadratic_plus, (quadratic_diagonal n (fun _ => 1) v : quadratic n identity v = _) in above.
  replace (sum _ _) with (dot n v v) in above by (apply sum_ext; intros; ring).
  enough (quadratic n C v - D * dot n v v <= quadratic n X v) by lra.
  rewrite !quadratic_by_triangle by trivial. unfold D. generalize (eq_refl (dot n v v)). generalize (dot n v v) at 2 3.
  intros square length. termwise. intros [i j] ?%in_lower_places.
  enough (small : Rabs ((if i =? j then 1 else 2) * (v i * v j)) <= square)
    by (pose proof (product_bounded _ _ _ _ (near i j) small); lra).
  apply abs_between. destruct (Nat.eqb_spec i j) as [<-|].
  - pose proof (term_le_sum (below n) (fun k => v k * v k) i ltac:(intros; nra) ltac:(apply in_below; lia)). unfold dot in *. nra.
  - pose proof (two_squares n v i j ltac:(lia) ltac:(lia) ltac:(lia)).
    pose proof (Rle_0_sqr (v i + v j)). pose proof (Rle_0_sqr (v i - v j)). unfold Rsqr in *. lra.
Qed.

Lemma semidefinite_entries n X i j : semidefinite n X -> (i < n)%nat -> (j < n)%nat ->
  Rabs (X i j) <= sum (below n) (fun k => X k k).
Proof.
  intros [same above] ? ?. set (e := diagonal (fun _ => 1)).
  assert (line : forall k l t, (k < n)%nat -> (l < n)%nat -> 0 <= X k k + 2 * t * X k l + t * t * X l l).
  { intros k l t ? ?. specialize (above (fun p => e k p + t * e l p)).
    rewrite quadratic_along in above by trivial. unfold quadratic, e in above.
    now rewrite !(dot_comm n (diagonal _ _)), !dot_unit in above. }
  assert (corner : forall k, (k < n)%nat -> X k k <= sum (below n) (fun k => X k k)).
  { intros k ?. rewrite <- (sum_single n k (fun k => X k k)) by trivial. apply sum_le. intros l ?%in_below.
    specialize (line l l 0). destruct (k =? l); intuition lra. }
  apply abs_between. generalize (line i j 1) (line i j (-1)) (corner i) (corner j). intuition lra.
Qed.
