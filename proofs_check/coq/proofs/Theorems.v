(* Each proposition of Statements.v, with its proof. The check asks for these by name. *)
From EFLH Require Import LowerBound Descent Newton Example.

(* Algorithm 1 has a regret of O(|I|^(3/4)), with O(log log T) experts. *)
Theorem theorem_3 : Theorem_3.
Proof.
  intros game setting; split; [apply basic_regret|]; intros t Round; split; [|now apply basic_size].
  apply (play_inside _ basic_schedule basic_never_empty), (INR_le 1), Round.
Qed.

(* An old enough expert of Algorithm 1 covers each interval. *)
Theorem lemma_4 : Lemma_4.
Proof. exact basic_covering. Qed.

(* Few experts of Algorithm 1 are alive. *)
Theorem lemma_5 : Lemma_5.
Proof. intros game A t First; apply basic_size; lra. Qed.

(* Theorem 3's recursion holds. *)
Theorem lemma_6 : Lemma_6.
Proof. exact basic_recursion. Qed.

(* Algorithm 2 has a regret of O(|I|^((1+ε)/2)), with O(log log T / ε) experts. *)
Theorem theorem_8 : Theorem_8.
Proof.
  intros game setting eps Eps; split; [now apply full_regret|].
  intros t [First%(INR_le 1) _]; split.
  - now apply (play_inside _ (full_schedule eps Eps) (full_never_empty eps Eps T_large)).
  - unfold algorithm_2; rewrite <- (map_length life), multiplicative_runs.
    apply full_size; auto using T_large.
Qed.

(* Short pieces force a large regret bound. *)
Theorem proposition_9 : Proposition_9.
Proof. exact lower_bound. Qed.

(* Algorithm 3 has a small dynamic regret with ONS. *)
Theorem theorem_11_ons : Theorem_11_ons.
Proof. intros game setting alpha A O; now apply theorem_11_by_potential, newton_potential. Qed.

(* It has one with gradient descent too. *)
Theorem theorem_11_ogd : Theorem_11_ogd.
Proof.
  intros game setting lambda Strong; split; [now apply strongly_convex_is_exp_concave|].
  rewrite <- (Rplus_0_l (lambda / 2)); now apply theorem_11_by_potential, descent_potential.
Qed.

(* Their bound has the printed order. *)
Theorem theorem_11_rate : Theorem_11_rate.
Proof. exact dynamic_rate. Qed.

(* Algorithm 3 has a small adaptive regret, with O(log log T / ε) experts. *)
Theorem lemma_12 : Lemma_12.
Proof. exact logarithmic_regret. Qed.

(* That bound has the printed order. *)
Theorem lemma_12_rate : Lemma_12_rate.
Proof. exact logarithmic_rate. Qed.

(* Theorem 8's recursion holds. *)
Theorem lemma_14 : Lemma_14.
Proof. exact full_recursion. Qed.

(* An old enough expert of Algorithms 2 and 3 covers each interval. *)
Theorem lemma_15 : Lemma_15.
Proof. exact full_covering. Qed.

(* The levels are those that the algorithms' comments describe. *)
Theorem levels : Levels.
Proof.
  split; [intros t k First%(INR_le 1); apply level_largest; lia|].
  intros game eps k Eps Horizon; now apply top_spec.
Qed.

(* The hypotheses can all be met. *)
Theorem some_game : Some_game.
Proof. exact example_exists. Qed.
