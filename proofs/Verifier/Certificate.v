(** From a certificate file to evidence. No theorem depends on this file being right:
    the checker is sound whatever evidence it is given. *)

From Proxpath Require Export Checker.Check.
From Proxpath Require Export Verifier.Json Verifier.Model.
#[global] Open Scope N_scope.

Definition numbers := list bigQ.

Record point := { coordinates : numbers; witnesses : list numbers }.
Record multiplier := { z_of : numbers; witness_of : numbers }.

Inductive promise :=
| Bounds (lower upper : option Q) (within_radius : option (Q * Q))
| NoPoint
| NoBound.

Record certificate := {
  promised : promise;
  is_for_relaxation : bool;
  root_bits : N;
  radius_of : option Q;
  point_of : option point;
  ray_of : option point;
  (** That of the equalities comes first. *)
  multipliers_of : option (list multiplier) }.

(** * Reading *)

Definition as_integer (v : json) : result Z :=
  do q <- as_number v;
  let (whole, rest) := Z.div_eucl (Qnum q) (Zpos (Qden q)) in
  require (rest =? 0)%Z or "expected a whole number"; Ok whole.

Definition as_numbers (v : json) : result numbers :=
  match v with
  | Members _ =>
      do _ <- only ["denominator"; "numerators"] v;
      do d <- need "denominator" as_integer v;
      require (0 <? d)%Z or "the denominator is not positive";
      need "numerators" (as_list (fun n => do n <- as_integer n; Ok (exact (n # Z.to_pos d)))) v
  | _ => as_list (fun n => do q <- as_number n; Ok (exact q)) v
  end.

Definition as_point (v : json) : result point :=
  do _ <- only ["x"; "witnesses"] v;
  do x <- need "x" as_numbers v;
  do ws <- need "witnesses" (as_list as_numbers) v;
  Ok {| coordinates := x; witnesses := ws |}.

Definition numbers_or_none key (v : json) : result numbers :=
  do found <- optional key as_numbers v; Ok match found with Some l => l | None => [] end.

Definition as_multiplier (v : json) : result multiplier :=
  do _ <- only ["z"; "witness"] v;
  do z <- need "z" as_numbers v;
  do w <- numbers_or_none "witness" v;
  Ok {| z_of := z; witness_of := w |}.

Definition as_multipliers (v : json) : result (list multiplier) :=
  do _ <- only ["equalities"; "pieces"] v;
  do y <- numbers_or_none "equalities" v;
  do rest <- need "pieces" (as_list as_multiplier) v;
  Ok ({| z_of := y; witness_of := [] |} :: rest).

Definition as_ball (v : json) : result (Q * Q) :=
  do _ <- only ["radius"; "bound"] v;
  do r <- need "radius" as_number v; do b <- need "bound" as_number v; Ok (r, b).

Definition as_promise (v : json) : result promise :=
  do kind <- need "kind" as_text v;
  if kind == "bounds" then
    do _ <- only ["kind"; "lower"; "upper"; "within_radius"] v;
    do lower <- optional "lower" as_number v;
    do upper <- optional "upper" as_number v;
    do ball <- optional "within_radius" as_ball v;
    Ok (Bounds lower upper ball)
  else
    do _ <- only ["kind"] v;
    if kind == "infeasible" then Ok NoPoint
    else if kind == "unbounded" then Ok NoBound else Fault "expected bounds, infeasible or unbounded".

Definition as_boolean (v : json) : result bool :=
  match v with
  | Bare w => require among w ["true"; "false"] or "expected true or false"; Ok (w == "true")
  | _ => Fault "expected true or false"
  end.

Definition read_certificate (text : string) : result certificate :=
  do v <- parse text;
  do name <- need "format" as_text v;
  require name == "proxpath-certificate" or "this is not a certificate";
  do version <- need "version" as_whole v;
  require version =? 1 or "this checker does not cover version " ^^ show version;
  do _ <- optional "model" (fun _ => @Fault unit "this checker does not cover a matrix variable") v;
  do _ <- optional "k" (fun _ => @Fault unit "it goes only with a model") v;
  do claim <- need "claim" as_promise v;
  do _ <- only (["format"; "version"; "model"; "k"; "relax"; "claim"; "bits"] ++
    match claim with
    | Bounds _ _ _ => ["radius"; "point"; "multipliers"] | NoPoint => ["multipliers"] | NoBound => ["point"; "ray"]
    end) v;
  do relax <- optional "relax" as_boolean v;
  do bits <- optional "bits" (as_index 4194305) v;
  do radius <- optional "radius" as_number v;
  do x <- optional "point" as_point v;
  do d <- optional "ray" as_point v;
  do zs <- optional "multipliers" as_multipliers v;
  require match claim, x, d, zs with
          | NoPoint, _, _, None | NoBound, None, _, _ | NoBound, _, None, _ => false | _, _, _, _ => true
          end or "the evidence is missing";
  Ok {| promised := claim; is_for_relaxation := match relax with Some b => b | None => false end;
        root_bits := match bits with Some b => b | None => 128 end;
        radius_of := radius; point_of := x; ray_of := d; multipliers_of := zs |}.

(** * Evidence, in the order of [constraints_of] and [terms_of] *)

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

Definition multiplier_evidence (of_sets_only : bool) (m : model) (zs : list multiplier) : result witness :=
  let ps := all_pieces m in
  require (count zs =? count ps) && forallb (fun b => b) (pairwise (is_well_formed of_sets_only) ps zs)
    or "the multipliers do not fit the pieces";
  Ok (Multipliers (concat (pairwise term_tables ps zs)) (concat (pairwise constraint_tables ps zs))).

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
