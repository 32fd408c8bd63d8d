(** The loosened problem of docs/doubles.md: each row or block is widened by [E] times its largest datum. *)

From Coq Require Import Qabs.
From Proxpath Require Export Verifier.Model.

Definition data (u : affine) : list Q := constant u :: map snd (collect Qplus (map (fun '(a, j) => (j, a)) (terms u))).

Section Loosen.
  Variable E : Q.

  Definition width (data : list Q) : Q := E * fold_right (fun a top => if Qle_bool (Qabs a) top then top else Qabs a) 0%Q data.

  Definition ranges (us : list affine) : piece :=
    let widths := map (fun u => width (data u)) us in (Box (map Qopp widths) widths, us).

  (** Adds [w] times [direction], which may be short, to the rows. *)
  Fixpoint moved {A} (add : A -> Q -> A) (w : Q) (direction : list Q) (rows : list A) : list A :=
    match rows, direction with
    | a :: rows, d :: direction => (if is_zero d then a else add a (w * d)%Q) :: moved add w direction rows
    | _, _ => rows
    end.

  (** The identity matrix, with rows of these lengths. *)
  Definition unit_matrix (size : N) (row_length : N -> N) : list Q :=
    flat_map (fun i => map (fun j => if i =? j then 1%Q else 0%Q) (range (row_length i))) (range size).

  (** Only the rows that are not zero are raised. *)
  Definition raised (size : N) (entries : list (N * N * Q)) : list (N * N * Q) :=
    let w := width (map snd entries) in
    let rows := collect (fun a _ => a) (flat_map (fun '(i, _, a) => if is_zero a then [] else [(i, w)]) entries) in
    let all := map (fun '(i, j, a) => (i * size + j, a)) (entries ++ map (fun '(i, w) => (i, i, w)) rows) in
    map (fun '(place, a) => (place / size, place mod size, a)) (collect Qplus all).

  Definition widened (p : piece) : piece :=
    let (k, us) := p in
    let of_block more := width (more ++ flat_map data us) in
    let along direction := (k, moved shifted (of_block []) direction us) in
    match k with
    | Orthant | Simplex => (Orthant, map (fun u => shifted u (width (data u))) us)
    | Box lower upper =>
        (Box (pairwise (fun l u => l - width (l :: data u))%Q lower us) (pairwise (fun h u =>
          h + width (h :: data u))%Q upper us), us)
    | Round radius => (Round (radius + of_block [radius]), us)
    | SecondOrder => along [1%Q]
    | Exp => along [-1; 1; 1]%Q
    | Pow _ => along [1; 1]%Q
    | Psd size => along (unit_matrix size N.succ)
    | PsdSquare size => along (unit_matrix size (fun _ => size))
    | PsdInterval size upper =>
        let (w, one) := (of_block upper, unit_matrix size N.succ) in
        (PsdInterval size (moved Qplus (2 * w) one upper), moved shifted w one us)
    | QuadraticForm entries => (QuadraticForm (raised (count us) entries), us)
    | _ => p
    end.

  Definition simplex_sum (p : piece) : list piece :=
    match fst p with Simplex => [ranges [fold_right added (Affine (-1) []) (snd p)]] | _ => [] end.
End Loosen.

Definition loosened (text : string) (m : model) : result model :=
  do E <- inside "the loosening" (rational text);
  require negb (Qle_bool E 0) or "a problem must be loosened by more than zero";
  require if matrix_rows m then false else true or "only a problem with a vector variable can be loosened";
  let set := ranges E (equalities m) :: map (widened E) (set_pieces m) ++ flat_map (simplex_sum E) (g_pieces m) in
  Ok (Model (format m) (relaxed m) (Some text) None (dimension m) (wish m) (target m) []
        (filter has_rows set) (map (widened E) (g_pieces m))).
