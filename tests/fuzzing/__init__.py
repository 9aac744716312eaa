"""A seeded mutation fuzzer for every reader and for the native module.

PYTHONPATH=tests python -m fuzzing --cases 2000
"""
