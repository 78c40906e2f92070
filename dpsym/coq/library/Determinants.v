(* Lemma 4.10 for measures with finitely many atoms, by induction on the size. The polynomials of
   Orthogonality.v combine rows or columns into one that is zero except in its last place. *)
From Dpsym Require Import Prelude Splits Products Expansion Orthogonality.

Section Determinants.
Variable K : realFieldType.
Implicit Types (entry : nat -> nat -> K) (c : nat -> K).

Lemma by_rows entry k c last :
  (forall b, (b <= k)%N -> \sum_(a < k.+1) c a * entry a b = (b == k)%:R * last) ->
  c k * determinant k.+1 entry = last * determinant k entry.
Proof.
move=> combined; rewrite /determinant; set M := \matrix_(a < k.+1, b < k.+1) _.
have : (\row_(a < k.+1) c a *m M *m \adj M) 0 ord_max = c k * \det M.
  by rewrite -mulmxA mul_mx_adj mul_mx_scalar !mxE mulrC.
have -> : \row_(a < k.+1) c a *m M = last *: delta_mx 0 ord_max.
  apply/rowP => b; rewrite !mxE mulrC -[_ && _]/(b == k :> nat) -combined -1?ltnS //.
  by apply: eq_bigr => a _; rewrite !mxE.
move<-; rewrite -scalemxAl -rowE !mxE /cofactor -signr_odd addnn odd_double mul1r.
by congr (_ * \det _); apply/matrixP => a b; rewrite !mxE !lift_max.
Qed.

Lemma by_columns entry k c last :
  (forall a, (a <= k)%N -> \sum_(b < k.+1) c b * entry a b = (a == k)%:R * last) ->
  c k * determinant k.+1 entry = last * determinant k entry.
Proof.
have transposed n : determinant n entry = determinant n (fun b a => entry a b).
  by rewrite /determinant -det_tr; congr (\det _); apply/matrixP => a b; rewrite !mxE.
by rewrite !transposed; apply: by_rows.
Qed.

Variable mu : spectrum K.
Local Notation n := (size mu).

(** * More rows than atoms *)

(* In a column of moments, the polynomial that vanishes at every atom gives a zero row. *)
Definition of_moments (column : nat -> K) :=
  exists g : K * K -> K, forall a, column a = \sum_(p <- mu) p.1 ^+ a * g p.

Lemma beta_of_moments : of_moments (beta mu).
Proof. by exists snd => a; apply: eq_bigr => p _; rewrite mulrC. Qed.

Lemma delta_of_moments b : of_moments (fun a => delta mu a b).
Proof.
exists (fun p => \sum_(q <- mu) p.2 * q.2 * share p.1 q.1 * q.1 ^+ b) => a.
by apply: eq_bigr => p _; rewrite mulr_sumr; apply: eq_bigr => q _; rewrite mulrAC mulrC.
Qed.

Lemma too_large entry k :
  (n <= k)%N -> (forall b, of_moments (entry^~ b)) -> determinant k.+1 entry = 0.
Proof.
move=> large moments; pose roots := lambdas mu ++ nseq (k - n) 0.
pose q := \prod_(z <- roots) ('X - z%:P).
have sizes : size q = k.+1 by rewrite size_prod_XsubC size_cat size_nseq size_map subnKC.
have /monicP : q \is monic by apply: monic_prod_XsubC.
rewrite /lead_coef sizes /= => monic;
  rewrite -[LHS]mul1r -monic (@by_rows _ _ (nth 0 q) 0) ?mul0r // => b _.
have [g is_column] := moments b; under eq_bigr do rewrite is_column mulr_sumr.
rewrite mulr0 exchange_big big1_seq // => p /andP[_ atom]; under eq_bigr do rewrite mulrA.
rewrite -mulr_suml -horner_coef_wide ?sizes //.
suff /rootP-> : root q p.1 by rewrite mul0r.
by rewrite root_prod_XsubC mem_cat map_f.
Qed.

Lemma U_beyond k : (n <= k)%N -> U k.+1 mu = 0.
Proof. by move=> large; rewrite /U F_as_Sum Sum_out_of_range //; lia_on_sizes. Qed.

(** * The induction *)

Definition is_positive_measure := [/\ uniq (lambdas mu), {in lambdas mu, forall x, 0 <= x}
  & forall k : nat, (k < n)%N -> U k mu != 0 /\ V k mu != 0].

Hypothesis positive : is_positive_measure.

Lemma F_at_zero a : F 0 a mu = 1.
Proof. by rewrite F_as_Sum Sum_at_zero. Qed.

Lemma first_determinant entry : entry 0%N 0%N = beta mu 0 -> determinant 1 entry = U 1 mu.
Proof.
have [distinct nonnegative _] := positive; rewrite /determinant det_mx11 mxE => ->.
have := @rows_of_P _ _ distinct nonnegative (-1) 0 0 isT isT.
by rewrite big_ord0 mulr0 [U 0 mu]F_at_zero !mul1r => /esym/subr0_eq.
Qed.

Lemma halved k (x : K) : x / 2 ^+ k.+1 = x / 2 ^+ k / 2.
Proof. by rewrite exprSr invfM mulrA. Qed.

Theorem formula_for_D (k : nat) : D k mu = U k mu ^+ 2 / 2 ^+ k.
Proof.
have [distinct nonnegative nonzero] := positive.
elim: k => [|k IH]; first by rewrite /D /determinant det_mx00 [U _ _]F_at_zero expr1n divr1.
have [large|/nonzero[U_neq0 _]] := leqP n k.
  by rewrite U_beyond // expr0n mul0r; apply/too_large/delta_of_moments.
pose c a := U k mu * coefficient_of_P mu k a - U k.+1 mu * coefficient_of_P mu (k%:Z - 1) a.
have highest : c k = U k mu * U k mu.
  by rewrite /c highest_coefficient // coefficient_beyond ?mulr0 ?subr0 //; clear; lia.
apply: (mulfI (mulf_neq0 U_neq0 U_neq0)); rewrite -{1}highest (@by_rows _ _ c (U k.+1 mu ^+ 2 / 2)).
  by rewrite [determinant _ _]IH halved; ring_of_atoms.
move=> b small; apply: (@mulfI _ 2); first by rewrite pnatr_eq0.
under eq_bigr do rewrite mulrBl -!mulrA.
rewrite sumrB -!mulr_sumr mulrBr ![2 * (U _ _ * \sum_(_ < _) _)]mulrCA !rows_of_P //;
  try by clear -small; lia.
rewrite subrK -!PoszD !addn1 !eqz_nat (@ltn_eqF b k.+1) //; move: (b == k)%:R => diagonal /=.
by field.
Qed.

Theorem formula_for_D' (k : nat) : D' k.+1 mu = U k.+1 mu * U k mu / 2 ^+ k.
Proof.
have [distinct nonnegative nonzero] := positive.
elim: k => [|k IH]; first by rewrite [LHS]first_determinant // [U 0 _]F_at_zero divr1 mulr1.
have [large|/ltnW/nonzero[U_neq0 _]] := leqP n k.+1.
  by rewrite U_beyond // !mul0r; apply: too_large => // -[|b];
    [apply: beta_of_moments|apply: delta_of_moments].
have [border combined] := columns_of_P distinct nonnegative (ltnSn k).
pose c b := if b is b.+1 then coefficient_of_P mu k b else - border / 2.
apply: (mulfI U_neq0);
  rewrite -{1}(highest_coefficient distinct) (@by_columns _ k.+1 c (U k.+2 mu / 2)).
  by rewrite [determinant _ _]IH halved; ring_of_atoms.
move=> a small; apply: (@mulfI _ 2); first by rewrite pnatr_eq0.
by rewrite big_ord_recl mulrDr /= combined //; move: (a == k.+1)%:R => diagonal; field.
Qed.

Theorem formula_for_D'' (k : nat) : D'' k.+1 mu = U k.+1 mu * V k mu / 2 ^+ k.
Proof.
have [distinct nonnegative nonzero] := positive.
elim: k => [|k IH]; first by rewrite [LHS]first_determinant // [V 0 _]F_at_zero divr1 mulr1.
have [large|small] := leqP n k.+1.
  by rewrite U_beyond // !mul0r; apply: too_large => // -[|b];
    [apply: beta_of_moments|apply: delta_of_moments].
have [U_neq0 _] := nonzero _ small; have [_ V_neq0] := nonzero _ (ltnW small).
have [low lower] := columns_of_P distinct nonnegative (leqnSn k.+1).
have [high higher] := columns_of_P distinct nonnegative (ltnSn k.+1).
(* This combination has no constant term, so it needs no column delta_(a,0). *)
pose q b := V k mu * coefficient_of_P mu k.+1 b + V k.+1 mu * coefficient_of_P mu k b.
have no_constant : q 0%N = 0 by rewrite /q !lowest_coefficient // exprS; ring_of_atoms.
pose c b := if b is 0%N then - (V k mu * high + V k.+1 mu * low) / 2 else q b.
have highest : c k.+1 = V k mu * U k.+1 mu.
  by rewrite /c /q highest_coefficient // coefficient_beyond ?mulr0 ?addr0 ?ltz_nat.
apply: (mulfI (mulf_neq0 V_neq0 U_neq0)).
rewrite -{1}highest (@by_columns _ k.+1 c (V k.+1 mu * U k.+2 mu / 2)).
  by rewrite [determinant _ _]IH halved; ring_of_atoms.
move=> a within; apply: (@mulfI _ 2); first by rewrite pnatr_eq0.
transitivity (2 * (c 0%N * beta mu a + \sum_(b < k.+2) q b * delta mu a b)).
  by rewrite big_ord_recl [in RHS]big_ord_recl no_constant mul0r add0r.
under eq_bigr do rewrite mulrDl -!mulrA.
rewrite big_split -!mulr_sumr /= 2!mulrDr ![2 * (V _ _ * \sum_(_ < _) _)]mulrCA.
rewrite lower // higher ?(leqW within) //.
by rewrite (@ltn_eqF a k.+2) //; move: (a == k.+1)%:R => diagonal /=; field.
Qed.
End Determinants.

Section BothMeasures.
Variable K : realFieldType.

Lemma from_positive_measures (holds : spectrum K -> Prop) :
  (forall mu, is_positive_measure mu -> holds mu) -> for_both_measures holds.
Proof.
move=> general s valid; have [distinct positive _] := admissible_positive valid.
split; apply: general; split=> //.
- by move=> x /positive/ltW.
- by move=> k /ltnW within; rewrite !lt0r_neq0 // F_gt0.
- by rewrite /= distinct andbT; apply/negP => /positive; rewrite ltxx.
- by move=> x; rewrite inE => /orP[/eqP->|/positive/ltW].
move=> k within; have [with_U with_V _] := tilde_functions_4_37_holds k valid.
rewrite [U _ _]with_U [V k _]with_V !lt0r_neq0 ?F_gt0 // ltr_paddr ?F_gt0 //.
case: k within {with_U with_V} => [|k] within; first by rewrite /V F_as_Sum Sum_out_of_range.
by rewrite -addn1 PoszD addrK ltW // F_gt0 // ltnW.
Qed.

Theorem determinant_4_30_holds : determinant_4_30 K.
Proof. by apply: from_positive_measures => mu; apply: formula_for_D. Qed.

Theorem determinant_4_31_holds : determinant_4_31 K.
Proof. by apply: from_positive_measures => mu; apply: formula_for_D'. Qed.

Theorem determinant_4_32_holds : determinant_4_32 K.
Proof. by apply: from_positive_measures => mu; apply: formula_for_D''. Qed.
End BothMeasures.
