(* Polynomials as syntax, and a test for zero that Coq runs by computation. *)
Require Import BinNums.
Require EnvRing.
From mathcomp Require Import ssrZ.
From Dpsym Require Import Prelude.

Notation integer := BinNums.Z.

Inductive polynomial (atom : Type) :=
  | Constant of integer
  | Atom of atom
  | Plus of polynomial atom & polynomial atom
  | Minus of polynomial atom & polynomial atom
  | Times of polynomial atom & polynomial atom.
Arguments Constant {atom}.

Notation Zero := (Constant Z0).
Notation One := (Constant (Zpos xH)).

Section Syntax.
Variable atom : Type.
Implicit Types (p q : polynomial atom) (ps : seq (polynomial atom)).

(* A product that drops the factors 0 and 1, so that derivatives and fractions stay small. *)
Definition times p q :=
  match p, q with Zero, _ | _, Zero => Zero | One, r | r, One => r | _, _ => Times p q end.
Definition raised p k := iter k (times p) One.
Definition added ps := foldr (@Plus _) Zero ps.
Definition multiplied ps := foldr times One ps.

Fixpoint substituted (other : Type) (change : atom -> polynomial other) p :=
  match p with
  | Constant c => Constant c
  | Atom a => change a
  | Plus p q => Plus (substituted change p) (substituted change q)
  | Minus p q => Minus (substituted change p) (substituted change q)
  | Times p q => Times (substituted change p) (substituted change q)
  end.
End Syntax.

Section Evaluation.
Variable K : comRingType.

Definition number (c : integer) : K := (int_of_Z c)%:~R.
Arguments number : simpl never.

Lemma number0 : number Z0 = 0. Proof. by []. Qed.
Lemma number1 : number (Zpos xH) = 1. Proof. by []. Qed.
Lemma numberN1 : number (Zneg xH) = -1. Proof. by []. Qed.

Fixpoint evaluate atom (point : atom -> K) (p : polynomial atom) : K :=
  match p with
  | Constant c => number c
  | Atom a => point a
  | Plus p q => evaluate point p + evaluate point q
  | Minus p q => evaluate point p - evaluate point q
  | Times p q => evaluate point p * evaluate point q
  end.

Variables (atom : Type) (point : atom -> K).

Lemma evaluate_times p q : evaluate point (times p q) = evaluate point p * evaluate point q.
Proof.
by case: p q => [[|[?|?|]|?]|?|? ?|? ?|? ?] [[|[?|?|]|?]|?|? ?|? ?|? ?];
  first [exact: erefl | exact: esym (mul0r _) | exact: esym (mulr0 _)
        | exact: esym (mul1r _) | exact: esym (mulr1 _)].
Qed.

Lemma evaluate_raised p k : evaluate point (raised p k) = evaluate point p ^+ k.
Proof. by elim: k => //= k IH; rewrite evaluate_times IH exprS. Qed.

Lemma evaluate_added ps : evaluate point (added ps) = \sum_(p <- ps) evaluate point p.
Proof. by elim: ps => [|p ps IH]; rewrite ?big_nil // big_cons -IH. Qed.

Lemma evaluate_multiplied ps : evaluate point (multiplied ps) = \prod_(p <- ps) evaluate point p.
Proof. by elim: ps => [|p ps IH]; rewrite ?big_nil // big_cons -IH -evaluate_times. Qed.

Lemma evaluate_substituted other change (other_point : other -> K) p :
  (forall a, evaluate point (change a) = other_point a) ->
  evaluate point (substituted change p) = evaluate other_point p.
Proof. by move=> agree; elim: p => //= p -> q ->. Qed.
End Evaluation.
Arguments number {K} c : simpl never.
Arguments times : simpl never.

(* The test numbers the atoms, and expands with the normal forms of the standard library. *)
Section ZeroTest.
Variable atom : eqType.
Import EnvRing.

Fixpoint atoms_of (p : polynomial atom) (known : seq atom) :=
  match p with
  | Constant _ => known
  | Atom a => if a \in known then known else a :: known
  | Plus p q | Minus p q | Times p q => atoms_of p (atoms_of q known)
  end.

Fixpoint numbered (atoms : seq atom) (p : polynomial atom) : PExpr integer :=
  match p with
  | Constant c => PEc c
  | Atom a => PEX (BinPos.Pos.of_succ_nat (index a atoms))
  | Plus p q => PEadd (numbered atoms p) (numbered atoms q)
  | Minus p q => PEsub (numbered atoms p) (numbered atoms q)
  | Times p q => PEmul (numbered atoms p) (numbered atoms q)
  end.

Definition is_zero (p : polynomial atom) :=
  Peq BinInt.Z.eqb
    (norm_aux Z0 (Zpos xH) BinInt.Z.add BinInt.Z.mul BinInt.Z.sub BinInt.Z.opp BinInt.Z.eqb
      (numbered (atoms_of p [::]) p))
    (Pc Z0).

Lemma atoms_of_keeps p known : {subset known <= atoms_of p known}.
Proof.
elim: p known => [c|a|p IHp q IHq|p IHp q IHq|p IHp q IHq] known b old //=; try exact/IHp/IHq.
by case: ifP; rewrite ?inE old ?orbT.
Qed.

Theorem is_zero_sound (K : comRingType) (point : atom -> K) p : is_zero p -> evaluate point p = 0.
Proof.
rewrite /is_zero; set atoms := atoms_of p [::].
pose variables j := nth 0 (map point atoms) (BinPos.Pos.to_nat j).-1.
have setoid := Ring_theory.Eqsth K.
have extensional := @Ring_theory.Eq_ext K +%R *%R -%R.
have axioms := Ring_theory.Rth_ARth setoid extensional (Internals.RR K).
move/(Peq_ok setoid extensional (Internals.RZ K))/(_ variables).
rewrite -(norm_aux_spec setoid extensional axioms (Internals.RZ K) (Internals.PN K)).
apply: etrans; have : {subset atoms_of p [::] <= atoms} by [].
elim: (p) [::] => [c|a|p1 IH1 p2 IH2|p1 IH1 p2 IH2|p1 IH1 p2 IH2] known //= listed;
  try by rewrite (IH1 _ listed) (IH2 known) // => b /(atoms_of_keeps p1)/listed.
have has_a : a \in atoms by apply: listed; case: ifP; rewrite ?mem_head.
by rewrite /Env.nth /variables Pnat.SuccNat2Pos.id_succ (nth_map a) ?nth_index ?index_mem.
Qed.
End ZeroTest.
