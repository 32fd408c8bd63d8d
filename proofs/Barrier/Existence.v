(** In finite dimension and for a closed objective, a valid start is all that the
    method needs: the centre, both central paths, every exact step and a run exist. *)

From Coq Require Import IndefiniteDescription Classical.
From Coq Require List.
From Coquelicot Require Import Coquelicot.
From Proxpath Require Export Barrier.Minimiser Theory.Convergence.
From Proxpath Require Import Barrier.Closure.

(** The barrier depends on finitely many linear forms of its argument. *)
Definition finite_dimensional {V : space} (f : barrier V) :=
  exists forms, List.Forall linear forms /\
    forall x v, inside f x -> vanishes forms v -> hess f x v v = 0.

Section Objectives.
Context {V : space}.

Definition linear_objective (c : V -> R) : objective V :=
  {| cost := c; g _ := 0; dom_g _ := True |}.

Lemma linear_objective_convex c : linear c -> convex (linear_objective c).
Proof. split; trivial. simpl. intros. split; [easy | lra]. Qed.

Lemma linear_objective_subgradient c x : subgradient (linear_objective c) x (fun _ => 0).
Proof. split; [easy | split; [apply linear_null | simpl; intros; lra]]. Qed.

(** A finite objective is closed if at each point it falls at a bounded rate. *)
Lemma tangents_closed (size : V -> R) (P : objective V) : (forall z, dom_g P z) ->
  (forall z, exists K, 0 <= K /\ forall y, G P z - G P y <= K * size (y -v z)) -> closed_for size P.
Proof.
  intros finite tangents z level approach. destruct (tangents z) as (K & nonneg & rate).
  split; trivial. apply le_epsilon. intros eps ?.
  destruct (approach (eps / (K + 1))) as (y & _ & close & low); [apply Rdiv_lt_0_compat; lra |].
  specialize (rate y). apply Rlt_le, (Rmult_le_compat_l K) in close; trivial.
  replace eps with ((K + 1) * (eps / (K + 1))) by (field; lra). lra.
Qed.

Lemma linear_objective_closed (f : barrier V) x c K : well_formed f -> inside f x ->
  linear c -> 0 <= K -> dual_le f x c K -> closed_for (norm f x) (linear_objective c).
Proof.
  intros formed within lin nonneg bound. apply tangents_closed; [easy |]. intros z.
  exists K. split; trivial. intros y. generalize (bound (z -v y)).
  rewrite norm_sub_swap, (linear_sub lin) by easy. unfold G. simpl. lra.
Qed.

Lemma closed_for_stronger (size other : V -> R) P K : 1 <= K ->
  (forall v, size v <= K * other v) -> closed_for size P -> closed_for other P.
Proof.
  intros large compared closed z level approach. apply closed. intros eps ?.
  destruct (approach (eps / K)) as (y & finite & close%lt_div & low); try apply Rdiv_lt_0_compat; try lra.
  assert (eps / K <= eps) by (apply div_le; nra). specialize (compared (y -v z)).
  exists y. repeat split; trivial; lra.
Qed.

End Objectives.

(** The quadratic part of the Newton model is self-concordant too. *)
Section Quadratic.
Context {V : space} (f : barrier V) (x : V) (formed : well_formed f) (within : inside f x).

Definition quadratic_model : barrier V := {|
  inside _ := True;
  grad z v := grad f x v + hess f x (z -v x) v;
  hess _ := hess f x |}.

Lemma quadratic_concordant :
  self_concordant (fun z => grad f x (z -v x) + hess f x (z -v x) (z -v x) / 2) quadratic_model.
Proof.
  pose proof (hess_inner f formed x within) as inner. pose proof (grad_linear f formed x within) as lin.
  assert (step : forall z s u, z +v s *v u -v x = z -v x +v s *v u) by (intros; vector).
  split; try easy.
  - split; intros z _; [apply linear_plus, inner |]; trivial.
  - intros z u _. set (d := z -v x).
    apply (is_derive_ext (fun s => grad f x d + s * grad f x u
             + (hess f x d d + 2 * s * hess f x d u + s * s * hess f x u u) / 2)).
    + intros s. now rewrite step, inner_expand, (linear_add lin (z -v x)), (linear_scale lin).
    + auto_derive; [easy | simpl; fold d; field].
  - intros z u v _. simpl. pose proof (inner_linear_left _ inner v) as left.
    apply (is_derive_ext (fun s => grad f x v + (hess f x (z -v x) v + s * hess f x u v))).
    + intros s. now rewrite step, (linear_add left (z -v x)), (linear_scale left).
    + auto_derive; [easy | ring].
  - intros z d v _ _. change (norm quadratic_model ?y) with (norm f x).
    pose proof (norm_nonneg f x d). pose proof (norm_nonneg f x v). nra.
Qed.

End Quadratic.

Section Existence.
Context {V : space} {F : V -> R} {f : barrier V} {nu : R} (is_barrier : self_concordant_barrier F f nu).
Hypotheses (nu_at_least_one : 1 <= nu) (finite : finite_dimensional f).

Let facts : five_facts f nu := barrier_five_facts is_barrier ltac:(lra).
Let formed : well_formed f := is_barrier.

Lemma hess_complete x : inside f x -> complete (hess f x).
Proof.
  intros within. destruct finite as (forms & lin & null).
  apply (finite_rank_complete forms lin); [now apply formed | auto].
Qed.

Section NearCentre.
Variable o : V.
Hypotheses (o_inside : inside f o) (near_centre : dual_le f o (grad f o) (1 / 2)).

Let radius := 3 + 4 * nu.

(** A set with a point near its centre is bounded: facts 2 and 4 at distance 3. *)
Lemma domain_bounded y : inside f y -> norm f o (y -v o) <= radius.
Proof.
  intros to. unfold radius. set (r := norm f o (y -v o)). destruct (Rle_lt_dec r 3); [lra |].
  set (b := 3 / r). assert (range : 0 <= b <= 1) by (split; [apply le_div | apply div_le]; lra).
  assert (within := fun s => inside_convex is_barrier o y s o_inside to).
  assert (growth := grad_growth is_barrier o (y -v o) b (proj1 range) ltac:(intros; apply within; lra)).
  cbv zeta in growth. fold r in growth. replace (_ / _) with (3 * r / 4) in growth by (unfold b; field; lra).
  pose proof (grad_towards_set f nu facts _ y (within b range) (inside_in_set f nu facts y to)) as slope.
  replace (y -v (o +v _)) with ((1 - b) *v (y -v o)) in slope by vector.
  rewrite (linear_scale (grad_linear f formed _ (within b range))) in slope.
  pose proof (dual_le_abs f formed o o_inside _ _ (grad_linear f formed o o_inside) near_centre (y -v o))
    as start%Rabs_le_between. fold r in start.
  assert (bound : (1 - b) * (r / 4) <= nu)
    by (apply Rle_trans with (2 := slope), Rmult_le_compat_l; lra).
  replace (_ * _) with ((r - 3) / 4) in bound by (unfold b; field; lra). lra.
Qed.

(** The set holds every unit ball, so its norm at [o] is the weakest. *)
Lemma norm_dominated x v : inside f x -> norm f o v <= 2 * radius * norm f x v.
Proof.
  intros within. assert (0 < radius) by (unfold radius; lra). pose proof (norm_nonneg f x v).
  apply Rnot_lt_le. intros long. assert (0 < norm f o v) by nra.
  assert (exists a, 2 * radius < a * norm f o v /\ 0 <= a /\ a * norm f x v < 1) as (a & far & ? & short).
  { exists (4 * radius / (norm f o v + 2 * radius * norm f x v)). unfold Rdiv.
    rewrite !(Rmult_comm (4 * radius * _)), <- !Rmult_assoc. clearbody radius.
    repeat split; [apply lt_div | apply div_nonneg | apply div_lt]; nra. }
  rewrite <- (norm_stretch is_barrier) in far, short by easy.
  pose proof (domain_bounded _ (ball_inside is_barrier x _ within short)).
  pose proof (domain_bounded x within) as near. rewrite norm_sub_swap in near by easy.
  pose proof (norm_via f formed o o_inside o (x +v a *v v) x) as triangle.
  replace (x +v a *v v -v x) with (a *v v) in triangle by vector. lra.
Qed.

Lemma bounded_everywhere x w K : inside f x -> dual_le f o w K -> exists L, dual_le f x w L.
Proof.
  intros within bound. exists (Rabs K * (2 * radius)). intros v.
  apply Rle_trans with (1 := dual_le_weaken f o w K _ bound (Rle_abs K) v). rewrite Rmult_assoc.
  apply Rmult_le_compat_l; [apply Rabs_pos | now apply norm_dominated].
Qed.

Context {P : objective V} (convexity : convex P) (xi shift : V -> R) (t K L : R).
Hypotheses (closed : closed_for (norm f o) P) (tangent : subgradient P o xi).
Hypotheses (shift_linear : linear shift) (t_positive : 0 < t).
Hypothesis cost_bounded : dual_le f o (fun v => cost P v + xi v) K.
Hypothesis shift_bounded : dual_le f o shift L.

Lemma closed_everywhere x : inside f x -> closed_for (norm f x) P.
Proof.
  intros. apply (closed_for_stronger (norm f o) _ P (2 * radius)); auto using norm_dominated.
  unfold radius. lra.
Qed.

Lemma objective_minorant : exists B, 0 <= B /\ forall y, dom_g P y ->
  G P o / t - shift o - B * norm f o (y -v o) <= G P y / t - shift y.
Proof.
  pose proof (Rinv_0_lt_compat t t_positive). pose proof (Rabs_pos K). pose proof (Rabs_pos L).
  exists (Rabs K / t + Rabs L). split; [nra |]. intros y y_finite. destruct tangent as (_ & lin & below).
  assert (le : G P o - Rabs K * norm f o (y -v o) <= G P y).
  { generalize (below y y_finite) (dual_le_weaken f o _ K _ cost_bounded (Rle_abs K) (o -v y)).
    rewrite norm_sub_swap, !(linear_sub lin), (linear_sub (cost_linear P convexity)) by easy. unfold G. lra. }
  apply (Rmult_le_compat_r (/ t)) in le; [| lra].
  generalize (dual_le_weaken f o _ L _ shift_bounded (Rle_abs L) (y -v o)).
  rewrite (linear_sub shift_linear). lra.
Qed.

Theorem central_exists : exists z, central f P shift t z.
Proof.
  destruct objective_minorant as (B & ? & minorant).
  destruct (minimiser_exists is_barrier convexity shift t shift_linear t_positive o
              (F o + G P o / t - shift o - (B + 1 / 2) * radius)) as [z least];
    [split; [easy | apply tangent] | | exact hess_complete | exact closed_everywhere | |].
  - intros y [y_in ?%minorant]. pose proof (above_tangent is_barrier o y o_inside y_in) as above.
    pose proof (dual_le_abs f formed o o_inside _ _ (grad_linear f formed o o_inside) near_centre (y -v o))
      as slope%Rabs_le_between.
    pose proof (domain_bounded y y_in) as near. pose proof (norm_nonneg f o (y -v o)).
    set (r := norm f o (y -v o)) in *. pose proof (div_nonneg (r ^ 2) (1 + r) (pow2_ge_0 r) ltac:(lra)).
    pose proof (Rmult_le_compat_l B _ _ H near). unfold penalised. cbv zeta in above. lra.
  - intros x within. destruct (bounded_everywhere x _ _ within shift_bounded) as [S bound].
    exists (S + sqrt nu). intros v. specialize (bound v).
    pose proof (dual_le_abs f formed x within _ _ (grad_linear f formed x within)
                  (grad_bounded f nu facts x within) v) as ?%Rabs_le_between. lra.
  - exists z. now apply (minimiser_central is_barrier).
Qed.

(** The Newton model around any inner point has a minimiser. *)
Theorem exact_step_exists x : inside f x ->
  exists z, dom_g P z /\ forall y, dom_g P y -> model f P shift t x z <= model f P shift t x y.
Proof.
  intros within. destruct objective_minorant as (B & nonneg & minorant).
  assert (slope : forall v, - grad f x v <= sqrt nu * norm f x v).
  { intros v. pose proof (dual_le_abs f formed x within _ _ (grad_linear f formed x within)
                            (grad_bounded f nu facts x within) v) as ?%Rabs_le_between. lra. }
  set (S := sqrt nu + B * (2 * radius)).
  destruct (minimiser_exists (quadratic_concordant f x formed within) convexity shift t
              shift_linear t_positive o (G P o / t - shift o - B * norm f o (x -v o) - S ^ 2 / 2))
    as (z & [_ z_finite] & least);
    [split; [easy | apply tangent] | | intros ? _; now apply hess_complete
    | intros ? _; now apply (closed_everywhere x) | |].
  - intros y [_ ?%minorant]. unfold penalised. rewrite <- norm_square by easy.
    pose proof (Rmult_le_compat_l B _ _ nonneg (norm_via f formed o o_inside x y o)).
    pose proof (Rmult_le_compat_l B _ _ nonneg (norm_dominated x (y -v x) within)).
    pose proof (slope (y -v x)). pose proof (pow2_ge_0 (norm f x (y -v x) - S)). unfold S in *. lra.
  - intros z _. destruct (bounded_everywhere x _ _ within shift_bounded) as [T bound].
    exists (T + sqrt nu + norm f x (z -v x)). intros v. change (norm (quadratic_model f x) z) with (norm f x).
    generalize (bound v) (slope v) (cauchy_schwarz f formed x within (z -v x) (-1 *v v)).
    rewrite norm_opposite, (linear_scale (inner_linear _ (hess_inner f formed x within) _)) by easy. simpl. lra.
  - exists z. split; trivial. intros y y_finite. generalize (least y (conj I y_finite)).
    unfold penalised, model. rewrite !(linear_sub shift_linear). lra.
Qed.

End NearCentre.

Context {P : objective V} (convexity : convex P) {M : method} (fit : admissible M) (s : start V).
Hypotheses (closed : closed_for (norm f (x0 s)) P) (valid : valid_start f P nu M s).

Lemma start_near_centre : dual_le f (x0 s) (grad f (x0 s)) (1 / 2).
Proof. apply dual_le_weaken with (kappa s); [| apply Rlt_le]; apply valid. Qed.

Lemma start_shift_dual : dual_le f (x0 s) (shift_of f P s) (eta s * (kappa s + c0 s / t0 s)).
Proof.
  destruct valid as [[_ _ _ slope _ cost] _ ?%Rinv_0_lt_compat ? _ _]. intros v.
  unfold shift_of, zeta0. rewrite Rmult_assoc. apply Rmult_le_compat_l; trivial.
  specialize (slope v). specialize (cost v). simpl in cost. nra.
Qed.

Theorem central_points : central_points_exist f P s.
Proof.
  pose proof (x0_inside _ _ _ valid) as within.
  assert (null : dual_le f (x0 s) no_shift 0) by (intros v; unfold no_shift; lra).
  assert (path := fun P convexity xi shift t K L =>
                    central_exists (P := P) (x0 s) within start_near_centre convexity xi shift t K L).
  split.
  - destruct (path _ (linear_objective_convex no_shift linear_null) no_shift no_shift 1 0 0)
      as (z & z_in & _ & optimal); auto using linear_objective_subgradient, Rlt_0_1; try apply linear_null.
    + apply (linear_objective_closed f _ _ 0); auto using Rle_refl. apply linear_null.
    + intros v. simpl. unfold no_shift. lra.
    + exists z. split; trivial. intros v. generalize (optimal (z +v v) I) (optimal (z +v -1 *v v) I).
      replace (z +v v -v z) with v by vector. replace (_ -v z) with (-1 *v v) by vector.
      rewrite (linear_scale (grad_linear f formed z z_in)). unfold G, no_shift. simpl. lra.
  - intros t ?. apply (path P convexity (xi0 s) _ t (c0 s) 0); trivial; try apply valid. apply linear_null.
  - intros t ?. eapply (path P convexity (xi0 s) _ t (c0 s)); trivial; try apply valid.
    + apply (shift_of_linear facts convexity), valid.
    + apply start_shift_dual.
Qed.

Theorem run_exists : exists x, run f P nu M s x.
Proof.
  assert (rate : sigma_of nu M s < 1).
  { apply sigma_range; [apply fit | easy | apply (start_shift_bounded facts convexity s valid central_points)]. }
  destruct (functional_choice (fun (at_ : nat * V) z => let (k, x) := at_ in inside f x ->
              inexact_step f P (shift_of f P s) (t_of nu M s (S k)) (delta_of M) x z)) as [next steps].
  - intros [k x]. destruct (classic (inside f x)) as [within |]; [| now exists x].
    edestruct (exact_step_exists (x0 s) (x0_inside _ _ _ valid) start_near_centre convexity
                 (xi0 s) (shift_of f P s) (t_of nu M s (S k)) (c0 s)) as (z & ? & least);
      try eassumption; try apply start_shift_dual; try apply valid.
    + apply (shift_of_linear facts convexity), valid.
    + apply t_at_positive; [apply valid | easy].
    + exists z. split; trivial. intros y ?%least. pose proof (pow2_ge_0 (delta_of M)). lra.
  - exists (fix x k := match k with O => x0 s | S j => next (j, x j) end).
    split; [easy | intros k; apply (steps (k, _))].
Qed.

(** The end theorem from the definition of a barrier, with nothing assumed to exist. *)
Theorem grounded_path_following :
  (exists x, run f P nu M s x) /\
  forall x, run f P nu M s x ->
    (forall k, inside f (x k)) /\
    forall eps, 0 < eps -> eps_solution f P eps (x (k_max_of nu M s eps)).
Proof.
  split; [exact run_exists |]. intros x.
  exact (path_following facts convexity fit nu_at_least_one s x valid central_points).
Qed.

End Existence.
