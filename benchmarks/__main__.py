"""Prints the tables of docs/benchmarks.md. Name `proofs` or `numerics` to run only that one."""

import os
import sys
from importlib import import_module

# One thread for everyone, set before NumPy loads.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

for name in sys.argv[1:] or ("proofs", "numerics"):
    if name not in ("proofs", "numerics"):
        sys.exit(f"the benchmarks are proofs and numerics, not {name!r}")
    import_module(f"benchmarks.{name}").main()
