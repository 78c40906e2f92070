"""A seeded differential fuzzer: `prove` against mpmath. For a long run:

python -m tests.fuzzing --seconds 300 --seed 1000
"""
