(* Corollary 2.23, and its analogues for the equations of Camassa-Holm and Novikov. *)
Require Import Reals.
From Dpsym Require Import Certificates Peakons.
Local Open Scope ring_scope.

(** * Bilinear lemmas. Each sum is given by its power of lambda, and its index less k. *)

(* H(U_(k+1), U_k) = T_(k+1) V_k - T_(k+2) V_(k-1) *)
Lemma neighbours : passes_rule_2 1
  [:: Hirota 1 1 (0, 1) (0, 0); Hirota (-1) 0 (-1, 1) (1, 0); Hirota 1 0 (-1, 2) (1, -1)].
Proof. by_computation. Qed.

(* H(U_(k+1), U_(k-1)) = T_k V_k - U_k^2 - T_(k+2) V_(k-2) *)
Lemma next_neighbours : passes_rule_2 1
  [:: Hirota 1 1 (0, 1) (0, -1); Hirota (-1) 0 (-1, 0) (1, 0); Hirota 1 0 (0, 0) (0, 0);
      Hirota 1 0 (-1, 2) (1, -2)].
Proof. by_computation. Qed.

(* H(U_(k+1), V_(k-1)) = H(U_k, V_k) *)
Lemma balance : passes_rule_2 1 [:: Hirota 1 1 (0, 1) (1, -1); Hirota (-1) 1 (0, 0) (1, 0)].
Proof. by_computation. Qed.

(* E^(-1)_(k+1) E^1_(k-1) = E^(-1)_k E^1_k - E^0_k E^0_k *)
Lemma jacobi : passes_rule_2 0
  [:: Hirota 1 0 (-1, 1) (1, -1); Hirota (-1) 0 (-1, 0) (1, 0); Hirota 1 0 (0, 0) (0, 0)].
Proof. by_computation. Qed.

(* H(E^0_(k+1), E^0_k) = E^(-1)_(k+1) E^1_k *)
Lemma index_step : passes_rule_2 0 [:: Hirota 1 1 (0, 1) (0, 0); Hirota (-1) 0 (-1, 1) (1, 0)].
Proof. by_computation. Qed.

(* H(E^0_k, E^1_k) = E^(-1)_(k+1) E^2_(k-1) *)
Lemma power_step : passes_rule_2 0 [:: Hirota 1 1 (0, 0) (1, 0); Hirota (-1) 0 (-1, 1) (2, -1)].
Proof. by_computation. Qed.

(* H(E^0_k, E^1_(k-1)) = E^(-1)_k E^2_(k-1) *)
Lemma diagonal_step : passes_rule_2 0 [:: Hirota 1 1 (0, 0) (1, -1); Hirota (-1) 0 (-1, 0) (2, -1)].
Proof. by_computation. Qed.

Theorem hirota_balance_holds : hirota_balance.
Proof.
rewrite /hirota_balance.
by_certificates (@nil (option certificate))
  (Certificate 1 [::] One [:: Use balance 0 (Offset 0) 0 (-1)]).
Qed.

(** * Notation for the closed forms: u j is U_(k+j), and so on *)

Definition t j := F_ (-1) (Offset j).
Definition u j := F_ 0 (Offset j).
Definition v j := F_ 1 (Offset j).
Definition f a j := F_ a (Offset j).
Definition w j := W_ 0 (Offset j).
Definition z j := W_ (-1) (Offset j).
Definition e a j := E_ a (Offset j).
Arguments t _%ring_scope. Arguments u _%ring_scope. Arguments v _%ring_scope.
Arguments w _%ring_scope. Arguments z _%ring_scope.
Arguments f _%ring_scope _%ring_scope. Arguments e _%ring_scope _%ring_scope.

(* The cofactor times the lemma, with its powers raised by a and its indices by j. *)
Notation term lemma a j cofactor := (Use lemma a (Offset j) 0 cofactor).

Lemma combined common uses goal : is_combination goal common uses -> is_certified goal.
Proof. by exists common, uses. Qed.
Arguments combined common%expression uses [goal].

(* The sums on the far side of the outermost peakons are zero, since these are. *)
Lemma F_outside k a (s : real_spectrum) : ~~ (0 <= k <= (size s)%:Z) -> F k a s = 0.
Proof. by rewrite F_as_Sum; apply: Sum_out_of_range. Qed.

Lemma E_outside k a (s : real_spectrum) : ~~ (0 <= k <= (size s)%:Z) -> E k a s = 0.
Proof. by rewrite E_as_Sum; apply: Sum_out_of_range. Qed.

Ltac unfold_quantities := rewrite /= /quotient_of /product_of /difference_of /power_of.

(** * Degasperis-Procesi *)

Definition dp := {|
  squared := false;
  stretch := 2;
  position := u 0 / v (-1);
  weight := u 0 ^ 3 * v (-1) / (w 0 * w (-1));
  left_sum := (t 1 * v 0 - t 2 * v (-1)) / w 0;
  right_sum := (u 0 * f 2 (-1) - u 1 * f 2 (-2)) / w 0;
  gap := w 0 / (v 0 * v (-1))
|}.

Lemma dp_goals : goals_hold dp.
Proof.
split.
- apply: (combined (v (-1) / (w 0 * w (-1)))
    [:: term neighbours 0 (-1) (u 1); term neighbours 0 0 (u (-1));
        term next_neighbours 0 0 (- u 0)]).
  by_computation.
- apply: (combined (u 0 / (w 0 * w (-1)))
    [:: term neighbours 1 (-2) (v 0); term neighbours 1 (-1) (v (-2));
        term next_neighbours 1 (-1) (- v (-1))]).
  by_computation.
- apply: (combined 0 [::]); by_computation.
- apply: (combined (1 / (v (-1) ^ 2 * w 0))
    [:: term neighbours 1 (-1) (u 0 ^ 2); term neighbours 0 0 (v (-1) ^ 2);
        term balance 0 0 (- u 0 * v (-1))]).
  by_computation.
- apply: (combined ((u 0 / (w 0 * w (-1))) ^ 2)
    [:: term neighbours 1 (-2) (u 0 ^ 2 * u 1 * v (-1));
        term neighbours 1 (-1) (u 0 ^ 3 * v (-2));
        term neighbours 0 (-1) (u 0 * v 0 * v (-1) ^ 2);
        term neighbours 0 0 (v (-1) ^ 2 * (2 * w (-1) + u (-1) * v (-1)));
        term next_neighbours 1 (-1) (- u 0 ^ 3 * v (-1));
        term next_neighbours 0 0 (- u 0 * v (-1) ^ 3);
        term balance 0 0 (- u 0 * v (-1) * w (-1))]).
  by_computation.
Qed.

Theorem degasperis_procesi_peakons_holds : degasperis_procesi_peakons.
Proof.
apply: (closed_forms_solve (sigma := 2) dp_goals) => //.
- move=> s; unfold_quantities; split; last by rewrite ![F _ 2 s]F_outside // !mulr0 subrr mul0r.
  by rewrite ![F _ (-1) s]F_outside ?mul0r ?subrr ?mul0r //; lia_on_sizes.
- move=> s k valid within; have positive := positive_inside valid within.
  rewrite [exp _]exp_of_ln; last exact: (positive (position dp)).
  have : V (k%:Z - 1) s != 0 by apply/lt0r_neq0/(positive (v (-1))).
  rewrite /dp_mass -[value _ _ _]/(U k s ^+ 3 * V (k%:Z - 1) s / (W k s * W (k%:Z - 1) s)).
  by move: (U _ _) (V _ _) (_ * W _ _)^-1 => ? ? ? ?; field.
- by move=> *; rewrite mulr1.
Qed.

(** * Camassa-Holm *)

Definition ch := {|
  squared := false;
  stretch := 1;
  position := e 0 0 / e 2 (-1);
  weight := e 0 0 ^ 2 / (e 1 0 * e 1 (-1));
  left_sum := e (-1) 1 / e 1 0;
  right_sum := e 3 (-1) / e 1 0;
  gap := e 1 0 ^ 2 / (e 2 0 * e 2 (-1))
|}.

Lemma ch_goals : goals_hold ch.
Proof.
split.
- apply: (combined (1 / (e 1 0 * e 1 (-1))) [:: term jacobi 0 0 (-1)]); by_computation.
- apply: (combined (1 / (e 1 0 * e 1 (-1))) [:: term jacobi 2 (-1) (-1)]); by_computation.
- apply: (combined (1 / (e 2 0 * e 2 (-1))) [:: term jacobi 1 0 (-1)]); by_computation.
- apply: (combined (1 / (e 2 (-1) ^ 2 * e 1 0))
    [:: term power_step 0 0 (e 2 (-1)); term diagonal_step 1 0 (e 0 0)]).
  by_computation.
- apply: (combined (e 0 0 / (e 1 0 * e 1 (-1)) ^ 2)
    [:: term index_step 1 (-1) (e 0 0); term power_step 0 0 (2 * e 1 (-1))]).
  by_computation.
Qed.

Theorem camassa_holm_peakons_holds : camassa_holm_peakons.
Proof.
apply: (closed_forms_solve (sigma := 1) ch_goals) => //.
- move=> s; unfold_quantities; split; last by rewrite [E _ 3 s]E_outside ?mul0r.
  by rewrite [E _ (-1) s]E_outside ?mul0r //; lia_on_sizes.
- move=> s k valid within; have positive := positive_inside valid within.
  rewrite [exp _]exp_of_ln; last exact: (positive (position ch)).
  have : E (k%:Z - 1) 2 s != 0 by apply/lt0r_neq0/(positive (e 2 (-1))).
  rewrite /ch_mass -[value _ _ _]/(E k 0 s ^+ 2 / (E k 1 s * E (k%:Z - 1) 1 s)).
  by move: (E _ 0 _) (E _ 2 _) (_ * E _ 1 _)^-1 => ? ? ? ?; field.
- by move=> *; rewrite mulr1 mulN1r.
Qed.

(** * Novikov *)

Definition novikov := {|
  squared := true;
  stretch := 1;
  position := z 0 / w (-1);
  weight := z 0 / (u 0 * u (-1));
  left_sum := t 1 / u 0;
  right_sum := v (-1) / u 0;
  gap := u 0 ^ 4 / (w 0 * w (-1))
|}.

Lemma novikov_goals : goals_hold novikov.
Proof.
split.
- apply: (combined 0 [::]); by_computation.
- apply: (combined 0 [::]); by_computation.
- apply: (combined (u 0 / (w 0 * w (-1)))
    [:: term neighbours 0 (-1) (u 1); term neighbours 0 0 (u (-1));
        term next_neighbours 0 0 (- u 0)]).
  by_computation.
- apply: (combined (1 / w (-1) ^ 2)
    [:: term neighbours 0 (-1) (2 * (t 0 * v (-1) - t 1 * v (-2)));
        term balance (-1) 0 (- w (-1)); term balance 0 (-1) (- z 0)]).
  by_computation.
- apply: (combined (1 / (u 0 * u (-1)) ^ 2)
    [:: term neighbours 0 (-1) (t 0 * u 0 + t 1 * u (-1)); term balance (-1) 0 (- u 0 * u (-1))]).
  by_computation.
Qed.

Lemma root_times_root (a b : R) : 0 < a -> 0 < b -> sqrt (a * b) * exp (ln (a / b) / 2) = a.
Proof.
move=> a_gt0 b_gt0; have /Rle_reflect product_ge0 := ltW (mulr_gt0 a_gt0 b_gt0).
have root_ge0 : 0 <= sqrt (a * b) by apply/Rle_reflect/sqrt_pos.
apply/eqP; rewrite -(@eqr_expn2 _ 2) ?(ltW a_gt0) ?(mulr_ge0 root_ge0 (ltW (exp_gt0 _))) //.
rewrite exprMn -exp_multiple -[_ *+ 2]mulr_natr mulfVK ?pnatr_eq0 // exp_of_ln ?divr_gt0 //.
by rewrite [sqrt _ ^+ 2](sqrt_sqrt _ product_ge0); apply/eqP; field; rewrite lt0r_neq0.
Qed.

Theorem novikov_peakons_holds : novikov_peakons.
Proof.
apply: (closed_forms_solve (sigma := 1) novikov_goals) => //.
- move=> s; unfold_quantities; split; last by rewrite [F _ 1 s]F_outside ?mul0r.
  by rewrite [F _ (-1) s]F_outside ?mul0r //; lia_on_sizes.
- by move=> k s; rewrite /novikov_position -[_ *+ power _]mulr_natr mulfVK ?pnatr_eq0.
- move=> s k valid within; have positive := positive_inside valid within.
  by rewrite /novikov_mass mulrAC root_times_root //;
    [apply: (positive (z 0))|apply: (positive (w (-1)))].
- by move=> *; rewrite mulN1r.
Qed.

Theorem usual_reals_holds : usual_reals.
Proof. by move=> x y; split; split=> //; split=> /Rlt_reflect. Qed.
