(** JSON. Numbers keep their spelling, and so do the escapes in a string. *)

From Proxpath Require Export Verifier.Text.

Inductive json :=
| Bare (word : string)
| Quoted (text : string)
| Items (items : list json)
| Members (members : list (string * json)).

Inductive token := Mark (c : ascii) | Atom (value : json).

(** What is being read, with its characters so far held backwards. *)
Inductive mode := Outside | InWord (s : string) | InString (s : string) | Escaped (s : string).

Fixpoint scan (s : string) (n : N) (m : mode) (found : list (N * token)) : result (list (N * token)) :=
  let closed _ := match m with InWord w => (n, Atom (Bare (reversed w ""))) :: found | _ => found end in
  match s, m with
  | EmptyString, (Outside | InWord _) => Ok (rev' (closed tt))
  | EmptyString, _ => at_line n (Fault "a string is not closed")
  | String c rest, Escaped w => scan rest n (InString (String c w)) found
  | String c rest, InString w =>
      if Ascii.eqb c """" then scan rest n Outside ((n, Atom (Quoted (reversed w ""))) :: found)
      else scan rest n (if Ascii.eqb c "\" then Escaped (String c w) else InString (String c w)) found
  | String c rest, _ =>
      if occurs c ",[]:{}" then scan rest n Outside ((n, Mark c) :: closed tt)
      else if occurs c blanks then scan rest (if Ascii.eqb c line_feed then N.succ n else n) Outside (closed tt)
      else if Ascii.eqb c """" then scan rest n (InString "") (closed tt)
      else scan rest n (InWord (String c match m with InWord w => w | _ => "" end)) found
  end.

Definition tokens := list (N * token).

Definition unexpected {A} (ts : tokens) (wanted : string) : result A :=
  match ts with
  | [] => Fault ("the file ends before " ^^ wanted)
  | (n, _) :: _ => at_line n (Fault ("expected " ^^ wanted))
  end.

Definition past (mark : ascii) (ts : tokens) : option tokens :=
  match ts with (_, Mark c) :: rest => when (Ascii.eqb c mark) rest | _ => None end.

Fixpoint one_value fuel (ts : tokens) : result (json * tokens) :=
  match fuel, ts, past "[" ts, past "{" ts with
  | _, (_, Atom v) :: rest, _, _ => Ok (v, rest)
  | S fuel, _, Some rest, _ =>
      match past "]" rest with Some rest => Ok (Items [], rest) | None => more_items fuel rest [] end
  | S fuel, _, _, Some rest =>
      match past "}" rest with Some rest => Ok (Members [], rest) | None => more_members fuel rest [] end
  | _, _, _, _ => unexpected ts "a value"
  end
with more_items fuel (ts : tokens) (found : list json) : result (json * tokens) :=
  match fuel with
  | O => unexpected ts "a value"
  | S fuel =>
      do (v, ts) <- one_value fuel ts;
      match past "," ts, past "]" ts with
      | Some rest, _ => more_items fuel rest (v :: found)
      | _, Some rest => Ok (Items (rev' (v :: found)), rest)
      | _, _ => unexpected ts "`,` or `]`"
      end
  end
with more_members fuel (ts : tokens) (found : list (string * json)) : result (json * tokens) :=
  match fuel, ts, past ":" (tl ts) with
  | S fuel, (n, Atom (Quoted key)) :: _, Some rest =>
      if among key (map fst found) then at_line n (Fault ("the key " ^^ quoted key ^^ " appears twice")) else
      do (v, ts) <- one_value fuel rest;
      match past "," ts, past "}" ts with
      | Some rest, _ => more_members fuel rest ((key, v) :: found)
      | _, Some rest => Ok (Members ((key, v) :: found), rest)
      | _, _ => unexpected ts "`,` or `}`"
      end
  | _, _, _ => unexpected ts "a key and `:`"
  end.

Definition parse (s : string) : result json :=
  do ts <- scan (unmarked s) 1 Outside [];
  do (v, rest) <- one_value (2 * length ts) ts;
  match rest with [] => Ok v | _ => unexpected rest "the end of the file" end.

(** * Taking values apart *)

Definition as_number (v : json) : result Q :=
  match v with Bare w | Quoted w => rational w | _ => Fault "expected a number" end.

Definition as_whole (v : json) : result N := do q <- as_number v; natural q.

Definition as_index (n : N) (v : json) : result N :=
  do i <- as_whole v; require i <? n or "the index " ^^ show i ^^ " is out of range"; Ok i.

Definition as_text (v : json) : result string :=
  match v with Quoted s => Ok s | _ => Fault "expected a string" end.

Definition as_list {A} (f : json -> result A) (v : json) : result (list A) :=
  match v with Items l => each f l | _ => Fault "expected a list" end.

Definition of_length {A} (n : N) (r : result (list A)) : result (list A) :=
  do l <- r; require count l =? n or "expected " ^^ show n ^^ " entries, found " ^^ show (count l); Ok l.

Definition member (key : string) (v : json) : option json :=
  match v with Members l => option_map snd (find (fun m => fst m == key) l) | _ => None end.

(** [v] is an object with no keys but these. *)
Definition only (keys : list string) (v : json) : result unit :=
  match v with
  | Members l =>
      match find (fun m => negb (among (fst m) keys)) l with
      | Some (key, _) => Fault ("the key " ^^ quoted key ^^ " is not one that this checker reads here")
      | None => Ok tt
      end
  | _ => Fault "expected an object"
  end.

Definition need {A} (key : string) (f : json -> result A) (v : json) : result A :=
  match member key v with Some m => inside key (f m) | None => Fault (quoted key ^^ " is missing") end.

Definition or_else {A} (default : A) (key : string) (f : json -> result A) (v : json) : result A :=
  match member key v with Some m => inside key (f m) | None => Ok default end.

(** A key that may be absent or null. *)
Definition optional {A} (key : string) (f : json -> result A) : json -> result (option A) :=
  or_else None key (fun m =>
    if match m with Bare w => w == "null" | _ => false end then Ok None else do a <- f m; Ok (Some a)).
