(** Barriers on the line: -log x, and intervals with parameter 1. *)

From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Barrier.FiveFacts Barrier.Closure.

(** A function of one variable, by its domain and its two derivatives. *)
Definition scalar (domain : R -> Prop) (first second : R -> R) : barrier line :=
  Build_barrier line domain (fun x v : R => first x * v) (fun x u v : R => second x * u * v).

Definition half_line := scalar (fun x => 0 < x) (fun x => - / x) (fun x => / x ^ 2).

Lemma half_line_norm (x v : R) : 0 < x -> norm half_line x v = Rabs v / x.
Proof.
  intros. rewrite <- (Rabs_pos_eq x) at 2 by lra. rewrite <- Rabs_div, <- sqrt_Rsqr_abs by lra.
  unfold norm, Rsqr. simpl. f_equal. field. lra.
Qed.

Lemma half_line_ball (x d : R) : 0 < x -> norm half_line x d < 1 -> Rabs d < x.
Proof. intros ?. rewrite half_line_norm, Rlt_div_l by easy. lra. Qed.

Lemma fraction_product_le a b v p q : 0 <= v -> 0 < b -> 0 < p -> 0 < q ->
  a * q <= p * b -> a / b * (v / p) <= v / q.
Proof.
  intros. replace (_ * _) with (a * v / (b * p)) by (field; lra). apply Rle_div_l; [nra |].
  replace (_ / _ * _) with (v * b * p / q) by (field; lra). apply (Rle_div_r _ _ q); nra.
Qed.

Theorem half_line_barrier : self_concordant_barrier (V := line) (fun x => - ln x) half_line 1.
Proof.
  split; [split; [split | ..] | lra |].
  - split; simpl; intros; ring.
  - intros x from. split; [split | |]; cbn -[pow] in *; intros; try ring.
    pose proof (Rinv_0_lt_compat _ (pow_lt _ 2 from)). nra.
  - simpl. intros x y s ? ? ?. destruct (Rle_dec x y); nra.
  - simpl. intros. auto_derive; [| field]; lra.
  - simpl. intros. auto_derive; [| field]; lra.
  - intros x d from short%half_line_ball; trivial. apply Rabs_def2 in short. simpl. lra.
  - intros x d v from short%half_line_ball; trivial. simpl in x, d, v, from |- *.
    pose proof (proj1 (Rabs_le_between d _) (Rle_refl _)). pose proof (Rabs_pos v).
    rewrite !half_line_norm by lra.
    replace (1 - _) with ((x - Rabs d) / x) by (field; lra).
    split; (apply fraction_product_le; [lra .. |]); [| apply Rmult_le_compat_r; lra].
    pose proof (Rabs_pos d). clear - H H1 short. nra.
  - simpl. intros. right. field. lra.
Qed.

(** -log (b + <a, x>), for a linear form a on any space. *)
Definition half_space {V : space} (a : V -> R) (b : R) := preimage (V := line) b a half_line.

Theorem half_space_barrier {V : space} (a : V -> R) b : linear a ->
  self_concordant_barrier (fun x => - ln (b + a x)) (half_space a b) 1.
Proof.
  intros [add scale].
  exact (preimage_barrier (V := line) b a (@Build_linear_map V line a add scale) _ _ _ half_line_barrier).
Qed.

Lemma linear_line k : linear (V := line) (fun x => k * x).
Proof. split; simpl; intros; ring. Qed.

(** -log (x - lower) - log (upper - x) - tilt x. *)
Definition interval lower upper tilt := scalar (fun x => lower < x < upper)
  (fun x => - / (x - lower) + / (upper - x) - tilt)
  (fun x => / (x - lower) ^ 2 + / (upper - x) ^ 2).

Lemma interval_concordant lower upper tilt :
  self_concordant (V := line) (fun x => - ln (x - lower) - ln (upper - x) - tilt * x)
    (interval lower upper tilt).
Proof.
  pose proof (half_space_barrier _ (- lower) (linear_line 1)) as above.
  pose proof (half_space_barrier _ upper (linear_line (-1))) as below.
  apply concordant_ext with (1 := plus_concordant _ _ _ _ (plus_concordant _ _ _ _ above below)
                                    (linear_concordant _ (linear_line (- tilt))));
    simpl; intros; [intuition lra | | field; lra ..].
  replace (- lower + _) with (x - lower) by ring. replace (upper + _) with (upper - x) by ring. ring.
Qed.

(** The parameter is 1, not the 2 of a sum, even with a small tilt. *)
Theorem interval_barrier lower upper tilt : 0 <= tilt * (upper - lower) <= 1 ->
  self_concordant_barrier (V := line) (fun x => - ln (x - lower) - ln (upper - x) - tilt * x)
    (interval lower upper tilt) 1.
Proof.
  intros small. split; [apply interval_concordant | lra |]. cbn -[pow]. intros x v within.
  rewrite <- !pow_inv. set (a := / (x - lower)). set (b := / (upper - x)).
  assert (0 < a /\ 0 < b) as [] by (split; apply Rinv_0_lt_compat; lra).
  assert (0 <= tilt) by (clear - small within; nra).
  assert (tilt <= a /\ tilt <= b) as [].
  { unfold a, b. rewrite <- (Rmult_1_l (/ (x - _))), <- (Rmult_1_l (/ (upper - _))).
    split; apply Rle_div_r; clear a b H H0; nra. }
  assert ((- a + b - tilt) ^ 2 <= a ^ 2 + b ^ 2) as bound.
  { assert (0 <= (2 * a + tilt) * (b - tilt)) by (apply Rmult_le_pos; lra).
    assert (0 <= tilt * b) by (apply Rmult_le_pos; lra). lra. }
  apply (Rmult_le_compat_r _ _ _ (pow2_ge_0 v)) in bound. lra.
Qed.

(** -log (1 - x^2), the barrier of the problem Box. *)
Definition unit_box := scalar (fun x => -1 < x < 1)
  (fun x => 2 * x / (1 - x ^ 2)) (fun x => 2 * (1 + x ^ 2) / (1 - x ^ 2) ^ 2).

Theorem unit_box_barrier : self_concordant_barrier (V := line) (fun x => - ln (1 - x ^ 2)) unit_box 1.
Proof.
  assert (B := interval_barrier (-1) 1 0 ltac:(lra)). split; [| lra |].
  - apply concordant_ext with (1 := interval_concordant (-1) 1 0); simpl; intros;
      [easy | | field; repeat split; nra ..].
    replace (1 - _) with ((x - -1) * (1 - x)) by ring. rewrite ln_mult; lra.
  - intros x v within. apply Rminus_le. eapply Rle_trans; [right | apply Rle_minus, (parameter_bound B x v within)].
    simpl in *. field. repeat split; nra.
Qed.

(** -log x - log (1 - x) - x, on which Lemma 7 fails as printed. *)
Definition tilted := scalar (fun x => 0 < x < 1)
  (fun x => - / x + / (1 - x) - 1) (fun x => / x ^ 2 + / (1 - x) ^ 2).

Theorem tilted_barrier :
  self_concordant_barrier (V := line) (fun x => - ln x - ln (1 - x) - x) tilted 1.
Proof.
  assert (B := interval_barrier 0 1 1 ltac:(lra)). split; [| lra |].
  - apply concordant_ext with (1 := interval_concordant 0 1 1); simpl; intros;
      now rewrite ?Rminus_0_r, ?Rmult_1_l.
  - intros x v within. generalize (parameter_bound B x v within). simpl. now rewrite Rminus_0_r.
Qed.

Corollary unit_box_facts : five_facts unit_box 1.
Proof. exact (barrier_five_facts unit_box_barrier Rlt_0_1). Qed.

Corollary tilted_facts : five_facts tilted 1.
Proof. exact (barrier_five_facts tilted_barrier Rlt_0_1). Qed.
