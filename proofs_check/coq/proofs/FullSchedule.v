(* The schedules of Algorithms 2 and 3: their levels, their size, and Lemma 15. *)
From EFLH Require Export Lives.

Definition life_of t l := {| birth := t;  lifespan := 4 * l;  tuning := l |}.

Section Levels.
Context {game : Game R} (eps : R) (Eps : 0 < eps < 1) (Horizon : 2 <= T).
Notation size := (level_size eps).
Notation l := (level_length eps).
Notation top := (top_level eps).
Notation born := (born_2 (lengths eps)).
Notation kept := (born_3 (lengths eps)).

(* A level's size is positive, and this is its logarithm. *)
Lemma size_spec k : 0 < size k /\ ln (2 * size k) = (1 + eps) ^ k * ln 2.
Proof.
  unfold level_size; real; rewrite !power_exp by lra; split; [positive|].
  rewrite <- ln_pow, exp_ln by (try apply pow_lt; lra).
  etransitivity; [|apply ln_exp]; f_equal; lra.
Qed.

(* A size is compared with a number by that logarithm. *)
Lemma size_le k x : 0 < x -> size k <= x <-> (1 + eps) ^ k * ln 2 <= ln (2 * x).
Proof. intros X; destruct (size_spec k) as [P <-]; rewrite <- ln_le_iff; lra. Qed.

(* The sizes grow with the level. *)
Lemma size_grows j k : (j <= k)%nat -> size j <= size k.
Proof.
  intros H; destruct (size_spec k) as [P E]; apply size_le; [easy|]; rewrite E.
  pose proof ln_lt_2; apply Rmult_le_compat_r, Rle_pow; lra || easy.
Qed.

(* Level 0 has the size 1, and level 1 a size below 2. *)
Lemma first_sizes : size 0 = 1 /\ size 1 < 2.
Proof.
  destruct (size_spec 0) as [P0 E0], (size_spec 1) as [P1 E1]; pose proof ln_lt_2; split.
  - enough (2 * size 0 = 2) by lra; apply ln_inv; lra.
  - enough (2 * size 1 < 2 * 2) by lra; apply ln_lt_inv; rewrite ?E1, ?ln_mult; try lra; nra.
Qed.

(* A level's length is the next whole number above its size. *)
Lemma length_spec k : IZR (l k) - 1 <= size k < IZR (l k).
Proof. unfold level_length; real; rewrite plus_IZR; destruct (base_Int_part (size k)); lra. Qed.

(* That determines it. *)
Lemma length_is k L : IZR L - 1 <= size k < IZR L -> l k = L.
Proof.
  intros H; pose proof (length_spec k); enough (l k - L = 0)%Z by lia.
  apply one_IZR_lt1; rewrite minus_IZR; lra.
Qed.

(* The lengths grow with the level. *)
Lemma length_grows j k : (j <= k)%nat -> (l j <= l k)%Z.
Proof.
  intros H%size_grows; apply Z.lt_succ_r, lt_IZR; rewrite succ_IZR.
  generalize (length_spec j) (length_spec k); lra.
Qed.

(* Level 1 has the length 2, and no level has less. *)
Lemma length_large k : l 1 = 2%Z /\ (2 <= l k)%Z.
Proof.
  destruct first_sizes; pose proof (size_grows 0 1 ltac:(lia)); split; [apply length_is; lra|].
  rewrite <- (length_is 0 2) by lra; apply length_grows; lia.
Qed.

(* The top level is the last whose size is at most T. *)
Lemma top_spec k : (k <= top)%nat <-> size k <= T.
Proof.
  pose proof ln_lt_2; assert (Log : 1 <= ln (2 * T) / ln 2).
  { apply le_div; [|rewrite Rmult_1_l; apply ln_le]; lra. }
  assert (Step : 0 < ln (1 + eps)) by (rewrite <- ln_1; apply ln_increasing; lra).
  unfold top_level; real; set (x := ln (2 * T) / ln 2) in *; set (q := ln x / _).
  assert (Ex : ln (2 * T) = x * ln 2) by (unfold x; field; lra).
  assert (Eq : ln x = q * ln (1 + eps)) by (unfold q; field; lra).
  transitivity (k <= q).
  - apply ln_nonneg in Log; assert (0 <= q) by (unfold q; positive).
    destruct (base_Int_part q); assert (-1 < Int_part q)%Z by (apply lt_IZR; lra); split; intros L.
    + assert (Whole : (k <= Int_part q)%Z) by lia; cast Whole; lra.
    + enough (k - 1 < Int_part q)%Z by lia; apply lt_IZR; rewrite minus_IZR, <- INR_IZR_INZ; lra.
  - rewrite size_le, Ex by lra; transitivity ((1 + eps) ^ k <= x); [|split; intros; nra].
    rewrite (ln_le_iff (_ ^ _)), ln_pow, Eq by (try apply pow_lt; lra); split; intros; nra.
Qed.

(* There is at least one level. *)
Lemma top_positive : (1 <= top)%nat.
Proof. apply top_spec; destruct first_sizes; lra. Qed.

(* There are O(log log T / ε) levels, and so O(log T / ε). *)
Lemma few_levels : top * eps <= 2 * ln (log2 (2 * T)) /\ ln (log2 (2 * T)) <= 2 * ln T.
Proof.
  pose proof ln_lt_2; destruct (ln_large T Horizon) as [Large _].
  assert (P : 0 < (1 + eps) ^ top) by (apply pow_lt; lra).
  assert (Top : (1 + eps) ^ top <= log2 (2 * T)).
  { apply le_div, size_le, top_spec; lra || easy. }
  split.
  - apply ln_le in Top; [rewrite ln_pow in Top by lra | easy].
    assert (Half : eps / 2 <= ln (1 + eps)) by (generalize (ln_below 1 eps); clear - Eps; nra).
    scale Half by (INR top); lra.
  - eapply Rle_trans; [apply ln_above; lra|]; enough (log2 (2 * T) <= 2 * ln T + 1) by lra.
    apply div_le; [lra|]; rewrite ln_mult by lra; clear P Top; nra.
Qed.

(* Algorithm 2's births are the levels whose length divides t − 1. *)
Lemma is_born t a :
  In a (born t) <-> exists k, (1 <= k <= top)%nat /\ (l k | t - 1)%Z /\ a = life_of t (l k).
Proof.
  split.
  - intros (L & <- & [(k & <- & In%in_seq)%in_map_iff Due%Z.eqb_eq]%filter_In)%in_map_iff.
    pose proof (length_large k); exists k; repeat split; try lia; apply Z.mod_divide; lia.
  - intros (k & Level & Due & ->); pose proof (length_large k); apply (in_map (life_of t)).
    apply filter_In; split; [apply in_map, in_seq | apply Z.eqb_eq, Z.mod_divide]; easy || lia.
Qed.

(* A sum over those births is one over the levels. *)
Lemma sum_born f t : sum f (born t)
  = sum (fun k => if ((t - 1) mod l k =? 0)%Z then f (life_of t (l k)) else 0) (seq 1 top).
Proof. unfold born_2, lengths; now rewrite sum_map, sum_filter, sum_map. Qed.

(* Algorithm 3's births are some of Algorithm 2's, and only one after round 1. *)
Lemma kept_among t : exists rest, born t = rest ++ kept t /\ (t <> 1 -> length (kept t) <= 1)%nat.
Proof.
  unfold born_3; destruct (Nat.eqb_spec t 1); [now exists []|].
  eexists; split; [symmetry; apply firstn_skipn | rewrite skipn_length; lia].
Qed.

(* In Algorithm 3, a birth is displaced only by one that lives at least as long. *)
Lemma outlived t a : In a (born t) -> exists b, In b (kept t) /\ (lifespan a <= lifespan b)%Z.
Proof.
  unfold born_3; destruct (t =? 1); [now exists a|]; unfold born_2, lengths; generalize top.
  intros n; induction n as [|n IH]; [easy|]; rewrite seq_S, map_app, filter_app, map_app.
  cbn [map filter]; destruct (_ =? 0)%Z; [|now rewrite app_nil_r]; intros H; cbn [map] in *.
  exists (life_of t (l (1 + n))); split.
  - rewrite skipn_app, last_length, Nat.sub_diag; apply in_or_app; right; now left.
  - apply in_app_or in H as [(L & <- & [H _]%filter_In)%in_map_iff | [<- | []]]; [|easy].
    apply in_map_iff in H as (k & <- & Lower%in_seq); pose proof (length_grows k (1 + n)).
    cbn [lifespan life_of]; lia.
Qed.

(* Algorithm 2's rule is a schedule. *)
Lemma full_schedule : schedule born.
Proof.
  intros t a (k & _ & _ & ->)%is_born; pose proof (length_large k).
  cbn [birth lifespan tuning life_of]; lia.
Qed.

(* So is Algorithm 3's. *)
Lemma kept_schedule : schedule kept.
Proof.
  intros t a H; destruct (kept_among t) as (rest & E & _).
  apply full_schedule; rewrite E; auto with datatypes.
Qed.

(* Its experts live four times as long as they are tuned to. *)
Lemma kept_lifespan t a : In a (kept t) -> (lifespan a = 4 * tuning a)%Z.
Proof.
  intros H; destruct (kept_among t) as (rest & E & _).
  assert (In a (born t)) as (k & _ & _ & ->)%is_born by (rewrite E; auto with datatypes); easy.
Qed.

(* Each odd round has a birth that lives for at least 8 rounds, in both algorithms. *)
Lemma odd_birth t : (1 <= t)%nat -> exists i a b, (1 <= i <= t /\ t <= i + 1)%nat /\
  In a (born i) /\ In b (kept i) /\ (8 <= lifespan a <= lifespan b)%Z.
Proof.
  intros First; pose proof (Nat.div_mod (t - 1) 2); pose proof (Nat.mod_upper_bound (t - 1) 2).
  set (q := ((t - 1) / 2)%nat) in *; set (i := (1 + 2 * q)%nat).
  assert (A : In (life_of i 2) (born i)).
  { apply is_born; exists 1%nat; rewrite (proj1 (length_large 0)); pose proof top_positive.
    repeat split; try lia; exists q; lia. }
  destruct (outlived _ _ A) as (b & B & Long); exists i, (life_of i 2), b.
  repeat split; easy || lia.
Qed.

(* So in Algorithm 2 some expert is always alive. *)
Lemma full_never_empty t : (1 <= t)%nat -> alive born t <> [].
Proof.
  intros (i & a & b & I & A & _ & Long)%odd_birth Empty; apply (in_nil (a := a)).
  rewrite <- Empty; replace t with (i + (t - i))%nat by lia.
  apply (is_alive _ full_schedule); easy || lia.
Qed.

(* No round has more births than there are levels. *)
Lemma few_births t : length (kept t) <= length (born t) <= top.
Proof.
  split; [destruct (kept_among t) as (rest & -> & _); apply le_INR; rewrite app_length; lia|].
  rewrite <- (Rmult_1_r (length _)), <- sum_const, sum_born.
  eapply Rle_trans; [apply (sum_bounded _ 1); intros k _; apply count_range|].
  rewrite seq_length; lra.
Qed.

(* At most 4 experts of each level are alive, in Algorithm 2. *)
Lemma full_size t : length (alive born t) <= 8 * ln (log2 (2 * T)) / eps.
Proof.
  apply Rle_trans with (top * 4); [|apply le_div; destruct few_levels; lra].
  rewrite (alive_count _ full_schedule), (sum_ext _ _ _ (fun i _ => sum_born _ i)), sum_swap.
  rewrite <- (seq_length top 1) at 2; apply sum_bounded; intros k _; pose proof (length_large k).
  eapply Rle_trans; [apply sum_le | apply (few_recent t (l k) 4 1); lia]; intros i _.
  unfold recent; destruct (_ =? 0)%Z; apply Rle_refl.
Qed.

(* Algorithm 3 has no more. *)
Lemma kept_size t : length (alive kept t) <= 8 * ln (log2 (2 * T)) / eps.
Proof.
  eapply Rle_trans; [|apply (full_size t)].
  rewrite (alive_count _ full_schedule), (alive_count _ kept_schedule); apply sum_le; intros i _.
  destruct (kept_among i) as (rest & -> & _); rewrite sum_app, <- Rplus_0_l at 1.
  apply Rplus_le_compat_r, sum_nonneg; intros a _; apply count_range.
Qed.

(* Among the levels 1 to m, some is the highest whose length fits twice into n ≥ 4. *)
Lemma fitting_level n m : (4 <= n)%Z -> (1 <= m)%nat ->
  exists k, (1 <= k <= m)%nat /\ (2 * l k <= n)%Z /\ (k = m \/ n < 2 * l (S k))%Z.
Proof.
  intros N M; induction M as [|m M (k & Level & Fits & Last)].
  - exists 1%nat; pose proof (length_large 0); lia.
  - destruct (Z.le_gt_cases (2 * l (S m)) n); [exists (S m); lia|].
    exists k; destruct Last as [-> | Last]; lia.
Qed.

(* If level k + 1 is too long for x rounds, then level k is still long enough for Lemma 15. *)
Lemma long_enough k x : 0 < x <= 2 * size (S k) -> power x (1 - eps) <= 2 * size k.
Proof.
  intros [X H%ln_le]; [|easy]; destruct (size_spec k) as [P E]; rewrite (proj2 (size_spec _)) in H.
  rewrite power_exp, <- (exp_ln (2 * _)), E by lra; apply exp_le; pose proof ln_lt_2.
  assert (0 <= (1 + eps) ^ k) by (apply pow_le; lra); scale H by (1 - eps); simpl pow in H.
  assert (0 <= eps * eps * ((1 + eps) ^ k * ln 2)) by positive; lra.
Qed.

(* An interval of x + 1 ≥ 4 rounds has a birth of some level k, l_k to 2·l_k before its end. *)
Lemma full_piece (s x : nat) : (1 <= s)%nat -> (3 <= x)%nat -> (s + x)%nat <= T ->
  exists k (z y : nat), (1 <= k <= top /\ x = z + y)%nat /\
    ((l k | (s + z)%nat - 1) /\ l k <= y < 2 * l k)%Z /\
    IZR (l k) <= size (S k) /\ 2 * IZR (l k) <= T /\ power x (1 - eps) / 2 <= y.
Proof.
  intros First Long Last; rewrite plus_INR in Last.
  destruct (fitting_level (x + 1) top) as (k & Level & Fits & Highest); [lia | apply top_positive|].
  pose proof (length_large k) as [_ Two]; pose proof (length_spec k) as Spec.
  assert (exists q r, s + x - 1 - l k = l k * q + r /\ 0 <= r < l k)%Z as (q & r & Eq & Rest).
  { eexists _, _; split; [apply Z.div_mod | apply Z.mod_pos_bound]; lia. }
  set (y := Z.to_nat (l k + r)); exists k, (x - y)%nat, y.
  split; [lia|]; split; [split; [exists q|]; lia|]; assert (Old : (l k <= y)%Z) by lia.
  assert (Next : x <= 2 * size (S k) /\ IZR (l k) <= size (S k)).
  { destruct Highest as [-> | Highest].
    - assert (T < size (S top)) by (apply Rnot_le_lt; rewrite <- top_spec; lia).
      cast Fits; cast First; lra.
    - assert (Grows : (l k < l (S k))%Z) by lia; pose proof (length_spec (S k)).
      cast Highest; cast Grows; lra. }
  cast Old; cast Fits; cast First; cast Long; pose proof (long_enough k x); lra.
Qed.

(* An interval of x + 1 ≥ 3 rounds has an old enough birth that lasts, in both algorithms. *)
Lemma covering_birth (s x : nat) : (1 <= s)%nat -> (2 <= x)%nat -> (s + x)%nat <= T ->
  exists (z y : nat) a b, x = (z + y)%nat /\ In a (born (s + z)) /\ In b (kept (s + z)) /\
    (y < lifespan a <= lifespan b)%Z /\ power x (1 - eps) / 2 <= y.
Proof.
  intros First Long Last; destruct (Nat.eq_dec x 2) as [-> | Longer].
  - destruct (odd_birth (s + 1)) as (i & a & b & I & A & B & Lives); [lia|].
    exists (i - s)%nat, (s + 2 - i)%nat, a, b; replace (s + (i - s))%nat with i by lia.
    repeat split; try easy; try lia; apply Rle_trans with 1; [|apply (le_INR 1); lia].
    generalize (power_range 2%nat (1 - eps)); simpl INR; lra.
  - destruct (full_piece s x) as (k & z & y & Level & [Due Y] & _ & _ & Old); try easy; [lia|].
    assert (A : In (life_of (s + z) (l k)) (born (s + z))) by (apply is_born; now exists k).
    destruct (outlived _ _ A) as (b & B & Lives); exists z, y, (life_of (s + z) (l k)), b.
    repeat split; try easy; cbn [lifespan life_of]; lia.
Qed.

(* For a small ε, the j levels up to k all have the length of level k. *)
Lemma same_length k (j : nat) : IZR (l k) <= size (S k) -> (1 <= j)%nat ->
  j * eps * (2 * IZR (l k) * IZR (l k)) < 1 -> (j <= k)%nat /\ l (S k - j) = l k.
Proof.
  intros Next J Small; pose proof (length_large k) as [_ Two]; cast Two; pose proof ln_lt_2.
  pose proof (length_spec k) as Spec; destruct (size_spec (S k - j)) as [P Log].
  set (L := IZR (l k)) in *; assert (Z0 : 0 <= j * eps) by positive.
  assert (Bernoulli : (1 + eps) ^ j * (1 - j * eps) <= 1).
  { clear - Eps; induction j as [|j IH]; [simpl; lra|]; rewrite S_INR; simpl pow.
    assert (0 <= (1 + eps) ^ j) by (apply pow_le; lra).
    assert (0 <= (1 + eps) ^ j * (eps * eps * (j + 1))) by positive; lra. }
  set (z := j * eps) in *; assert (Z1 : z < 1).
  { assert (One : 1 <= 2 * L * L) by (clear - Two; nra); scale One by z; lra. }
  assert (Near : (1 - z) * ln (2 * L) <= ln (2 * size (S k - j))).
  { apply Rle_trans with ((1 - z) * ln (2 * size (S k))); [apply Rmult_le_compat_l, ln_le; lra|].
    pose proof (Rle_pow (1 + eps) (S k) (S k - j + j) ltac:(lra) ltac:(lia)) as Split.
    rewrite pow_add in Split; rewrite Log, (proj2 (size_spec _)); scale Split by (ln 2 * (1 - z)).
    assert (0 <= (1 + eps) ^ (S k - j)) by (apply pow_le; lra).
    scale Bernoulli by ((1 + eps) ^ (S k - j) * ln 2); lra. }
  assert (Large : L - 1 < size (S k - j)).
  { apply Rnot_le_lt; intros Short; pose proof (ln_above (2 * L) ltac:(lra)) as Up; scale Up by z.
    pose proof (ln_above (2 * size (S k - j) / (2 * L)) ltac:(positive)) as Down.
    rewrite ln_div in Down by lra.
    enough (2 * size (S k - j) / (2 * L) <= 1 - z * (2 * L) /\ 0 < z) by lra.
    split; [apply div_le; lra | cast J; unfold z; positive]. }
  split; [|apply length_is; pose proof (size_grows (S k - j) k ltac:(lia)); fold L; lra].
  apply Nat.nlt_ge; intros Past; replace (S k - j)%nat with O in Large by lia.
  destruct first_sizes; lra.
Qed.

(* So the covering expert is born in q copies, and the levels are at most 4·q·T³. This keeps ε out
   of Theorem 8's constant. *)
Lemma many_copies k (t : nat) : (1 <= k <= top)%nat -> (l k | t - 1)%Z ->
  IZR (l k) <= size (S k) -> 2 * IZR (l k) <= T ->
  exists q, 0 < q /\ copies q (life_of t (l k)) (born t) /\ top <= 4 * q * T ^ 3.
Proof.
  intros Level Due Next Fits; pose proof (length_large k) as [_ Two].
  assert (Z0 : 0 < eps * (T * T)) by positive; set (z := eps * _) in Z0.
  assert (exists q, (1 <= q)%nat /\ 1 <= 2 * q * z /\ (q = 1%nat \/ q * z <= 1))
    as (q & Q1 & Many & Few).
  { destruct (next_natural (/ z)) as [n N]; [positive|]; assert (I : / z * z = 1) by (field; lra).
    clearbody z; clear - N I Z0.
    destruct n as [|[|n]]; [exists 1%nat; simpl in *; repeat split; auto; nra ..|].
    exists (S n); rewrite !S_INR in *; pose proof (pos_INR n); repeat split; [lia | | right]; nra. }
  assert (Same : forall j, (1 <= j <= q -> j <= k /\ l (S k - j) = l k)%nat).
  { intros j [J1 J2]; destruct Few as [-> | Few]; [split; [|f_equal]; lia|].
    apply same_length; try easy; cast J2; cast Two; scale J2 by z.
    assert (Square : 4 * IZR (l k) * IZR (l k) <= T * T) by (clear - Fits Two; nra).
    scale Square by (j * eps); unfold z in *; lra. }
  exists q; split; [cast Q1; lra | split].
  - intros f F; rewrite sum_born; destruct (Same q) as [Enough _]; [lia|].
    replace top with (k - q + (q + (top - k)))%nat by lia; rewrite !seq_app, !sum_app.
    set (h := fun _ : nat => _); assert (Rest : forall ks, 0 <= sum h ks).
    { intros ks; apply sum_nonneg; intros j _; unfold h; destruct (_ =? _)%Z; [apply F | lra]. }
    rewrite (sum_ext h (fun _ => f (life_of t (l k))) (seq _ q)), sum_const, seq_length.
    + generalize (Rest (seq 1 (k - q))) (Rest (seq (1 + (k - q) + q) (top - k))); lra.
    + intros j J%in_seq; destruct (Same (S k - j)%nat) as [_ E]; [lia|]; unfold h.
      replace (S k - (S k - j))%nat with j in E by lia; apply Z.mod_divide in Due; [|lia].
      now rewrite E, Due.
  - destruct few_levels; assert (Log : ln (T / 2) <= T / 2 - 1) by (apply ln_above; lra).
    rewrite ln_div in Log by lra; pose proof (ln_above 2).
    apply Rmult_le_reg_r with eps; [easy|]; scale Many by (2 * T); unfold z in Many; lra.
Qed.
End Levels.

(* This is Lemma 15. *)
Lemma full_covering : Lemma_15.
Proof.
  intros game A alpha eps s t Eps First [Long Last]; assert (Horizon : 2 <= T) by lra.
  apply (INR_le 1) in First; assert (Order : (s + 2 <= t)%nat) by uncast.
  assert (exists x, t = s + x)%nat as [x ->] by (exists (t - s)%nat; lia).
  destruct (covering_birth eps Eps Horizon s x) as (z & y & a & b & E & Ha & Hb & Lives & Old);
    [easy | lia | easy |].
  replace ((s + x)%nat - s) with (INR x) by (rewrite plus_INR; lra).
  replace (s + x)%nat with (s + z + y)%nat by lia; split.
  - eapply covered_by; [apply multiplicative_runs | now apply full_schedule | ..]; eauto; lia.
  - eapply covered_by; [apply exponential_runs | now apply kept_schedule | ..]; eauto; lia.
Qed.
