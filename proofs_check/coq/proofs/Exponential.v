(* Algorithm 3 plays in K, and lags little behind any of its experts. *)
From EFLH Require Export FullSchedule.

Definition stays_in_K {game : Game R} {setting : Setting game} (A : @OCO R) :=
  forall l x i (n : nat), K x -> (n < 4 * l)%Z -> K (point (after_rounds (A l x) i n)).

Section Mixture.
Context {game : Game R} {setting : Setting game} (eps : R) (Eps : 0 < eps < 1).
Context alpha (Alpha : exp_concave alpha) (A : @OCO R).
Context (Stays : stays_in_K A).
Notation born := (born_3 (lengths eps)).
Notation algorithm := (algorithm_3 A alpha eps).
Notation S_ := (active algorithm).
Notation X := (play algorithm).
Notation moved t := (reweigh_3 alpha (loss t) (X t)).
Notation survivors t := (prune (S t) (map (moved t) (S_ t))).
Let Schedule := kept_schedule eps Eps.

(* The expert with the life a begins as `first a`, and has the point `own a t` in round t. *)
Definition first (a : Life) := A (tuning a) (origin algorithm (birth a)).
Definition own a t := point (after_rounds (first a) (birth a) (t - birth a)).
Definition lag a n := regret X (own a) (birth a) n.
(* At most this many experts are born in round i. *)
Definition crowd i := if i =? 1 then INR (top_level eps) else 1.

Definition fair (t : nat) j (a := life j) := 0 < weight j /\ K (origin algorithm (birth a)) /\
  (birth a <= t < birth a + lifespan a /\ lifespan a = 4 * tuning a)%Z /\
  expert j = after_rounds (first a) (birth a) (t - birth a) /\
  exp (alpha * lag a (t - birth a)) <= weight j * (t * crowd (birth a)).
Definition sound t := (forall j, In j (S_ t) -> fair t j) /\ sum weight (S_ t) = 1.

(* A birth is in S_t for as long as it lives. *)
Lemma present i a (n : nat) : (1 <= i)%nat -> In a (born i) -> (n < lifespan a)%Z ->
  exists j, life j = a /\ In j (S_ (i + n)).
Proof.
  intros First Born N; apply in_map_iff; unfold algorithm_3; rewrite exponential_runs.
  now apply is_alive.
Qed.

(* A fair expert lies in K. *)
Lemma fair_inside t j : fair t j -> 0 < weight j /\ K (point (expert j)).
Proof. intros (W & Origin & Age & -> & _); split; [easy | apply Stays; easy || lia]. Qed.

(* So does the play of a sound round. *)
Lemma sound_inside t : sound t -> K (X t).
Proof.
  intros [Fair W]; apply mean_inside; [|now intros j J%Fair%fair_inside].
  intros Empty; rewrite Empty, sum_nil in W; lra.
Qed.

(* Line 6 moves a weight by just what the round adds to the lag. *)
Lemma moved_fair t j (a := life j) : fair t j -> 0 < weight (moved t j) /\
  exp (alpha * lag a (S (t - birth a))) <= weight (moved t j) * (t * crowd (birth a)).
Proof.
  intros (W & _ & Born & E & Lag); fold a in Born, E, Lag; unfold lag in *.
  rewrite regret_last, Rmult_plus_distr_l, exp_plus; replace (birth a + _)%nat with t by lia.
  unfold own at 2; rewrite <- E; cbn [weight reweigh_3]; real; split; [positive|].
  set (factor := exp (_ * (_ - _))); assert (0 < factor) by apply exp_pos; scale Lag by factor; lra.
Qed.

(* By exp-concavity, line 6 leaves the weights a sum of at most 1. *)
Lemma mixes t : sound t -> sum (fun j => weight (moved t j)) (S_ t) <= 1.
Proof.
  intros Sound; pose proof (sound_inside t Sound) as Inside; destruct Sound as [Fair W].
  apply Rle_trans with (sum (fun j =>
    weight j + - alpha * (weight j * ⟨gradient (loss t) (X t), point (expert j) ⊖ X t⟩)) (S_ t)).
  2: { rewrite sum_plus, sum_scal; unfold play; rewrite mean_balances; lra. }
  apply sum_le; intros j [Weight Own]%Fair%fair_inside.
  pose proof (exp_tangent alpha t _ _ Alpha Inside Own) as Tangent; scale Tangent by (weight j).
  cbn [weight reweigh_3]; real; lra.
Qed.

(* Some weight survives each pruning. *)
Lemma surviving_weight t : (1 <= t)%nat -> sound t -> 0 < sum weight (survivors t) <= 1.
Proof.
  intros First Sound; pose proof (mixes t Sound) as Mixes; destruct Sound as [Fair _].
  assert (Positive : forall j, In j (map (moved t) (S_ t)) -> 0 <= weight j).
  { intros k (j & <- & [J _]%Fair%moved_fair)%in_map_iff; lra. }
  split; [|eapply Rle_trans; [now apply sum_filter_le | now rewrite sum_map]].
  destruct (odd_birth eps Eps T_large t First) as (i & b & a & I & _ & Born & Long).
  destruct (present i a (t - i)) as (j & <- & J); [lia | easy | lia |].
  replace (i + (t - i))%nat with t in J by lia; destruct (Schedule _ _ Born) as [Birth _].
  eapply Rlt_le_trans; [apply (moved_fair t j), Fair, J | apply (term_le_sum weight)].
  - apply filter_In; split; [now apply in_map | apply Z.ltb_lt; cbn [life reweigh_3]; lia].
  - now intros k [Moved%Positive _]%filter_In.
Qed.

(* A newborn is fair if its weight is large enough. *)
Lemma fair_newborn t a w : In a (born t) -> K (origin algorithm t) -> 0 < w ->
  1 <= w * (t * crowd t) -> fair t (newborn_3 A (origin algorithm t) w a).
Proof.
  intros Born Origin W Large; destruct (Schedule _ _ Born) as [Birth Lives].
  apply kept_lifespan in Born; [|easy]; unfold fair, first, lag; cbn [life weight expert newborn_3].
  rewrite Birth, Nat.sub_diag, regret_0, Rmult_0_r, exp_0; repeat split; easy || lia.
Qed.

(* Round 1 is sound. *)
Lemma first_sound : sound 1.
Proof.
  destruct (odd_birth eps Eps T_large 1 (le_n _)) as (i & b & a & I & _ & Born & _).
  replace i with 1%nat in Born by lia; pose proof (few_births eps Eps 1) as Few.
  assert (N : 0 < length (born 1)) by (apply lt_0_INR; destruct (born 1); [easy | simpl; lia]).
  unfold sound; cbn [active initialize algorithm_3 exponential]; real; split.
  - intros j (c & <- & C)%in_map_iff; apply (fair_newborn 1);
      [easy | apply starts_inside | positive|].
    change (crowd 1) with (INR (top_level eps)); simpl (INR 1).
    enough (1 <= top_level eps / length (born 1)) by lra; apply le_div; lra.
  - rewrite sum_map; cbn [weight newborn_3]; rewrite sum_const; field; lra.
Qed.

(* A sound round is followed by another, since line 7 costs a weight at most the factor t/(t+1). *)
Lemma next_sound t : (1 <= t)%nat -> sound t -> sound (S t).
Proof.
  intros First Sound; pose proof (surviving_weight t First Sound) as Survives.
  pose proof (origin_inside algorithm t (fun _ => sound_inside t Sound)) as Origin.
  set (share := match born (S t) with [] => 0 | _ => 1 / S t end).
  set (c := (1 - share) / sum weight (survivors t)); unfold sound.
  replace (S_ (S t)) with (map (rescale c) (survivors t)
                           ++ map (newborn_3 A (origin algorithm (S t)) share) (born (S t)))
    by (unfold c, share; rewrite INR_IZR_INZ; now destruct t).
  destruct (kept_among eps Eps (S t)) as (rest & _ & Single); specialize (Single ltac:(lia)).
  assert (Alone : crowd (S t) = 1) by (destruct t; easy); cast First.
  assert (Share : share * (t + 1) = length (born (S t)) /\ length (born (S t)) * share = share).
  { unfold share; rewrite S_INR; destruct (born (S t)) as [|a [|b more]]; simpl in *;
      [lra | split; field; lra | lia]. }
  assert (Scale : c * sum weight (survivors t) = 1 - share) by (unfold c; field; lra).
  assert (Large : 0 < c /\ t <= c * (t + 1)).
  { cast Single; revert Scale Survives; generalize (sum weight (survivors t)); intros W Scale Range.
    assert (Low : t <= c * (t + 1) * W) by (apply (f_equal (Rmult (t + 1))) in Scale; lra).
    clearbody c; clear - Low Range First; assert (0 < c * (t + 1)) by nra; nra. }
  split; [|rewrite sum_app, !sum_map; cbn [weight rescale newborn_3]; real;
           rewrite sum_scal, sum_const; lra].
  intros k [(m & <- & [M Lives]%filter_In)%in_map_iff | (a & <- & Born)%in_map_iff]%in_app_or.
  - apply in_map_iff in M as (j & <- & Fair%Sound); destruct (moved_fair t j Fair) as [W Lag].
    destruct Fair as (_ & Start & Old & E & _), Large as [C Large].
    unfold fair; change (weight (rescale _ _)) with (c * weight (moved t j)).
    cbn [life expert rescale reweigh_3]; rewrite Nat.sub_succ_l, S_INR, E by lia.
    apply Z.ltb_lt in Lives; cbn [life reweigh_3] in Lives.
    repeat split; [positive | easy | lia .. | cbn [after_rounds]; do 2 f_equal; lia |].
    assert (0 <= crowd (birth (life j))) by (unfold crowd; destruct (_ =? _); positive).
    scale Large by (weight (moved t j) * crowd (birth (life j))); lra.
  - assert (One : 1 <= length (born (S t))).
    { apply (le_INR 1); destruct (born (S t)); [easy | simpl; lia]. }
    apply fair_newborn; rewrite ?Alone, ?S_INR; try easy; [|lra].
    apply Rmult_lt_reg_r with (t + 1); lra.
Qed.

(* So every round is sound. *)
Lemma all_sound t : (1 <= t)%nat -> sound t.
Proof. intros H; induction H; auto using first_sound, next_sound. Qed.

(* Every play lies in K. *)
Lemma mixture_inside t : (1 <= t)%nat -> K (X t).
Proof. intros H; now apply sound_inside, all_sound. Qed.

(* A crowd has at least one member, and no more than there are levels. *)
Lemma crowd_range i : 1 <= crowd i <= top_level eps.
Proof.
  pose proof (top_positive eps Eps T_large) as H; cast H; unfold crowd; destruct (_ =? _); lra.
Qed.

(* No weight exceeds 1, and so the plays lag little behind an expert that is alive. *)
Lemma lag_small i a (n : nat) : (1 <= i)%nat -> In a (born i) -> (n < lifespan a)%Z ->
  (i + n)%nat <= T -> regret X (own a) i (S n) <= ln T / alpha + ln (crowd i) / alpha.
Proof.
  intros First Born N Last; destruct (present i a n First Born N) as (j & <- & J).
  destruct (Schedule _ _ Born) as [Birth _]; pose proof (all_sound (i + n) ltac:(lia)) as Sound.
  destruct (moved_fair _ _ (proj1 Sound j J)) as [W Lag]; unfold lag in Lag; rewrite Birth in Lag.
  replace (i + n - i)%nat with n in Lag by lia; pose proof (crowd_range i); pose proof T_large.
  assert (One : weight (moved (i + n) j) <= 1).
  { eapply Rle_trans; [|apply (mixes _ Sound)].
    apply (term_le_sum (fun k => weight (moved (i + n) k))); [easy|].
    intros k [Positive _]%Sound%moved_fair; lra. }
  rewrite <- Rdiv_plus_distr, <- ln_mult by lra; apply le_div; [apply Alpha|].
  rewrite Rmult_comm, <- (ln_exp (alpha * _)); apply ln_le, (Rle_trans _ _ _ Lag); [positive|].
  rewrite <- (Rmult_1_l (T * _)); apply Rmult_le_compat; try positive.
  apply Rmult_le_compat_r; lra.
Qed.

(* Algorithm 3 plays in K, with few experts. *)
Lemma mixture_plays : in_K_with_at_most algorithm (8 * ln (log2 (2 * T)) / eps).
Proof.
  intros t [First%(INR_le 1) _]; split; [now apply mixture_inside|]; unfold algorithm_3.
  rewrite <- (map_length life), exponential_runs; apply kept_size; auto using T_large.
Qed.
End Mixture.
