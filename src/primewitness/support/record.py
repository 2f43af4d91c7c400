"""A base for small immutable objects.

Frozen dataclasses would do, but importing `dataclasses` takes longer than the whole package.
"""

from typing import NoReturn, Self

from primewitness.support.integers import abbreviate, decimal


class Record:
    """A subclass annotates its fields, and its `__init__` puts them into `vars(self)`."""

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: {name} cannot be set")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: {name} cannot be deleted")

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={_show(value)}" for name, value in vars(self).items())
        return f"{type(self).__name__}({fields})"

    def _with(self, **changes: object) -> Self:
        """A copy with some fields changed."""
        changed = object.__new__(type(self))
        vars(changed).update(vars(self), **changes)
        return changed


def _show(value: object) -> str:
    """A repr that holds at any size."""
    from fractions import Fraction

    if isinstance(value, Fraction):
        return f"Fraction({abbreviate(value.numerator)}, {abbreviate(value.denominator)})"
    return decimal(value) if type(value) is int else repr(value)
