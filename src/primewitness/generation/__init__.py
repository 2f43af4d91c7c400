"""Random, safe and neighbouring primes."""
