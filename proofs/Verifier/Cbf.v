(** The Conic Benchmark Format. [x] is the scalar variables, then each matrix variable, packed. *)

From Proxpath Require Export Verifier.Model.

(** * Sections *)

Definition keywords := [
  "VER"; "OBJSENSE"; "POWCONES"; "POW*CONES"; "PSDVAR"; "VAR"; "INT"; "PSDCON"; "CON";
  "OBJFCOORD"; "OBJACOORD"; "OBJBCOORD"; "FCOORD"; "ACOORD"; "BCOORD"; "HCOORD"; "DCOORD"].

Fixpoint uncommented (words : list string) : list string :=
  match words with
  | [] => []
  | w :: rest =>
      match index 0 "#" w with
      | None => w :: uncommented rest
      | Some O => []
      | Some n => [substring 0 n w]
      end
  end.

Definition sections := list (string * list line).

(** The lines before the first keyword, and each keyword with its lines. *)
Fixpoint divide (ls : list line) : list line * sections :=
  match ls with
  | [] => ([], [])
  | (n, words) :: rest =>
      let (body, later) := divide rest in
      match (if existsb (occurs "#") words then uncommented words else words) with
      | [] => (body, later)
      | [w] => if among w ("CHANGE" :: keywords) then ([], (w, body) :: later) else ((n, [w]) :: body, later)
      | words => ((n, words) :: body, later)
      end
  end.

Definition section {A} (default : result A) keyword (f : list line -> result A) (all : sections) : result A :=
  inside keyword match find (fun s => fst s == keyword) all with Some (_, body) => f body | None => default end.

Definition single {A} (f : string -> result A) (words : list string) : result A :=
  match words with [w] => f w | _ => Fault "expected one field" end.

Definition one_line {A} (f : list string -> result A) (body : list line) : result A :=
  match body with [(n, words)] => at_line n (f words) | _ => Fault "expected one line" end.

(** A count, then that many lines. *)
Definition counted {A} (f : list string -> result A) (body : list line) : result (list A) :=
  do n <- one_line (single whole) (take 1 body);
  require count (tl body) =? n or "the count is " ^^ show n ^^ ", and " ^^ show (count (tl body)) ^^ " lines follow";
  each_line f (tl body).

Definition two_counts (words : list string) : result (N * N) :=
  match words with [a; b] => do a <- whole a; do b <- whole b; Ok (a, b) | _ => Fault "expected two fields" end.

(** * Cones *)

(** The exponent of each entry of POWCONES. *)
Fixpoint exponents (fields : list Q) : result (list Q) :=
  match fields with
  | [] => Ok []
  | n :: a :: b :: rest =>
      require Qeq_bool n 2 or "this checker covers only power cones with two exponents";
      require negb (Qle_bool a 0 || Qle_bool b 0) or "an exponent is not above zero";
      do more <- exponents rest; Ok ((a / (a + b))%Q :: more)
  | _ => Fault "this checker covers only power cones with two exponents"
  end.

Definition power_section (body : list line) : result (list Q) :=
  do (cones, fields) <- one_line two_counts (take 1 body);
  do listed <- each_line (single rational) (tl body);
  do alphas <- exponents listed;
  require (count alphas =? cones) && (2 * cones =? fields) or "the counts do not match the list";
  Ok alphas.

(** A cone's length, and the piece that keeps its rows in it. *)
Definition cone := (N * (list affine -> piece))%type.

Definition of_three (f : affine -> affine -> affine -> piece) (r : list affine) : piece :=
  f (nth 0 r nought) (nth 1 r nought) (nth 2 r nought).

(** [2 r0 r1 = (r0 + r1/2)^2 - (r0 - r1/2)^2]. *)
Definition rotated (r : list affine) : piece :=
  of_three (fun r0 r1 _ =>
    (SecondOrder, added r0 (multiple (1 # 2) r1) :: added r0 (multiple (-1 # 2) r1) :: drop 2 r)) r.

Fixpoint cut_at_colon (s : string) : string * string :=
  match s with
  | EmptyString => ("", "")
  | String c rest => if Ascii.eqb c ":" then ("", rest) else let (a, b) := cut_at_colon rest in (String c a, b)
  end.

Definition cone_of (powers duals : list Q) (words : list string) : result cone :=
  do (name, n) <- match words with [name; n] => do n <- whole n; Ok (name, n) | _ => Fault "expected a cone and its length" end;
  let fitting (test : bool) (f : list affine -> piece) : result cone :=
    require test or "this checker does not cover a cone " ^^ quoted name ^^ " of length " ^^ show n; Ok (n, f) in
  let exponent k listed := do k <- place 0 (count listed) k; Ok (nth (N.to_nat k) listed 0%Q) in
  if name == "F" then fitting true (fun _ => (Orthant, []))
  else if name == "L+" then fitting true (pair Orthant)
  else if name == "L-" then fitting true (fun r => (Orthant, map negated r))
  else if name == "L=" then fitting true (pair Equalities)
  else if name == "Q" then fitting (1 <=? n) (pair SecondOrder)
  else if name == "QR" then fitting (2 <=? n) rotated
  else if name == "EXP" then fitting (n =? 3) (of_three (fun r0 r1 r2 => (Exp, [r2; r1; r0])))
  else if name == "EXP*" then fitting (n =? 3) (of_three (fun r0 r1 r2 => (Exp, [added r2 (negated r1); negated r2; r0])))
  else
    let (k, base) := match after "@" name with Some rest => cut_at_colon rest | None => ("", "") end in
    if base == "POW" then do alpha <- exponent k powers; fitting (n =? 3) (pair (Pow alpha))
    else if base == "POW*" then
      do alpha <- exponent k duals;
      fitting (n =? 3) (of_three (fun r0 r1 r2 => (Pow alpha, [multiple (/ alpha) r0; multiple (/ (1 - alpha)) r1; r2])))
    else Fault ("this checker does not cover the cone " ^^ quoted name).

Definition length_of (cones : list cone) : N := fold_right N.add 0 (map fst cones).

Definition cone_section powers duals (body : list line) : result (list cone) :=
  do (total, n) <- one_line two_counts (take 1 body);
  do cones <- each_line (cone_of powers duals) (tl body);
  require (count cones =? n) && (length_of cones =? total) or "the counts do not match the list";
  Ok cones.

(** The variables, or the constraints: scalars, then packed matrices. *)
Record side := Side { scalars : N; matrices : N; start_and_size : nat -> N * N; cones : list cone }.

Fixpoint laid_out (start : N) (sizes : list N) : list (N * N) :=
  match sizes with [] => [] | size :: rest => (start, size) :: laid_out (start + triangular size) rest end.

Definition side_of powers duals (keyword : string) (all : sections) : result side :=
  do flat <- section (Ok []) keyword (cone_section powers duals) all;
  do sizes <- section (Ok []) ("PSD" ^^ keyword) (counted (single whole)) all;
  let every := flat ++ map (fun size => (triangular size, pair (Psd size))) sizes in
  require length_of every <=? row_limit or keyword ^^ " is too large";
  Ok (Side (length_of flat) (count sizes) (indexed (0, 0) (laid_out (length_of flat) sizes)) every).

Definition imposed (s : side) (rows : list affine) : list piece :=
  pairwise (fun (c : cone) r => snd c r) (cones s) (in_rows (map fst (cones s)) rows).

(** * Coordinates *)

Section Coordinates.
  Variables (var con : side) (objective_row : N).

  Definition scalar (s : side) := place 0 (scalars s).

  (** The place of an entry of a matrix, and how many entries of the whole matrix it stands for. *)
  Definition in_matrix (s : side) (k i j : string) : result (N * Q) :=
    do k <- place 0 (matrices s) k;
    let (start, size) := start_and_size s (N.to_nat k) in
    do i <- place 0 size i; do j <- place 0 size j;
    Ok (start + packed i j, if i =? j then 1%Q else 2%Q).

  Definition coordinate_of (keyword : string) (words : list string) : result coefficient :=
    let entry (row : result N) (column : result (option N * Q)) a :=
      do i <- row; do (j, times) <- column; do a <- rational a; Ok (i, j, (times * a)%Q) in
    let nothing := Ok (None, 1%Q) in
    let of_scalar j := do j <- scalar var j; Ok (Some j, 1%Q) in
    let of_matrix k i j := do (j, times) <- in_matrix var k i j; Ok (Some j, times) in
    let matrix_row k i j := do (i, _) <- in_matrix con k i j; Ok i in
    let misfit := Fault "the line has the wrong number of fields" in
    match words with
    | [a] => if keyword == "OBJBCOORD" then entry (Ok objective_row) nothing a else misfit
    | [i; a] =>
        if keyword == "OBJACOORD" then entry (Ok objective_row) (of_scalar i) a
        else if keyword == "BCOORD" then entry (scalar con i) nothing a else misfit
    | [i; j; a] => if keyword == "ACOORD" then entry (scalar con i) (of_scalar j) a else misfit
    | [k; i; j; a] =>
        if keyword == "OBJFCOORD" then entry (Ok objective_row) (of_matrix k i j) a
        else if keyword == "DCOORD" then entry (matrix_row k i j) nothing a else misfit
    | [k; l; i; j; a] =>
        if keyword == "FCOORD" then entry (scalar con k) (of_matrix l i j) a
        else if keyword == "HCOORD" then entry (matrix_row k i j) (of_scalar l) a else misfit
    | _ => misfit
    end.

  Definition coordinate_list (s : string * list line) : result (list coefficient) :=
    let (keyword, body) := s in
    inside keyword
      (if keyword == "OBJBCOORD" then do c <- one_line (coordinate_of keyword) body; Ok [c]
       else counted (coordinate_of keyword) body).
End Coordinates.

(** * The problem *)

Definition cbf_sense (w : string) : result sense :=
  if w == "MIN" then Ok Minimise else if w == "MAX" then Ok Maximise else Fault "expected MIN or MAX".

Definition read_cbf (text : string) : result model :=
  let (before, all) := divide (lines "" text) in
  require (count before =? 0) && (hd "" (map fst all) == "VER") or "the first keyword must be VER";
  require negb (among "CHANGE" (map fst all)) or "this checker does not cover `CHANGE`";
  do _ <- match has_repeat (map fst all) with Some w => Fault (w ^^ " appears twice") | None => Ok tt end;
  do version <- section (Ok 0) "VER" (one_line (single whole)) all;
  require version <=? 4 or "this checker reads versions up to 4";
  do s <- section (Fault "it is missing") "OBJSENSE" (one_line (single cbf_sense)) all;
  do powers <- section (Ok []) "POWCONES" power_section all;
  do duals <- section (Ok []) "POW*CONES" power_section all;
  do var <- side_of powers duals "VAR" all;
  do con <- side_of powers duals "CON" all;
  do integers <- section (Ok []) "INT" (counted (single (scalar var))) all;
  let (n, m) := (length_of (cones var), length_of (cones con)) in
  do lists <- each (coordinate_list var con m) (filter (fun s => among (fst s) (drop 9 keywords)) all);
  require (0 <? n) && (0 <? count lists) or "there are no variables, or no coordinates";
  let listed := concat lists in
  require has_no_repeat n listed or "a coordinate, or its mirror image, is given twice";
  let rows := assemble (N.succ m) listed in
  let ps := imposed con rows ++ imposed var (map coordinate (range n)) in
  let zeros := flat_map (fun p : piece => match fst p with Equalities => snd p | _ => [] end) ps in
  let signs := flat_map (fun p : piece => match fst p with Orthant => snd p | _ => [] end) ps in
  let curved := filter (fun p : piece => match fst p with Equalities | Orthant => false | _ => true end) ps in
  Ok (Model "CBF" (0 <? count integers) None None n s (last rows nought) zeros (filter has_rows ((Orthant, signs) :: curved)) []).
