(** The gradient and the Hessian of the barrier at a rational point, and a test that bounds a dual norm. *)

From Coq Require Import Setoid Morphisms.
From Proxpath Require Export Run.Walls.

(** A bilinear form, as a sum of products of two linear ones. *)
Definition products := list (bigQ * sparse * sparse).

Definition bilinear (H : products) (v w : vector) : R := sum H (fun '(a, l, m) => real a * applied l v * applied m w).

Lemma applied_app l m v : applied (l ++ m) v = applied l v + applied m v.
Proof. apply sum_app. Qed.

(** A sum of linear forms. *)
Definition mixed {A} (l : list A) (f : A -> sparse) : sparse := merged plus depth (map f l).

Lemma applied_mixed {A} (l : list A) f v : applied (mixed l f) v = sum l (fun a => applied (f a) v).
Proof.
  unfold applied, mixed. rewrite sum_merged, <- flat_map_concat_map; [apply sum_flat_map|]. intros. rewrite real_plus. ring.
Qed.

Definition are_derivatives (f : Geometry.barrier vectors) x (d : sparse * products) : Prop :=
  forall v w, grad f x v = applied (fst d) v /\ hess f x v w = bilinear (snd d) v w.

(** * An inverse

    Nothing is proved of it: it is tested. *)

(** Fraction-free elimination on rows of integers, each of which has lost its first [k] entries. *)
Fixpoint adjugate k (last : bigQ) (done todo : table) : bigQ * table :=
  match k, todo with
  | S k, (corner :: first) :: rest =>
      let reduced row := map (fun '(a, b) => quotient (corner * a - hd 0 row * b) last)%E (combine (tl row) first) in
      adjugate k corner (map reduced done ++ [first]) (map reduced rest)
  | _, _ => (last, done)
  end.

(** [(D, Z)] with [X Z = D I]. *)
Definition inverse_guess n (X : nat -> nat -> bigQ) : bigQ * table :=
  let rows := map (fun i => map (X i) (seq 0 n)) (seq 0 n) in
  let common := fold_left (fun c a => c * denominator (c * a))%E (concat rows) 1%E in
  let wide '(i, row) := map (times common) row ++ map (fun j => if i =? j then common else 0%E) (seq 0 n) in
  adjugate n 1%E [] (map wide (combine (seq 0 n) rows)).

(** * Each constraint *)

Section AtPoint.
  Variable x : nat -> bigQ.

  Definition of_line u first second : sparse * products := let l := linear_of u in (scaled first l, [(second, l, l)]).

  Definition of_cone u us : sparse * products :=
    let rows := map (fun '(s, u) => (s, value_at x u, linear_of u)) ((1%E, u) :: map (fun i =>
      ((- (1))%E, nth i us nought)) (below (length us))) in
    let k := (- (1 + 1) / total rows (fun '(s, a, _) => s * a * a))%E in
    let l := mixed rows (fun '(s, a, l) => scaled (s * a)%E l) in
    (scaled k l, ((k * k)%E, l, l) :: map (fun '(s, _, l) => ((k * s)%E, l, l)) rows).

  Definition of_matrix (rows : list (list affine)) : option (sparse * products) :=
    let n := length rows in
    let X := symmetrised (tabled (value_at x nought) (map (map (value_at x)) rows)) in
    let U := symmetrised (tabled (linear_of nought) (map (map linear_of) rows)) in
    let (D, inverse) := inverse_guess n X in
    let Z := entry inverse in
    let ZU := tabled [] (map (fun i => map (fun k => mixed (below n) (fun j => scaled (Z i j) (U j k))) (seq 0 n)) (seq 0 n)) in
    let is_unit i k := (product n (X i) (fun j => Z j k) =? if (i =? k)%nat then D else 0)%E in
    let square := (/ (D * D))%E in
    when (negb (D <=? 0)%E && forallb (fun i => forallb (is_unit i) (below n)) (below n))
      (scaled (- / D)%E (mixed (below n) (fun i => ZU i i)), flat_map (fun i => map (fun k =>
        (square, ZU i k, ZU k i)) (below n)) (below n)).

  Definition derivatives_for (c : constraint) : option (sparse * products) :=
    match c with
    | Nonnegative u => let a := / value_at x u in Some (of_line u (- a) (a * a))
    | Between lower upper u =>
        let (a, b) := (/ (value_at x u - exact lower), / (exact upper - value_at x u)) in Some (of_line u (b - a) (a * a + b * b))
    | Ball radius us => Some (of_cone (Affine radius []) us)
    | Lorentz u us => Some (of_cone u us)
    | Semidefinite rows => of_matrix rows
    | _ => None
    end%E.

  Lemma of_cone_sound u us : inside (cone_of u us) (reals x) -> are_derivatives (cone_of u us) (reals x) (of_cone u us).
  Proof.
    intros positive%cone_positive v w. destruct (cone_derivatives u us (reals x) v w) as [-> ->]. unfold of_cone.
    set (rows := map _ (_ :: _)). set (X := fun w => value w (reals x)) in *. cbn [fst snd].
    assert (by_rows : forall f a b, (forall s r, f (s, value_at x r, linear_of r) = real s * (a r * b r)) ->
      sum rows f = indefinite u us a b).
    { intros f a b same. unfold rows, indefinite, dot. cbn [map sum]. rewrite !sum_map, same, real_1, Rmult_1_l.
      apply (f_equal (Rplus _)). termwise. intros. rewrite same. autorewrite with real. ring. }
    assert (first : forall v, applied (mixed rows (fun '(s, a, l) => scaled (s * a)%E l)) v = indefinite u us X (fun r =>
      slope r v)).
    { intros. rewrite applied_mixed. apply by_rows. intros. rewrite applied_scaled, slope_applied. autorewrite with real.
      apply Rmult_assoc. }
    set (k := (_ / _)%E). assert (factor : real k = - 2 / indefinite u us X X).
    { unfold k. autorewrite with real. rewrite (by_rows _ X X); [lra|]. intros. autorewrite with real. apply Rmult_assoc. }
    unfold bilinear. cbn [sum]. rewrite applied_scaled, !first, sum_map, real_times.
    rewrite (by_rows _ (fun r => real k * slope r v) (fun r => slope r w)) by (intros; rewrite real_times, !slope_applied; ring).
    replace (indefinite u us (fun r => real k * _) _) with (real k * indefinite u us (fun r => slope r v) (fun r => slope r w)).
    - rewrite factor. split; field; lra.
    - unfold indefinite, dot. rewrite Rmult_minus_distr_l. f_equal; [|termwise; intros]; ring.
  Qed.

  Lemma of_matrix_sound rows d : inside (barrier_for (Semidefinite rows)) (reals x) -> of_matrix rows = Some d ->
    are_derivatives (barrier_for (Semidefinite rows)) (reals x) d.
  Proof.
    unfold of_matrix. cbv zeta. destruct inverse_guess as [D inverse]. set (n := length rows). set (ZU := tabled [] _).
    intros definite [[positive%at_most_false unit]%andb_prop ->]%when_some. rewrite real_0 in positive.
    set (X i j := value (mirrored nought rows i j) (reals x)). set (A v i j := slope (mirrored nought rows i j) v).
    change (positive_definite n X) in definite. set (Z i j := real (entry inverse i j) / real D).
    assert (inverts : same n (Cholesky.inverse n X) Z).
    { rewrite <- (cancel_l n X definite Z). enough (same n (Matrix.product n X Z) Matrix.identity) as ->
        by now rewrite identity_r.
      intros i k row column. pose proof (all_below _ _ (all_below _ _ unit i row) k column) as one%equal_true.
      rewrite real_product in one. unfold Matrix.product. rewrite finite_sum.
      transitivity (real (if i =? k then D else 0%E) / real D).
      - rewrite <- one. unfold dot, Rdiv, reals. termwise. intros j _.
        rewrite symmetrised_tabled, mirrored_map, real_value_at. apply eq_sym, Rmult_assoc.
      - unfold Matrix.identity, kronecker. destruct (Nat.eqb_spec i k), Nat.eq_dec; try easy; rewrite ?real_0; field; lra. }
    assert (entries : forall v i k, (i < n)%nat -> (k < n)%nat -> Matrix.product n Z (A v) i k = applied (ZU i k) v / real D).
    { intros v i k ? ?. unfold ZU, Matrix.product. rewrite tabled_cell. unfold cell.
      rewrite !nth_tabulated, applied_mixed, finite_sum by trivial.
      unfold Rdiv. termwise. intros j _. rewrite applied_scaled, symmetrised_tabled, mirrored_map, <- slope_applied.
      unfold Z, A, Rdiv. ring. }
    clearbody ZU. intros v w. cbn [fst snd]. split.
    - change (grad _ _ v) with (- trace n (Matrix.product n (Cholesky.inverse n X) (A v))).
      rewrite inverts, applied_scaled, applied_mixed.
      unfold trace. rewrite finite_sum. termwise. intros i ?%in_below. rewrite entries by trivial. autorewrite with real. lra.
    - change (hess _ _ v w) with (local n X (A v) (A w)). unfold local. rewrite inverts, <- (product_assoc n Z (A v)).
      unfold trace, bilinear. rewrite finite_sum, sum_flat_map. apply sum_ext. intros i ?%in_below.
      unfold Matrix.product at 1. rewrite finite_sum, sum_map. apply sum_ext. intros k ?%in_below.
      rewrite !entries by trivial. autorewrite with real. field. lra.
  Qed.

  Lemma derivatives_for_sound c d : inside (barrier_for c) (reals x) -> derivatives_for c = Some d ->
    are_derivatives (barrier_for c) (reals x) d.
  Proof.
    destruct c; try discriminate; [intros within <-%some_equal.. | apply of_matrix_sound]; [| |now apply of_cone_sound..].
    all: intros v w; unfold of_line, bilinear; cbn [fst snd sum]; rewrite applied_scaled, <- !slope_applied;
      autorewrite with real.
    all: rewrite value_slope; cbn -[slope reals] in within |- *; split; field; lra.
  Qed.

  Fixpoint derivatives (cs : list constraint) : option (list sparse * products) :=
    match cs with
    | [] => Some ([], [])
    | c :: rest => match derivatives_for c, derivatives rest with Some (l, H), Some (ls, K) =>
        Some (l :: ls, H ++ K) | _, _ => None end
    end.

  Lemma derivatives_sound cs : forall ls H, inside (barrier_of cs) (reals x) -> derivatives cs = Some (ls, H) ->
    are_derivatives (barrier_of cs) (reals x) (mixed ls (fun l => l), H).
  Proof.
    unfold are_derivatives. cbn [fst snd]. setoid_rewrite applied_mixed.
    induction cs as [|c cs IH]; cbn [derivatives]; intros ls H.
    - now intros _ [= <- <-].
    - intros [first rest]. destruct derivatives_for as [[l K]|] eqn:found;
        [destruct (derivatives cs) as [[ms L]|]|]; try discriminate.
      intros [= <- <-] v w. destruct (derivatives_for_sound _ _ first found v w), (IH _ _ rest eq_refl v w).
      unfold bilinear. rewrite sum_app. split; apply (f_equal2 Rplus); assumption.
  Qed.

  (** Any positive number would be sound. *)
  Definition hair : bigQ := (/ greater 1 (two_to 400))%E.

  Lemma hair_positive : 0 < real hair.
  Proof. unfold hair. rewrite real_inv, real_greater, real_1. apply Rinv_0_lt_compat, (Rlt_le_trans _ 1), Rmax_l. lra. Qed.

  Definition is_inside (c : constraint) : bool :=
    let is_below a b := negb (b <=? a)%E in
    let in_cone u us := is_within (length us) (values_at x us) (value_at x u - hair)%E in
    match c with
    | Nonnegative u => is_below 0%E (value_at x u)
    | Between lower upper u => is_below (exact lower) (value_at x u) && is_below (value_at x u) (exact upper)
    | Ball radius us => in_cone (Affine radius []) us
    | Lorentz u us => in_cone u us
    | Semidefinite rows =>
        let X := symmetrised (tabled (value_at x nought) (map (map (value_at x)) rows)) in
        is_semidefinite [] (length rows) (fun i j => if i =? j then (X i j - hair)%E else X i j)
    | _ => false
    end.

  Lemma is_inside_sound c : is_inside c = true -> is_wall c = true /\ inside (barrier_for c) (reals x).
  Proof.
    pose proof hair_positive as small. destruct c; try discriminate; cbn [is_inside]; intros tested; (split; [reflexivity|]).
    1, 2: passed; now try split.
    1, 2: apply cone_inside; apply is_within_sound in tested; autorewrite with real in tested; lra.
    split; [apply (mirrored_transposed value) | intros v (i & listed%in_below & some)]. rewrite quadratic_same.
    set (X i j := value (mirrored nought rows i j) (reals x)). change (0 < quadratic (length rows) X v).
    apply (is_semidefinite_sound _ _ _ (fun i j => X i j + - real hair * diagonal (fun _ => 1) i j)) in tested as [_ above].
    - specialize (above v). rewrite quadratic_plus, quadratic_diagonal in above.
      apply (term_le_sum _ (fun i => 1 * (v i * v i))) in listed; [|intros; nra]. assert (0 < v i * v i) by nra. nra.
    - intros k l. unfold X. now rewrite (mirrored_symmetric _ _ k l), (diagonal_symmetric _ k l).
    - intros k l. unfold diagonal, X. destruct (k =? l);
        rewrite ?real_minus, symmetrised_tabled, mirrored_map, real_value_at; ring.
  Qed.
End AtPoint.

#[global] Strategy 100 [hair mixed inverse_guess].

(** * Dual norms

    [r(v)^2 <= K H(v, v)] on the slice if [H(v, v) + rho |E v|^2 + 2 tau r(v) + K tau^2] is never negative. *)

Definition raised (l : sparse) : sparse := map (fun '(j, a) => (N.succ j, a)) l.

(** [tau] is variable 0. *)
Definition bordered (H : products) (r : sparse) (K : bigQ) : products :=
  let tau := [(0%N, 1%E)] in (K, tau, tau) :: ((1 + 1)%E, tau, raised r) :: map (fun '(a, l, m) => (a, raised l, raised m)) H.

Definition multiplied_out (s : bigQ) (H : products) : weights :=
  flat_map (fun '(a, l, m) => flat_map (fun '(i, b) => map (fun '(j, c) => (i, j, b * c)%E) m) (scaled (s * a)%E l)) H.

Lemma weighted_products s H v : weighted (multiplied_out s H) (fun i j => v i * v j) = real s * bilinear H v v.
Proof.
  unfold weighted, multiplied_out, bilinear. rewrite sum_flat_map. termwise. intros [[a l] m] _.
  rewrite <- !Rmult_assoc, <- real_times, <- applied_scaled, sum_flat_map. unfold applied at 1. termwise. intros [i b] _.
  rewrite sum_map. unfold applied. termwise. intros [j c] _. rewrite real_times. ring.
Qed.

(** Clears the denominators, which spares their greatest common divisors. *)
Definition clearing (H : products) : bigQ := greater 1 (fold_left (fun c '(a, _, _) => c * denominator (c * a))%E H 1%E).

Definition widest (l : sparse) : bigQ := fold_left (fun top '(_, a) => greater top (size a)) l 0%E.

(** A number far above all that [H] holds. *)
Definition beyond (H : products) : N :=
  let bits (a : bigQ) := Z.sub (Z.of_N (magnitude_bits a)) (Z.of_N (magnitude_bits (/ a)%E)) in
  fold_left (fun most '(a, l, m) => N.max most (Z.to_N (bits a + bits (widest l) + bits (widest m)))) H 0%N + 80.

Definition penalties_for (rho : bigQ) (rows : list sparse) : products :=
  map (fun l => ((rho * two_to (2 * magnitude_bits (/ widest l)))%E, l, l)) rows.

Definition is_dual_within (zeros : list affine) (H : products) (r : sparse) (K : bigQ) : bool :=
  let rho := two_to (beyond (((/ K)%E, r, r) :: H)) in
  let all := bordered (penalties_for rho (map linear_of zeros) ++ H) r K in
  (0 <=? K)%E && is_convex (multiplied_out (clearing all) all).

Lemma is_dual_within_sound zeros H r K v : is_dual_within zeros H r K = true -> is_level zeros v ->
  0 <= bilinear H v v /\ applied r v * applied r v <= real K * bilinear H v v.
Proof.
  unfold is_dual_within. cbv zeta. generalize (two_to (beyond (((/ K)%E, r, r) :: H))).
  intros rho [nonneg tested]%andb_prop level.
  assert (above : forall t, 0 <= bilinear H v v + 2 * t * applied r v + t * t * real K).
  { intros t. set (w i := match i with O => t | S j => v j end). apply (is_convex_sound _ w) in tested.
    assert (up : forall l, applied (raised l) w = applied l v).
    { intros l. unfold applied, raised. rewrite sum_map. apply sum_ext. intros [j a] _. now rewrite Nnat.N2Nat.inj_succ. }
    rewrite weighted_products in tested. unfold clearing in tested. rewrite real_greater, real_1 in tested.
    set (s := real _) in tested. pose proof (Rmax_l 1 s).
    replace (_ + _ + _) with (bilinear (bordered (penalties_for rho (map linear_of zeros) ++ H) r K) w w); [nra|].
    unfold bilinear, bordered, penalties_for. cbn [sum]. rewrite sum_map, sum_app, !sum_map, (sum_zero zeros), up.
    - rewrite (sum_ext H _ (fun '(a, l, m) => real a * applied l v * applied m v)) by (intros [[a l] m] _; now rewrite !up).
      change (applied [(0%N, 1%E)] w) with (real 1%E * t + 0). autorewrite with real. ring.
    - intros u zero%(proj1 (Forall_forall _ _) level). rewrite up, <- slope_applied, zero. ring. }
  passed. split; [specialize (above 0); lra | now apply discriminant].
Qed.
