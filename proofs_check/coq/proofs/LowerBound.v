(* Proposition 9: short pieces force a large regret bound. *)
From EFLH Require Export Inequalities.

(* A piece of x ≤ C₂·y^a rounds costs at least the rise of the lower bound over it. *)
Lemma piece_pays C1 C2 a x y : 0 < C1 -> 1 <= C2 -> 0 < a <= 1 -> 0 < x < y ->
  x <= C2 * power y a -> 2 * x <= y ->
  C1 / (2 * sqrt C2) * (power y (1 - a / 2) - power (y - x) (1 - a / 2)) <= C1 * sqrt x.
Proof.
  intros C1_pos C2_large A X Short Half.
  pose proof (power_tangent (y - x) y (1 - a / 2) ltac:(lra) ltac:(lra) ltac:(lra)) as Tangent.
  replace (1 - (1 - a / 2)) with (a / 2) in Tangent by lra.
  assert (Near : power y (a / 2) <= 2 * power (y - x) (a / 2)).
  { eapply Rle_trans; [apply (power_le y (2 * (y - x))); lra|].
    rewrite power_exp, ln_mult, Rmult_plus_distr_l, exp_plus, <- !power_exp by lra.
    apply Rmult_le_compat_r; [apply power_nonneg | apply power_range; lra]. }
  rewrite (power_plus y (a / 2) (a / 2)) in Short by lra.
  pose proof (power_pos y (a / 2) ltac:(lra)) as P; set (p := power y (a / 2)) in *.
  set (q := power (y - x) (a / 2)) in *.
  destruct (root_of x) as (r & R0 & -> & Ex); [lra|].
  destruct (root_of C2) as (c & c0 & -> & Ec); [lra|].
  assert (c1 : 1 <= c) by (clear - c0 Ec C2_large; nra).
  assert (Root : r <= c * p) by (apply Rsqr_incr_0_var; [unfold Rsqr; subst x C2; lra | positive]).
  replace (C1 * r) with (C1 / (2 * c) * (2 * c * r)) by (field; lra).
  apply Rmult_le_compat_l; [positive|].
  enough ((1 - a / 2) * (y - (y - x)) / q <= 2 * c * r) by lra; apply div_le; [lra|].
  scale Root by r; scale Near by (c * r); assert (0 <= a * x) by positive; lra.
Qed.

(* Proposition 9 follows by induction on y. *)
Lemma lower_bound : Proposition_9.
Proof.
  intros bound x C1 C2 n C1_pos C2_large N Base Step y.
  induction y as [y IH] using lt_wf_ind; intros Y.
  destruct (le_lt_dec 2 y) as [Long | Short].
  - cast Long; destruct (Step y) as [[X1 X2] Recursion]; [lra|].
    pose proof (Rle_trans _ _ _ X2 (Rmin_l _ _)) as Small.
    pose proof (Rle_trans _ _ _ X2 (Rmin_r _ _)) as Half.
    assert (Whole : (1 <= x y /\ x y <= y)%nat) by (split; uncast).
    specialize (IH (y - x y)%nat ltac:(lia)); rewrite minus_INR in IH by lia.
    assert (A : 0 < 1 / n <= 1) by (split; [positive | apply div_le; lra]).
    pose proof (piece_pays C1 C2 (1 / n) (x y) y C1_pos C2_large A ltac:(lra) Small) as Pays.
    replace (1 / n / 2) with (1 / (2 * n)) in Pays by (field; lra); lra.
  - replace y with 1%nat by (apply (INR_le 1) in Y; lia); simpl INR.
    rewrite power_exp, ln_1, Rmult_0_r, exp_0, Rmult_1_r by lra.
    apply sqrt_le_1_alt in C2_large; rewrite sqrt_1 in C2_large.
    eapply Rle_trans; [apply div_le | exact Base]; [lra | scale C2_large by C1; lra].
Qed.
