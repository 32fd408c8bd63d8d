(** A guess at the kernel of a singular semidefinite matrix, by elimination modulo a prime.
    Nothing is proved of it: Semidefinite.v tests each vector. *)

From Proxpath Require Export Checker.Exact.
#[local] Open Scope exact_scope.

(** Pairs [(k, w)] with [w k = 1]. *)
Definition kernels := list (N * list bigQ).

Definition prime : bigQ := two_to 255 - exact 19.

Definition residue (a : bigQ) : bigQ := a - prime * quotient a prime.

(** Euclid's algorithm, stopped at a remainder [r <= bound]. Gives [(r, s)] with [r = s a] modulo the prime. *)
Definition euclid (bound a : bigQ) : bigQ * bigQ :=
  (fix from fuel r0 s0 r s :=
     match fuel, r <=? bound with
     | S fuel, false => let q := quotient r0 r in from fuel r s (r0 - q * r) (s0 - q * s)
     | _, _ => (r, s)
     end) (N.to_nat 400) prime 0 a 1.

Definition small_fraction (a : bigQ) : bigQ := let (r, s) := euclid (two_to 127) a in r / s.

Fixpoint less_multiple (row : list bigQ) (s : bigQ) (other : list bigQ) : list bigQ :=
  match row, other with a :: row, b :: other => a - s * b :: less_multiple row s other | _, _ => [] end.

Fixpoint complement (rows : table) (shares first : list bigQ) : table :=
  match rows, shares with
  | row :: rows, s :: shares => (if s =? 0 then row else less_multiple row s first) :: complement rows shares (tl first)
  | _, _ => []
  end.

(** [rows] is an upper triangle of integers. *)
Fixpoint modular_kernel n (rows : table) : kernels :=
  match n, rows with
  | S n, (corner :: first) :: rest =>
      if residue corner =? 0
      then (0%N, 1 :: repeat 0 n) :: map (fun '(k, w) => (N.succ k, 0 :: w)) (modular_kernel n rest)
      else
        let inverse := snd (euclid 1 (residue corner)) in
        let first := map residue first in
        let shares := map (fun a => residue (a * inverse)) first in
        let extended '(k, w) := (N.succ k, residue (- total (combine shares w) (fun '(s, a) => s * a)) :: w) in
        map extended (modular_kernel n (complement rest shares first))
  | _, _ => []
  end.

Definition kernel_guess n (f : nat -> nat -> bigQ) : kernels :=
  let rows := map (fun i => map (f i) (seq i (n - i))) (seq 0 n) in
  let common := fold_left (fun c a => c * denominator (c * a)) (concat rows) 1 in
  map (fun '(k, w) => (k, map small_fraction w)) (modular_kernel n (map (map (times common)) rows)).
