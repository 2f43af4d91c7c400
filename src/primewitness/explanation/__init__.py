"""Seeing the test at work: chains step by step, and the bases that lie."""
