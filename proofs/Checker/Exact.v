(** Exact rationals on machine words, and the reals that they stand for. *)

From Coq Require Import FunctionalExtensionality.
From Bignums Require Export BigQ.
From Proxpath Require Export Checker.Sums.
#[global] Open Scope R_scope.

Declare Scope exact_scope.
Delimit Scope exact_scope with E.
Bind Scope exact_scope with BigQ.t BigQ.t_.

Definition real (q : bigQ) : R := Q2R (BigQ.to_Q q).

Definition exact (q : Q) : bigQ := BigQ.red (BigQ.of_Q q).

Definition at_most (a b : bigQ) : bool :=
  match BigQ.compare a b with Gt => false | _ => true end.

Notation "0" := BigQ.zero : exact_scope.
Notation "1" := BigQ.one : exact_scope.
Notation "- a" := (BigQ.opp a%E) : exact_scope.
Notation "a + b" := (BigQ.add_norm a%E b%E) : exact_scope.
Notation "a - b" := (BigQ.sub_norm a%E b%E) : exact_scope.
Notation "a * b" := (BigQ.mul_norm a%E b%E) : exact_scope.
Notation "a <=? b" := (at_most a%E b%E) : exact_scope.
Notation "a =? b" := (BigQ.eq_bool a%E b%E) : exact_scope.

Definition greater (a b : bigQ) : bigQ := if (a <=? b)%E then b else a.
Definition lesser (a b : bigQ) : bigQ := if (a <=? b)%E then a else b.
Definition size (a : bigQ) : bigQ := greater a (- a)%E.

Fixpoint total {A} (l : list A) (f : A -> bigQ) : bigQ :=
  match l with [] => 0 | a :: rest => f a + total rest f end%E.

Definition product n (u v : nat -> bigQ) : bigQ := total (below n) (fun i => u i * v i)%E.

Lemma real_exact q : real (exact q) = Q2R q.
Proof. apply Qeq_eqR. unfold exact. now rewrite BigQ.spec_red, BigQ.spec_of_Q. Qed.

Lemma real_0 : real 0%E = 0.
Proof. change (0 / 1 = 0). lra. Qed.

Lemma real_1 : real 1%E = 1.
Proof. change (1 / 1 = 1). lra. Qed.

Lemma real_opp a : real (- a)%E = - real a.
Proof. unfold real. rewrite <- Q2R_opp. apply Qeq_eqR, BigQ.spec_opp. Qed.

Lemma real_plus a b : real (a + b)%E = real a + real b.
Proof. unfold real. rewrite <- Q2R_plus. apply Qeq_eqR, BigQ.spec_add_norm. Qed.

Lemma real_minus a b : real (a - b)%E = real a - real b.
Proof. unfold real. rewrite <- Q2R_minus. apply Qeq_eqR, BigQ.spec_sub_norm. Qed.

Lemma real_times a b : real (a * b)%E = real a * real b.
Proof. unfold real. rewrite <- Q2R_mult. apply Qeq_eqR, BigQ.spec_mul_norm. Qed.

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

Lemma equal_true a b : (a =? b)%E = true -> real a = real b.
Proof. rewrite BigQ.spec_eq_bool. intros ?%Qeq_bool_eq. now apply Qeq_eqR. Qed.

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

Definition reals (v : nat -> bigQ) : vector := fun i => real (v i).

Lemma real_product n u v : real (product n u v) = dot n (reals u) (reals v).
Proof. unfold product. rewrite real_total. apply sum_ext. intros. apply real_times. Qed.

Lemma reals_are v w : (forall i, real (v i) = w i) -> reals v = w.
Proof. apply functional_extensionality. Qed.

#[global] Hint Rewrite real_exact real_0 real_1 real_opp real_plus real_minus real_times
  real_greater real_lesser real_size @real_total real_product : real.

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

(** * Vectors and matrices that are computed once *)

Definition table := list (list bigQ).

Definition item (l : list bigQ) (i : nat) : bigQ := nth i l 0%E.

Definition entry (rows : table) (i : nat) : nat -> bigQ :=
  let row := nth i rows [] in item row.

Lemma nth_tabulated {A} (f : nat -> A) n i zero :
  (i < n)%nat -> nth i (map f (seq 0 n)) zero = f i.
Proof.
  intros. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

Definition triangle n (f : nat -> nat -> bigQ) : table :=
  map (fun i => map (f i) (seq 0 (S i))) (seq 0 n).

Lemma entry_triangle n f i j : (j <= i < n)%nat -> entry (triangle n f) i j = f i j.
Proof. intros. unfold entry, item, triangle. now rewrite !nth_tabulated by lia. Qed.

(** * Norms *)

Definition parts (q : bigQ) : bigZ * bigN :=
  match q with BigQ.Qz n => (n, 1%bigN) | BigQ.Qq n d => (n, d) end.

(** A square root, rounded up by less than [2^-bits]. Nothing is proved of it:
    [norm_above] tests its result. *)
Definition root_guess (bits : N) (q : bigQ) : bigQ :=
  let (n, d) := parts q in
  let unit := BigN.shiftl 1 (BigN.of_N bits) in
  let square := (BigZ.to_N n * d * unit * unit)%bigN in
  let root := BigN.sqrt square in
  let above := if (root * root =? square)%bigN then root else BigN.succ root in
  BigQ.red (BigQ.Qq (BigZ.Pos above) (d * unit)%bigN).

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
