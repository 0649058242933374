(* The matrix facts behind ONS. Here vectors and matrices are functions of their indices, of which
   the first n count. The determinant and the solution are those of Gaussian elimination. *)
From Coq Require Export FunctionalExtensionality.
From EFLH Require Export Geometry.

Notation Matrix := (nat -> nat -> R).
Fixpoint inner n (x y : nat -> R) := match n with O => 0 | S k => inner k x y + x k * y k end.
Fixpoint trace n (A : Matrix) := match n with O => 0 | S k => trace k A + A k k end.
Definition form n (A : Matrix) x y := inner n x (fun i => inner n (A i) y).
Definition symmetric (A : Matrix) := forall i j, A i j = A j i.
Definition definite n A := symmetric A /\ forall x, 0 < inner n x x -> 0 < form n A x x.
Definition scalar (c : R) i j := if i =? j then c else 0.
Definition updated c (A : Matrix) g i j := A i j + c * g i * g j.

(* These eliminate the index k from the system A·x = g. *)
Definition schur k A := updated (- / A k k) A (A k).
Definition reduced k (A : Matrix) g i := g i - g k / A k k * A k i.
Definition put k a (x : nat -> R) i := if i =? k then a else x i.
Fixpoint det n A := match n with O => 1 | S k => A k k * det k (schur k A) end.
Fixpoint solution n A g :=
  match n with
  | O => fun _ => 0
  | S k => let y := solution k (schur k A) (reduced k A g) in
           put k ((g k - inner k (A k) y) / A k k) y
  end.

(* The inner product is symmetric. *)
Lemma inner_sym n x y : inner n x y = inner n y x.
Proof. induction n; simpl; lra. Qed.

(* A squared length is not negative. *)
Lemma inner_nonneg n x : 0 <= inner n x x.
Proof. induction n; simpl; nra. Qed.

(* The inner product is linear, and looks only at the first n indices. *)
Lemma inner_linear n x y c z w : (forall i, (i < n)%nat -> w i = y i + c * z i) ->
  inner n x w = inner n x y + c * inner n x z.
Proof. induction n as [|n IH]; intros H; simpl; [|rewrite IH, H by auto]; lra. Qed.

(* So vectors that agree there have the same inner products. *)
Lemma inner_ext n x y z : (forall i, (i < n)%nat -> y i = z i) -> inner n x y = inner n x z.
Proof. intros H; rewrite (inner_linear n x z 0 z); [lra | intros i ->%H; lra]. Qed.

(* The vector 0 has the inner product 0. *)
Lemma inner_zero n x y : (forall i, y i = 0) -> inner n x y = 0.
Proof. intros H; induction n; simpl; rewrite ?H; lra. Qed.

(* A row of a scalar matrix picks out one coordinate. *)
Lemma inner_scalar n c i x : inner n (scalar c i) x = if i <? n then c * x i else 0.
Proof.
  induction n as [|n IH]; [easy|]; cbn [inner]; rewrite IH; unfold scalar.
  destruct (Nat.ltb_spec i n), (Nat.ltb_spec i (S n)), (Nat.eqb_spec i n); subst; lia || lra.
Qed.

(* `put` sets the coordinate k. *)
Lemma put_at k a x : put k a x k = a.
Proof. unfold put; now rewrite Nat.eqb_refl. Qed.

(* It leaves the earlier ones as they are. *)
Lemma inner_put k a x y : inner k y (put k a x) = inner k y x.
Proof. apply inner_ext; intros i I; unfold put; destruct (Nat.eqb_spec i k); [lia | easy]. Qed.

(* So it leaves their form as it is. *)
Lemma form_put k A a x y :
  form k A (put k a x) y = form k A x y /\ form k A y (put k a x) = form k A y x.
Proof.
  unfold form; split; [now rewrite inner_sym, inner_put, inner_sym|].
  apply inner_ext; intros i _; apply inner_put.
Qed.

(* An update of rank one adds a product to the form. *)
Lemma form_updated n c A g x y :
  form n (updated c A g) x y = form n A x y + c * inner n g y * inner n x g.
Proof.
  apply inner_linear; intros i _.
  rewrite !(inner_sym n _ y), (inner_linear n y (A i) (c * g i) g); [lra | easy].
Qed.

(* One more index adds a row and a column to the form. *)
Lemma form_next k A x y : symmetric A -> form (S k) A x y
  = form k A x y + y k * inner k (A k) x + x k * inner k (A k) y + x k * y k * A k k.
Proof.
  intros Symmetric; unfold form; cbn [inner].
  rewrite (inner_linear k x (fun i => inner k (A i) y) (y k) (A k)), (inner_sym k x (A k)); [lra|].
  intros i _; rewrite (Symmetric k i); lra.
Qed.

(* A symmetric matrix has a symmetric form. *)
Lemma form_sym n A x y : symmetric A -> form n A x y = form n A y x.
Proof. intros Symmetric; induction n; [easy | rewrite !form_next by easy; lra]. Qed.

(* To eliminate an index is to complete a square. *)
Lemma form_schur k A x y : symmetric A -> 0 < A k k -> form (S k) A x y = form k (schur k A) x y
  + (inner k (A k) x + A k k * x k) * (inner k (A k) y + A k k * y k) / A k k.
Proof.
  intros Symmetric Pivot; unfold schur.
  rewrite form_next, form_updated, (inner_sym k x (A k)) by easy; algebra.
Qed.

(* Elimination keeps a matrix positive definite, and its pivot is positive. *)
Lemma eliminate k A : definite (S k) A -> 0 < A k k /\ definite k (schur k A).
Proof.
  intros [Symmetric Positive]; assert (Pivot : 0 < A k k).
  { specialize (Positive (put k 1 (fun _ => 0))); revert Positive; unfold form; cbn [inner].
    assert (Zero : forall y, inner k (put k 1 (fun _ => 0)) y = 0).
    { intros y; now rewrite inner_sym, inner_put, inner_zero. }
    rewrite put_at, !Zero, inner_sym, Zero; lra. }
  repeat split; [easy | intros i j; unfold schur, updated; rewrite (Symmetric i j); lra|].
  intros x X; set (a := - inner k (A k) x / A k k); specialize (Positive (put k a x)).
  cbn [inner] in Positive; rewrite form_schur, (proj1 (form_put _ _ _ _ _)) in Positive by easy.
  rewrite (proj2 (form_put _ _ _ _ _)), !inner_put, (inner_sym k (put _ _ _)) in Positive.
  rewrite inner_put, put_at in Positive; eapply Rlt_le_trans.
  - apply Positive; clearbody a; clear - X; nra.
  - right; unfold a; algebra.
Qed.

(* The form of a positive definite matrix is never negative. *)
Lemma form_nonneg n : forall A x, definite n A -> 0 <= form n A x x.
Proof.
  induction n as [|n IH]; intros A x H; [apply Rle_refl|]; destruct (eliminate _ _ H).
  rewrite form_schur by (apply H || easy); apply Rplus_le_le_0_compat; [auto|].
  apply Rmult_le_pos; [apply Rle_0_sqr | positive].
Qed.

(* Elimination solves the system. *)
Lemma solution_solves n : forall A g x, definite n A -> form n A (solution n A g) x = inner n g x.
Proof.
  induction n as [|n IH]; intros A g x H; [easy|]; destruct (eliminate _ _ H); cbn [solution inner].
  rewrite form_schur, (proj1 (form_put _ _ _ _ _)), IH, inner_put, put_at by (apply H || easy).
  rewrite inner_sym, (inner_linear n x g (- g n / A n n) (A n)), !(inner_sym n x); [algebra|].
  intros i _; unfold reduced; lra.
Qed.

(* This is the matrix determinant lemma. *)
Lemma det_updated n : forall c A g, definite n A -> definite n (updated c A g) ->
  det n (updated c A g) = det n A * (1 + c * inner n g (solution n A g)).
Proof.
  induction n as [|n IH]; intros c A g; [simpl; lra|]; cbn [det solution inner].
  intros [P Before]%eliminate [Q After]%eliminate; unfold updated in Q; set (h := reduced n A g).
  assert (E : schur n (updated c A g)
              = updated (c * A n n / (A n n + c * g n * g n)) (schur n A) h).
  { extensionality i; extensionality j; unfold h, schur, updated, reduced; algebra. }
  rewrite E in *; rewrite IH, inner_put, put_at by easy; set (y := solution _ _ _).
  rewrite inner_sym, (inner_linear n y g (- g n / A n n) (A n)), !(inner_sym n y)
    by (intros i _; unfold h, reduced; lra).
  unfold updated; algebra.
Qed.

(* An update of rank one adds a squared length to the trace. *)
Lemma trace_updated n c A g : trace n (updated c A g) = trace n A + c * inner n g g.
Proof. induction n as [|n IH]; simpl; [|rewrite IH; unfold updated]; lra. Qed.

(* With m = trace A / n, this says that det A ≤ (trace A / n)^n. *)
Lemma det_small m (n : nat) : 0 < m -> forall A, definite n A ->
  0 < det n A /\ ln (det n A) <= n * (ln m - 1) + trace n A / m.
Proof.
  intros M; induction n as [|n IH]; intros A; [simpl; rewrite ln_1; lra|].
  intros [Pivot [Det Log]%IH]%eliminate; cbn [det trace]; split; [positive|].
  unfold schur at 2 in Log; rewrite trace_updated in Log; rewrite ln_mult, S_INR by easy.
  pose proof (inner_nonneg n (A n)) as Row; scale Row by (/ A n n * / m).
  pose proof (ln_above (A n n / m) ltac:(positive)) as Last; rewrite ln_div in Last by easy; lra.
Qed.

(* These are the form, the determinant and the trace of a scalar matrix. *)
Lemma scalar_facts c (n : nat) : 0 < c -> (forall x, form n (scalar c) x x = c * inner n x x) /\
  definite n (scalar c) /\ det n (scalar c) = c ^ n /\ trace n (scalar c) = c * n.
Proof.
  intros Positive; assert (Form : forall x, form n (scalar c) x x = c * inner n x x).
  { intros x; unfold form; rewrite (inner_linear n x x (c - 1) x); [lra|].
    intros i I%Nat.ltb_lt; rewrite inner_scalar, I; lra. }
  repeat split; [easy | intros i j; unfold scalar; now rewrite Nat.eqb_sym | | |].
  - intros x X; rewrite Form; positive.
  - enough (forall A, (forall i j, (i < n -> j < n -> A i j = scalar c i j)%nat) -> det n A = c ^ n)
      by auto.
    clear; induction n as [|n IH]; intros A H; [easy|]; cbn [det pow]; rewrite IH, H; try lia.
    + unfold scalar; now rewrite Nat.eqb_refl.
    + intros i j I J; unfold schur, updated; rewrite (H i j), (H n i) by lia; unfold scalar at 2.
      rewrite (proj2 (Nat.eqb_neq n i)) by lia; lra.
  - clear; induction n as [|n IH]; [simpl; lra|]; cbn [trace]; rewrite IH, S_INR; unfold scalar.
    rewrite Nat.eqb_refl; lra.
Qed.

(* The rest of this file carries these facts over to the lists that the algorithms use. *)
Notation vec := (@coordinate R reals).
Notation norm := squared_norm.

(* A tabulated function has that function's values. *)
Lemma nth_table {X} (f : nat -> X) n i z : nth i (map f (seq 0 n)) z = if i <? n then f i else z.
Proof.
  destruct (Nat.ltb_spec i n); [|apply nth_overflow; now rewrite map_length, seq_length].
  now rewrite (nth_indep _ z (f O)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length.
Qed.

(* So has a tabulated matrix. *)
Lemma entry_matrix n (a : Matrix) i j :
  entry (matrix n a) i j = if ((i <? n) && (j <? n))%bool then a i j else 0.
Proof.
  unfold entry, matrix, coordinate; rewrite nth_table.
  destruct (i <? n); [apply nth_table | now destruct j].
Qed.

(* Matrices with the same entries are equal. *)
Lemma matrix_ext n (a b : Matrix) :
  (forall i j, (i <? n) = true -> (j <? n) = true -> a i j = b i j) -> matrix n a = matrix n b.
Proof.
  intros H; apply map_ext_in; intros i I%in_seq; apply map_ext_in; intros j J%in_seq.
  apply H; apply Nat.ltb_lt; lia.
Qed.

(* The two inner products agree. *)
Lemma dot_inner n : forall x y, (length x <= n)%nat -> ⟨x, y⟩ = inner n (vec x) (vec y).
Proof.
  assert (Shift : forall k x y,
    inner (S k) x y = x O * y O + inner k (fun i => x (S i)) (fun i => y (S i))).
  { intros k x y; induction k; simpl in *; lra. }
  induction n as [|n IH]; intros [|a x] [|b y] L; try easy.
  2: rewrite inner_sym.
  1-3: now rewrite inner_zero by now intros [|i].
  rewrite Shift; simpl in L; cbn [dot]; now rewrite IH by lia.
Qed.

(* So do the products with a tabulated function. *)
Lemma dot_table n f y : ⟨map f (seq 0 n), y⟩ = inner n (vec y) f.
Proof.
  rewrite (dot_inner n), inner_sym by now rewrite map_length, seq_length.
  apply inner_ext; intros i I%Nat.ltb_lt; unfold coordinate; now rewrite nth_table, I.
Qed.

(* So do the two forms. *)
Lemma dot_form n a x y : ⟨x, apply (matrix n a) y⟩ = form n a (vec x) (vec y).
Proof.
  unfold apply, matrix; rewrite map_map, dot_sym, dot_table.
  apply inner_ext; intros i _; now rewrite dot_table, inner_sym.
Qed.

(* This multiplies out the norm of w = x + c·y. *)
Lemma norm_expand n a x c y w (A := matrix n a) : symmetric a ->
  (forall v, ⟨v, w⟩ = ⟨v, x⟩ + c * ⟨v, y⟩) ->
  norm A w = norm A x + 2 * c * ⟨x, apply A y⟩ + c * c * norm A y.
Proof.
  intros Symmetric W; assert (Swap : forall p q, ⟨apply A p, q⟩ = ⟨apply A q, p⟩).
  { intros p q; rewrite !(dot_sym (apply _ _)); unfold A; rewrite !dot_form; now apply form_sym. }
  unfold norm; rewrite !(dot_sym _ (apply _ _)), W, !(Swap w), !W, (Swap x y); lra.
Qed.

(* A difference of points of one dimension has that dimension. *)
Lemma length_minus n x y : length x = n -> length y = n -> length (x ⊖ y) = n.
Proof.
  intros <-; revert y; unfold minus.
  induction x as [|a x IH]; intros [|b y] L; try easy; simpl in *; f_equal; apply IH; lia.
Qed.

(* So has a multiple. *)
Lemma length_times c x : length (c · x) = length x.
Proof. apply map_length. Qed.
