"""Proofs of primality that assume nothing."""
