(* Rule 1 for sums over splits: a test, run by computation, that a total of such sums is zero for
   any number of variables. *)
From Dpsym Require Import Prelude Polynomials Splits Induction.

(* A sum over the splits (A, B) with |A| - |B| = excess. With c, p, q, i, o, h for the other fields
   and R_A for the sum of 1/x over A, its terms are

     c 2^(i |A|) x_A^p x_B^q (Delta^2 Gamma^i)_A (Delta^2 Gamma^i)_B Gamma_(A,B)^o
       (x_A x_B (R_A - R_B))^h. *)
Record term := Term {
  coefficient : integer;
  excess : int;
  left_power : nat;
  right_power : nat;
  inner : nat;
  outer : nat;
  skew : nat
}.

Definition sizes_fit t (a b : nat) := a%:Z == b%:Z + excess t.

(** * The hypotheses of the rule, as computations *)

(* At x_1 = x_2 = c, a term gains c^(own_power), and (c - y)^2 (c + y)^(pair_power) for every y. *)
Definition pair_power t := (inner t + outer t)%N.
Definition own_power t := (left_power t + right_power t + outer t + 2 * skew t)%N.
Definition reduces_by gamma power t := (pair_power t == gamma) && (own_power t == power).

(* Beside N or more other variables, the degree in x_1 is below 2 N, whichever set it joins. *)
Definition low_degree (N : nat) t :=
  let side (power : nat) (e : int) :=
    2 * ((power + skew t)%N%:Z + (inner t)%:Z * (e - 1)) <
    (2 - (pair_power t)%:Z) * (N%:Z - e + 1) in
  [&& (pair_power t <= 1)%N, side (left_power t) (excess t) & side (right_power t) (- excess t)].

(* The same sums as syntax, in variables that are numbered. *)
Section Syntax.
Implicit Types (A B : seq nat).

Fixpoint split_syntax l (G : seq nat -> seq nat -> polynomial nat) :=
  if l is x :: l then split_syntax l (fun A B => Plus (G (x :: A) B) (G A (x :: B)))
  else G [::] [::].

Definition product_syntax A := multiplied (map (@Atom nat) A).
Fixpoint cofactors_syntax A :=
  if A is x :: A then Plus (product_syntax A) (Times (Atom x) (cofactors_syntax A)) else Zero.
Fixpoint inside_factors i A :=
  if A is x :: A then
    [seq times (raised (Minus (Atom x) (Atom y)) 2) (raised (Plus (Atom x) (Atom y)) i) | y <- A]
    ++ inside_factors i A
  else [::].

(* One flat product, so that a long polynomial is only ever multiplied by a short one. *)
Definition term_syntax t A B :=
  if ~~ sizes_fit t (size A) (size B) then Zero else multiplied (
    [seq raised (Plus (Atom x) (Atom y)) (outer t) | x <- A, y <- B] ++
    inside_factors (inner t) A ++ inside_factors (inner t) B ++
    [:: Constant (coefficient t); raised (Plus One One) (inner t * size A);
        raised (product_syntax A) (left_power t); raised (product_syntax B) (right_power t);
        raised (Minus (Times (cofactors_syntax A) (product_syntax B))
                      (Times (cofactors_syntax B) (product_syntax A))) (skew t)]).

Definition zero_at_size terms n :=
  is_zero (split_syntax (iota 0 n) (fun A B => added [seq term_syntax t A B | t <- terms])).
End Syntax.

(* More variables than this in a base case would take hours. *)
Definition largest_base_case := 8%N.

Definition passes_rule_1 (terms : seq term) :=
  if terms is t :: _ then
    let base := find (fun N => all (low_degree N.+1) terms) (iota 0 largest_base_case) in
    if all (reduces_by (pair_power t) (own_power t)) terms && all (low_degree base.+1) terms
    then all (zero_at_size terms) (iota 0 base.+2) else false
  else true.

Section Values.
Variable K : realFieldType.
Implicit Types (A B l : seq K) (x y : K) (t : term).

(* x_A R_A and x_A x_B (R_A - R_B), without division. *)
Definition cofactors A := (\prod_(x <- A) ('X + x%:P))`_1.
Definition rate_gap A B := cofactors A * product B - cofactors B * product A.

Lemma cofactors_nil : cofactors [::] = 0.
Proof. by rewrite /cofactors big_nil coef1. Qed.

Lemma cofactors_cons x A : cofactors (x :: A) = product A + x * cofactors A.
Proof.
rewrite /cofactors big_cons mulrDl coefD coefXM coefCM /= -horner_coef0 horner_prod.
by congr (_ + _); apply: eq_bigr => y _; rewrite hornerD hornerX hornerC add0r.
Qed.

Lemma rate_gap_left x A B : rate_gap (x :: A) B = product A * product B + x * rate_gap A B.
Proof. by rewrite /rate_gap cofactors_cons product_cons; ring. Qed.
Lemma rate_gap_right x A B : rate_gap A (x :: B) = - (product A * product B) + x * rate_gap A B.
Proof. by rewrite /rate_gap cofactors_cons product_cons; ring. Qed.

Definition inside i x y := (x - y) ^+ 2 * (x + y) ^+ i.

Lemma insideE i A : over_pairs (inside i) A = Delta A ^+ 2 * Gamma A ^+ i.
Proof. by rewrite -!over_pairs_exp -over_pairs_mul. Qed.

(* All of a term but its last factor. The sizes of A and B are apart, as a and b. *)
Definition weights t A B (a b : nat) :=
  number (coefficient t) * (sizes_fit t a b)%:R * 2 ^+ (inner t * a) *
  product A ^+ left_power t * product B ^+ right_power t *
  over_pairs (inside (inner t)) A * over_pairs (inside (inner t)) B *
  across (fun x y => (x + y) ^+ outer t) A B.
Definition term_value t A B := weights t A B (size A) (size B) * rate_gap A B ^+ skew t.
Definition terms_total terms l := split_sum l (fun A B => \sum_(t <- terms) term_value t A B).

Lemma term_valueE t A B : term_value t A B =
  number (coefficient t) * (sizes_fit t (size A) (size B))%:R * 2 ^+ (inner t * size A) *
  product A ^+ left_power t * product B ^+ right_power t *
  (Delta A ^+ 2 * Gamma A ^+ inner t) * (Delta B ^+ 2 * Gamma B ^+ inner t) *
  Gamma_across A B ^+ outer t * rate_gap A B ^+ skew t.
Proof. by rewrite -!insideE -across_exp. Qed.

(* What x contributes when it joins the set A, across from B. *)
Definition joining t (power : nat) x A B :=
  x ^+ power * \prod_(y <- A) inside (inner t) x y * \prod_(y <- B) (x + y) ^+ outer t.

Lemma weights_left t x A B a b :
  weights t (x :: A) B a b = joining t (left_power t) x A B * weights t A B a b.
Proof. by rewrite /weights /joining /across product_cons big_cons exprMn /=; ring_of_atoms. Qed.

Lemma weights_right t x A B a b :
  weights t A (x :: B) a b = joining t (right_power t) x B A * weights t A B a b.
Proof.
rewrite /weights; set h := fun x y => _.
have -> : across h A (x :: B) = \prod_(y <- A) (x + y) ^+ outer t * across h A B.
  by rewrite -big_split; apply: eq_bigr => y _; rewrite big_cons /h addrC.
by rewrite /joining product_cons exprMn /=; ring_of_atoms.
Qed.

(** * Symmetry and smoothness *)

Lemma total_symmetric terms l l' : perm_eq l l' -> terms_total terms l = terms_total terms l'.
Proof.
apply: split_sum_perm => A A' B B' same_A same_B; apply: eq_bigr => t _.
have symmetric : commutative (inside (inner t)).
  by move=> x y; rewrite /inside [y + x]addrC -opprB sqrrN.
rewrite /term_value /weights /rate_gap /cofactors /product /across.
rewrite (perm_size same_A) (perm_size same_B) !(perm_big _ same_A) !(perm_big _ same_B).
rewrite (over_pairs_perm symmetric same_A) (over_pairs_perm symmetric same_B).
by congr (_ * _ * _); apply: eq_bigr => x _; apply: perm_big.
Qed.

Ltac by_closure := repeat lazymatch goal with
  | |- smooth (fun _ _ => ?c) => exact: smooth_constant
  | |- smooth (fun x _ => x) => exact: smooth_first
  | |- smooth (fun _ y => y) => exact: smooth_second
  | |- smooth +%R => exact: smooth_add (@smooth_first K) (@smooth_second K)
  | |- smooth (fun x y => _ * _) => apply: smooth_mul
  | |- smooth (fun x y => _ + _) => apply: smooth_add
  | |- smooth (fun x y => - _) => apply: smooth_opp
  | |- smooth (fun x y => _ ^+ _) => apply: smooth_exp
  | |- _ => apply: smooth_prod => ?
  end.

Lemma total_smooth terms l : smooth (fun x y => terms_total terms [:: x, y & l]).
Proof.
pose G A B := \sum_(t <- terms) term_value t A B.
apply: (@split_sum_closed _ _ _ (fun f => smooth (fun x y => f (x, y))) l (fun p A B =>
  (G [:: p.1, p.2 & A] B + G (p.2 :: A) (p.1 :: B)) +
  (G (p.1 :: A) (p.2 :: B) + G A [:: p.1, p.2 & B]))).
  by move=> f g; apply: smooth_add.
move=> A B _; rewrite /G /=; do 2!apply: smooth_add; apply: smooth_sum => t.
all: eapply smooth_ext; last by move=> x y;
  rewrite /term_value !(weights_left, weights_right, rate_gap_left, rate_gap_right) /joining
    ?product_cons ?big_cons /inside /=; reflexivity.
all: by_closure.
Qed.

(** * Reduction at x_1 = x_2 *)

Lemma term_reduces t c A B :
  term_value t [:: c, c & A] B + term_value t (c :: A) (c :: B) +
    (term_value t (c :: A) (c :: B) + term_value t A [:: c, c & B]) =
  2 * 2 ^+ pair_power t * c ^+ own_power t * \prod_(y <- A ++ B) inside (pair_power t) c y *
    term_value t A B.
Proof.
have spectators C : \prod_(y <- C) inside (pair_power t) c y =
    \prod_(y <- C) inside (inner t) c y * \prod_(y <- C) (c + y) ^+ outer t.
  by rewrite -big_split; apply: eq_bigr => y _; rewrite /inside exprD mulrA.
have larger :
  weights t A B (size A).+1 (size B).+1 = 2 ^+ inner t * weights t A B (size A) (size B).
  rewrite /weights mulnS exprD.
  have -> : sizes_fit t (size A).+1 (size B).+1 = sizes_fit t (size A) (size B).
    by rewrite /sizes_fit; lia_on_sizes.
  by ring_of_atoms.
have together : inside (inner t) c c = 0 by rewrite /inside subrr expr0n mul0r.
have apart : rate_gap (c :: A) (c :: B) = c ^+ 2 * rate_gap A B.
  by rewrite rate_gap_left rate_gap_right product_cons; ring.
rewrite big_cat /= !spectators /term_value apart [(c ^+ 2 * _) ^+ _]exprMn -exprM.
rewrite !(weights_left, weights_right) /joining !big_cons /= larger together /own_power /pair_power.
move: (2 * skew t)%N => twice; rewrite !exprD -[c + c]mulr2n -[c *+ 2]mulr_natl exprMn.
by ring_of_atoms.
Qed.

Lemma total_reduces gamma power terms c l : all (reduces_by gamma power) terms ->
  terms_total terms [:: c, c & l] =
  2 * 2 ^+ gamma * c ^+ power * \prod_(y <- l) inside gamma c y * terms_total terms l.
Proof.
move=> alike; rewrite /terms_total split_sum_scale /=; apply: split_sum_ext => A B split.
rewrite -!big_split mulr_sumr (perm_big _ split) /=.
elim: terms alike => [|t terms IH]; first by rewrite !big_nil.
by case/andP=> /andP[/eqP same_pair /eqP same_own] /IH rest;
  rewrite !big_cons rest term_reduces same_pair same_own.
Qed.

(** * The degree *)

Lemma degree_joining t (power : nat) A B :
  has_degree (fun x => joining t power x A B) (power + (2 + inner t) * size A + outer t * size B).
Proof.
have linear y k : has_degree (fun x => (x + y) ^+ k) k.
  by rewrite -{2}[k]mul1n; apply/degree_exp/degree_add/degree_constant/degree_id.
apply: degree_mul; first apply: degree_mul.
- by rewrite -{2}[power]mul1n; apply/degree_exp/degree_id.
- by apply: (@degree_prod _ (inside (inner t))) => y; apply: degree_mul.
- exact: (@degree_prod _ (fun x y => (x + y) ^+ outer t)).
Qed.

Lemma degree_term t N A B : low_degree N t -> (N <= size A + size B)%N ->
  has_degree (fun x => term_value t (x :: A) B + term_value t A (x :: B)) (size A + size B).*2.-1.
Proof.
move=> low large.
have one_side (power : nat) C D a b (u : K) :
    (sizes_fit t a b ->
      power + (2 + inner t) * size C + outer t * size D + skew t < 2 * (size A + size B))%N ->
    has_degree (fun x =>
      joining t power x C D * weights t A B a b * (u + x * rate_gap A B) ^+ skew t)
      (size A + size B).*2.-1.
  case fit: (sizes_fit t a b) => bound; last first.
    by apply: degree_weaken (degree_constant 0 0) _ _ => // x; rewrite /weights fit !(mulr0, mul0r).
  have gap := degree_add (degree_constant u _)
    (degree_mul (@degree_id K) (degree_constant (rate_gap A B) 0)).
  have front := degree_mul (degree_joining t power C D) (degree_constant (weights t A B a b) 0).
  apply: degree_weaken (degree_mul front (degree_exp (skew t) gap)) _ _ => //.
  by move/(_ isT): bound; clear; lia_on_sizes.
have left := one_side (left_power t) A B (size A).+1 (size B) (product A * product B).
have right := one_side (right_power t) B A (size A) (size B).+1 (- (product A * product B)).
apply: degree_weaken (degree_add (left _) (right _)) _ _ => //; last 1 first.
  by move=> x; rewrite /term_value weights_left weights_right rate_gap_left rate_gap_right.
all: move: (size A) (size B) low large {one_side left right};
  rewrite /low_degree /sizes_fit /pair_power.
all: by case: (inner t) (outer t) => [|[|?]] [|[|?]] // a b; lia.
Qed.

Lemma degree_total terms N l : all (low_degree N) terms -> (N <= size l)%N ->
  has_degree (fun x => terms_total terms (x :: l)) (size l).*2.-1.
Proof.
move=> low large; apply: (@split_sum_closed _ _ _ ((@has_degree K)^~ _) l (fun x A B =>
  \sum_(t <- terms) term_value t (x :: A) B + \sum_(t <- terms) term_value t A (x :: B))).
  by move=> f g; apply: degree_add.
move=> A B sizes; rewrite -sizes in large *; elim: terms low => [_|t terms IH /andP[low /IH rest]].
  by apply: degree_weaken (degree_constant 0 0) _ _ => // x; rewrite !big_nil addr0.
apply: degree_weaken (degree_add (degree_term low large) rest) _ _ => // x.
by rewrite !big_cons addrACA.
Qed.

(** * The base cases *)

Section Point.
Variable point : nat -> K.
Local Notation values := (map point).

Lemma product_syntaxE (A : seq nat) : evaluate point (product_syntax A) = product (values A).
Proof. by rewrite evaluate_multiplied /product !big_map. Qed.

Lemma cofactors_syntaxE (A : seq nat) : evaluate point (cofactors_syntax A) = cofactors (values A).
Proof. by elim: A => [|x A IH] /=; rewrite ?cofactors_nil // cofactors_cons IH product_syntaxE. Qed.

Lemma inside_factorsE i (A : seq nat) :
  \prod_(p <- inside_factors i A) evaluate point p = over_pairs (inside i) (values A).
Proof.
elim: A => [|x A IH]; first exact: big_nil.
rewrite big_cat IH !big_map /=; congr (_ * _); rewrite big_map; apply: eq_bigr => y _.
by rewrite evaluate_times evaluate_raised.
Qed.

Lemma term_syntaxE t (A B : seq nat) :
  evaluate point (term_syntax t A B) = term_value t (values A) (values B).
Proof.
rewrite /term_syntax /term_value /weights !size_map.
case: sizes_fit; last by rewrite !(mulr0, mul0r).
rewrite evaluate_multiplied !big_cat !inside_factorsE !big_cons big_nil !evaluate_raised
  big_allpairs_dep /=.
rewrite !product_syntaxE !cofactors_syntaxE -/(rate_gap _ _) number1.
set factors := \prod_(x <- A) _; set h := fun x y => _.
have -> : factors = across h (values A) (values B).
  by rewrite /across big_map; apply: eq_bigr => x _; rewrite big_map; apply: eq_bigr => y _;
    rewrite evaluate_raised.
by rewrite -[1 + 1]/2; ring_of_atoms.
Qed.

Lemma split_syntaxE (l : seq nat) G :
  evaluate point (split_syntax l G) = split_sum l (fun A B : seq nat => evaluate point (G A B)).
Proof. by elim: l G => //= x l IH G; rewrite IH. Qed.
End Point.

Lemma base_case terms l : zero_at_size terms (size l) -> terms_total terms l = 0.
Proof.
move/(is_zero_sound (nth 0 l))<-;
  rewrite split_syntaxE -{1}(mkseq_nth 0 l) /terms_total split_sum_map.
apply: split_sum_ext => A B _; rewrite evaluate_added big_map.
by apply: eq_bigr => t _; rewrite term_syntaxE.
Qed.

Theorem rule_1 terms : passes_rule_1 terms -> forall l, terms_total terms l = 0.
Proof.
case: terms => [_ l|t rest]; first by apply: split_sum_zero => *; rewrite big_nil.
rewrite /passes_rule_1; move: (t :: rest) => terms; move: (find _ _) => base.
case: ifP => // /andP[alike low] /allP small; apply: (@symmetric_induction _ _ base).
- exact: total_symmetric.
- exact: total_smooth.
- by move=> c l zero; rewrite (total_reduces _ _ alike) zero mulr0.
- by move=> l; apply: degree_total.
- by move=> l short; apply/base_case/small; rewrite mem_iota.
Qed.
End Values.
