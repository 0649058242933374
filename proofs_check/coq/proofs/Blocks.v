(* The one induction behind Lemma 12 and Theorem 11, and Lemma 12 itself. *)
From EFLH Require Export Convex Exponential.

(* This is the Euclidean length of the n moves of u from round s on. *)
Definition path (u : nat -> list R) s n := sum (fun t => sqrt ‖u (S t) ⊖ u t‖²) (seq s n).

(* A path may be cut in two. *)
Lemma path_split u s a b : path u s (a + b) = path u s a + path u (s + a) b.
Proof. unfold path; now rewrite seq_app, sum_app. Qed.

(* One more move adds its length. *)
Lemma path_last u s n : path u s (S n) = path u s n + sqrt ‖u (S (s + n)) ⊖ u (s + n)%nat‖².
Proof. apply sum_last. Qed.

(* A length is not negative. *)
Lemma path_nonneg u s n : 0 <= path u s n.
Proof. apply sum_nonneg; auto using sqrt_pos. Qed.

Section Block.
Context {game : Game R} {setting : Setting game} (eps : R) (Eps : 0 < eps < 1).
Context alpha (Alpha : exp_concave alpha) (C : R) (C0 : 0 <= C).
Notation bound := (lemma_12_bound alpha eps C).
Notation E := (C * (1 + ln T) + ln T / alpha).
Notation F := (ln (top_level eps) / alpha).

(* Each term of Lemma 12's bound is at least 0, and the bound grows with the interval. *)
Lemma bound_facts (y : R) : 1 <= y <= T ->
  0 <= E /\ 0 <= F /\ E + F + 2 * (G * D) <= bound y <= bound T.
Proof.
  intros Y; destruct (ln_large T T_large) as [L _], Alpha as [A _].
  pose proof (top_positive eps Eps T_large) as Top; apply (le_INR 1), ln_nonneg in Top.
  assert (E0 : 0 <= E) by positive; assert (F0 : 0 <= F) by positive.
  destruct (power_range y eps) as [One _]; [lra..|].
  assert (Low : 1 <= 2 * power y eps / eps) by (apply le_div; lra); scale Low by E.
  assert (High : power y eps <= power T eps) by (apply power_le; lra); scale High by (E / eps).
  unfold lemma_12_bound; lra.
Qed.

(* An expert z that is born in round i either keeps up with the comparators u for n + 1 rounds, or
   gains so much on them earlier that it pays for all the rest. A unit of path costs κ. *)
Definition keeps_up (z u : nat -> list R) kappa i n :=
  regret z u i (S n) <= C * (1 + ln T) + kappa * path u i n \/
  exists e, (e < n)%nat /\
    regret z u i (S e) <= C * (1 + ln T) + kappa * path u i (S e) - bound T.

Context (A : @OCO R) (Stays : stays_in_K A).
Context (u : nat -> list R) (Comparators : forall t, K (u t)).
Notation algorithm := (algorithm_3 A alpha eps).
Notation regret_of := (regret (play algorithm) u).

(* No round costs more than G·D. *)
Lemma trivial_excess s n : (1 <= s)%nat -> regret_of s n <= n * (G * D).
Proof. intros First; apply trivial_bound; split; [apply mixture_inside; easy || lia | easy]. Qed.

(* If the experts keep up until the age m, Algorithm 3 does so on intervals of m + 1 rounds. *)
Lemma one_block m kappa : 0 <= kappa ->
  (forall l x i (n : nat), K x -> (n < 4 * l)%Z -> (n <= m)%nat -> S n <= T ->
     keeps_up (fun t => point (after_rounds (A l x) i (t - i))) u kappa i n) ->
  forall x s, (1 <= s)%nat -> (x <= m)%nat -> (s + x)%nat <= T ->
  regret_of s (S x) <= bound (x + 1) + kappa * path u s x.
Proof.
  intros Kappa Keeps x; induction x as [x IH] using lt_wf_ind; intros s First Short Last.
  assert (Path : forall r n, 0 <= kappa * path u r n) by auto using Rmult_le_pos, path_nonneg.
  assert (Below : forall n, (n <= s + x)%nat -> n <= T) by (intros n N%le_INR; lra).
  assert (Range : forall n, (n <= x)%nat -> 1 <= n + 1 <= T).
  { intros n N; pose proof (pos_INR n); split; [lra | rewrite <- S_INR; apply Below; lia]. }
  destruct (bound_facts _ (Range x (le_n _))) as (E0 & F0 & Low & _); pose proof GD_pos.
  destruct (le_lt_dec 2 x) as [Long | Brief].
  2: { eapply Rle_trans; [now apply trivial_excess|]; cast Brief; rewrite S_INR.
       specialize (Path s x); scale Brief by (G * D); lra. }
  destruct (covering_birth eps Eps T_large s x First Long Last)
    as (z & y & b & a & Ex & _ & Born & Lives & Old).
  set (i := (s + z)%nat) in *; destruct (kept_schedule eps Eps _ _ Born) as [Birth _].
  assert (Piece : regret_of i (S y) <= E + ln (crowd eps i) / alpha + kappa * path u i y).
  { assert (Lag : forall e, (e <= y)%nat -> regret_of i (S e)
      <= ln T / alpha + ln (crowd eps i) / alpha + regret (own eps alpha A a) u i (S e)).
    { intros e Young; rewrite (regret_via (own eps alpha A a)); apply Rplus_le_compat_r.
      apply lag_small; try easy; try apply Below; lia. }
    unfold own, first in Lag; rewrite Birth in Lag; apply kept_lifespan in Born; [|easy].
    destruct (Keeps (tuning a) (origin algorithm i) i y) as [Whole | (e & Early & Gain)];
      [| lia | lia | apply Below; lia | specialize (Lag y (le_n _)); lra |].
    { destruct i; [apply starts_inside | now apply origin_inside, mixture_inside]. }
    specialize (Lag e ltac:(lia)); assert (exists r, y = S e + r)%nat as [r ->]
      by (exists (y - S e)%nat; lia).
    rewrite <- Nat.add_succ_r, regret_split, path_split.
    specialize (IH r ltac:(lia) (i + S e)%nat ltac:(lia) ltac:(lia) ltac:(apply Below; lia)).
    destruct (bound_facts _ (Range r ltac:(lia))); lra. }
  replace (S x) with (z + S y)%nat by lia; rewrite regret_split, Ex at 1.
  replace (path u s x) with (path u s z + path u i y) by now rewrite Ex, path_split.
  rewrite <- Ex; fold i; destruct z as [|z].
  - pose proof (crowd_range eps Eps i) as [One Crowd%ln_le]; [|lra]; destruct Alpha as [A0 _].
    scale Crowd by (/ alpha); specialize (Path s O); rewrite regret_0; lra.
  - replace (crowd eps i) with 1 in Piece
      by (unfold crowd; destruct (Nat.eqb_spec i 1); easy || lia).
    specialize (IH z ltac:(lia) s First ltac:(lia) ltac:(apply Below; lia)); rewrite ln_1 in Piece.
    rewrite path_last; assert (0 <= kappa * sqrt ‖u (S (s + z)) ⊖ u (s + z)%nat‖²) by positive.
    enough (bound (z + 1) + E <= bound (x + 1)) by lra; cast Ex; cast Long; pose proof (pos_INR z).
    pose proof (constant_recursion x y eps Eps ltac:(lra) ltac:(lra)) as Recursion.
    replace (x - y) with (z + 1) in Recursion by lra.
    assert (Drop : power (z + 1) eps + eps / 2 <= power (x + 1) eps).
    { apply (Rle_trans _ _ _ Recursion), power_le; lra. }
    unfold lemma_12_bound; set (e := E) in *; scale Drop by (2 * e / eps).
    assert (2 * e / eps * eps = 2 * e) by (field; lra); lra.
Qed.
End Block.

(* An expert with a logarithmic regret stays in K. *)
Lemma logarithmic_stays {game : Game R} {setting : Setting game} A C :
  has_log_regret A C -> stays_in_K A.
Proof. intros [_ H] l x i n X N; replace n with (i + n - i)%nat by lia; now apply H. Qed.

(* Lemma 12 is the case of a comparator that does not move. *)
Lemma logarithmic_regret : Lemma_12.
Proof.
  intros game setting A C alpha eps Eps Alpha Own; pose proof (logarithmic_stays A C Own) as Stays.
  split; [|now apply mixture_plays]; apply by_intervals; intros u s [|x] U First N Last; [lia|].
  rewrite S_INR in *; destruct Own as [C0 Own]; eapply Rle_trans.
  - apply (one_block eps Eps alpha Alpha C C0 A Stays _ (fun _ => U) x 0); try easy;
      [lra | | rewrite plus_INR; lra].
    intros l y i n Y Lives _ Fits; left; rewrite Rmult_0_l, Rplus_0_r.
    rewrite S_INR in Fits; now apply Own.
  - lra.
Qed.

(* Its bound is O(I^ε·log T / ε). *)
Lemma logarithmic_rate : Lemma_12_rate.
Proof.
  intros game setting C alpha eps I Eps Alpha C0 Length; pose proof GD_pos.
  destruct (ln_large T T_large) as [L _], (power_range I eps) as [One _]; [lra..|].
  pose proof (top_positive eps Eps T_large) as Top; cast Top.
  destruct (few_levels eps Eps T_large); pose proof (ln_above (top_level eps)).
  set (rate := power I eps * ln T / eps).
  assert (Plain : ln T / eps <= rate) by (scale One by (ln T / eps); unfold rate; lra).
  assert (ln T <= ln T / eps) by (apply le_div; [|clear - L Eps; nra]; lra).
  assert (top_level eps <= 4 * ln T / eps) by (apply le_div; lra).
  assert (Levels : ln (top_level eps) <= 4 * rate) by lra; scale Levels by (/ alpha).
  assert (Rounds : 1 <= 2 * rate) by lra; scale Rounds by (G * D).
  scale L by (C * power I eps / eps); unfold lemma_12_bound, rate in *; lra.
Qed.
