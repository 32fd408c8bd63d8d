(** Weak duality over the elliptope. *)

From Proxpath Require Export Checker.Semidefinite.

(** * Points *)

Definition real_matrix (f : nat -> nat -> bigQ) : matrix := fun i j => real (f i j).

Inductive matrix_point :=
| Dense (rows : table)
| Gram (scale : bigQ) (width : N) (rows : table).

(** A Gram matrix is [scale V V'] with its diagonal raised to 1. *)
Definition entries (X : matrix_point) : nat -> nat -> bigQ :=
  match X with
  | Dense rows => symmetrised (entry rows)
  | Gram scale width rows =>
      let V := entry rows in
      fun i j => if (i =? j)%nat then 1 else scale * product (N.to_nat width) (V i) (V j)
  end%E.

Definition is_in_elliptope hints n (X : matrix_point) : bool :=
  match X with
  | Dense _ =>
      let X := entries X in forallb (fun i => X i i =? 1) (below n) && is_semidefinite hints n X
  | Gram scale width rows =>
      let V := entry rows in
      let short i := scale * product (N.to_nat width) (V i) (V i) <=? 1 in
      (0 <=? scale) && forallb short (below n)
  end%E.

Lemma is_in_elliptope_sound hints n X :
  is_in_elliptope hints n X = true -> elliptope n (real_matrix (entries X)).
Proof.
  destruct X as [rows | scale width rows]; intros [first second]%andb_prop; split.
  - refine (is_semidefinite_sound _ _ _ _ _ _ second); [|reflexivity].
    intros i j. unfold real_matrix, entries. now rewrite (symmetrised_symmetric _ i j).
  - intros i ?%(all_below _ _ first). now passed.
  - set (V i := reals (entry rows i)). set (k := N.to_nat width).
    replace (real_matrix _) with (fun i j =>
      diagonal (fun i => 1 - real scale * dot k (V i) (V i)) i j + real scale * dot k (V i) (V j)).
    + passed. apply gram_semidefinite; trivial. intros i ?%(all_below _ _ second).
      passed. unfold V, k. lra.
    + extensionality x. extensionality x0.
      unfold real_matrix, entries, diagonal, V, k.
      destruct (Nat.eqb_spec x x0) as [<-|]; autorewrite with real; ring.
  - intros i _. unfold real_matrix, entries. rewrite Nat.eqb_refl. apply real_1.
Qed.

(** * Lower bounds *)

Definition weight_table n (l : weights) : table :=
  let row some := map (fun same => total same snd) (grouped (fun e => snd (fst e)) n some) in
  map row (grouped (fun e => fst (fst e)) n l).

Definition is_inside n (l : weights) : bool :=
  let n := N.of_nat n in forallb (fun '(i, j, _) => N.ltb i n && N.ltb j n) l.

Lemma weight_table_sound n l X : is_inside n l = true ->
  weighted l X = pairing n (real_matrix (entry (weight_table n l))) X.
Proof.
  unfold is_inside. rewrite forallb_forall. intros inside.
  assert (range : forall e, In e l ->
    (N.to_nat (fst (fst e)) < n /\ N.to_nat (snd (fst e)) < n)%nat).
  { intros [[i j] a] [?%N.ltb_lt ?%N.ltb_lt]%inside%andb_prop. simpl. lia. }
  transitivity (sum l (fun e => real (snd e) * X (N.to_nat (fst (fst e))) (N.to_nat (snd (fst e))))).
  { apply sum_ext. now intros [[i j] a]. }
  rewrite (sum_keyed (fun e => fst (fst e)) l n
             (fun e i => real (snd e) * X i (N.to_nat (snd (fst e))))) by apply range.
  apply sum_ext. intros i ?%in_below.
  rewrite (sum_keyed (fun e => snd (fst e)) _ n (fun e j => real (snd e) * X i j))
    by (intros e [? _]%filter_In; now apply range).
  apply sum_ext. intros j ?%in_below. unfold real_matrix, entry, weight_table.
  rewrite tabled_cell, grouped_keyed, map_map. unfold cell.
  now rewrite nth_tabulated, grouped_keyed, map_map, nth_tabulated, real_total, sum_times.
Qed.

Definition above n (low : R) (X : matrix) : Prop :=
  forall i j, (i < n)%nat -> (j < n)%nat -> low <= X i j.

(** As [<Z, X> >= 0], a bound on [l - Z], entry by entry, is a bound on [l]. *)
Definition weighted_below hints n low (l slack : weights) : option bigQ :=
  let C := entry (weight_table n l) in
  let Z := entry (weight_table n slack) in
  let least i j :=
    let slope := (C i j - Z i j)%E in
    if i =? j then slope else lesser (slope * low)%E slope in
  if is_inside n l && is_multiplier hints n Z
  then Some (total (below n) (fun i => total (below n) (least i)))
  else None.

Lemma weighted_below_sound hints n low l slack bound X :
  weighted_below hints n low l slack = Some bound ->
  elliptope n X -> above n (real low) X -> real bound <= weighted l X.
Proof.
  unfold weighted_below. destruct (_ && _) eqn:tested; intros [= <-] inside floor.
  apply andb_prop in tested as [fits dual].
  apply is_multiplier_sound with (X := X) in dual; [|apply inside].
  rewrite (weight_table_sound n), real_total by trivial.
  match goal with _ : 0 <= ?b |- ?a <= ?c => enough (a <= c - b) by lra end.
  unfold pairing, dot, real_matrix. termwise. intros i ?%in_below.
  rewrite real_total. termwise. intros j ?%in_below.
  destruct (Nat.eqb_spec i j) as [<-|]; autorewrite with real.
  - rewrite (proj2 inside) by trivial. lra.
  - assert (real low <= X i j <= 1) by (split; [now apply floor | now apply (elliptope_entries n)]).
    unfold Rmin. destruct (Rle_dec (real (entry (weight_table n l) i j))
                                   (real (entry (weight_table n slack) i j))), Rle_dec; nra.
Qed.

(** * Cuts *)

Definition cut_at (edges : list edge) (f : nat -> nat -> bigQ) : bigQ :=
  total edges (fun '(i, j, w) => exact w * (1 - f (N.to_nat i) (N.to_nat j)))%E.

Lemma real_cut_at edges f : real (cut_at edges f) = cut edges (real_matrix f).
Proof.
  unfold cut_at. rewrite real_total. apply sum_ext. intros [[i j] w] _.
  now autorewrite with real.
Qed.

(** [- share * cut], as a constant and a linear function. *)
Definition cut_minorant share (edges : list edge) : bigQ * weights :=
  (total edges (fun '(_, _, w) => - share * exact w),
   map (fun '(i, j, w) => (i, j, share * exact w)) edges)%E.

Lemma cut_minorant_sound share edges X :
  real (fst (cut_minorant share edges)) + weighted (snd (cut_minorant share edges)) X =
  - real share * cut edges X.
Proof.
  unfold cut_minorant, weighted, cut. cbn [fst snd]. rewrite real_total, sum_map.
  termwise. intros [[i j] w] _. autorewrite with real. ring.
Qed.

(** * Clustering *)

Definition distance_at (affinity : list (list Q)) (f : nat -> nat -> bigQ) : bigQ :=
  let n := length affinity in
  total (below n) (fun i => total (below n) (fun j =>
    size (f (n + j)%nat i - exact (cell 0%Q affinity i j))))%E.

Lemma real_distance_at affinity f :
  real (distance_at affinity f) = objective (Cluster affinity) (real_matrix f).
Proof.
  unfold distance_at. do 2 (rewrite real_total; apply sum_ext; intros).
  now autorewrite with real.
Qed.

(** [|x - a| >= y (x - a)] for [|y| <= 1]. This takes the best [y] for the slack. *)
Definition distance_minorant (affinity : list (list Q)) (slack : weights) : bigQ * weights :=
  let n := length affinity in
  let Z := entry (weight_table (2 * n) slack) in
  let a i j := exact (cell 0%Q affinity i j) in
  let y i j :=
    (greater (- (1)) (lesser 1 (if size (a i j) <=? 1 then Z (n + j)%nat i else - a i j)))%E in
  (total (below n) (fun i => total (below n) (fun j => - y i j * a i j))%E,
   flat_map (fun i => map (fun j => (N.of_nat (n + j), N.of_nat i, y i j)) (below n)) (below n)).

Lemma distance_minorant_sound affinity slack X :
  real (fst (distance_minorant affinity slack))
  + weighted (snd (distance_minorant affinity slack)) X <= objective (Cluster affinity) X.
Proof.
  unfold distance_minorant, weighted. cbn [fst snd objective].
  rewrite real_total, sum_flat_map. termwise. intros i _.
  rewrite real_total, sum_map. termwise. intros j _.
  rewrite !Nnat.Nat2N.id. autorewrite with real. set (y := Rmax _ _).
  assert (-1 <= y <= 1) by (unfold y, Rmax, Rmin; repeat destruct Rle_dec; lra).
  unfold Rabs. destruct Rcase_abs; nra.
Qed.
