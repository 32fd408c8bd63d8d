(** The `matrix` form of docs/applications.md. [x] is the lower triangle of [X], row by row. *)

From Proxpath Require Export Verifier.JsonProblem.

Section Size.
  Variable n : N.

  (** For each place of [x], whether it is on the diagonal. *)
  Definition on_diagonal : list bool := flat_map (fun i => map (N.eqb i) (range (N.succ i))) (range n).

  (** A matrix, which need not be symmetric: for each place, its entry and the mirror image of that. *)
  Definition square := list (Q * Q).

  Definition everywhere (a : Q) : square := repeat (a, a) (N.to_nat (triangular n)).

  Definition as_square_entries (v : json) : result entries :=
    do m <- height_of v; require m =? n or "expected " ^^ show n ^^ " rows, found " ^^ show m; as_entries n v.

  Definition is_scalar (v : json) : bool := match v with Bare _ | Quoted _ => true | _ => false end.

  Definition as_square (v : json) : result square :=
    if is_scalar v then do a <- as_number v; Ok (everywhere a) else
    do all <- as_square_entries v;
    let part (keep : N -> N -> bool) :=
      map constant (assemble (triangular n) (flat_map (fun '(i, j, a) =>
        if keep i j then [(packed i j, None, a)] else []) all)) in
    Ok (combine (part (fun i j => j <=? i)) (part N.leb)).

  (** The coefficients of [x] in a sum over all the entries. *)
  Definition summed (c : square) : list Q := pairwise (fun (once : bool) '(a, b) => if once then a else a + b)%Q on_diagonal c.

  Definition inner_product (c : square) (offset : Q) : affine :=
    Affine offset (filter (fun term => negb (is_zero (fst term))) (terms (costs (summed c) 0))).

  Definition as_functional (v : json) : result affine :=
    if is_scalar v then do c <- as_square v; Ok (inner_product c 0) else
    do all <- as_square_entries v; Ok (Affine 0 (map (fun '(i, j, a) => (a, packed i j)) all)).

  Definition as_matrix_equalities (v : json) : result (list affine) :=
    do _ <- only ["trace"; "diagonal"; "row_sums"; "A"; "b"] v;
    let sum_of places := Affine 0 (map (pair 1%Q) places) in
    let named key (us : unit -> list affine) := or_else [] key (fun b => do b <- as_vector as_number (count (us tt)) b;
      Ok (less (us tt) b)) v in
    do trace <- named "trace" (fun _ => [sum_of (map (fun i => packed i i) (range n))]);
    do diagonal <- named "diagonal" (fun _ => map (fun i => coordinate (packed i i)) (range n));
    do sums <- named "row_sums" (fun _ => map (fun i => sum_of (map (packed i) (range n))) (range n));
    do us <- if member "b" v then need "A" (as_list as_functional) v else or_else [] "A" (as_list as_functional) v;
    do b <- offsets "b" (count us) v;
    Ok (trace ++ diagonal ++ sums ++ less us b).

  (** The sum of [weight |x - center|], without the places of weight zero. *)
  Definition distance (weights centers : list Q) : piece :=
    let used := filter (fun e => negb (is_zero (fst (snd e)))) (numbered (combine weights centers)) in
    (L1 (map (fun e => fst (snd e)) used), map (fun '(j, (_, c)) => shifted (coordinate j) (- c)) used).

  (** What an entry of g adds: terms, and squares that bound [X] from below and from above. *)
  Record addition := Addition { norms : list piece; floors : list square; ceilings : list square }.

  Definition as_matrix_term (v : json) : result addition :=
    do name <- need "kind" as_text v;
    require among name ["l1"; "box"; "nonnegative"] or "the kind " ^^ quoted name ^^ " does not act on a matrix";
    do _ <- only (["kind"; "name"; "center"] ++ if name == "l1" then ["weight"] else if name == "box" then ["lower";
      "upper"] else []) v;
    do center <- or_else (everywhere 0) "center" as_square v;
    if name == "l1" then
      do weight <- or_else (everywhere 1) "weight" as_square v;
      require forallb (fun '(a, b) => Qle_bool 0 a && Qle_bool 0 b) weight or "a weight must be 0 or more";
      let one (half : Q * Q -> Q) := distance (summed (map (fun w => (half w / 2, half w / 2)%Q) weight)) (map half center) in
      Ok (Addition (if forallb (fun '(a, b) => Qeq_bool a b) center then [distance (summed weight)
        (map fst center)] else [one fst; one snd]) [] [])
    else
      let side key := or_else [] key (fun b => do b <- as_square b;
        Ok [pairwise (fun '(a, b) '(c, d) => (a + c, b + d)%Q) b center]) v in
      do lower <- side "lower"; do upper <- side "upper";
      require negb (name == "box") || (0 <? count lower + count upper) or "a box needs `lower` or `upper`";
      require forallb (fun '((a, b), (c, d)) => Qle_bool a c && Qle_bool b d) (combine (concat lower) (concat upper))
        or "a lower bound is above its upper bound";
      Ok (Addition [] (if name == "box" then lower else [center]) upper).

  Definition whole_matrix : list affine := map coordinate (range (triangular n)).

  (** [X - bound], for the tightest of these bounds and their mirror images. *)
  Definition beyond_bounds (tighter : Q -> Q -> Q) (bounds : list square) : list affine :=
    match map (map (fun '(a, b) => tighter a b)) bounds with
    | [] => []
    | first :: rest => less whole_matrix (fold_left (pairwise tighter) rest first)
    end.
End Size.

Definition as_matrix_problem (v : json) : result model :=
  do _ <- only ["matrix"; "c"; "sense"; "offset"; "equalities"; "g"; "version"; "$schema"] v;
  do version <- or_else 1 "version" as_whole v;
  require version =? 1 or "this checker reads version 1";
  do n <- need "matrix" as_whole v;
  require (0 <? n) && (triangular n <=? row_limit) or "the matrix is empty, or too large";
  do s <- or_else Minimise "sense" as_sense v;
  do offset <- or_else 0%Q "offset" as_number v;
  do c <- need "c" (as_square n) v;
  do zeros <- or_else [] "equalities" (as_matrix_equalities n) v;
  do g <- or_else [] "g" (as_list (as_matrix_term n)) v;
  let above := beyond_bounds n (fun a b => if Qle_bool a b then b else a) (flat_map floors g) in
  let below := map negated (beyond_bounds n (fun a b => if Qle_bool a b then a else b) (flat_map ceilings g)) in
  Ok (Model "JSON" false None (Some n) (triangular n) s (inner_product n c offset) zeros [(Psd n, whole_matrix n)]
        (filter has_rows ((Orthant, above) :: (Orthant, below) :: flat_map norms g))).
