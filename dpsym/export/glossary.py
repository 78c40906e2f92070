"""What each symbol means, for the sentence that ends a sheet and for a report's notation."""

import re
from collections.abc import Container, Iterable

from dpsym.export.code.identifiers import named_atoms
from dpsym.export.prose import listed
from dpsym.export.sheet import Line, Remark, entries
from dpsym.export.tex.boxes import symbol_tex

_PAPER = {
    "A B C": r"$A_k$, $B_k$, $C_k$ give the wavefunction after $k$ peakons, (2.25)",
    "S": r"$S_k$ is the transfer matrix (2.23)",
    "M": r"$M_p$ is the constant of motion (2.30)",
    "psi": r"$\psi$ is the wavefunction (2.19)",
    "c": r"$c_k$ is the residue (2.36)",
    "Wexp": r"$W^{\mathrm{exp}}_k$ is the expansion (2.46)",
    "before after shift": r"$x^{-}_k$ and $x^{+}_k$ are the intercepts of the lines (2.51) as "
    r"$t \to -\infty$ and $t \to +\infty$, and $(\Delta x)_k$ is their difference",
    "xi": r"$\xi_j$ is a characteristic curve with $j$ peakons to its left",
    "L G a": r"$L_k$ and $G_k$ are the matrices (3.11), (3.10), with products $a^{(j)}$",
    "phi Phi": r"$\phi$ is the wavefunction (3.7), and $\Phi$ holds it and its derivatives",
    "weyl_W weyl_Z": r"$W(z)$ and $Z(z)$ are the Weyl functions (3.16)",
    "green": r"$G(y, s)$ is the Green function (3.20)",
    "Q P Phat": r"$Q_k$, $P_k$ and $\widehat{P}_k$ are the approximants of Definition 4.5",
    "beta gamma delta": r"$\beta_a$, $\gamma_a$ and $\delta_{a,b}$ are the moments (4.13), (4.22)",
    "D Dp Dpp": r"$D_k$, $D'_k$ and $D''_k$ are the determinants (4.30)--(4.32)",
    "skew Pf": r"$\mathit{skew}_k$ is the matrix of skew moments, and $\mathit{Pf}_k$ its Pfaffian",
}
# Each key has the names that the clause defines, then those that it needs. They point upwards.
_CLAUSES = {
    "u u_x: x m": r"$u = \sum_k m_k e^{-|x - x_k|}$ is the wave",
    "x exp_x": r"$x_k$ are the positions of the peakons",
    "m": r"$m_k$ are the masses of the peakons",
    "X: x": r"$X_k = e^{x_k}$",
    "y": r"$y_k$ are the positions of the masses on the string",
    "g": r"$g_k$ are the masses of the string",
    "l": r"$l_k$ are the lengths of the string between its masses",
    "z": r"$z$ is the spectral parameter",
    "t": r"$t$ is the time",
    "dot Ddt": r"a dot, like $\partial_t$, is a time derivative",
    "Coeff": r"$[z^p](f)$ is the coefficient of $z^p$ in $f$",
    "theta": r"$\theta > 0$ is the parameter of a characteristic curve",
    "lambda": r"$\lambda_k$ are the eigenvalues",
    "b": r"$b_k$ are the residues",
    "Delta Gamma: lambda": r"$\Delta_I$ and $\Gamma_I$ are the products of "
    r"$\lambda_i - \lambda_j$ and of $\lambda_i + \lambda_j$ over $i < j$ in the set $I$, and "
    r"any other letter with the index $I$ is a product over $I$",
    "U: b Delta": r"$U_k = \sum_{|I|=k} b_I \Delta_I^2 / \Gamma_I$",
    "V: U": r"$V_k$ is $U_k$ with $\lambda_I b_I$ for $b_I$",
    "T: U": r"$T_k$ is $U_k$ with $b_I / \lambda_I$ for $b_I$",
    "F: U": r"$F^{[a]}_k$ is $U_k$ with $\lambda_I^a b_I$ for $b_I$",
    "E: b Delta": r"$E^{[a]}_k = \sum_{|I|=k} \Delta_I^2 \lambda_I^a b_I$",
    "W: V": r"$W_k = U_k V_k - U_{k+1} V_{k-1}$",
    "Z: T": r"$Z_k = T_k U_k - T_{k+1} U_{k-1}$",
    "Ut Vt Wt: W": r"a tilde adds $\lambda_0 = 0$ and $b_0 = 1$ to the data of a sum",
    **_PAPER,
}
_DEFINED = frozenset(name for key in _CLAUSES for name in key.partition(":")[0].split())
# Bare, these letters have their usual meaning. Any other is a working variable unless indexed.
BARE = ("z", "t", "theta")
_STEM = re.compile(r"(?P<dots>d*(?=[A-Z]))?(?P<stem>[EF](?=m?[0-9]+_)|[A-Za-z]+(?=_))")


def clauses(names: Iterable[str]) -> list[str]:
    """What these builders and variables mean, and those that their definitions need."""
    wanted, found = set(names), []
    for key, clause in reversed(_CLAUSES.items()):
        defined, _, needed = key.partition(":")
        if wanted & set(defined.split()):
            wanted |= set(needed.split())
            found.append(clause)
    return found[::-1]


def sentence(parts: list[str]) -> Remark | None:
    return Remark.of(f"Here {'; '.join(parts)}.") if parts else None


def legend(
    lines: list[Line], explained: str = "", meant: Container[str] = _DEFINED
) -> Remark | None:
    """The sentence on each symbol that neither a line nor the TeX in `explained` introduces.

    Indexed letters in `meant` have their usual meaning. The others are free variables.
    """
    lines = [entry for line in lines for entry in entries(line)]
    defined = {line.left for line in lines if line.is_definition}
    introduced = {_letter(name) for name in re.findall(r"\\?[A-Za-z]+_?", explained)}
    usual: set[str] = set()
    free: dict[str, None] = {}
    for name in (atom.name for atom in named_atoms(lines) if atom not in defined):
        match = _STEM.match(name)
        if name in BARE:
            usual.add(name)
        elif match and match["stem"] in meant:
            usual |= {match["stem"], "dot" * bool(match["dots"])}
        elif _letter(name) not in introduced:
            free["$" + symbol_tex(re.sub("_[0-9]+$", "_k", name)) + "$"] = None
    verb = "is a free variable" if len(free) == 1 else "are free variables"
    return sentence(clauses(usual) + [f"{listed([*free])} {verb}"] * bool(free))


def _letter(name: str) -> str:
    """The name up to its index: "w_" for w_1 and for w_k, which is not w."""
    return "".join(name.lstrip("\\").partition("_")[:2])
