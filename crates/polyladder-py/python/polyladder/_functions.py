"""Numbers that are given as functions, such as `lambda: mpmath.quad(...)`.

Such a function is called at rising precision. The digits on which two runs agree count as good. A
search sees only some of them, and its answer stands if a search on them all gives it again.
"""

import importlib
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from ._native import Undecided
from ._numbers import package

T = TypeVar("T")

FIRST_DIGITS = 30
MOST_DIGITS = 250
LEAST_HELD_BACK = 5
# A run that gains fewer good digits shows that the function does not follow the precision.
LEAST_GAIN = 3
DOUBLE_DIGITS = 15


def is_function(x: Any) -> bool:
    """The constants and expressions of other packages can be called too, but are numbers."""
    return callable(x) and not package(x)


def _run(function: Callable[[], Any], digits: int, mpmath: Any) -> tuple[Any, int]:
    """The value, and the most digits that it can have."""
    with mpmath.workdps(digits):
        value = function()
        if not isinstance(value, int | float | complex) and package(value) != "mpmath":
            raise TypeError(
                f"the function must return a number of mpmath, not {type(value).__name__}"
            )
        number = +mpmath.mpmathify(value)
        if not mpmath.isfinite(number):
            raise ValueError(f"the function returned {value}")
        return number, DOUBLE_DIGITS if isinstance(value, float | complex) else digits


def _good_digits(earlier: tuple[Any, int], later: tuple[Any, int], mpmath: Any) -> int:
    gap, most = abs(later[0] - earlier[0]), min(earlier[1], later[1])
    if gap and not later[0]:
        return 0
    return min(most, int(mpmath.log10(abs(later[0]) / gap)) if gap else most) - 1


def _text(value: Any, digits: int, mpmath: Any) -> str:
    """The value with an error in its `digits`-th digit."""
    if not value:
        return "0"
    error = mpmath.nstr(abs(value) / mpmath.mpf(10) ** digits, 2, min_fixed=0, max_fixed=0)

    def part(x: Any) -> str:
        return f"({mpmath.nstr(x, digits + 2, strip_zeros=False)} +/- {error})"

    return f"{part(value.real)} + {part(value.imag)}*i" if value.imag else part(value.real)


def confirmed(
    xs: Sequence[Any],
    search: Callable[[list[Any]], T],
    answer: Callable[[T], Hashable],
    most_digits: int | None,
    is_whole: Callable[[T], bool] = bool,
) -> T:
    """A result whose `answer` is confirmed, or else a false one from all the good digits.

    One that has several parts is given early only if it `is_whole`.
    """
    mpmath = importlib.import_module("mpmath")
    most = most_digits or MOST_DIGITS
    digits = min(FIRST_DIGITS, max(2 * most // 3, 1))
    functions = {position: x for position, x in enumerate(xs) if is_function(x)}

    def items(digits: int) -> list[Any]:
        return [_text(runs[k][0], digits, mpmath) if k in runs else x for k, x in enumerate(xs)]

    runs = {k: _run(function, digits, mpmath) for k, function in functions.items()}
    good = -LEAST_GAIN
    while True:
        digits, earlier, before = min(digits + digits // 2 + 1, most), runs, good
        runs = {k: _run(function, digits, mpmath) for k, function in functions.items()}
        good = min(_good_digits(earlier[k], runs[k], mpmath) for k in runs)
        if good <= LEAST_HELD_BACK:
            raise ValueError(f"two runs of the function agree to only {max(good, 0)} digits")
        result = search(items(good))
        seen = good - max(LEAST_HELD_BACK, good // 5)
        is_last = digits >= most or good < before + LEAST_GAIN
        is_due = result and (is_last or is_whole(result))
        if is_due and answer(search(items(seen))) == answer(result):
            return result
        if is_last:
            break
    if result:
        raise Undecided(
            f"an answer needs all {good} good digits, and none are left to confirm it; "
            "raise `digits`, or pass the value itself"
        )
    return result
