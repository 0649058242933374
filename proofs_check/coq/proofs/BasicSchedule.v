(* Algorithm 1's schedule covers every interval, with few experts: Lemmas 4 and 5. *)
From Coq Require Import ZifyBool.
From EFLH Require Export Lives.

Section Periods.
Local Open Scope Z_scope.

(* Each period is twice the square of the one before. *)
Lemma period_next k : period (S k) = 2 * period k * period k.
Proof.
  unfold period; pose proof (Z.pow_pos_nonneg 2 k); rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  replace (2 * 2 ^ k - 1) with (1 + (2 ^ k - 1) + (2 ^ k - 1)) by lia.
  now rewrite !Z.pow_add_r by lia.
Qed.

(* A period exceeds its level. *)
Lemma period_large (k : nat) : k < period k.
Proof. induction k as [|k IH]; [easy | rewrite period_next; nia]. Qed.

(* A period divides all the later ones. *)
Lemma period_divides j k : (j <= k)%nat -> (period j | period k).
Proof. intros H; induction H; [easy | rewrite period_next; now apply Z.divide_mul_r]. Qed.

(* The search ends at a level whose period divides t, while the next does not. *)
Lemma level_spec (t : nat) : 1 <= t -> (period (level t) | t) /\ ~ (period (S (level t)) | t).
Proof.
  intros First; enough (H : forall steps k : nat, (period k | t) -> t <= k + steps ->
    (period (climb t steps k) | t) /\ ~ (period (S (climb t steps k)) | t)).
  { apply H; [apply Z.divide_1_l | lia]. }
  intros steps; induction steps as [|steps IH]; intros k Divides Enough; cbn [climb].
  all: pose proof (period_large (S k)).
  - split; [easy | intros Next%Z.divide_pos_le; lia].
  - destruct (Z.eqb_spec (t mod period (S k)) 0) as [E | E]; rewrite Z.mod_divide in E by lia.
    + apply IH; [easy | lia].
    + easy.
Qed.

(* So the level is the largest k whose period divides t, as the repaired line 3 says. *)
Lemma level_largest (t : nat) k : 1 <= t -> (period k | t) <-> (k <= level t)%nat.
Proof.
  intros [Yes No]%level_spec; split; intros H; [apply Nat.nlt_ge; intros L; apply No|].
  all: eapply Z.divide_trans; [apply period_divides|]; eassumption.
Qed.

(* Every positive number lies between two successive periods. *)
Lemma between_periods n : 1 <= n -> exists k, period k <= n < period (S k).
Proof.
  intros N; enough (H : forall m, n < period m -> exists k, period k <= n < period (S k)).
  { apply (H (Z.to_nat n)); pose proof (period_large (Z.to_nat n)); lia. }
  intros m; induction m as [|m IH]; intros Below; [change (period 0) with 1 in Below; lia|].
  destruct (Z.lt_ge_cases n (period m)); [auto | now exists m].
Qed.

(* An interval of x + 1 ≥ 4 rounds has a birth of period h, between 2h and 4h before its end. *)
Lemma basic_piece (s x : nat) : (1 <= s)%nat -> (3 <= x)%nat -> exists (z y : nat) h,
  x = (z + y)%nat /\ 2 * h <= y < 4 * h /\ x < 8 * h * h /\
  In {| birth := s + z;  lifespan := 4 * h;  tuning := 4 * h |} (born_1 (s + z)).
Proof.
  intros First Long; pose proof (Z.div_mod (x + 1) 4); pose proof (Z.mod_pos_bound (x + 1) 4).
  destruct (between_periods ((x + 1) / 4)) as [k Fits]; [lia|]; rewrite period_next in Fits.
  pose proof (period_large k); remember (period k) as h eqn:Eh.
  assert (exists q r, s + x - 3 * h = 2 * h * q + r /\ 0 <= r < 2 * h) as (q & r & Eq & Rest).
  { eexists _, _; split; [apply Z.div_mod | apply Z.mod_pos_bound]; lia. }
  set (y := Z.to_nat (2 * h + r)); exists (x - y)%nat, y, h; repeat split; try lia; left.
  set (i := (s + (x - y))%nat); assert (Odd : Z.of_nat i = (2 * q + 1) * h) by lia.
  enough (level i = k) as -> by now subst h.
  apply Nat.le_antisymm; [apply Nat.nlt_ge; intros [c Even]%level_largest | apply level_largest];
    try lia; [|rewrite Odd, Eh; apply Z.divide_factor_r].
  rewrite period_next, <- Eh in Even; enough (2 * q + 1 = 2 * (c * h)) by lia.
  apply (Z.mul_cancel_r _ _ h); lia.
Qed.

(* Every expert lives for at least 4 rounds. *)
Lemma basic_life t : exists l, born_1 t = [{| birth := t; lifespan := l; tuning := l |}] /\ 4 <= l.
Proof. eexists; split; [easy|]; pose proof (period_large (level t)); lia. Qed.

(* So `born_1` is a schedule. *)
Lemma basic_schedule : schedule born_1.
Proof. intros t a; destruct (basic_life t) as (l & -> & L); intros [<- | []]; cbn; lia. Qed.

(* Some expert is always alive. *)
Lemma basic_never_empty t : (1 <= t)%nat -> alive born_1 t <> [].
Proof. destruct t; [lia | now intros _ [_ H]%app_eq_nil]. Qed.
End Periods.

(* This is Lemma 4. An interval of at most 3 rounds takes its last round or the one before. *)
Lemma basic_covering : Lemma_4.
Proof.
  intros game A s t [First%(INR_le 1) Order%INR_le].
  destruct (Nat.le_exists_sub s t Order) as (x & -> & _); rewrite plus_INR.
  replace (x + s - s) with (INR x) by lra; destruct (root_of x) as (r & R0 & -> & E); [positive|].
  assert (exists z (y : nat) a, x = (z + y)%nat /\ In a (born_1 (s + z)) /\ (y < lifespan a)%Z
                                /\ (x <= 4 * y * y)%nat) as (z & y & a & Ex & Born & Long & Old).
  { destruct (le_lt_dec 3 x) as [X | X].
    - destruct (basic_piece s x First X) as (z & y & h & Ex & Y & Short & Born).
      eexists z, y, _; repeat split; [easy | exact Born | easy | nia].
    - destruct (basic_life (s + (x - 1))) as (l & Born & L); eexists (x - 1)%nat, (Nat.min 1 x), _.
      rewrite Born; repeat split; [lia | now left | cbn [lifespan]; lia | nia]. }
  replace (x + s)%nat with (s + z + y)%nat by lia.
  apply (covered_by _ born_1 s z y a); try easy;
    [apply multiplicative_runs | apply basic_schedule |].
  cast Old; pose proof (pos_INR y); clear Ex; nra.
Qed.

(* Of the levels up to h ≥ 1, at most 4h + 1 experts are alive: 2 of level 0, and 3 of level 1. *)
Lemma few_of_low_levels (t h : nat) : (1 <= h)%nat ->
  sum (fun i => count ((level i <=? h) && ((t - i)%nat <? 4 * period (level i))%Z)) (seq 1 t)
  <= 4 * h + 1.
Proof.
  intros H; induction H as [|h _ IH].
  - apply Rle_trans with (sum (fun i =>
      recent t 2 2 1 i + recent t 8 1 2 i + recent t 8 1 4 i + recent t 8 1 6 i) (seq 1 t)).
    2: { rewrite !sum_plus; replace (4 * 1%nat + 1) with (2 + 1 + 1 + 1) by (simpl; lra).
         repeat apply Rplus_le_compat; now apply few_recent. }
    apply sum_le; intros i I%in_seq; destruct (level_spec i) as [Yes No]; [lia|].
    assert (Count : forall b, count b = IZR (Z.b2z b)) by now intros [].
    unfold recent; rewrite !Count, <- !plus_IZR; apply IZR_le.
    destruct (level i) as [|[|k]]; [| |cbn [Nat.leb andb]; lia].
    all: rewrite <- Z.mod_divide in Yes, No by easy; revert Yes No.
    all: change (period 0) with 1%Z; change (period 1) with 2%Z; change (period 2) with 8%Z.
    all: clear; Zify.zify; Z.div_mod_to_equations; lia.
  - pose proof (period_large (S h)); pose proof (few_recent t (period (S h)) 4 0) as Few.
    eapply Rle_trans; [|rewrite S_INR; instantiate (1 := 4 * h + 1 + 4); lra].
    eapply Rle_trans; [|apply Rplus_le_compat; [exact IH | apply Few; lia]].
    rewrite <- sum_plus; apply sum_le; intros i I%in_seq.
    destruct (level_spec i) as [Yes _]; [lia|].
    pose proof (count_range ((_ mod _ =? 0) && _)%Z : 0 <= recent t (period (S h)) 4 0 i <= 1).
    destruct (Nat.leb_spec (level i) (S h)), (Nat.leb_spec (level i) h); try lia; try lra.
    replace (level i) with (S h) in * by lia; apply Z.mod_divide in Yes; [|lia].
    unfold recent; rewrite Z.sub_0_r, Yes; cbn [andb count Z.eqb]; lra.
Qed.

(* Only the levels up to log₂(1 + log₂ x) have a period of at most x. *)
Lemma few_periods (h : nat) x : IZR (period h) <= x -> h <= log2 (1 + log2 x).
Proof.
  assert (Positive : forall k, 0 < IZR (period k)).
  { intros k; apply IZR_lt; pose proof (period_large k); lia. }
  assert (E : ln (IZR (period h)) = (2 ^ h - 1) * ln 2).
  { induction h as [|h IH]; [change (period 0) with 1%Z; rewrite ln_1; lra|].
    specialize (Positive h); rewrite period_next, !mult_IZR, !ln_mult, IH by positive; simpl; lra. }
  intros H%ln_le; [|easy]; pose proof ln_lt_2; apply le_div; [lra|]; rewrite <- ln_pow by lra.
  apply ln_le; [apply pow_lt; lra|]; enough (2 ^ h - 1 <= log2 x) by lra; apply le_div; lra.
Qed.

(* This is Lemma 5, for every round up to x. *)
Lemma basic_size {game : Game R} A (t : nat) x : 1 <= t <= x ->
  length (active (algorithm_1 A) t) <= 4 * log2 (1 + log2 x) + 1.
Proof.
  intros [First%(INR_le 1) Last]; destruct (between_periods t) as (h & Low & High); [lia|].
  pose proof (few_periods h x) as Few; cast Low.
  enough (length (active (algorithm_1 A) t) <= 4 * h + 1) by lra; destruct h as [|h].
  { change (period 1) with 2%Z in High; replace t with 1%nat by lia; simpl; lra. }
  unfold algorithm_1; rewrite <- (map_length life), multiplicative_runs.
  rewrite (alive_count _ basic_schedule).
  eapply Rle_trans; [apply sum_le | apply (few_of_low_levels t); lia]; intros i I%in_seq.
  cbv beta; destruct (Nat.leb_spec (level i) (S h)) as [_ | L]; [right; apply Rplus_0_r|].
  apply level_largest, Z.divide_pos_le in L; lia.
Qed.
