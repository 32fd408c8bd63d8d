(** How the verifier becomes OCaml. Each line below is trusted: it puts an operation of
    zarith in the place of a Coq function that computes the same. *)

From Coq Require Export ExtrOcamlBasic ExtrOcamlString ExtrOcamlZBigInt ExtrOcamlNatBigInt.
From Proxpath Require Export Verifier.Verify Verifier.VerifyRun.

Extraction Blacklist List String Q.

(** * Integers, beyond the standard library's files above *)

Extract Inlined Constant N.of_nat => "(fun n -> n)".
Extract Inlined Constant N.to_nat => "(fun n -> n)".
Extract Inlined Constant N.eqb => "Gmp.Z.equal".
Extract Inlined Constant N.leb => "Gmp.Z.leq".
Extract Inlined Constant N.ltb => "Gmp.Z.lt".
Extract Inlined Constant Nat.eqb => "Gmp.Z.equal".
Extract Inlined Constant Nat.leb => "Gmp.Z.leq".
Extract Inlined Constant Nat.max => "Gmp.Z.max".
Extract Inlined Constant Nat.min => "Gmp.Z.min".
Extract Inlined Constant Nat.div2 => "(fun n -> Gmp.Z.shift_right n 1)".

(** * Rationals *)

Extract Inductive BigQ.t_ => "Gmp.Q.t" ["Gmp.Q.of_bigint" "Gmp.Q.make"] "never_matched".
Extract Inlined Constant BigQ.t => "Gmp.Q.t".
Extract Inlined Constant BigQ.zero => "Gmp.Q.zero".
Extract Inlined Constant BigQ.one => "Gmp.Q.one".
Extract Inlined Constant BigQ.opp => "Gmp.Q.neg".
Extract Inlined Constant BigQ.add_norm => "Gmp.Q.add".
Extract Inlined Constant BigQ.mul_norm => "Gmp.Q.mul".
Extract Inlined Constant BigQ.inv_norm => "Gmp.(fun a -> if Q.sign a = 0 then Q.zero else Q.inv a)".
Extract Inlined Constant BigQ.eq_bool => "Gmp.Q.equal".
Extract Constant at_most => "Gmp.Q.leq".
Extract Constant exact => "(fun q -> Gmp.Q.make q.QArith_base.coq_Qnum q.coq_Qden)".
Extract Constant fraction => "(fun a -> { QArith_base.coq_Qnum = Gmp.Q.num a; coq_Qden = Gmp.Q.den a })".

(** * Guesses

    The checker tests what these give, so they need only give finite rationals. *)

Extract Constant denominator => "Gmp.Q.(fun a -> of_bigint (den a))".
Extract Constant quotient =>
  "Gmp.(fun a b -> if Q.sign b = 0 then Q.zero
     else Q.of_bigint (Z.fdiv (Z.mul (Q.num a) (Q.den b)) (Z.mul (Q.den a) (Q.num b))))".
Extract Constant root => "Gmp.(fun a -> Q.of_bigint (Z.sqrt (Z.max Z.zero (Q.to_bigint a))))".
Extract Constant magnitude_bits => "Gmp.(fun a -> Z.of_int (Stdlib.max 0 (Z.numbits (Q.to_bigint a) - 1)))".
Extract Constant two_to => "Gmp.(fun n -> Q.of_bigint (Z.shift_left Z.one (Z.to_int n)))".
