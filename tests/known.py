"""Numbers from the literature."""

from pathlib import Path

DATA = Path(__file__).parent / "data"


def listed(name):
    """All such pseudoprimes below 10^6, as tools/make_pseudoprime_lists.py made them."""
    return list(map(int, (DATA / f"{name}.txt").read_text().split()))


_P = int(
    "2967449566868551055015417464290533273077199179985304335099507553127683875317177019959423"
    "8596428121188033664754218345562493168782883"
)
# Arnault (1995): a Carmichael number of 397 digits that passes every base below 307.
ARNAULT_FACTORS = (_P, 313 * (_P - 1) + 1, 353 * (_P - 1) + 1)
ARNAULT = ARNAULT_FACTORS[0] * ARNAULT_FACTORS[1] * ARNAULT_FACTORS[2]

# Elements of Z_n[x]/(x² - 2) for n = 1033·1051, each set of which fails one check alone.
FROBENIUS_N = 1085683
FROBENIUS_FAILURES = {
    "w^4": [(18593, 150818)],
    "y^2 + y + 1": [(2828, 295857)],
    "same w": [(90742, 241820), (6631, 241205)],
    "same y": [(90742, 241820), (217201, 441510)],
}
