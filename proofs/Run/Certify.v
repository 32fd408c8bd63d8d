(** The checker of runs, and its soundness. *)

From Proxpath Require Export Run.Objective Run.Derivatives.

(** The multipliers of the terms of g, and of its bounds. *)
Definition slant := (list table * list table)%type.

(** The start's numbers. [root_nu] is at least the square root of the barrier's parameter. *)
Record opening := Opening { first_slant : slant; kappa_of : bigQ; c0_of : bigQ; eta_of : bigQ; root_nu : bigQ }.

Record constants := Constants { beta_is : Q; q_is : Q; delta_is : Q; c_is : Q }.

Definition method_of (C : constants) : method :=
  {| beta_of := Q2R (beta_is C); q_of := Q2R (q_is C); delta_of := Q2R (delta_is C); c_of := Q2R (c_is C) |}.

(** * The formulas of Theory/Formulas.v *)

Section Formulas.
  Variables (C : constants) (o : opening) (t0 : bigQ).
  Let beta := exact (beta_is C).
  Let q := exact (q_is C).
  Let delta := exact (delta_is C).
  Let c := exact (c_is C).
  Let two := (1 + 1)%E.

  Definition is_admissible : bool :=
    (negb (beta <=? 0) && (0 <=? delta) && negb (c <=? 0) && negb (1 <=? c) && (q * two * two <=? 1)
     && (beta / (1 - c) + c <=? q) && ((delta + power q 2 / ((1 - q) * (1 - two * q))) / (1 - q) <=? beta))%E.

  Lemma is_admissible_sound : is_admissible = true -> admissible (method_of C).
  Proof.
    unfold is_admissible, beta, q, delta, c, two. intros. passed. replace (1 + 1) with 2 in * by lra.
    split; cbn [method_of beta_of q_of delta_of c_of]; trivial; lra.
  Qed.

  Definition m_at : bigQ :=
    (eta_of o * (root_nu o * root_nu o + two * root_nu o) * (1 - kappa_of o) * (kappa_of o + c0_of o / t0) / (1 - two * kappa_of o))%E.

  Definition sigma_at : bigQ := (c / ((1 + c) * (root_nu o + m_at)))%E.

  Definition psi_at : bigQ :=
    let plain a := (a * (1 - m_at) / (1 - two * m_at) + m_at / (1 - m_at))%E in
    let (g1, g0) := (plain beta, plain q) in
    (root_nu o * root_nu o + root_nu o * g1 / (1 - g0) + g0 * (g0 + g1 + delta) / power (1 - g0) 2 + power delta 2 / two + m_at * g1)%E.

  Lemma formulas_agree : 0 <= real (root_nu o) ->
    forall (W : space) (x : W) xi, let nu := real (root_nu o) * real (root_nu o) in
    let s := Build_start W x xi (real (kappa_of o)) (real (c0_of o)) (real (eta_of o)) (real t0) in
    real m_at = m_of nu s /\ real sigma_at = sigma_of nu (method_of C) s /\ real psi_at = psi_of nu (method_of C) s.
  Proof.
    intros nonneg W y xi' nu s. assert (double : real two = 2) by (unfold two; autorewrite with real; lra).
    assert (m : real m_at = m_of nu s).
    { unfold m_at, m_of, m_hat, n_nu, nu. rewrite sqrt_square by trivial. generalize two double. intros ? same.
      autorewrite with real. now rewrite same. }
    unfold sigma_at, psi_at, sigma_of, psi_of, Formulas.sigma, psi, plain_distance. rewrite <- m. unfold nu.
    rewrite sqrt_square by trivial.
    generalize m_at two double. intros ? ? same. unfold beta, q, delta, c. autorewrite with real. rewrite same. repeat split.
  Qed.
End Formulas.

Section Run.
  Variable p : setting.

  Definition is_on_slice x : bool := forallb (fun u => value_at x u =? 0)%E (zeros p).

  (** A linear form [y] and a [slack], with [g z + y (w - z) <= g w + slack] all over dom g. *)
  Definition support (z : nat -> bigQ) (given : slant) : option (sparse * bigQ) :=
    match add_up (cost_above 0 [] z) (g_terms p) [], gather (term_minorant []) (g_terms p) (fst given),
          gather (constraint_minorant 0 []) (bounds p) (snd given) with
    | Some above, Some l, Some m =>
        when (forallb (admits [] z) (bounds p))
          (mixed (l ++ m) (fun '(a, u) => scaled a (linear_of u)), above - total (l ++ m) (fun '(a, u) => a * value_at z u))%E
    | _, _, _ => None
    end.

  Definition pull : sparse := scaled (exact_sign (aim p)) (linear_of (gain p)).

  Definition jet (x : nat -> bigQ) : option (sparse * products) :=
    option_map (fun '(ls, H) => (mixed ls (fun l => l), H)) (derivatives x (walls p)).

  Definition at_vector (l : sparse) (x : nat -> bigQ) : bigQ := total l (fun '(j, a) => a * x (N.to_nat j))%E.

  Definition sum_of (ls : list sparse) := mixed ls (fun l => l).

  (** [H d]. The sum is taken without the denominators. *)
  Definition times_vector (H : products) (d : nat -> bigQ) : sparse :=
    let s := clearing H in scaled (/ s)%E (mixed H (fun '(a, l, m) => scaled (s * a * at_vector l d)%E m)).

  Section Step.
    Variables (shift : sparse) (delta : bigQ).
    (** Chooses the multipliers at [z], given the Hessian, [t], and the residual that they should cancel. *)
    Variable choose : products -> bigQ -> sparse -> (nat -> bigQ) -> slant.

    Definition is_step (t : bigQ) (x z : nat -> bigQ) : bool :=
      match jet x with
      | None => false
      | Some (gradient, H) =>
          let smooth := sum_of [gradient; scaled (- (1))%E shift; times_vector H (fun j => z j - x j)%E; scaled (/ t)%E pull] in
          match support z (choose H t smooth z) with
          | Some (y, slack) =>
              negb (t <=? 0)%E && is_dual_within (zeros p) H (sum_of [smooth;
                scaled (/ t)%E y]) (delta * delta - (slack + slack) / t)%E
          | None => false
          end
      end.
  End Step.

  (** * Soundness, with the first iterate as the origin *)

  Variable first : nat -> bigQ.
  Hypothesis first_on_slice : is_on_slice first = true.

  Local Notation V := (directions (zeros p)).
  Let f := the_barrier p (reals first).
  Let P := the_objective p (reals first).
  Let form (l : sparse) (v : V) := applied l (embedded _ v).
  Let stands (v : V) x := point p (reals first) v = reals x.

  Lemma on_slice_sound x : is_on_slice x = true -> Forall (fun u => value u (reals x) = 0) (zeros p).
  Proof. unfold is_on_slice. rewrite forallb_forall, Forall_forall. intros all u ?%all. now passed. Qed.

  (** The direction that leads to [y], if there is one. *)
  Definition towards (y : vectors) : V :=
    match Forall_dec _ (fun u => Req_EM_T (slope u (y -v reals first)) 0) (zeros p) with
    | left level => exist _ _ level | right _ => vzero
    end.

  Lemma towards_sound (y : vectors) : Forall (fun u => value u y = 0) (zeros p) -> point p (reals first) (towards y) = y.
  Proof.
    intros level. unfold towards. destruct Forall_dec as [|[]]; [extensionality i; unfold point, embedded; simpl; ring|].
    pose proof (on_slice_sound _ first_on_slice) as origin. rewrite Forall_forall in *. intros u listed.
    generalize (level u listed) (origin u listed). rewrite !value_slope, (linear_sub (slope_linear u)). lra.
  Qed.

  Lemma form_linear l : Space.linear (form l).
  Proof. split; intros; unfold form, applied; termwise; intros [? ?] _; unfold embedded; cbn -[real]; ring. Qed.

  Lemma difference_sound v w x z : stands v x -> stands w z -> embedded _ (w -v v) = reals (fun j => z j - x j)%E.
  Proof.
    intros from to. extensionality j. unfold reals at 1. rewrite real_minus.
    change (embedded _ (w -v v) j = reals z j - reals x j).
    rewrite <- from, <- to. unfold point, embedded. simpl. ring.
  Qed.

  Lemma jet_sound v x gradient H : stands v x -> inside f v -> jet x = Some (gradient, H) ->
    forall a b, grad f v a = form gradient a /\ hess f v a b = bilinear H (embedded _ a) (embedded _ b).
  Proof.
    intros same within. unfold jet. destruct derivatives as [[ls K]|] eqn:found; [intros [= <- <-] a b | easy].
    unfold stands, point in same. cbn [f the_barrier preimage inside grad hess] in *. rewrite same in *.
    exact (derivatives_sound _ _ _ _ within found _ _).
  Qed.

  Lemma dual_sound v x gradient H r K : stands v x -> inside f v -> jet x = Some (gradient, H) ->
    is_dual_within (zeros p) H r K = true -> forall a, Rabs (form r a) <= sqrt (real K) * Geometry.norm f v a.
  Proof.
    intros same within found tested a. destruct (is_dual_within_sound _ _ _ _ _ tested (proj2_sig a)) as [nonneg small].
    unfold Geometry.norm. rewrite (proj2 (jet_sound _ _ _ _ same within found a a)), Rmult_comm, <- sqrt_mult_alt, <- sqrt_Rsqr_abs by trivial.
    apply sqrt_le_1_alt. now rewrite Rmult_comm.
  Qed.

  Lemma support_sound v z given y slack : stands v z -> support z given = Some (y, slack) ->
    dom_g P v /\ forall w, dom_g P w -> g P v + form y (w -v v) <= g P w + real slack.
  Proof.
    unfold support. destruct add_up as [above|] eqn:added; [|easy].
    destruct (gather _ (g_terms p) _) as [l|] eqn:ofterms; [|easy].
    destruct (gather _ (bounds p) _) as [m|] eqn:ofbounds; [|easy]. intros same [admitted [= -> ->]]%when_some.
    cbn [P the_objective dom_g g]. rewrite same. split.
    - rewrite forallb_forall in admitted. apply Forall_forall. eauto using admits_sound.
    - intros w within. rewrite Forall_forall in within. set (X := point p (reals first) w) in *.
      apply (add_up_sound _ (fun h => cost h (reals z))) in added; [|apply cost_above_sound].
      apply (gather_sound _ (fun h => cost h X) X) in ofterms; [|eauto using term_minorant_sound].
      apply (gather_sound _ (fun _ => 0) X) in ofbounds; [|intros c Z k listed; now apply minorant_at_sound, within].
      rewrite sum_zero in ofbounds by trivial. rewrite real_minus. set (here := real (total _ _)).
      replace (form _ (w -v v)) with (combined (l ++ m) X - here); [rewrite combined_app; lra|].
      unfold form, here, combined. rewrite applied_mixed, real_total. termwise. intros [a u] _.
      rewrite applied_scaled, <- slope_applied, <- (along_difference p (reals first)), same. autorewrite with real. fold X. ring.
  Qed.

  Lemma form_sum ls v : form (sum_of ls) v = sum ls (fun l => form l v).
  Proof. apply applied_mixed. Qed.

  Lemma form_scaled s l v : form (scaled s l) v = real s * form l v.
  Proof. apply applied_scaled. Qed.

  Lemma form_pull v : form pull v = Problem.cost P v.
  Proof. unfold form, pull. now rewrite applied_scaled, <- slope_applied, real_sign. Qed.

  Lemma times_vector_sound H d v : applied (times_vector H d) v = bilinear H (reals d) v.
  Proof.
    unfold times_vector. rewrite applied_scaled, applied_mixed. unfold bilinear. termwise. intros [[a l] m] _.
    assert (1 <= real (clearing H)) by (unfold clearing; rewrite real_greater, real_1; apply Rmax_l).
    rewrite applied_scaled, !real_times, real_inv. replace (real (at_vector l d)) with (applied l (reals d)); [field; lra|].
    unfold at_vector. rewrite real_total. apply sum_ext. intros [j b] _. now rewrite real_times.
  Qed.

  Lemma is_step_sound nu shift zeta delta choose t v w x z : five_facts f nu -> convex P -> (forall a, zeta a = form shift a) ->
    stands v x -> stands w z -> inside f v -> is_step shift delta choose t x z = true ->
      inexact_step f P zeta (real t) (real delta) v w.
  Proof.
    intros facts convexity ->%functional_extensionality from to within. unfold is_step.
    destruct jet as [[gradient H]|] eqn:found; [cbv zeta | easy]. destruct support as [[y slack]|] eqn:supported; [|easy].
    intros [positive%at_most_false small]%andb_prop. rewrite real_0 in positive.
    destruct (support_sound _ _ _ _ _ to supported) as [finite below].
    pose proof (dual_sound _ _ _ _ _ _ from within found small) as bound. apply andb_prop, proj1, at_most_true in small.
    rewrite real_0 in small.
    set (K := real (_ - _)%E) in *.
    apply (model_gap_bound facts convexity _ _ _ (form_linear shift) positive within w (form y) (sqrt K) (real slack)); trivial.
    - intros a. refine (Rle_trans _ _ _ _ (bound a)). rewrite <- Rabs_Ropp. refine (Rle_trans _ _ _ _ (Rle_abs _)). right.
      apply f_equal.
      unfold model_slope. rewrite (proj1 (jet_sound _ _ _ _ from within found a a)), (proj2 (jet_sound _ _ _ _ from within found (w -v v) a)).
      rewrite (difference_sound _ _ _ _ from to), <- times_vector_sound. do 2 (rewrite form_sum; cbn [sum]).
      rewrite !form_scaled, form_pull. autorewrite with real. unfold form. lra.
    - rewrite pow2_sqrt by trivial. unfold K. autorewrite with real. lra.
  Qed.

  (** * The start *)

  (** [eta zeta0], or the reason why the start is not shown to be valid. *)
  Inductive fault := Uncovered | Outside | NoSubgradient | NoCentre | WrongNorms | InvalidStart.

  Definition opened (C : constants) (o : opening) (t0 : bigQ) : fault + sparse :=
    if negb (forallb is_covered (g_terms p) && forallb is_bound (bounds p)) then inl Uncovered else
    match forallb (is_inside first) (walls p), jet first, support first (first_slant o) with
    | true, Some (gradient, H), Some (xi, slack) =>
        let within r K := (0 <=? K)%E && is_dual_within (zeros p) H r (K * K)%E in
        let (beta, push) := (exact (beta_is C), sum_of [pull; xi]) in
        let zeta := sum_of [gradient; scaled (/ t0)%E push] in
        let rows := map (fun u => ((- hair)%E, linear_of u, linear_of u)) (objective_rows p) in
        if negb (slack <=? 0)%E then inl NoSubgradient
        else if negb (is_dual_within (zeros p) (rows ++ H) [] 1%E) then inl NoCentre
        else if negb (within gradient (kappa_of o) && within push (c0_of o)) then inl WrongNorms
        else if ((1 <=? root_nu o) && (total (walls p) parameter_of <=? root_nu o * root_nu o)
                 && negb (half <=? kappa_of o) && negb (t0 <=? 0) && (0 <=? eta_of o)
                 && within (scaled (1 - eta_of o) zeta) (beta * (1 - beta) / (1 + beta))
                 && negb ((1 - beta) / (1 + 1 + 1 + beta) <=? m_at o t0))%E
        then inr (scaled (eta_of o) zeta) else inl InvalidStart
    | true, Some _, None => inl NoSubgradient
    | _, _, _ => inl Outside
    end.

  Lemma opened_sound C o t0 shift : opened C o t0 = inr shift ->
    let (nu, v) := (real (root_nu o) * real (root_nu o), towards (reals first)) in
    exists F xi, let s := Build_start V v xi (real (kappa_of o)) (real (c0_of o)) (real (eta_of o)) (real t0) in
      self_concordant_barrier F f nu /\ 1 <= real (root_nu o) /\ convex P /\ closed_for (Geometry.norm f v) P /\
      valid_start f P nu (method_of C) s /\ (forall a, shift_of f P s a = form shift a) /\ forallb is_wall (walls p) = true.
  Proof.
    unfold opened. destruct (_ && _) eqn:covered; [cbn [negb] | easy]. apply andb_prop in covered as [covered flat].
    destruct (forallb (is_inside first) _) eqn:interior; [rewrite forallb_forall in interior | easy].
    destruct jet as [[gradient H]|] eqn:found; [|easy]. destruct support as [[xi slack]|] eqn:supported; [cbv zeta | easy].
    destruct (at_most_spec slack 0) as [tight|]; [cbn [negb]; rewrite real_0 in tight | easy].
    destruct (is_dual_within _ (_ ++ H) _ _) eqn:definite; [cbn [negb] | easy].
    destruct (_ && _) eqn:norms; [cbn [negb] | easy]. apply andb_prop in norms as [of_gradient of_push].
    destruct (_ && negb (_ <=? m_at o t0)%E) eqn:tests; [intros [= <-] | easy].
    apply andb_prop in tests as [[tests of_zeta]%andb_prop small].
    set (v := towards (reals first)). assert (same : stands v first) by now apply towards_sound, on_slice_sound.
    assert (within : inside f v).
    { change (inside (barrier_of (walls p)) (point p (reals first) v)). rewrite same. apply inside_all, Forall_forall.
      intros. now apply is_inside_sound, interior. }
    assert (dual : forall r K, (0 <=? K)%E && is_dual_within (zeros p) H r (K * K)%E = true ->
      0 <= real K /\ dual_le f v (form r) (real K)).
    { intros r K [nonneg%at_most_true tested]%andb_prop. rewrite real_0 in nonneg. split; trivial. intros a.
      pose proof (dual_sound _ _ _ _ _ _ same within found tested a) as bound.
      rewrite real_times, sqrt_square in bound by trivial.
      exact (Rle_trans _ _ _ (Rle_abs _) bound). }
    apply dual in of_gradient as [? of_gradient], of_push as [? of_push], of_zeta as [_ of_zeta]. clear dual.
    pose proof (jet_sound _ _ _ _ same within found) as jets. destruct (support_sound _ _ _ _ _ same supported) as [finite below].
    assert (rows : Forall (fun u => is_bounded (Geometry.norm f v) (fun a => slope u (embedded (zeros p) a))) (objective_rows p)).
    { apply Forall_forall. intros u listed. split; [apply along_linear|]. exists (sqrt (/ real hair)).
      split; [apply sqrt_pos | intros a].
      pose proof hair_positive as thin. unfold Geometry.norm.
      rewrite <- sqrt_mult_alt, <- sqrt_Rsqr_abs, (proj2 (jets a a)) by now apply Rlt_le, Rinv_0_lt_compat.
      apply sqrt_le_1_alt. rewrite Rmult_comm. apply le_div; trivial.
      destruct (is_dual_within_sound _ _ _ _ _ definite (proj2_sig a)) as [above _].
      unfold bilinear in above |- *. rewrite sum_app, sum_map in above. fold (embedded _ a) in above.
      apply (term_le_sum _ (fun u => (slope u (embedded _ a))² * real hair)) in listed; [|intros; apply Rmult_le_pos;
        [apply Rle_0_sqr | lra]].
      replace (sum (objective_rows p) _) with (- sum (objective_rows p) (fun u =>
        (slope u (embedded _ a))² * real hair)) in above; [lra|].
      termwise. intros. rewrite real_opp, <- slope_applied. unfold Rsqr. ring. }
    apply at_most_false in small. repeat apply andb_prop in tests as [tests ?]. apply at_most_true in tests.
    rewrite real_1 in tests.
    destruct (the_barrier_concordant p (reals first) (real (root_nu o) * real (root_nu o))) as [F B];
      [rewrite <- real_times; now apply at_most_true|].
    exists F, (form xi). set (s := Build_start _ _ _ _ _ _ _).
    assert (zeta : forall a, zeta0 f P s a = form (sum_of [gradient; scaled (/ t0)%E (sum_of [pull; xi])]) a).
    { intros a. unfold zeta0. cbn [s x0 xi0 Problem.t0]. rewrite (proj1 (jets a a)), form_sum. cbn [sum].
      rewrite form_scaled, form_sum, real_inv. cbn [sum]. rewrite form_pull. lra. }
    split; [exact B|]. split; [trivial|]. split; [now apply (the_objective_convex _ _ (Geometry.norm f v))|].
    split; [now apply the_objective_closed|]. split; [|split].
    - rewrite (proj1 (formulas_agree C o t0 ltac:(lra) V v (form xi))) in small. autorewrite with real in small, of_zeta. passed.
      split; [split|..]; cbn [s x0 xi0 kappa c0 eta Problem.t0]; trivial; try lra.
      + split; [trivial|]. split; [apply form_linear|]. intros w ?%below. lra.
      + intros a. rewrite (proj1 (jets a a)). apply of_gradient.
      + intros a. specialize (of_push a). rewrite form_sum in of_push. cbn [sum] in of_push. rewrite form_pull in of_push. lra.
      + intros a. specialize (of_zeta a). rewrite form_scaled, real_minus, real_1 in of_zeta. now rewrite zeta.
      + unfold m_limit. replace 3 with (1 + 1 + 1) by lra. exact small.
    - intros a. unfold shift_of. now rewrite form_scaled, zeta.
    - apply forallb_forall. intros. now apply (is_inside_sound first), interior.
  Qed.
End Run.

(** * A whole run *)

(** A line of a trace, and the iterate that stands for it. *)
Record iterate := Iterate { t_given : Q; x_given : list Q; corrected : nat -> bigQ }.

Definition no_iterate := Iterate 0 [] (fun _ => 0%E).

Definition is_close (p : setting) (distance : Q) (i : iterate) : bool :=
  let given := indexed 0%Q (x_given i) in
  is_on_slice p (corrected i) && forallb (fun j => size (corrected i j - exact (given j)) <=? exact distance)%E (below (entries_count p)).

Definition is_gentle (sigma : bigQ) (i j : iterate) : bool :=
  ((1 - sigma) * exact (t_given i) <=? exact (t_given j))%E && (exact (t_given j) <=? exact (t_given i))%E.

(** The first step, counted from 1, that fails the test. *)
Definition first_failure (test : iterate -> iterate -> bool) (all : list iterate) : option nat :=
  let at_step := indexed no_iterate all in
  option_map S (find (fun k => negb (test (at_step k) (at_step (S k)))) (seq 0 (pred (length all)))).

Lemma no_failure test all k : first_failure test all = None -> (k < pred (length all))%nat ->
  test (nth k all no_iterate) (nth (S k) all no_iterate) = true.
Proof.
  unfold first_failure. destruct find eqn:found; [easy | intros _ ?].
  apply find_none with (x := k) in found; [|apply in_seq; lia]. now rewrite negb_false_iff, !indexed_nth in found.
Qed.

Inductive verdict := Passes | NoStep | TooFar | BadStart (why : fault) | Inadmissible | TooFast (k : nat) | BadStep (k : nat) | WrongGap.

Definition check_run (p : setting) C o choose (distance gap : Q) (all : list iterate) : verdict :=
  let (first, last) := (nth 0 all no_iterate, nth (pred (length all)) all no_iterate) in
  let t0 := exact (t_given first) in
  if length all <=? 1 then NoStep else
  if negb (forallb (is_close p distance) all) then TooFar else
  match opened p (corrected first) C o t0 with
  | inl why => BadStart why
  | inr shift =>
      if negb (is_admissible C) then Inadmissible else
      match first_failure (is_gentle (sigma_at C o t0)) all with Some k => TooFast k | None =>
      match first_failure (fun i j => is_step p shift (exact (delta_is C)) choose (exact (t_given j)) (corrected i)
        (corrected j)) all with
      | Some k => BadStep k
      | None => if (exact (t_given last) * psi_at C o t0 <=? exact gap)%E then Passes else WrongGap
      end end
  end.

Definition setting_loss (p : setting) (x : vector) : R := sign (aim p) * value (gain p) x + sum (g_terms p) (fun h => cost h x).

Theorem check_run_sound p C o choose distance gap all : check_run p C o choose distance gap all = Passes ->
  let (line, steps) := (fun k => nth k all no_iterate, pred (length all)) in
  is_run p (method_of C) (Q2R distance) (Q2R gap) steps (fun k => Q2R (t_given (line k))) (fun k j =>
    Q2R (nth j (x_given (line k)) 0%Q)) /\
  let last := reals (corrected (line steps)) in
  is_allowed p last /\
  (forall j, (j < entries_count p)%nat -> Rabs (last j - Q2R (nth j (x_given (line steps)) 0%Q)) <= Q2R distance) /\
  forall y, is_allowed p y -> setting_loss p last <= setting_loss p y + Q2R gap.
Proof.
  unfold check_run. cbv zeta. destruct (Nat.leb_spec (length all) 1) as [|long]; [easy|].
  destruct (forallb _ all) eqn:close; [cbn [negb]; rewrite forallb_forall in close | easy].
  destruct opened as [|shift] eqn:begun; [easy|]. destruct is_admissible eqn:fit;
    [cbn [negb]; apply is_admissible_sound in fit | easy].
  destruct (first_failure (is_gentle _) _) eqn:gentle; [easy|]. destruct (first_failure (fun _ _ => _) _) eqn:stepped; [easy|].
  destruct at_most eqn:small; [intros _; apply at_most_true in small | easy].
  set (steps := pred (length all)) in *. set (first := corrected (nth 0 all no_iterate)) in *.
  assert (near : forall k, (k <= steps)%nat -> is_close p distance (nth k all no_iterate) = true)
    by (intros; apply close, nth_In; lia).
  assert (level : forall k, (k <= steps)%nat -> is_on_slice p (corrected (nth k all no_iterate)) = true)
    by (now intros k []%near%andb_prop).
  assert (origin : is_on_slice p first = true) by (apply level; lia).
  destruct (opened_sound _ _ origin _ _ _ _ begun) as (F & xi & B & large & convexity & closed & valid & shifted & smooth).
  destruct (formulas_agree C o (exact (t_given (nth 0 all no_iterate))) ltac:(lra) _ (towards p first (reals first)) xi) as (_ & sigma & psi).
  set (s := Build_start _ _ _ _ _ _ _) in *. set (nu := real (root_nu o) * _) in *. assert (1 <= nu) as one by (unfold nu; nra).
  pose proof (barrier_five_facts B ltac:(lra)) as facts.
  set (x k := towards p first (reals (corrected (nth k all no_iterate)))). set (t k := Q2R (t_given (nth k all no_iterate))).
  assert (stands : forall k, (k <= steps)%nat -> point p (reals first) (x k) = reals (corrected (nth k all no_iterate)))
    by (intros; now apply towards_sound, on_slice_sound, level).
  assert (running : finite_run (the_barrier p (reals first)) (the_objective p (reals first)) nu (method_of C) s steps t x).
  { split; [apply eq_sym, real_exact|]. split; [reflexivity|]. intros k early. split.
    - pose proof (no_failure _ _ k gentle early) as [lower%at_most_true upper%at_most_true]%andb_prop.
      rewrite real_times, real_minus, real_1, sigma, !real_exact in lower. now rewrite !real_exact in upper.
    - intros within. unfold t. cbn [delta_of method_of]. rewrite <- !real_exact.
      refine (is_step_sound p first nu shift _ _ choose _ _ _ _ _ facts convexity shifted _ _ within (no_failure _ _ k stepped early)); apply stands; lia. }
  destruct (finite_run_sound facts one convexity fit s valid (central_points B one (the_barrier_finite _ _) convexity s closed valid) _ _ _ running) as [on_path solved].
  specialize (solved (pred steps) ltac:(lia)). replace (S (pred steps)) with steps in solved by lia.
  assert (moved : forall k j, (k <= steps)%nat -> (j < entries_count p)%nat ->
    Rabs (reals (corrected (nth k all no_iterate)) j - Q2R (nth j (x_given (nth k all no_iterate)) 0%Q)) <= Q2R distance).
  { intros k j [_ each]%near%andb_prop tested%(all_below _ _ each)%at_most_true. autorewrite with real in tested.
    now rewrite indexed_nth in tested. }
  rewrite real_times, psi, !real_exact in small. fold (t steps) in small. split.
  - exists (reals first), F, nu, s, x. repeat (split; [solve [trivial | now apply on_slice_sound]|]). split; [|now split].
    intros k early. split; [now apply on_path|]. intros j listed. rewrite stands by trivial. now apply moved.
  - destruct solved as (within & finite & best). split; [|split; [auto|]].
    + split; [now apply on_slice_sound, level|]. rewrite <- (stands steps) by trivial. split; [|exact finite].
      apply inside_all in within. rewrite Forall_forall in within |- *. rewrite forallb_forall in smooth. intros c listed.
      apply inside_holds; [auto | now apply within].
    + intros y (on_slice & in_walls & in_bounds). rewrite <- (stands steps) by trivial.
      rewrite <- (towards_sound p first origin y on_slice) in in_walls, in_bounds |- *.
      specialize (best _ (the_set _ _ _ in_walls) in_bounds). unfold G in best. cbn [the_objective Problem.cost g] in best.
      unfold setting_loss.
      unfold point at 1 3. rewrite !value_slope, !(linear_add (slope_linear _)). lra.
Qed.
