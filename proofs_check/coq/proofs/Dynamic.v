(* Theorem 11, for any expert whose regret bound comes from a quadratic potential. *)
From EFLH Require Export Blocks.

(* A quadratic that is never negative, capped at r, rises by at most 2·√(r·s) per unit of length. *)
Lemma capped p b c r s e : 0 <= p -> 0 <= r -> 0 <= s -> 0 <= e -> c <= s * e ->
  (forall x, 0 <= x * x * p - 2 * x * b + c) ->
  Rmin r (p + 2 * b + c) <= p + 2 * sqrt (r * s) * sqrt e.
Proof.
  intros P R0 S0 E0 Small B%discriminant; [|easy].
  rewrite sqrt_mult, (Rmult_assoc 2), (Rmult_assoc (sqrt r)), <- sqrt_mult by easy.
  destruct (root_of (s * e)) as (w & W & -> & E); [positive|]; rewrite E in Small.
  destruct (root_of r R0) as (q & Q & -> & ->), (root_of p P) as (a & A & _ & ->).
  assert (Cross : b <= a * w).
  { apply Rsqr_incr_0_var; [|positive]; scale Small by (a * a); unfold Rsqr; lra. }
  clear - Cross W Small Q A; destruct (Rle_dec (a + w) q).
  - eapply Rle_trans; [apply Rmin_r | nra].
  - eapply Rle_trans; [apply Rmin_l|]; clear Cross Small; destruct (Rle_dec q a); nra.
Qed.

Section Potentials.
Context {game : Game R} {setting : Setting game}.

(* After n rounds, an expert that was born in round i has the point `z n`, the potential `Phi n u`
   against u, and the allowance `B n`. The potential is at most s₀ + s₁·n times a squared length. *)
Record Potential (z : nat -> list R) i C s0 s1 (Phi : nat -> list R -> R) (B : nat -> R) := {
  stays : forall n, K (z n);
  potential_nonneg : forall n u, K u -> 0 <= Phi n u;
  at_birth : forall u, K u -> Phi O u <= B O;
  allowance : forall n, S n <= T -> B (S n) <= C * (1 + ln T);
  paid_round : forall n u, K u -> value (loss (i + n)) (z n) - value (loss (i + n)) u
                                  <= Phi n u - Phi (S n) u + B (S n) - B n;
  quadratic : forall (n : nat) u v, K u -> K v -> exists b c, Phi n v = Phi n u + 2 * b + c /\
    c <= (s0 + s1 * n) * ‖v ⊖ u‖² /\ forall x, 0 <= x * x * Phi n u - 2 * x * b + c }.
Definition has_potential (A : OCO) C s0 s1 := 0 <= C /\ 0 <= s0 /\ 0 <= s1 /\ forall l x i, K x ->
  exists Phi B, Potential (fun n => point (after_rounds (A l x) i n)) i C s0 s1 Phi B.

(* The potentials telescope, so such an expert has a logarithmic regret. *)
Lemma potential_is_logarithmic A C s0 s1 : has_potential A C s0 s1 -> has_log_regret A C.
Proof.
  intros (C0 & _ & _ & H); split; [easy|]; intros l x i n X _ own.
  destruct (H l x i X) as (Phi & B & [Stays Nonneg Birth Allowance Round _]).
  split; [apply Stays|]; intros u U N; rewrite <- S_INR in N.
  assert (Telescope : forall m, regret own (fun _ => u) i m <= B m - Phi m u).
  { intros m; induction m as [|m IH]; [specialize (Birth u U); rewrite regret_0; lra|].
    rewrite regret_last; unfold own at 2; replace (i + m - i)%nat with m by lia.
    specialize (Round m u U); lra. }
  generalize (Telescope (S n)) (Nonneg (S n) u U) (Allowance n N); lra.
Qed.

Context (eps : R) (Eps : 0 < eps < 1) alpha (Alpha : exp_concave alpha).
Context A C s0 s1 (Pays : has_potential A C s0 s1) u (Comparators : forall t : nat, K (u t)).
Notation regret_of := (regret (play (algorithm_3 A alpha eps)) u).
Notation r := (lemma_12_bound alpha eps C T).
Notation kappa m := (2 * sqrt (r * (s0 + s1 * INR m))).
Let Stays := logarithmic_stays A C (potential_is_logarithmic A C s0 s1 Pays).

(* Lemma 12's bound for the whole game is at least G·D. *)
Lemma bound_large : 0 < G * D <= r.
Proof.
  pose proof T_large; pose proof GD_pos.
  destruct (bound_facts eps Eps alpha Alpha C (proj1 Pays) T); lra.
Qed.

(* While its potential is below r, an expert keeps up. Once it reaches r, it pays for the rest. *)
Lemma followed m l x i n : K x -> (n <= m)%nat -> S n <= T ->
  keeps_up eps alpha C (fun t => point (after_rounds (A l x) i (t - i))) u (kappa m) i n.
Proof.
  intros X Young Fits; pose proof bound_large; pose proof Pays as (_ & S0 & S1 & Experts).
  destruct (Experts l x i X) as (Phi & B & [_ Nonneg Birth Allowance Round Quadratic]).
  assert (Cap : forall k t t', (k <= m)%nat ->
    Rmin r (Phi k (u t')) <= Phi k (u t) + kappa m * sqrt ‖u t' ⊖ u t‖²).
  { intros k t t' Age; destruct (Quadratic k (u t) (u t')) as (b & c & -> & Small & Sign); auto.
    cast Age; apply capped; auto using square_nonneg; try positive.
    apply (Rle_trans _ _ _ Small), Rmult_le_compat_r;
      [apply square_nonneg | scale Age by s1; lra]. }
  unfold keeps_up; set (z := fun t => point _); set (k := kappa m) in *.
  match goal with |- _ \/ ?gains => enough (regret z u i (S n)
    <= B (S n) - Phi (S n) (u (i + n)%nat) + k * path u i n \/ gains) as [Whole | Gain] end;
    [left; generalize (Allowance n Fits) (Nonneg (S n) _ (Comparators (i + n))); lra | now right |].
  induction n as [|n IH]; rewrite regret_last; unfold z at 2.
  - left; replace (i + 0 - i)%nat with O by lia; change (path u i 0) with 0; rewrite regret_0.
    generalize (Birth _ (Comparators (i + 0))) (Round O _ (Comparators (i + 0))); lra.
  - rewrite (S_INR (S n)) in Fits; replace (i + S n - i)%nat with (S n) by lia.
    destruct IH as [IH | (e & Early & Gain)]; [lia | lra | | right; exists e; split; [lia | easy]].
    specialize (Cap (S n) (i + n)%nat (S (i + n)) Young); unfold Rmin in Cap; destruct Rle_dec.
    + right; exists n; split; [lia|]; rewrite path_last; specialize (Allowance n); lra.
    + left; specialize (Round (S n) _ (Comparators (i + S n))).
      rewrite path_last, Nat.add_succ_r in *; lra.
Qed.

(* An interval that fits in n blocks of m + 1 rounds costs r for each, and κ for a unit of path. *)
Lemma blocks m n : forall s x, (1 <= s)%nat -> (x < n * S m)%nat -> (s + x)%nat <= T ->
  regret_of s (S x) <= n * r + kappa m * path u s x.
Proof.
  assert (One : forall s x, (1 <= s)%nat -> (x <= m)%nat -> (s + x)%nat <= T ->
    regret_of s (S x) <= r + kappa m * path u s x).
  { intros s x First Short Last; eapply Rle_trans.
    - apply (one_block eps Eps alpha Alpha C (proj1 Pays) A Stays u Comparators m (kappa m));
        auto using followed; positive.
    - apply Rplus_le_compat_r, (bound_facts eps Eps alpha Alpha C (proj1 Pays)).
      cast First; rewrite plus_INR in Last; pose proof (pos_INR x); lra. }
  pose proof bound_large; induction n as [|n IH]; intros s x First Fits Last; [lia|].
  rewrite S_INR; destruct (le_lt_dec x m) as [Short | Long].
  - specialize (One s x First Short Last); assert (0 <= n * r) by positive; lra.
  - assert (exists y, x = S m + y)%nat as [y ->] by (exists (x - S m)%nat; lia).
    assert (Below : forall k, (k <= s + (S m + y))%nat -> k <= T) by (intros k N%le_INR; lra).
    specialize (One s m First (le_n _) ltac:(apply Below; lia)).
    specialize (IH (s + S m)%nat y ltac:(lia) ltac:(lia) ltac:(apply Below; lia)).
    rewrite <- Nat.add_succ_r, regret_split, path_split, path_last.
    assert (0 <= kappa m * sqrt ‖u (S (s + m)) ⊖ u (s + m)%nat‖²) by positive; lra.
Qed.

(* About ρ blocks balance the two terms, for any ρ ≥ max(1, N^(1/3)·P^(2/3)), in N rounds. *)
Lemma balanced (x : nat) rho : x + 1 <= T -> 1 <= rho -> (x + 1) * path u 1 x ^ 2 <= rho ^ 3 ->
  regret_of 1 (S x) <= rho * (3 * r + (s0 + s1)).
Proof.
  intros Last Rho Path; pose proof bound_large as Large; pose proof Pays as (_ & S0 & S1 & _).
  pose proof (pos_INR x); destruct (Rle_lt_dec (x + 1) rho) as [Few | Many].
  { eapply Rle_trans; [now apply trivial_excess|]; rewrite S_INR; apply Rmult_le_compat; lra. }
  destruct (next_natural rho) as [n N]; [lra|].
  assert (Some : n <> O) by (intros ->; simpl in N; lra).
  pose proof (Nat.mul_succ_div_gt x n Some) as Up; pose proof (Nat.mul_div_le x n Some) as Down.
  set (m := (x / n)%nat) in *; cast Down.
  eapply Rle_trans; [apply (blocks m n 1 x (le_n _) Up); rewrite plus_INR; simpl INR; lra|].
  set (R := r) in *; set (p := path u 1 x) in *; set (s := s0 + s1 * m).
  assert (Scale : s * rho <= (s0 + s1) * (x + 1)).
  { assert (Short : m * rho <= x + 1) by (pose proof (pos_INR m) as M; clear - Down N M; nra).
    apply Rlt_le in Many; scale Short by s1; scale Many by s0; unfold s; lra. }
  assert (Square : s * (p * p) <= (s0 + s1) * (rho * rho)).
  { apply Rmult_le_reg_r with rho; [lra|]; pose proof (path_nonneg u 1 x : 0 <= p).
    scale Scale by (p * p); scale Path by (s0 + s1); lra. }
  destruct (root_of (R * s)) as (q & _ & -> & Q); [unfold s; positive|].
  assert (2 * q * p <= rho * (R + (s0 + s1))).
  { apply Rsqr_incr_0_var; [|positive]; scale Square by R; apply (f_equal (Rmult (p * p))) in Q.
    pose proof (Rle_0_sqr (rho * (R - (s0 + s1)))); unfold Rsqr in *; lra. }
  assert (n * R <= 2 * rho * R) by (apply Rmult_le_compat_r; lra); lra.
Qed.

(* That holds for the paper's factor, since a path is no shorter in ℓ₁. *)
Lemma dynamic_regret (n : nat) : 1 <= n <= T -> regret_of 1 n
  <= Rmax 1 (power T (1 / 3) * power (path_length u n) (2 / 3)) * (3 * r + (s0 + s1)).
Proof.
  intros N; destruct n as [|x]; [simpl in N; lra|]; rewrite S_INR in N.
  apply balanced; [lra | apply Rmax_l |]; pose proof (path_nonneg u 1 x) as Nonneg.
  assert (Longer : path u 1 x <= path_length u (S x)).
  { unfold path_length; replace (S x - 1)%nat with x by lia.
    apply sum_le; intros t _; apply euclidean_le_l1. }
  set (P := path_length _ _) in *; apply Rle_trans with (T * P ^ 2).
  { apply Rmult_le_compat; [lra | apply pow2_ge_0 | lra | now apply pow_incr]. }
  eapply Rle_trans; [|apply pow_incr; split; [|apply Rmax_r]].
  2: apply Rmult_le_pos; apply power_nonneg.
  rewrite <- (power_1 T), <- (power_1 P) at 1 by lra.
  rewrite (power_plus T (1 / 3) (2 / 3) 1), (power_plus T (1 / 3) (1 / 3) (2 / 3)) by lra.
  rewrite (power_plus P (1 / 3) (2 / 3) 1), (power_plus P (1 / 3) (1 / 3) (2 / 3)) by lra.
  right; ring.
Qed.
End Potentials.

(* So Theorem 11 holds for every expert that has such a potential. *)
Lemma theorem_11_by_potential {game : Game R} {setting : Setting game} A C s0 s1 :
  has_potential A C s0 s1 -> theorem_11_for A C (s0 + s1).
Proof.
  intros Pays; pose proof (potential_is_logarithmic _ _ _ _ Pays) as Own; split; [easy|].
  intros alpha eps Eps Alpha; split; [now apply (logarithmic_regret _ _ A C)|].
  intros u n U N; now apply dynamic_regret.
Qed.

(* Theorem 11's order follows from Lemma 12's. *)
Lemma dynamic_rate : Theorem_11_rate.
Proof.
  intros game setting alpha eps C sigma P Eps Alpha C0 Sigma; pose proof T_large as Horizon.
  assert (Long : 1 <= T) by lra.
  pose proof (logarithmic_rate game setting C alpha eps T Eps Alpha C0 Long) as Rate.
  destruct (ln_large T Horizon) as [L _], (power_range T eps) as [One _]; [lra..|].
  assert (Half : 1 / 2 <= power T eps * ln T / eps) by (apply le_div; [lra | clear Rate; nra]).
  rewrite (power_plus T eps (1 / 3) (1 / 3 + eps)), (Rmult_assoc (power T eps)) by lra.
  rewrite <- (Rmult_1_r (power T eps)), RmaxRmult at 1 by lra; unfold theorem_11_bound.
  set (factor := Rmax _ _); assert (1 <= factor) by apply Rmax_l.
  scale Rate by factor; scale Half by (factor * sigma); lra.
Qed.
