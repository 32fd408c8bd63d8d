(** The problem, its central paths, an inexact step, and a run of Algorithm 1.
    Definitions only. *)

From Proxpath Require Export Theory.Formulas.

(** G = <c, .> + g, where g is finite on [dom_g] and infinite elsewhere. *)
Record objective (V : space) := { cost : V -> R; g : V -> R; dom_g : V -> Prop }.

Arguments cost {V}.
Arguments g {V}.
Arguments dom_g {V}.

(** What Algorithm 1 chooses before its first step. [kappa] and [c0] are upper
    bounds on the dual norms of f'(x0) and c + xi0 at x0. *)
Record start (V : space) := { x0 : V; xi0 : V -> R; kappa : R; c0 : R; eta : R; t0 : R }.

Arguments x0 {V}.
Arguments xi0 {V}.
Arguments kappa {V}.
Arguments c0 {V}.
Arguments eta {V}.
Arguments t0 {V}.

(** What Theorem 2 and Lemma 8 ask of a method's four numbers. *)
Record admissible (M : method) : Prop := {
  beta_positive : 0 < beta_of M;
  delta_nonneg : 0 <= delta_of M;
  c_range : 0 < c_of M < 1;
  q_small : q_of M <= 1 / 4;
  move_within_q : moved_distance (beta_of M) (c_of M) <= q_of M;
  step_within_beta : sharp_estimate (delta_of M) (q_of M) <= beta_of M }.

Section Problem.
Context {V : space} (f : barrier V) (P : objective V).

Definition G x := cost P x + g P x.

Record convex : Prop := {
  cost_linear : linear (cost P);
  g_convex : forall x y s, dom_g P x -> dom_g P y -> 0 <= s <= 1 ->
    dom_g P (x +v s *v (y -v x)) /\
    g P (x +v s *v (y -v x)) <= (1 - s) * g P x + s * g P y }.

Definition subgradient x (xi : V -> R) :=
  dom_g P x /\ linear xi /\ forall y, dom_g P y -> g P x + xi (y -v x) <= g P y.

(** Definition 1, with the point strictly inside. No minimiser need exist. *)
Definition eps_solution eps x :=
  inside f x /\ dom_g P x /\ forall y, in_set f y -> dom_g P y -> G x <= G y + eps.

Definition analytic_centre x := inside f x /\ forall v, grad f x v = 0.

(** The optimality condition of f - <shift, .> + G/t at [x]:
    -t (f'(x) - shift) is a subgradient of G. *)
Definition central (shift : V -> R) t x :=
  inside f x /\ dom_g P x /\
  forall y, dom_g P y -> G x - G y <= t * (grad f x (y -v x) - shift (y -v x)).

Definition no_shift (_ : V) := 0.

Definition path_exists shift := forall t, 0 < t -> exists x, central shift t x.

(** The proximal Newton model around [x] (Section 4.1). *)
Definition model (shift : V -> R) t x z :=
  grad f x (z -v x) - shift (z -v x) + hess f x (z -v x) (z -v x) / 2 + G z / t.

(** [z] minimises the model up to delta^2/2. It is not assumed to be inside
    the set, nor the model to have a minimiser. *)
Definition inexact_step shift t delta x z :=
  dom_g P z /\ forall y, dom_g P y -> model shift t x z <= model shift t x y + delta ^ 2 / 2.

(** Each iterate is one step from the last, after t shrank by 1 - sigma. *)
Definition follows shift t0 sigma delta (x : nat -> V) :=
  forall k, inside f (x k) -> inexact_step shift (t_at t0 sigma (S k)) delta (x k) (x (S k)).

Variables (nu : R) (M : method) (s : start V).

Definition zeta0 v := grad f (x0 s) v + (cost P v + xi0 s v) / t0 s.
Definition shift_of v := eta s * zeta0 v.

Definition m_of := m_hat nu (eta s) (kappa s) (c0 s) (t0 s).
Definition sigma_of := sigma (c_of M) nu m_of.
Definition psi_of := psi (beta_of M) (q_of M) (delta_of M) nu m_of.
Definition t_of := t_at (t0 s) sigma_of.
Definition k_max_of eps := k_max (t0 s) psi_of eps sigma_of.

(** The numbers of a start are what they claim to be. *)
Record measured_start : Prop := {
  x0_inside : inside f (x0 s);
  xi0_subgradient : subgradient (x0 s) (xi0 s);
  kappa_nonneg : 0 <= kappa s;
  kappa_bounds_grad : dual_le f (x0 s) (grad f (x0 s)) (kappa s);
  c0_nonneg : 0 <= c0 s;
  c0_bounds_cost : dual_le f (x0 s) (fun v => cost P v + xi0 s v) (c0 s) }.

(** A valid start, for any eta. Lemma 5 gives one with eta = 1. *)
Record valid_start : Prop := {
  start_measured :> measured_start;
  kappa_small : kappa s < 1 / 2;
  t0_positive : 0 < t0 s;
  eta_nonneg : 0 <= eta s;
  residual_small :
    dual_le f (x0 s) (fun v => (1 - eta s) * zeta0 v) (residual_limit (beta_of M));
  m_small : m_of < m_limit (beta_of M) }.

(** The points that the analysis measures against. *)
Record central_points_exist : Prop := {
  centre_exists : exists x, analytic_centre x;
  plain_path_exists : path_exists no_shift;
  shifted_path_exists : path_exists shift_of }.

(** A run of Algorithm 1. *)
Definition run (x : nat -> V) :=
  x O = x0 s /\ follows shift_of (t0 s) sigma_of (delta_of M) x.

End Problem.
