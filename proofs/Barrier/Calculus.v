(** Calculus in one variable. *)

From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
Open Scope R_scope.

(** The function with the smaller derivative gains less. *)
Lemma increment_le (u du v dv : R -> R) b : 0 <= b ->
  (forall s, 0 <= s <= b -> is_derive u s (du s)) ->
  (forall s, 0 <= s <= b -> is_derive v s (dv s)) ->
  (forall s, 0 <= s <= b -> du s <= dv s) ->
  u b - u 0 <= v b - v 0.
Proof.
  intros [positive | <-] Du Dv le; [| lra].
  destruct (MVT_cor2 (fun s => v s - u s) (fun s => dv s - du s) 0 b positive) as (s & mean & range).
  - intros s range. apply is_derive_Reals, (is_derive_minus v u); auto.
  - specialize (le s ltac:(lra)). nra.
Qed.

Lemma is_derive_translate (u : R -> R) s (l : R) :
  is_derive (fun t => u (s + t)) 0 l -> is_derive u s l.
Proof.
  rewrite !is_derive_Reals. intros D eps positive. destruct (D eps positive) as [delta near].
  exists delta. intros h. specialize (near h). now rewrite Rplus_0_l, Rplus_0_r in near.
Qed.

Lemma is_derive_along (u : R -> R) x d (l : R) :
  is_derive u x l -> is_derive (fun s => u (x + s * d)) 0 (l * d).
Proof.
  intros D. rewrite Rmult_comm. apply (is_derive_comp u (fun s => x + s * d)).
  - now rewrite Rmult_0_l, Rplus_0_r.
  - auto_derive; [easy | ring].
Qed.

Lemma is_derive_same (u v : R -> R) s (k l : R) :
  is_derive u s k -> (forall t, u t = v t) -> k = l -> is_derive v s l.
Proof. intros D same <-. now apply (is_derive_ext u). Qed.

(** For s near 0, |s| K is below any positive bound. *)
Lemma near_zero K eps : 0 <= K -> 0 < eps -> locally 0 (fun s : R => Rabs s * K < eps).
Proof.
  intros nonneg positive. assert (small : 0 < eps / (K + 1)) by (apply Rdiv_lt_0_compat; lra).
  exists (mkposreal _ small). intros s close. change (Rabs (s - 0) < eps / (K + 1)) in close.
  rewrite Rminus_0_r in close. apply Rlt_div_r in close; [| lra]. pose proof (Rabs_pos s). lra.
Qed.

Lemma is_derive_quadratic_remainder (u : R -> R) (l : R) K : 0 <= K ->
  locally 0 (fun s : R => Rabs (u s - u 0 - s * l) <= Rabs s * Rabs s * K) -> is_derive u 0 l.
Proof.
  intros nonneg remainder. apply is_derive_Reals. intros eps positive.
  destruct (filter_and _ _ remainder (near_zero K eps nonneg positive)) as [delta near].
  exists delta. intros s nonzero close. destruct (near s) as [bound small].
  { change (Rabs (s - 0) < delta). now rewrite Rminus_0_r. }
  rewrite Rplus_0_l. replace (_ / s - l) with ((u s - u 0 - s * l) / s) by now field.
  pose proof (Rabs_pos_lt s nonzero). rewrite Rabs_div by easy. apply Rlt_div_l; nra.
Qed.

(** A bound on s a for all s below 1 is a bound on a. *)
Lemma le_at_one a b : (forall s, 0 <= s < 1 -> s * a <= b) -> a <= b.
Proof.
  intros below. apply Rnot_lt_le. intros above. pose proof (below 0 ltac:(lra)).
  assert (range : 0 <= (a + b) / (2 * a) < 1) by (split; [apply Rle_div_r | apply Rlt_div_l]; lra).
  specialize (below _ range). replace (_ * a) with ((a + b) / 2) in below by (field; lra). lra.
Qed.

Lemma le_of_squares a b : 0 <= b -> a * a <= b * b -> a <= b.
Proof. nra. Qed.

(** A quadratic that is never negative has no positive discriminant. *)
Lemma discriminant_nonpos a b c :
  (forall s, 0 <= a * s ^ 2 + 2 * b * s + c) -> 0 <= a -> b ^ 2 <= a * c.
Proof.
  intros P [Ha | <-].
  - specialize (P (- b / a)).
    replace (_ + c) with ((a * c - b ^ 2) / a) in P by (field; lra).
    apply Rle_div_r in P; lra.
  - destruct (Req_dec b 0) as [-> | Hb]; [lra |].
    specialize (P (- (c + 1) / (2 * b))).
    replace (_ + c) with (-1) in P by now field. lra.
Qed.

(** A lower bound on the slopes to the right of 0 bounds the derivative. *)
Lemma is_derive_lower (u : R -> R) (l a : R) : is_derive u 0 l ->
  locally 0 (fun s : R => 0 < s -> s * a <= u s - u 0) -> a <= l.
Proof.
  intros D%is_derive_Reals [near slopes]. apply Rnot_lt_le. intros below.
  destruct (D (a - l)) as [close quotient]; [lra |]. set (s := Rmin near close / 2).
  assert (0 < s /\ Rabs s < near /\ Rabs s < close) as (forward & ? & is_close).
  { pose proof (Rmin_stable_in_posreal near close). pose proof (Rmin_l near close).
    pose proof (Rmin_r near close). unfold s. rewrite Rabs_pos_eq; lra. }
  specialize (quotient s ltac:(lra) is_close). rewrite Rplus_0_l in quotient. apply Rabs_def2 in quotient.
  enough (a <= (u s - u 0) / s) by lra. apply (Rle_div_r _ _ s forward). rewrite Rmult_comm.
  apply slopes; trivial. change (Rabs (s - 0) < near). now rewrite Rminus_0_r.
Qed.
