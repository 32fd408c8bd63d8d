(** The certificate file. No theorem depends on this reader being right: the checker is sound whatever it is given. *)

From Proxpath Require Export Checker.Check.
From Proxpath Require Export Verifier.Json Verifier.Model.
#[global] Open Scope N_scope.

Definition numbers := list bigQ.

Record nearby := { radii_of : numbers; pinned : list (N * N * Q); listing_of : listing }.
Record point := { coordinates : numbers; witnesses : list numbers; near_point : option nearby }.
Record multiplier := { z_of : numbers; witness_of : numbers }.

(** In each list, the multiplier of the equalities comes first. *)
Record multipliers := { faces : list (list multiplier); last_link : list multiplier; near_multipliers : option nearby }.

Inductive given_point := Vector (x : point) | Triangle (x : numbers) | Factor (shift : N) (rows : list numbers).
Inductive given_multipliers := OfPieces (zs : multipliers) | OfMatrix (slack : weights) (y : numbers).

Inductive promise :=
| Bounds (lower upper : option Q) (within_radius : option (Q * Q))
| NoPoint
| NoBound.

Record certificate := {
  promised : promise;
  is_for_relaxation : bool;
  loosened_by : option string;
  root_bits : N;
  radius_of : option Q;
  is_for_matrix : bool;
  point_of : option given_point;
  ray_of : option given_point;
  multipliers_of : option given_multipliers }.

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

Definition list_or_none {A} key (f : json -> result A) (v : json) : result (list A) :=
  do found <- optional key (as_list f) v; Ok match found with Some l => l | None => [] end.

Definition as_pin (v : json) : result (N * N * Q) :=
  do _ <- only ["piece"; "row"; "value"] v;
  do k <- need "piece" as_whole v; do i <- need "row" as_whole v; do a <- need "value" as_number v; Ok (k, i, a).

Definition as_dependent (v : json) : result (N * sparse) :=
  do _ <- only ["row"; "rows"; "coefficients"] v;
  do row <- need "row" as_whole v;
  do rows <- need "rows" (as_list as_whole) v;
  do shares <- need "coefficients" (fun l => of_length (count rows) (as_numbers l)) v;
  Ok (row, combine rows shares).

Definition as_nearby (v : json) : result nearby :=
  do _ <- only ["radii"; "pinned"; "dependent"; "order"] v;
  do radii <- need "radii" as_numbers v;
  do pins <- list_or_none "pinned" as_pin v;
  do derived <- list_or_none "dependent" as_dependent v;
  do kept <- need "order" (as_list as_whole) v;
  Ok {| radii_of := radii; pinned := pins; listing_of := Listing kept derived |}.

Definition as_point (v : json) : result given_point :=
  if member "gram" v then
    do _ <- only ["shift"; "gram"] v;
    do shift <- need "shift" (as_index 4194305) v;
    do rows <- need "gram" (as_list (as_list (fun n => do n <- as_integer n; Ok (exact (n # 1))))) v;
    Ok (Factor shift rows)
  else if member "triangle" v then do _ <- only ["triangle"] v; do x <- need "triangle" as_numbers v; Ok (Triangle x) else
  do _ <- only ["x"; "witnesses"; "nearby"] v;
  do x <- need "x" as_numbers v;
  do ws <- need "witnesses" (as_list as_numbers) v;
  do near <- optional "nearby" as_nearby v;
  Ok (Vector {| coordinates := x; witnesses := ws; near_point := near |}).

Definition numbers_or_none key (v : json) : result numbers :=
  do found <- optional key as_numbers v; Ok match found with Some l => l | None => [] end.

Definition as_multiplier (v : json) : result multiplier :=
  do _ <- only ["z"; "witness"] v;
  do z <- need "z" as_numbers v;
  do w <- numbers_or_none "witness" v;
  Ok {| z_of := z; witness_of := w |}.

Definition as_link (more : list string) (v : json) : result (list multiplier) :=
  do _ <- only ("equalities" :: "pieces" :: more) v;
  do y <- numbers_or_none "equalities" v;
  do rest <- need "pieces" (as_list as_multiplier) v;
  Ok ({| z_of := y; witness_of := [] |} :: rest).

Definition as_slack (v : json) : result weights :=
  do _ <- only ["rows"; "columns"; "values"] v;
  do rows <- need "rows" (as_list as_whole) v;
  do columns <- need "columns" (fun l => of_length (count rows) (as_list as_whole l)) v;
  do values <- need "values" (fun l => of_length (count rows) (as_numbers l)) v;
  Ok (combine (combine rows columns) values).

Definition as_multipliers (v : json) : result given_multipliers :=
  if member "slack" v then
    do _ <- only ["slack"; "equalities"] v;
    do slack <- need "slack" as_slack v; do y <- numbers_or_none "equalities" v; Ok (OfMatrix slack y)
  else
    do last <- as_link ["faces"; "nearby"] v;
    do chain <- list_or_none "faces" (as_link []) v;
    do near <- optional "nearby" as_nearby v;
    Ok (OfPieces {| faces := chain; last_link := last; near_multipliers := near |}).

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
  require (1 <=? version) && (version <=? 2) or "this checker does not cover version " ^^ show version;
  do model <- optional "model" as_text v;
  require match model with Some name => among name ["maxcut"; "maxkcut"; "cluster"; "matrix"] | None => true end
    or "model: expected maxcut, maxkcut, cluster or matrix";
  do k <- optional "k" as_whole v;
  require Bool.eqb (if k then true else false) match model with Some name => name == "maxkcut" | None => false end
    or "`k` goes with the model maxkcut, and only with that";
  do claim <- need "claim" as_promise v;
  do _ <- only (["format"; "version"; "model"; "k"; "relax"; "loosened"; "claim"; "bits"] ++
    match claim with
    | Bounds _ _ _ => ["radius"; "point"; "multipliers"] | NoPoint => ["multipliers"] | NoBound => ["point"; "ray"]
    end) v;
  do relax <- optional "relax" as_boolean v;
  do e <- optional "loosened" (fun e => match e with Bare w | Quoted w => Ok w | _ => Fault "expected a number" end) v;
  do bits <- optional "bits" (as_index 4194305) v;
  do radius <- optional "radius" as_number v;
  do x <- optional "point" as_point v;
  do d <- optional "ray" as_point v;
  do zs <- optional "multipliers" as_multipliers v;
  require match claim, x, d, zs with
          | NoPoint, _, _, None | NoBound, None, _, _ | NoBound, _, None, _ => false | _, _, _, _ => true
          end or "the evidence is missing";
  Ok {| promised := claim; is_for_relaxation := match relax with Some b => b | None => false end;
        loosened_by := e; root_bits := match bits with Some b => b | None => 128 end;
        is_for_matrix := if model then true else false;
        radius_of := radius; point_of := x; ray_of := d; multipliers_of := zs |}.
