(* What Algorithms 1 and 2 share: the regret on one expert's rounds, and the induction on pieces. *)
From EFLH Require Export Lives.

Section Run.
Context {game : Game R} {setting : Setting game} born (Schedule : schedule born).
Context (Never_empty : forall t, (1 <= t)%nat -> alive born t <> []).
Notation algorithm := (multiplicative ogd born).
Notation S_ := (active algorithm).
Notation X := (play algorithm).
Notation moved t := (reweigh (loss t) (X t)).
Notation GD := (G * D).
Notation v := (sqrt (ln T)).

Definition step (a : Life) := D / (G * sqrt (IZR (tuning a))).
Definition good (j : @Active R) := (1 <= tuning (life j))%Z /\ 0 < weight j /\
  K (point (expert j)) /\
  exists age, expert j = descent (fun _ => step (life j)) age (point (expert j)).
Definition pseudo_weight (j : @Active R) := weight j / eta (life j).

(* The rates and the step size are positive, and the rate is clipped. *)
Lemma rates a : (1 <= tuning a)%Z ->
  0 < rate a <= 1 / 2 /\ 0 < eta a /\ eta a * GD = rate a /\ 0 < step a.
Proof.
  intros H; cast H; destruct (ln_large T T_large) as [L _]; pose proof G_pos; pose proof D_pos.
  assert (0 < rate a <= 1 / 2) by (split; [apply Rmin_pos; real; positive | apply Rmin_l]).
  unfold eta, step; real; repeat split; try positive; algebra.
Qed.

(* The rate is either unclipped, or the tuning length is short. *)
Lemma rate_cases a (r := sqrt (IZR (tuning a))) : (1 <= tuning a)%Z -> r < 2 * v \/ rate a = v / r.
Proof.
  intros H; cast H; destruct (Rlt_le_dec r (2 * v)); [now left | right].
  unfold rate; real; rewrite sqrt_div_alt by lra.
  apply Rmin_right, div_le; [positive | fold r; lra].
Qed.

(* A pseudo-weight is positive. *)
Lemma pseudo_weight_pos j : good j -> 0 < pseudo_weight j.
Proof. intros ((_ & Eta & _)%rates & W & _); unfold pseudo_weight; positive. Qed.

(* A newborn is good, and has the pseudo-weight 1. *)
Lemma good_newborn t x a : K x -> In a (born t) ->
  good (newborn ogd x a) /\ pseudo_weight (newborn ogd x a) = 1.
Proof.
  intros Inside (_ & L & _)%Schedule; destruct (rates a L) as (_ & Eta & _).
  repeat split; try easy; [now exists 1%nat|].
  unfold pseudo_weight; cbn [weight life newborn]; field; lra.
Qed.

(* A weight changes by a share that is at most its rate. *)
Lemma factor_small t x j : K x -> good j ->
  - rate (life j) <= eta (life j) * (value (loss t) x - value (loss t) (point (expert j)))
  <= rate (life j).
Proof.
  intros Inside ((_ & Eta & <- & _)%rates & _ & Own & _).
  pose proof (loss_gap t _ _ Inside Own) as Up; pose proof (loss_gap t _ _ Own Inside) as Down.
  scale Up by (eta (life j)); scale Down by (eta (life j)); lra.
Qed.

(* A good expert takes a step of gradient descent, and stays good. *)
Lemma good_moves t x j (z := point (expert j)) : K x -> good j -> good (reweigh (loss t) x j) /\
  point (expert (reweigh (loss t) x j)) = project (z ⊖ step (life j) · gradient (loss t) z).
Proof.
  intros Inside Good; pose proof (factor_small t x j Inside Good).
  destruct Good as (L & W & _ & age & E); destruct (rates _ L) as [Rate _]; fold z in E.
  repeat split; cbn [weight life expert reweigh]; real; [easy | positive | ..]; rewrite E.
  - apply projection.
  - now exists (S age).
  - easy.
Qed.

(* If the experts are good, the play lies in K. *)
Lemma good_play t : (1 <= t)%nat -> (forall j, In j (S_ t) -> good j) ->
  0 < sum weight (S_ t) /\ K (X t).
Proof.
  intros First%Never_empty Good; apply mean_inside; [|intros j J; split; now apply Good].
  intros Empty; now rewrite <- (multiplicative_runs ogd), Empty in First.
Qed.

(* All the experts are good. *)
Lemma all_good t : forall j, In j (S_ t) -> good j.
Proof.
  induction t as [|t IH]; [easy|]; rewrite multiplicative_next.
  assert (Inside : (1 <= t)%nat -> K (X t)) by (intros; now apply good_play).
  intros j [[(i & <- & I)%in_map_iff _]%filter_In | (a & <- & A)%in_map_iff]%in_app_or.
  - apply good_moves; [|auto]; destruct t; [easy | apply Inside; lia].
  - now apply (good_newborn (S t)); [apply origin_inside|].
Qed.

(* So every play lies in K. *)
Lemma play_inside t : (1 <= t)%nat -> K (X t).
Proof. intros First; apply (good_play t First (all_good t)). Qed.

(* So does every start. *)
Lemma starts_in_K t : K (origin algorithm t).
Proof. destruct t; [apply starts_inside | apply origin_inside, play_inside]. Qed.

(* A pseudo-weight is still positive after the round. *)
Lemma moved_pos t j : In j (S_ t) -> 0 < pseudo_weight (moved t j).
Proof.
  intros J; apply pseudo_weight_pos, good_moves; [|now apply (all_good t)].
  destruct t; [easy | apply play_inside; lia].
Qed.

(* By convexity, a round does not raise the sum of the pseudo-weights. *)
Lemma potential_falls t :
  sum (fun j => pseudo_weight (moved t j)) (S_ t) <= sum pseudo_weight (S_ t).
Proof.
  destruct (Nat.eq_dec t 0) as [-> | First]; [apply Rle_refl|].
  destruct (good_play t ltac:(lia) (all_good t)) as [W Inside]; set (g := gradient (loss t) (X t)).
  apply Rle_trans with
    (sum (fun j => pseudo_weight j + -1 * (weight j * ⟨g, point (expert j) ⊖ X t⟩)) (S_ t)).
  2: { rewrite sum_plus, sum_scal; unfold play; rewrite mean_balances; lra. }
  apply sum_le; intros j ((_ & Eta & _)%rates & Weight & Own & _)%all_good.
  pose proof (convex_loss t _ _ Inside Own) as Convex; fold g in Convex; scale Convex by (weight j).
  replace (pseudo_weight (moved t j)) with
    (pseudo_weight j + weight j * (value (loss t) (X t) - value (loss t) (point (expert j))));
    [lra | unfold pseudo_weight; cbn [weight life reweigh]; real; field; lra].
Qed.

Definition births t := sum (fun i => INR (length (born i))) (seq 1 t).

(* So the pseudo-weights add up to no more than the number of births. *)
Lemma potential t : sum pseudo_weight (S_ t) <= births t.
Proof.
  induction t as [|t IH]; [apply Rle_refl|]; unfold births.
  rewrite multiplicative_next, sum_last, sum_app; apply Rplus_le_compat.
  - eapply Rle_trans; [apply sum_filter_le; intros i (j & <- & J%moved_pos)%in_map_iff; lra|].
    rewrite sum_map; exact (Rle_trans _ _ _ (potential_falls t) IH).
  - rewrite sum_map, <- (Rmult_1_r (length _)); apply sum_bounded; intros a A.
    right; now apply (good_newborn (S t)); [apply starts_in_K|].
Qed.

(* This is the expert with the life a, n rounds after its birth in round i. *)
Fixpoint follow i a n :=
  match n with O => newborn ogd (origin algorithm i) a | S m => moved (i + m) (follow i a m) end.

(* It keeps its life. *)
Lemma follow_life i a n : life (follow i a n) = a.
Proof. now induction n. Qed.

(* Experts that are born alike stay alike, and stay in S_t as long as they live. *)
Lemma copies_live q i a (n : nat) : (1 <= i)%nat -> In a (born i) -> copies q a (born i) ->
  (n < lifespan a)%Z -> copies q (follow i a n) (S_ (i + n)).
Proof.
  intros First [Birth _]%Schedule Copies; induction n as [|n IH]; intros N f F.
  - rewrite Nat.add_0_r; destruct i as [|i]; [lia|].
    rewrite multiplicative_next, sum_app, sum_map, <- (Rplus_0_l (q * _)).
    apply Rplus_le_compat; [now apply sum_nonneg | now apply (Copies (fun b => f (newborn _ _ b)))].
  - rewrite Nat.add_succ_r, multiplicative_next, sum_app, <- (Rplus_0_r (q * _)); unfold prune.
    apply Rplus_le_compat; [rewrite sum_filter, sum_map | now apply sum_nonneg].
    eapply Rle_trans; [|apply IH; [lia | intros j; destruct alive_in; [apply F | lra]]].
    unfold alive_in; cbn [life reweigh]; rewrite follow_life, (proj2 (Z.ltb_lt _ _)) by lia.
    apply Rle_refl.
Qed.

Context u (Comparator : K u).
Notation regret_of := (regret X (fun _ => u)).

(* No round costs more than G·D. *)
Lemma trivial_regret s n : (1 <= s)%nat -> regret_of s n <= n * GD.
Proof. intros First; apply trivial_bound; split; [apply play_inside; lia | easy]. Qed.

Definition credit j :=
  GD / rate (life j) * ln (pseudo_weight j) - ‖point (expert j) ⊖ u‖² / (2 * step (life j)).
Definition fee a := GD * rate a + step a * (G * G) / 2.

(* One round's regret is paid by the rise of the pseudo-weight, and by the expert's step to u. *)
Lemma one_round t x j : K x -> good j ->
  value (loss t) x - value (loss t) u <= credit (reweigh (loss t) x j) - credit j + fee (life j).
Proof.
  intros Inside Good; pose proof (factor_small t x j Inside Good) as Small.
  pose proof (pseudo_weight_pos j Good); pose proof G_pos; pose proof D_pos.
  unfold credit, fee; rewrite (proj2 (good_moves t x j Inside Good)); cbn [life reweigh].
  destruct Good as ((Rate & Eta & _ & Step)%rates & _ & Own & _); set (z := eta _ * _) in Small.
  replace (pseudo_weight (reweigh _ _ _)) with (pseudo_weight j * (1 + z))
    by (unfold pseudo_weight, z; cbn [weight life reweigh]; real; field; lra).
  rewrite ln_mult by lra; set (r := rate (life j)) in *.
  assert (value (loss t) x - value (loss t) (point (expert j)) - GD * r <= GD / r * ln (1 + z)).
  { replace (_ - _ - _) with (GD / r * (z - r * r)) by (unfold z, eta; fold r; real; algebra).
    apply Rmult_le_compat_l; [positive|]; assert (z * z <= r * r) by (clear - Small; nra).
    eapply Rle_trans; [|apply (ln_below (1 / 2)); lra].
    replace (2 * (1 / 2)) with 1 by lra; lra. }
  generalize (descent_step t _ u _ Own Comparator Step) (convex_loss t _ _ Own Comparator); lra.
Qed.

(* So is the regret on the rounds from an expert's birth on. *)
Lemma own_rounds i a n : (1 <= i)%nat -> In a (born i) -> good (follow i a n) /\
  regret_of i n <= credit (follow i a n) - credit (follow i a 0) + n * fee a.
Proof.
  intros First A; induction n as [|n [Good IH]].
  - split; [now apply (good_newborn i); [apply starts_in_K|] | rewrite regret_0; simpl INR; lra].
  - assert (Inside : K (X (i + n))) by (apply play_inside; lia); split; [now apply good_moves|].
    pose proof (one_round (i + n) _ _ Inside Good) as Round; rewrite follow_life in Round.
    rewrite regret_last, S_INR; cbn [follow] in *; lra.
Qed.

(* This is the core of Lemmas 7 and 16, for an expert that is born in q copies. *)
Lemma one_piece q i a (n : nat) y (r := sqrt (IZR (tuning a))) : (1 <= i)%nat -> In a (born i) ->
  0 < q -> copies q a (born i) -> (n < lifespan a)%Z -> births (i + n) <= q * exp y ->
  regret_of i (S n) <= GD * (r / 2 + (n + 1) / (2 * r) + y / rate a + rate a * (n + 1)).
Proof.
  intros First A Q Copies N Births.
  destruct (own_rounds i a (S n) First A) as [P%pseudo_weight_pos Regret].
  assert (Log : ln (pseudo_weight (follow i a (S n))) <= y).
  { rewrite <- (ln_exp y); apply ln_le; [easy|]; apply Rmult_le_reg_l with q; [easy|].
    rewrite <- (Rabs_pos_eq (pseudo_weight _)) by lra; eapply Rle_trans.
    { apply (copies_live q i a n First A Copies N
               (fun j => Rabs (pseudo_weight (moved (i + n) j)))).
      intros j; apply Rabs_pos. }
    erewrite sum_ext; [|intros j J%moved_pos; apply Rabs_pos_eq; lra].
    generalize (potential (i + n)) (potential_falls (i + n)); lra. }
  destruct (Schedule _ _ A) as (_ & L & _); destruct (rates _ L) as (Rate & _ & _ & Step).
  pose proof G_pos; pose proof D_pos; assert (0 < r) by (cast L; unfold r; positive).
  unfold credit in Regret; rewrite !follow_life, S_INR in Regret; scale Log by (GD / rate a).
  change (follow i a 0) with (newborn ogd (origin algorithm i) a) in Regret.
  rewrite (proj2 (good_newborn i _ a (starts_in_K i) A)), ln_1 in Regret.
  change (point (expert (newborn _ ?x _))) with x in Regret.
  pose proof (square_nonneg (point (expert (follow i a (S n))) ⊖ u)) as End.
  pose proof (diameter _ _ (starts_in_K i) Comparator) as Start.
  scale End by (/ (2 * step a)); scale Start by (/ (2 * step a)).
  apply Rle_trans with (GD / rate a * y + D * D / (2 * step a) + (n + 1) * fee a); [lra|].
  right; unfold fee, step; fold r; algebra.
Qed.

(* An expert's rounds cost 12·GD·√(y·ln T), if its age y is near its tuning length. *)
Lemma piece_cost q i a (y : nat) : (1 <= i)%nat -> In a (born i) -> 0 < q -> copies q a (born i) ->
  (y < lifespan a /\ y < 2 * tuning a /\ tuning a <= 2 * y)%Z -> 4 <= T ->
  births (i + y) <= q * T ^ 5 -> regret_of i (S y) <= GD * (12 * v * sqrt y).
Proof.
  intros First A Q Copies (Lasts & Young & Old) Horizon Births; pose proof GD_pos.
  destruct (Schedule _ _ A) as (_ & L & _); pose proof (rate_cases a L) as Cases.
  rewrite <- (exp_ln (T ^ 5)), ln_pow in Births by (try apply pow_lt; lra).
  pose proof (one_piece q i a y _ First A Q Copies Lasts Births) as Piece; cbv zeta in *.
  cast Young; cast Old; cast L; destruct (ln_large T T_large) as [_ Large].
  destruct (root_of (ln T)) as (w & W0 & Ew & W2); [lra|].
  destruct (root_of (IZR (tuning a))) as (p & P0 & Ep & P2); [lra|].
  destruct (root_of y) as (r & R0 & -> & R2); [lra|]; rewrite Ew, Ep in *.
  assert (W1 : 1 <= w) by (specialize (Large Horizon); clear - Large W0 W2; nra).
  assert (P : 1 <= p <= 3 / 2 * r) by (clear - P0 R0 P2 R2 Old L; split; nra).
  destruct Cases as [Short | Rate].
  - eapply Rle_trans; [now apply trivial_regret|]; rewrite S_INR, Rmult_comm.
    apply Rmult_le_compat_l; [lra | clear - Short P Young P2; nra].
  - apply (Rle_trans _ _ _ Piece), Rmult_le_compat_l; [lra|]; rewrite Rate, W2; simpl (INR 5).
    replace (p / 2 + _ + _ + _) with (p / 2 + 5 * w * p + (1 / 2 + w) * ((y + 1) / p))
      by (field; lra).
    assert (Mean : (y + 1) / p <= 2 * r).
    { apply div_le; [lra|]; assert (1 <= y) by (apply (le_INR 1), INR_lt; simpl; lra).
      destruct (Rle_dec p r) as [Le | Gt%Rnot_le_lt%Rlt_le]; [scale Le by p | scale Gt by r]; lra. }
    clear - Mean W1 P; nra.
Qed.

(* If each interval ends in such a piece, and it is long enough, induction bounds the regret. *)
Lemma by_pieces b : 1 / 2 <= b <= 1 ->
  (forall s x, (1 <= s)%nat -> (3 <= x)%nat -> (s + x)%nat <= T -> 4 <= T ->
     exists z y : nat, x = (z + y)%nat /\ power x (2 - 2 * b) / 2 <= y /\
                       regret_of (s + z) (S y) <= GD * (12 * v * sqrt y)) ->
  forall s (n : nat), (1 <= s)%nat -> s + n - 1 <= T -> regret_of s n <= 36 * GD * v * power n b.
Proof.
  intros B Pieces s n First; pose proof GD_pos; induction n as [n IH] using lt_wf_ind; intros Last.
  destruct n as [|x]; [rewrite regret_0; simpl INR; rewrite power_0; lra|].
  rewrite S_INR in *; pose proof (pos_INR x); destruct (le_lt_dec 3 x) as [Long | Short].
  - destruct (Pieces s x First Long) as (z & y & E & Old & Piece);
      [rewrite plus_INR; lra | cast Long; cast First; lra |].
    replace (S x) with (z + S y)%nat by lia; rewrite regret_split; specialize (IH z ltac:(lia)).
    cast E; cast Long; pose proof (pos_INR z); pose proof (pos_INR y).
    pose proof (root_recursion x y b B ltac:(lra) ltac:(lra)) as Recursion.
    replace (x - y) with (INR z) in Recursion by lra.
    apply (fun H => Rle_trans _ _ _ H (Rmult_le_compat_l 6 _ _ ltac:(lra)
                                        (power_le x (x + 1) b ltac:(lra) ltac:(lra)))) in Recursion.
    scale Recursion by (GD * v); lra.
  - eapply Rle_trans; [now apply trivial_regret|]; rewrite S_INR; cast Short.
    destruct (power_range (x + 1) b) as [One _]; [lra..|]; destruct (ln_large T T_large) as [L _].
    destruct (root_of (ln T)) as (w & W0 & -> & W2); [lra|].
    assert (Small : x + 1 <= 36 * w * power (x + 1) b).
    { assert (Half : 1 / 2 <= w) by (clear - L W0 W2; nra); scale One by w; lra. }
    scale Small by GD; lra.
Qed.
End Run.
