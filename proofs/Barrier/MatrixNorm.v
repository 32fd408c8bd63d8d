(** The local inner product tr (X^-1 U X^-1 V) of a positive definite matrix, and
    how it changes with X. With X^-1 = W W' it is the Frobenius inner product of
    W' U W and W' V W, so no eigenvalue is needed. *)

From Coq Require Import Reals Lra Lia Psatz Setoid Morphisms.
From Coquelicot Require Import Rcomplements.
From Proxpath Require Export Barrier.FiniteSum Barrier.Matrix Barrier.Cholesky.

Section Size.
Variable n : nat.

Local Infix "==" := (same n) (at level 70).
Local Infix "**" := (product n) (at level 39, right associativity).
Local Notation definite := (positive_definite n).
Local Notation inv := (inverse n).

Definition local (X U V : matrix) := trace n (inv X ** U ** inv X ** V).

(** a X is below Y in the semidefinite order. *)
Definition below a X Y := forall Z, a * dot n Z (X ** Z) <= dot n Z (Y ** Z).

Lemma local_sym X U V : local X U V = local X V U.
Proof. unfold local. now rewrite <- product_assoc, trace_cycle, !product_assoc. Qed.

Lemma local_factor X W U V : inv X == W ** transpose W -> transpose U == U ->
  local X U V = dot n (transpose W ** U ** W) (transpose W ** V ** W).
Proof.
  intros E SU. unfold local. rewrite dot_trace, E, !transpose_product, transpose_twice, SU.
  now rewrite product_assoc, trace_cycle, !product_assoc.
Qed.

Lemma local_nonneg X U : definite X -> transpose U == U -> 0 <= local X U U.
Proof.
  intros D SU. destruct (inverse_factor n X D) as [W E].
  rewrite (local_factor X W U U E SU). apply dot_nonneg.
Qed.

(** The barrier parameter: Cauchy-Schwarz against X itself, of square norm n. *)
Lemma trace_bound X V : definite X -> transpose V == V ->
  trace n (inv X ** V) ^ 2 <= INR n * local X V V.
Proof.
  intros D SV. destruct (inverse_factor n X D) as [W E]. pose proof (definite_symmetric n X D).
  replace (trace n _) with (local X X V) by (unfold local; now rewrite cancel_l).
  replace (INR n) with (local X X X)
    by (unfold local; now rewrite cancel_l, inverse_l, trace_identity).
  rewrite !(local_factor X W), <- !frobenius_sqr, <- pow2_abs by easy.
  eapply Rle_trans; [apply pow_incr; split; [apply Rabs_pos | apply dot_cauchy_schwarz] | lra].
Qed.

Lemma definite_dot X Z : definite X -> 0 <= dot n Z (X ** Z).
Proof.
  intros D. destruct (cholesky n X D) as [L E].
  rewrite E, product_assoc, dot_adjoint. apply dot_nonneg.
Qed.

(** A step D of local length r lies between -r X and r X. *)
Lemma relative_bound X D Z : definite X -> transpose D == D ->
  Rabs (dot n Z (D ** Z)) <= sqrt (local X D D) * dot n Z (X ** Z).
Proof.
  intros DX SD. destruct (inverse_factor n X DX) as [W E]. set (B := transpose W ** X ** Z).
  assert (back : W ** B == Z) by (unfold B; now rewrite <- product_assoc, <- E, cancel_l).
  replace (dot n Z (X ** Z)) with (dot n B B)
    by (unfold B at 2; now rewrite dot_adjoint, transpose_twice, back).
  replace (dot n Z (D ** Z)) with (dot n B ((transpose W ** D ** W) ** B))
    by now rewrite !product_assoc, dot_adjoint, transpose_twice, back.
  rewrite (local_factor X W D D E SD), <- (frobenius_sqr n B).
  eapply Rle_trans; [apply dot_product_bound | unfold frobenius; lra].
Qed.

Lemma step_order X D Y : definite X -> transpose D == D -> Y == add_scaled X 1 D ->
  let r := sqrt (local X D D) in r < 1 -> below (1 - r) X Y /\ below (1 - r) Y X.
Proof.
  intros DX SD E r short. assert (0 <= r) by apply sqrt_pos.
  split; intros Z; rewrite E, product_add_l, dot_add_r;
    pose proof (definite_dot X Z DX); pose proof (relative_bound X D Z DX SD) as bound;
    fold r in bound; apply Rabs_le_between in bound; [lra |].
  assert (0 <= r * r * dot n Z (X ** Z)) by (apply Rmult_le_pos; nra). nra.
Qed.

Lemma below_definite a X Y : 0 < a -> definite X -> transpose Y == Y -> below a X Y -> definite Y.
Proof.
  intros positive DX SY le. split; trivial. intros z nz.
  specialize (le (fun i _ => z i)). rewrite !dot_columns, !sum_const in le.
  change (fun i => z i) with z in le. pose proof (proj2 DX z nz).
  assert (0 < INR n) by (destruct nz as (i & ? & _); apply lt_0_INR; lia).
  assert (0 < a * quadratic n X z) by nra. nra.
Qed.

(** Inversion reverses the order: complete the square. *)
Lemma below_inverse a X Y : 0 <= a -> definite X -> definite Y ->
  below a X Y -> below a (inv Y) (inv X).
Proof.
  intros nonneg DX DY le Z. specialize (le (inv Y ** Z)). rewrite cancel_r in le by easy.
  generalize (definite_dot X (add_scaled (inv X ** Z) (- a) (inv Y ** Z)) DX).
  rewrite product_add_r, dot_add_l, !dot_add_r, (dot_adjoint n (inv X ** Z) X (inv Y ** Z)).
  rewrite (definite_symmetric n X DX), cancel_r by easy.
  rewrite !(dot_sym n _ Z) in *. nra.
Qed.

Lemma below_trace a A B X V : below a A B -> definite X -> transpose V == V ->
  a * trace n (A ** V ** inv X ** V) <= trace n (B ** V ** inv X ** V).
Proof.
  intros le DX SV. destruct (inverse_factor n X DX) as [W E]. generalize (le (V ** W)).
  now rewrite !dot_trace, !(trace_cycle n (transpose _)), transpose_product, SV, E, !product_assoc.
Qed.

Theorem below_local a X Y V : 0 <= a -> definite X -> definite Y -> transpose V == V ->
  below a X Y -> a * a * local Y V V <= local X V V.
Proof.
  intros nonneg DX DY SV le%below_inverse; trivial.
  pose proof (below_trace _ _ _ X V le DX SV) as first.
  pose proof (below_trace _ _ _ Y V le DY SV) as second.
  rewrite <- (product_assoc n (inv Y)), trace_cycle, !product_assoc in first. unfold local. nra.
Qed.

(** ** The inverse of Y = X + s U, to second order in s *)

Section Resolvent.
Variables (X U Y : matrix) (s : R).
Hypotheses (DX : definite X) (DY : definite Y) (step : Y == add_scaled X s U).

Lemma resolvent : inv Y == add_scaled (inv X) (- s) (inv Y ** U ** inv X).
Proof.
  assert (E : inv Y ** Y ** inv X == add_scaled (inv Y) s (inv Y ** U ** inv X)).
  { set (Z := inv Y). now rewrite step, product_add_l, product_add_r, inverse_r, identity_r. }
  rewrite cancel_l in E by easy. intros i j Hi Hj. specialize (E i j Hi Hj).
  unfold add_scaled in *. lra.
Qed.

Lemma inverse_bounded : Rabs s * frobenius n (U ** inv X) < 1 / 2 ->
  frobenius n (inv Y) <= 2 * frobenius n (inv X).
Proof.
  intros small. pose proof (frobenius_sqr n (inv Y)) as square.
  rewrite (dot_proper n _ _ (reflexivity (inv Y)) _ _ resolvent), dot_add_r in square.
  pose proof (Rle_trans _ _ _ (Rle_abs _) (dot_cauchy_schwarz n (inv Y) (inv X))).
  pose proof (dot_product_bound n (inv Y) (inv Y) (U ** inv X)) as bound.
  apply (Rmult_le_compat_l (Rabs s)) in bound; [| apply Rabs_pos].
  rewrite <- Rabs_mult in bound. apply Rabs_le_between in bound.
  pose proof (frobenius_nonneg n (inv X)). set (y := frobenius n (inv Y)) in *.
  assert (y * y * (Rabs s * frobenius n (U ** inv X)) <= y * y * (1 / 2))
    by (apply Rmult_le_compat_l; nra).
  assert (y * y <= 2 * y * frobenius n (inv X)) by lra. nra.
Qed.

Lemma resolvent_trace V :
  trace n (inv Y ** V) = trace n (inv X ** V) - s * trace n (inv Y ** U ** inv X ** V).
Proof. rewrite resolvent at 1. rewrite product_add_l, trace_add, !product_assoc. ring. Qed.

Lemma inverse_remainder V : Rabs s * frobenius n (U ** inv X) < 1 / 2 ->
  Rabs (trace n (inv Y ** V) - trace n (inv X ** V) + s * local X U V)
  <= Rabs s * Rabs s * (2 * frobenius n (inv X) * frobenius n (U ** inv X ** U ** inv X ** V)).
Proof.
  intros small%inverse_bounded. set (M := U ** inv X ** U ** inv X ** V).
  replace (_ + _) with (s * s * dot n (inv Y) M).
  - rewrite !Rabs_mult. apply Rmult_le_compat_l; [nra |].
    eapply Rle_trans; [apply dot_cauchy_schwarz |]. pose proof (frobenius_nonneg n M). nra.
  - rewrite dot_trace, inverse_symmetric, (resolvent_trace V), (resolvent_trace (U ** _ ** V)) by easy.
    unfold local, M. ring.
Qed.

End Resolvent.
End Size.
