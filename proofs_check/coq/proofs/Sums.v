(* Finite sums, and the tactics that every proof file uses. *)
From Coq Require Export Lra Lia.
From EFLH Require Export Statements.
Global Unset Lia Cache.
Global Unset Nra Cache.

(* We build with -mangle-names, so that no proof can rely on a generated name. This step of Coq
   8.16's own `lra` does rely on three, and so it is written again with fresh ones. *)
Ltac Lra.rchange ::=
  let witness := fresh in let values := fresh in let formula := fresh in
  intros witness values formula;
  change (Tauto.eval_bf (RMicromega.Reval_formula (VarMap.find 0 values)) formula);
  apply (RMicromega.RTautoChecker_sound formula witness).

(* `real` writes the operations of the instance `reals` as those of R. *)
Ltac real :=
  cbn [whole floor add sub mul div min Algorithms.power Algorithms.sqrt Algorithms.ln
       Algorithms.exp reals] in *;
  rewrite <- ?INR_IZR_INZ in *.

(* `cast H` turns a comparison H of whole numbers into one of real numbers. *)
Ltac cast H :=
  first [ apply le_INR in H | apply IZR_le in H | apply Zlt_le_succ, IZR_le in H
        | apply (f_equal INR) in H | apply (f_equal IZR) in H ];
  repeat (rewrite S_INR in H || rewrite plus_INR in H || rewrite mult_INR in H
          || rewrite succ_IZR in H || rewrite plus_IZR in H || rewrite minus_IZR in H
          || rewrite mult_IZR in H || rewrite <- INR_IZR_INZ in H);
  change (INR 0) with 0 in H.

(* `uncast` proves a comparison of natural numbers from one of real numbers. *)
Ltac uncast := apply INR_le; rewrite ?plus_INR; simpl (INR 1); simpl (INR 2); lra.

(* `positive` proves 0 < x or 0 ≤ x from the signs of the factors of x. *)
Ltac positive :=
  first [ assumption | lra | apply sqrt_pos | apply pos_INR | apply exp_pos
        | apply Rmult_lt_0_compat; positive | apply Rinv_0_lt_compat; positive
        | apply sqrt_lt_R0; positive | apply Rmult_le_pos; positive
        | apply Rplus_le_le_0_compat; positive
        | apply Rlt_le, Rinv_0_lt_compat; positive ].

(* `algebra` proves an identity whose denominators are positive. *)
Ltac algebra := field; repeat split; first [ lra | apply Rgt_not_eq, Rlt_gt; positive ].

(* `scale H by c` multiplies both sides of the inequality H by c ≥ 0. *)
Tactic Notation "scale" hyp(H) "by" constr(c) :=
  apply (Rmult_le_compat_l c) in H; [|positive].

Section Sums.
Context {X : Type}.
Implicit Types (f h : X -> R) (xs ys : list X).

(* The empty sum is 0. *)
Lemma sum_nil f : sum f [] = 0.
Proof. easy. Qed.

(* A sum is its first term plus the rest. *)
Lemma sum_cons f x xs : sum f (x :: xs) = f x + sum f xs.
Proof. easy. Qed.

Local Ltac by_list xs x IH :=
  induction xs as [|x xs IH]; cbn [map app filter length]; rewrite ?sum_cons, ?sum_nil.

(* A sum may be cut in two. *)
Lemma sum_app f xs ys : sum f (xs ++ ys) = sum f xs + sum f ys.
Proof. by_list xs x IH; lra. Qed.

(* To leave a term out is to count it as 0. *)
Lemma sum_filter f p xs : sum f (filter p xs) = sum (fun x => if p x then f x else 0) xs.
Proof. by_list xs x IH; [|destruct (p x); rewrite ?sum_cons]; lra. Qed.

(* Sums are compared term by term. *)
Lemma sum_le f h xs : (forall x, In x xs -> f x <= h x) -> sum f xs <= sum h xs.
Proof. by_list xs x IH; intros H; [lra | apply Rplus_le_compat; auto with datatypes]. Qed.

(* Sums with equal terms are equal. *)
Lemma sum_ext f h xs : (forall x, In x xs -> f x = h x) -> sum f xs = sum h xs.
Proof. intros H; apply Rle_antisym; apply sum_le; intros x E%H; lra. Qed.

(* A constant is counted once for each term. *)
Lemma sum_const (c : R) xs : sum (fun _ => c) xs = length xs * c.
Proof. by_list xs x IH; [simpl | rewrite S_INR]; lra. Qed.

(* Sums add. *)
Lemma sum_plus f h xs : sum (fun x => f x + h x) xs = sum f xs + sum h xs.
Proof. by_list xs x IH; lra. Qed.

(* A common factor comes out of a sum. *)
Lemma sum_scal c f xs : sum (fun x => c * f x) xs = c * sum f xs.
Proof. by_list xs x IH; [|rewrite IH]; lra. Qed.

(* A sum is at most the number of its terms times their bound. *)
Lemma sum_bounded f c xs : (forall x, In x xs -> f x <= c) -> sum f xs <= length xs * c.
Proof. rewrite <- sum_const; apply sum_le. Qed.

(* Terms that are not negative have such a sum. *)
Lemma sum_nonneg f xs : (forall x, In x xs -> 0 <= f x) -> 0 <= sum f xs.
Proof. intros H%sum_le; rewrite sum_const in H; lra. Qed.

(* Such a sum is at least each of its terms. *)
Lemma term_le_sum f x xs : In x xs -> (forall y, In y xs -> 0 <= f y) -> f x <= sum f xs.
Proof.
  intros (a & b & ->)%in_split H; rewrite sum_app, sum_cons.
  enough (0 <= sum f a /\ 0 <= sum f b) by lra; split; apply sum_nonneg; auto with datatypes.
Qed.

(* Such a sum does not grow when terms are left out. *)
Lemma sum_filter_le f p xs : (forall x, In x xs -> 0 <= f x) -> sum f (filter p xs) <= sum f xs.
Proof. intros H; rewrite sum_filter; apply sum_le; intros x E%H; destruct (p x); lra. Qed.
End Sums.

(* A sum over the images of a list is one over the list. *)
Lemma sum_map {X Y} (f : Y -> R) (h : X -> Y) xs : sum f (map h xs) = sum (fun x => f (h x)) xs.
Proof. induction xs as [|x xs IH]; [easy | cbn [map]; now rewrite !sum_cons, IH]. Qed.

(* A sum over consecutive rounds is its last term plus the rest. *)
Lemma sum_last (f : nat -> R) s n : sum f (seq s (S n)) = sum f (seq s n) + f (s + n)%nat.
Proof. rewrite seq_S, sum_app, sum_cons, sum_nil; lra. Qed.

(* Two sums may be taken in either order. *)
Lemma sum_swap {X Y} (f : X -> Y -> R) xs ys :
  sum (fun x => sum (f x) ys) xs = sum (fun y => sum (fun x => f x y) xs) ys.
Proof.
  induction xs as [|x xs IH]; [|now rewrite sum_cons, IH, <- sum_plus].
  rewrite sum_nil, (sum_ext _ (fun _ => 0)), sum_const; [lra | easy].
Qed.

(* `copies q x xs` says that xs holds at least q copies of x, in the form that sums can use. *)
Definition copies {X} q (x : X) xs := forall f, (forall y, 0 <= f y) -> q * f x <= sum f xs.

(* A list holds one copy of each of its members. *)
Lemma one_copy {X} (x : X) xs : In x xs -> copies 1 x xs.
Proof. intros H f F; rewrite Rmult_1_l; now apply term_le_sum. Qed.
