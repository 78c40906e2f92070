(* Rule 2. In a product of two sums over subsets, the coefficient of b_I^2 b_J is a factor that
   depends on I, times a sum over the splits of J. So bilinear identities follow from rule 1. *)
From Dpsym Require Import Prelude Polynomials Splits SplitRule.

(* multiple * H^order(F^a_(k+i), F^c_(k+j)), where H^order is Hirota's derivative: H^0(f, g) = f g,
   and H^1(f, g) = f' g - f g'. The two sums are given as (a, i) and (c, j). *)
Record hirota_term := Hirota {
  multiple : integer;
  order : nat;
  first_sum : int * int;
  second_sum : int * int
}.

Section Shapes.
Variables (gamma : nat) (lowest : int).

(* The sum over splits that is left when lambda^lowest is taken out. *)
Definition as_split (r : hirota_term) :=
  let above (power : int) := absz (power - (order r)%:Z - lowest)%R in
  Term (multiple r) ((first_sum r).2 - (second_sum r).2)
    (above (first_sum r).1) (above (second_sum r).1) 0 gamma (order r).

Definition total_index r := (first_sum r).2 + (second_sum r).2.
Definition total_power r := (first_sum r).1 + (second_sum r).1.
Definition has_shape index power r :=
  [&& total_index r == index, total_power r == power,
      lowest + (order r)%:Z <= (first_sum r).1 & lowest + (order r)%:Z <= (second_sum r).1].
End Shapes.

Definition passes_rule_2 gamma (rows : seq hirota_term) :=
  if rows is r :: _ then
    let least r := Order.min (first_sum r).1 (second_sum r).1 - (order r)%:Z in
    let lowest := foldr Order.min (least r) (map least rows) in
    all (has_shape lowest (total_index r) (total_power r)) rows &&
    passes_rule_1 (map (as_split gamma lowest) rows)
  else true.

Section Products.
Variable K : realFieldType.
Implicit Types (s : spectrum K) (A B I J : seq K) (f g : seq K -> K) (G H : seq K -> seq K -> K).
Implicit Types (a k : int).

(** * Sums over all subsets, and over all pairs of disjoint subsets *)

(* The sums of b_A f(A), and of b_I^2 b_J H(I, J). *)
Definition subset_sum s f := split_sum s (fun part _ => product (residues part) * f (lambdas part)).
Definition overlap_sum s H :=
  split_sum s (fun part rest => product (residues part) ^+ 2 * subset_sum rest (H (lambdas part))).

Lemma lambdas_split s (s1 s2 : spectrum K) :
  perm_eq s (s1 ++ s2) -> perm_eq (lambdas s) (lambdas s1 ++ lambdas s2).
Proof. by rewrite -map_cat; apply: perm_map. Qed.

Lemma subset_sum_nil f : subset_sum [::] f = f [::].
Proof. by rewrite /subset_sum /= product_nil mul1r. Qed.

Lemma subset_sum_cons p s f :
  subset_sum (p :: s) f = subset_sum s f + p.2 * subset_sum s (fun A => f (p.1 :: A)).
Proof.
rewrite /subset_sum split_sum_scale split_sum_add /=; apply: split_sum_ext => A B _.
by rewrite product_cons addrC mulrA.
Qed.

Lemma subset_sum_ext s f g :
  (forall A, {subset A <= lambdas s} -> f A = g A) -> subset_sum s f = subset_sum s g.
Proof. by move=> agree; apply: split_sum_ext => A B /lambdas_split/split_members[/agree->]. Qed.

Lemma subset_sum_add s f g : subset_sum s f + subset_sum s g = subset_sum s (fun A => f A + g A).
Proof. by rewrite split_sum_add; apply: split_sum_ext => *; rewrite mulrDr. Qed.

Lemma subset_sum_scale s c f : c * subset_sum s f = subset_sum s (fun A => c * f A).
Proof. by rewrite split_sum_scale; apply: split_sum_ext => *; rewrite mulrCA. Qed.

Lemma overlap_sum_cons p s H : overlap_sum (p :: s) H =
  overlap_sum s (fun I J => H I J + p.2 ^+ 2 * H (p.1 :: I) J + p.2 * H I (p.1 :: J)).
Proof.
rewrite /overlap_sum /=; apply: split_sum_ext => I rest _.
by rewrite subset_sum_cons -!subset_sum_add -!subset_sum_scale product_cons; ring.
Qed.

Lemma overlap_sum_ext s G H :
  (forall I J, {subset I <= lambdas s} -> {subset J <= lambdas s} -> G I J = H I J) ->
  overlap_sum s G = overlap_sum s H.
Proof.
move=> agree; apply: split_sum_ext => I rest /lambdas_split/split_members[in_I in_rest].
by congr (_ * _); apply: subset_sum_ext => J in_J; apply: agree => // x /in_J/in_rest.
Qed.

Lemma overlap_sum_add s G H :
  overlap_sum s G + overlap_sum s H = overlap_sum s (fun I J => G I J + H I J).
Proof. by rewrite split_sum_add; apply: split_sum_ext => *; rewrite -mulrDr subset_sum_add. Qed.

Lemma overlap_sum_scale s c H : c * overlap_sum s H = overlap_sum s (fun I J => c * H I J).
Proof. by rewrite split_sum_scale; apply: split_sum_ext => *; rewrite -subset_sum_scale mulrCA. Qed.

Lemma overlap_sum_zero s H : (forall I J, H I J = 0) -> overlap_sum s H = 0.
Proof.
move=> zero; rewrite -(mul0r (overlap_sum s H)) overlap_sum_scale.
by apply: overlap_sum_ext => I J _ _; rewrite zero mul0r.
Qed.

Definition symmetric_function f := forall A B, perm_eq A B -> f A = f B.

(* A new index is in neither subset, in both, or in one of them. *)
Theorem product_of_sums s f g : symmetric_function f -> symmetric_function g ->
  subset_sum s f * subset_sum s g =
  overlap_sum s (fun I J => split_sum J (fun A B => f (I ++ A) * g (I ++ B))).
Proof.
elim: s f g => [|[x b] s IH] f g free_f free_g.
  by rewrite /overlap_sum /= !subset_sum_nil product_nil expr1n mul1r.
have with_x (h : seq K -> K) : symmetric_function h -> symmetric_function (fun A => h (x :: A)).
  by move=> free A B same; apply: free; rewrite perm_cons.
have expand (u u' v v' : K) :
  (u + b * u') * (v + b * v') = u * v + b ^+ 2 * (u' * v') + b * (u' * v + u * v') by ring.
rewrite !subset_sum_cons overlap_sum_cons /= expand !IH //; try exact: with_x.
rewrite !(overlap_sum_add, overlap_sum_scale); apply: overlap_sum_ext => I J _ _.
congr (_ + _ * _); rewrite split_sum_add; apply: split_sum_ext => A B _.
by rewrite (free_f _ _ (perm_middle x I A)) (free_g _ _ (perm_middle x I B)).
Qed.

(** * The sums of the paper, with their formal time derivatives *)

Variable gamma : nat.

Definition weight (x y : K) := (x - y) ^+ 2 / (x + y) ^+ gamma.
Definition rate A := \sum_(x <- A) x^-1.

(* The flow multiplies the term of A by rate A. So Sum o a k is the o-th derivative of F^a_k if
   gamma is 1, and of E^a_k if it is 0. *)
Definition summand (o : nat) a k A :=
  ((size A)%:Z == k)%:R * (over_pairs weight A * product A ^ a * rate A ^+ o).
Definition Sum o a k s := subset_sum s (summand o a k).

Lemma weightE A : over_pairs weight A = Delta A ^+ 2 / Gamma A ^+ gamma.
Proof. by rewrite -!over_pairs_exp -over_pairs_inv -over_pairs_mul. Qed.

Lemma summand_symmetric o a k : symmetric_function (summand o a k).
Proof.
have symmetric : commutative weight by move=> x y; rewrite /weight [y + x]addrC -opprB sqrrN.
move=> A B same; rewrite /summand (perm_size same) (over_pairs_perm symmetric same).
by rewrite (product_perm same) /rate (perm_big _ same).
Qed.

Lemma Sum_out_of_range o a k s : ~~ (0 <= k <= (size s)%:Z) -> Sum o a k s = 0.
Proof.
move=> outside; apply: split_sum_zero => A B /perm_size;
  rewrite size_cat /summand size_map => sizes.
have -> : ((size A)%:Z == k) = false by lia_on_sizes.
by rewrite mul0r mulr0.
Qed.

Lemma Sum_at_zero o a s : Sum o a 0 s = (o == 0%N)%:R.
Proof.
rewrite /Sum; elim: s => [|p s IH].
  by rewrite subset_sum_nil /summand /rate /= product_nil big_nil exp1rz !mul1r expr0n.
rewrite subset_sum_cons IH [subset_sum _ _]split_sum_zero ?mulr0 ?addr0 // => A B _.
by rewrite /summand mul0r mulr0.
Qed.

(** * Hirota's derivatives *)

Fixpoint hirota (h : nat) (f g : nat -> K) :=
  if h is h.+1 then hirota h (f \o succn) g - hirota h f (g \o succn) else f 0%N * g 0%N.

Definition row_value a k s (r : hirota_term) :=
  let derivatives (sum : int * int) o := Sum o (a + sum.1) (k + sum.2) s in
  number (multiple r) * hirota (order r) (derivatives (first_sum r)) (derivatives (second_sum r)).

Lemma hirota_of_sums h a k a' k' s :
  hirota h (fun o => Sum o a k s) (fun o => Sum o a' k' s) =
  overlap_sum s (fun I J => split_sum J (fun A B =>
    summand 0 a k (I ++ A) * summand 0 a' k' (I ++ B) * (rate A - rate B) ^+ h)).
Proof.
suff general o o' (f g : nat -> K) :
  (forall i, f i = Sum (o + i) a k s) -> (forall i, g i = Sum (o' + i) a' k' s) ->
    hirota h f g = overlap_sum s (fun I J => split_sum J (fun A B =>
      summand o a k (I ++ A) * summand o' a' k' (I ++ B) * (rate A - rate B) ^+ h)).
  exact: general.
elim: h o o' f g => [|h IH] o o' f g is_f is_g /=.
  rewrite is_f is_g !addn0 product_of_sums; try exact: summand_symmetric.
  by apply: overlap_sum_ext => I J _ _; apply: split_sum_ext => A B _; rewrite mulr1.
rewrite (IH o.+1 o') ?(IH o o'.+1) //; try by move=> i; rewrite addSnnS /= ?is_f ?is_g.
rewrite -mulN1r overlap_sum_scale overlap_sum_add; apply: overlap_sum_ext => I J _ _.
rewrite split_sum_scale split_sum_add; apply: split_sum_ext => A B _.
have rate_cat (C D : seq K) : rate (C ++ D) = rate C + rate D by apply: big_cat.
by rewrite /summand !exprS !rate_cat; ring_of_atoms.
Qed.

(* All that the coefficient of b_I^2 b_J has in common for every split of J. *)
Definition common_factor (lowest power index : int) I J :=
  ((2 * size I + size J)%N%:Z == index)%:R * over_pairs weight I ^+ 2 * across weight I J *
  product I ^ power * product J ^ lowest / Gamma J ^+ gamma.

Lemma rate_gapE A B : all_positive A -> all_positive B ->
  rate_gap A B = product A * product B * (rate A - rate B).
Proof.
suff by_rate (C : seq K) : all_positive C -> cofactors C = product C * rate C.
  by move=> ? ?; rewrite /rate_gap !by_rate //; ring.
elim: C => [_|x C IH /all_positive_cons[/lt0r_neq0 ? /IH rest]].
  by rewrite cofactors_nil /rate big_nil mulr0.
by rewrite cofactors_cons rest product_cons [rate (_ :: _)]big_cons -/(rate C); field.
Qed.

Lemma one_split c (p q h : nat) (lowest i j : int) I J A B :
  all_positive I -> all_positive J -> perm_eq J (A ++ B) ->
  let a := lowest + (p + h)%N in let a' := lowest + (q + h)%N in
  number c * (summand 0 a i (I ++ A) * summand 0 a' j (I ++ B) * (rate A - rate B) ^+ h) =
  common_factor lowest (a + a') (i + j) I J * term_value (Term c (i - j) p q 0 gamma h) A B.
Proof.
move=> positive_I positive_J split a a';
  have [positive_A positive_B] := all_positive_split split positive_J.
have sizes : ((size (I ++ A))%:Z == i)%:R * ((size (I ++ B))%:Z == j)%:R =
    ((2 * size I + size J)%N%:Z == i + j)%:R * ((size A)%:Z == (size B)%:Z + (i - j))%:R :> K.
  by rewrite -!natrM !mulnb (perm_size split) !size_cat; congr (nat_of_bool _)%:R; lia_on_sizes.
have powers (C : seq K) (n : nat) :
  all_positive C -> product C ^ (lowest + n) = product C ^ lowest * product C ^+ n.
  by move/product_gt0/lt0r_neq0 => ?; rewrite expfzDr.
have nonzero := expf_neq0 gamma (lt0r_neq0 (Gamma_across_gt0 positive_A positive_B)).
rewrite /summand [_%:R * _ * _]mulrACA sizes /common_factor term_valueE /sizes_fit /= rate_gapE //.
rewrite (across_split _ _ split) (Gamma_split split) (product_perm split) !over_pairs_cat.
rewrite (weightE A) (weightE B) !product_cat !expfzMl.
rewrite (expfzDr a a' (lt0r_neq0 (product_gt0 positive_I))).
rewrite !(powers A, powers B) // !exprD ![(_ * _) ^+ h]exprMn ![(_ * _) ^+ gamma]exprMn.
rewrite !invfM mul0n.
by rewrite -[LHS](mulfK nonzero); ring_of_atoms.
Qed.

Lemma rows_by_overlaps lowest index power rows a k s :
  all_positive (lambdas s) -> all (has_shape lowest index power) rows ->
  \sum_(r <- rows) row_value a k s r = overlap_sum s (fun I J =>
    common_factor (a + lowest) (a + a + power) (k + k + index) I J *
    terms_total (map (as_split gamma lowest) rows) J).
Proof.
move=> positive; elim: rows => [_|r rows IH /andP[shape /IH rest]].
  rewrite big_nil overlap_sum_zero // => I J.
  by rewrite [terms_total _ _]split_sum_zero ?mulr0 // => *; rewrite big_nil.
rewrite big_cons rest /row_value hirota_of_sums overlap_sum_scale overlap_sum_add {IH rest}.
apply: overlap_sum_ext => I J in_I in_J; rewrite /terms_total !split_sum_scale split_sum_add.
apply: split_sum_ext => A B split; rewrite /= big_cons mulrDr; congr (_ + _).
case: r shape => c h [a1 i] [a2 j]; rewrite /has_shape /total_index /total_power /as_split /=.
case/and4P=> /eqP<- /eqP<-; set p := absz _; set q := absz _ => above1 above2.
have -> : a + a + (a1 + a2) = (a + a1) + (a + a2) by rewrite addrACA.
have -> : a + a1 = a + lowest + (p + h)%N by rewrite /p; lia.
have -> : a + a2 = a + lowest + (q + h)%N by rewrite /q; lia.
have -> : i - j = (k + i) - (k + j) by lia.
rewrite [k + k + _]addrACA; apply: one_split => //.
  by move=> x /in_I/positive.
by move=> x /in_J/positive.
Qed.

(* An identity that passes holds with every shift a of the powers and k of the indices. *)
Theorem rule_2 rows a k s :
  passes_rule_2 gamma rows -> all_positive (lambdas s) -> \sum_(r <- rows) row_value a k s r = 0.
Proof.
case: rows => [|r rest]; first by rewrite big_nil.
case/andP=> shapes /(@rule_1 K) zero positive; rewrite (rows_by_overlaps a k positive shapes).
by apply: overlap_sum_zero => I J; rewrite zero mulr0.
Qed.
End Products.

Lemma F_as_Sum (K : realFieldType) k a (s : spectrum K) : F k a s = Sum 1 0 a k s.
Proof.
rewrite /F /sum_over_subsets sum_over_splitsE; apply: split_sum_ext => A B _.
by rewrite /summand weightE size_map expr1; ring_of_atoms.
Qed.

Lemma E_as_Sum (K : realFieldType) k a (s : spectrum K) : E k a s = Sum 0 0 a k s.
Proof.
rewrite /E /sum_over_subsets sum_over_splitsE; apply: split_sum_ext => A B _.
by rewrite /summand weightE size_map !expr0 divr1; ring_of_atoms.
Qed.
