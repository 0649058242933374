(* Theorems 3 and 8: each schedule supplies the pieces that Multiplicative.v asks for. *)
From EFLH Require Export BasicSchedule FullSchedule Multiplicative.

Section Convex.
Context {game : Game R} {setting : Setting game}.

(* A bound for the n rounds from s on is one for each interval [s, t]. *)
Lemma by_intervals algorithm (bound : R -> R) :
  (forall u s (n : nat), K u -> (1 <= s)%nat -> (1 <= n)%nat -> s + n - 1 <= T ->
     regret (play algorithm) (fun _ => u) s n <= bound n) -> adaptive_regret algorithm bound.
Proof.
  intros H u s t U [First%(INR_le 1) Order%INR_le] Last.
  assert (E : INR (S t - s) = t - s + 1) by (rewrite minus_INR, S_INR by lia; lra).
  rewrite <- E; apply H; easy || lia || lra.
Qed.

(* This is the regret bound of Theorem 3. *)
Lemma basic_regret :
  adaptive_regret (algorithm_1 ogd) (fun I => 36 * G * D * sqrt (ln T) * power I (3 / 4)).
Proof.
  apply by_intervals; intros u s n U First _ Last; rewrite (Rmult_assoc 36).
  apply (by_pieces _ basic_schedule basic_never_empty); try easy; [lra|]; clear s n First Last.
  intros s x First Long Last Horizon.
  destruct (basic_piece s x First Long) as (z & y & h & E & Y & Short & Born); exists z, y.
  repeat split; [easy | |].
  - replace (2 - 2 * (3 / 4)) with (1 / 2) by lra; rewrite power_half by positive.
    assert (Old : (x <= 4 * y * y)%nat) by nia; cast Old; pose proof (pos_INR y) as Y0.
    destruct (root_of x) as (r & R0 & -> & R2); [positive | clear - Old Y0 R0 R2; nra].
  - eapply (piece_cost _ basic_schedule basic_never_empty u U 1); try eassumption;
      [lia | lra | now apply one_copy | cbn [lifespan tuning]; lia |].
    unfold births; simpl (INR _); rewrite sum_const, seq_length, <- Nat.add_assoc, <- E.
    pose proof (Rle_pow T 1 5); enough (T ^ 1 <= T ^ 5) by lra; apply Rle_pow; lra || lia.
Qed.

(* This is the regret bound of Theorem 8. The proof gives 36 where the paper has 48. *)
Lemma full_regret eps : 0 < eps < 1 -> adaptive_regret (algorithm_2 ogd eps)
  (fun I => 48 * G * D * sqrt (ln T) * power I ((1 + eps) / 2)).
Proof.
  intros Eps; apply by_intervals; intros u s n U First _ Last.
  apply Rle_trans with (36 * (G * D) * sqrt (ln T) * power n ((1 + eps) / 2)).
  2: { pose proof GD_pos; pose proof (power_nonneg n ((1 + eps) / 2)).
       assert (0 <= G * D * sqrt (ln T) * power n ((1 + eps) / 2)) by positive; lra. }
  pose proof (full_schedule eps Eps) as Schedule.
  pose proof (full_never_empty eps Eps T_large) as Never_empty.
  apply (by_pieces _ Schedule Never_empty); try easy; [lra|]; clear s n First Last.
  intros s x First Long Last Horizon; destruct (full_piece eps Eps T_large s x First Long Last)
    as (k & z & y & [Level E] & [Due Y] & Next & Fits & Old).
  exists z, y; repeat split; [easy | now replace (2 - _) with (1 - eps) by lra|].
  destruct (many_copies eps Eps T_large k _ Level Due Next Fits) as (q & Q & Copies & Few).
  eapply (piece_cost _ Schedule Never_empty u U q); try eassumption;
    [lia | apply is_born; eauto | cbn [lifespan tuning life_of]; lia |].
  eapply Rle_trans; [apply sum_bounded; intros i _; now apply few_births|].
  rewrite seq_length, <- Nat.add_assoc, <- E.
  eapply Rle_trans; [apply Rmult_le_compat; [apply pos_INR .. | exact Last | exact Few]|].
  scale Horizon by (q * T * T * T * T); lra.
Qed.
End Convex.
