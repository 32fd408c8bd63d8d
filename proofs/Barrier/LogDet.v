(** -log det (C + A x) is a self-concordant barrier of parameter n, for any
    affine map into the symmetric matrices of size n. *)

From Coq Require Import Setoid Morphisms.
From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Barrier.SelfConcordant Barrier.MatrixNorm.
From Proxpath Require Import Barrier.Jacobi.

Section LogDet.
Context {V : space} (n : nat) (C : matrix) (A : V -> matrix).

Local Infix "==" := (same n) (at level 70).
Local Infix "**" := (product n) (at level 39, right associativity).

Definition pencil (x : V) : matrix := fun i j => C i j + A x i j.

Definition log_det : barrier V := {|
  inside x := positive_definite n (pencil x);
  grad x v := - trace n (inverse n (pencil x) ** A v);
  hess x u v := local n (pencil x) (A u) (A v) |}.

Hypothesis A_linear : forall i j, linear (fun v => A v i j).
Hypothesis A_symmetric : forall v, transpose (A v) == A v.

Lemma pencil_line x s u i j : pencil (x +v s *v u) i j = pencil x i j + s * A u i j.
Proof. unfold pencil. rewrite (linear_add (A_linear i j)), (linear_scale (A_linear i j)). ring. Qed.

Lemma pencil_step x d : pencil (x +v d) == add_scaled (pencil x) 1 (A d).
Proof. intros i j _ _. unfold add_scaled. rewrite <- pencil_line. f_equal. vector. Qed.

Lemma pencil_symmetric x y : inside log_det x -> transpose (pencil y) == pencil y.
Proof.
  intros from. replace y with (x +v (y -v x)) by vector. rewrite pencil_step.
  apply add_symmetric; [apply from | apply A_symmetric].
Qed.

Lemma quadratic_segment x y s z : quadratic n (pencil (x +v s *v (y -v x))) z
  = (1 - s) * quadratic n (pencil x) z + s * quadratic n (pencil y) z.
Proof.
  assert (E : pencil (x +v s *v (y -v x)) == add_scaled (pencil x) s (add_scaled (pencil y) (-1) (pencil x))).
  { intros i j _ _. rewrite pencil_line, (linear_sub (A_linear i j)). unfold add_scaled, pencil. ring. }
  rewrite E, !quadratic_add. ring.
Qed.

Lemma trace_linear M : linear (fun v => trace n (M ** A v)).
Proof.
  split; intros; unfold trace, product.
  - do 2 (rewrite <- sum_plus; apply sum_ext; intros). rewrite (linear_add (A_linear _ _)). ring.
  - do 2 (rewrite <- sum_scal_l; apply sum_ext; intros). rewrite (linear_scale (A_linear _ _)). ring.
Qed.

Lemma log_det_well_formed : well_formed log_det.
Proof.
  split; simpl; intros x from.
  - destruct (trace_linear (inverse n (pencil x))) as [add scale].
    split; intros; rewrite ?add, ?scale; ring.
  - split; intros; [| apply local_sym | now apply local_nonneg].
    unfold local. split; intros; rewrite <- !product_assoc; apply trace_linear.
Qed.

Lemma log_det_ball x d : inside log_det x -> norm log_det x d < 1 -> inside log_det (x +v d).
Proof.
  intros from short.
  destruct (step_order n _ _ _ from (A_symmetric d) (pencil_step x d) short) as [le _].
  apply below_definite with (4 := le); [now apply Rlt_Rminus | easy | now apply (pencil_symmetric x)].
Qed.

Lemma log_det_grad x u : inside log_det x ->
  is_derive (fun s => - ln (determinant n (pencil (x +v s *v u)))) 0 (grad log_det x u).
Proof.
  intros from. assert (origin : x +v 0 *v u = x) by vector. pose proof (determinant_pos n _ from).
  eapply is_derive_same; [apply (is_derive_comp (fun d => - ln d)) | reflexivity |].
  2: apply (jacobi n (fun s => pencil (x +v s *v u)) (A u)); [now rewrite origin |].
  - simpl. rewrite origin. now auto_derive.
  - intros i j _ _. apply (is_derive_ext (fun s => pencil x i j + s * A u i j)).
    + intros s. now rewrite pencil_line.
    + auto_derive; [easy | ring].
  - rewrite origin. unfold scal. simpl. unfold mult. simpl. field. lra.
Qed.

Lemma log_det_hess x u v : inside log_det x ->
  is_derive (fun s => grad log_det (x +v s *v u) v) 0 (hess log_det x u v).
Proof.
  intros from. set (Z := inverse n (pencil x)).
  apply is_derive_quadratic_remainder
    with (K := 2 * frobenius n Z * frobenius n (A u ** Z ** A u ** Z ** A v)).
  { repeat apply Rmult_le_pos; try apply frobenius_nonneg. lra. }
  eapply filter_imp; [| apply filter_and;
    [apply (near_zero (norm log_det x u) 1 (norm_nonneg _ _ _) Rlt_0_1)
    | apply (near_zero _ (1 / 2) (frobenius_nonneg n (A u ** Z))); lra]].
  intros s [short small]. rewrite <- (norm_scale _ log_det_well_formed x from) in short.
  eapply Rle_trans; [right | exact (inverse_remainder n _ _ _ s from (log_det_ball x _ from short)
                                      (fun i j _ _ => pencil_line x s u i j) (A v) small)].
  replace (x +v 0 *v u) with x by vector. rewrite <- Rabs_Ropp. simpl. f_equal. ring.
Qed.

Theorem log_det_barrier :
  self_concordant_barrier (fun x => - ln (determinant n (pencil x))) log_det (INR n).
Proof.
  split; [split | apply pos_INR |].
  - exact log_det_well_formed.
  - intros x y s from to range. split; [now apply (pencil_symmetric x) |]. intros z nz.
    rewrite quadratic_segment. pose proof (proj2 from z nz). pose proof (proj2 to z nz).
    destruct (Rle_dec s (1 / 2)); nra.
  - exact log_det_grad.
  - exact log_det_hess.
  - exact log_det_ball.
  - intros x d v from short. pose proof (log_det_ball x d from short).
    destruct (step_order n _ _ _ from (A_symmetric d) (pencil_step x d) short).
    split; (apply norms_squared; [lra | now apply local_nonneg .. | apply below_local; trivial; lra]).
  - intros x v from. generalize (trace_bound n _ _ from (A_symmetric v)). cbn -[pow]. lra.
Qed.

(** The closure of the domain holds every semidefinite point. *)
Theorem semidefinite_in_set y : positive_semidefinite n (pencil y) -> in_set log_det y.
Proof.
  intros [_ to] x s from range. split; [now apply (pencil_symmetric x) |]. intros z nz.
  rewrite quadratic_segment. pose proof (proj2 from z nz). specialize (to z). nra.
Qed.

End LogDet.
