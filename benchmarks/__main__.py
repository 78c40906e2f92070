"""Prints the tables of docs/benchmarks.md. Name some of the PARTS to run only those."""

import os
import sys
from importlib import import_module

# One thread for everyone, set before NumPy loads.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

PARTS = ("proofs", "statements", "coq", "numerics", "shocks")

for name in sys.argv[1:] or PARTS:
    if name not in PARTS:
        sys.exit(f"the benchmarks are {', '.join(PARTS)}, not {name!r}")
    import_module(f"benchmarks.{name}").main()
