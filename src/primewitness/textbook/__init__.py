"""Each algorithm once, on mpz, written to be read. The engines are tested against these."""
