"""The file in which a Miller run keeps its place. docs/formats.md describes it."""

import hashlib
import json
import os
import re
import time
from pathlib import Path
from typing import Any

from gmpy2 import mpz

from primewitness.bases import BaseSelector, MillerBases
from primewitness.errors import CheckpointError
from primewitness.flow.tally import Tally
from primewitness.support.files import write_atomically
from primewitness.support.integers import decimal

_FORMAT = "primewitness-checkpoint"
_VERSION = 1
_SAVE_SECONDS = 2.0
_MOST_BYTES = 1 << 20


class Checkpoint:
    """A file that is absent, or is known to belong to this run."""

    def __init__(self, path: str | os.PathLike[str], n: int, selector: BaseSelector) -> None:
        if type(selector) is not MillerBases:
            raise ValueError(
                "a checkpoint is for Miller's test: choose MillerBases or --method miller"
            )
        self._name = os.fspath(path)
        self._path = Path(os.path.realpath(path))  # Saving must not replace a link to the file.
        self._n = n
        self._run = {
            "n": decimal(n),
            "selector": {
                "name": "miller",
                "bound": selector.bound,
                "primes_only": selector.primes_only,
            },
        }
        self._saved_at = -float("inf")
        self._place = self._load()

    def resume(self, tally: Tally) -> None:
        """Move the tally to the saved place."""
        if not tally.resume(*self._place):
            raise self._refusal("is damaged: it counts more rounds than the test has")

    def note(self, tally: Tally) -> None:
        """Remember the place of a tally that is still passing, and save every few seconds."""
        self._place = (tally.rounds, tally.root)
        if time.monotonic() - self._saved_at >= _SAVE_SECONDS:
            self.save()

    def save(self) -> None:
        """Replace the file in one step, so that a crash leaves the old place or the new."""
        rounds, root = self._place
        record = {"format": _FORMAT, "version": _VERSION, **self._run, "rounds": rounds}
        record["root"] = None if root is None else decimal(root)
        record["sha256"] = _digest(record)
        try:
            write_atomically(self._path, json.dumps(record, indent=2) + "\n", 0o600)
        except OSError as error:
            raise CheckpointError(
                f"the checkpoint {self._name} cannot be written: {error.strerror}"
            ) from error
        self._saved_at = time.monotonic()

    def _load(self) -> tuple[int, int | None]:
        if not self._path.exists():
            return 0, None
        record = self._read()
        version = record.get("version")
        if type(version) is int and version > _VERSION:
            raise self._refusal(
                f"is from a newer primewitness (format {version}): upgrade to use it"
            )
        if record.pop("sha256", None) != _digest(record) or version != _VERSION:
            raise self._refusal("is damaged: its checksum does not match")
        if record.get("n") != self._run["n"]:
            raise self._refusal("belongs to a run on another number")
        if record.get("selector") != self._run["selector"]:
            raise self._refusal("belongs to a run with another selector")

        rounds, root = record.get("rounds"), record.get("root")
        if type(rounds) is not int or not 0 <= rounds < 2**62:
            raise self._refusal("is damaged: its count of rounds is not valid")
        if root is None:
            return rounds, None
        value = mpz(root) if isinstance(root, str) and re.fullmatch("[0-9]+", root) else self._n
        if not 0 < value < self._n or (value * value + 1) % self._n:
            raise self._refusal("is damaged: its root is no square root of -1")
        return rounds, int(value)

    def _read(self) -> dict[str, Any]:
        if not self._path.is_file():
            raise self._refusal("is not a regular file")
        try:
            with self._path.open("rb") as file:
                record = json.loads(file.read(_MOST_BYTES))
        except OSError as error:
            raise self._refusal(f"cannot be read: {error.strerror}") from error
        except (ValueError, RecursionError):
            raise self._refusal("is damaged, or is no checkpoint: it is not JSON") from None
        if not isinstance(record, dict) or record.get("format") != _FORMAT:
            raise self._refusal("is some other kind of file")
        return record

    def _refusal(self, why: str) -> CheckpointError:
        return CheckpointError(
            f"the checkpoint {self._name} {why}. It is untouched; name another file to start anew"
        )


def _digest(record: dict[str, Any]) -> str:
    text = json.dumps(record, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()
