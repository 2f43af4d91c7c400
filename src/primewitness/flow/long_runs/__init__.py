"""Runs of one number that are watched, saved, or sent to an executor."""

from primewitness.flow.long_runs.run import LongRun

__all__ = ["LongRun"]
