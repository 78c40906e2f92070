(* Lemma B.1, Lemma 2.20, and the positivity of the sums. *)
Require Import BinNums.
From Dpsym Require Import Prelude Polynomials Splits SplitRule Products.

Local Notation plus_one := (Zpos xH).
Local Notation minus_one := (Zneg xH).

Section Expansion.
Variable K : realFieldType.
Implicit Types (s : spectrum K) (x A B I J : seq K).

(** * Lemma B.1 *)

(* The three identities differ in the number of variables, and in the powers of x_I. *)
Lemma appendix_B (extra p q k : nat) x :
  passes_rule_1 [:: Term plus_one (- extra%:Z) p 0 1 0 0; Term minus_one (- extra%:Z) q 0 0 1 0] ->
  size x = (2 * k + extra)%N ->
  sum_over_splits x k (fun I J =>
    Delta I ^+ 2 * Delta J ^+ 2 * Gamma I * Gamma J * product I ^+ p) =
  sum_over_splits x k (fun I J =>
    Delta I ^+ 2 * Delta J ^+ 2 * product I ^+ q * Gamma_across I J) / 2 ^+ k.
Proof.
move=> /(@rule_1 K)/(_ x) zero sizes; apply: canRL (mulfK _) _;
  first by rewrite expf_neq0 ?pnatr_eq0.
apply/subr0_eq; rewrite -{}zero mulrC -mulN1r !sum_over_splitsE !split_sum_scale split_sum_add.
apply: split_sum_ext => I J /perm_size; rewrite size_cat => split.
rewrite !big_cons big_nil !term_valueE /sizes_fit /= number1 numberN1 mul1n mul0n.
have -> : ((size I)%:Z == (size J)%:Z - extra%:Z) = (size I == k) by lia_on_sizes.
by rewrite eqz_nat; case: eqP => [->|_] /=; ring_of_atoms.
Qed.

Theorem identity_B1_holds : identity_B1 K.
Proof.
move=> k x sizes; rewrite (@appendix_B 0 1 0) ?addn0 //.
by congr (_ / _); apply: eq_bigr => p _; rewrite mulr1.
Qed.

Theorem identity_B2_holds : identity_B2 K.
Proof.
move=> k x sizes; rewrite (@appendix_B 1 1 0) //.
by congr (_ / _); apply: eq_bigr => p _; rewrite mulr1.
Qed.

Theorem identity_B3_holds : identity_B3 K.
Proof. by move=> k x; apply: (@appendix_B 1 2 1); vm_compute. Qed.

(** * (2.47) *)

(* 2^m times the sum over the halves of J, or 0 if its size is odd. *)
Definition all_halves J := split_sum J (fun C D =>
  (size C == size D)%:R * 2 ^+ size C * (Delta C ^+ 2 * Delta D ^+ 2 * Gamma C * Gamma D)).

Lemma all_halvesE J m : size J = (2 * m)%N -> all_halves J = 2 ^+ m * halves J m.
Proof.
move=> sizes; rewrite /halves sum_over_splitsE split_sum_scale.
apply: split_sum_ext => C D /perm_size; rewrite size_cat eqz_nat => split.
have -> : (size C == size D) = (size C == m) by lia_on_sizes.
by case: eqP => [->|_] /=; ring_of_atoms.
Qed.

Definition left_of_2_47 := [:: Term plus_one 0 0 1 0 1 0; Term minus_one 2 0 1 0 1 0].

Lemma left_of_2_47E J : terms_total left_of_2_47 J = product J * all_halves J.
Proof.
have passes : passes_rule_1 (Term minus_one 0 1 1 1 0 0 :: left_of_2_47) by vm_compute.
apply/subr0_eq; rewrite -(rule_1 passes J) -mulNr split_sum_scale split_sum_add.
apply: split_sum_ext => C D split; rewrite [RHS]big_cons addrC; congr (_ + _).
rewrite term_valueE /sizes_fit /= numberN1 addr0 eqz_nat mul1n (product_perm split) product_cat.
by ring_of_atoms.
Qed.

Theorem identity_2_47_holds : identity_2_47 K.
Proof.
move=> m J sizes term; rewrite mulrAC -all_halvesE // mulrC -left_of_2_47E.
rewrite -mulN1r !sum_over_splitsE split_sum_scale split_sum_add.
apply: split_sum_ext => A B /perm_size; rewrite size_cat => split.
rewrite !big_cons big_nil !term_valueE /sizes_fit /term /= number1 numberN1 mul0n.
have -> : ((size A)%:Z == (size B)%:Z + 0) = ((size A)%:Z == m) by lia_on_sizes.
have -> : ((size A)%:Z == (size B)%:Z + 2) = ((size A)%:Z == m.+1) by lia_on_sizes.
by ring_of_atoms.
Qed.

(** * (2.46) *)

(* W is the case a = 0, and Z the case a = -1. *)
Definition quadratic (k a : int) s := F k a s * F k (a + 1) s - F (k + 1) a s * F (k - 1) (a + 1) s.

Lemma quadratic_by_overlaps k a s : all_positive (lambdas s) -> quadratic k a s =
  overlap_sum s (fun I J => common_factor 1 a (a + a + 1) (k + k) I J * (product J * all_halves J)).
Proof.
move=> positive;
  pose rows := [:: Hirota plus_one 0 (0, 0) (1, 0); Hirota minus_one 0 (0, 1) (1, -1)].
have := @rows_by_overlaps K 1 0 0 1 rows a k s positive isT.
rewrite !big_cons big_nil /row_value /= number1 numberN1 !addr0 mul1r mulN1r.
rewrite /quadratic !F_as_Sum => ->.
by apply: overlap_sum_ext => I J _ _; rewrite -left_of_2_47E.
Qed.

Lemma admissible_positive s :
  admissible s -> [/\ uniq (lambdas s), all_positive (lambdas s) & all_positive (residues s)].
Proof. by case/andP=> ? /allP positive; split=> // x /mapP[p /positive/andP[? ?] ->]. Qed.

Lemma term_of_2_46 I J m k : all_positive I -> all_positive J ->
  (size I + m)%N = k -> size J = (2 * m)%N ->
  common_factor 1 0 1 (k%:Z + k%:Z) I J * (product J * all_halves J) =
  2 ^+ m * Delta I ^+ 4 * Delta_across I J ^+ 2 * product (I ++ J) / (Gamma I * Gamma (I ++ J)) *
    halves J m.
Proof.
move=> positive_I positive_J size_I size_J; rewrite /common_factor (all_halvesE size_J).
have -> : (2 * size I + size J)%N%:Z == k%:Z + k%:Z by lia_on_sizes.
rewrite weightE across_div !across_exp -/(Delta_across I J) -/(Gamma_across I J).
rewrite (Gamma_split (perm_refl (I ++ J))) product_cat expr0z expr1z !expr1 !invfM /=.
by ring_of_atoms.
Qed.

Theorem expansion_2_46_holds : expansion_2_46 K.
Proof.
move=> k s /admissible_positive[_ positive _].
rewrite -[W k s]/(quadratic k 0 s) quadratic_by_overlaps // !add0r.
under eq_bigr do rewrite sum_over_splitsE.
rewrite split_sum_big; apply: split_sum_ext => first rest /lambdas_split split_s.
have [positive_I positive_rest] := all_positive_split split_s positive.
under eq_bigr do rewrite /sum_over_subsets sum_over_splitsE split_sum_scale.
rewrite split_sum_big split_sum_scale;
  apply: split_sum_ext => second other /lambdas_split split_rest.
have [positive_J _] := all_positive_split split_rest positive_rest.
(* At most one m fits the sizes. *)
have [fit|misfit] := eqVneq (2 * size first + size second)%N (2 * k)%N; last first.
  rewrite /common_factor !size_map big1 => [|m _].
    have -> : ((2 * size first + size second)%N%:Z == k%:Z + k%:Z) = false by lia_on_sizes.
    by rewrite !(mul0r, mulr0).
  rewrite mulrA -natrM mulnb.
  have -> : ((size first)%:Z == k%:Z - m%:Z) && ((size second)%:Z == (2 * m)%N) = false.
    by lia_on_sizes.
  by rewrite mul0r.
pose m := (k - size first)%N.
rewrite (bigD1_seq m) ?iota_uniq ?mem_index_iota ?ltnS ?leq_subr //= big1 ?addr0 => [|j];
  last first.
  rewrite /m => other_m; have -> : ((size first)%:Z == k%:Z - j%:Z) = false by lia_on_sizes.
  by rewrite mul0r.
have -> : (size first)%:Z == k%:Z - m%:Z by rewrite /m; clear m; lia_on_sizes.
have size_J : size second = (2 * m)%N by rewrite /m; clear m; lia_on_sizes.
rewrite (@term_of_2_46 _ _ m) ?size_map //; last by rewrite /m; clear size_J m; lia_on_sizes.
by rewrite size_J eqxx !mul1r !mulrA.
Qed.

(** * Positivity: no term is negative, and the one of the first k indices is positive *)

Lemma weight_ge0 gamma A : all_positive A -> 0 <= over_pairs (weight gamma) A.
Proof. by move/Gamma_gt0/ltW=> ?; rewrite weightE divr_ge0 ?sqr_ge0 ?exprn_ge0. Qed.

Lemma admissible_split s (s1 s2 : spectrum K) :
  perm_eq s (s1 ++ s2) -> admissible s -> admissible s1 /\ admissible s2.
Proof.
move=> split;
  rewrite /admissible (perm_uniq (lambdas_split split)) (perm_all _ split) cat_uniq all_cat.
by case/and3P=> /and3P[-> _ ->] -> ->.
Qed.

Lemma admissible_take s k : admissible s -> admissible (take k s) /\ admissible (drop k s).
Proof. by apply: admissible_split; rewrite cat_take_drop. Qed.

Lemma weight_gt0 gamma s : admissible s -> 0 < over_pairs (weight gamma) (lambdas s).
Proof.
case/admissible_positive=> /Delta_neq0 ? /Gamma_gt0 ? _.
by rewrite weightE; apply: divr_gt0; [rewrite exprn_even_gt0|apply: exprn_gt0].
Qed.

Theorem Sum_gt0 gamma a (k : nat) s : admissible s -> (k <= size s)%N -> 0 < Sum gamma 0 a k s.
Proof.
move=> valid within.
have term (A : spectrum K) : admissible A -> exists2 c : K, 0 < c &
    product (residues A) * summand gamma 0 a k (lambdas A) = (size A == k)%:R * c.
  move=> valid_A; have [_ /product_gt0 ? /product_gt0 ?] := admissible_positive valid_A.
  eexists; last by rewrite /summand size_map mulrCA mulr1.
  by rewrite !mulr_gt0 ?weight_gt0 ?exprz_gt0.
apply: (@split_sum_gt0 _ _ _ k) => [A B /admissible_split[//|/term[c /ltW ? ->] _]|].
  by rewrite mulr_ge0 ?ler0n.
by have [/term[c ? ->] _] := admissible_take k valid; rewrite size_takel // eqxx mul1r.
Qed.

Lemma expansion_term_ge0 a power index I J : all_positive I -> all_positive J ->
  0 <= common_factor 1 a power index I J * (product J * all_halves J).
Proof.
move=> positive_I positive_J; have /ltW ? := product_gt0 positive_I;
  have /ltW ? := product_gt0 positive_J.
have /ltW ? := Gamma_gt0 positive_J; have /ltW ? := Gamma_across_gt0 positive_I positive_J.
apply: mulr_ge0.
  rewrite /common_factor across_div !across_exp !expr1; apply: divr_ge0 => //.
  do 2![apply: mulr_ge0; last exact: exprz_ge0].
  by apply: mulr_ge0; [rewrite mulr_ge0 ?ler0n ?sqr_ge0|rewrite divr_ge0 ?sqr_ge0].
apply/mulr_ge0/split_sum_ge0 => // C D /all_positive_split[//|/Gamma_gt0/ltW ? /Gamma_gt0/ltW ?].
apply: mulr_ge0; first by rewrite mulr_ge0 ?exprn_ge0 ?ler0n.
by do 2![apply: mulr_ge0 => //]; rewrite mulr_ge0 ?sqr_ge0.
Qed.

Theorem quadratic_gt0 a (k : nat) s : admissible s -> (k <= size s)%N -> 0 < quadratic k a s.
Proof.
move=> valid within; have [_ positive _] := admissible_positive valid.
rewrite quadratic_by_overlaps //; set H := fun I J => _.
have nonnegative (I rest J other : spectrum K) :
  admissible I -> admissible rest -> perm_eq rest (J ++ other) ->
    0 <= product (residues J) * H (lambdas I) (lambdas J).
  move=> /admissible_positive[_ ? _] + /admissible_split split
    => /split[/admissible_positive[_ ? /product_gt0/ltW ?] _].
  by rewrite mulr_ge0 // expansion_term_ge0.
apply: (@split_sum_gt0 _ _ _ k) => [I rest /admissible_split[//|? ?]|].
  by rewrite mulr_ge0 ?sqr_ge0 // split_sum_ge0 // => J other; apply: nonnegative.
have [valid_I valid_rest] := admissible_take k valid.
have [_ /product_gt0 ? /product_gt0 ?] := admissible_positive valid_I.
rewrite mulr_gt0 ?exprn_gt0 //; apply: (@split_sum_gt0 _ _ _ 0) => [J other|];
  first exact: nonnegative.
rewrite take0 /H /common_factor /all_halves /across /Delta /Gamma /= size_map size_takel //.
rewrite product_nil.
have -> : (2 * k + 0)%N%:Z == k%:Z + k%:Z by lia.
rewrite big1 => [|? _]; last exact: big_nil.
by rewrite exp1rz !expr1n invr1 !(mul1r, mulr1) mulr_gt0 ?exprz_gt0 // exprn_gt0 // weight_gt0.
Qed.

Lemma F_gt0 a (k : nat) s : admissible s -> (k <= size s)%N -> 0 < F k a s.
Proof. by rewrite F_as_Sum; apply: Sum_gt0. Qed.

Theorem positivity_holds : positivity K.
Proof.
move=> k a s valid within; split; [exact: F_gt0| |exact: quadratic_gt0].
by rewrite E_as_Sum Sum_gt0.
Qed.

(** * Other weights, and the atom at 0 *)

Lemma F_of_divided k a s : admissible s -> F k a [seq (p.1, p.2 / p.1) | p <- s] = F k (a - 1) s.
Proof.
move=> valid; rewrite /F /sum_over_subsets !sum_over_splitsE split_sum_map.
apply: split_sum_ext
  => part rest /admissible_split[//|/admissible_positive[_ /product_gt0/lt0r_neq0 nonzero _] _].
rewrite size_map expfzDr // exprN1 /lambdas /residues -!map_comp -/(lambdas part) !mulrA.
by rewrite -[RHS]mulrA; congr (_ * _); rewrite /product !big_map prodf_div mulrC.
Qed.

Theorem expansions_holds : expansions K.
Proof. by split=> [|k s valid]; [apply: expansion_2_46_holds|rewrite /W /U /V !F_of_divided]. Qed.

Lemma Sum_with_atom gamma a k s : admissible s -> (gamma <= 1)%N ->
  Sum gamma 0 a k ((0, 1) :: s) =
  Sum gamma 0 a k s + (a == 0)%:R * Sum gamma 0 (2 - gamma%:Z) (k - 1) s.
Proof.
case/admissible_positive=> _ positive _ small; rewrite /Sum subset_sum_cons mul1r subset_sum_scale.
congr (_ + _); apply: subset_sum_ext => A within; rewrite /summand /= product_cons mul0r exp0rz.
have -> : ((size A).+1%:Z == k) = ((size A)%:Z == k - 1) by lia_on_sizes.
have -> : \prod_(y <- A) weight gamma 0 y = product A ^ (2 - gamma%:Z).
  rewrite -[2]/(2%:Z) subzn ?(leq_trans small) // -exprnP -prodrXl.
  apply: eq_big_seq => y /within/positive/lt0r_neq0 ?.
  by rewrite /weight sub0r add0r sqrrN exprB ?unitfE ?(leq_trans small).
by rewrite !mulr1 [RHS]mulrCA; congr (_ * _); rewrite mulrC [_ * over_pairs _ _]mulrC.
Qed.

Theorem tilde_functions_4_37_holds : tilde_functions_4_37 K.
Proof.
move=> k s valid.
have with_U j : U j ((0, 1) :: s) = U j s + V (j - 1) s.
  by rewrite /U /V !F_as_Sum Sum_with_atom // mul1r.
have with_V j : V j ((0, 1) :: s) = V j s by rewrite /V !F_as_Sum Sum_with_atom // mul0r addr0.
by split; rewrite /Ut /Vt /Wt /W ?with_U ?with_V // addrK; ring.
Qed.
End Expansion.
