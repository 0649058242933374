(* A game that meets all the hypotheses. Its domain is the segment from −e to e, for a unit vector
   e, and its loss is half the squared distance to e or to −e, by turns. *)
From EFLH Require Export Matrices.

Definition clamp a := Rmax (-1) (Rmin 1 a).

(* The clamp of a number is the point of [−1, 1] that is nearest to it. *)
Lemma clamp_spec a : -1 <= clamp a <= 1 /\
  forall u, -1 <= u <= 1 -> (a - clamp a) * (a - clamp a) <= (a - u) * (a - u).
Proof.
  unfold clamp, Rmax, Rmin; split; [repeat destruct Rle_dec; lra|]; intros u U.
  pose proof (pow2_ge_0 (a - u)); repeat destruct Rle_dec; nra.
Qed.

Definition eliminated n (A : list (list R)) g := map (solution n (entry A) (vec g)) (seq 0 n).

(* Gaussian elimination solves every positive definite system. *)
Lemma eliminated_solves n a y (A := matrix n a) : symmetric a ->
  (forall x, length x = n -> 0 < ‖x‖² -> 0 < norm A x) -> length y = n ->
  apply A (eliminated n A y) = y.
Proof.
  intros Symmetric Positive L; unfold eliminated; assert (Same : A = matrix n (entry A)).
  { apply matrix_ext; intros i j I J; unfold A; now rewrite entry_matrix, I, J. }
  assert (Definite : definite n (entry A)).
  { split; [intros i j; unfold A; now rewrite !entry_matrix, Bool.andb_comm, Symmetric|]; intros x.
    assert (Table : forall f, inner n f (vec (map x (seq 0 n))) = inner n f x).
    { intros f; apply inner_ext; intros i I%Nat.ltb_lt; unfold coordinate.
      now rewrite nth_table, I. }
    specialize (Positive (map x (seq 0 n))); unfold norm in Positive.
    rewrite Same, dot_form, dot_table, map_length, seq_length in Positive; unfold form in *.
    rewrite !(inner_sym n (vec (map x (seq 0 n)))), !Table in Positive.
    rewrite (inner_sym n (fun i => inner n (entry A i) _) x) in Positive.
    intros X; erewrite inner_ext; [now apply Positive | intros i _; symmetry; apply Table]. }
  rewrite Same at 1; unfold apply, matrix; rewrite map_map.
  apply (nth_ext _ _ 0 0); rewrite map_length, seq_length; [easy|]; intros i I%Nat.ltb_lt.
  pose proof (solution_solves n _ (vec y) (scalar 1 i) Definite) as Row.
  rewrite form_sym in Row by apply Definite; unfold form in Row.
  rewrite (inner_sym n (vec y)), !inner_scalar, I, !Rmult_1_l in Row.
  rewrite nth_table, I, dot_sym, dot_table; change (nth i y 0) with (vec y i); rewrite <- Row.
  rewrite !(inner_sym n _ (solution _ _ _)); apply inner_ext; intros j J%Nat.ltb_lt.
  unfold coordinate; now rewrite nth_table, J.
Qed.

Section Example.
Context (horizon : R) (Horizon : 2 <= horizon) (e : list R) (Unit : ‖e‖² = 1) (warm : bool).

Definition target t := if Nat.even t then 1 else -1.
Definition segment x := exists a, -1 <= a <= 1 /\ x = a · e.
Definition example : Game R := {|
  T := horizon;  G := 2;  D := 2;  d := length e;
  loss t := {| value x := ‖x ⊖ target t · e‖² / 2;  gradient x := x ⊖ target t · e |};
  first_start := 0 · e;  start _ x := if warm then x else 0 · e;
  project y := clamp ⟨y, e⟩ · e;
  project_in_norm A y := clamp (⟨y, apply A e⟩ / norm A e) · e;
  solve := eliminated (length e) |}.

Local Ltac compute_game :=
  cbn [T G D d loss value gradient first_start start project project_in_norm solve example].

(* A clamped multiple of e lies in the segment. *)
Lemma clamp_inside a : segment (clamp a · e).
Proof. eexists; split; [apply clamp_spec | easy]. Qed.

(* The game meets Assumption 1. *)
#[refine] Instance example_setting : Setting example := { K := segment }.
Proof.
  all: compute_game.
  - repeat split; try lra; destruct e; simpl in *; lia || lra.
  - intros t x (a & _ & ->); split; [|apply length_minus]; apply length_times.
  - intros x y c (a & A & ->) (b & B & ->) C; exists (c * a + (1 - c) * b); split; [nra|].
    clear; induction e as [|p q IH]; simpl; f_equal; easy || lra.
  - intros x y (a & A & ->) (b & B & ->); expand; rewrite Unit; nra.
  - assert (segment (0 · e)) by (exists 0; split; [lra | easy]); now destruct warm.
  - intros y; split; [apply clamp_inside|]; intros u (a & Near%(clamp_spec ⟨y, e⟩) & ->).
    set (p := clamp _) in *; rewrite dot_sym in Near; expand; rewrite Unit, ?(dot_sym y e); lra.
  - intros t x y _ _; generalize (square_nonneg (x ⊖ y)); expand; lra.
  - intros t x (a & A & ->); expand; rewrite Unit; unfold target; destruct Nat.even; nra.
Defined.

(* Its losses are strongly convex. *)
Lemma example_curved : strongly_convex (setting := example_setting) 1.
Proof. split; [lra|]; intros t x y _ _; compute_game; expand; lra. Qed.

(* It has the two operations of ONS. *)
Lemma example_operations : newton_operations (setting := example_setting).
Proof.
  intros a y A Symmetric Positive L; subst A; revert Positive L; compute_game; intros Positive L.
  split; [unfold eliminated; now rewrite map_length, seq_length|].
  split; [now apply eliminated_solves|]; split; [apply clamp_inside|].
  specialize (Positive e eq_refl ltac:(lra)); set (q := _ / norm _ e).
  intros u (c & Near%(clamp_spec q) & ->).
  rewrite (norm_expand _ a y (- clamp q) e), (norm_expand _ a y (- c) e (y ⊖ c · e))
    by (easy || intros; expand; lra).
  set (size := norm _ e) in *; replace ⟨y, _⟩ with (q * size) by (unfold q; algebra).
  scale Near by size; lra.
Qed.

(* No loss is constant on the segment. *)
Lemma example_varies t : exists x y, segment x /\ segment y /\
  value (@loss R example t) x < value (@loss R example t) y.
Proof.
  exists (target t · e), (0 · e); compute_game; expand; rewrite Unit; unfold target.
  repeat split; [eexists; split; [|easy] .. |]; destruct (Nat.even t); lra.
Qed.
End Example.

(* Take the first unit vector for e. *)
Lemma example_exists : Some_game.
Proof.
  intros horizon [|n] warm Horizon Dimension; [lia|]; set (e := 1 :: repeat 0 n).
  assert (Unit : ‖e‖² = 1) by (subst e; clear; induction n; simpl in *; lra).
  exists (example horizon e warm), (example_setting horizon Horizon e Unit warm).
  pose proof (example_curved horizon Horizon e Unit warm) as Curved.
  split; [easy|]; split; [simpl; now rewrite repeat_length|]; split; [easy|]; split; [easy|].
  split; [|split; [apply example_operations | now apply example_varies]].
  replace 4 with (2 * 2) by lra; exact (strongly_convex_is_exp_concave 1 Curved).
Qed.
