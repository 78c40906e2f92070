(* Typed expressions as syntax. Where no divisor is zero, each is a quotient of two polynomials in
   the sums and their derivatives. dpsym forms the same two when it writes a certificate. *)
Require Import BinNums Rdefinitions.
From mathcomp Require Import ssrZ.
From Dpsym Require Import Prelude Polynomials Splits Products Expansion Flow.

(* F^a, E^a, and F^a_k F^(a+1)_k - F^a_(k+1) F^(a+1)_(k-1). *)
Inductive family := F_ of int | E_ of int | W_ of int.

Inductive expression :=
  | Number of integer
  | Member of family & place
  | Tilde of family & place
  | Add of expression & expression
  | Subtract of expression & expression
  | Negate of expression
  | Multiply of expression & expression
  | Divide of expression & expression
  | Power of expression & nat
  | Ddt of expression
  | DdtLog of expression.

Lemma expression_comparable : comparable expression.
Proof. by rewrite /comparable /decidable; repeat decide equality. Defined.

Canonical expression_eqType := EqType expression (comparableMixin expression_comparable).

Declare Scope expression_scope.
Delimit Scope expression_scope with expression.
Bind Scope expression_scope with expression.
Coercion Number : integer >-> expression.
Coercion Member : family >-> Funclass.
Number Notation BinNums.Z BinInt.Z.of_num_int BinInt.Z.to_num_int : expression_scope.
Notation "f + g" := (Add f%expression g%expression) : expression_scope.
Notation "f - g" := (Subtract f%expression g%expression) : expression_scope.
Notation "- f" := (Negate f%expression) : expression_scope.
Notation "f * g" := (Multiply f%expression g%expression) : expression_scope.
Notation "f / g" := (Divide f%expression g%expression) : expression_scope.
Notation "f ^ k" := (Power f%expression k%nat) : expression_scope.
Arguments Ddt _%expression.

(** * Meaning *)

Definition family_value f (k : int) : quantity :=
  match f with F_ a => F k a | E_ a => E k a | W_ a => quadratic k a end.

Fixpoint value (k : int) e : quantity :=
  match e with
  | Number c => constant c
  | Member f i => family_value f (located k i)
  | Tilde f i => fun s => family_value f (located k i) ((0, 1) :: s)
  | Add a b => sum_of (value k a) (value k b)
  | Subtract a b => difference_of (value k a) (value k b)
  | Negate a => opposite_of (value k a)
  | Multiply a b => product_of (value k a) (value k b)
  | Divide a b => quotient_of (value k a) (value k b)
  | Power a n => power_of (value k a) n
  | Ddt a => ddt (value k a)
  | DdtLog a => ddt (log (value k a))
  end.

Lemma family_gt0 f k (s : real_spectrum) :
  admissible s -> 0 <= k <= (size s)%:Z -> 0 < family_value f k s.
Proof.
case: k => // k valid within.
by case: f => a /=; rewrite ?F_as_Sum ?E_as_Sum;
  [apply: Sum_gt0|apply: Sum_gt0|apply: quadratic_gt0].
Qed.

(* The syntax of a quantity that is written in the notation of Statements.v. *)
Ltac place_of k i :=
  lazymatch i with
  | k => constr:(Offset 0)
  | k - ?j => constr:(Offset (- j))
  | k + ?j => constr:(Offset j)
  | _ => constr:(At i)
  end.

Ltac syntax_of k q :=
  let member make f i := let p := place_of k i in constr:(make f p) in
  let binary make a b := let a := syntax_of k a in let b := syntax_of k b in constr:(make a b) in
  lazymatch q with
  | constant ?c => constr:(Number c)
  | F ?i ?a => member Member (F_ a) i
  | E ?i ?a => member Member (E_ a) i
  | T ?i => member Member (F_ (-1)) i
  | U ?i => member Member (F_ 0) i
  | V ?i => member Member (F_ 1) i
  | W ?i => member Member (W_ 0) i
  | Statements.Z ?i => member Member (W_ (-1)) i
  | Ut ?i => member Tilde (F_ 0) i
  | Vt ?i => member Tilde (F_ 1) i
  | Wt ?i => member Tilde (W_ 0) i
  | sum_of ?a ?b => binary Add a b
  | difference_of ?a ?b => binary Subtract a b
  | product_of ?a ?b => binary Multiply a b
  | quotient_of ?a ?b => binary Divide a b
  | opposite_of ?a => let a := syntax_of k a in constr:(Negate a)
  | power_of ?a ?n => let a := syntax_of k a in constr:(Power a n)
  | ddt (log ?a) => let a := syntax_of k a in constr:(DdtLog a)
  | ddt ?a => let a := syntax_of k a in constr:(Ddt a)
  end.

(** * Numerator and denominator *)

Definition plain_sum gamma a i := Atom (Piece gamma 0 a i).

(* The subsets that hold the atom at 0 count only if the power of lambda_I is 0. *)
Definition tilde_sum gamma (a : int) i :=
  if a == 0 then Plus (plain_sum gamma a i) (plain_sum gamma (2 - gamma%:Z) (moved (-1) i))
  else plain_sum gamma a i.

Definition family_syntax (sum : nat -> int -> place -> polynomial piece) f i :=
  match f with
  | F_ a => sum 1%N a i
  | E_ a => sum 0%N a i
  | W_ a => Minus (Times (sum 1%N a i) (sum 1%N (a + 1) i))
                  (Times (sum 1%N a (moved 1 i)) (sum 1%N (a + 1) (moved (-1) i)))
  end.

Fixpoint fraction e : polynomial piece * polynomial piece :=
  match e with
  | Number c => (Constant c, One)
  | Member f i => (family_syntax plain_sum f i, One)
  | Tilde f i => (family_syntax tilde_sum f i, One)
  | Add a b => let: (p, q) := (fraction a, fraction b) in
      (Plus (times p.1 q.2) (times q.1 p.2), times p.2 q.2)
  | Subtract a b => let: (p, q) := (fraction a, fraction b) in
      (Minus (times p.1 q.2) (times q.1 p.2), times p.2 q.2)
  | Negate a => let p := fraction a in (Minus Zero p.1, p.2)
  | Multiply a b => let: (p, q) := (fraction a, fraction b) in (times p.1 q.1, times p.2 q.2)
  | Divide a b => let: (p, q) := (fraction a, fraction b) in (times p.1 q.2, times p.2 q.1)
  | Power a n => let p := fraction a in (raised p.1 n, raised p.2 n)
  | Ddt a => let p := fraction a in
      (Minus (times (derived p.1) p.2) (times (derived p.2) p.1), times p.2 p.2)
  | DdtLog a => let p := fraction a in
      (Minus (times (derived p.1) p.2) (times (derived p.2) p.1), times p.2 p.1)
  end.

Definition numerator e := (fraction e).1.
Definition denominator e := (fraction e).2.

Fixpoint divisors e :=
  match e with
  | Number _ | Member _ _ | Tilde _ _ => [::]
  | Add a b | Subtract a b | Multiply a b => divisors a ++ divisors b
  | Divide a b => b :: divisors a ++ divisors b
  | Negate a | Power a _ | Ddt a => divisors a
  | DdtLog a => a :: divisors a
  end.

Definition defined k s e := all (fun d => at_point k s (numerator d) != 0) (divisors e).
Definition guard e := multiplied (map numerator (divisors e)).

Lemma guardE k s e : (at_point k s (guard e) != 0) = defined k s e.
Proof. by rewrite evaluate_multiplied big_map prodf_seq_neq0. Qed.

Lemma constantE c s : constant c s = number c.
Proof.
have natural n : Raxioms.INR n = n%:R by elim: n => // n IH; rewrite RIneq.S_INR IH -addn1 natrD.
have positive p : IZR (Zpos p) = (BinPos.Pos.to_nat p)%:R.
  by rewrite -natural RIneq.INR_IZR_INZ Znat.positive_nat_Z.
case: c => [|p|p] //; first exact: positive.
rewrite /number /= NegzE mulrNz prednK; last by lia.
by rewrite -pmulrn -positive.
Qed.

Lemma family_syntaxE k s s' sum f i :
  (forall gamma a i, (gamma <= 1)%N ->
    at_point k s (sum gamma a i) = Sum gamma 0 a (located k i) s') ->
  at_point k s (family_syntax sum f i) = family_value f (located k i) s'.
Proof.
by move=> sumE; case: f => a /=; rewrite !sumE // /quadratic ?located_moved ?F_as_Sum ?E_as_Sum.
Qed.

Lemma plain_familyE k s f i :
  at_point k s (family_syntax plain_sum f i) = family_value f (located k i) s.
Proof. exact: family_syntaxE. Qed.

Definition is_fraction k e := forall s, admissible s -> defined k s e ->
  at_point k s (denominator e) != 0 /\
  value k e s = at_point k s (numerator e) / at_point k s (denominator e).

Lemma fraction_rate k e s : is_fraction k e -> admissible s -> defined k s e ->
  has_rate (value k e) s (at_point k s (numerator (Ddt e)) / at_point k s (denominator (Ddt e))).
Proof.
move=> quotient valid here; have [nonzero _] := quotient s valid here.
have := derivative_div (derived_rate k s (numerator e)) (derived_rate k s (denominator e)).
rewrite flow_0 /= !evaluate_times => /(_ nonzero) slope.
apply: (derivative_where_nonzero slope (derived_rate k s (guard e)));
  first by rewrite flow_0 guardE.
by move=> t; rewrite guardE => /(quotient _ (flow_admissible t valid))[].
Qed.

Theorem fractionE k e : is_fraction k e.
Proof.
have whole (x : R) : number (Zpos xH) != 0 :> R /\ x = x / number (Zpos xH).
  by rewrite divr1 oner_neq0.
elim: e => [c|f i|f i|a IHa b IHb|a IHa b IHb|a IHa|a IHa b IHb|a IHa b IHb
  |a IHa n|a IHa|a IHa] s valid;
  rewrite /defined /numerator /denominator /= ?all_cat ?evaluate_times ?evaluate_raised.
- by rewrite constantE.
- by rewrite plain_familyE.
- rewrite (@family_syntaxE _ _ ((0, 1) :: s)) // => gamma a j small.
  by rewrite Sum_with_atom // /tilde_sum; case: eqP => _ /=;
    rewrite ?located_moved ?mul1r ?mul0r ?addr0.
- case/andP=> /(IHa s valid)[? is_a] /(IHb s valid)[? is_b].
  by rewrite mulf_neq0 // /sum_of is_a is_b addf_div.
- case/andP=> /(IHa s valid)[? is_a] /(IHb s valid)[? is_b].
  by rewrite mulf_neq0 // /difference_of is_a is_b -mulNr addf_div // mulNr.
- by case/(IHa s valid)=> ? is_a; rewrite /opposite_of is_a sub0r mulNr.
- case/andP=> /(IHa s valid)[? is_a] /(IHb s valid)[? is_b].
  by rewrite mulf_neq0 // /product_of is_a is_b mulf_div.
- case/and3P=> ? /(IHa s valid)[? is_a] /(IHb s valid)[? is_b].
  by rewrite mulf_neq0 // /quotient_of is_a is_b invf_div mulf_div.
- by case/(IHa s valid)=> ? is_a; rewrite expf_neq0 // /power_of is_a expr_div_n.
- move=> here; have [? _] := IHa s valid here.
  by rewrite mulf_neq0 // (ddtE (fraction_rate IHa valid here)) /= !evaluate_times.
- case/andP=> nonzero here; have [? is_a] := IHa s valid here; rewrite mulf_neq0 //; split=> //.
  have := derivative_ln_abs (fraction_rate IHa valid here).
  rewrite flow_0 is_a mulf_neq0 ?invr_eq0 // => /(_ isT)/(@ddtE (log (value k a)))->.
  by rewrite /= !evaluate_times -/(numerator a) -/(denominator a); field; apply/andP.
Qed.

(* So `ddt` of an expression is a true derivative wherever no divisor is zero. *)
Corollary differentiable k e s :
  admissible s -> defined k s e -> has_rate (value k e) s (ddt (value k e) s).
Proof. by move=> valid /(fraction_rate (@fractionE k e) valid) slope; rewrite (ddtE slope). Qed.

Lemma defined_by_values k s e :
  admissible s -> all (fun d => value k d s != 0) (divisors e) -> defined k s e.
Proof.
move=> valid; have above d : defined k s d -> value k d s != 0 -> at_point k s (numerator d) != 0.
  by case/(fractionE valid)=> _ ->; rewrite mulf_eq0 => /norP[].
rewrite /defined; elim: e => //= [a IHa b IHb|a IHa b IHb|a IHa b IHb|a IHa b IHb|a IHa];
  rewrite ?all_cat; try by case/andP=> /IHa-> /IHb.
  by case/and3P=> ? /IHa-> /IHb here; rewrite here above.
by case/andP=> ? /IHa here; rewrite here above.
Qed.
