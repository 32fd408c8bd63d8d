(** Results, numbers and lines of text. *)

From Coq Require Export Ascii String.
From Coq Require Export List.
From Proxpath Require Export Checker.Lists.
#[global] Open Scope string_scope.
#[global] Open Scope list_scope.
#[global] Open Scope N_scope.

Infix "==" := String.eqb (at level 70, no associativity) : string_scope.
Infix "^^" := String.append (at level 60, right associativity) : string_scope.

Definition count {A} (l : list A) : N := N.of_nat (length l).
Definition range (n : N) : list N := map N.of_nat (seq 0 (N.to_nat n)).
Definition numbered {A} (l : list A) : list (N * A) := combine (range (count l)) l.
Definition take {A} (n : N) (l : list A) := firstn (N.to_nat n) l.
Definition drop {A} (n : N) (l : list A) := skipn (N.to_nat n) l.
Definition among (word : string) (words : list string) : bool := existsb (String.eqb word) words.

Fixpoint has_repeat (words : list string) : option string :=
  match words with [] => None | w :: rest => if among w rest then Some w else has_repeat rest end.

Definition are_distinct (keys : list N) : bool :=
  count (collect (fun _ _ => tt) (map (fun k => (k, tt)) keys)) =? count keys.

(** * Numbers *)

Definition ten : Z := 10.
Definition ten_to (n : N) : Z := match n with 0 => 1%Z | Npos p => Pos.iter_op Z.mul p ten end.

Definition numerals : list (ascii * Z) :=
  combine (list_ascii_of_string "0123456789") [0; 1; 2; 3; 4; 5; 6; 7; 8; 9]%Z.

Fixpoint digit (c : ascii) (known : list (ascii * Z)) : option Z :=
  match known with [] => None | (k, d) :: rest => if Ascii.eqb c k then Some d else digit c rest end.

(** Appends the leading digits of [s] to [value], and counts them. *)
Fixpoint digits (s : string) (value : Z) (n : N) : Z * N * string :=
  match s with
  | String c rest =>
      match digit c numerals with
      | Some d => digits rest (ten * value + d)%Z (N.succ n)
      | None => (value, n, s)
      end
  | EmptyString => (value, n, s)
  end.

Fixpoint occurs (c : ascii) (s : string) : bool :=
  match s with EmptyString => false | String k rest => Ascii.eqb c k || occurs c rest end.

(** The rest of [s], if it starts with one of [marks]. *)
Definition after (marks s : string) : option string :=
  match s with String c rest => when (occurs c marks) rest | EmptyString => None end.

Definition signed (s : string) : bool * string :=
  match after "-" s, after "+" s with
  | Some rest, _ => (true, rest) | _, Some rest => (false, rest) | _, _ => (false, s)
  end.

Definition largest_exponent : N := 200000.

(** A decimal such as [-1.5e-3] at the start of [s], and the rest. *)
Definition decimal (s : string) : option (Q * string) :=
  let (negative, s) := signed s in
  let '(whole, before, s) := digits s 0 0 in
  let '(all, places, s) := match after "." s with Some s => digits s whole 0 | None => (whole, 0, s) end in
  let value up down := Qmake ((if negative then - all else all) * ten_to up) (Z.to_pos (ten_to down)) in
  if before + places =? 0 then None else
  match after "eEdD" s with
  | None => Some (value 0 places, s)
  | Some s =>
      let (small, s) := signed s in
      let '(exponent, n, s) := digits s 0 0 in
      let exponent := Z.to_N exponent in
      if (n =? 0) || (largest_exponent <? exponent) then None
      else Some (if small then value 0 (places + exponent) else value exponent places, s)
  end.

Definition is_zero (q : Q) : bool := (Qnum q =? 0)%Z.

(** The rational that a word spells: a decimal, or a fraction of two. *)
Definition number (word : string) : option Q :=
  match decimal word with
  | Some (q, EmptyString) => Some q
  | Some (top, rest) =>
      match option_map decimal (after "/" rest) with
      | Some (Some (bottom, EmptyString)) => when (negb (is_zero bottom)) (top / bottom)%Q
      | _ => None
      end
  | None => None
  end.

(** Puts the last [n] digits of [z], and no fewer than are needed, before [rest]. *)
Fixpoint spell fuel (z : Z) (n : N) (rest : string) : string :=
  match fuel, (z =? 0)%Z && (n =? 0) with
  | S fuel, false =>
      let (high, low) := Z.div_eucl z ten in
      spell fuel high (N.pred n) (substring (Z.to_nat low) 1 "0123456789" ^^ rest)
  | _, _ => rest
  end.

Definition padded (z : Z) (n : N) : string := spell (S (Z.to_nat (Z.log2 z)) + N.to_nat n) z n "".
Definition show (n : N) : string := padded (Z.of_N n) 1.

(** * Results *)

Inductive result A := Ok (a : A) | Fault (why : string).
Arguments Ok {A}.
Arguments Fault {A}.

Notation "'do' x <- a ; b" := (match a with Ok x => b | Fault why => Fault why end)
  (at level 200, x pattern, a at level 100, b at level 200).
Notation "'require' test 'or' why ; b" := (if test then b else Fault why)
  (at level 200, test at level 100, why at level 100, b at level 200).

Definition inside {A} (place : string) (r : result A) : result A :=
  match r with Fault why => Fault (place ^^ ": " ^^ why) | _ => r end.

Definition at_line {A} (line : N) (r : result A) : result A :=
  match r with Fault why => Fault ("line " ^^ show line ^^ ": " ^^ why) | _ => r end.

Definition each {A B} (f : A -> result B) (l : list A) : result (list B) :=
  (fix from l found := match l with [] => Ok (rev' found) | a :: l => do b <- f a; from l (b :: found) end) l [].

Definition quoted (word : string) := "`" ^^ substring 0 40 word ^^ "`".

Definition rational (word : string) : result Q :=
  match number word with Some q => Ok q | None => Fault (quoted word ^^ " is not a number") end.

Definition natural (q : Q) : result N :=
  let (whole, rest) := Z.div_eucl (Qnum q) (Zpos (Qden q)) in
  require (rest =? 0)%Z && (0 <=? whole)%Z or "expected a whole number, 0 or more";
  Ok (Z.to_N whole).

Definition whole (word : string) : result N := do q <- rational word; natural q.

(** One of [n] things that are numbered from [first], as a place from 0. *)
Definition place (first n : N) (word : string) : result N :=
  do i <- whole word;
  require (first <=? i) && (i <? first + n) or "the index " ^^ quoted word ^^ " is out of range";
  Ok (i - first).

(** * Lines *)

Definition line_feed := "010"%char.
Definition carriage_return := "013"%char.
Definition blanks : string := String " " (String "009" (String line_feed (String carriage_return ""))).

Fixpoint reversed (s onto : string) : string :=
  match s with EmptyString => onto | String c rest => reversed rest (String c onto) end.

(** A line's number, and its words. *)
Definition line := (N * list string)%type.

(** The lines that have a word. [word], [words] and [found] are held backwards. *)
Fixpoint split (separators s : string) n word words (found : list line) : list line :=
  let with_word _ := match word with EmptyString => words | _ => reversed word "" :: words end in
  let with_line _ := match with_word tt with [] => found | words => (n, rev' words) :: found end in
  match s with
  | EmptyString => rev' (with_line tt)
  | String c rest =>
      if Ascii.eqb c line_feed then split separators rest (N.succ n) "" [] (with_line tt)
      else if Ascii.eqb c carriage_return then split separators rest n "" [] (with_line tt)
      else if occurs c separators then split separators rest n "" (with_word tt) found
      else split separators rest n (String c word) words found
  end.

Definition lines (punctuation s : string) := split (String " " (String "009" punctuation)) s 1 "" [] [].

Definition each_line {A} (f : list string -> result A) := each (fun l : line => at_line (fst l) (f (snd l))).

Definition starts_with (marks word : string) : bool := if after marks word then true else false.

(** [s] without a byte-order mark. *)
Definition unmarked (s : string) : string :=
  match s with
  | String a (String b (String c rest)) =>
      if Ascii.eqb a "239" && Ascii.eqb b "187" && Ascii.eqb c "191" then rest else s
  | _ => s
  end.
