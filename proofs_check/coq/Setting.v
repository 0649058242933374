(* The paper's assumptions and its measures of regret, over the real numbers R.
   `P -> Q` is "if P then Q", and `/\` is "and". A natural number may stand for a real one. *)
From EFLH Require Export Algorithms.
From Coq Require Export Reals.
Open Scope R_scope.
Coercion INR : nat >-> R.

(* Coq's own real power makes 0^y equal to 1, so we define the usual one. *)
Definition power x y := if Rlt_dec 0 x then exp (y * ln x) else 0.
Definition log2 x := ln x / ln 2.

#[export] Instance reals : Arithmetic R := {|
  whole := IZR;
  floor := Int_part;
  add := Rplus;
  sub := Rminus;
  mul := Rmult;
  div := Rdiv;
  min := Rmin;
  Algorithms.power := power;
  Algorithms.sqrt := sqrt;
  Algorithms.ln := ln;
  Algorithms.exp := exp |}.

Fixpoint dot (x y : list R) :=
  match x, y with
  | a :: x, b :: y => a * b + dot x y
  | _, _ => 0
  end.
Notation "x ⊕ y" := (@plus R reals x y) (at level 50, left associativity).
Notation "x ⊖ y" := (@minus R reals x y) (at level 50, left associativity).
Notation "c · x" := (@times R reals c x) (at level 40, left associativity).
Notation "⟨ x , y ⟩" := (dot x y).
Notation "‖ x ‖²" := (dot x x).

(* Assumption 1, with the domain K. The losses may be negative. *)
Class Setting (game : Game R) := {
  K : list R -> Prop;
  constants : 2 <= T /\ 0 < G /\ 0 < D /\ (1 <= d)%nat;
  in_dimension_d : forall t x, K x -> length x = d /\ length (gradient (loss t) x) = d;
  convex_domain : forall x y a, K x -> K y -> 0 <= a <= 1 -> K (a · x ⊕ (1 - a) · y);
  diameter : forall x y, K x -> K y -> ‖x ⊖ y‖² <= D * D;
  starts_inside : K first_start /\ forall t x, K x -> K (start t x);
  projection : forall y, K (project y) /\ forall u, K u -> ‖y ⊖ project y‖² <= ‖y ⊖ u‖²;
  convex_loss : forall t x y, K x -> K y ->
    value (loss t) x + ⟨gradient (loss t) x, y ⊖ x⟩ <= value (loss t) y;
  small_gradient : forall t x, K x -> ‖gradient (loss t) x‖² <= G * G }.

Section Definitions.
Context {game : Game R} {setting : Setting game}.

(* Definitions 1 and 2. Repair: exp(−α·loss) is concave, where the paper has "convex". *)
Definition strongly_convex lambda := 0 < lambda /\ forall t x y, K x -> K y ->
  value (loss t) x + ⟨gradient (loss t) x, y ⊖ x⟩ + lambda / 2 * ‖y ⊖ x‖² <= value (loss t) y.

Definition exp_concave alpha := 0 < alpha /\ forall t x y a, K x -> K y -> 0 <= a <= 1 ->
  let h z := exp (- alpha * value (loss t) z) in a * h x + (1 - a) * h y <= h (a · x ⊕ (1 - a) · y).

(* For ONS, `solve A g` is A⁻¹g, and `project_in_norm A y` is the point of K nearest to y in A's
   norm, whenever A is symmetric and positive definite. *)
Definition apply (A : list (list R)) x := map (fun row => ⟨row, x⟩) A.
Definition squared_norm A x := ⟨x, apply A x⟩.
Definition newton_operations := forall a y, let A := matrix d a in
  (forall i j, a i j = a j i) ->
  (forall x, length x = d -> 0 < ‖x‖² -> 0 < squared_norm A x) ->
  length y = d ->
  length (solve A y) = d /\ apply A (solve A y) = y /\
  K (project_in_norm A y) /\
  forall u, K u -> squared_norm A (y ⊖ project_in_norm A y) <= squared_norm A (y ⊖ u).

(* The loss of the points x_t less that of the points u_t, in the n rounds from round s on. *)
Definition regret (x u : nat -> list R) s n :=
  sum (fun t => value (loss t) (x t) - value (loss t) (u t)) (seq s n).

(* The path length P of u_1, ..., u_n, in the norm ℓ₁. *)
Definition path_length (u : nat -> list R) n :=
  sum (fun t => sum Rabs (u (S t) ⊖ u t)) (seq 1 (n - 1)%nat).

(* The expert e, born in round i, after n rounds. *)
Fixpoint after_rounds (e : Expert) i n :=
  match n with
  | O => e
  | S m => after (after_rounds e i m) (loss (i + m)%nat)
  end.

(* Lemma 12's assumption, for an expert that is born at x in round i and is tuned to l rounds.
   In the 4·l rounds of its life it stays in K, and its regret is at most C·(1 + log T). *)
Definition has_log_regret (A : OCO) C := 0 <= C /\
  forall l x i (n : nat), K x -> (n < 4 * l)%Z ->
    let prediction t := point (after_rounds (A l x) i (t - i)%nat) in
    K (prediction (i + n)%nat) /\
    forall u, K u -> n + 1 <= T -> regret prediction (fun _ => u) i (S n) <= C * (1 + ln T).
End Definitions.
