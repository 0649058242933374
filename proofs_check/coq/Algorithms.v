(* Algorithms 1, 2 and 3 and their experts, with the paper's line numbers.
   `f x y` is f(x, y), `fun x => ...` is Python's lambda, and `x :: xs` is a list with the head x.
   `seq a n` is the list a, ..., a + n − 1. `nat` has 0, 1, 2, ..., and `S n` is n + 1.
   docs/coq.md explains the rest of the notation. *)
From Coq Require Export List ZArith.
Export ListNotations.
Coercion Z.of_nat : nat >-> Z.

(* The numbers F are the reals in the theorems, and binary64 when the test vectors are played. *)
Class Arithmetic (F : Type) := {
  whole : Z -> F;
  floor : F -> Z;
  add : F -> F -> F;
  sub : F -> F -> F;
  mul : F -> F -> F;
  div : F -> F -> F;
  min : F -> F -> F;
  power : F -> F -> F;
  sqrt : F -> F;
  ln : F -> F;
  exp : F -> F }.

Section Algorithms.
Context {F : Type} {arithmetic : Arithmetic F}.
Local Infix "+" := add.
Local Infix "-" := sub.
Local Infix "*" := mul.
Local Infix "/" := div.
Local Notation "# n" := (whole n) (at level 5).  (* #2 is the integer 2, as a number of F. *)

Definition sum {X} (f : X -> F) (xs : list X) := fold_right (fun x rest => f x + rest) #0 xs.

(* A point is the list of its coordinates, and a matrix is the list of its rows. *)
Fixpoint plus (x y : list F) :=
  match x, y with
  | a :: x, b :: y => (a + b) :: plus x y
  | [], z | z, [] => z
  end.
Definition times (c : F) (x : list F) := map (fun a => c * a) x.
Definition minus (x y : list F) := plus x (times #(-1) y).
Definition coordinate (x : list F) i := nth i x #0.
Definition entry (A : list (list F)) i j := coordinate (nth i A []) j.
Definition matrix d (a : nat -> nat -> F) := map (fun i => map (a i) (seq 0 d)) (seq 0 d).

(* What the algorithms are given. Setting.v says what each part must satisfy. *)
Record Loss := { value : list F -> F;  gradient : list F -> list F }.
Class Game := {
  T : F;                                 (* the horizon *)
  G : F;                                 (* a bound on the gradients *)
  D : F;                                 (* a bound on the domain's diameter *)
  d : nat;                               (* the dimension *)
  loss : nat -> Loss;
  first_start : list F;                  (* The experts of round 1 begin here, and those of a *)
  start : nat -> list F -> list F;       (* later round t at `start t x`, if x was played last. *)
  project : list F -> list F;
  project_in_norm : list (list F) -> list F -> list F;  (* Only ONS uses these last two. *)
  solve : list (list F) -> list F -> list F }.
Context {game : Game}.

(* An expert has a point, and says which expert it becomes after a loss. The paper's "OCO algorithm"
   makes a newborn expert from the number of rounds l that it is tuned to, and a starting point. *)
CoInductive Expert := { point : list F;  after : Loss -> Expert }.
Definition OCO := Z -> list F -> Expert.

(* Online gradient descent, with the step size D/(G·√l), or 1/(λ·age) for strongly convex losses.
   Repair: the paper writes 1/√l, which suits only D = G. *)
CoFixpoint descent (size : nat -> F) (age : nat) x := {|
  point := x;
  after f := descent size (S age) (project (minus x (times (size age) (gradient f x)))) |}.
Definition ogd : OCO := fun l => descent (fun _ => D / (G * sqrt #l)) 1.
Definition ogd_strongly_convex lambda : OCO := fun _ => descent (fun age => #1 / (lambda * #age)) 1.

(* The Online Newton Step. A ← A + ggᵀ, and then x ← the point nearest to x − A⁻¹g/β in A's norm. *)
CoFixpoint newton beta A x := {|
  point := x;
  after f := let g := gradient f x in
             let A := matrix d (fun i j => entry A i j + coordinate g i * coordinate g j) in
             newton beta A (project_in_norm A (minus x (times (#1 / beta) (solve A g)))) |}.
Definition ons_beta alpha := min (#1 / (#4 * G * D)) alpha / #2.
Definition ons alpha : OCO := fun _ =>
  let b := ons_beta alpha in
  newton b (matrix d (fun i j => if i =? j then #1 / (b * D * (b * D)) else #0)).

(* An expert is alive in the rounds birth, ..., birth + lifespan − 1. Its step size and its learning
   rate are tuned to `tuning` rounds, which is l_j in Algorithm 1 and l_k in the others. *)
Record Life := { birth : nat;  lifespan : Z;  tuning : Z }.
Definition alive_in (t : nat) (a : Life) := ((t - birth a)%nat <? lifespan a)%Z.

(* A member of the set S_t of active experts. *)
Record Active := { life : Life;  weight : F;  expert : Expert }.
Definition prune t (S_t : list Active) := filter (fun j => alive_in t (life j)) S_t.
Definition weighted_mean (S_t : list Active) :=
  times (#1 / sum weight S_t)
        (fold_right (fun j rest => plus (times (weight j) (point (expert j))) rest) [] S_t).

(* An algorithm makes S_1, and then S_(t+1) from S_t. The set S_t is `active algorithm t`. *)
Record Algorithm := { initialize : list Active;  update : nat -> list Active -> list Active }.
Fixpoint active algorithm t :=                                        (* line 4 of each algorithm *)
  match t with
  | 0 => []
  | 1 => initialize algorithm
  | S before => update algorithm before (active algorithm before)
  end.

(* Algorithms 1 and 2, lines 5 and 6. Algorithm 3, line 5, where the weights sum to 1. *)
Definition play algorithm t := weighted_mean (active algorithm t).

(* Algorithms 1 and 2 differ only in `born t`, the lives that begin in round t. Repair: the first
   weight of Algorithm 1 is η, like every other. The printed 1/(2GD) differs only at T = 2. *)
Definition rate (a : Life) := min (#1 / #2) (sqrt (ln T / #(tuning a))).
Definition eta (a : Life) := rate a / (G * D).
Definition newborn (A : OCO) x a := {| life := a;  weight := eta a;  expert := A (tuning a) x |}.

(* Algorithm 1, line 8. Algorithm 2, line 7. *)
Definition reweigh (f : Loss) x j := {|
  life := life j;
  weight := weight j * (#1 + eta (life j) * (value f x - value f (point (expert j))));
  expert := after (expert j) f |}.

Definition multiplicative (A : OCO) (born : nat -> list Life) := {|
  (* Algorithm 1, line 2. Algorithm 2, line 3. *)
  initialize := map (newborn A first_start) (born 1);
  (* Algorithm 1, line 10. Algorithm 2, line 8. *)
  update t S_t :=
    let x := weighted_mean S_t in
    prune (S t) (map (reweigh (loss t) x) S_t)
    ++ map (newborn A (start (S t) x)) (born (S t)) |}.

(* Algorithm 1, line 3. Repair: the level of round t is the largest k whose period divides t, since
   the printed rule gives none in rounds 32, 64, 96, 160, ... `steps` caps the recursion, and
   `Levels` in Statements.v proves that t steps are enough. *)
Definition period (k : nat) := (2 ^ (2 ^ k - 1))%Z.
Fixpoint climb (t : Z) (steps k : nat) :=
  match steps with
  | S fewer => if (t mod period (S k) =? 0)%Z then climb t fewer (S k) else k
  | 0 => k
  end.
Definition level (t : nat) := climb t t 0.
Definition born_1 (t : nat) :=
  let l := (4 * period (level t))%Z in [{| birth := t;  lifespan := l;  tuning := l |}].

Definition algorithm_1 A := multiplicative A born_1.

(* Algorithm 2, line 2. The levels are the k ≥ 1 with `level_size k` ≤ T. `top_level` is a formula
   for the last of them, which `Levels` proves correct. *)
Definition level_size eps (k : nat) := power #2 (power (#1 + eps) #k) / #2.
Definition level_length eps k := (floor (level_size eps k) + 1)%Z.
Definition top_level eps := Z.to_nat (floor (ln (ln (#2 * T) / ln #2) / ln (#1 + eps))).
Definition lengths eps := map (level_length eps) (seq 1 (top_level eps)).
Definition born_2 (lengths : list Z) (t : nat) :=
  let due := filter (fun l => (t - 1) mod l =? 0)%Z lengths in
  map (fun l => {| birth := t;  lifespan := 4 * l;  tuning := l |}) due.

Definition algorithm_2 A eps := multiplicative A (born_2 (lengths eps)).

(* Algorithm 3, line 2. Every level is born in round 1, and later only the largest l_k that divides
   t − 1, which is the last of Algorithm 2's list. *)
Definition born_3 lengths t :=
  let due := born_2 lengths t in if t =? 1 then due else skipn (pred (length due)) due.
Definition newborn_3 (A : OCO) x w a := {| life := a;  weight := w;  expert := A (tuning a) x |}.

(* Algorithm 3, line 6. All weights share the factor exp(α·the play's loss), which cancels below. *)
Definition reweigh_3 alpha (f : Loss) x j := {|
  life := life j;
  weight := weight j * exp (alpha * (value f x - value f (point (expert j))));
  expert := after (expert j) f |}.
Definition rescale c j := {| life := life j;  weight := c * weight j;  expert := expert j |}.

Definition exponential (A : OCO) alpha (born : nat -> list Life) := {|
  (* Algorithm 3, line 3. *)
  initialize := map (newborn_3 A first_start (#1 / #(length (born 1)))) (born 1);
  (* Algorithm 3, line 7. Repair: divide by line 6's sum after pruning, and scale the old weights
     by 1 − 1/(t + 1) only if an expert is born. As printed, the weights do not sum to 1. *)
  update t S_t :=
    let x := weighted_mean S_t in
    let kept := prune (S t) (map (reweigh_3 alpha (loss t) x) S_t) in
    let share := match born (S t) with [] => #0 | _ => #1 / #(S t) end in
    map (rescale ((#1 - share) / sum weight kept)) kept
    ++ map (newborn_3 A (start (S t) x) share) (born (S t)) |}.

Definition algorithm_3 A alpha eps := exponential A alpha (born_3 (lengths eps)).
End Algorithms.

(* This is notation only. It lets us write `Game R` for a game over the real numbers. *)
Arguments Game : clear implicits.
