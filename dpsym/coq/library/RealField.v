(* The real numbers of Coq's standard library, as an ordered field of MathComp.
   `usual_reals` in Statements.v says that the operations are the standard ones. *)
Require Import Reals Lra ClassicalEpsilon FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra.
Local Open Scope R_scope.

(* Comparisons as booleans. *)
Definition real_eq (x y : R) : bool := Req_EM_T x y.
Definition real_le (x y : R) : bool := Rle_dec x y.
Definition real_lt (x y : R) : bool := Rlt_dec x y.

Lemma Req_reflect : Equality.axiom real_eq.
Proof. by move=> x y; apply: sumboolP. Qed.
Lemma Rle_reflect {x y} : reflect (x <= y) (real_le x y).
Proof. exact: sumboolP. Qed.
Lemma Rlt_reflect {x y} : reflect (x < y) (real_lt x y).
Proof. exact: sumboolP. Qed.

Canonical R_eqType := EqType R (EqMixin Req_reflect).

(* MathComp's rings need a choice operator. *)
Definition real_find (P : pred R) (_ : nat) :=
  let x := epsilon (inhabits 0) P in if P x then Some x else None.

Lemma R_choiceMixin : choiceMixin R.
Proof.
apply: (@Choice.Mixin _ real_find) => [P n x|P some|P Q /functional_extensionality-> //].
  by rewrite /real_find; case: ifP => // found [<-].
by exists 0%N; rewrite /real_find (epsilon_spec _ _ some).
Qed.

Canonical R_choiceType := ChoiceType R R_choiceMixin.

(* The field. *)
Lemma real_addA : associative Rplus.
Proof. by move=> *; lra. Qed.
Lemma real_mulA : associative Rmult.
Proof. by move=> *; lra. Qed.
Lemma real_one_neq0 : 1 != 0.
Proof. by apply/eqP; lra. Qed.

Canonical R_zmodType := ZmodType R (ZmodMixin real_addA Rplus_comm Rplus_0_l Rplus_opp_l).
Canonical R_ringType :=
  RingType R (ComRingMixin real_mulA Rmult_comm Rmult_1_l Rmult_plus_distr_r real_one_neq0).
Canonical R_comRingType := ComRingType R Rmult_comm.

Lemma real_mulV : GRing.Field.axiom Rinv.
Proof. by move=> x /eqP; apply: Rinv_l. Qed.

Canonical R_unitRingType := UnitRingType R (FieldUnitMixin real_mulV Rinv_0).
Canonical R_comUnitRingType := [comUnitRingType of R].

Lemma R_fieldMixin : GRing.Field.mixin_of R_unitRingType.
Proof. by []. Qed.

Canonical R_idomainType := IdomainType R (FieldIdomainMixin R_fieldMixin).
Canonical R_fieldType := FieldType R R_fieldMixin.

(* The order. *)
Lemma real_add_ge0 x y : real_le 0 x -> real_le 0 y -> real_le 0 (x + y).
Proof. by move=> /Rle_reflect ? /Rle_reflect ?; apply/Rle_reflect; lra. Qed.
Lemma real_mul_ge0 x y : real_le 0 x -> real_le 0 y -> real_le 0 (x * y).
Proof. by move=> /Rle_reflect ? /Rle_reflect ?; apply/Rle_reflect; nra. Qed.
Lemma real_le_antisymmetric x : real_le 0 x -> real_le x 0 -> x = 0.
Proof. by move=> /Rle_reflect ? /Rle_reflect ?; lra. Qed.
Lemma real_sub_ge0 x y : real_le 0 (y - x) = real_le x y.
Proof. by apply/Rle_reflect/Rle_reflect; lra. Qed.
Lemma real_le_total : total real_le.
Proof. by move=> x y; case: Rle_reflect => // ?; apply/Rle_reflect; lra. Qed.
Lemma real_abs_ge0 x : real_le 0 x -> Rabs x = x.
Proof. by move/Rle_reflect/Rabs_pos_eq. Qed.
Lemma real_lt_def x y : real_lt x y = (y != x) && real_le x y.
Proof.
apply/Rlt_reflect/andP => [?|[/eqP ? /Rle_reflect ?]]; last by lra.
by split; [apply/eqP|apply/Rle_reflect]; lra.
Qed.

Definition R_leMixin : realLeMixin R_idomainType :=
  RealLeMixin real_add_ge0 real_mul_ge0 real_le_antisymmetric real_sub_ge0 (real_le_total 0)
    Rabs_Ropp real_abs_ge0 real_lt_def.

Canonical R_porderType := POrderType ring_display R R_leMixin.
Canonical R_latticeType := LatticeType R R_leMixin.
Canonical R_distrLatticeType := DistrLatticeType R R_leMixin.
Canonical R_orderType := OrderType R real_le_total.
Canonical R_numDomainType := NumDomainType R R_leMixin.
Canonical R_normedZmodType := NormedZmodType R R R_leMixin.
Canonical R_numFieldType := [numFieldType of R].
Canonical R_realDomainType := [realDomainType of R].
Canonical R_realFieldType := [realFieldType of R].
