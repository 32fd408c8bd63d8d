(** The end theorem for a start at the analytic centre, as the applications use it. *)

From Coq Require Import List Lia.
From Proxpath Require Export Barrier.Existence Barrier.Closure Theory.Constants.

Section Centre.
Context {V : space} (f : barrier V) (P : objective V) (nu : R) (M : method).

(** A run from [s] exists. Every run stays inside, and for each eps its iterate
    at k_max is [good]. *)
Definition every_run (s : start V) (good : R -> V -> Prop) :=
  (exists x, run f P nu M s x) /\
  forall x, run f P nu M s x ->
    (forall k, inside f (x k)) /\ forall eps, 0 < eps -> good eps (x (k_max_of nu M s eps)).

Lemma every_run_weaken s (good weaker : R -> V -> Prop) :
  every_run s good -> (forall eps x, good eps x -> weaker eps x) -> every_run s weaker.
Proof. intros [some all] implies. split; trivial. intros x [? ?]%all. auto. Qed.

(** Algorithm 1's start at a known centre: kappa = 0 and eta = 1. *)
Definition at_centre (centre : V) xi c0 t0 :=
  {| x0 := centre; xi0 := xi; kappa := 0; c0 := c0; eta := 1; t0 := t0 |}.

Theorem path_following_from_centre F centre xi c0 t0 :
  self_concordant_barrier F f nu -> 1 <= nu -> finite_dimensional f ->
  convex P -> closed_for (norm f centre) P -> admissible M ->
  analytic_centre f centre -> subgradient P centre xi ->
  0 <= c0 -> dual_le f centre (fun v => cost P v + xi v) c0 ->
  t0_bound (beta_of M) nu 0 c0 < t0 ->
  every_run (at_centre centre xi c0 t0) (eps_solution f P).
Proof.
  intros is_barrier large finite convexity closed fit [within stationary] ? ? ? ?.
  assert (0 < beta_of M < 1) by (pose proof (beta_below_q M fit); destruct fit; lra).
  apply (grounded_path_following is_barrier); trivial.
  apply (lemma5 (barrier_five_facts is_barrier ltac:(lra))); trivial.
  - split; simpl; trivial; [lra |]. intros v. rewrite stationary. lra.
  - apply kappa_bound_positive, a0_positive; lra.
Qed.

End Centre.

Lemma finitely_many_forms {V : space} {I} (f : barrier V) (form : I -> V -> R) (indices : list I) :
  (forall i, linear (form i)) ->
  (forall x v, (forall i, In i indices -> form i v = 0) -> hess f x v v = 0) -> finite_dimensional f.
Proof.
  intros lin null. exists (map form indices). unfold vanishes. split.
  - apply Forall_map, Forall_forall. auto.
  - intros x v _ hidden. apply null. now rewrite Forall_map, Forall_forall in hidden.
Qed.
