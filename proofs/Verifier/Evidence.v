(** A certificate's numbers as the checker's evidence, in the order of [constraints_of] and [terms_of].
    No theorem depends on this file being right. *)

From Proxpath Require Export Verifier.Certificate.


Definition singly (z : numbers) : list table := map (fun a => [[a]]) z.

Definition constraint_tables (p : piece) (m : multiplier) : list table :=
  let z := z_of m in
  match fst p with
  | Equalities | Orthant | Box _ _ => singly z
  | Round _ | Exp | Pow _ => [[z]]
  | SecondOrder => [[take 1 z; tl z]]
  | Psd size => [unpacked size z]
  | PsdInterval size _ => [unpacked size (pairwise plus z (witness_of m)); unpacked size (witness_of m)]
  | PsdSquare size => in_rows (repeat size (N.to_nat size)) z :: across 0%E size (fun _ high => [[high]]) z
  | Simplex => let least := fold_right lesser (hd 0%E z) z in singly (least :: map (fun a => a - least)%E z)
  | _ => []
  end.

Definition term_tables (p : piece) (m : multiplier) : list table :=
  match fst p with
  | L1 _ => singly (z_of m)
  | L2 _ | Linf _ => [[z_of m]]
  | NuclearNorm weight _ | SumOfSquares weight => [[map (times (- / exact weight)%E) (z_of m)]]
  | QuadraticForm _ => [[witness_of m]]
  | _ => []
  end.

Definition is_finite (p : piece) : bool :=
  match fst p with
  | L1 _ | L2 _ | Linf _ | NuclearNorm _ _ | QuadraticForm _ | SumOfSquares _ => true | _ => false
  end.

Definition are_zero (z : numbers) : bool := forallb (fun a => a =? 0)%E z.

(** What the file format asks of a multiplier, beyond what the checker needs. *)
Definition is_well_formed (of_sets_only : bool) (p : piece) (m : multiplier) : bool :=
  (count (z_of m) =? count (snd p)) &&
  if of_sets_only && is_finite p then are_zero (z_of m) else
  match fst p with
  | PsdInterval _ _ => count (witness_of m) =? count (snd p)
  | QuadraticForm entries =>
      (count (witness_of m) =? count (snd p)) &&
      are_zero (map snd (collect plus (numbered (z_of m) ++ gradient entries (item (witness_of m)))))
  | NuclearNorm weight _ | SumOfSquares weight => negb (is_zero weight) || are_zero (z_of m)
  | _ => true
  end.

Definition may_move (of_sets_only : bool) (p : piece) : bool :=
  negb (of_sets_only && is_finite p) &&
  match fst p with
  | PsdInterval _ _ | PsdSquare _ | Simplex | NuclearNorm _ _ => false
  | SumOfSquares weight => negb (is_zero weight)
  | _ => true
  end.

Definition are_radii (n : N) (near : nearby) : bool := (count (radii_of near) =? n) && forallb (at_most 0) (radii_of near).

(** The multipliers of the equations that faces have added follow those of the equalities, and their tables go last. *)
Definition tables_of (ps : list piece) (zs : list multiplier) (added : numbers) : list table * list table :=
  (concat (pairwise term_tables ps zs), concat (pairwise constraint_tables ps zs) ++ singly added).

Definition link_tables (of_sets_only : bool) (ps : list piece) (added : N)
  (zs : list multiplier) : result (list table * list table) :=
  let own := count (snd (hd (Equalities, []) ps)) in
  let y := match zs with first :: _ => z_of first | [] => [] end in
  let zs := {| z_of := take own y; witness_of := [] |} :: tl zs in
  require (count y =? own + added) && (count zs =? count ps) && forallb (fun b =>
    b) (pairwise (is_well_formed of_sets_only) ps zs)
    or "the multipliers do not fit the pieces";
  Ok (tables_of ps zs (drop own y)).

(** The equations that a face adds for this piece. *)
Definition face_rows (p : piece) : N :=
  match fst p with
  | Equalities => 0
  | Psd size | PsdSquare size => size * size
  | PsdInterval size _ => 2 * size * size
  | _ => if is_finite p then 0 else count (snd p)
  end.

(** Only the kind and the number of rows matter here. *)
Definition after_face (p : piece) (m : multiplier) : piece :=
  match fst p with Exp => if (hd 0 (z_of m) =? 0)%E && negb (are_zero (z_of m)) then (Orthant, snd p) else p | _ => p end.

Definition last_evidence (of_sets_only : bool) (ps : list piece) (added : N) (zs : list multiplier) near : result witness :=
  do (Ys, Zs) <- link_tables of_sets_only ps added zs;
  match near with
  | None => Ok (Multipliers Ys Zs)
  | Some near =>
      let lengths := map (fun m => count (z_of m)) zs in
      let radii := in_rows lengths (radii_of near) in
      require are_radii (fold_right N.add 0 lengths) near && (count (pinned near) =? 0)
              && forallb (fun b => b) (pairwise (fun p r => may_move of_sets_only p || are_zero r) ps radii)
        or "the radii do not fit the multipliers";
      let own := count (snd (hd (Equalities, []) ps)) in
      let rs := map (fun r => {| z_of := r; witness_of := r |}) (take own (hd [] radii) :: tl radii) in
      let (Rs, Ss) := tables_of ps rs (drop own (hd [] radii)) in
      Ok (MultipliersNear Ys Zs (Blur Rs Ss (listing_of near)))
  end.

Definition is_square (p : piece) (m : multiplier) : bool :=
  match fst p with PsdSquare _ => negb (are_zero (z_of m)) | _ => false end.

Definition pieces_evidence (of_sets_only : bool) (m : model) (given : multipliers) : result witness :=
  (fix from chain ps added :=
     match chain with
     | [] => last_evidence of_sets_only ps added (last_link given) (near_multipliers given)
     | zs :: chain =>
         do (_, Zs) <- inside "faces" (link_tables true ps added zs);
         require negb (existsb (fun b => b) (pairwise is_square ps zs)) or "this checker does not cover a face of a `psd` term of g";
         do rest <- from chain (pairwise after_face ps zs) (fold_right N.add added (map face_rows ps));
         Ok (OnFace Zs rest)
     end) (faces given) (all_pieces m) 0.

Definition witness_tables (p : piece) (w : numbers) : result (list table) :=
  match fst p with
  | NuclearNorm _ rows =>
      let columns := count (snd p) / rows in
      require count w =? triangular rows + triangular columns or "a witness has the wrong length";
      Ok [unpacked rows w ++ unpacked columns (drop (triangular rows) w)]
  | _ => Ok (map (fun _ => []) (terms_of p))
  end.

Definition point_witnesses (m : model) (x : point) : result (list table) :=
  require (count (coordinates x) =? dimension m) && (count (witnesses x) =? count (pieces m))
    or "a point, or its list of witnesses, has the wrong length";
  do tables <- each (fun '(p, w) => witness_tables p w) (combine (pieces m) (witnesses x));
  Ok (concat tables).

Fixpoint are_in_order (pins : list (N * N * Q)) : bool :=
  match pins with
  | (k, i, _) :: ((l, j, _) :: _) as rest => ((k <? l) || (k =? l) && (i <? j)) && are_in_order rest
  | _ => true
  end.

Definition vector_evidence (m : model) (x : point) : result witness :=
  do Ws <- point_witnesses m x;
  match near_point x with
  | None => Ok (PointWith Ws (coordinates x))
  | Some near =>
      require are_radii (dimension m) near or "the radii do not fit the point";
      require are_in_order (pinned near) or "the pinned entries are not in order";
      let row := tabled None (map (fun p : piece => map Some (snd p)) (pieces m)) in
      let pin '(k, i, a) :=
        match row (N.to_nat k) (N.to_nat i) with Some u => Ok (u, a) | None => Fault "a pinned entry does not exist" end in
      do pins <- each pin (pinned near);
      Ok (PointNear Ws (coordinates x) (radii_of near) (map (fun u => (u, 0%Q)) (equalities m) ++ pins) (listing_of near))
  end.
