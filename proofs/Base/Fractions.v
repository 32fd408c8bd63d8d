(** Inequalities between fractions. *)

From Coq Require Export Reals Lra Psatz.
#[global] Open Scope R_scope.

Lemma div_le a b c : 0 < c -> a / c <= b <-> a <= b * c.
Proof. intro. assert (a = a / c * c) by (field; lra). split; nra. Qed.

Lemma le_div a b c : 0 < c -> a <= b / c <-> a * c <= b.
Proof. intro. assert (b = b / c * c) by (field; lra). split; nra. Qed.

Lemma div_lt a b c : 0 < c -> a / c < b <-> a < b * c.
Proof. intro. assert (a = a / c * c) by (field; lra). split; nra. Qed.

Lemma lt_div a b c : 0 < c -> a < b / c <-> a * c < b.
Proof. intro. assert (b = b / c * c) by (field; lra). split; nra. Qed.

Lemma div_nonneg a b : 0 <= a -> 0 < b -> 0 <= a / b.
Proof. intros. apply le_div; lra. Qed.

Lemma div_monotone a b a' b' : 0 <= a <= a' -> 0 < b' <= b -> a / b <= a' / b'.
Proof.
  intros. apply le_div; [lra |].
  assert (a = a / b * b) by (field; lra). assert (0 <= a / b) by (apply div_nonneg; lra). nra.
Qed.

(** r -> r/(1+r) and K -> K/(1-K) are inverse. *)
Lemma ratio_inverse r K : 0 <= r -> K < 1 -> r / (1 + r) <= K -> r <= K / (1 - K).
Proof. intros ? ?. rewrite div_le, le_div; lra. Qed.

Lemma sqrt_le_square a b : 0 <= b -> a <= b * b -> sqrt a <= b.
Proof. intros. rewrite <- (sqrt_square b) by assumption. now apply sqrt_le_1_alt. Qed.

Lemma square_le_sqrt a b : 0 <= a -> a * a <= b -> a <= sqrt b.
Proof. intros. rewrite <- (sqrt_square a) by assumption. now apply sqrt_le_1_alt. Qed.
