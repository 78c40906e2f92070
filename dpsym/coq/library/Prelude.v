(* The libraries, settings and tactics that every proof uses. *)
From mathcomp Require Export all_ssreflect all_algebra ring zify.
From Dpsym Require Export RealField Statements.
Export Order.Theory GRing.Theory Num.Theory.
Export Set Implicit Arguments.
Export Unset Strict Implicit.
Export Unset Printing Implicit Defensive.
Global Open Scope ring_scope.

(* `ring` can take two equal terms for different ones when hidden structure arguments differ, and
   it takes only literal exponents. `ring_of_atoms` first turns such terms into variables. *)
Ltac as_variable t := let v := fresh "v" in set v := t; clearbody v.
Ltac is_symbolic n := lazymatch n with O => fail | S ?m => is_symbolic m | _ => idtac end.
Ltac name_atoms := repeat match goal with
  | |- context [@GRing.exp ?r ?x ?n] => is_symbolic n; as_variable (@GRing.exp r x n)
  | |- context [@GRing.natmul ?r ?x ?n] => is_symbolic n; as_variable (@GRing.natmul r x n)
  | |- context [@BigOp.bigop ?a ?b ?c ?d ?e] => as_variable (@BigOp.bigop a b c d e)
  | |- context [@exprz ?r ?x ?n] => as_variable (@exprz r x n)
  | |- context [@GRing.inv ?r ?x] => as_variable (@GRing.inv r x)
  end.
Ltac ring_of_atoms := name_atoms; ring.

(* `lia` has the same trouble with the sizes of lists. *)
Ltac lia_on_sizes :=
  repeat match goal with H : context [size _] |- _ => revert H end;
  repeat match goal with |- context [@size ?T ?l] => as_variable (@size T l) end; lia.
