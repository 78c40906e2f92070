(* The polynomials P_k(x), which are the sums (2.44) with the product of x - z over z in I put into
   each term, are almost orthogonal for the kernel x/(x + y). Lemma 4.10 follows from that. *)
From Dpsym Require Import Prelude Splits Products.

Section Orthogonality.
Variable K : realFieldType.
Implicit Types (A B : seq K) (x y z : K) (G H : K -> seq K -> K).

(** * Sums over the members x of a list, each with the others *)

Fixpoint marked A G := if A is z :: A then G z A + marked A (fun x B => G x (z :: B)) else 0.

Lemma marked_ext A G H :
  (forall x B, perm_eq A (x :: B) -> G x B = H x B) -> marked A G = marked A H.
Proof.
elim: A G H => //= z A IH G H agree; rewrite agree //; congr (_ + _); apply: IH => x B same.
by rewrite agree // (permPr (perm_swap _ _ _)) perm_cons.
Qed.

Lemma marked_scale A c G : c * marked A G = marked A (fun x B => c * G x B).
Proof. by elim: A G => [|z A IH] G /=; rewrite ?mulr0 // mulrDr IH. Qed.

Lemma marked_add A G H : marked A G + marked A H = marked A (fun x B => G x B + H x B).
Proof. by elim: A G H => [|z A IH] G H /=; rewrite ?addr0 // addrACA IH. Qed.

Lemma marked_apart z A x B : z \notin A -> perm_eq A (x :: B) -> x - z != 0 /\ z - x != 0.
Proof.
move=> new same; rewrite !subr_eq0 [z == x]eq_sym.
by have -> : x != z by apply: contraNneq new => <-; rewrite (perm_mem same) mem_head.
Qed.

(** * Partial fractions *)

Definition differences B x := \prod_(z <- B) (x - z).
Definition ratios B x := \prod_(z <- B) ((x - z) / (x + z)).

Lemma partial_fractions A y : uniq (y :: A) ->
  marked A (fun x B => (y - x)^-1 / differences B x) = (differences A y)^-1 - (A == [::])%:R.
Proof.
elim: A y => [|z A IH] y; first by rewrite /differences big_nil invr1 subrr.
move=> /andP[/norP[apart new_y] distinct]; have /andP[new_z distinct_A] := distinct.
rewrite -subr_eq0 in apart; rewrite /= (@marked_ext _ _ (fun x B =>
  (y - z)^-1 * ((y - x)^-1 / differences B x) + - (y - z)^-1 * ((z - x)^-1 / differences B x))).
  rewrite -marked_add -!marked_scale !IH //= ?new_y // [differences (_ :: _) _]big_cons invfM.
  by rewrite -/(differences A y); ring_of_atoms.
move=> x B same; have [? ?] := marked_apart new_z same; have [_ ?] := marked_apart new_y same.
rewrite [differences (_ :: _) _]big_cons invfM -/(differences B x); move: (differences B x)^-1 => d.
by field; repeat (apply/andP; split).
Qed.

(* The divided difference of x^b. *)
Lemma divided_power A b : uniq A -> (b < size A)%N ->
  marked A (fun x B => x ^+ b / differences B x) = (b.+1 == size A)%:R.
Proof.
elim: b A => [|b IH] [|z A] // distinct small; have /andP[new distinct_A] := distinct.
  rewrite /= (@marked_ext _ _ (fun x B => -1 * ((z - x)^-1 / differences B x))) => [|x B _].
    by rewrite -marked_scale partial_fractions // mulN1r mul1r subKr; case: (A).
  by rewrite [differences (_ :: _) _]big_cons invfM mul1r mulN1r -mulNr -invrN opprB.
rewrite (@marked_ext _ _ (fun x B =>
  z * (x ^+ b / differences B x) + (x - z) * (x ^+ b / differences B x))).
  rewrite -marked_add -marked_scale IH ?(ltnW small) // (ltn_eqF small) mulr0 add0r /=.
  rewrite subrr mul0r add0r eqSS -IH //; apply: marked_ext => x B /(marked_apart new)[? _].
  by rewrite [differences (_ :: _) _]big_cons invfM mulrCA mulVKf.
by move=> x B _; rewrite -mulrDl addrC subrK exprS mulrA.
Qed.

(* The only zero denominator that is allowed is that of share 0 0. *)
Definition no_pole x y := (x + y == 0) ==> (x == y).

Lemma shareE x y : x + y != 0 -> share x y = x / (x + y).
Proof.
rewrite /share; case: (x =P y) => // <-; rewrite -mulr2n -[x *+ 2]mulr_natr mulf_eq0 => /norP[? _].
by rewrite invfM mulVKf.
Qed.

Lemma share_cases x y : no_pole x y ->
  (x + y != 0 /\ share x y = x / (x + y)) \/ [/\ x = 0, y = 0 & share x y = 2^-1].
Proof.
rewrite /no_pole; have [zero /= /eqP same|?] := eqVneq (x + y) 0; last by left; rewrite shareE.
by right; move/eqP: zero; rewrite /share same eqxx -mulr2n mulrn_eq0 => /eqP.
Qed.

Lemma share_swap x y : no_pole x y -> share x y = 1 - share y x.
Proof.
case/share_cases=> [[nonzero ->]|[-> -> ->]]; last by field.
by rewrite shareE [y + x]addrC //; field.
Qed.

Lemma share_ratio x y : no_pole x y -> (y - x) / (y + x) = 1 - 2 * share x y.
Proof.
case/share_cases=> [[nonzero ->]|[-> -> ->]]; first by rewrite [y + x]addrC; field.
by rewrite subrr mul0r; field.
Qed.

Lemma share_product x z y : no_pole x y -> no_pole z y -> x - z != 0 ->
  share x y * ((x + z) / (x - z)) =
  (1 - 2 * share z y) * share x y + 2 * share z y * share x (- z).
Proof.
move=> pole_x pole_z apart; rewrite (shareE apart).
case/share_cases: pole_x => [[? ->]|[zero_x zero_y ->]];
  case/share_cases: pole_z => [[nonzero ->]|[zero_z zero_y' ->]].
- by field; repeat (apply/andP; split).
- by move: apart; rewrite zero_z zero_y' oppr0 !addr0 => ?; field.
- by move: nonzero; rewrite zero_x zero_y !add0r addr0 invrN => ?; field.
- by move: apart; rewrite zero_x zero_z subrr eqxx.
Qed.

Lemma shares_of_ratios A y : uniq A -> all (no_pole^~ y) A ->
  marked A (fun x B => 2 * share x y * (ratios B x)^-1) = 1 - ratios A y.
Proof.
elim: A y => [|z A IH] y; first by rewrite /ratios big_nil subrr.
move=> /andP[new distinct] /andP[pole_z poles].
have poles_z : all (no_pole^~ (- z)) A.
  by apply/allP => x member; rewrite /no_pole subr_eq0; case: eqP member new => // -> ->.
have opposite : ratios A (- z) = (ratios A z)^-1.
  by rewrite -prodfV; apply: eq_bigr => x _;
    rewrite invf_div -opprD [- z + x]addrC -[x - z]opprB invrN mulrNN.
rewrite /= (@marked_ext _ _ (fun x B => (1 - 2 * share z y) * (2 * share x y * (ratios B x)^-1) +
    2 * share z y * (2 * share x (- z) * (ratios B x)^-1))).
  rewrite -marked_add -!marked_scale !IH // opposite [ratios (_ :: _) _]big_cons share_ratio //.
  by rewrite -/(ratios A y); ring_of_atoms.
move=> x B same; have [apart _] := marked_apart new same.
have pole_x : no_pole x y by apply: (allP poles); rewrite (perm_mem same) mem_head.
rewrite [ratios (_ :: _) _]big_cons invfM invf_div -/(ratios B x).
by rewrite -[LHS]mulrA (mulrA (share x y)) share_product //; ring_of_atoms.
Qed.

(** * A subset with a marked member is a point and a smaller subset *)

Definition integral (mu : spectrum K) (f : K -> K) := \sum_(p <- mu) p.2 * f p.1.

Lemma subsets_marked mu H : (forall x B, x \in B -> H x B = 0) ->
  subset_sum mu (marked^~ H) = integral mu (fun x => subset_sum mu (H x)).
Proof.
rewrite /integral; elim: mu H => [|[z b] mu IH] H no_repeat;
  first by rewrite subset_sum_nil big_nil.
rewrite big_cons !subset_sum_cons /= -subset_sum_add !IH // => [|x B member]; last first.
  by rewrite no_repeat // inE member orbT.
have -> : subset_sum mu (fun A => H z (z :: A)) = 0.
  by apply: split_sum_zero => A B _; rewrite no_repeat ?mulr0 ?mem_head.
rewrite mulr0 addr0 mulrDr addrCA mulr_sumr -big_split; congr (_ + _).
by apply: eq_bigr => p _; rewrite subset_sum_cons mulrDr mulrCA.
Qed.

Variable mu : spectrum K.
Hypotheses (distinct : uniq (lambdas mu)) (nonnegative : {in lambdas mu, forall x, 0 <= x}).

Lemma no_poles x y : x \in lambdas mu -> y \in lambdas mu -> no_pole x y.
Proof.
move=> /nonnegative ? /nonnegative ?; apply/implyP.
by rewrite paddr_eq0 // => /andP[/eqP-> /eqP->].
Qed.

(* U_k, with f(I) put into each term. *)
Definition average (k : int) (f : seq K -> K) := subset_sum mu (fun A => summand 1 0 0 k A * f A).

Lemma average_ext k f g :
  (forall A, uniq A -> {subset A <= lambdas mu} -> size A = k :> int -> f A = g A) ->
  average k f = average k g.
Proof.
move=> agree; apply: split_sum_ext => part rest /lambdas_split split; rewrite /summand.
case: eqP => [sizes|]; last by rewrite !mul0r.
have [within _] := split_members split; rewrite agree //.
by move: distinct; rewrite (perm_uniq split) cat_uniq => /andP[].
Qed.

Lemma average_scale k c f : c * average k f = average k (fun A => c * f A).
Proof. by rewrite subset_sum_scale; apply: subset_sum_ext => A _; rewrite mulrCA. Qed.

Lemma average_add k f g : average k f + average k g = average k (fun A => f A + g A).
Proof. by rewrite subset_sum_add; apply: subset_sum_ext => A _; rewrite mulrDr. Qed.

Lemma average_constant k c : average k (fun=> c) = c * U k mu.
Proof. by rewrite /U F_as_Sum subset_sum_scale; apply: subset_sum_ext => A _; rewrite mulrC. Qed.

Lemma insertion k G : average (k + 1) (marked^~ G) =
  integral mu (fun x => average k (fun B => \prod_(z <- B) weight 1 x z * G x B)).
Proof.
rewrite -(@subsets_marked _ (fun x B => summand 1 0 0 k B * (\prod_(z <- B) weight 1 x z * G x B))).
  apply: subset_sum_ext => A _; rewrite marked_scale; apply: marked_ext => x B same.
  rewrite (summand_symmetric _ _ _ _ same) /summand /= !expr0z !expr0.
  have -> : ((size B).+1%:Z == k + 1) = ((size B)%:Z == k) by clear; lia_on_sizes.
  by ring_of_atoms.
by move=> x B member; rewrite (big_rem x member) /weight /= subrr expr0n !mul0r mulr0.
Qed.

(** * P_k and its transform Q_k *)

Definition P k x := average k (differences^~ x).
Definition Q k x := average k (ratios^~ x).

Lemma square_over x : x ^+ 2 / x = x.
Proof. by have [->|?] := eqVneq x 0; rewrite ?invr0 ?mulr0 // mulfK. Qed.

Lemma moments_of_Q (k : int) (b : nat) : b%:Z <= k ->
  integral mu (fun x => x ^+ b * Q k x) = (b%:Z == k)%:R * U (k + 1) mu.
Proof.
move=> small; transitivity (average (k + 1) (marked^~ (fun x B => x ^+ b / differences B x))).
  rewrite insertion; apply: eq_bigr => p _; congr (_ * _); rewrite average_scale.
  apply: average_ext => B _ _ _; rewrite mulrCA -prodf_div; congr (_ * _); apply: eq_bigr => z _.
  by rewrite /weight mulrAC square_over.
rewrite -average_constant; apply: average_ext => A unique _ sizes.
by rewrite divided_power //; [congr (nat_of_bool _)%:R|]; clear -small sizes; lia_on_sizes.
Qed.

Lemma transform_of_P k y : y \in lambdas mu ->
  integral mu (fun x => 2 * share x y * P k x) = U (k + 1) mu - Q (k + 1) y.
Proof.
move=> atom; transitivity (average (k + 1) (marked^~ (fun x B => 2 * share x y * (ratios B x)^-1))).
  rewrite insertion; apply: eq_big_seq => p /(map_f fst) atom_p; congr (_ * _);
    rewrite average_scale.
  apply: average_ext => B _ within _; rewrite [RHS]mulrCA -prodf_div; congr (_ * _).
  apply: eq_big_seq => z /within/(no_poles atom_p)/share_cases[[? _]|[-> -> _]].
    by rewrite /weight invf_div mulrA mulfVK // square_over.
  by rewrite /weight subrr expr0n !mul0r.
rewrite -[U _ _]mul1r -average_constant -mulN1r average_scale average_add.
apply: average_ext => A unique within _; rewrite shares_of_ratios ?mulN1r //.
by apply/allP => x /within/no_poles; apply.
Qed.

(** * The same, in the coefficients of P_k *)

Definition coefficient_of_P k (b : nat) := average k (fun B => (\prod_(z <- B) ('X - z%:P))`_b).

Lemma P_from_coefficients (k : int) (m : nat) x : k < m%:Z ->
  \sum_(b < m) coefficient_of_P k b * x ^+ b = P k x.
Proof.
move=> room; transitivity (average k (fun B =>
  \sum_(b < m) (\prod_(z <- B) ('X - z%:P))`_b * x ^+ b)).
  under eq_bigr do rewrite mulrC average_scale.
  rewrite split_sum_big; apply: split_sum_ext => A B _; rewrite !mulr_sumr.
  by apply: eq_bigr => b _; rewrite [x ^+ b * _]mulrC.
apply: average_ext => B _ _ sizes; rewrite -horner_coef_wide ?size_prod_XsubC -?ltz_nat ?sizes //.
by rewrite horner_prod; apply: eq_bigr => z _; rewrite hornerXsubC.
Qed.

Lemma highest_coefficient (k : nat) : coefficient_of_P k k = U k mu.
Proof.
rewrite -[RHS]mul1r -average_constant; apply: average_ext => B _ _ [<-].
by have /monicP := monic_prod_XsubC B predT id; rewrite /lead_coef size_prod_XsubC.
Qed.

Lemma coefficient_beyond (k : int) (b : nat) : k < b%:Z -> coefficient_of_P k b = 0.
Proof.
move=> beyond; rewrite -(mul0r (U k mu)) -average_constant; apply: average_ext => B _ _ sizes.
by rewrite nth_default // size_prod_XsubC -ltz_nat sizes.
Qed.

Lemma lowest_coefficient (k : nat) : coefficient_of_P k 0 = (-1) ^+ k * V k mu.
Proof.
transitivity ((-1) ^+ k * average k (@product K)); last first.
  rewrite /V F_as_Sum; congr (_ * _); apply: subset_sum_ext => A _.
  by rewrite /summand expr0z expr1z; ring_of_atoms.
rewrite average_scale; apply: average_ext => B _ _ [<-]; rewrite -horner_coef0 horner_prod.
elim: B => [|z B IH]; first by rewrite big_nil product_nil mulr1.
by rewrite big_cons IH hornerXsubC product_cons exprS; ring_of_atoms.
Qed.

Theorem rows_of_P (k : int) (m b : nat) : k < m%:Z -> b%:Z <= k + 1 ->
  2 * (\sum_(a < m) coefficient_of_P k a * delta mu a b) =
  U (k + 1) mu * beta mu b - (b%:Z == k + 1)%:R * U (k + 1 + 1) mu.
Proof.
move=> room /moments_of_Q<-; rewrite /beta [in RHS]mulr_sumr -sumrB.
transitivity (\sum_(q <- mu) q.2 * q.1 ^+ b * integral mu (fun x => 2 * share x q.1 * P k x));
  last first.
  by apply: eq_big_seq => q /(map_f fst)/transform_of_P->; rewrite mulrBr mulrC -!mulrA.
under [in LHS]eq_bigr do rewrite /delta exchange_big mulr_sumr.
rewrite exchange_big mulr_sumr; apply: eq_bigr => q _; under [in LHS]eq_bigr do rewrite mulr_sumr.
rewrite exchange_big !mulr_sumr; apply: eq_bigr => p _.
by rewrite -(P_from_coefficients _ room) !mulr_sumr; apply: eq_bigr => a _; ring_of_atoms.
Qed.

Lemma delta_swap a b : delta mu a b = beta mu a * beta mu b - delta mu b a.
Proof.
rewrite /delta [in RHS]exchange_big big_distrlr -sumrB; apply: eq_big_seq => p /(map_f fst) atom_p.
rewrite -sumrB; apply: eq_big_seq => q /(map_f fst)/(no_poles atom_p)/share_swap-> /=.
by ring_of_atoms.
Qed.

Theorem columns_of_P (k m : nat) : (k < m)%N -> exists c, forall a, (a <= k.+1)%N ->
  2 * (\sum_(b < m) coefficient_of_P k b * delta mu a b) =
    c * beta mu a + (a == k.+1)%:R * U k.+2 mu.
Proof.
move=> room; exists (2 * (\sum_(b < m) coefficient_of_P k b * beta mu b) - U k.+1 mu) => a small.
under [in LHS]eq_bigr do rewrite delta_swap mulrBr mulrCA.
rewrite sumrB -mulr_sumr mulrBr rows_of_P -?PoszD ?addn1 // eqz_nat.
by ring_of_atoms.
Qed.
End Orthogonality.
