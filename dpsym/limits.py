"""Size limits, in one place. docs/limits.md explains them."""

import numbers

from dpsym.errors import InputError, LimitError

SYMBOLIC_SIZE = 12
CLAIM_SIZE = 100
NUMERIC_SIZE = 1000
RATIONAL_SIZE = 60
TERMS = 50_000
PRINTED_SIZE = 5_000_000
EXPANDED_SIZE = 5
WRITTEN_OUT_SIZE = 8
NARROWEST = 150
WIDEST = 2000
DIGITS = 10_000
PRECISION_BITS = 1 << 22
ZERO_DIGITS = 5000
SPREAD = 1_000_000
COLLISION_STEPS = 100_000
COLLISION_BITS = 40_000
SHOCK_NODES = 100
SHOCK_BITS = 2048
SHOCK_STEPS = 10_000
SHOCK_STEEP_STEPS = 160
SHOCK_ZERO_DIGITS = 300
TIMES = 100_000_000
GRID_POINTS = 4_000_001
NUMBER_LENGTH = 100_000
DECIMAL_EXPONENT = 10_000
FILE_BYTES = 16 << 20
SOLVER_FILE_BYTES = 256 << 20
EXPRESSION_LENGTH = 20_000
STATEMENT_LENGTH = 1_000_000
NESTING = 50
EXCLUSION_NESTING = 3
EXPONENT = 1000
MATRIX_EXPONENT = 8
DEGREE = 10_000
TOTAL_DEGREE = 1_000_000
NUMBER_BITS = 1 << 20
DERIVATIVE_ORDER = 6
PLOTTED_TIMES = 100_000
FRAMES = 1000
CURVES = 200
SHOWN_CLAIM_SIZE = 4
JOBS = 256
SERIES_TERMS = 25_000
WRITTEN_OUT_TOKENS = 200_000
DIFFERENTIATIONS = 30
STATEMENTS = 10_000
SEARCH_TERMS = 200_000
SEARCH_RULES = 400
CASES = 200
COQ_TERMS = 20_000
COQ_BASE_CASE = 6


def shortened(value: object) -> str:
    """The value as one short printable line, for a message."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"a number of {value.bit_length()} bits"
    try:
        text = repr(value) if isinstance(value, str) else " ".join(str(value).split())
    except (ValueError, RecursionError):
        return "a very long value"
    return text if len(text) <= 60 else text[:57] + "..."


def whole_number(name: str, value: object, lowest: int | None, highest: int | None = None) -> int:
    """The value as an int, if it is an integer in the range."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {shortened(value)}")
    number = int(value)
    if lowest is not None and number < lowest:
        raise InputError(f"{name} must be at least {lowest}, not {shortened(number)}")
    if highest is not None and number > highest:
        raise LimitError(f"{name} must be at most {highest}, not {shortened(number)}")
    return number


def checked_digits(digits: int | None) -> int | None:
    return None if digits is None else whole_number("digits", digits, 1, DIGITS)


def check_terms(count: int) -> None:
    """Refuse a formula that would have too many terms, before building any."""
    if count > TERMS:
        raise LimitError(f"this formula has {shortened(count)} terms, and the limit is {TERMS}")


def symbolic_size(n: object) -> int:
    size = whole_number("n", n, 1)
    if size > SYMBOLIC_SIZE:
        raise LimitError(
            f"n = {shortened(size)} is beyond the limit of {SYMBOLIC_SIZE} "
            "for formulas, "
            f"which grow like 2^n; numerical solutions go up to n = {NUMERIC_SIZE}"
        )
    return size


def chosen_size(n: int | None, all_n: bool, largest: int) -> int | None:
    """3 by default, and None for every size."""
    if all_n and n is not None:
        raise InputError("give a size n or ask for all n, but not both")
    return None if all_n else whole_number("n", 3 if n is None else n, 1, largest)
