"""The flow from a number to its verdict. Read primality.py first."""
