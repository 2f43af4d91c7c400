"""FLINT's prover and factorer, from the extra `flint`.

FLINT holds the GIL and cannot be interrupted, so all but short calls run in a child process,
which is killed when the caller stops waiting.
"""

import os
import subprocess
import sys
import tempfile

from primewitness.errors import PrimewitnessError, import_extra

# Up to these sizes a call takes a fraction of a second.
_SHORT_PROOF_BITS = 400
_SHORT_FACTORING_BITS = 128

_CHILD = """
import sys
if sys.platform == "linux":  # Die with the parent, even if it is killed outright.
    import ctypes
    ctypes.CDLL(None).prctl(1, 9)
import flint
n = flint.fmpz(int(sys.stdin.read(), 16))
numbers = [n.is_prime()] if sys.argv[1] == "prove" else [x for pair in n.factor() for x in pair]
print(*(hex(int(x)) for x in numbers))
"""


def is_proven_prime(n: int) -> bool:
    """FLINT's unconditional test: n ± 1 methods where they apply, and otherwise APR-CL."""
    flint = import_extra("flint", extra="flint", purpose="proving a number of this size and form")
    if n.bit_length() <= _SHORT_PROOF_BITS:
        answer = int(flint.fmpz(n).is_prime())
    else:
        (answer,) = _in_child("prove", n)
    if answer not in (0, 1):
        raise PrimewitnessError("FLINT could not decide whether the number is prime")
    return answer == 1


def prime_factors(n: int) -> list[tuple[int, int]]:
    """Each prime of n, with its multiplicity."""
    flint = import_extra("flint", extra="flint", purpose="finishing a factorization")
    if n.bit_length() <= _SHORT_FACTORING_BITS:
        return [(int(p), int(k)) for p, k in flint.fmpz(n).factor()]
    numbers = _in_child("factor", n)
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _in_child(action: str, n: int) -> list[int]:
    search_path = os.pathsep.join(os.path.abspath(folder) for folder in sys.path)
    with (
        tempfile.TemporaryDirectory() as folder,  # The quadratic sieve writes files.
        subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, action],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=folder,
            env=os.environ | {"PYTHONPATH": search_path, "TMPDIR": folder},
            text=True,
        ) as child,
    ):
        try:
            output, errors = child.communicate(hex(n))
        finally:
            child.kill()
            child.wait()
    if child.returncode != 0:
        last_words = (errors or output).strip()[-200:]
        raise PrimewitnessError(f"FLINT ended with status {child.returncode}: {last_words}")
    return [int(word, 16) for word in output.split()]
