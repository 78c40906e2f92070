(* From closed forms to the peakon equations, for any of the three equations.

   The two sums in (2.10) have closed forms of their own. So the equations follow from five rational
   identities at a generic k, each of which has a certificate. *)
Require Import Reals.
From Dpsym Require Import Certificates.
Local Open Scope ring_scope.

Lemma exp_sub (x y : R) : exp (x - y) = exp x / exp y.
Proof. by rewrite exp_add [exp (- _)]exp_Ropp. Qed.

Lemma exp_multiple (x : R) n : exp (x *+ n) = exp x ^+ n.
Proof. by elim: n => [|n IH]; rewrite ?mulrS ?exp_add ?IH ?exprS //; apply: exp_0. Qed.

Lemma exp_of_ln (x : R) : 0 < x -> exp (ln x) = x.
Proof. by move/Rlt_reflect/exp_ln. Qed.

Lemma ln_monotone (x y : R) : 0 < x -> x < y -> ln x < ln y.
Proof. by move=> /Rlt_reflect ? /Rlt_reflect ?; apply/Rlt_reflect/ln_increasing. Qed.

(** * u and u_x at a peak, through the sums on its two sides *)

Section Profile.
Variables (n : nat) (x m left_sum right_sum : nat -> R).
Hypothesis in_order : forall k, (1 <= k < n)%N -> x k.+1 < x k.
Hypothesis left_step : forall k, (1 <= k <= n)%N -> left_sum k.-1 - left_sum k = m k * exp (x k).
Hypothesis right_step : forall k, (1 <= k <= n)%N -> right_sum k - right_sum k.-1 = m k / exp (x k).
Hypotheses (none_left : left_sum n = 0) (none_right : right_sum 0 = 0).

Lemma all_in_order i j : (1 <= i)%N -> (i < j <= n)%N -> x j < x i.
Proof.
move=> first; elim: j => // j IH /andP[]; rewrite ltnS leq_eqVlt => /orP[/eqP<-|before] last.
  by apply: in_order; lia.
by apply: lt_trans (in_order _) (IH _); lia.
Qed.

(* The terms are a m/exp(x) on the right of the k-th peakon, and b m exp(x) on its left. *)
Lemma three_parts k (f : nat -> R) a b : (1 <= k <= n)%N ->
  (forall j, x k < x j -> f j = a * (m j / exp (x j))) ->
  (forall j, x j < x k -> f j = b * (m j * exp (x j))) ->
  \sum_(1 <= j < n.+1) f j = a * right_sum k.-1 + f k + b * left_sum k.
Proof.
case/andP=> first last on_right on_left.
rewrite (@big_cat_nat _ _ _ k) ?(leqW last) //= (@big_ltn _ _ _ k) // addrA; congr (_ + _ + _).
  rewrite -[right_sum _]subr0 -[in RHS]none_right.
  rewrite -(telescope_sumr (fun j => right_sum j.-1) first) mulr_sumr.
  by apply: eq_big_nat => j within; rewrite on_right ?right_step ?all_in_order //; lia.
rewrite -[left_sum _]subr0 -[in RHS]none_left -opprB.
rewrite -(@telescope_sumr _ k.+1 n.+1 (fun j => left_sum j.-1)) // -sumrN mulr_sumr.
by apply: eq_big_nat => j within; rewrite on_left ?opprB ?left_step ?all_in_order //; lia.
Qed.

Lemma decay_right (y z : R) : y < z -> exp (- `|y - z|) = exp y / exp z.
Proof. by move=> ?; rewrite ltr0_norm ?subr_lt0 // opprK exp_sub. Qed.

Lemma decay_left (y z : R) : z < y -> exp (- `|y - z|) = exp z / exp y.
Proof. by rewrite distrC; apply: decay_right. Qed.

Variable k : nat.
Hypothesis within : (1 <= k <= n)%N.
Local Notation e := (exp (x k)).

Lemma right_sum_before : right_sum k.-1 = right_sum k - m k / e.
Proof. by rewrite -right_step // subKr. Qed.

Lemma height_at_peak :
  \sum_(1 <= j < n.+1) m j * exp (- `|x k - x j|) = (left_sum k + e ^+ 2 * right_sum k) / e.
Proof.
rewrite (@three_parts k _ e e^-1) // => [|j /decay_right->|j /decay_left->].
- rewrite subrr normr0 oppr0 [exp 0]exp_0 mulr1 right_sum_before.
  by field; rewrite lt0r_neq0 ?exp_gt0.
- by ring_of_atoms.
- by ring_of_atoms.
Qed.

Lemma slope_at_peak :
  \sum_(1 <= j < n.+1) m j * Num.sg (x k - x j) * exp (- `|x k - x j|) =
  (left_sum k + m k * e - e ^+ 2 * right_sum k) / e.
Proof.
rewrite (@three_parts k _ (- e) e^-1) // => [|j beside|j beside].
- rewrite subrr sgr0 mulr0 mul0r right_sum_before.
  by field; rewrite lt0r_neq0 ?exp_gt0.
- by rewrite decay_right // ltr0_sg ?subr_lt0 //; ring_of_atoms.
- by rewrite decay_left // gtr0_sg ?subr_gt0 //; ring_of_atoms.
Qed.
End Profile.

(** * Expressions at 1 <= k <= n *)

Fixpoint shifted (j : int) e :=
  let move i := if i is Offset i then Offset (i + j) else i in
  match e with
  | Number c => Number c
  | Member f i => Member f (move i)
  | Tilde f i => Tilde f (move i)
  | Add a b => Add (shifted j a) (shifted j b)
  | Subtract a b => Subtract (shifted j a) (shifted j b)
  | Negate a => Negate (shifted j a)
  | Multiply a b => Multiply (shifted j a) (shifted j b)
  | Divide a b => Divide (shifted j a) (shifted j b)
  | Power a n => Power (shifted j a) n
  | Ddt a => Ddt (shifted j a)
  | DdtLog a => DdtLog (shifted j a)
  end.

Lemma shiftedE k j e : value k (shifted j e) = value (k + j) e.
Proof.
have same i : located k (if i is Offset i then Offset (i + j) else i) = located (k + j) i.
  by case: i => // i; rewrite !located_offset addrA addrAC.
by elim: e => //= *; rewrite ?same; congruence.
Qed.

(* Made of sums at k and k - 1, with no subtraction. *)
Fixpoint plainly_positive e :=
  match e with
  | Member _ (Offset (Posz O | Negz O)) => true
  | Multiply a b | Divide a b => plainly_positive a && plainly_positive b
  | Power a _ => plainly_positive a
  | _ => false
  end.

Definition plainly_defined e := all plainly_positive (divisors e).

(* e is the common factor times a combination of lemmas. *)
Definition is_combination e common uses :=
  [&& plainly_defined e, plainly_defined common
    & is_zero (Minus (Times (denominator common) (numerator e))
                     (Times (Times (denominator e) (numerator common)) (combination uses)))].
Definition is_certified e := exists common uses, is_combination e common uses.

Section Inside.
Variables (s : real_spectrum) (k : nat).
Hypotheses (valid : admissible s) (within : (1 <= k <= size s)%N).

Lemma positive_inside e : plainly_positive e -> 0 < value k e s.
Proof.
elim: e => // [f [//|j] near|a IHa b IHb|a IHa b IHb|a IHa n /IHa]; last exact: exprn_gt0.
- apply: family_gt0; rewrite // located_offset.
  by move: within; case: j near => -[] // _; rewrite ?NegzE; lia_on_sizes.
- by case/andP=> /IHa ? /IHb; apply: mulr_gt0.
- by case/andP=> /IHa ? /IHb; apply: divr_gt0.
Qed.

Lemma defined_inside e : plainly_defined e -> defined k s e.
Proof.
by move=> plain; apply/(defined_by_values valid)/sub_all/plain => d /positive_inside/lt0r_neq0.
Qed.

Lemma equal_inside lhs rhs : is_certified (lhs - rhs)%expression -> value k lhs s = value k rhs s.
Proof.
case=> common [uses /and3P[/defined_inside/(fractionE valid)[_ quotient]]].
case/defined_inside/(fractionE valid)=> nonzero _ /(is_zero_sound (piece_value k s)).
move: (numerator _) quotient => above quotient;
  rewrite /= combination_vanishes // mulr0 subr0 => /eqP.
by rewrite mulf_eq0 (negbTE nonzero) => /eqP zero; apply/subr0_eq; rewrite [LHS]quotient zero mul0r.
Qed.
End Inside.

(** * The closed forms of one equation *)

(* For x' = u^power and m' = - stretch m u^(power - 1) u_x, and the k-th peakon from the right. *)
Record closed_forms := ClosedForms {
  squared : bool; (* whether the power is 2, and not 1 *)
  stretch : expression;
  position : expression; (* exp(power x) *)
  weight : expression; (* m exp(x) *)
  left_sum : expression; (* the sum of m exp(x) over the peakons to its left *)
  right_sum : expression; (* the sum of m exp(-x) over it and the peakons to its right *)
  gap : expression (* this position less the next *)
}.

Section Goals.
Variable c : closed_forms.
Local Open Scope expression_scope.

Definition power := (squared c).+1.
Definition exp_2x := if squared c then position c else position c ^ 2.

(* exp(x) u and - exp(x) u_x at the peak. *)
Definition height := left_sum c + exp_2x * right_sum c.
Definition descent := left_sum c + weight c - exp_2x * right_sum c.

Definition left_goal := shifted (Negz 0) (left_sum c) - left_sum c - weight c.
Definition right_goal := right_sum c - shifted (Negz 0) (right_sum c) - weight c / exp_2x.
Definition gap_goal := position c - shifted (Posz 1) (position c) - gap c.
Definition position_goal := Ddt (position c) - (if squared c then 2 * height ^ 2 else height).
Definition weight_goal :=
  Ddt (weight c) - weight c * height ^ squared c * (height + stretch c * descent) / position c.

Definition goals_hold := [/\ is_certified left_goal, is_certified right_goal, is_certified gap_goal,
  is_certified position_goal & is_certified weight_goal].
End Goals.

Section Solution.
Variables (c : closed_forms) (x m : int -> quantity) (sigma : R).
Hypothesis goals : goals_hold c.
Hypothesis plain : all plainly_positive [:: position c; weight c; gap c].
Hypothesis plain_divisors : all plainly_defined [:: position c; weight c].
Hypothesis stretchE : forall k s, value k (stretch c) s = sigma.
Hypothesis ends : forall s, value (size s) (left_sum c) s = 0 /\ value 0 (right_sum c) s = 0.
Hypothesis positionE : forall k s, x k s *+ power c = ln (value k (position c) s).
Hypothesis weightE : forall s (k : nat), admissible s -> (1 <= k <= size s)%N ->
  m k s * exp (x k s) = value k (weight c) s.

Section Peakon.
Variables (s : real_spectrum) (k : nat).
Hypotheses (valid : admissible s) (within : (1 <= k <= size s)%N).
Local Notation e := (exp (x k s)).

Local Notation goal_holds := (equal_inside valid within).

Lemma position_gt0 : 0 < value k (position c) s.
Proof. by apply: positive_inside => //; case/and4P: plain. Qed.

Lemma exp_position : value k (position c) s = e ^+ power c.
Proof. by rewrite -exp_multiple positionE exp_of_ln // position_gt0. Qed.

Lemma exp_2xE : value k (exp_2x c) s = e ^+ 2.
Proof.
by have := exp_position; rewrite /exp_2x /power; case: squared => //= is_e; rewrite /power_of is_e.
Qed.

Lemma mass_gt0 : 0 < m k s.
Proof.
by rewrite -(pmulr_lgt0 _ (exp_gt0 (x k s))) weightE // positive_inside //; case/and4P: plain.
Qed.

Lemma before : k%:Z + Negz 0 = k.-1.
Proof. by rewrite NegzE; move: within; lia_on_sizes. Qed.

Lemma left_step : value k.-1 (left_sum c) s - value k (left_sum c) s = m k s * e.
Proof. by have [/goal_holds + _ _ _ _] := goals; rewrite /= shiftedE before weightE. Qed.

Lemma right_step : value k (right_sum c) s - value k.-1 (right_sum c) s = m k s / e.
Proof.
have [_ /goal_holds + _ _ _] := goals; rewrite /= shiftedE before /difference_of /quotient_of => ->.
by rewrite exp_2xE -weightE //; field; rewrite lt0r_neq0 ?exp_gt0.
Qed.

Lemma next_is_left : (k < size s)%N -> x k.+1 s < x k s.
Proof.
move=> more; rewrite -(@ltr_pmuln2r _ (power c)) // !positionE;
  have [shape _ plain_gap _] := and4P plain.
apply: ln_monotone; first exact: positive_inside.
have [_ _ /goal_holds + _ _] := goals; rewrite /= shiftedE -PoszD addn1 /difference_of => is_gap.
by rewrite -subr_gt0 is_gap positive_inside.
Qed.

Let u := value k (height c) s / e.
Let u_x := - (value k (descent c) s / e).

Lemma position_rate : has_rate (x k) s (u ^+ power c).
Proof.
have [plain_position _ _] := and3P plain_divisors.
have := derivative_ln (differentiable valid (defined_inside valid within plain_position)).
rewrite flow_0 => /(_ position_gt0)/derivative_mul.
move/(_ _ _ (derivative_constant (power c)%:R^-1 0)) => slope.
apply: derivative_ext slope _ _ => [t|];
  first by rewrite -positionE -[x _ _ *+ _]mulr_natr mulfK ?pnatr_eq0.
have [_ _ _ /goal_holds + _] := goals; rewrite [value _ (Ddt _)]/= => ->.
rewrite exp_position /u /power; move: (height c) (lt0r_neq0 (exp_gt0 (x k s))) => h.
by case: squared => /= ?; rewrite /product_of /power_of -?[constant _ _]/(2 : R); field.
Qed.

Lemma mass_rate : has_rate (m k) s (m k s * (- sigma * u ^+ squared c * u_x)).
Proof.
have [_ plain_weight _] := and3P plain_divisors.
have := derivative_div (differentiable valid (defined_inside valid within plain_weight))
  (derivative_exp position_rate) (lt0r_neq0 (exp_gt0 _)).
rewrite flow_0 => slope; apply: derivative_ext slope _ _ => [t|].
  by rewrite -weightE ?flow_admissible ?size_map // mulfK // lt0r_neq0 // exp_gt0.
have [_ _ _ _ /goal_holds] := goals; rewrite [value _ (Ddt _)]/= => ->.
rewrite /u /u_x; move: (height c) (descent c) => h d /=.
rewrite /quotient_of /product_of /power_of /sum_of stretchE exp_position -weightE // /power.
by have := lt0r_neq0 (exp_gt0 (x k s)); case: squared => /= ?; field.
Qed.
End Peakon.

Theorem closed_forms_solve velocity growth :
  (forall u, velocity u = u ^+ power c) ->
  (forall u u_x, growth u u_x = - sigma * u ^+ squared c * u_x) ->
  solves_peakon_equations x m velocity growth.
Proof.
move=> velocityE growthE s0 k t /(flow_admissible t) valid /=; set s := flow s0 t in valid *.
rewrite -(size_map (fun p => (p.1, p.2 * exp (t / p.1))) s0) -/(flow s0 t) -/s => within.
have [none_left none_right] := ends s.
have in_order j : (1 <= j < size s)%N -> x j.+1 s < x j s.
  by case/andP=> *; apply: next_is_left; lia_on_sizes.
pose lefts (j : nat) := value j (left_sum c) s; pose rights (j : nat) := value j (right_sum c) s.
have left_steps j := @left_step s j valid; have right_steps j := @right_step s j valid.
rewrite (@height_at_peak _ _ _ lefts rights in_order left_steps right_steps) //.
rewrite (@slope_at_peak _ _ _ lefts rights in_order left_steps right_steps) //.
rewrite velocityE growthE -exp_2xE // weightE //; split.
- exact/rate_at_time/position_rate.
- exact/rate_at_time/mass_rate.
- exact: mass_gt0.
- by move=> j; apply: (all_in_order in_order); case/andP: within.
Qed.
End Solution.
