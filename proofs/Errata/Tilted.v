(** Erratum 5: minimise x over [0, 1] with f = -log x - log (1 - x) - x and
    nu = 1, from the analytic centre with t0 = 4. *)

From Interval Require Import Tactic.
From Proxpath Require Export Errata.OneVariable.

Definition tilted_first x := - / x + / (1 - x) - 1.
Definition tilted_second x := / x ^ 2 + / (1 - x) ^ 2.

(** The point where f' = -s. *)
Definition tilted_point s := 2 / (1 + s + sqrt ((s - 1) ^ 2 + 4)).

Definition tilted_start := from_centre tilted_second (tilted_point 0) 4.

Lemma tilted_curved x : 0 < x < 1 -> 0 < tilted_second x.
Proof. intro. apply Rplus_lt_0_compat; apply Rinv_0_lt_compat; nra. Qed.

Lemma tilted_point_spec s : 0 < tilted_point s < 1 /\ tilted_first (tilted_point s) = - s.
Proof.
  unfold tilted_point, tilted_first. pose proof (pow2_ge_0 (s - 1)).
  pose proof (sqrt_sqrt ((s - 1) ^ 2 + 4) ltac:(lra)). pose proof (sqrt_pos ((s - 1) ^ 2 + 4)).
  set (root := sqrt _) in *. assert (1 < s + root) by nra. split.
  - rewrite lt_div, div_lt; lra.
  - field_simplify_eq; lra.
Qed.

Ltac numbers :=
  cbv beta iota zeta delta [tilted_point tilted_second tilted_start from_centre c0 t0 kappa
    t_at printed_rate sigma_printed paper_c c_of beta_of paper c_beta q_paper paper_beta
    t0_bound a0 n_nu].

(** From a valid start, on the printed schedule, Delta_93 breaks both
    conclusions of Lemma 7 as printed. *)
Theorem erratum5 :
  let on_path k := central tilted minimise_x (shift_of tilted minimise_x tilted_start)
                     (t_at 4 printed_rate k) in
  valid_start tilted minimise_x 1 (paper paper_beta) tilted_start /\
  exists old new : line, on_path 93%nat old /\ on_path 94%nat new /\
    let Delta := norm tilted new (old -v new) in
    printed_rate * sqrt 1 < Delta / (1 + Delta) /\ paper_c < 0.0445 < Delta.
Proof.
  intro on_path. destruct (tilted_point_spec 0) as [centre_in stationary].
  rewrite Ropp_0 in stationary. split.
  - apply (lemma5 tilted_facts); [numbers; lra | | reflexivity | | numbers; interval].
    + now apply (from_centre_measured _ tilted_first _ _ _ tilted_curved).
    + apply kappa_bound_positive, a0_positive; numbers; lra.
  - set (star k := tilted_point (1 / t_at 4 printed_rate k - 1 / 4)).
    assert (path : forall k, on_path k (star k)).
    { intro k. apply (scalar_central _ tilted_first tilted_second _ (/ 4)).
      - exact (from_centre_shift _ tilted_first tilted_second _ 4 stationary).
      - apply t_at_positive, printed_rate_range. lra.
      - apply tilted_point_spec.
      - unfold star. rewrite (proj2 (tilted_point_spec _)). lra. }
    exists (star 93%nat), (star 94%nat). do 2 (split; [apply path |]). cbv zeta.
    rewrite (scalar_distance _ tilted_first _ tilted_curved) by apply tilted_point_spec.
    assert (0.042313149 <= printed_rate <= 0.04231315) by (numbers; interval).
    assert (0.072649 <= star 93%nat <= 0.07265) by (unfold star, tilted_point, t_at; interval).
    assert (0.069555 <= star 94%nat <= 0.069556) by (unfold star, tilted_point, t_at; interval).
    clearbody star. unfold tilted_second. split; [apply Rminus_lt | split; [numbers |]]; interval.
Qed.
