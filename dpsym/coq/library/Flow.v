(* Real derivatives. Along the flow, the formal derivative of a polynomial in the sums is the
   true one. *)
Require Import Reals ClassicalEpsilon Lra.
From Dpsym Require Import Prelude Polynomials Splits Products.
Local Open Scope ring_scope.

Notation real_spectrum := (spectrum R_realFieldType).

(** * The rules of differentiation *)

Section Rules.
Implicit Types (f g : R -> R) (t a b : R).

Lemma derivative_ext f g t a b : has_derivative f t a -> f =1 g -> a = b -> has_derivative g t b.
Proof. by move=> slope same <-; apply: derivable_pt_lim_ext slope. Qed.

Lemma derivative_unique f t a b : has_derivative f t a -> has_derivative f t b -> a = b.
Proof. exact: uniqueness_limite. Qed.

Lemma derivative_constant (c : R) t : has_derivative (fun=> c) t 0.
Proof. exact: derivable_pt_lim_const. Qed.

Lemma derivative_id t : has_derivative id t 1.
Proof. exact: derivable_pt_lim_id. Qed.

Lemma derivative_add f g t a b : has_derivative f t a -> has_derivative g t b ->
  has_derivative (fun h => f h + g h) t (a + b).
Proof. exact: derivable_pt_lim_plus. Qed.

Lemma derivative_sub f g t a b : has_derivative f t a -> has_derivative g t b ->
  has_derivative (fun h => f h - g h) t (a - b).
Proof. exact: derivable_pt_lim_minus. Qed.

Lemma derivative_mul f g t a b : has_derivative f t a -> has_derivative g t b ->
  has_derivative (fun h => f h * g h) t (a * g t + f t * b).
Proof. exact: derivable_pt_lim_mult. Qed.

Lemma derivative_div f g t a b : has_derivative f t a -> has_derivative g t b -> g t != 0 ->
  has_derivative (fun h => f h / g h) t ((a * g t - b * f t) / (g t * g t)).
Proof. by move=> slope_f slope_g /eqP; apply: derivable_pt_lim_div. Qed.

Lemma derivative_exp f t a :
  has_derivative f t a -> has_derivative (fun h => exp (f h)) t (exp (f t) * a).
Proof. by move=> slope; apply: derivable_pt_lim_comp slope (derivable_pt_lim_exp _). Qed.

Lemma derivative_ln f t a :
  has_derivative f t a -> 0 < f t -> has_derivative (fun h => ln (f h)) t ((f t)^-1 * a).
Proof. by move=> slope /Rlt_reflect/derivable_pt_lim_ln; apply: derivable_pt_lim_comp slope. Qed.

(* Only values near t matter, and a differentiable function that is not 0 at t stays so nearby. *)
Lemma derivative_where_nonzero f g (guard : R -> R) t a b :
  has_derivative f t a -> has_derivative guard t b -> guard t != 0 ->
  (forall h, guard h != 0 -> f h = g h) -> has_derivative g t a.
Proof.
move=> slope guard_slope /eqP nonzero agree.
have continuous : continuity_pt guard t by apply: derivable_continuous_pt; exists b.
have [[radius ?] /= near] := continuous_neq_0 _ _ continuous nonzero.
apply: (derivable_pt_lim_locally_ext f g t (Rminus t radius) (Rplus t radius)) slope; first by lra.
move=> h close; apply/agree/eqP; have -> : h = Rplus t (Rminus h t) by lra.
by apply/near/Rabs_def1; lra.
Qed.

Lemma derivative_ln_abs f t a :
  has_derivative f t a -> f t != 0 -> has_derivative (fun h => ln `|f h|) t (a / f t).
Proof.
move=> slope nonzero; have square : 0 < f t * f t by rewrite -expr2 exprn_even_gt0.
have half := derivative_mul (derivative_ln (derivative_mul slope slope) square)
  (derivative_constant 2^-1 t).
apply: derivative_ext (derivative_where_nonzero half slope nonzero _) (fun=> erefl) _;
  last by field.
move=> h; rewrite -normr_gt0 => /Rlt_reflect positive.
have -> : f h * f h = `|f h| * `|f h| by rewrite -!expr2 real_normK ?num_real.
rewrite [LHS]mulrC [ln (_ * _)](ln_mult _ _ positive positive) -[Rplus _ _]/(ln _ *+ 2).
by rewrite mulrnAr -mulrnAl -mulr_natr mulVf ?mul1r ?pnatr_eq0.
Qed.
End Rules.

Lemma exp_gt0 (x : R) : 0 < exp x.
Proof. exact/Rlt_reflect/exp_pos. Qed.

Lemma exp_add (x y : R) : exp (x + y) = exp x * exp y.
Proof. exact: exp_plus. Qed.

(** * The flow *)

Lemma flow_admissible (s : real_spectrum) t : admissible s -> admissible (flow s t).
Proof.
rewrite /admissible /lambdas -map_comp all_map => /andP[distinct /allP positive].
by apply/andP; split=> //; apply/allP => p /positive/andP[/= -> ?]; rewrite mulr_gt0 ?exp_gt0.
Qed.

Lemma flow_0 s : flow s 0 = s.
Proof. by apply: map_id_in => -[x b] _; rewrite mul0r [exp _]exp_0 mulr1. Qed.

Lemma flow_add s t h : flow (flow s t) h = flow s (t + h).
Proof. by rewrite /flow -map_comp; apply: eq_map => p /=; rewrite mulrDl exp_add mulrA. Qed.

Definition has_rate (q : quantity) s d := has_derivative (fun t => q (flow s t)) 0 d.

Lemma ddtE q s d : has_rate q s d -> ddt q s = d.
Proof. by move=> slope; apply: (derivative_unique _ slope); apply: epsilon_spec; exists d. Qed.

Lemma rate_at_time q s t d : has_rate q (flow s t) d -> has_derivative (fun t => q (flow s t)) t d.
Proof.
move=> slope; have shift := derivative_sub (derivative_id t) (derivative_constant t t).
rewrite /has_rate -(subrr t) in slope; have chain := derivable_pt_lim_comp _ _ _ _ _ shift slope.
apply: derivative_ext chain _ _ => [h|]; first by rewrite /Ranalysis1.comp flow_add addrC subrK.
by rewrite subr0; apply: (mulr1 d).
Qed.

Lemma subset_sum_rate s (f : seq R -> R) :
  has_rate (fun s => subset_sum s f) s (subset_sum s (fun A => f A * rate A)).
Proof.
elim: s f => [|[x b] s IH] f.
  apply: derivative_ext (derivative_constant (subset_sum [::] f) 0) _ _ => //.
  by rewrite subset_sum_nil /rate big_nil mulr0.
have residue := derivative_mul (derivative_constant b 0)
  (derivative_exp (derivative_mul (derivative_id 0) (derivative_constant x^-1 0))).
have with_x := derivative_mul residue (IH (fun A => f (x :: A))).
apply: derivative_ext (derivative_add (IH f) with_x) _ _.
  by move=> t; rewrite [RHS]subset_sum_cons.
rewrite [RHS]subset_sum_cons flow_0 !mul0r [exp _]exp_0; congr (_ + _).
rewrite !subset_sum_scale subset_sum_add; apply: subset_sum_ext => A _ /=.
by rewrite /rate big_cons -[IZR _]/(1 : R); ring_of_atoms.
Qed.

(** * Polynomials in the sums *)

(* An index is a number, or k plus a number. *)
Inductive place := At of int | Offset of int.

Definition located (k : int) p :=
  match p with At i => i | Offset (Posz 0) => k | Offset j => k + j end.
Definition moved j p := match p with At i => At (i + j) | Offset i => Offset (i + j) end.

Lemma located_offset k j : located k (Offset j) = k + j.
Proof. by case: j => [[|?]|?] //; rewrite addr0. Qed.

Lemma located_moved k j p : located k (moved j p) = located k p + j.
Proof. by case: p => i //; rewrite /moved !located_offset addrA. Qed.

(* A derivative of one sum: of F if gamma is 1, and of E if it is 0. *)
Inductive piece := Piece (gamma order : nat) (power : int) (index : place).

Definition piece_as_tuple p :=
  let: Piece gamma o a i := p in (gamma, o, a, match i with At i => inl i | Offset j => inr j end).

Lemma piece_as_tuple_injective : injective piece_as_tuple.
Proof. by case=> [? ? ? [?|?]] [? ? ? [?|?]] // [-> -> -> ->]. Qed.

Canonical piece_eqType := EqType piece (InjEqMixin piece_as_tuple_injective).

Definition piece_value k (s : real_spectrum) p : R :=
  let: Piece gamma o a i := p in Sum gamma o a (located k i) s.
Notation at_point k s := (evaluate (piece_value k s)).

Fixpoint derived (p : polynomial piece) :=
  match p with
  | Constant _ => Zero
  | Atom (Piece gamma o a i) => Atom (Piece gamma o.+1 a i)
  | Plus p q => Plus (derived p) (derived q)
  | Minus p q => Minus (derived p) (derived q)
  | Times p q => Plus (times (derived p) q) (times p (derived q))
  end.

Theorem derived_rate k s p : has_rate (fun s => at_point k s p) s (at_point k s (derived p)).
Proof.
elim: p => [c|[gamma o a i]|p IHp q IHq|p IHp q IHq|p IHp q IHq] /=.
- exact: derivative_constant.
- apply: derivative_ext (subset_sum_rate _ _) _ _ => //; apply: subset_sum_ext => A _.
  by rewrite /summand exprSr !mulrA.
- exact: derivative_add.
- exact: derivative_sub.
- by apply: derivative_ext (derivative_mul IHp IHq) _ _; rewrite // flow_0 !evaluate_times.
Qed.
