(** Weak duality for problems in a vector variable. *)

From Proxpath Require Export Checker.Minorants.

Definition exact_sign (s : sense) : bigQ :=
  match s with Minimise => 1 | Maximise => - (1) end%E.

Lemma real_sign s : real (exact_sign s) = sign s.
Proof. destruct s; cbn [exact_sign sign]; autorewrite with real; lra. Qed.

#[global] Hint Rewrite real_sign : real.

(** The objective, negated if it is maximised. *)
Definition loss (p : problem) x : R := sign (sense_of p) * objective p x.

Lemma template_loss t x :
  loss (Template t) x = sign (goal t) * value (linear t) x + sum (penalties t) (fun g => cost g x).
Proof. unfold loss. simpl. destruct (goal t); simpl; ring. Qed.

(** The sum of one minorant for each piece. *)
Fixpoint gather {A} (rule : A -> table -> option combination) pieces (Zs : list table) :=
  match pieces with
  | [] => Some []
  | piece :: rest =>
      match rule piece (hd [] Zs), gather rule rest (tl Zs) with
      | Some l, Some m => Some (l ++ m)
      | _, _ => None
      end
  end.

Lemma gather_sound {A} rule f x (pieces : list A) : forall Zs l,
  (forall piece Z m, In piece pieces -> rule piece Z = Some m -> combined m x <= f piece) ->
  gather rule pieces Zs = Some l -> combined l x <= sum pieces f.
Proof.
  induction pieces as [|piece rest IH]; simpl; intros Zs l sound.
  - intros [= <-]. apply Rle_refl.
  - destruct (rule _ _) eqn:first; [destruct gather eqn:others|]; intros [= <-].
    rewrite combined_app. apply Rplus_le_compat; eauto.
Qed.

(** The sum of one upper bound for each piece. *)
Fixpoint add_up {A} (rule : A -> table -> option bigQ) pieces (Ws : list table) : option bigQ :=
  match pieces with
  | [] => Some 0%E
  | piece :: rest =>
      match rule piece (hd [] Ws), add_up rule rest (tl Ws) with
      | Some a, Some b => Some (a + b)%E
      | _, _ => None
      end
  end.

Lemma add_up_sound {A} rule f (pieces : list A) : forall Ws bound,
  (forall piece W a, rule piece W = Some a -> f piece <= real a) ->
  add_up rule pieces Ws = Some bound -> sum pieces f <= real bound.
Proof.
  induction pieces as [|piece rest IH]; cbn [add_up sum]; intros Ws bound sound.
  - intros <-%some_equal. now rewrite real_0; right.
  - destruct (rule _ _) eqn:first; [destruct add_up eqn:others|]; [intros <-%some_equal | easy..].
    rewrite real_plus. apply Rplus_le_compat; eauto.
Qed.

(** The constant and the slope of a combination, if it has only [n] variables. *)
Definition expand n (l : combination) : option (bigQ * (nat -> bigQ)) :=
  let all := flat_map (fun '(z, u) => map (fun '(a, j) => (z * exact a, j)%E) (terms u)) l in
  let slope := map (fun same => total same fst) (grouped snd (N.to_nat n) all) in
  if forallb (fun term => N.ltb (snd term) n) all
  then Some (total l (fun '(z, u) => z * exact (constant u))%E, item slope)
  else None.

Lemma expand_sound n l floor slope x : expand n l = Some (floor, slope) ->
  combined l x = real floor + dot (N.to_nat n) (reals slope) x.
Proof.
  unfold expand. set (all := flat_map _ l).
  destruct forallb eqn:inside; intros [= <- <-]. rewrite forallb_forall in inside.
  replace (dot _ _ x) with (sum all (fun term => real (fst term) * x (N.to_nat (snd term)))).
  - unfold all, combined, value. rewrite real_total, sum_flat_map. termwise. intros [z u] _.
    autorewrite with real. rewrite Rmult_plus_distr_l, sum_map. f_equal.
    termwise. intros [a j] _. cbn [fst snd]. autorewrite with real. ring.
  - rewrite (sum_keyed snd all (N.to_nat n) (fun term j => real (fst term) * x j)).
    + apply sum_ext. intros j ?%in_below. unfold reals.
      now rewrite grouped_keyed, map_map, item_tabulated, real_total, sum_times.
    + intros term ?%inside%N.ltb_lt. lia.
Qed.

(** A lower bound on a combination: everywhere if it is constant, and
    otherwise within the radius. *)
Definition least bits n (radius : option Q) (l : combination) : option bigQ :=
  match expand n l, radius with
  | None, _ => None
  | Some (floor, slope), Some r => Some (floor - norm_above bits (exact r) (N.to_nat n) slope)
  | Some (floor, slope), None =>
      if forallb (fun j => slope j =? 0) (below (N.to_nat n)) then Some floor else None
  end%E.

Definition within (radius : option Q) (length : R) : Prop :=
  match radius with Some r => length <= Q2R r | None => True end.

Lemma least_sound bits n radius l bound x : least bits n radius l = Some bound ->
  within radius (norm (N.to_nat n) x) -> real bound <= combined l x.
Proof.
  unfold least. destruct expand as [[floor slope]|] eqn:expanded; [|discriminate].
  rewrite (expand_sound _ _ _ _ x expanded). destruct radius as [r|].
  - intros [= <-] near. pose proof (dot_bounded _ (reals slope) _ _ _ (Rle_refl _) near).
    pose proof (norm_above_sound bits (exact r) (N.to_nat n) slope).
    rewrite real_minus, real_exact in *. lra.
  - destruct forallb eqn:flat; intros [= <-] _. unfold dot, reals. rewrite sum_zero; [lra|].
    intros j ?%in_below%(all_below _ _ flat). passed. nra.
Qed.

Section Template.
  Variables (bits : N) (hints : kernels) (t : template).

  Definition is_feasible x : bool := forallb (admits hints x) (constraints t).

  Lemma is_feasible_sound x : is_feasible x = true -> feasible (Template t) (reals x).
  Proof.
    unfold is_feasible. rewrite forallb_forall. intros all c listed. eauto using admits_sound.
  Qed.

  Definition loss_above x Ws : option bigQ :=
    option_map (plus (exact_sign (goal t) * value_at x (linear t))%E)
      (add_up (cost_above bits hints x) (penalties t) Ws).

  Lemma loss_above_sound x Ws bound :
    loss_above x Ws = Some bound -> loss (Template t) (reals x) <= real bound.
  Proof.
    unfold loss_above. destruct add_up eqn:added; [intros <-%some_equal | easy].
    rewrite template_loss. autorewrite with real.
    eapply Rplus_le_compat_l, add_up_sound, added. apply cost_above_sound.
  Qed.

  Definition barrier Zs := gather (constraint_minorant bits hints) (constraints t) Zs.

  Lemma barrier_sound Zs l x : barrier Zs = Some l -> feasible (Template t) x -> combined l x <= 0.
  Proof.
    intros gathered inside. rewrite <- (sum_zero (constraints t) (fun _ => 0)) by trivial.
    refine (gather_sound _ _ _ _ _ _ _ gathered). intros c Z m listed. now apply minorant_at_sound, inside.
  Qed.

  (** [Ys] are the multipliers of the terms, and [Zs] those of the constraints. *)
  Definition loss_below radius Ys Zs : option bigQ :=
    match gather (term_minorant hints) (penalties t) Ys, barrier Zs with
    | Some l, Some m => least bits (variables t) radius ((exact_sign (goal t), linear t) :: l ++ m)
    | _, _ => None
    end.

  Lemma loss_below_sound radius Ys Zs bound x : loss_below radius Ys Zs = Some bound ->
    feasible (Template t) x -> within radius (magnitude (Template t) x) ->
    real bound <= loss (Template t) x.
  Proof.
    unfold loss_below. destruct gather as [l|] eqn:ofterms; [|discriminate].
    destruct barrier as [m|] eqn:ofconstraints; [|discriminate]. intros found inside near.
    apply (Rle_trans _ _ _ (least_sound _ _ _ _ _ _ found near)).
    apply (gather_sound _ (fun g => cost g x) x) in ofterms; [|eauto using term_minorant_sound].
    apply (barrier_sound _ _ _ ofconstraints) in inside.
    rewrite template_loss. unfold combined in *. cbn [sum]. rewrite sum_app, real_sign. lra.
  Qed.

  Definition is_infeasible Zs : bool :=
    match barrier Zs with
    | None => false
    | Some l =>
        match least bits (variables t) None l with
        | Some bound => negb (bound <=? 0)%E
        | None => false
        end
    end.

  Lemma is_infeasible_sound Zs x : is_infeasible Zs = true -> ~ feasible (Template t) x.
  Proof.
    unfold is_infeasible. destruct barrier eqn:gathered; [destruct least eqn:found|]; try easy.
    intros ? ?%(barrier_sound _ _ _ gathered). passed.
    pose proof (least_sound _ _ _ _ _ x found I). lra.
  Qed.

  Definition is_descent d Ws : bool :=
    match add_up (fun g => cost_above bits hints d (slope_term g)) (penalties t) Ws with
    | None => false
    | Some growth =>
        forallb (fun c => admits hints d (recession c)) (constraints t)
        && forallb (is_straight d) (penalties t)
        && negb (0 <=? exact_sign (goal t) * value_at d (direction (linear t)) + growth)%E
    end.

  Lemma is_descent_sound x d Ws bound : feasible (Template t) x -> is_descent d Ws = true ->
    exists y, feasible (Template t) y /\ loss (Template t) y <= bound.
  Proof.
    unfold is_descent. destruct add_up as [growth|] eqn:added; [|easy].
    intros inside [[stays straight]%andb_prop falls%at_most_false]%andb_prop.
    apply (add_up_sound _ (fun g => cost (slope_term g) (reals d))) in added; [|intro; apply cost_above_sound].
    rewrite forallb_forall in stays, straight. autorewrite with real in falls.
    set (slope := _ + real growth) in falls. set (excess := loss (Template t) x - bound).
    set (s := Rabs excess / - slope).
    assert (forward : 0 <= s)
      by (apply Rmult_le_pos; [apply Rabs_pos | left; apply Rinv_0_lt_compat; lra]).
    exists (along x s (reals d)). split.
    - intros c listed. apply recession_sound; eauto using admits_sound.
    - apply Rle_trans with (loss (Template t) x + s * slope).
      + rewrite !template_loss, value_along. apply (Rmult_le_compat_l s) in added; trivial. unfold slope.
        enough (sum (penalties t) (fun g => cost g (along x s (reals d))) <=
                sum (penalties t) (fun g => cost g x)
                + s * sum (penalties t) (fun g => cost (slope_term g) (reals d))) by lra.
        termwise. intros g listed. apply slope_term_sound; auto.
      + replace (s * _) with (- Rabs excess) by (unfold s; field; lra).
        pose proof (Rle_abs excess). unfold excess in *. lra.
  Qed.
End Template.
