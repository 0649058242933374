(* Gradient descent on strongly convex losses has the potential λ·n·‖z − u‖²/2. *)
From EFLH Require Export Dynamic.

Definition harmonic n := sum (fun k : nat => / k) (seq 1 n).

(* The harmonic numbers grow like the logarithm. *)
Lemma harmonic_small n : harmonic (S n) <= 1 + ln (S n).
Proof.
  unfold harmonic; induction n as [|n IH]; [simpl; rewrite ln_1; lra|].
  rewrite sum_last; change (1 + S n)%nat with (S (S n)); rewrite !S_INR in *.
  pose proof (pos_INR n).
  assert (Log : ln ((n + 1) / (n + 1 + 1)) <= (n + 1) / (n + 1 + 1) - 1).
  { apply ln_above; positive. }
  rewrite ln_div in Log by lra; assert ((n + 1 + 1) / (n + 1 + 1) = 1) by (field; lra); lra.
Qed.

Section Descent.
Context {game : Game R} {setting : Setting game} lambda (Strong : strongly_convex lambda).

(* The step after n rounds has the size 1/(λ·(n + 1)). *)
Lemma descent_next l x i (n : nat)
    (z := fun m => point (after_rounds (ogd_strongly_convex lambda l x) i m)) :
  z (S n) = project (z n ⊖ 1 / (lambda * (n + 1)) · gradient (loss (i + n)) (z n)).
Proof.
  assert (H : exists y, after_rounds (ogd_strongly_convex lambda l x) i n
                        = descent (fun age => 1 / (lambda * IZR age)) (S n) y).
  { clear z; induction n as [|n [y E]]; [now exists x|].
    cbn [after_rounds]; rewrite E; now eexists. }
  destruct H as [y E]; unfold z; cbn [after_rounds]; now rewrite E, <- S_INR, INR_IZR_INZ.
Qed.

(* Its allowance is G²/(2λ) times a harmonic number. *)
Lemma descent_potential :
  has_potential (ogd_strongly_convex lambda) (G * G / (2 * lambda)) 0 (lambda / 2).
Proof.
  destruct Strong as [L Curved]; pose proof G_pos; set (C := _ / (2 * lambda)).
  assert (C0 : 0 <= C) by (unfold C; positive); repeat split; try lra; intros l x i X.
  pose proof (descent_next l x i) as Next; set (z := fun n => point _) in *; cbv zeta in Next.
  assert (Stays : forall n, K (z n)) by (intros [|n]; [easy | rewrite Next; apply projection]).
  exists (fun (n : nat) u => lambda / 2 * n * ‖z n ⊖ u‖²), (fun n => C * harmonic n); split.
  - easy.
  - intros n u _; apply Rmult_le_pos, square_nonneg; positive.
  - intros u _; unfold harmonic; simpl; lra.
  - intros n N%ln_le; [|apply lt_0_INR; lia].
    apply Rmult_le_compat_l; [easy | pose proof (harmonic_small n); lra].
  - intros n u U; unfold harmonic; rewrite sum_last; change (1 + n)%nat with (S n).
    rewrite S_INR; pose proof (pos_INR n); specialize (Curved (i + n)%nat _ _ (Stays n) U).
    assert (Size : 0 < 1 / (lambda * (n + 1))) by positive.
    pose proof (descent_step (i + n) _ u _ (Stays n) U Size) as Step; rewrite <- Next in Step.
    replace ‖u ⊖ z n‖² with ‖z n ⊖ u‖² in Curved by (expand; lra).
    replace (_ + _) with (lambda / 2 * (n + 1) * (‖z n ⊖ u‖² - ‖z (S n) ⊖ u‖²) + C * / (n + 1))
      in Step by (unfold C; algebra).
    lra.
  - intros n u v _ _; set (w := lambda / 2 * n); assert (W : 0 <= w) by (unfold w; positive).
    exists (- w * ⟨z n ⊖ u, v ⊖ u⟩), (w * ‖v ⊖ u‖²); repeat split; [expand; lra | lra |].
    intros a; generalize (Rmult_le_pos _ _ W (square_nonneg (v ⊖ u ⊕ a · (z n ⊖ u)))); expand; lra.
Qed.
End Descent.
