(** What a trace leaves out: exact iterates, subgradients and norms. Nothing is proved of this: Certify.v tests it all. *)

From Proxpath Require Export Run.Certify.
#[local] Open Scope exact_scope.

(** The product of two linear forms, each sorted by falling index. *)
Fixpoint meet (l m : sparse) : bigQ :=
  match l with
  | [] => 0
  | (i, a) :: l' =>
      (fix along m :=
         match m with
         | [] => 0
         | (j, b) :: m' => match (i ?= j)%N with Eq => a * b + meet l' m' | Gt => meet l' m | Lt => along m' end
         end) m
  end.

(** * Linear systems, in fixed point *)

Fixpoint schur_update (d : bigQ) (l : sparse) : rows :=
  match l with
  | [] => []
  | (j, a) :: rest => (j, (- quotient (a * a) d, map (fun '(i, b) => (i, - quotient (a * b) d)) rest)) :: schur_update d rest
  end.

(** The stationary point of a form, with variable 0 at [- unit]. *)
Fixpoint stationary fuel unit (all : rows) : sparse :=
  match fuel, all with
  | S fuel, (Npos _ as k, (d, l)) :: rest =>
      let v := stationary fuel unit (merge (fun '(a, l) '(b, m) => (a + b, merge plus l m)) rest (schur_update d (pruned l))) in
      (k, quotient (- meet l v) d) :: v
  | _, _ => [(0%N, - unit)]
  end.

(** About [H^-1 r], with a penalty of [2^bits] on the rows [held]. *)
Definition response (bits : N) (held : list sparse) (H : products) (r : sparse) : sparse :=
  let all := bordered (penalties_for (two_to bits) held ++ H) r 1 in
  let '(s, grain, unit) := (clearing all, two_to 200, two_to (bits + 100)) in
  let fixed a := quotient (a * grain) s in
  let system := map (fun '(k, (d, l)) => (k, (fixed d, map (fun '(j, a) => (j, fixed a)) l))) (rows_of (multiplied_out s all)) in
  flat_map (fun '(j, a) => if (j =? 0)%N then [] else [(N.pred j, a / unit)]) (stationary (length system) unit system).

Definition penalty_bits (H : products) (r : sparse) : N := beyond ((1, r, r) :: H).

(** A little more than the dual norm. *)
Definition dual_norm (p : setting) (H : products) (r : sparse) : bigQ :=
  let square := size (meet r (response (penalty_bits H r) (map linear_of (zeros p)) H r)) in
  let unit := two_to 80 in
  let whole := root (square * unit * unit) in
  (whole + quotient whole (two_to 30) + two_to 20) / unit.

(** * Subgradients *)

(** A term or a bound adds [y] times [normal] to the subgradient, for a [y] in this range. *)
Record choice := Choice { normal : sparse; least_y : option bigQ; most_y : option bigQ }.

Definition only_y (c : choice) : option bigQ :=
  match least_y c, most_y c with Some a, Some b => when (a =? b) a | _, _ => None end.

Definition within_range (c : choice) (y : bigQ) : bigQ :=
  let y := match least_y c with Some a => greater a y | None => y end in
  match most_y c with Some b => lesser b y | None => y end.

(** An active-set method for the [y] that make [r + sum of y normal / t] least in the dual norm. [None] is a free [y]. *)
Fixpoint best_choices fuel held (H : products) (t : bigQ) (r : sparse) (all : list (choice * option bigQ)) : list bigQ :=
  let residual := sum_of (r :: map (fun '(c, y) => match y with Some y => scaled (y / t) (normal c) | None => [] end) all) in
  let bits := penalty_bits H residual in
  let free := flat_map (fun '(c, y) => if y : option bigQ then [] else [(two_to bits, normal c, normal c)]) all in
  let w := response bits held (free ++ H) residual in
  let next '(c, y) :=
    let wanted := match y with Some y => y | None => 0 end - t * two_to bits * meet (normal c) w in
    let allowed := within_range c wanted in
    (c, if only_y c then y else match y with Some old => when (allowed =? old) old | None =>
      when (negb (allowed =? wanted)) allowed end,
     match y with Some y => y | None => allowed end) in
  let later := map next all in
  let is_same (a b : option bigQ) := match a, b with Some _, Some _ | None, None => true | _, _ => false end in
  match fuel, forallb (fun '(old, new) => is_same (snd old) (snd (fst new))) (combine all later) with
  | S fuel, false => best_choices fuel held H t r (map fst later)
  | _, _ => map snd later
  end.

Section Setting.
  Variable p : setting.

  Definition term_choice z (h : term) : choice :=
    match h with
    | Abs weight u =>
        let (w, a) := (exact weight, value_at z u) in
        Choice (linear_of u) (Some (if a <=? 0 then - w else w)) (Some (if 0 <=? a then w else - w))
    | Form entries us =>
        let u := indexed nought us in
        Choice (mixed (gradient entries (values_at z us)) (fun '(j, a) =>
          scaled a (linear_of (u (N.to_nat j))))) (Some 1) (Some 1)
    | _ => Choice [] (Some 0) (Some 0)
    end.

  Definition bound_choice z (c : constraint) : choice :=
    let open_at u a := when (negb (value_at z u =? exact a)) 0 in
    match c with
    | Nonnegative u => Choice (linear_of u) (open_at u 0%Q) (Some 0)
    | Between lower upper u => Choice (linear_of u) (open_at u lower) (open_at u upper)
    | _ => Choice [] (Some 0) (Some 0)
    end.

  Definition slant_for held (H : products) (t : bigQ) (r : sparse) (z : nat -> bigQ) : slant :=
    let all := map (fun c => (c, only_y c)) (map (term_choice z) (g_terms p) ++ map (bound_choice z) (bounds p)) in
    let ys := if forallb (fun c => if snd c : option bigQ then true else false) all
              then map (fun c => within_range (fst c) 0) all else best_choices 30 held H t r all in
    (map (fun '(h, y) => match h with Form _ us => [map (value_at z) us] | _ => [[- y]] end) (combine (g_terms p) ys),
     map (fun y => [[- y]]) (skipn (length (g_terms p)) ys)).

  Definition step_slant := slant_for (map linear_of (zeros p)).

  (** The subgradient nearest to the one given; or else the gradient of the quadratics, and the shortest of the rest. *)
  Definition start_slant (xi0 : option (list Q)) (z : nat -> bigQ) : slant :=
    let euclid := map (fun j => let e := [(N.of_nat j, 1)] in (1, e, e)) (below (entries_count p)) in
    match xi0 with
    | Some xi => step_slant euclid 1 (rev' (combine (map N.of_nat (seq 0 (length xi))) (map (fun a => - exact a) xi))) z
    | None =>
        let smooth := mixed (g_terms p) (fun h => match h with Form _ _ => normal (term_choice z h) | _ => [] end) in
        slant_for [] euclid 1 (scaled (- (1)) smooth) z
    end.

  Definition opening_for (xi0 : option (list Q)) (eta : bigQ) (x : nat -> bigQ) : opening :=
    let given := start_slant xi0 x in
    let root_nu := root_guess 60 (total (walls p) parameter_of) in
    match jet p x, support p x given with
    | Some (gradient, H), Some (xi, _) => Opening given (dual_norm p H gradient) (dual_norm p H (sum_of [pull p; xi])) eta root_nu
    | _, _ => Opening given 0 0 eta root_nu
    end.

  (** * Exact iterates *)

  (** A change that solves the equations exactly. One that contradicts those before it is passed over. *)
  Fixpoint correction fuel (qs : list equation) : sparse :=
    match fuel, qs with
    | S fuel, ([], _) :: rest => correction fuel rest
    | S fuel, ((first :: _) as l, r) :: rest =>
        let (j, a) := fold_left (fun best e => if size (snd e) <=? size (snd best) then best else e) l first in
        let reduced (q : equation) :=
          let share := - meet (fst q) [(j, 1)] / a in
          if share =? 0 then q else (pruned (merge plus (fst q) (scaled share l)), snd q + share * r) in
        let d := correction fuel (map reduced rest) in
        pruned (merge plus [(j, - (r + meet l d) / a)] d)
    | _, _ => []
    end.

  (** [x], moved onto the equalities, onto each bound of g that it passes, and onto each kink within [tolerance]. *)
  Definition exact_iterate (tolerance : bigQ) (given : list Q) : nat -> bigQ :=
    let x := item (map exact given) in
    let onto u (a : Q) : equation := (pruned (linear_of u), value_at x u - exact a) in
    let near (q : equation) (test : bigQ -> bigQ) := if test (snd q) <=? tolerance then [q] else [] in
    let of_term h := match h with Abs _ u => near (onto u 0%Q) size | _ => [] end in
    let of_bound c :=
      match c with
      | Nonnegative u => near (onto u 0%Q) (fun a => a)
      | Between lower upper u => near (onto u lower) (fun a => a) ++ near (onto u upper) (fun a => - a)
      | _ => []
      end in
    let qs := map (fun u => onto u 0%Q) (zeros p) ++ flat_map of_bound (bounds p) ++ flat_map of_term (g_terms p) in
    if forallb (fun q => snd q =? 0) qs then x else
    let d := grouped fst (length given) (correction (length qs) qs) in
    item (map (fun '(a, change) => exact a + total change snd) (combine given d)).

  (** Rounding is judged by the longest number on the line, and is at most that of a double. *)
  Definition iterate_for (line : Q * list Q) : iterate :=
    let (t, x) := line in
    let longest := fold_left (fun top a => greater top (size (exact (Qnum a # 1)))) (t :: x) (two_to 53) in
    let top := fold_left (fun top a => greater top (size (exact a))) x 0 in
    Iterate t x (exact_iterate (top * two_to 7 / longest) x).
End Setting.
