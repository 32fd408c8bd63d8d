(** The barrier of a list of constraints is self-concordant, and its set is theirs. *)

From Proxpath Require Export Run.Setting.

Lemma finite_sum n f : FiniteSum.sum n f = sum (below n) f.
Proof. induction n; simpl; lra. Qed.

Lemma value_slope u x : value u x = Q2R (constant u) + slope u x.
Proof. reflexivity. Qed.

Lemma slope_applied u v : slope u v = applied (linear_of u) v.
Proof. pose proof (value_linear u v) as same. rewrite value_slope in same. lra. Qed.

Lemma value_between u (x y : vectors) s : value u (x +v s *v (y -v x)) = (1 - s) * value u x + s * value u y.
Proof. pose proof (slope_linear u) as lin. rewrite !value_slope, (linear_add lin), (linear_scale lin), (linear_sub lin).
  ring. Qed.

Definition is_wall (c : constraint) : bool :=
  match c with Nonnegative _ | Between _ _ _ | Ball _ _ | Lorentz _ _ | Semidefinite _ => true | _ => false end.

Definition parameter_of (c : constraint) : bigQ :=
  match c with
  | Nonnegative _ | Between _ _ _ | Ball _ _ => 1
  | Lorentz _ _ => 1 + 1
  | Semidefinite rows => total rows (fun _ => 1)
  | _ => 0
  end%E.

(** * Cones *)

Section Cone.
  Variables (u : affine) (us : list affine).

  Definition indefinite (a b : affine -> R) : R :=
    a u * b u - dot (length us) (fun i => a (nth i us nought)) (fun i => b (nth i us nought)).

  Let at_point x w := value w x.
  Let towards v w := slope w v.

  Lemma cone_inside x : inside (cone_of u us) x <-> norm (length us) (values us x) < value u x.
  Proof.
    change (inside _ x) with (0 < value u x /\ 0 < value u x * value u x - FiniteSum.sum (length us) (fun i =>
      values us x i * values us x i)).
    rewrite finite_sum. fold (dot (length us) (values us x) (values us x)). rewrite <- norm_square.
    pose proof (norm_nonneg (length us) (values us x)). split; [intros []|split]; nra.
  Qed.

  Lemma cone_derivatives x v w : let B := indefinite in let X := at_point x in
    grad (cone_of u us) x v = - 2 * B X (towards v) / B X X /\
    hess (cone_of u us) x v w = 4 * B X (towards v) * B X (towards w) / B X X ^ 2 - 2 * B (towards v) (towards w) / B X X.
  Proof. unfold indefinite, dot. cbv zeta. rewrite <- !finite_sum. now split. Qed.

  Lemma cone_positive x : inside (cone_of u us) x -> 0 < indefinite (at_point x) (at_point x).
  Proof. intros [_ positive]. unfold indefinite, dot. now rewrite <- finite_sum. Qed.

  Lemma cone_of_barrier : exists F, self_concordant_barrier F (cone_of u us) 2.
  Proof.
    eexists. apply preimage_barrier, lorentz_barrier. split; intros; extensionality i; apply slope_linear.
  Qed.

  Lemma ball_of_barrier : terms u = [] -> exists F, self_concordant_barrier F (cone_of u us) 1.
  Proof.
    intros flat. destruct cone_of_barrier as [F B]. exists F. split; [apply B | lra |]. intros x v positive%cone_positive.
    destruct (cone_derivatives x v v) as [-> ->].
    assert (0 <= - indefinite (towards v) (towards v)) as curved.
    { unfold indefinite. unfold towards at 1, slope. rewrite flat. simpl sum.
      pose proof (dot_nonneg (length us) (fun i => towards v (nth i us nought))). lra. }
    pose proof (div_nonneg _ _ curved positive). set (Q := indefinite (at_point x) (at_point x)) in *.
    set (S := indefinite (at_point x) _). replace ((_ / Q) ^ 2) with (4 * S * S / Q ^ 2) by (field; lra). lra.
  Qed.

  Lemma cone_in_set y : norm (length us) (values us y) <= value u y -> in_set (cone_of u us) y.
  Proof.
    intros to x s from%cone_inside range. apply cone_inside. rewrite value_between.
    replace (values us _) with (fun i => (0 + (1 - s) * values us x i) + s * values us y i)
      by (extensionality i; unfold values; rewrite value_between; ring).
    apply (Rle_lt_trans _ _ _ (norm_along _ _ s _ (proj1 range))).
    pose proof (norm_along (length us) (fun _ => 0) (1 - s) (values us x) ltac:(lra)) as shrunk.
    assert (norm (length us) (fun _ => 0) <= 0) by (apply norm_le; [|unfold dot; rewrite sum_zero; intros]; lra). nra.
  Qed.
End Cone.

Lemma value_constant a x : value (Affine a []) x = Q2R a.
Proof. apply Rplus_0_r. Qed.

(** * Matrices *)

Lemma quadratic_same n X v : Matrix.quadratic n X v = quadratic n X v.
Proof.
  unfold Matrix.quadratic. rewrite finite_sum. apply sum_ext. intros. rewrite finite_sum. unfold dot. termwise. intros. ring.
Qed.

Lemma mirrored_transposed {A} (f : affine -> A -> R) n rows a : Matrix.symmetric n (fun i j => f (mirrored nought rows i j) a).
Proof. intros i j _ _. unfold transpose. now rewrite mirrored_symmetric. Qed.

(** * Each constraint *)

Lemma null_barrier : self_concordant_barrier (V := vectors) (fun _ => 0) (linear_term (fun _ => 0)) 0.
Proof. split; [apply linear_concordant, linear_null | simpl; intros; lra ..]. Qed.

Lemma barrier_for_concordant c : exists F, self_concordant_barrier F (barrier_for c) (real (parameter_of c)).
Proof.
  destruct c; cbn [barrier_for parameter_of]; autorewrite with real; try (eexists; exact null_barrier).
  - eexists. apply half_space_barrier, slope_linear.
  - eexists. apply (preimage_barrier (V := Space.line)), interval_barrier; [split; apply slope_linear | lra].
  - now apply ball_of_barrier.
  - replace (1 + 1) with 2 by lra. apply cone_of_barrier.
  - replace (sum rows _) with (INR (length rows)).
    + eexists. apply log_det_barrier; intros; [apply slope_linear | apply (mirrored_transposed slope)].
    + induction rows as [|? ? IH]; [reflexivity|]. cbn [length sum]. rewrite S_INR, IH. ring.
Qed.

Lemma holds_in_set c (y : vectors) : holds c y -> in_set (barrier_for c) y.
Proof.
  destruct c; cbn [holds barrier_for]; try easy; intros to.
  - intros x s from range. change (0 < value u x) in from. change (0 < value u (x +v s *v (y -v x))). rewrite value_between. nra.
  - intros x s from range. change (Q2R lower < value u x < Q2R upper) in from.
    change (Q2R lower < value u (x +v s *v (y -v x)) < Q2R upper). rewrite value_between. nra.
  - apply cone_in_set. now rewrite value_constant.
  - now apply cone_in_set.
  - apply semidefinite_in_set; intros; [apply slope_linear | apply (mirrored_transposed slope) |].
    split; [apply (mirrored_transposed value) | intros v; rewrite quadratic_same; apply to].
Qed.

Lemma inside_holds c x : is_wall c = true -> inside (barrier_for c) x -> holds c x.
Proof.
  destruct c; try discriminate; intros _; cbn [holds barrier_for].
  - apply Rlt_le.
  - intros []. split; now apply Rlt_le.
  - rewrite cone_inside, value_constant. apply Rlt_le.
  - rewrite cone_inside. apply Rlt_le.
  - intros [_ positive]. split; [intros i j; now rewrite mirrored_symmetric | intros v].
    destruct (Classical_Prop.classic (Matrix.nonzero (length rows) v)) as [some|none];
      [rewrite <- quadratic_same; now apply Rlt_le, positive|].
    apply sum_nonneg. intros i ?%in_below. destruct (Req_dec (v i) 0) as [->|]; [lra | destruct none; now exists i].
Qed.

Definition rows_in (c : constraint) : list affine :=
  match c with
  | Zero u | Nonnegative u | Between _ _ u => [u]
  | Ball radius us => Affine radius [] :: us
  | Lorentz u us => u :: us
  | Semidefinite rows => concat rows
  | Exponential u v w | Power _ u v w => [u; v; w]
  end.

Lemma all_nth (Q : affine -> Prop) us i : Q nought -> Forall Q us -> Q (nth i us nought).
Proof. rewrite Forall_forall. intros. destruct (nth_in_or_default i us nought) as [| ->]; auto. Qed.

Lemma hess_blind c x v : Forall (fun u => slope u v = 0) (rows_in c) -> hess (barrier_for c) x v v = 0.
Proof.
  assert (cone : forall u us, Forall (fun u => slope u v = 0) (u :: us) -> hess (cone_of u us) x v v = 0).
  { intros u us [head tail]%Forall_cons_iff. destruct (cone_derivatives u us x v v) as [_ ->].
    assert (zero : forall a, indefinite u us a (fun w => slope w v) = 0); [|rewrite !zero; unfold Rdiv; ring].
    intros a. unfold indefinite, dot. rewrite head, sum_zero; [ring|]. intros i _. now apply Rmult_eq_0_compat_l, all_nth. }
  destruct c; cbn [rows_in barrier_for]; auto; try reflexivity.
  1, 2: intros zero%Forall_inv; simpl; rewrite zero; ring.
  intros zero. cbn [hess log_det]. unfold local, trace. apply FiniteSum.sum_zero. intros.
  do 3 (apply FiniteSum.sum_zero; intros; apply Rmult_eq_0_compat_l). apply (all_nth (fun u => slope u v = 0)); [reflexivity|].
  rewrite Forall_concat, Forall_forall in zero. edestruct nth_in_or_default as [| ->]; [apply zero; eassumption | constructor].
Qed.

(** * All of them *)

Lemma barrier_of_concordant cs : exists F, self_concordant_barrier F (barrier_of cs) (real (total cs parameter_of)).
Proof.
  induction cs as [|c cs [F rest]]; cbn [total]; autorewrite with real; [eexists; exact null_barrier|].
  destruct (barrier_for_concordant c) as [H first]. rewrite real_total in rest. eexists.
  exact (plus_barrier _ _ _ _ _ _ first rest).
Qed.

Lemma inside_all cs x : inside (barrier_of cs) x <-> Forall (fun c => inside (barrier_for c) x) cs.
Proof. induction cs as [|c cs IH]; [now split | rewrite Forall_cons_iff, <- IH; reflexivity]. Qed.

Section Problem.
  Variables (p : setting) (origin : vectors).

  Lemma embedded_linear : linear_map (embedded (zeros p)).
  Proof. now split. Qed.

  Lemma point_between x y s : point p origin (x +v s *v (y -v x)) = point p origin x +v s *v (point p origin y -v point p origin x).
  Proof. extensionality i. unfold point, embedded. simpl. ring. Qed.

  Lemma the_barrier_concordant nu : real (total (walls p) parameter_of) <= nu ->
    exists F, self_concordant_barrier F (the_barrier p origin) nu.
  Proof.
    intros above. destruct (barrier_of_concordant (walls p)) as [F B%(preimage_barrier origin _ embedded_linear)].
    eexists. pose proof (parameter_nonneg B). split; [apply B | lra |]. intros x v within.
    apply (Rle_trans _ _ _ (parameter_bound B x v within)), Rmult_le_compat_r; trivial. now apply (hess_nonneg _ x v B).
  Qed.

  Lemma the_barrier_finite : finite_dimensional (the_barrier p origin).
  Proof.
    exists (map (fun u v => slope u (embedded (zeros p) v)) (flat_map rows_in (walls p))). split.
    - apply Forall_map, Forall_forall. intros u _. apply (linear_compose _ embedded_linear), slope_linear.
    - intros x v _. unfold vanishes. rewrite Forall_map, Forall_flat_map. cbn [hess the_barrier preimage].
      induction 1 as [|c cs first _ IH]; [reflexivity|]. cbn [barrier_of fold_right hess barrier_plus].
      rewrite hess_blind by trivial. rewrite Rplus_0_l. exact IH.
  Qed.

  Lemma the_set y : Forall (fun c => holds c (point p origin y)) (walls p) -> in_set (the_barrier p origin) y.
  Proof.
    intros to x s from range. change (inside (barrier_of (walls p)) (point p origin (x +v s *v (y -v x)))).
    apply inside_all in from. apply inside_all. rewrite point_between. rewrite Forall_forall in *.
    intros c listed. now apply holds_in_set; [apply to | apply from |].
  Qed.
End Problem.
