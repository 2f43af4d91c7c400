"""Auditing OpenSSH moduli."""

import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import primewitness as pw
from bench.harness import Row, race, threads


def run(quick: bool) -> Iterator[Row]:
    with threads(64):  # 11 mod 24 is the class for which ssh-keygen takes 2 as the generator.
        moduli = [
            pw.random_prime(2048, safe=True, residue_class=(11, 24), rng=random.Random(seed))
            for seed in range(1 if quick else 6)
        ]
    with tempfile.TemporaryDirectory() as folder:
        path, screened = Path(folder, "moduli"), Path(folder, "screened")
        path.write_text("".join(f"20260101000000 2 6 100 2047 2 {p:X}\n" for p in moduli))

        def ssh_keygen() -> None:
            screened.unlink(missing_ok=True)
            command = ["ssh-keygen", "-M", "screen", "-O", "prime-tests=64", "-f", path, screened]
            subprocess.run(command, check=True, capture_output=True)
            assert len(screened.read_text().splitlines()) == len(moduli)

        def ours() -> None:
            assert pw.audit(path)

        yield race(
            "`audit`, 2048-bit modulus, 64 rounds",
            ours,
            {"`ssh-keygen -M screen`": ssh_keygen},
            units=len(moduli),
            repeats=5,
            target=5,
            note="we prove p from q; it runs rounds on both",
        )
