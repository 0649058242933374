(* What Coq confirms, under the paper's numbers. Each is a proposition, which proofs/Theorems.v
   proves. `forall (game : Game R) (setting : Setting game)` reads "for every game that meets
   Assumption 1". docs/coq.md lists each hypothesis that the paper lacks. *)
From EFLH Require Export Setting.

Section Phrases.
Context {game : Game R} {setting : Setting game} (algorithm : @Algorithm R).

(* In each round, the play lies in K, and at most this many experts are alive. *)
Definition in_K_with_at_most (experts : R) := forall t : nat, 1 <= t <= T ->
  K (play algorithm t) /\ length (active algorithm t) <= experts.

(* On each interval I = [s, t] within [1, T], the regret is at most `bound |I|`. *)
Definition adaptive_regret (bound : R -> R) := forall u (s t : nat), K u -> 1 <= s <= t -> t <= T ->
  regret (play algorithm) (fun _ => u) s (S t - s)%nat <= bound (t - s + 1).

(* Some expert is born in a round from s to t − age, and is alive from then to round t. *)
Definition covered (s t : nat) (age : R) := exists a : Life, s <= birth a <= t - age /\
  forall r : nat, birth a <= r <= t -> In a (map life (active algorithm r)).
End Phrases.

Definition Theorem_3 := forall (game : Game R) (setting : Setting game),
  adaptive_regret (algorithm_1 ogd) (fun I => 36 * G * D * sqrt (ln T) * power I (3 / 4)) /\
  in_K_with_at_most (algorithm_1 ogd) (4 * log2 (1 + log2 T) + 1).

Definition Lemma_4 := forall (game : Game R) A (s t : nat), 1 <= s <= t ->
  covered (algorithm_1 A) s t (sqrt (t - s) / 2).

Definition Lemma_5 := forall (game : Game R) A (t : nat), 1 <= t ->
  length (active (algorithm_1 A) t) <= 4 * log2 (1 + log2 t) + 1.

Definition Lemma_6 := forall x, 1 <= x ->
  6 * power (x - sqrt x / 2) (3 / 4) + sqrt (sqrt x / 2) <= 6 * power x (3 / 4).

(* The printed bound has a further factor c. The paper never defines it, and we prove c = 1. *)
Definition Theorem_8 := forall (game : Game R) (setting : Setting game) eps, 0 < eps < 1 ->
  adaptive_regret (algorithm_2 ogd eps)
                  (fun I => 48 * G * D * sqrt (ln T) * power I ((1 + eps) / 2)) /\
  in_K_with_at_most (algorithm_2 ogd eps) (8 * ln (log2 (2 * T)) / eps).

(* Repair: lengths are whole numbers, n ≥ 1, and R(1) ≥ C₁. `bound` is the paper's R. *)
Definition Proposition_9 := forall (bound : nat -> R) (x : nat -> nat) C1 C2 n,
  0 < C1 -> 1 <= C2 -> 1 <= n -> C1 <= bound 1%nat ->
  (forall y : nat, 2 <= y -> 1 <= x y <= Rmin (C2 * power y (1 / n)) (y / 2) /\
                             bound (y - x y)%nat + C1 * sqrt (x y) <= bound y) ->
  forall y : nat, 1 <= y -> C1 / (2 * sqrt C2) * power y (1 - 1 / (2 * n)) <= bound y.

(* Lemma 12's bound for I rounds. `Lemma_12_rate` says that it is O(I^ε·log T / ε). *)
Definition lemma_12_bound {game : Game R} alpha eps C I :=
  2 * power I eps / eps * (C * (1 + ln T) + ln T / alpha) + ln (top_level eps) / alpha + 2 * G * D.

Definition Lemma_12 := forall (game : Game R) (setting : Setting game) A C alpha eps,
  0 < eps < 1 -> exp_concave alpha -> has_log_regret A C ->
  adaptive_regret (algorithm_3 A alpha eps) (lemma_12_bound alpha eps C) /\
  in_K_with_at_most (algorithm_3 A alpha eps) (8 * ln (log2 (2 * T)) / eps).

Definition Lemma_12_rate := forall (game : Game R) (setting : Setting game) C alpha eps I,
  0 < eps < 1 -> 0 < alpha -> 0 <= C -> 1 <= I ->
  lemma_12_bound alpha eps C I <= (6 * C + 6 / alpha + 4 * G * D) * (power I eps * ln T / eps).

(* Theorem 11's bound for the path length P. C is the expert's constant in Lemma 12, and σ scales
   what it costs the expert when the comparator moves. `Theorem_11_rate` gives its order. *)
Definition theorem_11_bound {game : Game R} alpha eps C sigma P :=
  Rmax 1 (power T (1 / 3) * power P (2 / 3)) * (3 * lemma_12_bound alpha eps C T + sigma).

(* The expert A meets Lemma 12's assumption, and Theorem 11 holds for it. The paper has n = T. *)
Definition theorem_11_for {game : Game R} {setting : Setting game} A C sigma :=
  has_log_regret A C /\
  forall alpha eps, 0 < eps < 1 -> exp_concave alpha ->
    in_K_with_at_most (algorithm_3 A alpha eps) (8 * ln (log2 (2 * T)) / eps) /\
    forall u (n : nat), (forall t, K (u t)) -> 1 <= n <= T ->
      regret (play (algorithm_3 A alpha eps)) u 1 n
      <= theorem_11_bound alpha eps C sigma (path_length u n).

Definition Theorem_11_ons := forall (game : Game R) (setting : Setting game) alpha,
  exp_concave alpha -> newton_operations ->
  let b := ons_beta alpha in
  theorem_11_for (ons alpha) (d / (2 * b)) (1 / (2 * b * D * D) + b * G * G / 2).

(* A strongly convex loss is exp-concave too, so Algorithm 3 has an α to run with. *)
Definition Theorem_11_ogd := forall (game : Game R) (setting : Setting game) lambda,
  strongly_convex lambda ->
  exp_concave (lambda / (G * G)) /\
  theorem_11_for (ogd_strongly_convex lambda) (G * G / (2 * lambda)) (lambda / 2).

(* This is the printed Õ(T^(1/3 + ε)·P^(2/3)/ε) if T·P² ≥ 1. For ONS, C grows with d. *)
Definition Theorem_11_rate := forall (game : Game R) (setting : Setting game) alpha eps C sigma P,
  0 < eps < 1 -> 0 < alpha -> 0 <= C -> 0 <= sigma ->
  theorem_11_bound alpha eps C sigma P
  <= (18 * C + 18 / alpha + 12 * G * D + 2 * sigma)
     * (Rmax (power T eps) (power T (1 / 3 + eps) * power P (2 / 3)) * ln T / eps).

Definition Lemma_14 := forall x eps, 1 <= x -> 0 <= eps <= 1 ->
  8 * power (x - power x (1 - eps) / 2) ((1 + eps) / 2) + power (x / 2) ((1 - eps) / 2)
  <= 8 * power x ((1 + eps) / 2).

(* It can fail for fewer than 3 rounds. On such an interval the theorems use the trivial bound. *)
Definition Lemma_15 := forall (game : Game R) A alpha eps (s t : nat),
  0 < eps < 1 -> 1 <= s -> s + 2 <= t <= T ->
  covered (algorithm_2 A eps) s t (power (t - s) (1 - eps) / 2) /\
  covered (algorithm_3 A alpha eps) s t (power (t - s) (1 - eps) / 2).

(* Algorithms.v finds the right levels. `(a | b)` is "a divides b". *)
Definition Levels :=
  (forall t k : nat, 1 <= t -> (period k | t)%Z <-> (k <= level t)%nat) /\
  forall (game : Game R) eps k, 0 < eps < 1 -> 2 <= T ->
    (k <= top_level eps)%nat <-> level_size eps k <= T.

(* The hypotheses on games can all be met at once, for every horizon and dimension, from a fixed
   start or from the last play, and by losses that are not constant on K. *)
Definition Some_game := forall horizon dimension (warm : bool),
  2 <= horizon -> (1 <= dimension)%nat ->
  exists (game : Game R) (setting : Setting game), T = horizon /\ d = dimension /\
    (forall t x, start t x = if warm then x else first_start) /\
    strongly_convex 1 /\ exp_concave (1 / 4) /\ newton_operations /\
    forall t, exists x y, K x /\ K y /\ value (loss t) x < value (loss t) y.
