(** Finite sums, dot products and norms. *)

From Coq Require Export Bool Lia Lra Psatz.
From Proxpath Require Export Checker.Claims.

Lemma in_below n i : In i (below n) <-> (i < n)%nat.
Proof. induction n; simpl; [|rewrite IHn]; lia. Qed.

Section Sums.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> R).

  Lemma sum_le l f g : (forall a, In a l -> f a <= g a) -> sum l f <= sum l g.
  Proof. induction l; simpl; intros; [lra | apply Rplus_le_compat; auto]. Qed.

  Lemma sum_ext l f g : (forall a, In a l -> f a = g a) -> sum l f = sum l g.
  Proof. induction l; simpl; intros; f_equal; auto. Qed.

  Lemma sum_zero l f : (forall a, In a l -> f a = 0) -> sum l f = 0.
  Proof. induction l; simpl; intros H; [|rewrite H, IHl]; auto; ring. Qed.

  Lemma sum_nonneg l f : (forall a, In a l -> 0 <= f a) -> 0 <= sum l f.
  Proof. intros H. rewrite <- (sum_zero l (fun _ => 0)); auto using sum_le. Qed.

  Lemma sum_plus l f g : sum l f + sum l g = sum l (fun a => f a + g a).
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus l f g : sum l f - sum l g = sum l (fun a => f a - g a).
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_opp l f : - sum l f = sum l (fun a => - f a).
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale l f c : c * sum l f = sum l (fun a => c * f a).
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_times l f c : sum l f * c = sum l (fun a => f a * c).
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_app l m f : sum (l ++ m) f = sum l f + sum m f.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_map {B} (h : B -> A) m f : sum (map h m) f = sum m (fun b => f (h b)).
  Proof. induction m; simpl; lra. Qed.

  Lemma sum_flat_map {B} (h : B -> list A) m f :
    sum (flat_map h m) f = sum m (fun b => sum (h b) f).
  Proof. induction m; simpl; rewrite ?sum_app; lra. Qed.

  Lemma sum_filter l keep f :
    sum (filter keep l) f = sum l (fun a => if keep a then f a else 0).
  Proof. induction l; simpl; [|destruct (keep a); simpl]; lra. Qed.

  Lemma largest_ge l f a : In a l -> f a <= largest l f.
  Proof.
    induction l; simpl; intros []; subst; eauto using Rmax_l, Rle_trans, Rmax_r.
  Qed.

  Lemma largest_nonneg l f : 0 <= largest l f.
  Proof. induction l; simpl; eauto using Rle_refl, Rle_trans, Rmax_r. Qed.

  Lemma largest_le l f c : 0 <= c -> (forall a, In a l -> f a <= c) -> largest l f <= c.
  Proof. induction l; simpl; auto 6 using Rmax_lub. Qed.
End Sums.

(** Compares two linear combinations of sums over one list, term by term. *)
Ltac termwise :=
  repeat first [ rewrite sum_scale | rewrite sum_times | rewrite sum_opp
               | rewrite sum_plus | rewrite sum_minus ];
  first [apply sum_ext | apply sum_le]; cbv beta.

Lemma sum_swap {A B} (l : list A) (m : list B) f :
  sum l (fun a => sum m (f a)) = sum m (fun b => sum l (fun a => f a b)).
Proof.
  induction l; simpl; [now rewrite sum_zero | rewrite IHl; apply sum_plus].
Qed.

Lemma sum_single n i f :
  (i < n)%nat -> sum (below n) (fun j => if i =? j then f j else 0) = f i.
Proof.
  induction n; simpl; intros; [lia|]. destruct (Nat.eqb_spec i n).
  - rewrite sum_zero; [subst; ring|]. intros j ?%in_below.
    destruct (Nat.eqb_spec i j); [lia | trivial].
  - rewrite IHn; [ring | lia].
Qed.

(** The members of [l] that have the key [i]. *)
Definition keyed {A} (key : A -> N) (l : list A) (i : nat) : list A :=
  let wanted := N.of_nat i in filter (fun a => N.eqb (key a) wanted) l.

Lemma sum_keyed {A} key (l : list A) n f :
  (forall a, In a l -> (N.to_nat (key a) < n)%nat) ->
  sum l (fun a => f a (N.to_nat (key a))) =
  sum (below n) (fun i => sum (keyed key l i) (fun a => f a i)).
Proof.
  intros inside. unfold keyed.
  rewrite (sum_ext (below n) _ _ (fun i _ => sum_filter l _ _)), <- sum_swap.
  termwise. intros a listed. rewrite <- (sum_single n _ (f a)) by auto.
  termwise. intros i _.
  destruct (Nat.eqb_spec (N.to_nat (key a)) i), (N.eqb_spec (key a) (N.of_nat i));
    trivial; lia.
Qed.

(** * Dot products and norms *)

Lemma dot_comm n u v : dot n u v = dot n v u.
Proof. apply sum_ext. intros. ring. Qed.

Lemma dot_nonneg n v : 0 <= dot n v v.
Proof. apply sum_nonneg. intros. nra. Qed.

Lemma dot_along n w u t v :
  dot n w (fun i => u i + t * v i) = dot n w u + t * dot n w v.
Proof. unfold dot. termwise. intros. ring. Qed.

Lemma dot_square n u t v :
  dot n (fun i => u i + t * v i) (fun i => u i + t * v i) =
  dot n u u + 2 * t * dot n u v + t * t * dot n v v.
Proof. unfold dot. termwise. intros. ring. Qed.

Lemma discriminant a b c :
  0 <= a -> (forall t, 0 <= c + 2 * t * b + t * t * a) -> b * b <= a * c.
Proof.
  intros [positive | <-] above.
  - specialize (above (- b / a)).
    replace (a * c) with (b * b + a * (c + 2 * (- b / a) * b + - b / a * (- b / a) * a))
      by (field; lra).
    pose proof (Rmult_le_pos a _ (Rlt_le _ _ positive) above). lra.
  - destruct (Req_dec b 0) as [-> | nonzero]; [lra|]. specialize (above (- (c + 1) / (2 * b))).
    replace (2 * (- (c + 1) / (2 * b)) * b) with (- (c + 1)) in above by now field.
    lra.
Qed.

Lemma norm_nonneg n v : 0 <= norm n v.
Proof. apply sqrt_pos. Qed.

Lemma norm_square n v : norm n v * norm n v = dot n v v.
Proof. apply sqrt_sqrt, dot_nonneg. Qed.

Lemma norm_le n v c : 0 <= c -> dot n v v <= c * c -> norm n v <= c.
Proof. rewrite <- norm_square. nra. Qed.

Lemma cauchy_schwarz n u v : - (norm n u * norm n v) <= dot n u v <= norm n u * norm n v.
Proof.
  assert (squared : dot n u v * dot n u v <= dot n v v * dot n u u).
  { apply discriminant; [|intros; rewrite <- dot_square]; apply dot_nonneg. }
  rewrite <- !norm_square in squared.
  pose proof (Rmult_le_pos _ _ (norm_nonneg n u) (norm_nonneg n v)). split; nra.
Qed.

Lemma dot_bounded n u v a b : norm n u <= a -> norm n v <= b -> - (a * b) <= dot n u v.
Proof.
  pose proof (cauchy_schwarz n u v). pose proof (norm_nonneg n u).
  pose proof (norm_nonneg n v). nra.
Qed.

Lemma norm_along n u t v :
  0 <= t -> norm n (fun i => u i + t * v i) <= norm n u + t * norm n v.
Proof.
  intros. pose proof (cauchy_schwarz n u v). pose proof (norm_nonneg n u).
  pose proof (norm_nonneg n v). apply norm_le; [nra|].
  rewrite dot_square, <- !norm_square. nra.
Qed.

Lemma product_bounded z u a b : Rabs z <= a -> Rabs u <= b -> - (a * b) <= z * u.
Proof. unfold Rabs. destruct (Rcase_abs z), (Rcase_abs u); nra. Qed.

Lemma abs_along u t v : 0 <= t -> Rabs (u + t * v) <= Rabs u + t * Rabs v.
Proof.
  intros. pose proof (Rabs_triang u (t * v)) as triangle.
  now rewrite Rabs_mult, (Rabs_pos_eq t) in triangle.
Qed.
