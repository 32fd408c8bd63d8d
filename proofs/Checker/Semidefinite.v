(** Executable tests that a sparse or a dense rational matrix is positive semidefinite. *)

From Proxpath Require Export Checker.Matrices Checker.Elimination Checker.Kernel.

(** * Sparse matrices *)

(** Entries [(i, j, a)], in any order. Those in one place add up. *)
Definition weights := list (N * N * bigQ).

Definition weighted (l : weights) (X : matrix) : R :=
  sum l (fun '(i, j, a) => real a * X (N.to_nat i) (N.to_nat j)).

Definition rows_of (l : weights) : rows :=
  let row '(i, j, a) :=
    if (i =? j)%N then (i, (a, [])) else (N.max i j, (0, [(N.min i j, half * a)])%E) in
  collect (fun '(a, l) '(b, m) => ((a + b)%E, merge plus l m)) (map row l).

Lemma form_rows_of l v : form (rows_of l) v = weighted l (fun i j => v i * v j).
Proof.
  unfold form, rows_of, row_form. rewrite sum_collect, sum_map.
  - apply sum_ext. intros [[i j] a] _. unfold applied.
    destruct (N.eqb_spec i j) as [<-|]; cbn [sum]; autorewrite with real; [ring|].
    destruct (N.le_ge_cases i j); [rewrite N.max_r, N.min_l | rewrite N.max_l, N.min_r]; trivial; field.
  - intros k [a m] [b m']. rewrite applied_merge, real_plus. ring.
Qed.

Definition is_convex (l : weights) : bool := is_never_negative true (rows_of l).

Lemma is_convex_sound l v : is_convex l = true -> 0 <= weighted l (fun i j => v i * v j).
Proof. rewrite <- form_rows_of. apply is_never_negative_sound. Qed.

(** * Dense matrices *)

Definition is_factorable patient n (f : nat -> nat -> bigQ) : bool :=
  let row k := (N.of_nat k, (f k k, pruned (map (fun j => (N.of_nat j, f k j)) (below k)))) in
  is_never_negative patient (map row (below n)).

Lemma is_factorable_sound patient n f X :
  symmetric X -> (forall i j, real (f i j) = X i j) ->
  is_factorable patient n f = true -> semidefinite n X.
Proof.
  intros same stands tested. split; [trivial | intros v].
  apply (Rle_trans _ _ _ (is_never_negative_sound _ _ v tested)). right. clear tested.
  unfold form. induction n as [|n IH]; [reflexivity|]. cbn [below map sum].
  rewrite IH, quadratic_last by trivial. unfold row_form. rewrite applied_pruned, Nnat.Nat2N.id, stands.
  replace (applied _ v) with (dot n (X n) v); [ring|]. unfold applied. rewrite sum_map.
  apply sum_ext. intros. now rewrite Nnat.Nat2N.id, stands.
Qed.

(** * Singular matrices *)

(** If [X w = 0] and [w k = 1], adding 1 to [X k k] changes nothing of the
    question, and takes [w] out of the kernel. *)
Lemma kernel_step n X w k :
  symmetric X -> (forall i, (i < n)%nat -> dot n (X i) w = 0) -> w k = 1 ->
  semidefinite n (fun i j => X i j + 1 * diagonal (diagonal (fun _ => 1) k) i j) ->
  semidefinite n X.
Proof.
  intros same kernel one [_ above]. split; [trivial | intros v].
  specialize (above (fun i => v i + - v k * w i)).
  rewrite quadratic_plus, quadratic_kernel, quadratic_diagonal, sum_zero in above; trivial; [lra|].
  intros i _. unfold diagonal. destruct (Nat.eqb_spec k i) as [<-|]; rewrite ?one; ring.
Qed.

(** The hints are candidates for [kernel_step]. One that does not fit is passed over. *)
Fixpoint is_semidefinite_by (hints : kernels) n (f : nat -> nat -> bigQ) : bool :=
  match hints with
  | [] => is_factorable true n f
  | (place, w) :: rest =>
      let k := N.to_nat place in
      let raised i j := if (k =? i) && (i =? j) then (f i j + 1)%E else f i j in
      let v := item w in
      let fits :=
        if (length w =? n) && (v k =? 1)%E
        then forallb (fun i => product n (f i) v =? 0)%E (below n)
        else false in
      is_semidefinite_by rest n (if fits then raised else f)
  end.

Lemma is_semidefinite_by_sound hints n : forall f X,
  symmetric X -> (forall i j, real (f i j) = X i j) ->
  is_semidefinite_by hints n f = true -> semidefinite n X.
Proof.
  induction hints as [|[place w] rest IH]; [apply is_factorable_sound|].
  intros f X same stands. cbn [is_semidefinite_by].
  destruct (_ && _) eqn:one; [destruct forallb eqn:kernel|]; [|now apply IH..].
  intros raised. passed.
  apply (kernel_step n X (reals (item w)) (N.to_nat place)); trivial.
  - intros i inside. apply (all_below _ _ kernel) in inside. passed.
    now rewrite <- (reals_are _ _ (stands i)).
  - refine (IH _ _ _ _ raised); intros i j.
    + now rewrite same, (diagonal_symmetric _ i j).
    + unfold diagonal. destruct (N.to_nat place =? i), (i =? j); cbn [andb];
        autorewrite with real; rewrite stands; ring.
Qed.

Definition is_semidefinite (hints : kernels) n f : bool :=
  match hints with
  | [] => if is_factorable false n f then true else is_semidefinite_by (kernel_guess n f) n f
  | _ => is_semidefinite_by hints n f
  end.

Lemma is_semidefinite_sound hints n f X :
  symmetric X -> (forall i j, real (f i j) = X i j) ->
  is_semidefinite hints n f = true -> semidefinite n X.
Proof.
  intros same stands. unfold is_semidefinite.
  destruct hints; [destruct (is_factorable false n f) eqn:quick; [intros _|]|].
  1: exact (is_factorable_sound _ _ _ _ same stands quick).
  all: exact (is_semidefinite_by_sound _ _ _ _ same stands).
Qed.

(** A multiplier need not be symmetric: only [Z + Z'] counts. *)
Definition is_multiplier hints n (Z : nat -> nat -> bigQ) : bool :=
  is_semidefinite hints n (fun i j => Z i j + Z j i)%E.

Lemma is_multiplier_sound hints n Z X : is_multiplier hints n Z = true ->
  semidefinite n X -> 0 <= pairing n (fun i j => real (Z i j)) X.
Proof.
  intros tested inside. apply (Rmult_le_reg_l 2); [lra|].
  rewrite Rmult_0_r, <- pairing_transposed by apply inside. apply self_dual; trivial.
  refine (is_semidefinite_sound _ _ _ _ _ _ tested); intros i j; [ring | apply real_plus].
Qed.
