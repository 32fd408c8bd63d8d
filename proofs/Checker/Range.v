(** When a vector is in the range of a matrix, with a short preimage. *)

From Proxpath Require Export Checker.Matrices.

Definition extended m (y : vector) (last : R) : vector := fun i => if i =? m then last else y i.

Lemma extended_last m y last : extended m y last m = last.
Proof. unfold extended. now rewrite Nat.eqb_refl. Qed.

Lemma extended_below m y last i : (i < m)%nat -> extended m y last i = y i.
Proof. unfold extended. destruct (Nat.eqb_spec i m); [lia | trivial]. Qed.

Lemma dot_extended m r y last : dot (S m) r (extended m y last) = r m * last + dot m r y.
Proof.
  unfold dot. simpl. rewrite extended_last. f_equal.
  apply sum_ext. intros i ?%in_below. now rewrite extended_below.
Qed.

Lemma quadratic_extended m G y last : symmetric G ->
  quadratic (S m) G (extended m y last) = quadratic m G y + 2 * last * dot m (G m) y + last * last * G m m.
Proof.
  intros same. rewrite quadratic_last, extended_last by trivial. f_equal. f_equal.
  - entrywise. now rewrite !extended_below.
  - f_equal. apply sum_ext. intros i ?%in_below. now rewrite extended_below.
Qed.

(** By Gaussian elimination. A zero pivot has a zero row, and then [/ 0 = 0] does no harm. *)
Lemma in_range m : forall G r, symmetric G -> (forall y, dot m r y * dot m r y <= quadratic m G y) ->
  exists y, forall i, (i < m)%nat -> dot m (G i) y = r i.
Proof.
  induction m as [|m IH]; intros G r same below; [exists r; lia|].
  assert (definite : semidefinite (S m) G) by (split; [trivial | intros y; specialize (below y); nra]).
  set (k := / G m m).
  assert (pivot : G m m * k = 1 \/ k = 0 /\ r m = 0 /\ forall y, dot m (G m) y = 0).
  { destruct (Req_dec (G m m) 0) as [zero|]; [right | left; now apply Rinv_r]. repeat split.
    - unfold k. rewrite zero. apply Rinv_0.
    - specialize (below (extended m (fun _ => 0) 1)). rewrite dot_extended, quadratic_extended, zero in below by trivial.
      unfold quadratic, dot in below. rewrite !sum_zero in below by (intros; ring). nra.
    - intros y. pose proof (semidefinite_row m G y definite) as row. rewrite zero in row. nra. }
  assert (less : forall u a y, dot m (fun j => u j + a * G m j) y = dot m u y + a * dot m (G m) y)
    by (intros; now rewrite dot_comm, dot_along, !(dot_comm m y)).
  destruct (IH (fun i j => G i j + - k * (G m i * G m j)) (fun i => r i + - k * r m * G m i)) as [y solves].
  - intros i j. rewrite (same i j). ring.
  - intros y. specialize (below (extended m y (- k * dot m (G m) y))).
    rewrite dot_extended, quadratic_extended in below by trivial. rewrite less, quadratic_plus, quadratic_outer.
    destruct pivot as [one | (zero & _)]; [|rewrite zero in *; lra].
    apply (f_equal (Rmult (k * dot m (G m) y * dot m (G m) y))) in one. lra.
  - exists (extended m y (k * (r m - dot m (G m) y))). intros i inside. rewrite dot_extended.
    destruct (Nat.eq_dec i m) as [->|].
    + destruct pivot as [one | (_ & -> & ->)]; [rewrite <- Rmult_assoc, one|]; ring.
    + specialize (solves i ltac:(lia)). rewrite (same i m).
      replace (dot m _ y) with (dot m (G i) y + - k * G m i * dot m (G m) y) in solves; [lra|].
      rewrite <- less. apply sum_ext. intros. ring.
Qed.

Section Preimage.
  Variables (m n : nat) (B : matrix).

  Definition transposed (y : vector) : vector := fun j => dot m (fun i => B i j) y.

  Lemma dot_transposed u y : dot n u (transposed y) = dot m (fun i => dot n u (B i)) y.
  Proof.
    unfold transposed, dot. rewrite (sum_ext _ _ _ (fun j _ => sum_scale _ _ _)), sum_swap.
    termwise. intros. termwise. intros. ring.
  Qed.

  (** If [<r, y>^2 <= |B' y|^2] for every [y], then [r = B e] with [|e| <= 1]. *)
  Lemma short_preimage r : (forall y, dot m r y * dot m r y <= dot n (transposed y) (transposed y)) ->
    exists e, dot n e e <= 1 /\ forall i, (i < m)%nat -> dot n (B i) e = r i.
  Proof.
    intros below. set (G i k := dot n (B i) (B k)).
    assert (square : forall y, dot n (transposed y) (transposed y) = quadratic m G y).
    { intros y. rewrite dot_transposed. apply sum_ext. intros i _. rewrite (dot_comm n), dot_transposed. apply Rmult_comm. }
    destruct (in_range m G r) as [y solves]; [intros i k; apply dot_comm | intros y; now rewrite <- square |].
    exists (transposed y). split; [|intros i ?; rewrite dot_transposed; now apply solves].
    specialize (below y). replace (dot m r y) with (dot n (transposed y) (transposed y)) in below; [nra|].
    rewrite square. apply sum_ext. intros i ?%in_below. rewrite solves by trivial. ring.
  Qed.
End Preimage.
