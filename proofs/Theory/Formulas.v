(** The formulas of the method, each defined once. The names ending in
    [_printed] follow the paper to the letter, errors included. *)

From Proxpath Require Export Base.Geometry.

Definition floor (x : R) : Z := Int_part x.

(** * The neighbourhood (Theorem 2, Section 4.6) *)

(** The paper's choice of beta, and its largest, for inexact and for exact steps. *)
Definition paper_beta := 0.042231.
Definition paper_beta_limit := 1 / 9.
Definition exact_beta := 0.045864.
Definition exact_beta_limit := 0.116764.

(** How far from the new central point a step may start. *)
Definition q_paper beta := 0.43 * sqrt beta.
Definition q_exact beta := 0.45 * sqrt beta.

(** The tolerance of an inexact step. *)
Definition delta_paper beta := beta / 16.

(** How far the central point may move in one step. *)
Definition c_beta beta q := (1 + q - sqrt ((1 - q) ^ 2 + 4 * beta)) / 2.

(** The maximum of c_beta for q = a sqrt(beta), and where it is reached. *)
Definition c_beta_max a := a ^ 2 / (a ^ 2 + 4).
Definition beta_star a := (2 * a / (a ^ 2 + 4)) ^ 2.

(** The four numbers that set a short-step method. *)
Record method := { beta_of : R; q_of : R; delta_of : R; c_of : R }.

Definition paper beta := {|
  beta_of := beta; q_of := q_paper beta; delta_of := delta_paper beta;
  c_of := c_beta beta (q_paper beta) |}.

Definition exact beta := {|
  beta_of := beta; q_of := q_exact beta; delta_of := 0;
  c_of := c_beta beta (q_exact beta) |}.

Definition sharp := {|
  beta_of := 1 / 20; q_of := 19 / 125; delta_of := delta_paper (1 / 20);
  c_of := 12 / 125 |}.

(** * Distances (Lemmas 2, 3, 4 and 6) *)

(** Lemma 2: the distance between the two central paths. *)
Definition path_distance m := m / (1 - m).

(** Lemma 3: the distance to the plain path, from [lambda] to the shifted one.
    It is gamma_1 at lambda = beta and gamma_0 at lambda = q. *)
Definition plain_distance lambda m := lambda * (1 - m) / (1 - 2 * m) + m / (1 - m).

(** Lemma 4: the first distance, from the residual gamma. *)
Definition start_distance gamma := gamma / (1 - 2 * gamma).
Definition start_distance_printed gamma :=
  (1 - gamma - sqrt (1 - 6 * gamma + gamma ^ 2)) / 2.

(** Lemma 6: the distance after the central point moved by [Delta]. *)
Definition moved_distance lambda Delta := lambda / (1 - Delta) + Delta.

(** The distance after a step from distance [lambda]: by the sharp estimate,
    by Lemma 6, and by the estimate that the proof of Lemma 6 cites. *)
Definition sharp_estimate delta lambda :=
  (delta + lambda ^ 2 / ((1 - lambda) * (1 - 2 * lambda))) / (1 - lambda).
Definition lemma6_estimate delta lambda := 17 / 15 * delta + 5 * lambda ^ 2.
Definition cited_estimate delta lambda :=
  delta / (1 - lambda) + (3 - 2 * lambda) / (1 - 4 * lambda + 2 * lambda ^ 2) * lambda ^ 2.

(** The distance after a step that is within [delta] of an exact one of length [d]. *)
Definition newton_error delta d := start_distance ((d / (1 - d)) ^ 2) + delta / (1 - 2 * d).

(** * The start (Lemma 5) *)

(** The bounds on m, and on the residual gamma = |1 - eta| |zeta0|*. *)
Definition m_limit beta := (1 - beta) / (3 + beta).
Definition residual_limit beta := beta * (1 - beta) / (1 + beta).

(** The residual at which the two-phase method ends its first phase. *)
Definition handover_residual beta := beta / (1 + 2 * beta).

Definition a0 beta nu := (1 - beta) / ((3 + beta) * n_nu nu).

Definition kappa_bound beta nu :=
  (2 * a0 beta nu + 1 - sqrt (4 * a0 beta nu ^ 2 + 1)) / 2.

Definition t0_bound beta nu kappa c0 :=
  c0 / (a0 beta nu * (1 - 2 * kappa) / (1 - kappa) - kappa).
Definition t0_bound_printed beta nu c0 := (1 - beta) * c0 / ((3 + beta) * n_nu nu).

(** The paper's m-hat-0, called m. *)
Definition m_hat nu eta kappa c0 t0 :=
  eta * n_nu nu * (1 - kappa) * (kappa + c0 / t0) / (1 - 2 * kappa).
Definition m_hat_printed nu kappa c0 t0 :=
  (1 - kappa) * (kappa + c0 / t0) / ((1 - 2 * kappa) * n_nu nu).

(** * The schedule and the stop (Lemmas 7 and 8, Theorem 3) *)

Definition sigma c nu m := c / ((1 + c) * (sqrt nu + m)).
Definition sigma_printed c nu := c / ((1 + c) * sqrt nu).

Definition t_at t0 sigma (k : nat) := t0 * (1 - sigma) ^ k.

Definition psi beta q delta nu m :=
  let g1 := plain_distance beta m in
  let g0 := plain_distance q m in
  nu + sqrt nu * g1 / (1 - g0) + g0 * (g0 + g1 + delta) / (1 - g0) ^ 2
  + delta ^ 2 / 2 + m * g1.

(** The real number of steps that takes t psi down to eps. *)
Definition steps_needed t0 psi eps sigma := ln (t0 * psi / eps) / - ln (1 - sigma).
Definition steps_needed_printed t0 psi eps sigma := ln (psi / (t0 * eps)) / - ln (1 - sigma).

Definition k_max t0 psi eps sigma : nat :=
  Z.to_nat (Z.max 1 (floor (steps_needed t0 psi eps sigma) + 1)).
Definition k_max_printed t0 psi eps sigma : nat :=
  Z.to_nat (floor (steps_needed_printed t0 psi eps sigma) + 1).

(** Section 4.7: the iterations of FISTA in one step. No theorem here uses it. *)
Definition fista_bound beta delta condition : Z :=
  floor (sqrt condition * ln (beta * (1 + condition) / delta)) + 1.
