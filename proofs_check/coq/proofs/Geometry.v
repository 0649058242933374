(* Points, projections and weighted means, and what Assumption 1 says of one round. *)
From EFLH Require Export Inequalities.

(* The inner product is symmetric. *)
Lemma dot_sym x y : ⟨x, y⟩ = ⟨y, x⟩.
Proof. revert y; induction x as [|a x IH]; intros [|b y]; simpl; rewrite ?IH; lra. Qed.

(* The inner product is additive. *)
Lemma dot_plus z x y : ⟨z, x ⊕ y⟩ = ⟨z, x⟩ + ⟨z, y⟩.
Proof. revert x y; induction z as [|c z IH]; intros [|a x] [|b y]; simpl; rewrite ?IH; lra. Qed.

(* A factor comes out of the inner product. *)
Lemma dot_times z c x : ⟨z, c · x⟩ = c * ⟨z, x⟩.
Proof. revert x; induction z as [|b z IH]; intros [|a x]; simpl; rewrite ?IH; lra. Qed.

(* The inner product distributes over a difference. *)
Lemma dot_minus z x y : ⟨z, x ⊖ y⟩ = ⟨z, x⟩ - ⟨z, y⟩.
Proof. unfold minus; rewrite dot_plus, dot_times; simpl; lra. Qed.

(* The same three rules hold on the left. *)
Lemma dot_left z x y c :
  ⟨x ⊖ y, z⟩ = ⟨x, z⟩ - ⟨y, z⟩ /\ ⟨x ⊕ y, z⟩ = ⟨x, z⟩ + ⟨y, z⟩ /\ ⟨c · x, z⟩ = c * ⟨x, z⟩.
Proof. now rewrite !(dot_sym _ z), dot_minus, dot_plus, dot_times. Qed.

(* `expand` multiplies out the inner products of the goal, and writes ⟨x, y⟩ and ⟨y, x⟩ alike. *)
Ltac expand :=
  repeat match goal with
  | |- context [⟨?z, ?x ⊖ ?y⟩] => rewrite (dot_minus z x y)
  | |- context [⟨?z, ?x ⊕ ?y⟩] => rewrite (dot_plus z x y)
  | |- context [⟨?z, ?c · ?x⟩] => rewrite (dot_times z c x)
  | |- context [⟨?x ⊖ ?y, ?z⟩] => rewrite (proj1 (dot_left z x y 0))
  | |- context [⟨?x ⊕ ?y, ?z⟩] => rewrite (proj1 (proj2 (dot_left z x y 0)))
  | |- context [⟨?c · ?x, ?z⟩] => rewrite (proj2 (proj2 (dot_left z x x c)))
  end;
  repeat match goal with |- context [⟨?x, ?y⟩] =>
    lazymatch goal with |- context [⟨y, x⟩] => progress rewrite (dot_sym y x) end
  end.

(* A squared length is not negative. *)
Lemma square_nonneg x : 0 <= ‖x‖².
Proof. induction x as [|a x IH]; simpl; nra. Qed.

(* This is the Cauchy–Schwarz inequality. *)
Lemma cauchy_schwarz x y : ⟨x, y⟩ * ⟨x, y⟩ <= ‖x‖² * ‖y‖².
Proof.
  apply discriminant; [apply square_nonneg|]; intros r.
  generalize (square_nonneg (y ⊖ r · x)); expand; lra.
Qed.

(* An inner product is at most the product of bounds on the two lengths. *)
Lemma dot_bound x y a b : 0 <= a -> 0 <= b -> ‖x‖² <= a * a -> ‖y‖² <= b * b ->
  - (a * b) <= ⟨x, y⟩ <= a * b.
Proof.
  intros A B X Y; pose proof (cauchy_schwarz x y) as H.
  pose proof (Rmult_le_compat _ _ _ _ (square_nonneg x) (square_nonneg y) X Y) as P.
  assert (Q : ⟨x, y⟩ * ⟨x, y⟩ <= (a * b) * (a * b)) by lra.
  assert (AB : 0 <= a * b) by positive; revert Q AB; generalize (a * b); clear; intros c; nra.
Qed.

(* The Euclidean norm is at most the norm ℓ₁. *)
Lemma euclidean_le_l1 x : sqrt ‖x‖² <= sum Rabs x.
Proof.
  assert (Nonneg : forall y, 0 <= sum Rabs y) by (intros y; apply sum_nonneg; auto using Rabs_pos).
  rewrite <- (sqrt_square _ (Nonneg x)); apply sqrt_le_1_alt.
  induction x as [|a x IH]; [simpl; lra|]; rewrite sum_cons; cbn [dot].
  pose proof (Rmult_le_pos _ _ (Rabs_pos a) (Nonneg x)); pose proof (Rsqr_abs a).
  unfold Rsqr in *; lra.
Qed.

(* A factor distributes over a sum of points. *)
Lemma times_plus c x y : c · (x ⊕ y) = c · x ⊕ c · y.
Proof. revert y; induction x as [|a x IH]; intros [|b y]; simpl; rewrite ?IH; f_equal; lra. Qed.

(* Two factors multiply. *)
Lemma times_times a b x : a · (b · x) = (a * b) · x.
Proof. induction x as [|c x IH]; simpl; f_equal; easy || lra. Qed.

Notation combination := (fold_right (fun j rest => weight j · point (expert j) ⊕ rest) []).

(* The weighted deviations of the experts from their mean add up to 0, in every direction z. *)
Lemma mean_balances z (js : list Active) : sum weight js <> 0 ->
  sum (fun j => weight j * ⟨z, point (expert j) ⊖ weighted_mean js⟩) js = 0.
Proof.
  intros W; assert (Linear : forall x,
    sum (fun j => weight j * ⟨z, point (expert j) ⊖ x⟩) js
    = ⟨z, combination js⟩ - sum weight js * ⟨z, x⟩).
  { clear W; intros x; induction js as [|j js IH]; [destruct z; simpl; lra|].
    rewrite !sum_cons, IH; cbn [fold_right]; expand; lra. }
  rewrite Linear; unfold weighted_mean; rewrite dot_times; real; now field.
Qed.

Section Game.
Context {game : Game R} {setting : Setting game}.

(* The horizon is at least 2. *)
Lemma T_large : 2 <= T.
Proof. apply constants. Qed.

(* The bound on the gradients is positive. *)
Lemma G_pos : 0 < G.
Proof. apply constants. Qed.

(* The diameter is positive. *)
Lemma D_pos : 0 < D.
Proof. apply constants. Qed.

(* So is their product. *)
Lemma GD_pos : 0 < G * D.
Proof. apply Rmult_lt_0_compat; apply constants. Qed.

(* Within K, a loss's tangent changes by at most G·D. *)
Lemma tangent_small t x y : K x -> K y -> - (G * D) <= ⟨gradient (loss t) x, y ⊖ x⟩ <= G * D.
Proof. intros X Y; apply dot_bound; auto using Rlt_le, G_pos, D_pos, small_gradient, diameter. Qed.

(* So does the loss. *)
Lemma loss_gap t x y : K x -> K y -> value (loss t) x - value (loss t) y <= G * D.
Proof. intros X Y; generalize (convex_loss t x y X Y) (tangent_small t x y X Y); lra. Qed.

(* The projection moves a point no farther from any u in K. *)
Lemma projection_nears y u : K u -> ‖project y ⊖ u‖² <= ‖y ⊖ u‖².
Proof.
  intros U; destruct (projection y) as [P Nearest]; set (p := project y) in *.
  assert (Obtuse : 2 * ⟨y ⊖ p, u ⊖ p⟩ <= 0).
  { apply (vanishing _ ‖u ⊖ p‖²); intros r Hr; apply Rmult_le_reg_l with r; [lra|].
    generalize (Nearest _ (convex_domain u p r U P ltac:(lra))); expand; lra. }
  generalize Obtuse (square_nonneg (y ⊖ p)); expand; lra.
Qed.

(* A step of gradient descent, of the size c, nears u by what the tangent gains there. *)
Lemma descent_step t x u c : K x -> K u -> 0 < c ->
  - ⟨gradient (loss t) x, u ⊖ x⟩
  <= (‖x ⊖ u‖² - ‖project (x ⊖ c · gradient (loss t) x) ⊖ u‖²) / (2 * c) + c * (G * G) / 2.
Proof.
  intros X U Size; pose proof (small_gradient t x X) as Small; scale Small by (c * c).
  set (g := gradient (loss t) x) in *; pose proof (projection_nears (x ⊖ c · g) u U) as Near.
  set (next := ‖project _ ⊖ u‖²) in *.
  enough (- ⟨g, u ⊖ x⟩ - c * (G * G) / 2 <= (‖x ⊖ u‖² - next) / (2 * c)) by lra.
  apply le_div; [lra|]; revert Near Small; expand; lra.
Qed.

(* A mean of points of K, with positive weights, lies in K. *)
Lemma mean_inside (js : list Active) : js <> [] ->
  (forall j, In j js -> 0 < weight j /\ K (point (expert j))) ->
  0 < sum weight js /\ K (weighted_mean js).
Proof.
  induction js as [|j js IH]; [easy|]; intros _ H; destruct (H j (in_eq _ _)) as [W X].
  unfold weighted_mean; cbn [fold_right]; rewrite sum_cons, times_plus, times_times; real.
  destruct js as [|k ks].
  - rewrite sum_nil; split; [lra|]; replace (1 / _ * _) with 1 by (field; lra).
    replace (_ ⊕ _) with (point (expert j)); [easy|].
    transitivity (1 · point (expert j)); [|now destruct (point (expert j))].
    unfold times; rewrite (map_ext _ id), map_id; [easy | intros a; apply Rmult_1_l].
  - destruct IH as [Rest Mean]; [easy | auto with datatypes |]; remember (k :: ks) as js eqn:E.
    split; [lra|]; set (a := 1 / _ * weight j).
    replace (1 / _ · _) with ((1 - a) · weighted_mean js)
      by (unfold weighted_mean, a; rewrite times_times; real; f_equal; field; lra).
    apply convex_domain; try easy; split; unfold a; [positive|].
    enough (weight j / (weight j + sum weight js) <= 1) by lra; apply div_le; lra.
Qed.

(* Regret adds up over adjacent intervals. *)
Lemma regret_split x u s a b : regret x u s (a + b) = regret x u s a + regret x u (s + a) b.
Proof. unfold regret; now rewrite seq_app, sum_app. Qed.

(* No rounds have no regret. *)
Lemma regret_0 x u s : regret x u s 0 = 0.
Proof. easy. Qed.

(* One more round adds its own regret. *)
Lemma regret_last x u s n : regret x u s (S n) =
  regret x u s n + (value (loss (s + n)) (x (s + n)%nat) - value (loss (s + n)) (u (s + n)%nat)).
Proof. apply sum_last. Qed.

(* The regret of x against u is that of x against z, plus that of z against u. *)
Lemma regret_via z x u s n : regret x u s n = regret x z s n + regret z u s n.
Proof. unfold regret; rewrite <- sum_plus; apply sum_ext; intros t _; lra. Qed.

(* No round costs more than G·D. *)
Lemma trivial_bound x u s n : (forall t, (s <= t)%nat -> K (x t) /\ K (u t)) ->
  regret x u s n <= n * (G * D).
Proof.
  intros H; rewrite <- (seq_length n s) at 2; apply sum_bounded; intros t Ht%in_seq.
  apply loss_gap; now apply H.
Qed.

(* An exp-concave loss has exp(−α·loss) below its tangent, for the subgradient that is given. *)
Lemma exp_tangent alpha t x y : exp_concave alpha -> K x -> K y ->
  exp (alpha * (value (loss t) x - value (loss t) y)) <= 1 - alpha * ⟨gradient (loss t) x, y ⊖ x⟩.
Proof.
  intros [A Concave] X Y; set (e := exp _); set (c := alpha * ⟨_, _⟩).
  enough (e - 1 + c <= 0) by lra; apply (vanishing _ ((1 - e) * c)); intros r Hr.
  specialize (Concave t y x r Y X ltac:(lra)); cbv zeta in Concave.
  pose proof (convex_loss t x _ X (convex_domain y x r Y X ltac:(lra))) as Convex.
  assert (Chord : r * e + (1 - r) <= exp (- (r * c))).
  { apply Rmult_le_reg_r with (exp (- alpha * value (loss t) x)); [positive|].
    rewrite Rmult_plus_distr_r, Rmult_assoc; unfold e; rewrite <- !exp_plus.
    replace (alpha * _ + _) with (- alpha * value (loss t) y) by lra.
    apply (Rle_trans _ _ _ Concave), exp_le; scale Convex by alpha.
    revert Convex; unfold c; expand; lra. }
  assert (P : 0 < r * e) by (unfold e; positive).
  assert (Product : (r * e + (1 - r)) * (1 + r * c) <= 1).
  { eapply Rle_trans; [apply Rmult_le_compat_l, exp_ineq1_le; lra|].
    eapply Rle_trans; [apply Rmult_le_compat_r, Chord; left; apply exp_pos|].
    now rewrite <- exp_plus, Rplus_opp_l, exp_0; right. }
  apply Rmult_le_reg_l with r; lra.
Qed.

(* This is the inequality between numbers that the next lemma needs. *)
Lemma exp_below_line a x : 0 <= a -> - a <= x <= a - a * a -> exp (- (x + a * a / 2)) <= 1 - x.
Proof.
  clear; intros A X; assert (Small : x <= 1 / 4) by (pose proof (pow2_ge_0 (a - 1 / 2)); lra).
  rewrite <- (exp_ln (1 - x)) by lra; apply exp_le; change (1 - x) with (1 + - x).
  destruct (Rle_dec x 0) as [N | P].
  - pose proof (ln_below 1 (- x) ltac:(lra) ltac:(lra)); assert (x * x <= a * a) by nra; lra.
  - pose proof (ln_below (1 - x) (- x) ltac:(lra) ltac:(lra)).
    enough (- x * - x / (2 * (1 - x)) <= a * a / 2) by lra; apply div_le; [lra|].
    assert (x * x <= (a - a * a) * (a - a * a)) by (apply Rmult_le_compat; lra).
    assert (Q : (1 - a) * (1 - a) <= 1 - x) by lra; scale Q by (a * a); lra.
Qed.

(* A λ-strongly convex loss is λ/G²-exp-concave. *)
Lemma strongly_convex_is_exp_concave lambda :
  strongly_convex lambda -> exp_concave (lambda / (G * G)).
Proof.
  intros [L Strong]; pose proof G_pos as G0; set (alpha := lambda / (G * G)).
  assert (A : 0 < alpha) by (unfold alpha; positive); split; [easy|]; intros t.
  assert (E : lambda = alpha * (G * G)) by (unfold alpha; algebra); clearbody alpha.
  assert (Tangent : forall z y, K z -> K y -> exp (- alpha * value (loss t) y)
    <= exp (- alpha * value (loss t) z) * (1 - alpha * ⟨gradient (loss t) z, y ⊖ z⟩)).
  { intros z y Z Y; pose proof (Strong t z y Z Y) as Up; pose proof (Strong t y z Y Z) as Down.
    destruct (root_of _ (square_nonneg (y ⊖ z))) as (r & R0 & _ & Gap).
    assert (Gap' : ‖z ⊖ y‖² = r * r) by (rewrite <- Gap; expand; lra).
    destruct (dot_bound (gradient (loss t) z) (y ⊖ z) G r) as [Bz _];
      auto using small_gradient; try lra.
    destruct (dot_bound (gradient (loss t) y) (z ⊖ y) G r) as [By _];
      auto using small_gradient; try lra.
    rewrite Gap, E in Up; rewrite Gap', E in Down.
    scale Up by alpha; scale Down by alpha; scale Bz by alpha; scale By by alpha.
    eapply Rle_trans; [|apply Rmult_le_compat_l, (exp_below_line (alpha * G * r))];
      [rewrite <- exp_plus; apply exp_le; lra | left; apply exp_pos | positive | lra]. }
  intros x y a X Y Ha; cbv zeta; pose proof (convex_domain x y a X Y Ha) as Z.
  pose proof (Tangent _ x Z X) as Tx; pose proof (Tangent _ y Z Y) as Ty.
  scale Tx by a; scale Ty by (1 - a); revert Tx Ty; expand; lra.
Qed.
End Game.
