(** The checker, and its soundness. *)

From Proxpath Require Export Checker.NearMultipliers Checker.Faces Checker.Elliptope.

Inductive witness :=
| PointWith (witnesses : list table) (x : list bigQ)
| PointNear (witnesses : list table) (centre radii : list bigQ) (pins : list pin) (how : listing)
| RayFrom (point : witness) (witnesses : list table) (d : list bigQ)
| Multipliers (of_terms of_constraints : list table)
| MultipliersNear (of_terms of_constraints : list table) (near : blur)
| OnFace (exposing : list table) (rest : witness)
| Matrix (X : matrix_point)
| Slack (entries : weights).

(** Only a nuclear norm needs a witness. *)
Definition Point := PointWith [].
Definition Ray x := RayFrom (Point x) [].

Record evidence := Evidence { precision : N; singular : kernels; content : witness }.

(** The factor of the cut, and the floor under the entries, in Max-k-Cut. *)
Definition share (k : positive) : bigQ := (1 - exact (1 # k))%E.
Definition floor (k : positive) : bigQ := exact (-1 # Pos.pred k).

Lemma real_share k : real (share k) = 1 - / IZR (Zpos k).
Proof. unfold share. autorewrite with real. unfold Q2R. simpl. lra. Qed.

Lemma real_floor k : Pos.ltb 1 k = true -> real (floor k) = -1 / (IZR (Zpos k) - 1).
Proof.
  intros ?%Pos.ltb_lt. unfold floor. rewrite real_exact, <- minus_IZR. unfold Q2R, Rdiv.
  cbn [Qnum Qden]. do 3 f_equal. lia.
Qed.

(** An upper bound on the loss at some feasible point. *)
Definition reached (p : problem) (e : evidence) : option bigQ :=
  let is_in_elliptope := is_in_elliptope (singular e) in
  match p, content e with
  | Template t, PointWith Ws x =>
      let x := item x in
      if is_feasible (singular e) t x then loss_above (precision e) (singular e) t x Ws else None
  | Template t, PointNear Ws x radii pins how =>
      loss_above_near (precision e) (singular e) t (item x) (item radii) pins how Ws
  | MaxCut nodes edges, Matrix X =>
      when (is_in_elliptope (N.to_nat nodes) X) (- share 2 * cut_at edges (entries X))
  | MaxKCut k nodes edges, Matrix X =>
      let n := N.to_nat nodes in
      let cell := entries X in
      let high i := forallb (fun j => floor k <=? cell i j) (below n) in
      when (Pos.ltb 1 k && is_in_elliptope n X && forallb high (below n))
        (- share k * cut_at edges (entries X))
  | Cluster affinity, Matrix X =>
      when (is_in_elliptope (2 * length affinity)%nat X) (distance_at affinity (entries X))
  | _, _ => None
  end%E.

Lemma reached_sound p e bound :
  reached p e = Some bound -> exists x, feasible p x /\ loss p x <= real bound.
Proof.
  unfold reached. destruct p, (content e); try discriminate.
  1: cbv zeta; destruct is_feasible eqn:tested; [eauto using is_feasible_sound, loss_above_sound | easy].
  1: apply loss_above_near_sound.
  all: intros [tested ->]%when_some; exists (real_matrix (entries X)); unfold loss; cbn [sense_of sign feasible].
  - split; [eauto using is_in_elliptope_sound|].
    rewrite real_times, real_opp, real_share, real_cut_at. simpl. lra.
  - apply andb_prop in tested as [[parts inside]%andb_prop high].
    split; [split; [eauto using is_in_elliptope_sound|]|].
    + intros i j row column. rewrite <- real_floor by trivial.
      exact (at_most_true _ _ (all_below _ _ (all_below _ _ high i row) j column)).
    + rewrite real_times, real_opp, real_share, real_cut_at. simpl. lra.
  - split; [eauto using is_in_elliptope_sound | rewrite real_distance_at; lra].
Qed.

Definition affine_below hints n low (minorant : bigQ * weights) slack : option bigQ :=
  option_map (plus (fst minorant)) (weighted_below hints n low (snd minorant) slack).

Lemma affine_below_sound hints n low minorant slack bound X :
  affine_below hints n low minorant slack = Some bound ->
  elliptope n X -> above n (real low) X ->
  real bound <= real (fst minorant) + weighted (snd minorant) X.
Proof.
  unfold affine_below. destruct weighted_below eqn:found; intros [= <-] ? ?.
  rewrite real_plus. eauto using Rplus_le_compat_l, weighted_below_sound.
Qed.

Lemma elliptope_above n X : elliptope n X -> above n (real (- (1))%E) X.
Proof. intros inside i j ? ?. autorewrite with real. now apply (elliptope_entries n). Qed.

Section Duality.
  Variables (bits : N) (hints : kernels).

  Fixpoint template_below t radius (w : witness) : option bigQ :=
    match w with
    | Multipliers Ys Zs => loss_below bits hints t radius Ys Zs
    | MultipliersNear Ys Zs near => loss_below_near bits hints t near Ys Zs
    | OnFace Zs rest => match narrowed bits hints t Zs with Some t => template_below t radius rest | None => None end
    | _ => None
    end.

  Lemma template_below_sound radius bound x w : forall t, template_below t radius w = Some bound ->
    feasible (Template t) x -> within radius (magnitude (Template t) x) -> real bound <= loss (Template t) x.
  Proof.
    induction w; cbn [template_below]; intros t; try discriminate; [apply loss_below_sound | eauto using loss_below_near_sound |].
    destruct narrowed eqn:found; [|easy]. apply narrowed_sound in found as (cs & -> & kept).
    intros below inside%kept. exact (IHw _ below inside).
  Qed.

  Fixpoint template_empty t (w : witness) : bool :=
    match w with
    | Multipliers _ Zs => is_infeasible bits hints t Zs
    | MultipliersNear _ Zs near => is_infeasible_near bits hints t near Zs
    | OnFace Zs rest => match narrowed bits hints t Zs with Some t => template_empty t rest | None => false end
    | _ => false
    end.

  Lemma template_empty_sound x w : forall t, template_empty t w = true -> ~ feasible (Template t) x.
  Proof.
    induction w; cbn [template_empty]; intros t; try discriminate; [apply is_infeasible_sound | apply is_infeasible_near_sound |].
    destruct narrowed eqn:found; [|easy]. apply narrowed_sound in found as (cs & -> & kept).
    intros empty inside%kept. exact (IHw _ empty inside).
  Qed.
End Duality.

(** A lower bound on the loss at every feasible point within the radius. *)
Definition unbeaten (p : problem) radius (e : evidence) : option bigQ :=
  let affine_below := affine_below (singular e) in
  match p, content e with
  | Template t, w => template_below (precision e) (singular e) t radius w
  | MaxCut nodes edges, Slack Z =>
      affine_below (N.to_nat nodes) (- (1)) (cut_minorant (share 2) edges) Z
  | MaxKCut k nodes edges, Slack Z =>
      if Pos.ltb 1 k then affine_below (N.to_nat nodes) (floor k) (cut_minorant (share k) edges) Z
      else None
  | Cluster affinity, Slack Z =>
      affine_below (2 * length affinity)%nat (- (1)) (distance_minorant affinity Z) Z
  | _, _ => None
  end%E.

Lemma unbeaten_sound p radius e bound x : unbeaten p radius e = Some bound ->
  feasible p x -> within radius (magnitude p x) -> real bound <= loss p x.
Proof.
  unfold unbeaten. destruct p; [apply template_below_sound | destruct (content e); try discriminate..].
  2: destruct (Pos.ltb 1 k) eqn:parts; [|discriminate].
  all: intros found inside _; apply affine_below_sound with (X := x) in found;
    try apply elliptope_above; try apply inside; unfold loss; cbn [sense_of sign].
  1, 2: rewrite cut_minorant_sound, real_share in found; simpl; lra.
  - rewrite real_floor by trivial. exact (proj2 inside).
  - pose proof (distance_minorant_sound affinity entries x). lra.
Qed.

Definition check (p : problem) (c : claim) (e : evidence) : bool :=
  let loss_of bound := (exact_sign (sense_of p) * exact bound)%E in
  let is_unbeaten radius bound :=
    match unbeaten p radius e with Some least => (loss_of bound <=? least)%E | None => false end in
  match c with
  | Reached bound =>
      match reached p e with Some most => (most <=? loss_of bound)%E | None => false end
  | Unbeaten bound => is_unbeaten None bound
  | UnbeatenWithin radius bound => is_unbeaten (Some radius) bound
  | Infeasible =>
      match p with Template t => template_empty (precision e) (singular e) t (content e) | _ => false end
  | Unbounded =>
      match p, content e with
      | Template t, RayFrom point Ws d =>
          if reached p (Evidence (precision e) (singular e) point)
          then is_descent (precision e) (singular e) t (item d) Ws else false
      | _, _ => false
      end
  end.

Lemma no_worse_loss s a b : sign s * a <= sign s * b -> no_worse s a b.
Proof. destruct s; simpl; lra. Qed.

Theorem check_sound p c e : check p c e = true -> is_true_of p c.
Proof.
  destruct c; cbn [check is_true_of].
  - destruct reached eqn:found; [intros; passed | discriminate].
    apply reached_sound in found as (x & inside & low). exists x.
    split; [trivial | apply no_worse_loss]. unfold loss in low. lra.
  - destruct unbeaten eqn:found; [intros ? x inside; passed | discriminate].
    apply no_worse_loss. eapply Rle_trans; [eassumption | exact (unbeaten_sound _ _ _ _ x found inside I)].
  - destruct unbeaten eqn:found; [intros ? x inside near; passed | discriminate].
    apply no_worse_loss. eapply Rle_trans; [eassumption | exact (unbeaten_sound _ _ _ _ x found inside near)].
  - destruct p; try discriminate. intros tested x. eapply template_empty_sound, tested.
  - destruct p, (content e); try discriminate.
    destruct reached eqn:found; [apply reached_sound in found as (x & inside & _); intros descent bound | easy].
    destruct (is_descent_sound _ _ _ _ _ _ (sign (goal t) * bound) inside descent) as (y & ? & ?).
    exists y. auto using no_worse_loss.
Qed.
