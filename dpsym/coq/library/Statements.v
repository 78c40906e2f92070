(* The definitions and the main statements. This file is all that a referee must read: the others
   only prove what it states.

   Numbers such as (2.44) are those of H. Lundmark and J. Szmigielski, "Degasperis-Procesi peakons
   and the discrete cubic string" (2005).

   In MathComp, x ^+ k is a power with a natural exponent and x ^ a one with an integer exponent.
   `|x| is the absolute value. [::] is the empty list, x :: l puts x in front of l, and l ++ l'
   joins two lists. The parts of a pair p are p.1 and p.2. Division by zero gives zero. *)
Require Import Reals ClassicalEpsilon.
From mathcomp Require Import all_ssreflect all_algebra.
From Dpsym Require Import RealField.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Bind Scope ring_scope with R.
Arguments exp _%ring_scope.
Arguments ln _%ring_scope.
Arguments sqrt _%ring_scope.

(** * Sums over subsets *)

(* All ways to deal a list into I, with k members, and the rest J. There are none unless
   0 <= k <= size l. *)
Fixpoint splits (T : Type) (l : seq T) (k : int) : seq (seq T * seq T) :=
  match l with
  | [::] => if k == 0 then [:: ([::], [::])] else [::]
  | x :: l => [seq (x :: p.1, p.2) | p <- splits l (k - 1)] ++
              [seq (p.1, x :: p.2) | p <- splits l k]
  end.

Section OrderedField.
(* The real numbers, or any other ordered field. *)
Variable K : realFieldType.

Definition sum_over_splits T (l : seq T) k (f : seq T -> seq T -> K) :=
  \sum_(p <- splits l k) f p.1 p.2.
Definition sum_over_subsets T (l : seq T) k (f : seq T -> K) :=
  sum_over_splits l k (fun I _ => f I).

(** * Definition 2.18 *)

Definition product (I : seq K) := \prod_(x <- I) x.

(* The product of h(x_i, x_j) over i < j, and that of h(x, y) over x in I and y in J. *)
Fixpoint over_pairs (h : K -> K -> K) (I : seq K) :=
  if I is x :: rest then \prod_(y <- rest) h x y * over_pairs h rest else 1.
Definition across (h : K -> K -> K) (I J : seq K) := \prod_(x <- I) \prod_(y <- J) h x y.

Definition Delta := over_pairs (fun x y => x - y).
Definition Gamma := over_pairs (fun x y => x + y).
Definition Delta_across := across (fun x y => x - y).
Definition Gamma_across := across (fun x y => x + y).

(** * Spectral data, and the symmetric functions *)

(* A list of pairs (lambda_i, b_i). Its size is n. *)
Definition spectrum := seq (K * K).
Definition lambdas (s : spectrum) := [seq p.1 | p <- s].
Definition residues (s : spectrum) := [seq p.2 | p <- s].

(* The eigenvalues are distinct, and they and the residues are positive. *)
Definition admissible (s : spectrum) := uniq (lambdas s) && all (fun p => (0 < p.1) && (0 < p.2)) s.

(* (2.44), with any power a of lambda_I. *)
Definition F (k a : int) (s : spectrum) := sum_over_subsets s k (fun I =>
  Delta (lambdas I) ^+ 2 / Gamma (lambdas I) * product (lambdas I) ^ a * product (residues I)).
Definition T k := F k (-1).
Definition U k := F k 0.
Definition V k := F k 1.

(* (2.45), and its analogue for Novikov's equation. *)
Definition W k s := U k s * V k s - U (k + 1) s * V (k - 1) s.
Definition Z k s := T k s * U k s - T (k + 1) s * U (k - 1) s.

(* The sums for the Camassa-Holm equation. *)
Definition E (k a : int) (s : spectrum) := sum_over_subsets s k (fun I =>
  Delta (lambdas I) ^+ 2 * product (lambdas I) ^ a * product (residues I)).

(* The tilde functions (4.34): the spectrum gains lambda_0 = 0, with b_0 = 1. *)
Definition Ut k s := U k ((0, 1) :: s).
Definition Vt k s := V k ((0, 1) :: s).
Definition Wt k s := W k ((0, 1) :: s).

(** * Lemma B.1 *)

Definition identity_B1 := forall (k : nat) (x : seq K), size x = (2 * k)%N ->
  sum_over_splits x k (fun I J => Delta I ^+ 2 * Delta J ^+ 2 * Gamma I * Gamma J * product I) =
  sum_over_splits x k (fun I J => Delta I ^+ 2 * Delta J ^+ 2 * Gamma_across I J) / 2 ^+ k.

Definition identity_B2 := forall (k : nat) (x : seq K), size x = (2 * k + 1)%N ->
  sum_over_splits x k (fun I J => Delta I ^+ 2 * Delta J ^+ 2 * Gamma I * Gamma J * product I) =
  sum_over_splits x k (fun I J => Delta I ^+ 2 * Delta J ^+ 2 * Gamma_across I J) / 2 ^+ k.

Definition identity_B3 := forall (k : nat) (x : seq K), size x = (2 * k + 1)%N ->
  sum_over_splits x k (fun I J =>
    Delta I ^+ 2 * Delta J ^+ 2 * Gamma I * Gamma J * product I ^+ 2) =
  sum_over_splits x k (fun I J =>
    Delta I ^+ 2 * Delta J ^+ 2 * product I * Gamma_across I J) / 2 ^+ k.

(** * Lemma 2.20 *)

(* As in Remark 2.21, both orders of C and D count, and 2^m stands for 2^(m+1). The first sum of
   (2.46) is then the term m = 0. *)
Definition halves (J : seq K) (m : nat) :=
  sum_over_splits J m (fun C D => Delta C ^+ 2 * Delta D ^+ 2 * Gamma C * Gamma D).

Definition identity_2_47 := forall (m : nat) (J : seq K), size J = (2 * m)%N ->
  let term A B := Delta A ^+ 2 * Delta B ^+ 2 * Gamma_across A B * product B in
  sum_over_splits J m term - sum_over_splits J m.+1 term = 2 ^+ m * product J * halves J m.

Definition expansion_2_46 := forall (k : nat) (s : spectrum), admissible s ->
  W k s = \sum_(0 <= m < k.+1)
    sum_over_splits s (k%:Z - m%:Z) (fun first rest =>
    sum_over_subsets rest (2 * m)%N (fun second =>
      let I := lambdas first in let J := lambdas second in
      product (residues first) ^+ 2 * product (residues second) * 2 ^+ m *
      Delta I ^+ 4 * Delta_across I J ^+ 2 * product (I ++ J) / (Gamma I * Gamma (I ++ J)) *
      halves J m)).

(* The same then holds for Z, which is W with b_i / lambda_i for b_i. *)
Definition Z_from_W := forall (k : int) (s : spectrum), admissible s ->
  Z k s = W k [seq (p.1, p.2 / p.1) | p <- s].

Definition expansions := expansion_2_46 /\ Z_from_W.

(* The first includes T, U and V, and the last W and Z. *)
Definition positivity :=
  forall (k : nat) (a : int) (s : spectrum), admissible s -> (k <= size s)%N ->
  [/\ 0 < F k a s, 0 < E k a s
    & 0 < F k a s * F k (a + 1) s - F (k%:Z + 1) a s * F (k%:Z - 1) (a + 1) s].

(** * Lemma 4.10, for measures with finitely many atoms, and Lemma 4.12 *)

(* The measure mu has the weight p.2 at p.1, for each of its pairs p. At x = y = 0, the kernel
   x/(x + y) is 1/2. *)
Definition share (x y : K) := if x == y then 2^-1 else x / (x + y).
Definition beta (mu : spectrum) (a : nat) := \sum_(p <- mu) p.2 * p.1 ^+ a.
Definition delta (mu : spectrum) (a b : nat) :=
  \sum_(p <- mu) \sum_(q <- mu) p.2 * q.2 * share p.1 q.1 * p.1 ^+ a * q.1 ^+ b.

(* Rows and columns count from 0. *)
Definition determinant (k : nat) (entry : nat -> nat -> K) :=
  \det (\matrix_(a < k, b < k) entry a b).
Definition D k mu := determinant k (delta mu).
Definition D' k mu := determinant k (fun a b => if b is 0%N then beta mu a else delta mu a b.-1).
Definition D'' k mu := determinant k (fun a b => if b is 0%N then beta mu a else delta mu a b).

(* The measure of any admissible data, and that with the atom at 0 added, as in (4.14). *)
Definition for_both_measures (holds : spectrum -> Prop) :=
  forall s, admissible s -> holds s /\ holds ((0, 1) :: s).

Definition determinant_4_30 := for_both_measures (fun mu =>
  forall k : nat, D k mu = U k mu ^+ 2 / 2 ^+ k).
Definition determinant_4_31 := for_both_measures (fun mu =>
  forall k : nat, D' k.+1 mu = U k.+1 mu * U k mu / 2 ^+ k).
Definition determinant_4_32 := for_both_measures (fun mu =>
  forall k : nat, D'' k.+1 mu = U k.+1 mu * V k mu / 2 ^+ k).

Definition tilde_functions_4_37 := forall (k : int) (s : spectrum), admissible s ->
  [/\ Ut k s = U k s + V (k - 1) s, Vt k s = V k s & Wt k s = W k s].

End OrderedField.

(** * Real time *)

(* From here on the field is R, from Coq's standard library, with that library's operations. *)
Definition usual_reals := forall x y : R,
  [/\ 0 = IZR Z0, 1 = IZR (Zpos xH), x + y = Rplus x y, x - y = Rminus x y & x * y = Rmult x y] /\
  [/\ x / y = Rdiv x y, `|x| = Rabs x & x < y <-> Rlt x y].

(* A function of the spectral data, such as U k. *)
Definition quantity := spectrum R_realFieldType -> R.

(* The data after the time t: b_i(t) = b_i(0) exp(t / lambda_i). *)
Definition flow (s : seq (R * R)) (t : R) := [seq (p.1, p.2 * exp (t / p.1)) | p <- s].

(* f has the derivative d at t, in the sense of epsilon and delta. *)
Definition has_derivative (f : R -> R) (t d : R) := derivable_pt_lim f t d.

(** * Corollary 2.23, and its analogues *)

(* The k-th peakon from the right has this position and mass. For all admissible data and all t,
   the masses are positive, the positions are in order, and x' = velocity(u), m' = m growth(u, u_x).
   Here u_x is the mean of the two one-sided slopes, since the sign of 0 is 0. *)
Definition solves_peakon_equations (position mass : int -> quantity)
    (velocity : R -> R) (growth : R -> R -> R) :=
  forall (s : spectrum R_realFieldType) (k : nat) (t : R), admissible s -> (1 <= k <= size s)%N ->
  let x (j : nat) t := position j (flow s t) in
  let m (j : nat) t := mass j (flow s t) in
  let u := \sum_(1 <= j < (size s).+1) m j t * exp (- `|x k t - x j t|) in
  let u_x := - \sum_(1 <= j < (size s).+1)
    m j t * Num.sg (x k t - x j t) * exp (- `|x k t - x j t|) in
  [/\ has_derivative (x k) t (velocity u),
      has_derivative (m k) t (m k t * growth u u_x),
      0 < m k t
    & forall j, (k < j <= size s)%N -> x j t < x k t].

(* (2.49) solves (2.5). *)
Definition dp_position k : quantity := fun s => ln (U k s / V (k - 1) s).
Definition dp_mass k : quantity := fun s => U k s ^+ 2 * V (k - 1) s ^+ 2 / (W k s * W (k - 1) s).
Definition degasperis_procesi_peakons :=
  solves_peakon_equations dp_position dp_mass (fun u => u) (fun u u_x => - 2 * u_x).

Definition ch_position k : quantity := fun s => ln (E k 0 s / E (k - 1) 2 s).
Definition ch_mass k : quantity := fun s => E k 0 s * E (k - 1) 2 s / (E k 1 s * E (k - 1) 1 s).
Definition camassa_holm_peakons :=
  solves_peakon_equations ch_position ch_mass (fun u => u) (fun u u_x => - u_x).

Definition novikov_position k : quantity := fun s => ln (Z k s / W (k - 1) s) / 2.
Definition novikov_mass k : quantity := fun s => sqrt (Z k s * W (k - 1) s) / (U k s * U (k - 1) s).
Definition novikov_peakons :=
  solves_peakon_equations novikov_position novikov_mass (fun u => u ^+ 2) (fun u u_x => - u * u_x).

(** * Identities as they are typed *)

(* Arithmetic on quantities goes point by point. *)
Coercion constant (c : BinNums.Z) : quantity := fun s => IZR c.
Definition sum_of (f g : quantity) : quantity := fun s => f s + g s.
Definition difference_of (f g : quantity) : quantity := fun s => f s - g s.
Definition opposite_of (f : quantity) : quantity := fun s => - f s.
Definition product_of (f g : quantity) : quantity := fun s => f s * g s.
Definition quotient_of (f g : quantity) : quantity := fun s => f s / g s.
Definition power_of (f : quantity) (k : nat) : quantity := fun s => f s ^+ k.

(* dpsym's log is complex for a negative f, and then has the same derivative as this one. *)
Definition log (f : quantity) : quantity := fun s => ln `|f s|.

(* The number that is the derivative of f along the flow. *)
Definition ddt (f : quantity) : quantity :=
  fun s => epsilon (inhabits 0) (has_derivative (fun t => f (flow s t)) 0).

Definition equation (lhs rhs : quantity) := fun s => lhs s = rhs s.

(* The equation holds for all admissible data at which none of the divisors is zero. *)
Definition wherever_nonzero (divisors : seq quantity) (holds : spectrum R_realFieldType -> Prop) :=
  forall s, admissible s -> all (fun d : quantity => d s != 0) divisors -> holds s.
Definition for_every_n := wherever_nonzero [::].

Declare Scope quantity_scope.
Delimit Scope quantity_scope with quantity.
Bind Scope quantity_scope with quantity.
Number Notation BinNums.Z BinInt.Z.of_num_int BinInt.Z.to_num_int : quantity_scope.
Notation "f + g" := (sum_of f%quantity g%quantity) : quantity_scope.
Notation "f - g" := (difference_of f%quantity g%quantity) : quantity_scope.
Notation "- f" := (opposite_of f%quantity) : quantity_scope.
Notation "f * g" := (product_of f%quantity g%quantity) : quantity_scope.
Notation "f / g" := (quotient_of f%quantity g%quantity) : quantity_scope.
Notation "f ^ k" := (power_of f%quantity k%nat) : quantity_scope.
Notation "f == g" := (equation f%quantity g%quantity) : quantity_scope.
Arguments ddt _%quantity.
Arguments log _%quantity.
Arguments wherever_nonzero _ _%quantity.
Arguments for_every_n _%quantity.

(* With H(f, g) = f' g - f g', H(U_k, V_k) = H(U_(k+1), V_(k-1)). *)
Definition hirota_balance := forall k : int, 0 <= k -> for_every_n
  (ddt (U k) * V k - U k * ddt (V k) == ddt (U (k + 1)) * V (k - 1) - U (k + 1) * ddt (V (k - 1))).
