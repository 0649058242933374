(* Which experts are alive depends on the rule `born` alone, and not on the losses. *)
From EFLH Require Export Geometry.
Global Open Scope bool_scope.

Fixpoint alive (born : nat -> list Life) t :=
  match t with O => [] | S before => filter (alive_in t) (alive born before) ++ born t end.
Definition schedule (born : nat -> list Life) :=
  forall t a, In a (born t) -> birth a = t /\ (1 <= tuning a /\ 1 <= lifespan a)%Z.
Definition count (b : bool) := if b then 1 else 0.
(* This counts round i if it is r modulo p, and among the m·p rounds that end with t. *)
Definition recent (t : nat) (p m r : Z) (i : nat) :=
  count (((i - r) mod p =? 0) && ((t - i)%nat <? m * p))%Z.

(* A count is 0 or 1. *)
Lemma count_range b : 0 <= count b <= 1.
Proof. destruct b; simpl; lra. Qed.

(* Among m·p consecutive rounds, at most m have a given residue modulo p. *)
Lemma few_recent t p m r : (1 <= p)%Z -> (0 <= m)%Z -> sum (recent t p m r) (seq 1 t) <= IZR m.
Proof.
  intros P M; set (q (n : nat) := ((n - r) / p)%Z).
  enough (H : forall n, sum (recent t p m r) (seq 1 n) <= IZR (Z.max 0 (q n - q t + m))).
  { apply (Rle_trans _ _ _ (H t)), IZR_le; lia. }
  intros n; induction n as [|n IH]; [apply (IZR_le 0); lia|].
  rewrite sum_last; eapply Rle_trans; [apply Rplus_le_compat_r, IH|]; clear IH.
  assert (Grows : (q n <= q (S n))%Z) by (apply Z.div_le_mono; lia).
  unfold recent; change (1 + n)%nat with (S n).
  destruct (Z.eqb_spec ((S n - r) mod p) 0) as [Due|], (Z.ltb_spec (t - S n)%nat (m * p));
    cbn [andb count]; rewrite <- plus_IZR; apply IZR_le; try lia.
  apply Z.div_exact in Due; [fold (q (S n)) in Due | lia].
  enough (q n < q (S n) /\ q t < q (S n) + m)%Z by lia; split; apply Z.div_lt_upper_bound; lia.
Qed.

Section Schedule.
Context (born : nat -> list Life) (Schedule : schedule born).

(* An expert is alive from its birth on, for as long as its lifespan. *)
Lemma is_alive i a (n : nat) : (1 <= i)%nat -> In a (born i) -> (n < lifespan a)%Z ->
  In a (alive born (i + n)).
Proof.
  intros I A; destruct (Schedule i a A) as [Birth _]; induction n as [|n IH]; intros N.
  - rewrite Nat.add_0_r; destruct i; [lia | apply in_or_app; now right].
  - rewrite Nat.add_succ_r; apply in_or_app; left.
    apply filter_In; split; [apply IH | apply Z.ltb_lt]; lia.
Qed.

(* To count those who are alive, count in each round the births that last until now. *)
Lemma alive_count t :
  length (alive born t)
  = sum (fun i => sum (fun a => count (alive_in t a)) (born i)) (seq 1 t) :> R.
Proof.
  enough (H : forall f, sum f (alive born t)
              = sum (fun i => sum (fun a => if alive_in t a then f a else 0) (born i)) (seq 1 t)).
  { unfold count; rewrite <- (H (fun _ => 1)), sum_const; lra. }
  induction t as [|t IH]; intros f; [easy|]; cbn [alive].
  rewrite sum_app, sum_filter, IH, sum_last; f_equal.
  - apply sum_ext; intros i _; apply sum_ext; intros a _; unfold alive_in.
    destruct (Z.ltb_spec (t - birth a)%nat (lifespan a)),
      (Z.ltb_spec (S t - birth a)%nat (lifespan a)); easy || lia.
  - apply sum_ext; intros a A%Schedule; unfold alive_in; now rewrite (proj2 (Z.ltb_lt _ _)) by lia.
Qed.
End Schedule.

Section Algorithms.
Context {game : Game R}.

(* The experts that are born in round t begin at this point. *)
Definition origin (algorithm : @Algorithm R) t :=
  match t with S (S _ as before) => start t (play algorithm before) | _ => first_start end.
Definition runs (algorithm : @Algorithm R) born :=
  forall t, map life (active algorithm t) = alive born t.

(* Pruning looks only at the lives. *)
Lemma pruned_lives t (f : @Active R -> @Active R) js : (forall j, life (f j) = life j) ->
  map life (prune t (map f js)) = filter (alive_in t) (map life js).
Proof.
  intros F; induction js as [|j js IH]; [easy|]; unfold prune in *; cbn [map filter].
  rewrite F; destruct alive_in; cbn [map]; now rewrite ?F, IH.
Qed.

(* In Algorithms 1 and 2, the first round is made as any other is. *)
Lemma multiplicative_next A born t (algorithm := multiplicative A born) :
  active algorithm (S t)
  = prune (S t) (map (reweigh (loss t) (play algorithm t)) (active algorithm t))
    ++ map (newborn A (origin algorithm (S t))) (born (S t)).
Proof. now destruct t. Qed.

(* Algorithms 1 and 2 keep to their schedule. *)
Lemma multiplicative_runs A born : runs (multiplicative A born) born.
Proof.
  intros t; induction t as [|t IH]; [easy|].
  now rewrite multiplicative_next, map_app, pruned_lives, IH, map_map, map_id.
Qed.

(* So does Algorithm 3. *)
Lemma exponential_runs A alpha born : runs (exponential A alpha born) born.
Proof.
  intros t; induction t as [|[|t] IH]; [easy | cbn; now rewrite map_map, map_id |].
  change (active ?algorithm (S (S t))) with (update algorithm (S t) (active algorithm (S t))).
  cbn [update exponential]; rewrite map_app, !map_map; cbn [life rescale newborn_3].
  now rewrite (pruned_lives (S (S t))), IH, map_id.
Qed.

(* A birth in round s + z that lasts y rounds more covers the interval from s to s + z + y. *)
Lemma covered_by algorithm born s z (y : nat) a age : runs algorithm born -> schedule born ->
  (1 <= s)%nat -> In a (born (s + z)%nat) -> (y < lifespan a)%Z -> age <= y ->
  covered algorithm s (s + z + y) age.
Proof.
  intros Runs Schedule First A Long Old; exists a; rewrite (proj1 (Schedule _ _ A)).
  split; [pose proof (pos_INR z); rewrite !plus_INR; lra|]; intros r [From%INR_le To%INR_le].
  replace r with (s + z + (r - (s + z)))%nat by lia; rewrite Runs; apply is_alive; easy || lia.
Qed.

(* An expert begins in K, if the play before its birth lies in K. *)
Lemma origin_inside {setting : Setting game} algorithm t :
  ((1 <= t)%nat -> K (play algorithm t)) -> K (origin algorithm (S t)).
Proof. intros H; destruct t; apply starts_inside; apply H; lia. Qed.
End Algorithms.
