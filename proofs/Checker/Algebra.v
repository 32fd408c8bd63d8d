(** A problem in ordinary algebra. On given data these definitions compute to the terms that one would write by hand,
    which are what src/format/coq/algebra.rs prints. *)

From Proxpath Require Export Checker.Check.

Definition numeral (q : Q) : R := match Qden q with xH => IZR (Qnum q) | _ => Q2R q end.

Lemma numeral_sound q : numeral q = Q2R q.
Proof. destruct q as [n []]; trivial. unfold numeral, Q2R. simpl. lra. Qed.

Definition is_negative (q : Q) : bool := (Qnum q <? 0)%Z.

Definition monomial (a : Q) (v : R) : R := match a with 1 # 1 => v | -1 # 1 => - v | _ => numeral a * v end.

Lemma monomial_sound a v : monomial a v = Q2R a * v.
Proof. rewrite <- numeral_sound. destruct a as [[|[]|[]] []]; trivial; unfold monomial, numeral; cbn [Qnum Qden]; lra. Qed.

Definition next_term (total : R) (a : Q) (written : Q -> R) : R :=
  if is_negative a then total - written (- a)%Q else total + written a.

Definition polynomial (l : list (Q * R)) (b : Q) : R :=
  match l with
  | [] => numeral b
  | (a, v) :: rest =>
      let total := fold_left (fun total '(a, v) => next_term total a (fun a => monomial a v)) rest (monomial a v) in
      if (Qnum b =? 0)%Z then total else next_term total b numeral
  end.

Lemma polynomial_sound l b : polynomial l b = Q2R b + sum l (fun '(a, v) => Q2R a * v).
Proof.
  destruct l as [|[a v] l]; cbn [polynomial sum]; [rewrite numeral_sound; ring|]. rewrite <- monomial_sound.
  generalize (monomial a v).
  unfold next_term. induction l as [|[c w] l IH]; intros total; cbn [fold_left sum].
  - destruct (Z.eqb_spec (Qnum b) 0) as [zero|_]; [unfold Q2R; rewrite zero | destruct is_negative;
      rewrite numeral_sound, ?Q2R_opp]; ring.
  - rewrite IH. destruct (is_negative c); rewrite monomial_sound, ?Q2R_opp; ring.
Qed.

Definition length_of (l : list R) : R := sqrt (polynomial (map (fun v => (1%Q, v ^ 2)) l) 0).

Lemma length_of_sound n v : length_of (map v (seq 0 n)) = norm n v.
Proof.
  apply (f_equal sqrt). rewrite polynomial_sound, !sum_map, sum_seq, RMicromega.Q2R_0, Rplus_0_l.
  apply sum_ext. intros. rewrite RMicromega.Q2R_1. ring.
Qed.

(** The symmetric matrix with this lower triangle is positive semidefinite. *)
Definition psd (rows : list (list R)) : Prop := semidefinite (length rows) (mirrored 0 rows).

Fixpoint all_of (l : list Prop) : Prop := match l with [] => True | [P] => P | P :: rest => P /\ all_of rest end.

Fixpoint maximum (l : list R) : R := match l with [] => 0 | [v] => Rabs v | v :: rest => Rmax (Rabs v) (maximum rest) end.

Section Written.
  Variable x : vector.

  Definition monomials (u : affine) : list (Q * R) := map (fun '(a, j) => (a, x (N.to_nat j))) (terms u).
  Definition opposed (l : list (Q * R)) := map (fun '(a, v) => (Qopp a, v)) l.
  Definition written (u : affine) : R := polynomial (monomials u) (constant u).
  Definition entries_of (us : list affine) : list R := map (fun i => written (nth i us nought)) (seq 0 (length us)).

  Lemma monomials_sound u : sum (monomials u) (fun '(a, v) => Q2R a * v) = value u x - Q2R (constant u).
  Proof. unfold monomials, value. rewrite sum_map, (sum_ext _ _ (fun '(a, j) => Q2R a * x (N.to_nat j)));
      [ring | now intros []]. Qed.

  Lemma opposed_sound l : sum (opposed l) (fun '(a, v) => Q2R a * v) = - sum l (fun '(a, v) => Q2R a * v).
  Proof. unfold opposed. rewrite sum_map. termwise. intros [] _. rewrite Q2R_opp. ring. Qed.

  Lemma written_sound : written = fun u => value u x.
  Proof. extensionality u. unfold written. rewrite polynomial_sound, monomials_sound. ring. Qed.

  Definition relation (c : constraint) : Prop :=
    match c with
    | Zero u => polynomial (monomials u) 0 = numeral (- constant u)
    | Nonnegative u =>
        if is_negative (fst (hd (0%Q, 0%N) (terms u))) then polynomial (opposed (monomials u)) 0 <= numeral (constant u)
        else polynomial (monomials u) 0 >= numeral (- constant u)
    | Between lower upper u => numeral lower <= written u <= numeral upper
    | Ball radius us => length_of (entries_of us) <= numeral radius
    | Lorentz u us => length_of (entries_of us) <= written u
    | Semidefinite rows => psd (map (map written) rows)
    | Exponential u v w => exponential_cone (written u) (written v) (written w)
    | Power alpha u v w => power_cone (numeral alpha) (written u) (written v) (written w)
    end.

  Lemma relation_sound c : relation c <-> holds c x.
  Proof.
    destruct c; cbn [relation holds]; unfold entries_of; rewrite ?length_of_sound, ?numeral_sound, ?written_sound;
      try reflexivity.
    2: destruct (is_negative (fst _)).
    1-3: rewrite polynomial_sound, ?opposed_sound, monomials_sound, ?Q2R_opp, RMicromega.Q2R_0; lra.
    unfold psd. rewrite map_length. replace (mirrored 0 _) with (fun i j => value (mirrored nought rows i j) x); [reflexivity|].
    extensionality i. extensionality j. rewrite <- (mirrored_map (fun u => value u x)). f_equal. unfold value. simpl.
    rewrite RMicromega.Q2R_0. ring.
  Qed.

  Definition term_monomials (g : term) : list (Q * R) :=
    match g with
    | Abs weight u => [(weight, Rabs (written u))]
    | Norm weight us => [(weight, length_of (entries_of us))]
    | MaxAbs weight us => [(weight, maximum (map (fun i => written (nth i us nought)) (below (length us))))]
    | Form entries us =>
        let u i := written (nth (N.to_nat i) us nought) in
        map (fun '(i, j, a) => (Qred (a * (1 # 2)), if (i =? j)%N then u i ^ 2 else u i * u j)) entries
    | Nuclear _ _ _ _ => [(1%Q, cost g x)]
    end.

  Lemma term_monomials_sound g : sum (term_monomials g) (fun '(a, v) => Q2R a * v) = cost g x.
  Proof.
    destruct g; cbn [term_monomials sum]; unfold entries_of; rewrite ?length_of_sound, ?written_sound, ?Rplus_0_r;
      try reflexivity.
    - apply (f_equal (Rmult _)). induction (below _) as [|i [|j l] IH];
        [reflexivity | apply eq_sym, Rmax_left, Rabs_pos | exact (f_equal (Rmax _) IH)].
    - cbn [cost]. unfold Rdiv, values. rewrite sum_map. termwise. intros [[i j] a] _.
      rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_mult.
      replace (Q2R (1 # 2)) with (/ 2) by (unfold Q2R; simpl; lra). destruct (N.eqb_spec i j) as [<-|]; ring.
    - rewrite RMicromega.Q2R_1. ring.
  Qed.

  Definition written_objective (t : template) : R :=
    let g := flat_map term_monomials (penalties t) in
    polynomial (monomials (linear t) ++ match goal t with Minimise => g | Maximise => opposed g end) (constant (linear t)).

  Lemma written_objective_sound t : written_objective t = objective (Template t) x.
  Proof.
    unfold written_objective. rewrite polynomial_sound, sum_app, monomials_sound. cbn [objective].
    destruct (goal t); cbn [sign]; rewrite ?opposed_sound, sum_flat_map, (sum_ext _ _ _ (fun g _ => term_monomials_sound g));
      ring.
  Qed.

  Definition written_constraints (t : template) : Prop := all_of (map relation (constraints t)).

  Lemma written_constraints_sound t : written_constraints t <-> feasible (Template t) x.
  Proof.
    unfold written_constraints. cbn [feasible]. rewrite <- (Forall_forall (fun c => holds c x)).
    induction (constraints t) as [|c l IH]; [now split|]. rewrite Forall_cons_iff, <- IH, <- relation_sound.
    destruct l; simpl; tauto.
  Qed.
End Written.

Definition plainly (p : problem) (c : claim) : Prop :=
  match p with
  | Template t =>
      let no_worse := no_worse (goal t) in
      match c with
      | Reached bound => exists x, written_constraints x t /\ no_worse (written_objective x t) (numeral bound)
      | Unbeaten bound => forall x, written_constraints x t -> no_worse (numeral bound) (written_objective x t)
      | UnbeatenWithin radius bound =>
          forall x, written_constraints x t -> length_of (map x (seq 0 (N.to_nat (variables t)))) <= numeral radius ->
            no_worse (numeral bound) (written_objective x t)
      | Infeasible => forall x, ~ written_constraints x t
      | Unbounded => forall bound, exists x, written_constraints x t /\ no_worse (written_objective x t) bound
      end
  | _ => True
  end.

Theorem in_algebra p c : is_true_of p c -> plainly p c.
Proof.
  destruct p; try easy. destruct c; cbn [is_true_of plainly sense_of magnitude]; rewrite ?numeral_sound.
  - intros (x & ?%written_constraints_sound & ?). exists x. now rewrite written_objective_sound.
  - intros all x ?%written_constraints_sound. rewrite written_objective_sound. auto.
  - intros all x ?%written_constraints_sound. rewrite written_objective_sound, length_of_sound. auto.
  - intros none x ?%written_constraints_sound. now apply (none x).
  - intros all bound. destruct (all bound) as (x & ?%written_constraints_sound & ?). exists x.
    now rewrite written_objective_sound.
Qed.
