(** Quick ways to look up, group and merge lists, each tied to a plain one. *)

From Coq Require Export FunctionalExtensionality.
From Proxpath Require Export Checker.Sums.

Definition when {A} (test : bool) (a : A) : option A := if test then Some a else None.

Lemma when_some {A} test (a b : A) : when test a = Some b -> test = true /\ b = a.
Proof. destruct test; now intros [= <-]. Qed.

Lemma some_equal {A} (a b : A) : Some a = Some b -> a = b.
Proof. congruence. Qed.

Lemma mirrored_map {A B} (f : A -> B) zero rows i j :
  mirrored (f zero) (map (map f) rows) i j = f (mirrored zero rows i j).
Proof. unfold mirrored, cell. now rewrite <- (map_nth f), <- (map_nth (map f)). Qed.

Lemma nth_tabulated {A} (f : nat -> A) n i zero :
  (i < n)%nat -> nth i (map f (seq 0 n)) zero = f i.
Proof.
  intros. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

(** A list is halved at most this often. *)
Definition depth := 40%nat.

Section Lookup.
  Context {A : Type} (zero : A).

  Inductive tree := Leaf (l : list A) | Fork (half : nat) (left right : tree).

  Fixpoint grow depth n (l : list A) : tree :=
    match depth, l with
    | S depth, _ :: _ :: _ :: _ :: _ =>
        let half := Nat.div2 n in
        Fork half (grow depth half (firstn half l)) (grow depth (n - half)%nat (skipn half l))
    | _, _ => Leaf l
    end.

  Fixpoint lookup (t : tree) i : A :=
    match t with
    | Leaf l => nth i l zero
    | Fork half first second => if half <=? i then lookup second (i - half)%nat else lookup first i
    end.

  Lemma nth_halves half : forall l i,
    (if half <=? i then nth (i - half) (skipn half l) zero else nth i (firstn half l) zero)
    = nth i l zero.
  Proof.
    induction half as [|half IH]; intros [|a l] [|i]; simpl; trivial.
    now destruct (half <=? i), (i - half)%nat.
  Qed.

  Lemma lookup_grow depth : forall n l i, lookup (grow depth n l) i = nth i l zero.
  Proof.
    induction depth as [|depth IH]; intros n l i; [reflexivity|].
    destruct l as [|? [|? [|? [|]]]]; try reflexivity. cbn [grow lookup]. rewrite !IH. apply nth_halves.
  Qed.

  (** [indexed l] builds its tree once, so bind it with [let] before a loop. *)
  Definition indexed (l : list A) : nat -> A := lookup (grow depth (length l) l).

  Lemma indexed_nth l i : indexed l i = nth i l zero.
  Proof. apply lookup_grow. Qed.
End Lookup.

Definition tabled {A} (zero : A) (rows : list (list A)) : nat -> nat -> A :=
  indexed (indexed zero []) (map (indexed zero) rows).

Lemma tabled_cell {A} (zero : A) rows i j : tabled zero rows i j = cell zero rows i j.
Proof. unfold tabled. now rewrite indexed_nth, map_nth, indexed_nth. Qed.

Definition symmetrised {A} (f : nat -> nat -> A) i j := f (Nat.max i j) (Nat.min i j).

Lemma symmetrised_symmetric {A} (f : nat -> nat -> A) i j : symmetrised f i j = symmetrised f j i.
Proof. unfold symmetrised. now rewrite Nat.max_comm, Nat.min_comm. Qed.

Lemma symmetrised_tabled {A} (zero : A) rows i j :
  symmetrised (tabled zero rows) i j = mirrored zero rows i j.
Proof. apply tabled_cell. Qed.

Section Grouping.
  Context {A : Type} (key : A -> N).

  Fixpoint groups depth start n (l : list A) : list (list A) :=
    match depth, l, Nat.div2 n with
    | S depth, _ :: _, S _ as half =>
        let middle := N.of_nat (start + half) in
        groups depth start half (filter (fun a => negb (middle <=? key a)%N) l)
        ++ groups depth (start + half)%nat (n - half)%nat (filter (fun a => (middle <=? key a)%N) l)
    | _, _, _ => map (keyed key l) (seq start n)
    end.

  Lemma keyed_filter keep l i :
    (forall a, key a = N.of_nat i -> keep a = true) -> keyed key (filter keep l) i = keyed key l i.
  Proof.
    intros kept. unfold keyed. induction l as [|a l IH]; [reflexivity|]. simpl.
    destruct (keep a) eqn:test; simpl; rewrite IH; trivial.
    destruct (N.eqb_spec (key a) (N.of_nat i)) as [same%kept|]; congruence.
  Qed.

  Lemma groups_keyed depth : forall start n l, groups depth start n l = map (keyed key l) (seq start n).
  Proof.
    induction depth as [|depth IH]; intros start n [|a l]; try reflexivity. cbn [groups].
    pose proof (Nat.div2_decr n n (Nat.le_succ_diag_r n)).
    destruct (Nat.div2 n) as [|h]; [reflexivity|]. rewrite !IH.
    replace (seq start n) with (seq start (S h + (n - S h))) by (f_equal; lia).
    rewrite seq_app, map_app. f_equal; apply map_ext_in; intros i ?%in_seq; apply keyed_filter; intros b ->.
    - apply negb_true_iff, N.leb_gt. lia.
    - apply N.leb_le. lia.
  Qed.

  (** For each key below [n], the members of [l] that have it. *)
  Definition grouped n l := groups depth 0 n l.

  Lemma grouped_keyed n l : grouped n l = map (keyed key l) (seq 0 n).
  Proof. apply groups_keyed. Qed.
End Grouping.

(** Sorting by falling key, and adding what has the same key. Only sums are proved to be kept. *)
Section Merging.
  Context {A : Type} (add : A -> A -> A).

  Fixpoint merge (l m : list (N * A)) : list (N * A) :=
    match l with
    | [] => m
    | (i, a) as first :: l' =>
        (fix into m :=
           match m with
           | [] => l
           | (j, b) as second :: m' =>
               match (i ?= j)%N with
               | Eq => (i, add a b) :: merge l' m'
               | Gt => first :: merge l' m
               | Lt => second :: into m'
               end
           end) m
    end.

  Fixpoint paired (runs : list (list (N * A))) :=
    match runs with l :: m :: rest => merge l m :: paired rest | _ => runs end.

  Fixpoint merged depth runs :=
    match depth, runs with
    | S depth, _ :: _ :: _ => merged depth (paired runs)
    | _, _ => concat runs
    end.

  Definition collect (l : list (N * A)) := merged depth (map (fun a => [a]) l).

  Variable f : N * A -> R.
  Hypothesis additive : forall i a b, f (i, add a b) = f (i, a) + f (i, b).

  Lemma sum_merge l : forall m, sum (merge l m) f = sum l f + sum m f.
  Proof.
    induction l as [|[i a] l IH]; intros m; [simpl; lra|].
    induction m as [|[j b] m IHm]; [simpl; lra|]. simpl in *.
    destruct (N.compare_spec i j) as [<-| |]; simpl; rewrite ?IHm, ?IH, ?additive; simpl; lra.
  Qed.

  Lemma sum_paired : forall runs, sum (concat (paired runs)) f = sum (concat runs) f.
  Proof.
    fix IH 1. intros [|l [|m rest]]; [reflexivity..|]. simpl. rewrite !sum_app, sum_merge, IH. lra.
  Qed.

  Lemma sum_merged depth : forall runs, sum (merged depth runs) f = sum (concat runs) f.
  Proof.
    induction depth as [|depth IH]; intros [|l [|m rest]]; try reflexivity.
    cbn [merged]. now rewrite IH, sum_paired.
  Qed.

  Lemma sum_collect l : sum (collect l) f = sum l f.
  Proof. unfold collect. rewrite sum_merged. induction l; simpl; lra. Qed.
End Merging.
