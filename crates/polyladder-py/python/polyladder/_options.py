"""The options that many functions share."""

import math
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from . import _native

Progress: TypeAlias = bool | Callable[[str], object]
Path: TypeAlias = str | os.PathLike[str]


def reporter(progress: Progress) -> Callable[[str], object] | None:
    if callable(progress):
        return progress
    return (lambda message: print(message, file=sys.stderr)) if progress else None


MAX_ORDER = 1_000_000


def integer(name: str, value: Any, least: int, most: int = 2**31 - 1) -> int:
    """An integer of any package, or a float that is one."""
    try:
        is_integer = not isinstance(value, str) and bool(value == int(value))
    except (ValueError, OverflowError):
        is_integer = False
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not is_integer or not least <= int(value) <= most:
        raise ValueError(f"{name} must be an integer of at least {least}, and at most {most}")
    return int(value)


def order(n: Any) -> int:
    return integer("the order", n, -MAX_ORDER, MAX_ORDER)


def optional(name: str, value: Any, least: int) -> int | None:
    return None if value is None else integer(name, value, least)


def seconds(name: str, value: float | None) -> float | None:
    if value is not None and not 0 <= value <= 1e8:
        raise ValueError(f"{name} must be a number of seconds from 0 to 100000000")
    return None if value is None else float(value)


def _is_infinite(x: Any) -> bool:
    try:
        return float(x) == math.inf and bool(x == 2 * x)
    except (TypeError, ValueError, OverflowError):
        return False


def is_unlimited(limit: Any) -> bool:
    return limit is None or _is_infinite(limit)


def listed(xs: Iterable[Any], noun: str) -> list[Any]:
    if isinstance(xs, str | bytes):
        raise TypeError(f"expected a list of {noun}, not one string")
    # Going through a dict or a data frame gives its labels, which may look like numbers.
    if isinstance(xs, Mapping) or hasattr(xs, "columns") and hasattr(xs, "ndim"):
        raise TypeError(f"expected a list of {noun}, not a {type(xs).__name__}; pass its values")
    return list(xs)


def threads() -> int:
    """The number of threads that work may use.

    It is that of `set_threads`, of the variable RAYON_NUM_THREADS or OMP_NUM_THREADS, or of the cores.
    It is lowered to the number of cores, or to 8 if there are fewer.

    >>> pl.threads() >= 1
    True
    """
    return _native.threads()


def set_threads(count: int | None) -> None:
    """Limits later work to `count` threads. `None` goes back to the default.

    >>> pl.set_threads(1)
    >>> pl.threads()
    1
    >>> pl.set_threads(None)
    """
    _native.set_threads(0 if count is None else integer("count", count, 1))
