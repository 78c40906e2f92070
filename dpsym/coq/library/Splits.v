(* Sums over the splits of a list, and products over its pairs. *)
From Dpsym Require Import Prelude.

Lemma perm_swap (T : eqType) (x y : T) l : perm_eq [:: x, y & l] [:: y, x & l].
Proof. by apply/seq.permP => P /=; rewrite addnCA. Qed.

Lemma perm_middle (T : eqType) (x : T) A B : perm_eq (A ++ x :: B) (x :: A ++ B).
Proof. by rewrite -cat1s perm_catCA. Qed.

Lemma perm_head (T : eqType) (x : T) l l' : perm_eq (x :: l) l' -> x \in l' /\ perm_eq l (rem x l').
Proof.
move=> same; have member : x \in l' by rewrite -(perm_mem same) mem_head.
by rewrite -(perm_cons x) (perm_trans same) // perm_to_rem.
Qed.

Lemma split_members (T : eqType) (l A B : seq T) :
  perm_eq l (A ++ B) -> {subset A <= l} /\ {subset B <= l}.
Proof. by move=> split; split=> x member; rewrite (perm_mem split) mem_cat member ?orbT. Qed.

(* The sum of G A B over all ways to deal the list into A and B. *)
Fixpoint split_sum (K : realFieldType) (T : Type) (l : seq T) (G : seq T -> seq T -> K) : K :=
  if l is x :: l then split_sum l (fun A B => G (x :: A) B + G A (x :: B)) else G [::] [::].

Section SplitSums.
Variables (K : realFieldType) (T : eqType).
Implicit Types (l A B : seq T) (G H : seq T -> seq T -> K).

Lemma split_sum_ext l G H :
  (forall A B, perm_eq l (A ++ B) -> G A B = H A B) -> split_sum l G = split_sum l H.
Proof.
elim: l G H => [|x l IH] G H agree /=; first exact: agree.
apply: IH => A B split; rewrite !agree //= ?perm_cons //.
by rewrite (permPr (perm_middle _ _ _)) perm_cons.
Qed.

Lemma split_sum_add l G H : split_sum l G + split_sum l H = split_sum l (fun A B => G A B + H A B).
Proof.
by elim: l G H => //= x l IH G H; rewrite IH; apply: split_sum_ext => *; rewrite addrACA.
Qed.

Lemma split_sum_scale l c G : c * split_sum l G = split_sum l (fun A B => c * G A B).
Proof. by elim: l G => //= x l IH G; rewrite IH; apply: split_sum_ext => *; rewrite mulrDr. Qed.

Lemma split_sum_zero l G : (forall A B, perm_eq l (A ++ B) -> G A B = 0) -> split_sum l G = 0.
Proof.
move=> zero; rewrite -(mul0r (split_sum l G)) split_sum_scale.
by apply: split_sum_ext => A B /zero->; rewrite mul0r.
Qed.

Lemma split_sum_big (I : Type) (r : seq I) l (G : I -> seq T -> seq T -> K) :
  \sum_(i <- r) split_sum l (G i) = split_sum l (fun A B => \sum_(i <- r) G i A B).
Proof.
elim: r => [|i r IH]; first by rewrite big_nil split_sum_zero // => *; rewrite big_nil.
by rewrite big_cons IH split_sum_add; apply: split_sum_ext => *; rewrite big_cons.
Qed.

Lemma sum_over_splitsE l k G :
  sum_over_splits l k G = split_sum l (fun A B => ((size A)%:Z == k)%:R * G A B).
Proof.
rewrite /sum_over_splits; elim: l k G => [|x l IH] k G /=.
  by rewrite [0%:Z == k]eq_sym; case: eqP => _; rewrite ?big_seq1 ?big_nil ?mul1r ?mul0r.
rewrite big_cat !big_map /= (IH _ (fun A B => G (x :: A) B)) (IH _ (fun A B => G A (x :: B))).
rewrite split_sum_add; apply: split_sum_ext => A B _.
by have -> : ((size A).+1%:Z == k) = ((size A)%:Z == k - 1) by lia_on_sizes.
Qed.

(* With no negative term, a sum is at least one chosen term. *)
Lemma split_sum_ge l k G : (forall A B, perm_eq l (A ++ B) -> 0 <= G A B) ->
  0 <= G (take k l) (drop k l) <= split_sum l G.
Proof.
move=> nonnegative; rewrite nonnegative ?cat_take_drop //=.
elim: l k G nonnegative => [|x l IH] k G nonnegative //=.
have both A B : perm_eq l (A ++ B) -> 0 <= G (x :: A) B /\ 0 <= G A (x :: B).
  by move=> split; rewrite !nonnegative ?(permPr (perm_middle _ _ _)) /= ?perm_cons.
apply: le_trans (IH k.-1 _ _) => [|A B /both[]]; last exact: addr_ge0.
have [] := both (take k.-1 l) (drop k.-1 l); first by rewrite cat_take_drop.
by case: k => [|k] /= in_A in_B; rewrite ?ler_addl // take0 drop0 ler_addr in in_A *.
Qed.

Lemma split_sum_ge0 l G : (forall A B, perm_eq l (A ++ B) -> 0 <= G A B) -> 0 <= split_sum l G.
Proof. by move/(split_sum_ge 0)/andP => []; apply: le_trans. Qed.

Lemma split_sum_gt0 l k G : (forall A B, perm_eq l (A ++ B) -> 0 <= G A B) ->
  0 < G (take k l) (drop k l) -> 0 < split_sum l G.
Proof. by move/(split_sum_ge k)/andP => [_ bound] /lt_le_trans; apply. Qed.

Definition order_free G := forall A A' B B', perm_eq A A' -> perm_eq B B' -> G A B = G A' B'.

Lemma order_free_cons x G : order_free G -> order_free (fun A B => G (x :: A) B + G A (x :: B)).
Proof. by move=> free A A' B B' *; congr (_ + _); apply: free; rewrite ?perm_cons. Qed.

Lemma split_sum_to_front x l G :
  order_free G -> x \in l -> split_sum l G = split_sum (x :: rem x l) G.
Proof.
elim: l G => // y l IH G free; rewrite inE /= eq_sym; case: eqP => [-> //|_ /= member].
rewrite IH //=; last exact: order_free_cons.
apply: split_sum_ext => A B _.
by rewrite addrACA (free _ _ B B (perm_swap y x A)) // (free A A _ _ _ (perm_swap y x B)).
Qed.

Lemma split_sum_perm l l' G : order_free G -> perm_eq l l' -> split_sum l G = split_sum l' G.
Proof.
elim: l l' G => [|x l IH] l' G free; first by rewrite perm_sym => /perm_nilP->.
case/perm_head=> member same; rewrite (split_sum_to_front free member) /=.
exact/IH/same/order_free_cons.
Qed.

(* A property of functions that sums preserve passes from the terms to the split sum. *)
Lemma split_sum_closed (X : Type) (P : (X -> K) -> Prop) l (G : X -> seq T -> seq T -> K) :
  (forall f g : X -> K, P f -> P g -> P (fun x => f x + g x)) ->
  (forall A B, (size A + size B = size l)%N -> P (fun x => G x A B)) ->
  P (fun x => split_sum l (G x)).
Proof.
move=> additive; elim: l G => [|y l IH] G terms /=; first exact: terms.
apply: (IH (fun x A B => G x (y :: A) B + G x A (y :: B))) => A B sizes.
by apply: additive; apply: terms; rewrite /= -sizes ?addnS.
Qed.
End SplitSums.

Lemma split_sum_map (K : realFieldType) (S T : Type) (f : S -> T) l (G : seq T -> seq T -> K) :
  split_sum (map f l) G = split_sum l (fun A B => G (map f A) (map f B)).
Proof. by elim: l G => //= x l IH G; rewrite IH. Qed.

Section PairProducts.
Variable K : realFieldType.
Implicit Types (A B : seq K) (g h : K -> K -> K) (x : K).

Lemma product_nil : product [::] = 1 :> K.
Proof. exact: big_nil. Qed.
Lemma product_cons x A : product (x :: A) = x * product A.
Proof. exact: big_cons. Qed.
Lemma product_cat A B : product (A ++ B) = product A * product B.
Proof. exact: big_cat. Qed.
Lemma product_perm A B : perm_eq A B -> product A = product B.
Proof. exact: perm_big. Qed.

Lemma over_pairs_cat h A B : over_pairs h (A ++ B) = over_pairs h A * over_pairs h B * across h A B.
Proof.
rewrite /across; elim: A => /= [|x A ->]; first by rewrite big_nil mul1r mulr1.
by rewrite big_cat big_cons /=; ring_of_atoms.
Qed.

Lemma over_pairs_perm h A B : commutative h -> perm_eq A B -> over_pairs h A = over_pairs h B.
Proof.
move=> symmetric.
have to_front x l : x \in l -> over_pairs h l = over_pairs h (x :: rem x l).
  elim: l => // y l IH; rewrite inE /= eq_sym; case: eqP => [-> //|_ /= member].
  by rewrite IH //= (big_rem x member) big_cons /= (symmetric y x); ring_of_atoms.
elim: A B => [|x A IH] B; first by rewrite perm_sym => /perm_nilP->.
by case/perm_head=> member same; rewrite (to_front x B) //= (IH _ same) (perm_big _ same).
Qed.

Lemma across_split h I J A B : perm_eq J (A ++ B) -> across h I J = across h I A * across h I B.
Proof.
by move=> split; rewrite -big_split; apply: eq_bigr => x _; rewrite (perm_big _ split) big_cat.
Qed.

(* Products over pairs commute with products, powers and inverses of the weight. *)
Lemma over_pairs_mul g h A :
  over_pairs (fun x y => g x y * h x y) A = over_pairs g A * over_pairs h A.
Proof. by elim: A => /= [|x A ->]; rewrite ?mulr1 // big_split mulrACA. Qed.
Lemma over_pairs_exp h k A : over_pairs (fun x y => h x y ^+ k) A = over_pairs h A ^+ k.
Proof. by elim: A => /= [|x A ->]; rewrite ?expr1n // prodrXl exprMn. Qed.
Lemma over_pairs_inv h A : over_pairs (fun x y => (h x y)^-1) A = (over_pairs h A)^-1.
Proof. by elim: A => /= [|x A ->]; rewrite ?invr1 // prodfV invfM. Qed.

Lemma across_div g h A B : across (fun x y => g x y / h x y) A B = across g A B / across h A B.
Proof. by rewrite -prodf_div; apply: eq_bigr => x _; rewrite prodf_div. Qed.
Lemma across_exp h k A B : across (fun x y => h x y ^+ k) A B = across h A B ^+ k.
Proof. by rewrite -prodrXl; apply: eq_bigr => x _; rewrite prodrXl. Qed.

Lemma Gamma_split J A B : perm_eq J (A ++ B) -> Gamma J = Gamma A * Gamma B * Gamma_across A B.
Proof. by move/(over_pairs_perm (@addrC _)); rewrite over_pairs_cat. Qed.

Definition all_positive A := {in A, forall x, 0 < x}.

Lemma all_positive_cons x A : all_positive (x :: A) -> 0 < x /\ all_positive A.
Proof. by move=> positive; split=> [|y member]; rewrite positive // inE ?eqxx ?member ?orbT. Qed.

Lemma all_positive_split J A B :
  perm_eq J (A ++ B) -> all_positive J -> all_positive A /\ all_positive B.
Proof.
by case/split_members=> in_A in_B positive; split=> x; [move/in_A|move/in_B]; apply: positive.
Qed.

Lemma product_gt0 A : all_positive A -> 0 < product A.
Proof. by move=> positive; rewrite /product big_seq prodr_gt0. Qed.

Lemma Gamma_across_gt0 A B : all_positive A -> all_positive B -> 0 < Gamma_across A B.
Proof.
move=> positive_A positive_B; rewrite /Gamma_across /across big_seq prodr_gt0 // => x /positive_A ?.
by rewrite big_seq prodr_gt0 // => y /positive_B; apply: addr_gt0.
Qed.

Lemma Gamma_gt0 A : all_positive A -> 0 < Gamma A.
Proof.
rewrite /Gamma; elim: A => [_|x A IH /all_positive_cons[? positive]] /=; first exact: ltr01.
by rewrite mulr_gt0 ?IH // big_seq prodr_gt0 // => y /positive; apply: addr_gt0.
Qed.

Lemma Delta_neq0 A : uniq A -> Delta A != 0.
Proof.
rewrite /Delta; elim: A => [_|x A IH /andP[new distinct]] /=; first exact: oner_neq0.
rewrite mulf_neq0 ?IH // prodf_seq_neq0; apply/allP => y member.
by rewrite /= subr_eq0; apply: contraNneq new => ->.
Qed.
End PairProducts.
