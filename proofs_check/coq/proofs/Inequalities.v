(* Inequalities between real numbers, which mention no game, and Lemmas 6 and 14. *)
From EFLH Require Export Sums.

(* To bound a quotient, multiply out. *)
Lemma div_le a b c : 0 < b -> a <= c * b -> a / b <= c.
Proof. intros B H; apply Rmult_le_reg_r with b; [easy | field_simplify; lra]. Qed.

(* The same holds for a lower bound. *)
Lemma le_div a b c : 0 < b -> c * b <= a -> c <= a / b.
Proof. intros B H; apply Rmult_le_reg_r with b; [easy | field_simplify; lra]. Qed.

(* Every number that is not negative lies just below a natural number. *)
Lemma next_natural x : 0 <= x -> exists n : nat, n - 1 <= x < n.
Proof.
  intros X; exists (Z.to_nat (up x)); destruct (archimed x).
  rewrite INR_IZR_INZ, Z2Nat.id; [|apply le_IZR]; lra.
Qed.

(* This names a square root, so that the rest of a proof is about polynomials. *)
Lemma root_of x : 0 <= x -> exists r, 0 <= r /\ sqrt x = r /\ x = r * r.
Proof. intros H; exists (sqrt x); rewrite sqrt_sqrt; auto using sqrt_pos. Qed.

(* A number below arbitrarily small multiples of another is not positive. *)
Lemma vanishing a b : (forall r, 0 < r <= 1 -> a <= r * b) -> a <= 0.
Proof.
  intros H; apply Rnot_lt_le; intros A; pose proof (H 1 ltac:(lra)) as B.
  assert (E : a / (2 * b) * b = a / 2) by (field; lra).
  enough (a <= a / (2 * b) * b) by lra; apply H; split; [positive | apply div_le; lra].
Qed.

(* A quadratic that is never negative has no positive discriminant. *)
Lemma discriminant a b c : 0 <= a -> (forall x, 0 <= x * x * a - 2 * x * b + c) -> b * b <= a * c.
Proof.
  intros [A | <-] H.
  - specialize (H (b / a)); scale H by a; revert H.
    replace (a * (_ + c)) with (a * c - b * b) by (field; lra); lra.
  - destruct (Req_dec b 0) as [-> | B]; [lra|]; specialize (H ((c + 1) / (2 * b))).
    assert (2 * ((c + 1) / (2 * b)) * b = c + 1) by (field; lra); lra.
Qed.

(* The exponential increases. *)
Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [H | ->]; [left; now apply exp_increasing | lra]. Qed.

(* The logarithm increases. *)
Lemma ln_le x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros X [H | ->]; [left; now apply ln_increasing | lra]. Qed.

(* So two positive numbers compare as their logarithms do. *)
Lemma ln_le_iff x y : 0 < x -> 0 < y -> x <= y <-> ln x <= ln y.
Proof. intros X Y; split; [now apply ln_le | intros H%exp_le; now rewrite !exp_ln in H]. Qed.

(* The logarithm is not negative from 1 on. *)
Lemma ln_nonneg x : 1 <= x -> 0 <= ln x.
Proof. intros H; rewrite <- ln_1; apply ln_le; lra. Qed.

(* The logarithm lies below its tangent at 1. *)
Lemma ln_above x : 0 < x -> ln x <= x - 1.
Proof. intros X; pose proof (exp_ineq1_le (ln x)) as H; rewrite exp_ln in H; lra. Qed.

(* The logarithm of a quotient is a difference. *)
Lemma ln_div x y : 0 < x -> 0 < y -> ln (x / y) = ln x - ln y.
Proof. intros X Y; unfold Rdiv; rewrite ln_mult, ln_Rinv; positive. Qed.

(* These are the lower bounds on ln T that the theorems use. *)
Lemma ln_large x : 2 <= x -> 1 / 2 <= ln x /\ (4 <= x -> 1 <= ln x).
Proof.
  pose proof (ln_le (2 * 2) x) as H; pose proof ln_lt_2; pose proof (ln_le 2 x).
  rewrite ln_mult in H by lra; lra.
Qed.

(* The logarithm lies above a parabola, by the mean value theorem. *)
Lemma ln_below m z : 0 < m <= 1 -> m <= 1 + z -> z - z * z / (2 * m) <= ln (1 + z).
Proof.
  intros M Z; set (f x := ln (1 + x) - (x - / (2 * m) * (x * x))).
  set (slope x := / (1 + x) * (0 + 1) - (1 - / (2 * m) * (1 * x + x * 1))).
  assert (Slope : forall x, m <= 1 + x -> derivable_pt_lim f x (slope x)).
  { intros x X; apply derivable_pt_lim_minus.
    - apply (derivable_pt_lim_comp (Rplus 1) ln); [|apply derivable_pt_lim_ln; lra].
      apply (derivable_pt_lim_plus (fun _ => 1) id);
        [apply derivable_pt_lim_const | apply derivable_pt_lim_id].
    - apply derivable_pt_lim_minus; [apply derivable_pt_lim_id|].
      apply derivable_pt_lim_scal, (derivable_pt_lim_mult id id); apply derivable_pt_lim_id. }
  assert (Sign : forall c, m <= 1 + c -> exists p, 0 <= p /\ slope c = c * p).
  { intros c C; exists ((1 + c - m) / (m * (1 + c))).
    split; [positive | unfold slope; algebra]. }
  assert (Zero : f 0 = 0) by (unfold f; rewrite Rplus_0_r, ln_1; lra).
  enough (0 <= f z) by (unfold f in *; lra).
  destruct (Rtotal_order z 0) as [L | [-> | L]]; [|lra|].
  all: destruct (MVT_cor2 f slope _ _ L) as (c & E & C); [intros c C; apply Slope; lra|].
  all: destruct (Sign c) as (p & P & S); [lra|]; rewrite S, Zero in E.
  all: assert (Q : 0 <= c * z) by (clear - C; nra); scale Q by p; lra.
Qed.

(* Up to 1/4, the logarithm lies below a parabola too. *)
Lemma ln_curved x : -1 < x <= 1 / 4 -> ln (1 + x) <= x - x * x / 4.
Proof.
  intros X; rewrite <- (ln_exp (x - _)); apply ln_le; [lra|]; set (y := (x - x * x / 4) / 4).
  replace (x - _) with (y + y + (y + y)) by (unfold y; lra); rewrite !exp_plus.
  pose proof (exp_ineq1_le y) as E; assert (Y : - (1 / 3) <= y) by (unfold y; clear - X; nra).
  assert (A : (1 + y) * (1 + y) <= exp y * exp y) by (apply Rmult_le_compat; lra).
  apply Rle_trans with ((1 + y) * (1 + y) * ((1 + y) * (1 + y)));
    [|apply Rmult_le_compat; positive].
  set (p := (1 - x / 4) * (1 - x / 4)); set (q := 6 + 4 * y + y * y).
  enough (Q : 4 <= p * q) by (pose proof (Rle_0_sqr x) as S; scale Q by (x²);
                              unfold Rsqr, p, q, y in *; lra).
  destruct (Rle_dec x 0) as [N | P].
  - replace 4 with (1 * 4) by lra; apply Rmult_le_compat; unfold p, q; clearbody y; clear A E; nra.
  - assert (0 <= y) by (unfold y; clear - X P; nra); apply Rle_trans with (3 / 4 * 6); [lra|].
    apply Rmult_le_compat; unfold p, q; clearbody y; clear A E; nra.
Qed.

(* For a positive base, the power is given by its formula. *)
Lemma power_exp x a : 0 < x -> power x a = exp (a * ln x).
Proof. unfold power; now destruct Rlt_dec. Qed.

(* The powers of 0 are 0. *)
Lemma power_0 a : power 0 a = 0.
Proof. unfold power; destruct Rlt_dec; lra. Qed.

(* A power of a positive number is positive. *)
Lemma power_pos x a : 0 < x -> 0 < power x a.
Proof. intros X; rewrite power_exp; positive. Qed.

(* No power is negative. *)
Lemma power_nonneg x a : 0 <= power x a.
Proof. unfold power; destruct Rlt_dec; [left; apply exp_pos | lra]. Qed.

(* Exponents add. *)
Lemma power_plus x a b c : c = a + b -> power x c = power x a * power x b.
Proof. intros ->; unfold power; destruct Rlt_dec; [rewrite <- exp_plus; f_equal|]; lra. Qed.

(* The first power of a number is that number. *)
Lemma power_1 x : 0 <= x -> power x 1 = x.
Proof. intros [X | <-]; [now rewrite power_exp, Rmult_1_l, exp_ln | apply power_0]. Qed.

(* The power 1/2 is the square root. *)
Lemma power_half x : 0 <= x -> power x (1 / 2) = sqrt x.
Proof.
  intros X; symmetry; apply sqrt_lem_1; [easy | apply power_nonneg |].
  rewrite <- (power_plus x _ _ 1) by lra; now apply power_1.
Qed.

(* A power increases with its base. *)
Lemma power_le x y a : 0 <= a -> 0 <= x <= y -> power x a <= power y a.
Proof.
  intros A [[X | <-] Y]; [|rewrite power_0; apply power_nonneg].
  rewrite !power_exp by lra; now apply exp_le, Rmult_le_compat_l, ln_le.
Qed.

(* From 1 on, a power lies between 1 and its base. *)
Lemma power_range x a : 1 <= x -> 0 <= a <= 1 -> 1 <= power x a <= x.
Proof.
  intros X A; pose proof (ln_nonneg x X) as L; rewrite power_exp by lra.
  split; [rewrite <- exp_0 | rewrite <- (exp_ln x) at 2 by lra]; apply exp_le; nra.
Qed.

(* The exponential lies below its chord from 0 to y. *)
Lemma exp_convex b y : 0 <= b <= 1 -> exp (b * y) <= 1 + b * (exp y - 1).
Proof.
  intros B; assert (Tangent : forall z, exp (b * y) * (1 + (z - b * y)) <= exp z).
  { intros z; replace (exp z) with (exp (b * y) * exp (z - b * y))
      by (rewrite <- exp_plus; f_equal; lra).
    apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le]. }
  pose proof (Tangent 0) as P; pose proof (Tangent y) as Q; rewrite exp_0 in P.
  scale P by (1 - b); scale Q by b; lra.
Qed.

(* The concave function z^b lies below its tangent at x. *)
Lemma power_tangent x z b : 0 < x -> 0 <= z -> 0 <= b <= 1 ->
  power z b <= power x b + b * (z - x) / power x (1 - b).
Proof.
  intros X Z B; pose proof (power_pos x (1 - b) X) as Q; pose proof (power_pos x b X) as P.
  pose proof (power_plus x b (1 - b) 1 ltac:(lra)) as E; rewrite power_1 in E by lra.
  replace (_ + _) with (power x b * (1 + b * (z / x - 1))).
  2: { revert P Q E; generalize (power x b) (power x (1 - b)); intros p q P Q ->; field; lra. }
  destruct Z as [Z | <-]; [|rewrite power_0; positive].
  rewrite <- (exp_ln (z / x)) by positive; eapply Rle_trans;
    [|apply Rmult_le_compat_l, exp_convex; lra].
  rewrite !power_exp, <- exp_plus, ln_div by lra; apply exp_le; lra.
Qed.

(* Cutting y rounds off an interval of x pays for 2·√y, if y ≥ x^(2 − 2b)/2. This is the one
   recursion behind Lemmas 6 and 14 and Theorems 3 and 8. *)
Lemma root_recursion x y b : 1 / 2 <= b <= 1 -> 0 < x -> power x (2 - 2 * b) / 2 <= y <= x ->
  6 * power (x - y) b + 2 * sqrt y <= 6 * power x b.
Proof.
  intros B X Y; pose proof (power_tangent x (x - y) b X ltac:(lra) ltac:(lra)) as Tangent.
  rewrite (power_plus x (1 - b) (1 - b)) in Y by lra; pose proof (power_pos x (1 - b) X) as Q.
  set (q := power x (1 - b)) in *; destruct (root_of y) as (r & R0 & -> & E); [clear - Y; nra|].
  assert (S : q <= 3 / 2 * r) by (clear - Y E R0; nra).
  enough (r / 3 <= b * y / q) by lra; apply le_div; [easy|]; scale S by r.
  assert (Half : 1 / 2 <= b) by lra; scale Half by (r * r); subst y; lra.
Qed.

(* This is the recursion of Lemma 12, where a piece costs a constant. *)
Lemma constant_recursion x y e : 0 < e < 1 -> 0 < x -> power x (1 - e) / 2 <= y <= x ->
  power (x - y) e + e / 2 <= power x e.
Proof.
  intros E X [Y Fit]; pose proof (power_tangent x (x - y) e X ltac:(lra) ltac:(lra)) as Tangent.
  enough (e / 2 <= e * y / power x (1 - e)) by lra.
  apply le_div; [now apply power_pos | scale Y by e; lra].
Qed.

(* Lemma 6 is the recursion at b = 3/4. *)
Lemma basic_recursion : Lemma_6.
Proof.
  intros x X; pose proof (root_recursion x (sqrt x / 2) (3 / 4)) as H.
  pose proof (power_range x (1 / 2) X) as Range; pose proof (sqrt_pos (sqrt x / 2)).
  replace (2 - 2 * (3 / 4)) with (1 / 2) in H by lra; rewrite power_half in * by lra; lra.
Qed.

(* Lemma 14 is the recursion at b = (1 + ε)/2. *)
Lemma full_recursion : Lemma_14.
Proof.
  intros x e X E; pose proof (power_range x (1 - e) X ltac:(lra)) as Range.
  pose proof (root_recursion x (power x (1 - e) / 2) ((1 + e) / 2)) as H.
  replace (2 - 2 * ((1 + e) / 2)) with (1 - e) in H by lra.
  pose proof (power_le (x / 2) x ((1 - e) / 2) ltac:(lra) ltac:(lra)) as Half.
  destruct (root_of (power x (1 - e) / 2)) as (r & R0 & Root & Square); [lra|].
  rewrite (power_plus x ((1 - e) / 2) ((1 - e) / 2)) in Square by lra.
  assert (power x ((1 - e) / 2) <= 2 * r) by (clear - R0 Square; nra); lra.
Qed.
