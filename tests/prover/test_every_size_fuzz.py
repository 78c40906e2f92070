"""True statements, their near misses, and late failures, against exact values at small n.

The prover is called on its own, since the search for counterexamples that users get first would
hide a wrong proof. That search is the oracle here: it shares no code with the prover.
"""

import random
import re

import pytest

from dpsym.errors import Undecided
from dpsym.language.tokens import Misplaced
from dpsym.proof.verdict import Refuted, Transcript
from dpsym.prover.from_text import every_size
from dpsym.prover.from_text.points import Search
from dpsym.prover.from_text.statements import statement_of
from dpsym.theory.equations import equation_named

# From the paper and from the literature on the three equations, as differences that vanish.
IDENTITIES = [
    "F(@+1,#-1)*F(@,#+1) - F(@+2,#-1)*F(@-1,#+1) - ddt(F(@+1,#))*F(@,#) + F(@+1,#)*ddt(F(@,#))",
    "Z(@+1)*W(@-1) + U(@)^4 - Z(@)*W(@)",
    "ddt(W(@)) - 2*(ddt(U(@))*V(@) - ddt(U(@+1))*V(@-1))",
    "E(@+1,#)*E(@-1,#+2) - E(@,#)*E(@,#+2) + E(@,#+1)^2",
    "ddt(ddt(E(@,#)))*E(@,#) - ddt(E(@,#))^2 - E(@+1,#-2)*E(@-1,#+2)",
]
STATEMENTS = """
dp: ddt(x(k)) == sum(m(j)*exp_x(j)/exp_x(k), j, 1, k) + sum(m(j)*exp(x(k) - x(j)), j, k+1, n)
dp: ddt(m(k)) == 2*m(k)*sum(m(j)*sign(x(k) - x(j))*exp(-abs(x(k) - x(j))), j, 1, n)
dp: sum(m(j)*exp_x(j), j, 1, n-k)*W(k) == T(k+1)*V(k) - T(k+2)*V(k-1)
dp: sum(m(j) - 1/lambda(j), j, 1, n) == 0
dp: sum(ddt(m(j)), j, 1, n) == 0
dp: x(k) == log(U(n+1-k)/V(n-k))
dp: abs(x(k) - x(1)) == x(k) - x(1)
dp: M(1)^2 - 2*M(2) == sum(1/lambda(j)^2, j, 1, n)
dp: A == prod(1 - z/lambda(j), j, 1, n)
dp: A(lambda(k)) == 0
dp: Z(31)*W(29) + U(30)^4 == Z(30)*W(30)
dp: M(n)*prod(2*lambda(j), j, 1, n) == 2^n
dp: coeff(A, z, k) == (-1)^k*M(k)
dp: Dp(k)^2 == 2*D(k)*D(k-1)
dp: Dpp(k)*Ut(k-1) == Dp(k)*V(k-1)
dp: sum(U(j+1) - U(j-1), j, 1, k) == U(k+1) + U(k) - U(1) - 1
dp: sum(2*j - 1, j, 1, k) == k^2
dp: ddt(sum(b(j)^2*lambda(j), j, 1, n)) == 2*sum(b(j)^2, j, 1, n)
dp: U(k)*V(k) > U(k+1)*V(k-1)
dp: sqrt(U(k)^2*4^k) >= 2^k*U(k)
dp: U(k+1)*ddt(V(k-1)) >= 0
dp: (n - k)*M(k) >= 0
dp: x(k) < x(k+1)
ch: exp_x(k) < exp_x(k+1)
ch: ddt(x(k)) == u(x(k))
ch: M(1) >= sum(m(j), j, 1, n)
ch: sum(m(j)/exp_x(j), j, n+1-k, n) == E(k-1,3)/E(k,1)
novikov: ddt(m(k)) == -m(k)*u(x(k))*u_x(x(k))
novikov: m(k) == sqrt(Z(n+1-k)*W(n-k))/(U(n+1-k)*U(n-k))
novikov: M(1) == sum(m(j)*u(x(j)), j, 1, n)
""".strip().split("\n")
CHANGES = {
    r"\bk\b": ["(k+1)", "(k-1)", "n", "1", "(n+1-k)", "(2*k)"],
    r"\bn\b": ["(n+1)", "(n-1)", "k", "2"],
    r"\b[0-9]\b": ["0", "1", "2", "3"],
    r" [-+] ": [" - ", " + "],
    r"\b[TUVWZ]\b": [*"TUVWZ"],
    r"\b(?:m|exp_x|b|lambda)\b": ["m", "exp_x", "b", "lambda"],
    r"\b(?:ddt|abs|sign|sqrt)\b": ["", "ddt", "abs"],
    r"==|[<>]=?": ["==", "<", "<=", ">", ">="],
}


@pytest.fixture(autouse=True)
def _without_the_claims(monkeypatch):
    """They have tests of their own, and cost most of the time."""
    monkeypatch.setattr(every_size, "rest_on", lambda *_: None)


def read(line):
    equation, _, text = line.rpartition(": ")
    return statement_of(text, equation_named(equation or "dp"))


def is_proved(line):
    statement = read(line)
    try:
        every_size.prove_every_size(statement.relation, statement.equation, Transcript())
    except Undecided:
        return False
    return True


def fails_somewhere(line, largest=5):
    statement = read(line)
    search = Search(statement, Transcript())
    try:
        for n in range(1, largest + 1):
            search.over([*statement.cases(n), *statement.cases(n, ends=True)], symbolic=False)
    except Refuted:
        return True
    except Misplaced:
        pass  # An exponent or an index that is not allowed has no value to compare.
    return False


def near_miss(line, generator):
    places = [(found, new) for old, new in CHANGES.items() for found in re.finditer(old, line)]
    found, replacements = generator.choice(places)
    new = generator.choice([text for text in replacements if text != found.group()])
    return line[: found.start()] + new + line[found.end() :]


def true_identity(generator):
    """Known identities, moved, differentiated, multiplied by anything and added."""
    anchor = generator.choice(["k", "k", "n-k", "n-1", "2"])

    def placed(pattern):
        index, power = f"{anchor}{generator.randint(-1, 1):+d}", str(generator.randint(-1, 1))
        return pattern.replace("@", index).replace("#", power)

    def term():
        cofactor = placed(generator.choice(["U(@)", "W(@)", "1/V(k)", "z", "ddt(T(@))", "U(1)"]))
        derivative = generator.choice(["", "", "ddt"])
        identity = placed(generator.choice(IDENTITIES))
        return f"{generator.randint(1, 10**20)}*{cofactor}*{derivative}({identity})"

    return f"{term()} == {term()}"


@pytest.mark.parametrize("line", STATEMENTS)
def test_true_statements_are_proved_and_their_false_neighbours_are_not(line):
    generator = random.Random(line)
    assert is_proved(line)
    for changed in (near_miss(line, generator) for _ in range(2)):
        assert not (is_proved(changed) and fails_somewhere(changed, 4)), changed


@pytest.mark.parametrize("seed", range(10))
def test_combinations_of_identities_are_proved_and_their_false_neighbours_are_not(seed):
    generator = random.Random(seed)
    line = true_identity(generator)
    assert is_proved(line), line
    changed = near_miss(line, generator)
    assert not (is_proved(changed) and fails_somewhere(changed)), changed


@pytest.mark.parametrize(
    "line",
    [
        # These hold for every n below 40.
        "Z(k+1)*W(k-1) + U(k)^4 + U(k+40) == Z(k)*W(k)",
        "V(n)*T(n) + U(n-40) == U(n)^2",
        "ddt(V(1)) + U(40) == U(1)",
        "M(40) == 0",
        "sum(m(j), j, 40, n) == 0",
        "sum(b(j), j, 1, 40)*U(1) == U(1)^2",
        "sign(n - 40) == -1",
        "U(k-40) <= 0",
        # These hold but for an end value of k, or of n.
        "sum(U(j) - U(j-1), j, 2, k) == U(k) - U(1)",
        "sum(U(j) - U(j-1), j, k+1, n) == U(n) - U(k)",
        "sum((U(j+1) - U(j))/U(k+1), j, k+1, n) == -1",
        "sign(U(k)) == 1",
        "sign(x(n) - x(k)) == 1",
        "sum(m(j), j, 1, n-1) == M(1) - m(n) + 0^(n-1)",
        "ddt(U(k-1)) > 0",
        "W(k+1) > 0",
        "x(1) < x(n)",
        # A complex z has no sign.
        "z^2 >= 0",
        "abs(A)^2 == A^2",
    ],
)
def test_statements_that_fail_late_or_at_an_end_are_not_proved(line):
    assert not is_proved(line)
