"""Integers at the boundary, records, progress and stopping."""
