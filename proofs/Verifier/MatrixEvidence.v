(** Evidence about a matrix variable, as evidence about its lower triangle. No theorem depends on this file being right.

    A slack leaves each entry a slope. That goes to the terms of g and to an equality that fixes the entry, as far as
    they take it. The rest goes to the multiplier of the cone, whose diagonal is raised to make up for it, at the
    expense of the equalities that bound the diagonal. *)

From Proxpath Require Export Verifier.Evidence Verifier.MatrixProblem.

(** A term or a bound of g on one entry: its piece, and where it bends. *)
Inductive bend_kind := Kink (weight : bigQ) | Floor | Ceiling.
Record bend_at := Bend { piece_number : N; kind_of : bend_kind; corner : bigQ }.

Definition place_of (u : affine) : N := snd (hd (0%Q, 0) (terms u)).

Definition factor_of (u : affine) : Q := fst (hd (1%Q, 0) (terms u)).

Definition bends_of (k : N) (p : piece) : list (N * bend_at) :=
  let bend kind u := (place_of u, Bend k kind (- exact (constant u) / exact (factor_of u))%E) in
  match fst p with
  | L1 weights => pairwise (fun w => bend (Kink (exact w))) weights (snd p)
  | _ => map (fun u => bend (if Qle_bool 0 (factor_of u) then Floor else Ceiling) u) (snd p)
  end.

Definition clamped (low high a : bigQ) : bigQ := greater low (lesser high a).

(** The multiplier of each bend, and what is left of the slope, at the best value within these bounds. *)
Definition shared_out (lows highs : list bigQ) (slope : bigQ) (bends : list bend_at) : list (N * bigQ) * bigQ :=
  let corners (test : bend_kind -> bool) := map corner (filter (fun b => test (kind_of b)) bends) in
  let lows := lows ++ corners (fun k => match k with Floor => true | _ => false end) in
  let highs := highs ++ corners (fun k => match k with Ceiling => true | _ => false end) in
  let worth x := (slope * x + total bends (fun b => match kind_of b with Kink w => w * size (x - corner b) | _ => 0 end))%E in
  let candidates := map (fun x => fold_left lesser highs (fold_left greater lows x)) (lows ++ highs ++ map corner bends) in
  let x := fold_left (fun x y => if (worth x <=? worth y)%E then x else y) candidates (hd 0%E candidates) in
  let (here, away) := partition (fun b => corner b =? x)%E bends in
  let take '(zs, rest) b :=
    let '(z, used) :=
      match kind_of b, (corner b =? x)%E with
      | Kink w, false => let z := if (corner b <=? x)%E then (- w)%E else w in (z, z)
      | Kink w, true => let z := clamped (- w)%E w rest in (z, z)
      | Floor, true => let z := greater 0 rest in (z, z)
      | Ceiling, true => let z := lesser 0 rest in ((- z)%E, z)
      | _, false => (0, 0)%E
      end in
    ((piece_number b, z) :: zs, (rest - used)%E) in
  let (kinks, sides) := partition (fun b => match kind_of b with Kink _ => true | _ => false end) here in
  fold_left take (away ++ kinks ++ sides) ([], slope).

Section Matrix.
  Variables (m : model) (n : N).

  Definition dense (length : N) (l : sparse) : numbers := map (fun same => total same snd) (grouped fst (N.to_nat length) l).

  Definition slack_multipliers (slack : weights) (y : numbers) : list multiplier :=
    let rows := numbered (map (fun u => (pruned (linear_of u), exact (constant u))) (equalities m)) in
    let places := flat_map (fun i => map (pair i) (range (N.succ i))) (range n) in
    let entry_of := indexed (0, 0) places in
    let by_place A (l : list (N * A)) := map (map snd) (grouped fst (N.to_nat (dimension m)) l) in
    let remaining y more :=
      dense (dimension m) (scaled (exact_sign (wish m)) (linear_of (target m))
        ++ concat (pairwise (fun row y => if (y =? 0)%E then [] else scaled (- y)%E (fst (snd row))) rows y) ++ more) in
    let slopes := remaining y (map (fun '(i, j, s) => (packed i j, if i =? j then (- s)%E else (- (s + s))%E)) slack) in
    (* An equality that holds an entry, or bounds a diagonal one: its number, the coefficient, and that value. *)
    let holding (k : N) (b : bigQ) '(place, a) := (place : N, (k, a, (- b / a)%E)) in
    let fixed := by_place _ (flat_map (fun '(k, (l, b)) => match l with [term] => [holding k b term] | _ => [] end) rows) in
    let is_bounding (l : sparse) :=
      forallb (fun '(place, a) => let (i, j) := entry_of (N.to_nat place) in (i =? j) && (0 <=? a * snd (hd (0%N, 0) l))%E) l in
    let bounding := flat_map (fun '(k, (l, b)) => if is_bounding l then map (holding k b) l else []) rows in
    let tightest (l : list (N * bigQ * bigQ)) := fold_left (fun best e => match best with [b] =>
      if (snd b <=? snd e)%E then best else [e] | _ => [e] end) l [] in
    let limits := map (fun l => tightest (map snd l)) (grouped (fun e =>
      fst (entry_of (N.to_nat (fst e)))) (N.to_nat n) bounding) in
    let radius := if forallb (fun l => count l =? 1) limits then [fold_left greater (map snd (concat limits)) 0%E] else [] in
    let bends := by_place _ (flat_map (fun '(k, p) => bends_of k p) (numbered (g_pieces m))) in
    let solve entry : list (N * bigQ) * sparse * sparse :=
      let '(i, j, slope, (held, bends)) := entry in
      match held, bends with
      | (k, a, value) :: _, _ => let (zs, rest) := shared_out [value] [value] slope bends in (zs, [(k, (rest / a)%E)], [])
      | [], _ =>
          let (zs, rest) := if bends : list bend_at then ([], slope) else shared_out (if i =? j then [0%E] else map BigQ.opp radius) radius slope bends in
          (zs, [], if (rest =? 0)%E then [] else if i =? j then [(i, greater 0 (- rest))%E] else [(i, half * size rest);
            (j, half * size rest)]%E)
      end in
    let solved := map solve (combine (combine places slopes) (combine fixed bends)) in
    let payments := pairwise (fun debt => map (fun '(k, a, _) => (k, (- debt / a)%E))) (dense n (flat_map snd solved)) limits in
    let y := dense (count rows) (numbered y ++ flat_map (fun s => snd (fst s)) solved ++ concat payments) in
    let shares := indexed [] (map (fun s => fst (fst s)) solved) in
    let share k u := total (shares (N.to_nat (place_of u))) (fun '(l, z) => if l =? k then z else 0%E) in
    let zs := map (fun '(k, p) => map (share k) (snd p)) (numbered (g_pieces m)) in
    let taken := pairwise (fun (p : piece) z => concat (pairwise (fun u z =>
      scaled (- z)%E (linear_of u)) (snd p) z)) (g_pieces m) zs in
    map (fun z => {| z_of := z; witness_of := [] |}) (y :: remaining y (concat taken) :: zs).

  Definition gram_entries (shift : N) (rows : list numbers) : numbers :=
    let unit := two_to (2 * shift) in
    let inner := fix inner sum a b := match a, b with x :: a, y :: b => inner (sum + x * y)%E a b | _, _ => sum end in
    flat_map (fun '(i, row) => map (fun other => inner 0 row other / unit)%E (take i rows) ++ [1%E]) (numbered rows).
End Matrix.

Definition as_vector_point (m : model) (x : given_point) : result point :=
  let plain x := Ok {| coordinates := x; witnesses := map (fun _ => []) (pieces m); near_point := None |} in
  match x, matrix_rows m with
  | Vector x, _ => Ok x
  | Triangle x, Some _ => plain x
  | Factor shift rows, Some n =>
      require (count rows =? n) && forallb (fun row => total row (fun a => a * a) <=? two_to (2 * shift))%E rows
        or "the point has the wrong number of rows, or one that is too long";
      plain (gram_entries shift rows)
  | _, None => Fault "the point is a matrix, and the variable is a vector"
  end.

Definition point_evidence (m : model) (x : given_point) : result witness := do x <- as_vector_point m x; vector_evidence m x.

Definition ray_evidence (m : model) (x d : given_point) : result witness :=
  do start <- point_evidence m x; do d <- as_vector_point m d;
  require if near_point d then false else true or "a ray must be given exactly";
  do Ws <- point_witnesses m d; Ok (RayFrom start Ws (coordinates d)).

Definition multiplier_evidence (of_sets_only : bool) (m : model) (given : given_multipliers) : result witness :=
  match given, matrix_rows m with
  | OfPieces zs, _ => pieces_evidence of_sets_only m zs
  | OfMatrix slack y, Some n =>
      require forallb (fun '(i, j, _) => (j <=? i) && (i <? n)) slack && ((count y =? 0) || (count y =? count (equalities m)))
        or "the multipliers do not fit the matrix";
      last_evidence of_sets_only (all_pieces m) 0 (slack_multipliers m n slack y) None
  | OfMatrix _ _, None => Fault "the multipliers are for a matrix, and the variable is a vector"
  end.
