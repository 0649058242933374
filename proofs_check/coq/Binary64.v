(* Binary64 arithmetic, and the built-in losses and domains, with which Algorithms.v plays the
   stored vectors. No theorem uses this file. Only its last lemma is proved, and the rest tested. *)
From Coq Require Export Floats.
From Coq Require Import Uint63.
From EFLH Require Export Algorithms.
Open Scope bool_scope.
Open Scope float_scope.

(* Coq has the four operations and the square root. The logarithm and the exponential are series. *)
Definition of_Z n := (if (n <? 0)%Z then -1 else 1) * of_uint63 (Uint63.of_Z (Z.abs n)).
Definition round_down x :=
  match Prim2SF x with
  | S754_finite negative m e => Z.shiftl (if negative then Z.neg m else Z.pos m) e
  | _ => 0%Z
  end.
Definition least a b := if a <? b then a else b.
Definition most a b := if a <? b then b else a.
Fixpoint horner (terms : nat) k (f : float -> float -> float) :=
  match terms with O => 0 | S fewer => f k (horner fewer (k + 1) f) end.
Definition ln_near_1 x :=
  let z := (x - 1) / (x + 1) in 2 * z * horner 20 0 (fun k rest => 1 / (2 * k + 1) + z * z * rest).
Definition ln_2 := Eval compute in ln_near_1 2.
Definition logarithm x :=
  if abs (x - 1) <? 0.5 then ln_near_1 x
  else let (m, e) := Z.frexp x in ln_near_1 m + of_Z e * ln_2.
Fixpoint by_squaring (halvings : nat) x :=
  match halvings with
  | S fewer => if 1 <? abs x then let y := by_squaring fewer (x / 2) in y * y
               else horner 22 1 (fun k rest => 1 + x * rest / k)
  | O => 1
  end.
Definition exponential_of := by_squaring 1100.
#[export] Instance binary64 : Arithmetic float := {|
  whole := of_Z;  floor := round_down;  min := least;
  Algorithms.add := PrimFloat.add;  Algorithms.sub := PrimFloat.sub;
  Algorithms.mul := PrimFloat.mul;  Algorithms.div := PrimFloat.div;
  Algorithms.sqrt := PrimFloat.sqrt;  ln := logarithm;  exp := exponential_of;
  power x y := exponential_of (y * logarithm x) |}.

Fixpoint zip {X Y Z} (f : X -> Y -> Z) xs ys :=
  match xs, ys with x :: xs, y :: ys => f x y :: zip f xs ys | _, _ => [] end.
Definition total := fold_right PrimFloat.add 0.
Definition dot x y := total (zip PrimFloat.mul x y).
Definition size x := PrimFloat.sqrt (dot x x).
Definition apply A x := map (dot x) A.
Definition identity n := matrix n (fun i j => if (i =? j)%nat then 1 else 0).

(* Gaussian elimination. A row is its right-hand side and its coefficients. *)
Fixpoint eliminate (steps : nat) (rows : list (float * list float)) :=
  match steps, rows with
  | S fewer, (b, pivot :: top) :: rest =>
      let reduce '(c, row) :=
        let factor := hd 0 row / pivot in (c - factor * b, minus (tl row) (times factor top)) in
      let x := eliminate fewer (map reduce rest) in (b - dot top x) / pivot :: x
  | _, _ => []
  end.
Definition gauss A b := eliminate (length b) (combine b A).

(* The domains. Each has a projection in the Euclidean norm, and one in the norm of a matrix A. *)
Record Domain := {
  nearest : list float -> list float;
  nearest_in_norm : list (list float) -> list float -> list float }.

(* In A's norm, the point is c + (A + μ·I)⁻¹A(y − c). Newton's method raises μ until it fits. *)
Fixpoint shrink (steps : nat) A b radius mu :=
  let M := zip (fun row e => plus row (times mu e)) A (identity (length b)) in
  let z := gauss M b in
  let direction := times (1 / size z) z in
  let next := mu + (size z / radius - 1) / dot direction (gauss M direction) in
  match steps with S fewer => if mu <? next then shrink fewer A b radius next else z | O => z end.
Definition ball center radius := {|
  nearest y := let z := minus y center in
               if size z <=? radius then y else plus center (times (radius / size z) z);
  nearest_in_norm A y := let z := minus y center in
                         if size z <=? radius then y
                         else plus center (shrink 50 A (apply A z) radius 0) |}.

(* In A's norm, a box or a simplex is searched by faces. On a face, some coordinates are held at a
   bound. Each step holds the first that is out of range, or frees the first that pulls inwards. *)
Inductive Place := Free | Low | High.
Record Coordinate := { low : float;  high : float;  place : Place }.
Definition held c free := match place c with Free => free | Low => low c | High => high c end.
Definition is_free c := match place c with Free => true | _ => false end.
Definition on_face (sums_to_1 : bool) A y face :=
  let M := zip (fun c '(row, e) => if is_free c then row else e) face
               (combine A (identity (length y))) in
  let move := gauss M (zip (fun c a => held c a - a) face y) in
  if sums_to_1 then
    let lift := gauss M (map (fun c => if is_free c then 1 else 0) face) in
    let multiplier := (1 - total (plus y move)) / total lift in
    (plus move (times multiplier lift), multiplier)
  else (move, 0).
Fixpoint next_face face (x slopes : list float) :=
  match face, x, slopes with
  | c :: rest, a :: x, slope :: slopes =>
      let moved p := Some ({| low := low c;  high := high c;  place := p |} :: rest) in
      let later _ := option_map (cons c) (next_face rest x slopes) in
      match place c with
      | Free => if a <? low c then moved Low else if high c <? a then moved High else later tt
      | Low => if slope <? 0 then moved Free else later tt
      | High => if 0 <? slope then moved Free else later tt
      end
  | _, _, _ => None
  end.
Fixpoint search (steps : nat) sums_to_1 face A y :=
  let (move, multiplier) := on_face sums_to_1 A y face in
  let x := zip held face (plus y move) in
  match steps, next_face face x (map (fun slope => slope - multiplier) (apply A move)) with
  | S fewer, Some next => search fewer sums_to_1 next A y
  | _, _ => x
  end.
Definition box lower upper := {|
  nearest y := zip most lower (zip least upper y);
  nearest_in_norm := search 1000 false (zip (fun l h => Build_Coordinate l h Free) lower upper) |}.
Definition simplex := {|
  nearest y :=
    let shift a := let top := filter (fun b => a <=? b) y in (total top - 1) / of_Z (length top) in
    let theta := fold_right most neg_infinity (map shift y) in map (fun a => most 0 (a - theta)) y;
  nearest_in_norm A y :=
    search 1000 true (map (fun _ => Build_Coordinate 0 infinity Free) y) A y |}.

(* The losses. All but `quadratic` are a function of u = a·x, and have the slope 0 at a kink. *)
Definition along a (f slope : float -> float) :=
  {| value x := f (dot a x);  gradient x := times (slope (dot a x)) a |}.
Definition linear g := along g (fun u => u) (fun _ => 1).
Definition squared a y := along a (fun u => (u - y) * (u - y)) (fun u => 2 * (u - y)).
Definition kinked a y below above :=
  let slope u := if y <? u then above else if u <? y then below else 0 in
  along a (fun u => slope u * (u - y)) slope.
Definition absolute a y := kinked a y (-1) 1.
Definition pinball a y quantile := kinked a y (- quantile) (1 - quantile).
Definition ln_1_plus e := if e <? 0x1p-20 then e - e * e / 2 else ln (1 + e).
Definition logistic a y := along a (fun u => most 0 (- y * u) + ln_1_plus (exp (- abs u)))
                                   (fun u => - y / (1 + exp (y * u))).
Definition log_wealth r := along r (fun u => - ln u) (fun u => -1 / u).
Definition quadratic z lambda :=
  {| value x := lambda / 2 * dot (minus x z) (minus x z);
     gradient x := times lambda (minus x z) |}.
Definition ridge lambda (f : @Loss float) := {|
  value x := value f x + lambda / 2 * dot x x;
  gradient x := plus (gradient f x) (times lambda x) |}.

Definition scenario (warm : bool) horizon G D x domain losses : Game float := {|
  T := horizon;  G := G;  D := D;  d := length x;  loss t := nth (t - 1) losses (linear []);
  first_start := x;  start _ last := if warm then last else x;
  project := nearest domain;  project_in_norm := nearest_in_norm domain;  solve := gauss |}.

(* These are two of the product's choices that no theorem here is about. *)
Definition ogd_anytime {game : Game float} : OCO :=
  fun _ => descent (fun age => D / (G * PrimFloat.sqrt (of_Z age))) 1.
Definition distinct := nodup Z.eq_dec.

(* `play` begins again from round 1, and `plays` goes on from the round before. *)
Section Plays.
Context {F : Type} {arithmetic : Arithmetic F} (algorithm : @Algorithm F).
Fixpoint plays_from t S_t rounds :=
  match rounds with
  | O => []
  | S fewer => weighted_mean S_t :: plays_from (S t) (update algorithm t S_t) fewer
  end.
Definition plays := plays_from 1 (initialize algorithm).

(* They give the same plays, in any arithmetic. *)
Lemma plays_are_the_proved_ones rounds : plays rounds = map (play algorithm) (seq 1 rounds).
Proof.
  unfold plays; change (initialize algorithm) with (active algorithm 1); generalize O.
  induction rounds as [|n IH]; intros t; [easy|]; cbn [plays_from seq map]; now rewrite <- IH.
Qed.
End Plays.
