(** A problem of Checker/Claims.v as Algorithm 1 sees it: a slice, a barrier and an objective. Definitions only.

    Where the theory and the checker use the same word, the theory's has its file's name before it. *)

From Coq Require Import Classical_Prop.
From Proxpath Require Export Theory.Finite Barrier.Ball Barrier.LogDet Barrier.Existence.
From Proxpath Require Export Checker.NearPoint.

Definition slope (u : affine) (v : vectors) : R := sum (terms u) (fun '(a, j) => Q2R a * v (N.to_nat j)).

Lemma slope_linear u : Space.linear (slope u).
Proof. split; intros; unfold slope; termwise; intros [? ?] _; simpl; ring. Qed.

(** * The directions that keep the equalities *)

Section Slice.
  Variable zeros : list affine.

  Definition is_level (v : vectors) : Prop := Forall (fun u => slope u v = 0) zeros.

  Lemma level_zero : is_level vzero.
  Proof. apply Forall_forall. intros u _. apply linear_zero, slope_linear. Qed.

  Lemma level_add v w : is_level v -> is_level w -> is_level (v +v w).
  Proof. unfold is_level. rewrite !Forall_forall. intros a b u ?. rewrite (linear_add (slope_linear u)), a, b; trivial. ring. Qed.

  Lemma level_scale k v : is_level v -> is_level (k *v v).
  Proof. apply Forall_impl. intros u zero. rewrite (linear_scale (slope_linear u)), zero. ring. Qed.

  Definition directions : space.
  Proof.
    refine {| vec := sig is_level; vzero := exist _ _ level_zero;
              vadd v w := exist _ _ (level_add _ _ (proj2_sig v) (proj2_sig w));
              vscale k v := exist _ _ (level_scale k _ (proj2_sig v));
              Space.index := nat; coord v := proj1_sig v |}; try reflexivity.
    intros [v p] [w q] same%functional_extensionality. simpl in same. subst w. f_equal. apply proof_irrelevance.
  Defined.

  Definition embedded (v : directions) : vectors := proj1_sig v.
End Slice.

(** * The barrier of each constraint *)

Definition slopes (us : list affine) (v : vectors) : vectors := fun i => slope (nth i us nought) v.

Definition cone_of u us : Geometry.barrier vectors :=
  preimage (V := vectors) (fun i => Q2R (constant (nth i (u :: us) nought))) (slopes (u :: us)) (lorentz (length us)).

(** A constraint that is not listed has none. *)
Definition barrier_for (c : constraint) : Geometry.barrier vectors :=
  match c with
  | Nonnegative u => half_space (slope u) (Q2R (constant u))
  | Between lower upper u => preimage (V := Space.line) (Q2R (constant u)) (slope u) (interval (Q2R lower) (Q2R upper) 0)
  | Ball radius us => cone_of (Affine radius []) us
  | Lorentz u us => cone_of u us
  | Semidefinite rows =>
      log_det (length rows) (fun i j => Q2R (constant (mirrored nought rows i j))) (fun v i j =>
        slope (mirrored nought rows i j) v)
  | _ => linear_term (fun _ => 0)
  end.

Definition barrier_of (cs : list constraint) : Geometry.barrier vectors :=
  fold_right (fun c => barrier_plus (barrier_for c)) (linear_term (fun _ => 0)) cs.

(** * The problem *)

(** The constraints are the equalities [zeros = 0], the [walls] of the set, and the [bounds] of dom g. *)
Record setting := Setting {
  entries_count : nat; aim : sense; gain : affine; g_terms : list term;
  zeros : list affine; walls : list constraint; bounds : list constraint }.

Definition is_allowed (p : setting) (x : vector) : Prop :=
  Forall (fun u => value u x = 0) (zeros p) /\ Forall (fun c => holds c x) (walls p) /\ Forall (fun c => holds c x) (bounds p).

Section Problem.
  Variables (p : setting) (origin : vectors).

  Definition point (v : directions (zeros p)) : vectors := origin +v embedded _ v.

  Definition the_barrier := preimage origin (embedded (zeros p)) (barrier_of (walls p)).

  (** The loss, less a constant. *)
  Definition the_objective : Problem.objective (directions (zeros p)) := {|
    Problem.cost v := sign (aim p) * slope (gain p) (embedded _ v);
    g v := sum (g_terms p) (fun h => cost h (point v));
    dom_g v := Forall (fun c => holds c (point v)) (bounds p) |}.
End Problem.

(** [steps] steps of Algorithm 1 with the method [M], from a valid start. Each iterate is within [distance] of the given
    one in every entry, and in the neighbourhood of the path. The last is within [t psi <= gap] of the optimum. *)
Definition is_run (p : setting) (M : method) (distance gap : R) steps (t : nat -> R) (given : nat -> vector) : Prop :=
  exists origin F nu s x, let (f, P) := (the_barrier p origin, the_objective p origin) in
    Forall (fun u => value u origin = 0) (zeros p) /\
    self_concordant_barrier F f nu /\ admissible M /\ valid_start f P nu M s /\ finite_run f P nu M s steps t x /\
    (forall k, (k <= steps)%nat ->
       near_path f P M s (t k) (x k) /\
       forall j, (j < entries_count p)%nat -> Rabs (point p origin (x k) j - given k j) <= distance) /\
    eps_solution f P (t steps * psi_of nu M s) (x steps) /\ t steps * psi_of nu M s <= gap.
