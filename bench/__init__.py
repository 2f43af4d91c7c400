"""Benchmarks against peers. Run `python -m bench --help`."""
