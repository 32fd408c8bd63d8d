(** The verifier, from the bytes of two files to the lines that it prints, and its soundness. *)

From Proxpath Require Export Verifier.Statements Verifier.MatrixEvidence Verifier.Decimal.

Section Conclusions.
  Variables (m : model) (c : certificate) (p : problem).

  Let evidence_of := Evidence (root_bits c) [].
  Definition own_sign (a : bigQ) : bigQ := (exact_sign (sense_of p) * a)%E.
  Let is_minimum := match sense_of p with Minimise => true | Maximise => false end.

  (** A bound on the loss from the point. *)
  Definition most_loss : result (option bigQ) :=
    match point_of c with
    | None => Ok None
    | Some x =>
        do w <- point_evidence m x;
        match reached p (evidence_of w) with
        | Some most => Ok (Some most) | None => Fault "the point fails"
        end
    end.

  (** One from the multipliers, with the radius if they need it. *)
  Definition least_loss : result (option (option string * bigQ)) :=
    match multipliers_of c with
    | None => Ok None
    | Some zs =>
        do w <- multiplier_evidence false m zs;
        match unbeaten p None (evidence_of w), radius_of c with
        | Some least, _ => Ok (Some (None, least))
        | None, Some r =>
            let text := exact_text (exact r) in
            do r <- rational text;
            match unbeaten p (Some r) (evidence_of w), Qle_bool 0 r with
            | Some least, true => Ok (Some (Some text, least)) | _, _ => Fault "the multipliers fail"
            end
        | None, None => Fault "the multipliers fail"
        end
    end.

  Definition attained (write : bool -> bigQ -> string) (most : option bigQ) : result (list statement) :=
    match most with
    | None => Ok []
    | Some most =>
        let text := write is_minimum (own_sign most) in
        do q <- rational text;
        require (most <=? own_sign (exact q))%E or "the bound was not written outward";
        Ok [Attained text]
    end.

  Definition limited (write : bool -> bigQ -> string) (least : option (option string * bigQ)) :=
    match least with
    | None => Ok []
    | Some (radius, least) =>
        let text := write (negb is_minimum) (own_sign least) in
        do q <- rational text;
        require (own_sign (exact q) <=? least)%E or "the bound was not written outward";
        Ok [match radius with Some r => LimitWithin r text | None => Limit text end]
    end.

  (** The evidence gives at least what the certificate says that it does. *)
  Definition keeps_promise (lower upper : option Q) (ball : option (Q * Q))
      (most : option bigQ) (least : option (option string * bigQ)) : bool :=
    let (reach, limit) := if is_minimum then (upper, lower) else (lower, upper) in
    match reach, most with
    | Some b, Some most => (most <=? own_sign (exact b))%E | Some _, None => false | None, _ => true
    end &&
    match limit, least with
    | Some b, Some (None, least) => (own_sign (exact b) <=? least)%E | Some _, _ => false | None, _ => true
    end &&
    match ball, least with
    | Some (r, b), Some (needed, least) =>
        (own_sign (exact b) <=? least)%E &&
        match needed, radius_of c with Some _, Some given => Qle_bool r given | _, _ => true end
    | Some _, None => false
    | None, _ => true
    end.

  Definition conclusions : result (list statement) :=
    require Bool.eqb (is_for_relaxation c) (relaxed m)
      or "the certificate and the problem differ on whether integer variables are relaxed";
    require Bool.eqb (is_for_matrix c) (if matrix_rows m then true else false)
      or "the certificate and the problem differ on whether the variable is a matrix";
    match promised c, point_of c, ray_of c, multipliers_of c with
    | Bounds _ _ _, None, _, None => Fault "there is no evidence"
    | Bounds lower upper ball, _, _, _ =>
        do most <- most_loss;
        do least <- least_loss;
        require keeps_promise lower upper ball most least or "the evidence does not give the claimed bounds";
        let write := bound_text most (option_map snd least) in
        do first <- limited write least; do second <- attained write most; Ok (first ++ second)
    | NoPoint, _, _, Some zs =>
        do w <- multiplier_evidence true m zs;
        require check p Infeasible (evidence_of w) or "the multipliers do not show infeasibility";
        Ok [IsInfeasible]
    | NoBound, Some x, Some d, _ =>
        do w <- ray_evidence m x d;
        require check p Unbounded (evidence_of w) or "the point or the ray fails";
        Ok [IsUnbounded]
    | _, _, _, _ => Fault "the evidence is missing"
    end.

  Let is_true s := exists claim, claim_of s = Some claim /\ is_true_of p claim.

  Lemma attained_sound write most l : most_loss = Ok most -> attained write most = Ok l -> Forall is_true l.
  Proof.
    unfold most_loss, attained. destruct (point_of c) as [x|]; [|intros [= <-] [= <-]; constructor].
    destruct point_evidence; [|discriminate]. destruct reached eqn:found; [intros [= <-] | discriminate].
    cbv zeta. generalize (write is_minimum (own_sign t)). intro text.
    destruct rational as [q|] eqn:read; [apply rational_number in read | discriminate].
    destruct at_most eqn:tested; [intros [= <-] | discriminate]. repeat constructor.
    exists (Reached q). split; [cbn [claim_of]; now rewrite read|].
    eapply check_sound. cbn [check]. rewrite found. exact tested.
  Qed.

  Lemma limited_sound write least l : least_loss = Ok least -> limited write least = Ok l -> Forall is_true l.
  Proof.
    unfold limited. destruct least as [[radius least]|]; [intro given | intros _ [= <-]; constructor].
    cbv zeta. generalize (write (negb is_minimum) (own_sign least)). intro text.
    destruct rational as [q|] eqn:read; [apply rational_number in read | discriminate].
    destruct at_most eqn:tested; [intros [= <-] | discriminate]. repeat constructor. revert given.
    unfold least_loss. destruct (multipliers_of c); [|discriminate].
    destruct multiplier_evidence as [w|]; [|discriminate]. destruct (unbeaten p None _) eqn:found.
    - intros [= <- ->]. exists (Unbeaten q). split; [cbn [claim_of]; now rewrite read|].
      eapply check_sound. cbn [check]. rewrite found. exact tested.
    - clear found. destruct (radius_of c) as [given|]; [|discriminate].
      cbv zeta. generalize (exact_text (exact given)). intro shown.
      destruct (rational shown) as [r|] eqn:size; [apply rational_number in size | discriminate].
      destruct unbeaten eqn:found; [destruct Qle_bool|]; [intros [= <- ->] | discriminate..].
      exists (UnbeatenWithin r q). split; [cbn [claim_of]; now rewrite read, size|].
      eapply check_sound. cbn [check]. rewrite found. exact tested.
  Qed.

  Lemma conclusions_sound l : conclusions = Ok l -> Forall is_true l.
  Proof.
    unfold conclusions. pose proof attained_sound as from_point. pose proof limited_sound as from_multipliers.
    revert from_point from_multipliers. generalize most_loss least_loss. intros most least ? ?.
    cbv zeta. repeat match goal with
    | |- match ?a with _ => _ end = _ -> _ => destruct a eqn:?
    | |- Fault _ = _ -> _ => discriminate
    end; intros [= <-].
    all: try (apply Forall_app; split; [eapply from_multipliers | eapply from_point]; (reflexivity || eassumption)).
    all: repeat constructor; eexists; split; [reflexivity | eapply check_sound; eassumption].
  Qed.
End Conclusions.

Definition verify (file cert : string) : outcome :=
  match read_certificate cert with
  | Fault why => BadCertificate why
  | Ok c =>
      match problem_in file (loosened_by c) with
      | Fault why => BadProblem why
      | Ok m => match conclusions m c (meaning m) with Ok l => Proved (report m l) | Fault why => NotProved why end
      end
  end.

Theorem verify_sound file cert printed : verify file cert = Proved printed ->
  exists e m proved, problem_in file e = Ok m /\ printed = report m proved /\ Forall (is_true_in m) proved.
Proof.
  unfold verify. destruct read_certificate as [c|]; [|discriminate]. destruct problem_in as [m|] eqn:read; [|discriminate].
  destruct conclusions as [l|] eqn:found; [intros same | discriminate].
  exists (loosened_by c), m, l. split; [exact read|]. split; [congruence | exact (conclusions_sound _ _ _ _ found)].
Qed.
