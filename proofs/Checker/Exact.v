(** Exact rationals on machine words, and the reals that they stand for. *)

From Bignums Require Export BigQ.
From Proxpath Require Export Checker.Lists.
#[global] Open Scope R_scope.

Declare Scope exact_scope.
Delimit Scope exact_scope with E.
Bind Scope exact_scope with BigQ.t BigQ.t_.

Definition real (q : bigQ) : R := Q2R (BigQ.to_Q q).

Definition exact (q : Q) : bigQ := BigQ.red (BigQ.of_Q q).

Definition fraction (a : bigQ) : Q := BigQ.to_Q a.

Definition at_most (a b : bigQ) : bool :=
  match BigQ.compare a b with Gt => false | _ => true end.

Notation "0" := BigQ.zero : exact_scope.
Notation "1" := BigQ.one : exact_scope.
Notation "a <=? b" := (at_most a%E b%E) : exact_scope.
Notation "a =? b" := (BigQ.eq_bool a%E b%E) : exact_scope.

(** The trivial cases spare a greatest common divisor. *)
Definition plus (a b : bigQ) := (if a =? 0 then b else if b =? 0 then a else BigQ.add_norm a b)%E.
Definition times (a b : bigQ) := (if a =? 1 then b else if b =? 1 then a else BigQ.mul_norm a b)%E.

Notation "- a" := (BigQ.opp a%E) : exact_scope.
Notation "a + b" := (plus a%E b%E) : exact_scope.
Notation "a - b" := (plus a%E (BigQ.opp b%E)) : exact_scope.
Notation "a * b" := (times a%E b%E) : exact_scope.
Notation "/ a" := (BigQ.inv_norm a%E) : exact_scope.
Notation "a / b" := (a * / b)%E : exact_scope.

Definition greater (a b : bigQ) : bigQ := if (a <=? b)%E then b else a.
Definition lesser (a b : bigQ) : bigQ := if (a <=? b)%E then a else b.
Definition half : bigQ := exact (1 # 2).
Definition size (a : bigQ) : bigQ := greater a (- a)%E.

Fixpoint total {A} (l : list A) (f : A -> bigQ) : bigQ :=
  match l with [] => 0 | a :: rest => f a + total rest f end%E.

Fixpoint power (a : bigQ) (n : nat) : bigQ := match n with O => 1 | S m => a * power a m end%E.

Definition product n (u v : nat -> bigQ) : bigQ := total (below n) (fun i => u i * v i)%E.

Lemma real_exact q : real (exact q) = Q2R q.
Proof. apply Qeq_eqR. unfold exact. now rewrite BigQ.spec_red, BigQ.spec_of_Q. Qed.

Lemma real_fraction a : Q2R (fraction a) = real a.
Proof. reflexivity. Qed.

Lemma real_0 : real 0%E = 0.
Proof. change (0 / 1 = 0). lra. Qed.

Lemma real_1 : real 1%E = 1.
Proof. change (1 / 1 = 1). lra. Qed.

Lemma real_opp a : real (- a)%E = - real a.
Proof. unfold real. rewrite <- Q2R_opp. apply Qeq_eqR, BigQ.spec_opp. Qed.

Lemma equal_true a b : (a =? b)%E = true -> real a = real b.
Proof. rewrite BigQ.spec_eq_bool. intros ?%Qeq_bool_eq. now apply Qeq_eqR. Qed.

Lemma real_plus a b : real (a + b)%E = real a + real b.
Proof.
  unfold plus. destruct (a =? 0)%E eqn:first; [rewrite (equal_true _ _ first), real_0; ring|].
  destruct (b =? 0)%E eqn:second; [rewrite (equal_true _ _ second), real_0; ring|].
  unfold real. rewrite <- Q2R_plus. apply Qeq_eqR, BigQ.spec_add_norm.
Qed.

Lemma real_minus a b : real (a - b)%E = real a - real b.
Proof. now rewrite real_plus, real_opp. Qed.

Lemma real_times a b : real (a * b)%E = real a * real b.
Proof.
  unfold times. destruct (a =? 1)%E eqn:first; [rewrite (equal_true _ _ first), real_1; ring|].
  destruct (b =? 1)%E eqn:second; [rewrite (equal_true _ _ second), real_1; ring|].
  unfold real. rewrite <- Q2R_mult. apply Qeq_eqR, BigQ.spec_mul_norm.
Qed.

Lemma real_inv a : real (/ a)%E = / real a.
Proof.
  unfold real. rewrite (Qeq_eqR _ _ (BigQ.spec_inv_norm a)).
  destruct (Qeq_dec (BigQ.to_Q a) 0) as [zero|]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ zero), (Qeq_eqR (/ _) 0), RMicromega.Q2R_0, Rinv_0; now rewrite ?zero.
Qed.

Lemma real_half : real half = / 2.
Proof. unfold half. rewrite real_exact. unfold Q2R. simpl. lra. Qed.

Lemma at_most_spec a b : BoolSpec (real a <= real b) (real b < real a) (a <=? b)%E.
Proof.
  unfold at_most, real. rewrite BigQ.spec_compare.
  destruct (Qcompare_spec (BigQ.to_Q a) (BigQ.to_Q b)); constructor;
    auto using Qeq_eqR, Qlt_Rlt, Rlt_le, Req_le.
Qed.

Lemma at_most_true a b : (a <=? b)%E = true -> real a <= real b.
Proof. now destruct (at_most_spec a b). Qed.

Lemma at_most_false a b : negb (a <=? b)%E = true -> real b < real a.
Proof. now destruct (at_most_spec a b). Qed.

Lemma real_greater a b : real (greater a b) = Rmax (real a) (real b).
Proof.
  unfold greater. destruct (at_most_spec a b); [rewrite Rmax_right | rewrite Rmax_left]; lra.
Qed.

Lemma real_lesser a b : real (lesser a b) = Rmin (real a) (real b).
Proof.
  unfold lesser. destruct (at_most_spec a b); [rewrite Rmin_left | rewrite Rmin_right]; lra.
Qed.

Lemma real_size a : real (size a) = Rabs (real a).
Proof.
  unfold size. rewrite real_greater, real_opp. unfold Rmax, Rabs.
  destruct Rle_dec, Rcase_abs; lra.
Qed.

Lemma real_total {A} (l : list A) f : real (total l f) = sum l (fun a => real (f a)).
Proof. induction l; cbn [total sum]; [apply real_0 | now rewrite real_plus, IHl]. Qed.

Lemma real_power a n : real (power a n) = real a ^ n.
Proof. induction n; cbn [power pow]; [apply real_1 | now rewrite real_times, IHn]. Qed.

Definition reals (v : nat -> bigQ) : vector := fun i => real (v i).

Lemma real_product n u v : real (product n u v) = dot n (reals u) (reals v).
Proof. unfold product. rewrite real_total. apply sum_ext. intros. apply real_times. Qed.

Lemma reals_are v w : (forall i, real (v i) = w i) -> reals v = w.
Proof. apply functional_extensionality. Qed.

#[global] Hint Rewrite real_exact real_0 real_1 real_opp real_plus real_minus real_times
  real_inv real_half real_power real_greater real_lesser real_size @real_total real_product : real.

Lemma all_below n test :
  forallb test (below n) = true -> forall i, (i < n)%nat -> test i = true.
Proof. intros H i ?%in_below. now apply (proj1 (forallb_forall _ _) H). Qed.

(** Turns the tests that have passed into facts about reals. *)
Ltac passed :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : (_ <=? _)%E = true |- _ => apply at_most_true in H; autorewrite with real in H
  | H : negb (_ <=? _)%E = true |- _ => apply at_most_false in H; autorewrite with real in H
  | H : (_ =? _)%E = true |- _ => apply equal_true in H; autorewrite with real in H
  end.

Definition table := list (list bigQ).

Definition item (l : list bigQ) : nat -> bigQ := indexed 0%E l.

Definition entry (rows : table) : nat -> nat -> bigQ := tabled 0%E rows.

Lemma item_tabulated f n i : (i < n)%nat -> item (map f (seq 0 n)) i = f i.
Proof. unfold item. rewrite indexed_nth. apply nth_tabulated. Qed.

(** * Guesses

    Nothing is proved of these functions: whatever uses one tests the result. *)

Definition parts (q : bigQ) : bigZ * bigN :=
  match q with BigQ.Qz n => (n, 1%bigN) | BigQ.Qq n d => (n, d) end.

Definition denominator (q : bigQ) : bigQ := BigQ.Qz (BigZ.Pos (snd (parts q))).

Definition whole_quotient (a b : bigQ) : bigZ :=
  let '((n, d), (m, e)) := (parts a, parts b) in (n * BigZ.Pos e / (m * BigZ.Pos d))%bigZ.

(** [a / b] and the square root, rounded down to integers. *)
Definition quotient (a b : bigQ) : bigQ := BigQ.Qz (whole_quotient a b).
Definition root (a : bigQ) : bigQ := BigQ.Qz (BigZ.sqrt (whole_quotient a 1)).

(** The bits of the whole part of [a]. *)
Definition magnitude_bits (a : bigQ) : N :=
  Z.to_N (BigZ.to_Z (BigZ.log2 (BigZ.abs (whole_quotient a 1)))).

Definition two_to (bits : N) : bigQ := BigQ.Qz (BigZ.Pos (BigN.shiftl 1 (BigN.of_N bits))).

Definition ceiling (a : bigQ) : bigQ := (- quotient (- a) 1)%E.

(** The bits that it takes to write [a]. *)
Definition height (a : bigQ) : N := (magnitude_bits a + 2 * magnitude_bits (denominator a))%N.

(** A square root, rounded up by less than [2^-bits]. *)
Definition root_guess (bits : N) (q : bigQ) : bigQ :=
  let unit := (denominator q * two_to bits)%E in
  let square := (q * unit * unit)%E in
  let low := root square in
  ((if low * low =? square then low else low + 1) / unit)%E.

(** * Norms *)

Definition is_within n v bound : bool := (0 <=? bound)%E && (product n v v <=? bound * bound)%E.

Lemma is_within_sound n v bound : is_within n v bound = true -> norm n (reals v) <= real bound.
Proof. unfold is_within. intros. passed. now apply norm_le. Qed.

(** An upper bound on [weight * |v|]. *)
Definition norm_above bits weight n v : bigQ :=
  let square := (weight * weight * product n v v)%E in
  let root := root_guess bits square in
  if (0 <=? root)%E && (square <=? root * root)%E then root else (square + 1)%E.

Lemma norm_above_sound bits weight n v :
  real weight * norm n (reals v) <= real (norm_above bits weight n v).
Proof.
  unfold norm_above. generalize (root_guess bits (weight * weight * product n v v)%E).
  intros root. destruct (_ && _) eqn:tested.
  - passed. rewrite <- norm_square in *. nra.
  - autorewrite with real. rewrite <- norm_square.
    pose proof (Rle_0_sqr (real weight * norm n (reals v) - / 2)). unfold Rsqr in *. nra.
Qed.

(** So that the kernel compares terms without running the arithmetic on unknown numbers. *)
#[global] Strategy 100 [real exact fraction plus times at_most indexed tabled grouped collect when].
