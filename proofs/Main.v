(** * The main theorems

    The problem is to minimise G(x) = <c, x> + g(x) over a convex set with a barrier.
    Each proof here only names a theorem proved elsewhere.

    Read [forall x, A -> B -> C] as "for every x, if A and B then C", [/\] as "and", and
    [f x y] as f(x, y). The words are defined in three short files:
    - Barrier/SelfConcordant.v: [self_concordant_barrier F f nu], where F is the
      function, and f holds its domain [inside], its gradient and its Hessian;
    - Theory/Formulas.v: c_beta, sigma, psi, k_max, the bounds on kappa and t0;
    - Theory/Problem.v: a start, an inexact step, and a [run] of Algorithm 1. *)

From Proxpath Require Export Barrier.Ball Applications.SparseBox Applications.MaxCut.
From Proxpath Require Checker.Check Verifier.Verify Verifier.VerifyRun.

(** ** The three methods

    A method is four numbers: beta, q, delta and c_beta. *)

Theorem main_methods :
  (forall beta, 0 < beta <= 1 / 9 -> admissible (paper beta)) /\
  (forall beta, 0 < beta <= 0.116764 -> admissible (exact beta)) /\
  admissible sharp.
Proof. exact (conj paper_admissible (conj exact_admissible sharp_admissible)). Qed.

(** ** The start

    Algorithm 1's start is valid once its bound on t0 is corrected. *)

Theorem main_start : forall (V : space) F (f : barrier V) nu P M s,
  self_concordant_barrier F f nu -> 0 < nu -> 0 < beta_of M < 1 ->
  measured_start f P s ->       (* x0 is inside, xi0 is in dg(x0), kappa and c0 bound their norms *)
  eta s = 1 ->
  kappa s < kappa_bound (beta_of M) nu ->
  t0 s > t0_bound (beta_of M) nu (kappa s) (c0 s) ->
  valid_start f P nu M s.
Proof. intros V F f nu P M s B positive. exact (lemma5 (barrier_five_facts B positive) M s). Qed.

(** ** The end theorem

    From a valid start the method can be run. Whichever inexact steps it takes,
    every iterate is strictly inside the set, and the one at k_max is an eps-solution. *)

Theorem main_convergence : forall (V : space) F (f : barrier V) nu P M s,
  self_concordant_barrier F f nu -> 1 <= nu -> finite_dimensional f ->
  convex P -> closed_for (norm f (x0 s)) P ->             (* g is convex and closed *)
  admissible M -> valid_start f P nu M s ->
  (exists x, run f P nu M s x) /\
  forall x, run f P nu M s x ->
    (forall k, inside f (x k)) /\
    forall eps, 0 < eps ->
      let last := x (k_max_of nu M s eps) in
      inside f last /\ dom_g P last /\
      forall y, in_set f y -> dom_g P y -> G P last <= G P y + eps.
Proof. intros V F f nu P M s B ? ? ? ? ? ?. now apply (grounded_path_following B). Qed.

(** ** Barriers

    Polytopes, boxes, balls, second-order cones and linear matrix inequalities have
    one, and so do their intersections and slices.
    [sum n a] is a(0) + ... + a(n-1). *)

Theorem main_polytope : forall (V : space) m (a : nat -> V -> R) b,
  (forall i, (i < m)%nat -> linear (a i)) ->
  self_concordant_barrier (fun x => sum m (fun i => - ln (b i + a i x))) (polytope m a b) (INR m).
Proof. exact @polytope_barrier. Qed.

Theorem main_box : forall n lower upper,
  self_concordant_barrier (fun x : vectors => sum n (fun i => - ln (x i - lower i) - ln (upper i - x i)))
    (box n lower upper) (INR n).
Proof. exact box_barrier. Qed.

Theorem main_ball : forall n radius,
  self_concordant_barrier (fun x : vectors => - ln (radius * radius - sum n (fun i => x i * x i)))
    (round_ball n radius) 1.
Proof. exact ball_barrier. Qed.

Theorem main_lorentz : forall n,
  self_concordant_barrier (fun u : vectors => - ln (u O * u O - sum n (fun i => u (S i) * u (S i))))
    (lorentz n) 2.
Proof. exact lorentz_barrier. Qed.

Theorem main_log_det : forall (V : space) n C (A : V -> matrix),
  (forall i j, linear (fun x => A x i j)) -> (forall x, symmetric n (A x)) ->
  self_concordant_barrier (fun x => - ln (determinant n (fun i j => C i j + A x i j)))
    (log_det n C A) (INR n).
Proof. exact @log_det_barrier. Qed.

Theorem main_intersection : forall (V : space) F (f : barrier V) nu H h mu,
  self_concordant_barrier F f nu -> self_concordant_barrier H h mu ->
  self_concordant_barrier (fun x => F x + H x) (barrier_plus f h) (nu + mu).
Proof. exact @plus_barrier. Qed.

Theorem main_slice : forall (U V : space) (origin : V) (A : U -> V), linear_map A ->
  forall F f nu, self_concordant_barrier F f nu ->
  self_concordant_barrier (fun u => F (origin +v A u)) (preimage origin A f) nu.
Proof. exact @preimage_barrier. Qed.

(** ** Two problems, with nothing left to assume

    [every_run ... (fun eps x => C)] is the conclusion of the end theorem: a run exists,
    every run stays inside, and C holds of its iterate x at k_max.

    Minimise <c, x> + w |x - a|_1 over [-1, 1]^n, from x0 = 0. *)

Theorem main_sparse_box : forall n c a w, 0 <= w -> forall M t0, (1 <= n)%nat -> admissible M ->
  t0 > t0_bound (beta_of M) (INR n) 0 (sparse_c0 n c a w) ->
  let value x := sum n (fun i => c i * x i + w * Rabs (x i - a i)) in
  every_run (cube n) (sparse n c a w) (INR n) M (sparse_start n c a w t0) (fun eps x =>
    (forall i, (i < n)%nat -> -1 < x i < 1) /\
    forall y, (forall i, (i < n)%nat -> -1 <= y i <= 1) -> value x <= value y + eps).
Proof. exact sparse_box_solved. Qed.

(** Max-Cut on any graph, from X0 = I: maximise <W, X> for W = L/4. [matrix_of x] has
    a unit diagonal, and inside the set it is positive definite. *)

Theorem main_max_cut : forall n W M t0, (1 <= n)%nat -> admissible M ->
  t0 > t0_bound (beta_of M) (INR n) 0 (frobenius n (off_diagonal W)) ->
  every_run (elliptope n) (max_cut n W) (INR n) M (cut_start n W t0) (fun eps x =>
    forall Y, positive_semidefinite n Y /\ (forall i, (i < n)%nat -> Y i i = 1) ->
      dot n W Y <= dot n W (matrix_of x) + eps).
Proof. exact max_cut_solved. Qed.

(** ** The certificate checker

    [check p c e] is a program. It computes, in exact rationals, whether the evidence e
    shows the claim c about the problem p. Checker/Claims.v defines the problems, and
    [feasible] and [objective] over the reals. [no_worse s a b] is a <= b if the sense s
    is to minimise and b <= a if not, and [Q2R] takes a rational to the same real. *)

Section Certificates.
Import Checker.Check.

Theorem main_checker : forall p c e, check p c e = true ->
  let no_worse := no_worse (sense_of p) in
  match c with
  | Reached bound => exists x, feasible p x /\ no_worse (objective p x) (Q2R bound)
  | Unbeaten bound => forall x, feasible p x -> no_worse (Q2R bound) (objective p x)
  | UnbeatenWithin radius bound =>
      forall x, feasible p x -> magnitude p x <= Q2R radius -> no_worse (Q2R bound) (objective p x)
  | Infeasible => forall x, ~ feasible p x
  | Unbounded => forall bound, exists x, feasible p x /\ no_worse (objective p x) bound
  end.
Proof. exact check_sound. Qed.

End Certificates.

(** ** The stand-alone verifier

    [verify] is the program proxpath-verify: it takes the bytes of a problem's file and of a
    certificate. If it prints a report, then the file reads as a problem, and each sentence of the
    report is true of it, with each number read from the very text that is printed.
    Verifier/Statements.v defines the words. *)

Section Verifier.
Import Verifier.Verify.

Theorem main_verifier : forall file certificate printed, verify file certificate = Proved printed ->
  exists loosening m statements, problem_in file loosening = Ok m /\ printed = report m statements /\
    Forall (fun s => exists c, claim_of s = Some c /\ is_true_of (meaning m) c) statements.
Proof. exact verify_sound. Qed.

End Verifier.

(** ** Certified runs

    [verify_run] is proxpath-verify --run. If it prints a report, the trace is a run of Algorithm 1 on the file's
    problem: Verifier/Trace.v defines [is_true_run], and Run/Setting.v the barrier and the objective that it speaks of. *)

Section Runs.
Import Verifier.VerifyRun.

Theorem main_run : forall file trace printed, verify_run file trace = Proved printed ->
  exists m first lines said numbers, read_problem file = Ok m /\ read_trace m trace = Ok (first, lines) /\
    printed = run_report m (pred (length lines)) said /\ read_summary said = Ok numbers /\ is_true_run m lines numbers.
Proof. exact verify_run_sound. Qed.

End Runs.
