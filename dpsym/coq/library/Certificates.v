(* The checker of certificates. A certificate for a polynomial in the sums says

     scale * multiplier * polynomial = factor * (the sum of cofactor * lemma),

   where each lemma is a bilinear identity that passes rule 2, or a time derivative of one. *)
Require Import BinNums Rdefinitions.
From mathcomp Require Import ssrZ.
From Dpsym Require Export Prelude Polynomials Products Flow Expressions.
From Dpsym Require Import Splits Expansion.

(* A lemma with its powers and indices shifted, differentiated this many times. *)
Inductive use :=
  Use (gamma : nat) (rows : seq hirota_term) (lemma : passes_rule_2 gamma rows)
    (power : int) (index : place) (derivatives : nat) (cofactor : expression).
Arguments Use {gamma rows} lemma power index derivatives%N cofactor%expression.

Record certificate := Certificate {
  scale : integer;
  multiplier : seq (family * place);
  factor : polynomial piece;
  uses : seq use
}.
Arguments Certificate _%expression _ _ _.
Arguments Hirota _%expression _%N _ _.

(** * Polynomials that are zero for all admissible data *)

Definition vanishes k p := forall s : real_spectrum, admissible s -> at_point k s p = 0.

Lemma derived_vanishes k p : vanishes k p -> vanishes k (derived p).
Proof.
move=> zero s valid; apply: derivative_unique (derived_rate k s p) _.
by apply: derivative_ext (derivative_constant 0 0) _ _ => // t; rewrite zero ?flow_admissible.
Qed.

Fixpoint hirota_syntax (h : nat) (f g : nat -> polynomial piece) :=
  if h is h.+1 then Minus (hirota_syntax h (f \o succn) g) (hirota_syntax h f (g \o succn))
  else Times (f 0%N) (g 0%N).

Definition row_syntax gamma a i (r : hirota_term) :=
  let derivatives (sum : int * int) o := Atom (Piece gamma o (a + sum.1) (moved sum.2 i)) in
  Times (Constant (multiple r))
    (hirota_syntax (order r) (derivatives (first_sum r)) (derivatives (second_sum r))).

Lemma row_syntaxE k s gamma a i r :
  at_point k s (row_syntax gamma a i r) = row_value gamma a (located k i) s r.
Proof.
have general h f g f' g' :
  (forall o, at_point k s (f o) = f' o) -> (forall o, at_point k s (g o) = g' o) ->
    at_point k s (hirota_syntax h f g) = hirota h f' g'.
  elim: h f g f' g' => [|h IH] f g f' g' is_f is_g /=; first by rewrite is_f is_g.
  by congr (_ - _); apply: IH => o /=.
by congr (_ * _); apply: general => o /=; rewrite located_moved.
Qed.

Definition use_syntax u :=
  let: Use gamma rows _ a i derivatives cofactor := u in
  Times (numerator cofactor) (iter derivatives derived (added (map (row_syntax gamma a i) rows))).

Lemma use_vanishes k u : vanishes k (use_syntax u).
Proof.
case: u => gamma rows passes a i derivatives cofactor s valid /=.
suff -> : vanishes k (iter derivatives derived (added (map (row_syntax gamma a i) rows)))
  by rewrite ?mulr0.
elim: derivatives {s valid} => [s /admissible_positive[_ positive _]|? ?];
  last exact: derived_vanishes.
rewrite evaluate_added big_map; under eq_bigr do rewrite row_syntaxE.
exact: rule_2.
Qed.

Definition combination uses := added (map use_syntax uses).

Lemma combination_vanishes k uses : vanishes k (combination uses).
Proof. by move=> s valid; rewrite evaluate_added big_map big1 // => u _; apply: use_vanishes. Qed.

(** * What holds for large n holds for every n: give a new eigenvalue a residue that tends to 0 *)

Lemma polynomial_in_residue k (s : real_spectrum) x p : exists2 q : {poly R},
  q.[0] = at_point k s p & forall b, q.[b] = at_point k ((x, b) :: s) p.
Proof.
elim: p => [c|[gamma o a i]|p [q1 ? is1] q [q2 ? is2]|p [q1 ? is1] q [q2 ? is2]|
  p [q1 ? is1] q [q2 ? is2]] /=.
- by exists (number c)%:P => *; rewrite hornerC.
- exists ((Sum gamma o a (located k i) s)%:P +
    'X * (subset_sum s (fun A => summand gamma o a (located k i) (x :: A)))%:P) => [|b].
    by rewrite hornerD hornerM hornerX !hornerC mul0r addr0.
  by rewrite hornerD hornerM hornerX !hornerC [RHS]subset_sum_cons.
- by exists (q1 + q2) => [|b]; rewrite hornerD; congr (_ + _).
- by exists (q1 - q2) => [|b]; rewrite hornerD hornerN; congr (_ - _).
- by exists (q1 * q2) => [|b]; rewrite hornerM; congr (_ * _).
Qed.

Lemma new_eigenvalue (s : real_spectrum) :
  admissible s -> exists x, forall b, 0 < b -> admissible ((x, b) :: s).
Proof.
move=> valid; have [_ positive _] := admissible_positive valid.
have nonnegative l : {subset l <= lambdas s} -> 0 <= \sum_(y <- l) y.
  by move=> within; rewrite big_seq sumr_ge0 // => y /within/positive/ltW.
have [x above] : exists x : R, \sum_(y <- lambdas s) y < x.
  by exists (\sum_(y <- lambdas s) y + 1); rewrite ltr_addl ltr01.
exists x => b; case/andP: valid; rewrite /admissible /= => -> -> ->.
rewrite (le_lt_trans _ above) ?nonnegative // !andbT; apply: contraTN above => member.
by rewrite -leNgt (big_rem x member) ler_addl nonnegative // => y /mem_rem.
Qed.

Lemma vanishes_from_large_sizes k p (n : nat) :
  (forall s : real_spectrum, admissible s -> (n <= size s)%N -> at_point k s p = 0) -> vanishes k p.
Proof.
elim: n => [|n IH] zero; first by move=> s valid; apply: zero.
apply: IH => s /new_eigenvalue[x extended] large; have [q <- is_p] := polynomial_in_residue k s x p.
suff -> : q = 0 by rewrite horner0.
apply: (@roots_geq_poly_eq0 _ _ [seq i.+1%:R | i <- iota 0 (size q)]).
- by apply/allP => b /mapP[i _ ->]; rewrite rootE is_p zero // extended // ltr0Sn.
- by rewrite map_inj_uniq ?iota_uniq // => i j /eqP; rewrite eqr_nat => /eqP[].
- by rewrite size_map size_iota.
Qed.

(** * The checker *)

(* A sum is 1 at the index 0, and 0 below it. *)
Definition simplified := substituted (fun p =>
  match p with
  | Piece _ O _ (At (Posz O)) => One
  | Piece _ _ _ (At (Posz O | Negz _)) => Zero
  | _ => Atom p
  end).

Lemma simplifiedE k s p : at_point k s (simplified p) = at_point k s p.
Proof.
apply: evaluate_substituted => -[gamma [|o] a [[[|i]|i]|j]] //=.
all: by rewrite ?Sum_at_zero // Sum_out_of_range.
Qed.

Lemma number_neq0 c : c != Z0 -> number c != 0 :> R.
Proof. by rewrite /number intr_eq0 -(can_eq int_of_ZK). Qed.

Definition multiplier_syntax c :=
  multiplied (Constant (scale c) :: [seq family_syntax plain_sum m.1 m.2 | m <- multiplier c]).

(* From k = start on, no index in the multiplier is negative. So it is positive for large n. *)
Definition certifies (start : nat) goal c :=
  [&& scale c != Z0, all (fun m => 0 <= located start m.2) (multiplier c)
    & is_zero (simplified (Minus (Times (multiplier_syntax c) goal)
                                 (Times (factor c) (combination (uses c)))))].

Lemma multiplier_neq0 (start : nat) k factors : start%:Z <= k ->
  all (fun m => 0 <= located start m.2) factors ->
  exists n, forall s : real_spectrum, admissible s -> (n <= size s)%N ->
    \prod_(m <- factors) at_point k s (family_syntax plain_sum m.1 m.2) != 0.
Proof.
move=> late; elim: factors => [_|[f i] factors IH /andP[nonnegative /IH[n rest]]].
  by exists 0%N => s _ _; rewrite big_nil oner_neq0.
exists (n + absz (located k i))%N => s valid large.
rewrite big_cons mulf_neq0 ?rest ?(leq_trans (leq_addr _ _) large) //.
rewrite plain_familyE lt0r_neq0 // family_gt0 //.
by case: i nonnegative large => i; rewrite [(_, _).2]/= ?located_offset /=; lia_on_sizes.
Qed.

Theorem certified start goal c k : certifies start goal c -> start%:Z <= k -> vanishes k goal.
Proof.
case/and3P=> scaled nonnegative zero /multiplier_neq0/(_ nonnegative)[n nonzero].
apply: (@vanishes_from_large_sizes _ _ n) => s valid large.
have /eqP := is_zero_sound (piece_value k s) zero.
rewrite simplifiedE /= combination_vanishes // mulr0 subr0.
rewrite evaluate_multiplied big_cons big_map !mulf_eq0 (negbTE (nonzero s valid large)) orbF.
by rewrite /= (negbTE (number_neq0 scaled)) => /eqP.
Qed.

(** * Typed identities *)

Definition at_index (k : int) :=
  substituted (fun p => let: Piece gamma o a i := p in Atom (Piece gamma o a (At (located k i)))).

Lemma at_indexE k s p : at_point k s (at_index k p) = at_point k s p.
Proof. by apply: evaluate_substituted => -[]. Qed.

(* A small k has a certificate of its own, or None if some divisor is zero there for all data. *)
Definition certifies_small e (k : nat) c :=
  if c is Some c then certifies k (at_index k (numerator e)) c
  else is_zero (simplified (at_index k (guard e))).

Definition certifies_identity e (nonzero : seq expression) small generic :=
  [&& all (fun d => if d is Number (Zpos _ | Zneg _) then true else d \in nonzero) (divisors e),
      all (fun k => certifies_small e k (nth None small k)) (iota 0 (size small))
    & certifies (size small) (numerator e) generic].

Theorem identity_certified lhs rhs nonzero small generic k :
  0 <= k -> certifies_identity (lhs - rhs)%expression nonzero small generic ->
  wherever_nonzero (map (value k) nonzero) (equation (value k lhs) (value k rhs)).
Proof.
set e := (lhs - rhs)%expression; case: k => // k _ /and3P[/allP listed /allP early late] s valid.
rewrite all_map => /allP assumed; have here : defined k s e.
  apply: defined_by_values => //; apply/allP => d /listed.
  by case: d (assumed d) => // -[|p|p] // _ _; rewrite [value _ _ _]constantE number_neq0.
apply/subr0_eq; have [_ quotient] := fractionE valid here; rewrite [LHS]quotient.
suff -> : at_point k s (numerator e) = 0 by rewrite mul0r.
have [large|below] := leqP (size small) k; first exact: (certified late).
have /early : k \in iota 0 (size small) by rewrite mem_iota.
case: nth => [c /certified zero|/(is_zero_sound (piece_value k s))].
  by rewrite -at_indexE zero.
by rewrite simplifiedE at_indexE => /eqP; rewrite -guardE in here; rewrite (negbTE here).
Qed.

(* The computation runs once, when Qed checks the proof. *)
Ltac by_computation := vm_cast_no_check (erefl true).

Ltac syntax_of_list k quantities :=
  lazymatch quantities with
  | nil => constr:(@nil expression)
  | ?q :: ?rest =>
    let e := syntax_of k q in let others := syntax_of_list k rest in constr:(e :: others)
  end.

Ltac certify_at k nonnegative small generic :=
  unfold for_every_n;
  lazymatch goal with |- wherever_nonzero ?quantities (equation ?lhs ?rhs) =>
    let nonzero := syntax_of_list k quantities in
    let lhs := syntax_of k lhs in let rhs := syntax_of k rhs in
    refine (@identity_certified lhs rhs nonzero small generic k nonnegative _); by_computation
  end.

(* For a statement with fixed indices only, or for one that begins with "forall k, 0 <= k ->". *)
Ltac by_certificates small generic :=
  lazymatch goal with
  | |- forall k : int, _ =>
      let k := fresh "k" in let nonnegative := fresh in
      intros k nonnegative; certify_at k nonnegative small generic
  | _ => certify_at (Posz 0) (lexx (Posz 0)) small generic
  end.
