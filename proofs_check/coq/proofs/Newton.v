(* The Online Newton Step has the potential β·‖z − u‖²/2, in the norm of its matrix. *)
From EFLH Require Export Dynamic Matrices.

Section Newton.
Context {game : Game R} {setting : Setting game}.
Context alpha (Alpha : exp_concave alpha) (Operations : newton_operations).
Notation b := (ons_beta alpha).
Notation c := (1 / (b * D * (b * D))).

(* β is positive, and small beside α and 1/(G·D). *)
Lemma beta_small : 0 < b /\ 2 * b <= alpha /\ b * (G * D) <= 1 / 8 /\ 0 < c.
Proof.
  pose proof G_pos; pose proof D_pos; pose proof (proj1 Alpha).
  assert (0 < 1 / (4 * G * D)) by positive; assert (1 / (4 * G * D) * (4 * G * D) = 1) by algebra.
  assert (0 < b /\ 2 * b <= alpha /\ 2 * b <= 1 / (4 * G * D)) as (B0 & B1 & B2).
  { unfold ons_beta; real; unfold Rmin; destruct Rle_dec; lra. }
  scale B2 by (G * D); repeat split; positive.
Qed.

(* An exp-concave loss lies above a parabola along its gradient. *)
Lemma parabola t x u (k := ⟨gradient (loss t) x, x ⊖ u⟩) : K x -> K u ->
  value (loss t) x - value (loss t) u <= k - b / 2 * (k * k).
Proof.
  intros X U; destruct beta_small as (B0 & B1 & B2 & _); pose proof (proj1 Alpha).
  pose proof (exp_tangent alpha t x u Alpha X U) as Tangent.
  destruct (tangent_small t x u X U) as [Small _].
  replace ⟨_, u ⊖ x⟩ with (- k) in * by (unfold k; expand; lra); clearbody k.
  set (r := _ - value _ u) in *; scale Small by b; scale Tangent by (2 * b / alpha).
  assert (Share : 0 <= 2 * b / alpha <= 1) by (split; [positive | apply div_le; lra]).
  pose proof (exp_convex _ (alpha * r) Share) as Chord; pose proof (exp_pos (2 * b * r)).
  replace (2 * b / alpha * (alpha * r)) with (2 * b * r) in Chord by algebra.
  assert (2 * b / alpha * (alpha * k) = 2 * b * k) by algebra.
  assert (Log : ln (exp (2 * b * r)) <= ln (1 + 2 * b * k)) by (apply ln_le; lra).
  rewrite ln_exp in Log; pose proof (ln_curved (2 * b * k)).
  apply Rmult_le_reg_l with (2 * b); lra.
Qed.

(* The two operations of ONS do their work for a matrix that is positive definite. *)
Lemma operations a y (A := matrix d a) : definite d a -> length y = d ->
  length (solve A y) = d /\ apply A (solve A y) = y /\
  K (project_in_norm A y) /\ forall u, K u -> norm A (y ⊖ project_in_norm A y) <= norm A (y ⊖ u).
Proof.
  intros [Symmetric Positive]; apply Operations; [easy|]; intros x L; unfold norm.
  rewrite dot_form, (dot_inner d) by lia; apply Positive.
Qed.

(* The norm of such a matrix is never negative. *)
Lemma norm_nonneg a x : definite d a -> 0 <= norm (matrix d a) x.
Proof. unfold norm; rewrite dot_form; apply form_nonneg. Qed.

(* The projection in that norm moves a point no farther from any u in K. *)
Lemma nearer a y u (A := matrix d a) : definite d a -> length y = d -> K u ->
  norm A (project_in_norm A y ⊖ u) <= norm A (y ⊖ u).
Proof.
  intros Definite L U; destruct (operations a y Definite L) as (_ & _ & P & Nearest).
  subst A; set (p := project_in_norm _ y) in *; pose proof (norm_nonneg a (y ⊖ p) Definite).
  rewrite (norm_expand d a (y ⊖ p) 1 (p ⊖ u) (y ⊖ u)) by (apply Definite || intros; expand; lra).
  enough (- 2 * ⟨y ⊖ p, apply (matrix d a) (p ⊖ u)⟩ <= 0) by lra.
  apply (vanishing _ (norm (matrix d a) (p ⊖ u))); intros r Hr; apply Rmult_le_reg_l with r; [lra|].
  specialize (Nearest _ (convex_domain u p r U P ltac:(lra))).
  rewrite (norm_expand d a (y ⊖ p) r (p ⊖ u) (y ⊖ (_ ⊕ _))) in Nearest
    by (apply Definite || intros; expand; lra).
  lra.
Qed.

(* A gradient adds its square to the norm. *)
Lemma norm_updated a g x : length g = d ->
  norm (matrix d (updated 1 a (vec g))) x = norm (matrix d a) x + ⟨g, x⟩ * ⟨g, x⟩.
Proof.
  intros L; unfold norm; rewrite !dot_form, form_updated, (dot_inner d g) by lia.
  rewrite (inner_sym d (vec x)); lra.
Qed.

(* One expert is born in round i. After n rounds it has the point `z n` and the matrix `a n`. *)
Context (l : Z) (x : list R) (i : nat) (Start : K x).
Let z n := point (after_rounds (ons alpha l x) i n).
Notation g n := (gradient (loss (i + n)) (z n)).
Fixpoint gathered n := match n with O => scalar c | S m => updated 1 (gathered m) (vec (g m)) end.
Notation a := gathered.
Notation A n := (matrix d (a n)).

(* This is its step. *)
Lemma newton_next n : z (S n) = project_in_norm (A (S n)) (z n ⊖ 1 / b · solve (A (S n)) (g n)).
Proof.
  assert (Update : forall m, matrix d (fun p q => entry (A m) p q + vec (g m) p * vec (g m) q)
                             = A (S m)).
  { intros m; apply matrix_ext; intros p q P Q; rewrite entry_matrix, P, Q.
    cbn [gathered andb]; unfold updated; lra. }
  assert (State : after_rounds (ons alpha l x) i n = newton b (A n) (z n)).
  { induction n as [|n IH]; [easy|]; unfold z; cbn [after_rounds]; now rewrite IH, <- Update. }
  unfold z at 1; cbn [after_rounds]; now rewrite State, <- Update.
Qed.

(* Its matrix stays positive definite. *)
Lemma stays_definite n : definite d (a n).
Proof.
  induction n as [|n [Symmetric Positive]]; [apply scalar_facts, beta_small|].
  cbn [gathered]; split.
  - intros p q; unfold updated; rewrite (Symmetric p q); lra.
  - intros y Y%Positive; rewrite form_updated, (inner_sym d y); clear - Y; nra.
Qed.

(* From a point of K, the step has the right dimension. *)
Lemma step_length n : K (z n) -> length (z n ⊖ 1 / b · solve (A (S n)) (g n)) = d.
Proof.
  intros [Point Gradient]%(in_dimension_d (i + n)); apply length_minus; [easy|].
  rewrite length_times; now apply operations; [apply stays_definite|].
Qed.

(* Its point stays in K. *)
Lemma stays_inside n : K (z n).
Proof.
  induction n as [|n IH]; [easy|]; rewrite newton_next.
  apply operations; [apply stays_definite | now apply step_length].
Qed.

(* Each round adds at most G² to the trace, and to the norm of a unit vector. *)
Lemma grows_slowly (n : nat) : trace d (a n) <= c * d + n * (G * G) /\
  forall u v, K u -> K v -> norm (A n) (u ⊖ v) <= (c + n * (G * G)) * ‖u ⊖ v‖².
Proof.
  induction n as [|n [Trace Norm]]; cbn [gathered].
  - destruct (scalar_facts c d) as (Form & _ & _ & ->); [apply beta_small|]; simpl (INR 0).
    split; [lra|]; intros u v [U _]%(in_dimension_d 0) [V _]%(in_dimension_d 0); unfold norm.
    rewrite dot_form, Form, <- dot_inner by now rewrite (length_minus d).
    lra.
  - pose proof (small_gradient (i + n) _ (stays_inside n)) as Small.
    destruct (in_dimension_d (i + n) _ (stays_inside n)) as [_ L].
    rewrite trace_updated, <- dot_inner, S_INR by lia; split; [lra|]; intros u v U V.
    rewrite norm_updated by easy; pose proof (square_nonneg (u ⊖ v)); scale Small by ‖u ⊖ v‖².
    generalize (Norm u v U V) (cauchy_schwarz (g n) (u ⊖ v)); lra.
Qed.

(* So the determinant grows at most T^d-fold. *)
Lemma log_det_small (n : nat) : n <= T -> ln (det d (a n)) - d * ln c <= d * ln T.
Proof.
  intros Last; destruct beta_small as (B0 & _ & B2 & C0); pose proof T_large as Horizon.
  pose proof G_pos; pose proof D_pos; destruct (grows_slowly n) as [Trace _].
  destruct (det_small (c * T) d ltac:(positive) _ (stays_definite n)) as [_ Log].
  rewrite (ln_mult c) in Log by lra; enough (trace d (a n) / (c * T) <= d) by lra.
  apply div_le; [positive|]; assert (Gradient : G * G <= c / 64).
  { replace (G * G) with (c * (b * (G * D) * (b * (G * D)))) by algebra.
    apply Rmult_le_compat_l; [lra|]; assert (P : 0 <= b * (G * D)) by positive; clear - P B2; nra. }
  assert (Room : d + T / 64 <= d * T).
  { destruct constants as (_ & _ & _ & One); cast One; clear - One Horizon; nra. }
  scale Room by c; scale Gradient by (INR n); scale Last by c; lra.
Qed.

(* A round's regret is paid by the fall of the potential and the rise of ln det A. *)
Lemma newton_round n u : K u -> value (loss (i + n)) (z n) - value (loss (i + n)) u
  <= b / 2 * (norm (A n) (z n ⊖ u) - norm (A (S n)) (z (S n) ⊖ u))
     + (ln (det d (a (S n))) - ln (det d (a n))) / (2 * b).
Proof.
  intros U; destruct beta_small as [B0 _]; pose proof (stays_inside n) as Inside.
  pose proof (stays_definite n) as Before; pose proof (stays_definite (S n)) as After.
  destruct (in_dimension_d (i + n) _ Inside) as [_ L].
  pose proof (nearer _ _ u After (step_length n Inside) U) as Near; cbv zeta in Near.
  destruct (operations _ _ After L) as (_ & Solves & _); rewrite <- newton_next in Near.
  set (y := solve _ _) in *; rewrite (norm_expand d _ (z n ⊖ u) (- / b) y (z n ⊖ _ ⊖ u)) in Near
    by (apply After || intros; expand; lra).
  unfold norm at 3 in Near; rewrite Solves, !(dot_sym _ (g n)) in Near.
  rewrite (norm_updated (a n) (g n) (z n ⊖ u) L : norm (A (S n)) _ = _) in Near.
  assert (Log : ⟨g n, y⟩ <= ln (det d (a (S n))) - ln (det d (a n))).
  { pose proof (det_updated d (-1) _ (vec (g n)) After) as Det.
    replace (updated (-1) _ _) with (a n) in Det
      by (extensionality p; extensionality q; cbn [gathered]; unfold updated; lra).
    specialize (Det Before); replace (inner d _ _) with ⟨g n, y⟩ in Det.
    2: { rewrite (dot_inner d), <- (solution_solves d _ _ _ After) by lia; unfold form.
         rewrite (inner_sym d (vec (g n))); apply inner_ext; intros p P%Nat.ltb_lt.
         rewrite <- Solves; unfold apply, matrix, coordinate at 2.
         now rewrite map_map, nth_table, P, dot_table, inner_sym. }
    destruct (det_small 1 d Rlt_0_1 _ Before) as [P _], (det_small 1 d Rlt_0_1 _ After) as [Q _].
    assert (Ratio : 0 < 1 + -1 * ⟨g n, y⟩) by (clear - Det P Q; nra).
    rewrite Det, ln_mult by easy; apply ln_above in Ratio; lra. }
  pose proof (parabola (i + n) _ _ Inside U) as Parabola; cbv zeta in Parabola.
  set (k := ⟨g n, z n ⊖ u⟩) in *; scale Log by (/ (2 * b)); scale Near by (b / 2).
  assert (b / 2 * (2 * - / b * k + - / b * - / b * ⟨g n, y⟩) = / (2 * b) * ⟨g n, y⟩ - k) by algebra.
  lra.
Qed.

(* These are its potential and its allowance. *)
Lemma newton_pays : Potential z i (d / (2 * b)) (1 / (2 * b * D * D)) (b * G * G / 2)
  (fun n u => b / 2 * norm (A n) (z n ⊖ u))
  (fun n => (1 + ln (det d (a n)) - d * ln c) / (2 * b)).
Proof.
  destruct beta_small as (B0 & _ & _ & C0); pose proof D_pos; split.
  - apply stays_inside.
  - intros n u _; apply Rmult_le_pos; [lra | apply norm_nonneg, stays_definite].
  - intros u U; pose proof (proj2 (grows_slowly 0) _ _ (stays_inside 0) U) as Norm.
    pose proof (diameter _ _ (stays_inside 0) U) as Far; scale Far by c; simpl (INR 0) in Norm.
    destruct (scalar_facts c d C0) as (_ & _ & Det & _); cbn [gathered] in *.
    rewrite Det, ln_pow by easy; apply Rle_trans with (b / 2 * (c * (D * D))); [|right; algebra].
    apply Rmult_le_compat_l; lra.
  - intros n Log%log_det_small; destruct constants as (_ & _ & _ & One); cast One.
    scale Log by (/ (2 * b)); scale One by (/ (2 * b)); lra.
  - intros n u U; pose proof (newton_round n u U); lra.
  - intros n u v U V; pose proof (stays_definite n) as Definite.
    exists (- (b / 2) * ⟨z n ⊖ u, apply (A n) (v ⊖ u)⟩), (b / 2 * norm (A n) (v ⊖ u)); repeat split.
    + rewrite (norm_expand d _ (z n ⊖ u) (-1) (v ⊖ u)) by (apply Definite || intros; expand; lra).
      lra.
    + replace (1 / (2 * b * D * D)) with (b / 2 * c) by algebra.
      pose proof (proj2 (grows_slowly n) v u V U) as Norm; scale Norm by (b / 2); lra.
    + intros r; pose proof (norm_nonneg _ (v ⊖ u ⊕ r · (z n ⊖ u)) Definite) as Sign.
      rewrite (norm_expand d _ (v ⊖ u) r (z n ⊖ u)), dot_form, form_sym, <- dot_form in Sign
        by (apply Definite || intros; expand; lra).
      scale Sign by (b / 2); lra.
Qed.
End Newton.

(* So ONS has a potential, from any start. *)
Lemma newton_potential {game : Game R} {setting : Setting game} alpha (b := ons_beta alpha) :
  exp_concave alpha -> newton_operations ->
  has_potential (ons alpha) (d / (2 * b)) (1 / (2 * b * D * D)) (b * G * G / 2).
Proof.
  intros Alpha Operations; assert (0 < b) by now apply beta_small.
  pose proof G_pos; pose proof D_pos; repeat split; try positive.
  intros l x i X; eexists _, _; now apply newton_pays.
Qed.
