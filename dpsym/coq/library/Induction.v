(* Rule 1. A family of symmetric polynomials is zero if it reduces to itself at x_1 = x_2, has a
   low degree in x_1, and is zero in a few small cases.

   Only polynomials in one variable are needed. With the other variables fixed and distinct, each
   of them is a double root in x_1, and the degree does not allow that. *)
From Dpsym Require Import Prelude Splits.

Section Induction.
Variable K : realFieldType.
Implicit Types (p q : {poly K}) (f g : K -> K) (x y c : K) (l : seq K).

Lemma equal_as_functions p q : (forall x, p.[x] = q.[x]) -> p = q.
Proof.
move=> agree; apply/subr0_eq/(@roots_geq_poly_eq0 _ _ [seq i%:R | i <- iota 0 (size (p - q))]).
- by apply/allP => x _; rewrite rootE hornerD hornerN agree subrr.
- by rewrite map_inj_uniq ?iota_uniq // => i j /eqP; rewrite eqr_nat => /eqP.
- by rewrite size_map size_iota.
Qed.

Lemma too_many_double_roots p l : uniq l -> (size p <= (size l).*2)%N ->
  {in l, forall c, p.[c] = 0 /\ p^`().[c] = 0} -> p = 0.
Proof.
move=> distinct small roots; have [||q factored] := @uniq_roots_prod_XsubC _ p l.
- by apply/allP => c /roots[/rootP].
- by rewrite uniq_rootsE.
suff zero : q = 0 by rewrite factored zero mul0r.
have [//|nonzero] := eqVneq q 0; apply: (@roots_geq_poly_eq0 _ _ l) => //.
  apply/allP => c member; have [_] := roots c member.
  rewrite factored (big_rem c member) /= !derivM derivXsubC.
  rewrite !(hornerD, hornerM, hornerN, hornerX, hornerC) subrr !(mul0r, mulr0, add0r, addr0).
  move/eqP; rewrite mul1r horner_prod mulf_eq0 prodf_seq_eq0 => /orP[//|/hasP[y]].
  by rewrite /= hornerXsubC subr_eq0 mem_rem_uniq // inE eq_sym => /andP[/negbTE->].
move: small; rewrite factored size_Mmonic ?monic_prod_XsubC // size_prod_XsubC.
by rewrite addnS /= -addnn leq_add2r.
Qed.

(** * Functions that are polynomials of degree at most n *)

Definition has_degree f (n : nat) := exists2 p : {poly K}, (size p <= n.+1)%N & f =1 horner p.

Lemma degree_weaken f g n m : has_degree f n -> f =1 g -> (n <= m)%N -> has_degree g m.
Proof.
by case=> p small is_f same le; exists p => [|x]; [apply: leq_trans small _|rewrite -same].
Qed.

Lemma degree_constant c n : has_degree (fun=> c) n.
Proof. by exists c%:P => [|x]; rewrite ?hornerC // size_polyC; case: eqP. Qed.

Lemma degree_id : has_degree id 1.
Proof. by exists 'X => [|x]; rewrite ?hornerX ?size_polyX. Qed.

Lemma degree_add f g n : has_degree f n -> has_degree g n -> has_degree (fun x => f x + g x) n.
Proof.
case=> p small_p is_f [q small_q is_g]; exists (p + q) => [|x]; last by rewrite hornerD is_f is_g.
by apply: leq_trans (size_add _ _) _; rewrite geq_max small_p.
Qed.

Lemma degree_mul f g n m :
  has_degree f n -> has_degree g m -> has_degree (fun x => f x * g x) (n + m).
Proof.
case=> p small_p is_f [q small_q is_g]; exists (p * q) => [|x]; last by rewrite hornerM is_f is_g.
by apply: leq_trans (size_mul_leq _ _) _; lia_on_sizes.
Qed.

Lemma degree_exp f n k : has_degree f n -> has_degree (fun x => f x ^+ k) (n * k).
Proof.
move=> degree; elim: k => [|k IH]; first exact: degree_constant.
by apply: degree_weaken (degree_mul degree IH) _ _ => [x|]; rewrite ?exprS ?mulnS.
Qed.

Lemma degree_prod (h : K -> K -> K) n l :
  (forall y, has_degree (h^~ y) n) -> has_degree (fun x => \prod_(y <- l) h x y) (n * size l).
Proof.
move=> degree; elim: l => [|y l IH].
  by apply: degree_weaken (degree_constant 1 0) _ _ => // x; rewrite big_nil.
by apply: degree_weaken (degree_mul (degree y) IH) _ _ => [x|]; rewrite ?big_cons ?mulnS.
Qed.

(** * Functions that are polynomials with the slope d at c *)

Definition has_slope f c d := exists2 p : {poly K}, p^`().[c] = d & f =1 horner p.

Lemma slope_ext f g c d d' : has_slope f c d -> f =1 g -> d = d' -> has_slope g c d'.
Proof. by case=> p slope is_f same <-; exists p => // x; rewrite -same. Qed.

Lemma slope_unique f g c d d' : has_slope f c d -> has_slope g c d' -> f =1 g -> d = d'.
Proof.
case=> p <- is_f [q <- is_g] same.
by rewrite (@equal_as_functions p q) // => x; rewrite -is_f -is_g.
Qed.

Lemma slope_constant y c : has_slope (fun=> y) c 0.
Proof. by exists y%:P => [|x]; rewrite ?derivC hornerC. Qed.

Lemma slope_id c : has_slope id c 1.
Proof. by exists 'X => [|x]; rewrite ?derivX ?hornerX ?hornerC. Qed.

Lemma slope_add f g c d d' :
  has_slope f c d -> has_slope g c d' -> has_slope (fun x => f x + g x) c (d + d').
Proof.
by case=> p <- is_f [q <- is_g]; exists (p + q) => [|x]; rewrite ?derivD hornerD ?is_f ?is_g.
Qed.

Lemma slope_mul f g c d d' :
  has_slope f c d -> has_slope g c d' -> has_slope (fun x => f x * g x) c (d * g c + f c * d').
Proof.
case=> p <- is_f [q <- is_g].
by exists (p * q) => [|x]; rewrite ?derivM ?hornerD !hornerM is_f is_g.
Qed.

(** * Functions of two variables that obey the chain rule along the diagonal *)

Definition smooth (h : K -> K -> K) := forall c, exists d d',
  [/\ has_slope (h^~ c) c d, has_slope (h c) c d' & has_slope (fun x => h x x) c (d + d')].

Lemma smooth_ext h h' : smooth h -> h =2 h' -> smooth h'.
Proof.
move=> chain same c; have [d [d' [in_x in_y along]]] := chain c; exists d, d'.
by split; [apply: slope_ext in_x _ _|apply: slope_ext in_y _ _|apply: slope_ext along _ _] => // x.
Qed.

Lemma smooth_constant y : smooth (fun _ _ => y).
Proof. by move=> c; exists 0, 0; rewrite addr0; split; apply: slope_constant. Qed.

Lemma smooth_first : smooth (fun x _ => x).
Proof.
by move=> c; exists 1, 0; rewrite addr0; split; apply: slope_id || apply: slope_constant.
Qed.

Lemma smooth_second : smooth (fun _ y => y).
Proof.
by move=> c; exists 0, 1; rewrite add0r; split; apply: slope_id || apply: slope_constant.
Qed.

Lemma smooth_add h h' : smooth h -> smooth h' -> smooth (fun x y => h x y + h' x y).
Proof.
move=> chain chain' c; have [d [e [? ? ?]]] := chain c; have [d' [e' [? ? ?]]] := chain' c.
by exists (d + d'), (e + e'); rewrite addrACA; split; apply: slope_add.
Qed.

Lemma smooth_mul h h' : smooth h -> smooth h' -> smooth (fun x y => h x y * h' x y).
Proof.
move=> chain chain' c; have [d [e [in_x in_y along]]] := chain c.
have [d' [e' [in_x' in_y' along']]] := chain' c.
do 2!eexists; split; [exact: slope_mul in_x in_x'|exact: slope_mul in_y in_y'|].
by apply: slope_ext (slope_mul along along') _ _ => //; rewrite mulrDl mulrDr addrACA.
Qed.

Lemma smooth_opp h : smooth h -> smooth (fun x y => - h x y).
Proof. by move/(smooth_mul (smooth_constant (-1)))/smooth_ext; apply=> x y; rewrite mulN1r. Qed.

Lemma smooth_exp h n : smooth h -> smooth (fun x y => h x y ^+ n).
Proof.
move=> chain; elim: n => [|n IH]; first exact: smooth_constant.
by apply: smooth_ext (smooth_mul chain IH) _ => x y; rewrite exprS.
Qed.

Lemma smooth_prod T (r : seq T) h :
  (forall i, smooth (h i)) -> smooth (fun x y => \prod_(i <- r) h i x y).
Proof.
move=> chain; elim: r => [|i r IH].
  by apply: smooth_ext (smooth_constant 1) _ => x y; rewrite big_nil.
by apply: smooth_ext (smooth_mul (chain i) IH) _ => x y; rewrite big_cons.
Qed.

Lemma smooth_sum T (r : seq T) h :
  (forall i, smooth (h i)) -> smooth (fun x y => \sum_(i <- r) h i x y).
Proof.
move=> chain; elim: r => [|i r IH].
  by apply: smooth_ext (smooth_constant 0) _ => x y; rewrite big_nil.
by apply: smooth_ext (smooth_add (chain i) IH) _ => x y; rewrite big_cons.
Qed.

(** * The rule *)

Lemma repeated_member l : ~~ uniq l -> exists c rest, perm_eq l [:: c, c & rest].
Proof.
elim: l => // x l IH /=; have [member _|_ /IH[c [rest same]]] := boolP (x \in l).
  by exists x, (rem x l); rewrite perm_cons perm_to_rem.
by exists c, (x :: rest); rewrite (permPr (perm_middle x [:: c; c] rest)) perm_cons.
Qed.

Theorem symmetric_induction (P : seq K -> K) (base : nat) :
  (forall l l', perm_eq l l' -> P l = P l') ->
  (forall l, smooth (fun x y => P [:: x, y & l])) ->
  (forall c l, P l = 0 -> P [:: c, c & l] = 0) ->
  (forall l, (base < size l)%N -> has_degree (fun x => P (x :: l)) (size l).*2.-1) ->
  (forall l, (size l <= base.+1)%N -> P l = 0) ->
  forall l, P l = 0.
Proof.
move=> symmetry chain reduction degree small l; have [n] := ubnP (size l); elim: n l => // n IH l.
have [/small //|] := leqP (size l) base.+1; case: l => // x l; rewrite /= !ltnS => large below.
have diagonal c rest : (size rest <= size l)%N -> P [:: c, c & rest] = 0.
  by move=> shorter; apply/reduction/IH; apply: leq_ltn_trans below.
have [distinct|/repeated_member[c [rest same]]] := boolP (uniq l); last first.
  rewrite (symmetry _ [:: c, c, x & rest]) ?diagonal ?(perm_size same) //=.
  by rewrite (permPr (perm_middle x [:: c; c] rest)) perm_cons.
have [p low is_P] := degree l large; rewrite is_P (@too_many_double_roots p l) ?horner0 //.
  by clear below diagonal; lia_on_sizes.
move=> c member.
have at_c z : P [:: z, c & rem c l] = p.[z].
  by rewrite -is_P; apply/esym/symmetry; rewrite perm_cons perm_to_rem.
have zero z : P [:: z, z & rem c l] = 0 by rewrite diagonal // size_rem // leq_pred.
split; first by rewrite -at_c.
(* The two partial derivatives on the diagonal are equal, and add up to zero. *)
have [d [d' [in_x in_y along]]] := chain (rem c l) c.
have <- : d = p^`().[c] by apply: slope_unique in_x _ at_c; exists p.
have equal : d = d' by apply: slope_unique in_x in_y _ => z; apply/symmetry/perm_swap.
have /eqP := slope_unique along (slope_constant 0 c) zero.
by rewrite -equal -mulr2n mulrn_eq0 => /eqP.
Qed.
End Induction.
