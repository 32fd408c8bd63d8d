(** The verifier of runs, from the bytes of a problem and a trace to the lines that it prints, and its soundness. *)

From Proxpath Require Export Run.Guess.
From Proxpath Require Export Verifier.Decimal Verifier.Trace.

Definition constants_of (s : summary Q) := Constants (beta_said s) (q_said s) (delta_said s) (c_said s).

Definition template_of (m : model) : template :=
  match meaning m with Template t => t | _ => Build_template 0 Minimise nought [] [] end.

Definition last_loss (m : model) (all : list iterate) : option bigQ :=
  loss_above 0 [] (template_of m) (corrected (nth (pred (length all)) all no_iterate)) [].

(** * What to try to prove

    The method has the trace's beta and delta, and the least c_beta and q that cover its falls of t. *)

Definition proposal (m : model) (o : opening) (beta delta distance : bigQ) (radius : option string)
  (all : list iterate) : summary string :=
  let t i := exact (t_given i) in
  let read text := match number text with Some a => exact a | None => 0%E end in
  let t0 := t (hd no_iterate all) in
  let fall := fold_left (fun most '(i, j) => greater most (1 - t j / t i)%E) (combine all (tl all)) (/ two_to 20)%E in
  let ratio := (fall * (root_nu o + m_at o t0))%E in
  let short a := upward_text 9 (a - a / two_to 45)%E in
  let c := upward_text 5 (size (ratio / (1 - ratio))%E) in
  let q := upward_text 5 (size (read (short beta) / (1 - read c) + read c)%E) in
  let C := Constants (fraction (read (short beta))) (fraction (read q)) (fraction (read (short delta))) (fraction (read c)) in
  let gap := size (t (last all no_iterate) * psi_at C o t0)%E in
  let reached := match last_loss m all with Some a => (exact_sign (wish m) * a)%E | None => 0%E end in
  Summary (short beta) q (short delta) c radius (upward_text 2 distance) (upward_text 3 gap)
    (decimal_text (magnitude_bits (/ gap)%E * 31 / 100 + 3) match wish m with Minimise => true | Maximise => false end reached).

Definition explanation (v : verdict) : string :=
  match v with
  | Passes => "the last objective was not written outward"
  | NoStep => "the trace has no step"
  | TooFar => "no point meets the equalities"
  | BadStart Uncovered => "a quadratic is not convex"
  | BadStart Certify.Outside => "the first iterate is not strictly inside the set"
  | BadStart NoSubgradient => "no subgradient of g was found at the first iterate"
  | BadStart NoCentre => "the set holds a line; give the ball's `radius` on the first line"
  | BadStart WrongNorms => "kappa or c0 could not be bounded"
  | BadStart InvalidStart => "the start is not valid: x0 is too far from the analytic centre, or t0 is too small"
  | Inadmissible => "t falls by more than Theorem 2 allows with this beta and delta"
  | TooFast k => "t rises, or falls by more than sigma, at step " ^^ show (N.of_nat k)
  | BadStep k => "step " ^^ show (N.of_nat k) ^^ " is not shown to have a model gap of at most delta^2/2"
  | WrongGap => "the gap was not written outward"
  end.

Definition attempt_run (m : model) (o : opening) (all : list iterate) (said : summary string) : result (list string) :=
  do s <- read_summary said;
  let p := setting_of m (radius_said s) in
  match check_run p (constants_of s) o (step_slant p) (distance_said s) (gap_said s) all, last_loss m all with
  | Passes, Some most =>
      require (most <=? exact_sign (wish m) * exact (reached_said s))%E or explanation Passes;
      Ok (run_report m (pred (length all)) said)
  | v, _ => Fault (explanation v)
  end.

Record header := Header { beta_given : Q; delta_given : Q; eta_given : Q; radius_given : option Q; xi0_given : option (list Q) }.

(** With no beta, it is that of `sharp`, which covers a run of `paper` too. *)
Definition as_header (m : model) (v : json) : result header :=
  let positive key default := do a <- optional key as_number v;
    Ok match a with Some a => if Qle_bool a 0 then default else a | None => default end in
  do version <- or_else 1 "version" as_whole v;
  require version =? 1 or "this checker reads version 1";
  do beta <- positive "beta" (1 # 20);
  do delta <- positive "delta" (beta / 16)%Q;
  do eta <- optional "eta" as_number v;
  do radius <- optional "radius" as_number v;
  do xi0 <- optional "xi0" (as_iterate m) v;
  let packed_xi0 n xi := summed n (map (fun a => (a, a)) xi) in
  Ok (Header beta delta match eta with Some a => a | None => 1%Q end radius
        match matrix_rows m with Some n => option_map (packed_xi0 n) xi0 | None => xi0 end).

Definition uncovered (m : model) : list string :=
  flat_map (fun p : piece => match fst p with Exp => ["exp"] | Pow _ => ["power"] | PsdInterval _ _ =>
    ["psd_interval"] | _ => [] end) (set_pieces m) ++
  flat_map (fun p : piece =>
    match fst p with
    | L2 _ => ["l2"] | Linf _ => ["linf"] | NuclearNorm _ _ => ["nuclear"]
    | Round _ => ["ball"] | SecondOrder => ["lorentz"] | PsdSquare _ => ["psd"] | _ => []
    end) (g_pieces m).

Definition or_again {A} (first : result A) (second : unit -> result A) : result A :=
  match first with Fault why => match second tt with Fault _ => Fault why | found => found end | _ => first end.

Lemma or_again_ok {A} first second (a : A) : or_again first second = Ok a -> first = Ok a \/ second tt = Ok a.
Proof. unfold or_again. destruct first, (second tt); auto. Qed.

(** An inner solver may stop just short of delta, and rounding take it over. So a little more is tried too. *)
Definition certified (m : model) (h : header) (lines : list (Q * list Q)) : result (list string) :=
  let p := setting_of m (radius_given h) in
  let all := map (iterate_for p) lines in
  let largest (f : iterate -> nat -> Q -> bigQ) :=
    fold_left (fun top i => fold_left (fun top '(j, a) =>
      greater top (size (f i (N.to_nat j) a))) (numbered (x_given i)) top) all 0%E in
  let distance := largest (fun i j a => corrected i j - exact a)%E in
  require (distance * two_to 20 <=? 1 + largest (fun _ _ =>
    exact))%E or "an iterate misses the equalities, or dom g, by more than rounding";
  let o := opening_for p (xi0_given h) (exact (eta_given h)) (corrected (hd no_iterate all)) in
  let radius := option_map (fun r => exact_text (exact r)) (radius_given h) in
  let with_delta delta := attempt_run m o all (proposal m o (exact (beta_given h)) (exact delta) distance radius all) in
  or_again (with_delta (delta_given h)) (fun _ => with_delta (delta_given h * (33 # 32))%Q).

Definition verify_run (file trace : string) : outcome :=
  match read_problem file with
  | Fault why => BadProblem why
  | Ok m =>
      match uncovered m, read_trace m trace with
      | name :: _, _ => BadProblem ("this checker does not cover a run with " ^^ quoted name ^^ " in that place")
      | [], Fault why => BadCertificate why
      | [], Ok (first, lines) =>
          match as_header m first with
          | Fault why => BadCertificate ("line 1: " ^^ why)
          | Ok h => match certified m h lines with Ok printed => Proved printed | Fault why => NotProved why end
          end
      end
  end.

(** * Soundness *)

#[local] Strategy 100 [attempt_run proposal opening_for iterate_for or_again].

Local Open Scope R_scope.

Lemma fixes_sound c x : fixes c <> [] -> Forall (fun u => value u x = 0) (fixes c) <-> holds c x.
Proof.
  destruct c; cbn [fixes holds]; try easy; [|destruct Qeq_bool eqn:same; [apply Qeq_bool_eq, Qeq_eqR in same | easy]];
    intros _; rewrite Forall_cons_iff; [now intuition|].
  rewrite !value_slope. unfold slope. cbn [shifted constant terms]. rewrite Q2R_plus, Q2R_opp. intuition (lra || constructor).
Qed.

Lemma split_sound cs x :
  Forall (fun u => value u x = 0) (flat_map fixes cs) /\ Forall (fun c => holds c x) (unfixed cs) <->
    Forall (fun c => holds c x) cs.
Proof.
  unfold unfixed. induction cs as [|c cs IH]; cbn [flat_map filter]; [intuition constructor|].
  rewrite Forall_app, Forall_cons_iff, <- IH. pose proof (fixes_sound c x) as same.
  destruct (fixes c); [rewrite Forall_cons_iff; intuition constructor | rewrite same by easy; tauto].
Qed.

Lemma ball_sound n r x : holds (Ball r (map coordinate (range n))) x <-> norm (N.to_nat n) x <= Q2R r.
Proof.
  cbn [holds]. unfold range. rewrite map_map, map_length, seq_length.
  replace (norm _ (values _ x)) with (norm (N.to_nat n) x); [easy|].
  apply (f_equal sqrt), sum_ext. intros i ?%in_below. unfold values. rewrite nth_tabulated by trivial.
  unfold value. cbn [coordinate constant terms sum]. rewrite Nnat.Nat2N.id, RMicromega.Q2R_0, RMicromega.Q2R_1. ring.
Qed.

Lemma allowed_sound m radius x :
  is_allowed (setting_of m radius) x <-> feasible (meaning m) x /\ within radius (magnitude (meaning m) x).
Proof.
  unfold is_allowed. cbn [setting_of zeros walls bounds feasible meaning constraints magnitude variables].
  rewrite <- (Forall_forall (fun c => holds c x)). unfold all_pieces, pieces. rewrite app_comm_cons.
  rewrite (flat_map_app constraints_of), (flat_map_app fixes), !Forall_app.
  rewrite <- (split_sound (flat_map constraints_of (_ :: _))), <- (split_sound (flat_map constraints_of (g_pieces m))).
  destruct radius; cbn [within]; [rewrite Forall_cons_iff, ball_sound|]; intuition constructor.
Qed.

Lemma attempt_run_sound m o p lines said printed : attempt_run m o (map (iterate_for p) lines) said = Ok printed ->
  exists s, printed = run_report m (pred (length lines)) said /\ read_summary said = Ok s /\ is_true_run m lines s.
Proof.
  unfold attempt_run. destruct read_summary as [s|]; [cbv zeta | discriminate]. set (all := map _ lines).
  assert (given : forall k, nth k lines (0%Q, []) = (t_given (nth k all no_iterate), x_given (nth k all no_iterate))).
  { unfold all. clear. induction lines as [|[t x] lines IH]; intros [|k]; try reflexivity. apply IH. }
  replace (length lines) with (length all) by apply map_length.
  assert (long : length lines = length all) by now apply eq_sym, map_length. clearbody all.
  destruct check_run eqn:passes; try discriminate. destruct last_loss as [most|] eqn:bounded; [|discriminate].
  destruct at_most eqn:tested; [apply at_most_true in tested; intros same | discriminate]. exists s. split; [congruence|].
  split; [reflexivity|].
  apply check_run_sound in passes as (running & allowed%allowed_sound & close & best). unfold is_true_run. cbv zeta.
  rewrite long. split.
  - replace (fun k => Q2R (fst _)) with (fun k => Q2R (t_given (nth k all no_iterate))) by (extensionality k; now rewrite given).
    replace (fun k j => _) with (fun k j => Q2R (nth j (x_given (nth k all no_iterate)) 0%Q))
      by (extensionality k; now rewrite given).
    exact running.
  - eexists. split; [apply allowed|]. apply loss_above_sound in bounded. rewrite real_times, real_sign, real_exact in tested.
    split; [exact (Rle_trans _ _ _ bounded tested)|]. split; [rewrite given; exact close|].
    intros y inside near. unfold meaning. rewrite !template_loss. now apply best, allowed_sound.
Qed.

Theorem verify_run_sound file trace printed : verify_run file trace = Proved printed ->
  exists m first lines said s, read_problem file = Ok m /\ read_trace m trace = Ok (first, lines) /\
    printed = run_report m (pred (length lines)) said /\ read_summary said = Ok s /\ is_true_run m lines s.
Proof.
  unfold verify_run. destruct read_problem as [m|]; [|discriminate]. destruct uncovered; [|discriminate].
  destruct read_trace as [[first lines]|] eqn:read; [|discriminate]. destruct as_header as [h|]; [|discriminate].
  destruct certified as [report|] eqn:found; [intros same | discriminate]. replace printed with report by congruence.
  enough (exists o p said, attempt_run m o (map (iterate_for p) lines) said = Ok report) as (o & p & said & [s ?]%attempt_run_sound)
    by now exists m, first, lines, said, s.
  revert found. unfold certified. cbv zeta. destruct at_most; [|discriminate].
  intros [found | found]%or_again_ok; do 3 eexists; exact found.
Qed.
