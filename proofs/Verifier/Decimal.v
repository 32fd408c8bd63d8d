(** Numbers as text. Nothing is proved of the writing: the text is read back and tested. *)

From Proxpath Require Export Checker.Exact.
From Proxpath Require Export Verifier.Text.

Lemma rational_number text q : rational text = Ok q -> number text = Some q.
Proof. unfold rational. destruct (number text); congruence. Qed.

Fixpoint decimals fuel (part : Z) (places : N) : string :=
  match fuel, Z.div_eucl part ten with
  | S fuel, (high, 0%Z) => decimals fuel high (N.pred places)
  | _, _ => padded part places
  end.

Definition integer_text (z : Z) : string := (if (z <? 0)%Z then "-" else "") ^^ padded (Z.abs z) 1.

Definition exact_text (a : bigQ) : string :=
  let q := fraction a in
  integer_text (Qnum q) ^^ if (Zpos (Qden q) =? 1)%Z then "" else "/" ^^ padded (Zpos (Qden q)) 1.

Definition decimal_text (places : N) (up : bool) (a : bigQ) : string :=
  let q := fraction a in
  let unit := ten_to places in
  let down n := fst (Z.div_eucl (n * unit) (Zpos (Qden q))) in
  let z := if up then (- down (- Qnum q))%Z else down (Qnum q) in
  let (whole, part) := Z.div_eucl (Z.abs z) unit in
  (if (z <? 0)%Z then "-" else "") ^^ padded whole 1 ^^ if (part =? 0)%Z then "" else "." ^^ decimals (N.to_nat places) part places.

(** Two bounds are written exactly if they meet, and otherwise to two places beyond their gap. *)
Definition bound_text (most least : option bigQ) (up : bool) (a : bigQ) : string :=
  let places gap := magnitude_bits (/ gap)%E * 31 / 100 + 3 in
  match most, least with
  | Some m, Some l => if (m =? l)%E then exact_text a else decimal_text (places (m - l)%E) up a
  | _, _ => decimal_text (places a + 30) up a
  end.

(** [a >= 0], rounded up to about this many digits. *)
Definition upward_text (digits : N) (a : bigQ) : string :=
  let zeros := magnitude_bits (/ a)%E * 30102 / 100000 in
  let zeros := if (0 <=? - a)%E || (1 <=? a * exact (ten_to (N.succ zeros) # 1))%E then zeros else N.succ zeros in
  if zeros <? 4 then decimal_text (zeros + digits) true a
  else decimal_text (N.pred digits) true (a * exact (ten_to (N.succ zeros) # 1))%E ^^ "e-" ^^ show (N.succ zeros).
