"""Elliptic-curve primality proving: Atkin and Morain's method, in its fast form.

Nothing here is trusted. It only proposes steps, which `proving/checks.py` judges.
"""
