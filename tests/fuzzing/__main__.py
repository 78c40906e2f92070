"""Fuzz for a stated processor time, and count the verdicts. The status is 1 if any was wrong."""

import argparse
import itertools
import sys
import time
from collections import Counter

from tests.fuzzing.judge import ROUTES, judge
from tests.fuzzing.statements import Maker
from tests.fuzzing.trees import as_text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--seed", type=int, default=1000, help="of the first statement")
    parser.add_argument("--routes", nargs="+", choices=ROUTES, default=ROUTES)
    options = parser.parse_args()
    counts = Counter()
    for seed, route in ((s, r) for s in itertools.count(options.seed) for r in options.routes):
        if time.process_time() > options.seconds:
            break
        try:
            counts[route, judge(seed, route)] += 1
        except Exception as error:
            counts[route, "wrong"] += 1
            lhs, relation, rhs, hypotheses, _ = Maker(seed).statement()
            assumed = "".join(f", if {as_text(a)} < {as_text(b)}" for a, b in hypotheses)
            print(f"{seed} {route}: {as_text(lhs)} {relation} {as_text(rhs)}{assumed}\n  {error!r}")
    for (route, fate), count in sorted(counts.items()):
        print(f"{count:7} {route}: {fate}")
    return int(any(fate == "wrong" for _, fate in counts))


if __name__ == "__main__":
    sys.exit(main())
