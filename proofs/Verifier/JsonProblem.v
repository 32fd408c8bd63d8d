(** The JSON problem of docs/formats.md, in a vector variable. *)

From Proxpath Require Export Verifier.Json Verifier.Model.

(** A list of this length, or a scalar that stands for one. *)
Definition as_vector (f : json -> result Q) (n : N) (v : json) : result (list Q) :=
  match v with Items _ => of_length n (as_list f v) | _ => do q <- f v; Ok (repeat q (N.to_nat n)) end.

Definition offsets (key : string) (n : N) := or_else (repeat 0%Q (N.to_nat n)) key (as_vector as_number n).

Definition as_size (v : json) : result Q :=
  do q <- as_number v; require Qle_bool 0 q or "a weight or a radius must be 0 or more"; Ok q.

(** * Matrices *)

Definition entries := list (N * N * Q).

Definition as_shape (v : json) : result (N * N) :=
  match as_list as_whole v with
  | Ok [rows; columns] => require rows <=? row_limit or "there are too many rows"; Ok (rows, columns)
  | _ => Fault "expected two whole numbers"
  end.

Definition height_of (v : json) : result N :=
  match v with Items rows => Ok (count rows) | _ => do shape <- need "shape" as_shape v; Ok (fst shape) end.

(** A whole or a sparse matrix with this many columns. *)
Definition as_entries (n : N) (v : json) : result entries :=
  match v with
  | Items _ =>
      do rows <- as_list (fun row => of_length n (as_list as_number row)) v;
      let places := range n in
      let nonzero '(i, row) := filter (fun e => negb (is_zero (snd e))) (pairwise (fun j a => (i, j, a)) places row) in
      Ok (flat_map nonzero (numbered rows))
  | _ =>
      do _ <- only ["shape"; "rows"; "columns"; "values"] v;
      do (m, width) <- need "shape" as_shape v;
      require width =? n or "expected " ^^ show n ^^ " columns, found " ^^ show width;
      do rows <- need "rows" (as_list (as_index m)) v;
      do columns <- need "columns" (fun l => of_length (count rows) (as_list (as_index n) l)) v;
      do values <- need "values" (as_vector as_number (count rows)) v;
      require are_distinct (pairwise (fun i j => i * n + j) rows columns) or "an entry is given twice";
      Ok (combine (combine rows columns) values)
  end.

(** The rows of [A x]. *)
Definition as_map (n : N) (v : json) : result (list affine) :=
  do m <- height_of v; do all <- as_entries n v; Ok (assemble m (map (fun '(i, j, a) => (i, Some j, a)) all)).

Definition as_symmetric (size : N) (v : json) : result entries :=
  do m <- height_of v;
  require m =? size or "expected " ^^ show size ^^ " rows, found " ^^ show m;
  do all <- as_entries size v;
  let skew '(i, j, a) := (packed i j, match i ?= j with Eq => 0%Q | Lt => a | Gt => Qopp a end) in
  require forallb (fun e => is_zero (snd e)) (collect Qplus (map skew all)) or "the matrix is not symmetric";
  Ok all.

(** The lower triangle, as coefficients of the variable [j] or as constants. *)
Definition as_packed (size : N) (j : option N) (v : json) : result (list coefficient) :=
  do all <- as_symmetric size v;
  Ok (flat_map (fun '(row, column, a) => if column <=? row then [(packed row column, j, a)] else []) all).

(** * Pieces *)

Definition selected (n : N) (v : json) : result (list N) :=
  if member "on" v then need "on" (as_list (as_index n)) v else Ok (range n).

Definition matrix_inequality (n : N) (interval : bool) (v : json) : result piece :=
  do on <- selected n v;
  do matrices <- need "F" (fun l => of_length (count on) (as_list Ok l)) v;
  do size <- height_of match member "F0" v with Some first => first | None => hd (Items []) matrices end;
  require (0 <? size) && (triangular size <=? row_limit) or "the matrix is empty, or too large";
  do first <- or_else [] "F0" (as_packed size None) v;
  do rest <- inside "F" (each (fun '(j, m) => as_packed size (Some j) m) (combine on matrices));
  let us := assemble (triangular size) (first ++ concat rest) in
  if negb interval then Ok (Psd size, us) else
  do upper <- need "U" (as_packed size None) v;
  Ok (PsdInterval size (map constant (assemble (triangular size) upper)), us).

(** The set or function [name] of a vector of length [m]. *)
Definition vector_kind (name : string) (m : N) (v : json) : result kind :=
  let weight := or_else 1%Q "weight" as_size v in
  let misfit (_ : unit) := quoted name ^^ " cannot have length " ^^ show m in
  if name == "nonnegative" then Ok Orthant
  else if name == "box" then
    do lower <- need "lower" (as_vector as_number m) v;
    do upper <- need "upper" (as_vector as_number m) v;
    require forallb (fun ordered => ordered) (pairwise Qle_bool lower upper) or "a lower bound is above its upper bound";
    Ok (Box lower upper)
  else if name == "squares" then do w <- weight; Ok (SumOfSquares w)
  else if m =? 0 then Fault (misfit tt)
  else if name == "ball" then do r <- need "radius" as_size v; Ok (Round r)
  else if name == "lorentz" then Ok SecondOrder
  else if name == "exp" then require m =? 3 or misfit tt; Ok Exp
  else if name == "power" then
    do alpha <- need "alpha" as_number v;
    require m =? 3 or misfit tt;
    require negb (Qle_bool alpha 0 || Qle_bool 1 alpha) or "alpha must lie between 0 and 1";
    Ok (Pow alpha)
  else if name == "psd" then require N.sqrt m * N.sqrt m =? m or misfit tt; Ok (PsdSquare (N.sqrt m))
  else if name == "simplex" then Ok Simplex
  else if name == "l1" then do ws <- or_else (repeat 1%Q (N.to_nat m)) "weight" (as_vector as_size m) v; Ok (L1 ws)
  else if name == "l2" then do w <- weight; Ok (L2 w)
  else if name == "linf" then do w <- weight; Ok (Linf w)
  else if name == "nuclear" then
    do w <- weight; do rows <- need "rows" as_whole v;
    require m mod rows =? 0 or misfit tt; Ok (NuclearNorm w rows)
  else do p <- need "P" (as_symmetric m) v; Ok (QuadraticForm p).

(** Each kind, with its keys. *)
Definition sets := [
  ("nonnegative", ["A"; "b"]); ("box", ["A"; "b"; "lower"; "upper"]); ("ball", ["A"; "b"; "radius"]);
  ("lorentz", ["A"; "b"]); ("exp", ["A"; "b"]); ("power", ["A"; "b"; "alpha"]);
  ("psd", ["F0"; "F"]); ("psd_interval", ["F0"; "F"; "U"])].

Definition functions := map (fun '(name, keys) => (name, "center" :: keys)) [
  ("l1", ["weight"]); ("l2", ["weight"]); ("linf", ["weight"]); ("nuclear", ["weight"; "rows"]);
  ("quadratic", ["P"]); ("squares", ["A"; "b"; "weight"]); ("box", ["lower"; "upper"]); ("simplex", []);
  ("ball", ["radius"]); ("nonnegative", []); ("lorentz", []); ("psd", [])].

Definition kind_name (kinds : list (string * list string)) (v : json) : result string :=
  do name <- need "kind" as_text v;
  match find (fun k => fst k == name) kinds with
  | Some (_, keys) => do _ <- only ("kind" :: "on" :: "name" :: keys) v; Ok name
  | None => Fault ("the kind " ^^ quoted name ^^ " is not one that this checker reads here")
  end.

Definition as_set (n : N) (v : json) : result piece :=
  do name <- kind_name sets v;
  if prefix "psd" name then matrix_inequality n (name == "psd_interval") v else
  do us <- match member "A" v, member "on" v with
           | Some _, Some _ => Fault "give `on` or `A`, not both"
           | Some _, None => need "A" (as_map n) v
           | None, _ => do on <- selected n v; Ok (map coordinate on)
           end;
  do b <- offsets "b" (count us) v;
  do k <- vector_kind name (count us) v;
  Ok (k, pairwise shifted us b).

Definition less (us : list affine) (b : list Q) := pairwise shifted us (map Qopp b).

(** The rows [outer], as functions of the rows [inner]. *)
Definition composed (outer inner : list affine) : list affine :=
  let row := indexed nought inner in
  map (fun u => fold_right (fun '(a, j) => added (multiple a (row (N.to_nat j)))) nought (terms u)) outer.

Definition as_function (n : N) (v : json) : result piece :=
  do name <- kind_name functions v;
  do on <- selected n v;
  require are_distinct on or "a term of g cannot list a variable twice";
  do center <- offsets "center" (count on) v;
  let us := less (map coordinate on) center in
  do us <- or_else us "A" (fun a => do outer <- as_map (count on) a; Ok (composed outer us)) v;
  do b <- offsets "b" (count us) v;
  do k <- vector_kind name (count us) v;
  Ok (k, less us b).

Definition as_equalities (n : N) (v : json) : result (list affine) :=
  do _ <- only ["A"; "b"; "names"] v;
  do us <- need "A" (as_map n) v; do b <- offsets "b" (count us) v; Ok (less us b).

Definition as_sense (v : json) : result sense :=
  do s <- as_text v;
  if s == "min" then Ok Minimise else if s == "max" then Ok Maximise else Fault "expected min or max".

Definition as_vector_problem (v : json) : result model :=
  do _ <- only ["c"; "sense"; "offset"; "equalities"; "set"; "g"; "names"; "version"; "$schema"] v;
  do version <- or_else 1 "version" as_whole v;
  require version =? 1 or "this checker reads version 1";
  do s <- or_else Minimise "sense" as_sense v;
  do offset <- or_else 0%Q "offset" as_number v;
  do c <- need "c" (as_list as_number) v;
  let n := count c in
  require 0 <? n or "c: the list is empty";
  do zeros <- or_else [] "equalities" (as_equalities n) v;
  do set <- or_else [] "set" (as_list (as_set n)) v;
  do g <- or_else [] "g" (as_list (as_function n)) v;
  Ok (Model "JSON" false None None n s (costs c offset) zeros (filter has_rows set) (filter has_rows g)).
