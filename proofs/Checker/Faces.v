(** Facial reduction. Multipliers whose bound on the zero function is not negative leave no slack at a
    feasible point, so the equations of the faces that they expose may join the constraints. *)

From Proxpath Require Export Checker.NearMultipliers.

(** * Complementarity, cone by cone *)

Lemma no_length n v i : dot n v v <= 0 -> (i < n)%nat -> v i = 0.
Proof. intros none listed%in_below. apply (term_le_sum _ (fun j => v j * v j)) in listed; [unfold dot in none|intros]; nra. Qed.

Lemma aligned n z u a b i : a * a * dot n z z + 2 * a * b * dot n z u + b * b * dot n u u <= 0 ->
  (i < n)%nat -> a * z i + b * u i = 0.
Proof.
  intros none. apply (no_length n (fun i => a * z i + b * u i)). refine (Rle_trans _ _ _ _ none).
  unfold dot. termwise. intros. lra.
Qed.

Lemma row_bounded n X i v : semidefinite n X -> (i < n)%nat -> dot n (X i) v * dot n (X i) v <= X i i * quadratic n X v.
Proof.
  intros [same above] ?. set (e := diagonal (fun _ => 1) i).
  assert (corner : quadratic n X e = X i i) by (unfold quadratic, e; now rewrite dot_comm, !dot_unit).
  apply discriminant; [now rewrite <- corner | intros t]. specialize (above (fun k => v k + t * e k)).
  rewrite quadratic_along, corner in above by trivial. replace (dot n v _) with (dot n (X i) v) in above; trivial.
  apply sum_ext. intros k _. unfold e. rewrite dot_unit, same by trivial. ring.
Qed.

Lemma complementary n S X i j : semidefinite n S -> semidefinite n X -> pairing n S X = 0 ->
  (i < n)%nat -> (j < n)%nat -> dot n (X j) (S i) = 0.
Proof.
  intros HS HX tight row column. set (Y k l := S i i * S k l + -1 * (S i k * S i l)).
  assert (less : 0 <= pairing n Y X).
  { apply self_dual; trivial. split; [intros k l; unfold Y; rewrite (proj1 HS k l); ring | intros v].
    unfold Y. rewrite quadratic_plus, quadratic_outer. pose proof (row_bounded n S i v HS row).
    replace (quadratic n _ v) with (S i i * quadratic n S v) by (entrywise; ring). lra. }
  replace (pairing n Y X) with (S i i * pairing n S X - quadratic n X (S i)) in less by (unfold Y; entrywise; ring).
  pose proof (row_bounded n X j (S i) HX column) as small. pose proof (proj2 HX (S i)).
  replace (quadratic n X (S i)) with 0 in small by (rewrite tight in less; lra). nra.
Qed.

Lemma exponential_edge u v w : exponential_cone u v w -> w = 0 -> v = 0.
Proof. pose proof (exp_pos (u / v)). intros [[] | ?] ?; nra. Qed.

Lemma exponential_ray u v w : exponential_cone u v w -> w = u + v -> u = 0.
Proof.
  intros [[positive above] | ?] ->; [|lra]. destruct (Req_dec (u / v) 0) as [zero | strict%exp_ineq1].
  - replace u with (u / v * v) by (field; lra). rewrite zero. ring.
  - apply (Rmult_lt_compat_l v) in strict; trivial. replace (v * (1 + _)) with (u + v) in strict by (field; lra). lra.
Qed.

(** Equality in the inequality of the weighted means. *)
Lemma means_equal a p q u v : 0 < a < 1 -> 0 <= p -> 0 <= q -> 0 <= u -> 0 <= v ->
  a * (p * u) + (1 - a) * (q * v) <= mean a p q * mean a u v -> p * u = q * v.
Proof.
  intros ? Hp Hq Hu Hv. pose proof (Rmult_le_pos _ _ Hp Hu). pose proof (Rmult_le_pos _ _ Hq Hv).
  assert (flat : a * (p * u) + (1 - a) * (q * v) <= 0 -> p * u = q * v)
    by (generalize dependent (p * u); generalize dependent (q * v); intros; nra).
  destruct Hp, Hq; try (rewrite (mean_zero a p q), Rmult_0_l by lra; exact flat).
  destruct Hu, Hv; try (rewrite (mean_zero a u v), Rmult_0_r by lra; exact flat). clear flat.
  rewrite !mean_positive, <- exp_plus by trivial.
  replace (_ + (_ + _)) with (a * ln (p * u) + (1 - a) * ln (q * v)) by (rewrite !ln_mult by trivial; ring).
  assert (0 < p * u /\ 0 < q * v) as [HA HB] by (split; now apply Rmult_lt_0_compat).
  revert HA HB. generalize (p * u) (q * v). clear - H. intros A B HA HB. set (s := a * ln A + _). intros below.
  apply ln_inv; trivial. destruct (Req_dec (ln A - s) 0) as [|strict%exp_ineq1]; [unfold s in *; nra | exfalso].
  apply (Rmult_lt_compat_l _ _ _ (exp_pos s)) in strict. rewrite <- exp_plus, Rplus_minus, exp_ln in strict by trivial.
  apply (Rmult_lt_compat_l a) in strict; [|lra].
  pose proof (Rmult_le_compat_l (1 - a) _ _ ltac:(lra) (exp_above_tangent s B HB)) as second.
  set (e := exp s) in *. unfold s in strict, second. lra.
Qed.

(** * The equations of a face *)

Section Faces.
  Variables (bits : N) (hints : kernels).

  Definition unit_term (a : bigQ) : bigQ * affine := (a, Affine 1 []).

  (** A share of [a] that is far below what its digits can tell. *)
  Definition sliver (z : nat -> bigQ) : bigQ := (/ greater 1 (two_to (256 + 4 * (height (z 0%nat) + height (z 1%nat) + height (z 2%nat)))))%E.

  Lemma sliver_positive z : 0 < real (sliver z).
  Proof. unfold sliver. rewrite real_inv, real_greater, real_1. apply Rinv_0_lt_compat, (Rlt_le_trans _ 1), Rmax_l. lra. Qed.

  Definition is_null (z : nat -> bigQ) : bool := ((z 0%nat =? 0) && (z 1%nat =? 0) && (z 2%nat =? 0))%E.

  (** In the order of docs/certificates.md. *)
  Definition face (c : constraint) (Z : table) : list combination :=
    let cell := entry Z in
    let z := cell O in
    let '(z0, z1, z2) := (z 0%nat, z 1%nat, z 2%nat) in
    match c with
    | Zero _ => []
    | Nonnegative u => [[(z0, u)]]
    | Between lower upper u => [[(z0, u); unit_term (- lesser (z0 * exact lower) (z0 * exact upper))]]
    | Ball radius us =>
        let '(n, u) := (length us, indexed nought us) in
        let (square, reach) := (product n z z, norm_above bits (exact radius) n z) in
        map (fun i => if exact radius =? 0 then [(1, u i)] else [(square, u i); unit_term (reach * z i)]) (seq 0 n)
    | Lorentz top us =>
        let u := indexed nought us in
        ((z0, top) :: map (fun i => (cell 1%nat i, u i)) (below (length us)))
        :: map (fun i => [(cell 1%nat i, top); (z0, u i)]) (seq 0 (length us))
    | Semidefinite rows =>
        let (n, u) := (length rows, symmetrised (tabled nought rows)) in
        let row i := filter (fun e => negb (snd e =? 0)) (map (fun k => (k, half * (cell i k + cell k i))) (below n)) in
        flat_map (fun i => let row := row i in map (fun j => map (fun '(k, a) => (a, u j k)) row) (seq 0 n)) (seq 0 n)
    | Exponential u v w =>
        if is_null z then [[]; []; []]
        else if z0 =? 0 then [[]; [(1, v)]; [(z2, w)]]
        else if (z0 =? z1) && (z0 + z2 =? 0) then [[(1, u)]; [(1, v); (- (1), w)]; []]
        else if is_in_exponential_cone (z0 - z1) (- z0) (z2 - size z2 * sliver z) && negb (z2 <=? 0) then [[(1, u)];
          [(1, v)]; [(1, w)]]
        else [[]; []; []]
    | Power alpha u v w =>
        let (p, q) := (z0 / exact alpha, z1 / (1 - exact alpha)) in
        if is_null z then [[]; []; []]
        else if z2 =? 0 then [[(z0, u)]; [(z1, v)]; [(1, w)]]
        else if is_in_power_cone alpha p q (z2 + z2 * sliver z) then [[(1, u)]; [(1, v)]; [(1, w)]]
        else [[(p, u); (z2, w)]; [(q, v); (z2, w)]; []]
    end%E.

  Lemma equal_spec a b : BoolSpec (real a = real b) (real a <> real b) (a =? b)%E.
  Proof.
    destruct (a =? b)%E eqn:tested; constructor; [now apply equal_true | intros same%eqR_Qeq%Qeq_eq_bool].
    rewrite BigQ.spec_eq_bool in tested. congruence.
  Qed.

  Lemma is_null_spec z : is_null z = false -> ~ (real (z 0%nat) = 0 /\ real (z 1%nat) = 0 /\ real (z 2%nat) = 0).
  Proof.
    unfold is_null. rewrite <- real_0.
    destruct (equal_spec (z 0%nat) 0), (equal_spec (z 1%nat) 0), (equal_spec (z 2%nat) 0); easy || tauto.
  Qed.

  Ltac each_equation :=
    repeat apply Forall_cons; try apply Forall_nil; unfold combined, unit_term; cbn [sum]; rewrite ?value_one;
      autorewrite with real.

  Lemma exponential_flat a b c u v w : exponential_cone (a - b) (- a) c -> exponential_cone u v w ->
    a * u + b * v + c * w = 0 -> a = 0 -> ~ (a = 0 /\ b = 0 /\ c = 0) -> v = 0 /\ c * w = 0.
  Proof.
    intros (_ & Hc & Hb)%exponential_signs inside tight -> some. specialize (Hb ltac:(lra)).
    destruct (exponential_signs _ _ _ inside) as (? & ? & _). pose proof (exponential_edge _ _ _ inside) as edge.
    assert (b * v = 0 /\ c * w = 0) as [first second] by (split; nra). split; trivial.
    destruct (Rmult_integral _ _ first), (Rmult_integral _ _ second); tauto.
  Qed.

  Lemma face_sound c Z l x : holds c x -> constraint_minorant bits hints c Z = Some l -> combined l x = 0 ->
    Forall (fun e => combined e x = 0) (face c Z).
  Proof.
    unfold constraint_minorant. destruct c; cbn [holds minorant_at face]; intros inside [tested ->]%when_some;
      rewrite ?combined_app, ?combined_minorant, ?dot_one, ?dot_three; autorewrite with real; intros tight.
    - constructor.
    - each_equation. lra.
    - each_equation. lra.
    - apply Forall_map, Forall_forall. intros i [_ listed]%in_seq. set (n := length us) in *. set (z := entry Z 0) in *.
      pose proof (norm_above_sound bits (exact radius) n z) as above. pose proof (norm_nonneg n (values us x)).
      pose proof (norm_nonneg n (reals z)). rewrite real_exact in above. set (reach := norm_above _ _ _ _) in *. clearbody reach.
      destruct (equal_spec (exact radius) 0) as [zero|_]; unfold combined, unit_term; cbn [sum];
        rewrite indexed_nth, ?value_one; autorewrite with real.
      + autorewrite with real in zero. apply (no_length n (values us x)) in listed;
          [unfold values in listed; lra | rewrite <- norm_square; nra].
      + assert (long : 0 <= norm n (reals z) * norm n (values us x) <= real reach) by nra.
        apply (aligned n (reals z) (values us x) (real reach) (dot n (reals z) (reals z))) in listed;
          [unfold values, reals in *; lra|].
        replace (dot n (reals z) (values us x)) with (- real reach) by lra. pose proof (dot_nonneg n (reals z)) as square.
        assert (less : dot n (reals z) (reals z) * dot n (values us x) (values us x) <= real reach * real reach).
        { rewrite <- !norm_square. pose proof (Rmult_le_compat _ _ _ _ (proj1 long) (proj1 long) (proj2 long) (proj2 long)).
          lra. }
        apply (Rmult_le_compat_l _ _ _ square) in less. lra.
    - apply is_within_sound in tested. set (n := length us) in *. constructor.
      + unfold combined. cbn [sum]. rewrite sum_map, (sum_ext _ _ (fun i => reals (entry Z 1) i * values us x i))
          by (intros; now rewrite indexed_nth).
        unfold dot in tight. lra.
      + apply Forall_map, Forall_forall. intros i [_ listed]%in_seq. unfold combined. cbn [sum]. rewrite indexed_nth.
        pose proof (norm_nonneg n (values us x)). pose proof (norm_nonneg n (reals (entry Z 1))).
        apply (aligned n (reals (entry Z 1)) (values us x) (value u x) (real (entry Z 0 0))) in listed;
          [unfold values, reals in *; lra|].
        replace (dot n _ (values us x)) with (- (real (entry Z 0 0) * value u x)) at 1 by lra. rewrite <- !norm_square.
        pose proof (Rmult_le_compat_l _ _ _ (Rle_0_sqr (value u x)) (Rmult_le_compat _ _ _ _ H0 H0 tested tested)).
        pose proof (Rmult_le_compat_l _ _ _ (Rle_0_sqr (real (entry Z 0 0))) (Rmult_le_compat _ _ _ _ H H inside inside)).
        unfold Rsqr in *. lra.
    - apply Forall_flat_map, Forall_forall. intros i [_ row]%in_seq. apply Forall_map, Forall_forall. intros j [_ column]%in_seq.
      set (n := length rows) in *. set (X i j := value (mirrored nought rows i j) x) in *.
      apply (is_semidefinite_sound _ _ _ (fun i j => real (entry Z i j) + real (entry Z j i))) in tested;
        [|intros ? ?; ring | intros; apply real_plus].
      apply (Rmult_eq_reg_l 2); [|lra]. rewrite Rmult_0_r, <- (complementary n _ X i j tested inside); trivial.
      + unfold combined, dot. rewrite sum_map, sum_filter, sum_map. termwise. intros k _. cbn [snd].
        rewrite symmetrised_tabled. fold (X j k).
        destruct (equal_spec (half * (entry Z i k + entry Z k i))%E 0) as [zero|_]; cbn [negb];
          [autorewrite with real in zero; nra | autorewrite with real; lra].
      + rewrite (pairing_transposed n (fun i j => real (entry Z i j))) by apply inside. rewrite <- (Rmult_0_r (-2)), <- tight.
        unfold combined, pairing, dot. rewrite sum_flat_map. termwise. intros. rewrite sum_map. termwise. intros.
        rewrite real_opp, symmetrised_tabled. unfold X. ring.
    - apply is_in_exponential_cone_sound in tested. rewrite real_minus, real_opp in tested.
      destruct is_null eqn:some; [now each_equation | apply is_null_spec in some].
      destruct (equal_spec (entry Z 0 0) 0) as [zero|moving].
      { rewrite real_0 in zero. destruct (exponential_flat _ _ _ _ _ _ tested inside); trivial; [lra | each_equation; lra]. }
      rewrite real_0 in moving. destruct (_ && _) eqn:ray; [|clear ray; destruct (_ && _) eqn:strict; [|now each_equation]].
      + passed. assert (level : value w x = value u x + value v x).
        { apply (Rmult_eq_reg_l (real (entry Z 0 0))); trivial.
          replace (real (entry Z 0 2)) with (- real (entry Z 0 0)) in tight by lra. rewrite <- H in tight. lra. }
        pose proof (exponential_ray _ _ _ inside level). each_equation; lra.
      + apply andb_prop in strict as [strict%is_in_exponential_cone_sound positive%at_most_false].
        autorewrite with real in strict, positive.
        pose proof (exponential_dual _ _ _ _ _ _ strict inside) as dual. rewrite Rabs_pos_eq in dual by lra.
        pose proof (Rmult_lt_0_compat _ _ positive (sliver_positive (entry Z 0))) as gap.
        destruct (exponential_signs _ _ _ inside) as (_ & nonneg & _).
        assert (none : value w x = 0) by (apply Rle_antisym; trivial; apply (Rmult_le_reg_l _ _ _ gap); lra).
        pose proof (exponential_edge _ _ _ inside none) as edge. rewrite none, edge in tight.
        assert (value u x = 0) by (apply (Rmult_eq_reg_l (real (entry Z 0 0))); trivial; lra). each_equation; lra.
    - apply is_in_power_cone_sound in tested as [between dual].
      destruct is_null eqn:some; [now each_equation | apply is_null_spec in some].
      set (p := (entry Z 0 0 / _)%E) in *. set (q := (entry Z 0 1 / _)%E) in *.
      assert (real (entry Z 0 0) = Q2R alpha * real p /\ real (entry Z 0 1) = (1 - Q2R alpha) * real q) as [first second]
        by (unfold p, q; autorewrite with real; split; field; lra).
      clearbody p q. rewrite first, second in tight, some. destruct dual as (Hp & Hq & Hr), inside as (Hu & Hv & Hw).
      pose proof (product_bounded _ _ _ _ Hr Hw). pose proof (means_equal _ _ _ _ _ between Hp Hq Hu Hv ltac:(lra)) as level.
      assert (balance : real p * value u x + real (entry Z 0 2) * value w x = 0)
        by (rewrite !Rmult_assoc, <- level in tight; lra).
      assert (edge : value u x = 0 \/ value v x = 0 -> value w x = 0) by (intros zero; rewrite mean_zero in Hw
        by trivial; apply abs_between in Hw; lra).
      destruct (equal_spec (entry Z 0 2) 0) as [zero|moving]; [|destruct is_in_power_cone eqn:strict; [|each_equation; lra]].
      + rewrite real_0 in zero. rewrite zero in balance, some.
        assert (real p * value u x = 0 /\ real q * value v x = 0) as [A B] by lra.
        assert (value w x = 0).
        { destruct (Rmult_integral _ _ A) as [P|], (Rmult_integral _ _ B) as [Q|]; auto. destruct some. rewrite P, Q. lra. }
        each_equation; rewrite ?first, ?second, ?Rmult_assoc, ?A, ?B; lra.
      + rewrite real_0 in moving. apply is_in_power_cone_sound in strict as (_ & _ & _ & strict).
        rewrite real_plus, real_times in strict.
        pose proof (product_bounded _ _ _ _ strict Hw) as low.
        pose proof (means_product (Q2R alpha) _ _ _ _ ltac:(lra) Hp Hq Hu Hv) as high.
        pose proof (Rmult_le_pos _ _ Hp Hu). rewrite <- level in high.
        assert (0 <= real (entry Z 0 2) * value w x) by (apply (Rmult_le_reg_l _ _ _ (sliver_positive (entry Z 0))); lra).
        assert (real p * value u x = 0 /\ real q * value v x = 0) as [A B] by lra.
        assert (~ (real p = 0 \/ real q = 0)) by (intros zero; rewrite mean_zero in Hr by trivial; apply abs_between in Hr; lra).
        assert (value u x = 0 /\ value v x = 0) as [] by (destruct (Rmult_integral _ _ A), (Rmult_integral _ _ B); tauto).
        specialize (edge ltac:(auto)). each_equation; lra.
  Qed.

  (** * The narrowed problem *)

  Definition affine_of (l : combination) : affine :=
    let slope := pruned (collect plus (flat_map (fun '(z, u) => scaled z (linear_of u)) l)) in
    Affine (fraction (offset l)) (map (fun '(j, a) => (fraction a, j)) slope).

  Lemma affine_of_sound l x : value (affine_of l) x = combined l x.
  Proof.
    unfold affine_of, value. cbn [constant terms]. rewrite sum_map, real_fraction.
    rewrite (sum_ext _ _ (fun '(j, a) => real a * x (N.to_nat j))) by now intros [].
    fold (applied (pruned (collect plus (flat_map (fun '(z, u) => scaled z (linear_of u)) l))) x).
    rewrite applied_pruned, applied_collect. unfold applied at 1, offset, combined. rewrite sum_flat_map, real_total.
    termwise. intros [z u] _.
    fold (applied (scaled z (linear_of u)) x). rewrite applied_scaled, value_linear. autorewrite with real. ring.
  Qed.

  (** Where [v = 0] the exponential cone has [u <= 0], which no multiplier of the whole cone can say. *)
  Definition flattened (c : constraint) (Z : table) : list constraint :=
    match c with
    | Exponential u v w =>
        if (entry Z 0 0 =? 0)%E && negb (is_null (entry Z 0))
        then [Nonnegative (affine_of [((- (1))%E, u)]); Nonnegative v; Nonnegative w] else [c]
    | _ => [c]
    end.

  Lemma flattened_sound c Z l x : holds c x -> constraint_minorant bits hints c Z = Some l -> combined l x = 0 ->
    Forall (fun c => holds c x) (flattened c Z).
  Proof.
    intros inside found tight. pose proof (face_sound _ _ _ _ inside found tight) as zeros.
    destruct c; try now repeat apply Forall_cons. cbn [flattened face] in *.
    destruct (_ && negb (is_null _)) eqn:flat; [|now repeat apply Forall_cons].
    apply andb_prop in flat as [zero some%negb_true_iff].
    rewrite zero, some in zeros. apply Forall_inv_tail, Forall_inv in zeros.
    destruct (exponential_signs _ _ _ inside) as (? & ? & edge).
    unfold combined in zeros. cbn [sum] in zeros. rewrite real_1 in zeros. specialize (edge ltac:(lra)).
    repeat apply Forall_cons; try apply Forall_nil; cbn [holds]; trivial. rewrite affine_of_sound. unfold combined.
    cbn [sum]. autorewrite with real. lra.
  Qed.

  Fixpoint on_faces (cs : list constraint) (Zs : list table) : list constraint * list constraint :=
    match cs with
    | [] => ([], [])
    | c :: rest =>
        let (old, new) := on_faces rest (tl Zs) in
        (flattened c (hd [] Zs) ++ old, map (fun e => Zero (affine_of e)) (face c (hd [] Zs)) ++ new)
    end.

  Lemma on_faces_sound x cs : (forall c, In c cs -> holds c x) -> forall Zs l,
    gather (constraint_minorant bits hints) cs Zs = Some l -> 0 <= combined l x ->
    Forall (fun c => holds c x) (fst (on_faces cs Zs)) /\ Forall (fun c => holds c x) (snd (on_faces cs Zs)).
  Proof.
    induction cs as [|c cs IH]; intros inside Zs l; cbn [gather on_faces]; [split; constructor|].
    destruct constraint_minorant as [first|] eqn:found; [destruct gather as [others|] eqn:gathered|];
      [intros <-%some_equal | easy..].
    rewrite combined_app. intros tight. pose proof (inside c (or_introl eq_refl)) as here.
    pose proof (minorant_at_sound _ _ _ _ _ _ here found).
    assert (combined others x <= 0).
    { rewrite <- (sum_zero cs (fun _ => 0)) by trivial. refine (gather_sound _ _ _ _ _ _ _ gathered). intros d Z m ?.
      apply minorant_at_sound, inside. now right. }
    destruct (IH ltac:(intros; apply inside; now right) _ _ gathered ltac:(lra)). destruct on_faces. cbn [fst snd] in *.
    rewrite !Forall_app, Forall_map.
    repeat split; trivial; [apply (flattened_sound _ _ _ _ here found); lra|].
    refine (Forall_impl _ _ (face_sound _ _ _ _ here found ltac:(lra))). intros e. cbn [holds]. now rewrite affine_of_sound.
  Qed.

  Definition constrained (t : template) cs :=
    {| variables := variables t; goal := goal t; linear := linear t; penalties := penalties t; constraints := cs |}.

  (** The equations of the faces go after all the other constraints. *)
  Definition narrowed (t : template) (Zs : list table) : option template :=
    match option_map (least bits (variables t) None) (barrier bits hints t Zs) with
    | Some (Some bound) => if (0 <=? bound)%E then let (old, new) :=
        on_faces (constraints t) Zs in Some (constrained t (old ++ new)) else None
    | _ => None
    end.

  Lemma narrowed_sound t Zs t' : narrowed t Zs = Some t' ->
    exists cs, t' = constrained t cs /\ forall x, feasible (Template t) x -> feasible (Template (constrained t cs)) x.
  Proof.
    unfold narrowed. destruct barrier eqn:gathered; [cbn [option_map]; destruct least eqn:found|]; try easy.
    destruct at_most eqn:tested; [passed | easy]. pose proof (fun x inside => on_faces_sound x _ inside _ _ gathered) as kept.
    destruct on_faces as [old new]. intros <-%some_equal. eexists. split; [reflexivity | intros x inside].
    pose proof (least_sound _ _ _ _ _ x found I). cbn [feasible constrained constraints].
    apply Forall_forall, Forall_app, kept; trivial. lra.
  Qed.
End Faces.
