"""`pslq` and `findpoly`, with the conventions of mpmath."""

import math
import warnings
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from . import _native
from ._functions import confirmed, is_function
from ._numbers import given, real
from ._options import Progress, integer, is_unlimited, listed, reporter

# By default, mpmath's coefficients are below this.
USUAL_LIMIT = 1000


class WeakEvidence(UserWarning):
    """A relation has fewer than six digits beyond chance, though more than two."""


def _height(maxcoeff: Any) -> int | None:
    """The largest coefficient that is allowed."""
    return None if is_unlimited(maxcoeff) else max(math.ceil(real(maxcoeff)) - 1, 0)


def _within(
    xs: Sequence[Any], degree: int | None, tol: Fraction, maxcoeff: Any, progress: Progress
) -> list[int] | None:
    """Any short vector within the tolerance, among the numbers or among the powers of the first."""
    if tol <= 0:
        raise ValueError("tol must be positive")
    height = _height(USUAL_LIMIT if maxcoeff is None else maxcoeff)
    values = [real(x, 2 * math.ceil(1 / tol).bit_length() + 64) for x in xs]
    lists = [values] if degree is None else _powers(values[0], degree)
    for numbers in lists:
        ratios = [x.as_integer_ratio() for x in numbers]
        found = _native.within_tolerance(ratios, tol.as_integer_ratio(), height, reporter(progress))
        if found:
            return found
    return None


def _powers(x: Fraction, degree: int) -> Iterable[list[Fraction]]:
    powers = [Fraction(1)]
    for _ in range(degree):
        powers = [*powers, powers[-1] * x]
        yield powers


def _without_tolerance(
    xs: Sequence[Any], degree: int | None, maxcoeff: Any, progress: Progress
) -> list[int] | None:
    """A relation that random numbers would rarely have, with a warning if it is no finding."""

    def once(items: Sequence[Any]) -> tuple[list[int], float | None] | None:
        numbers = [given(x) for x in items]
        return _native.plausible(numbers, degree, _height(maxcoeff), reporter(progress))

    if any(map(is_function, xs)):
        found = confirmed(xs, once, lambda found: found and tuple(found[0]), None)
    else:
        found = once(xs)
    if found is None:
        return None
    coefficients, weak_evidence = found
    if weak_evidence is not None:
        message = f"this relation has only {math.floor(weak_evidence)} digits beyond chance"
        warnings.warn(message, WeakEvidence, stacklevel=3)
    return coefficients


def pslq(
    x: Iterable[Any],
    tol: Any = None,
    maxcoeff: Any = None,
    maxsteps: int | None = None,
    verbose: Progress = False,
) -> list[int] | None:
    """Integers m with sum(m[i] * x[i]) = 0, or None, as mpmath's `pslq` gives them.

    The working precision is the accuracy; as in mpmath, its last quarter may be wrong. At most 1 in
    100 lists of random numbers gives a relation, and one with fewer than six digits beyond chance
    comes with a `WeakEvidence` warning. With `tol`, any vector counts whose sum is below `tol`
    times the norm of `x`, whatever its evidence, and `maxcoeff` is 1000 unless it is given.

    With `maxcoeff` or `tol`, the coefficients are below `maxcoeff`, and None means that there is no
    such relation. If that cannot be settled, `Undecided` is raised. `maxsteps` sets no limit.

    >>> import math
    >>> pl.pslq([math.log(2), math.log(3), math.log(12)])
    [2, 1, -1]
    >>> pl.pslq([-1, math.pi], tol=0.01)
    [22, 7]
    """
    xs = listed(x, "numbers")
    if tol is None:
        return _without_tolerance(xs, None, maxcoeff, verbose)
    return _within(xs, None, real(tol), maxcoeff, verbose)


def findpoly(
    x: Any,
    n: int = 1,
    asc: bool | None = None,
    *,
    tol: Any = None,
    maxcoeff: Any = None,
    maxsteps: int | None = None,
    verbose: Progress = False,
) -> list[int] | None:
    """The minimal polynomial of `x` if its degree is at most `n`, or None.

    It stands in for mpmath's `findpoly`, and the options are those of `pslq`. The leading
    coefficient is positive. It comes first, or last if `asc` is true.

    >>> pl.findpoly(1 + 2**0.5, 2)
    [1, -2, -1]
    >>> pl.findpoly(1.4142, 2, asc=True, tol=1e-4, maxcoeff=10)
    [-2, 0, 1]
    """
    if not isinstance(n, str) and n is not None and n < 1:
        raise ValueError("n cannot be less than 1")
    degree = integer("n", n, 1)
    if tol is None:
        found = _without_tolerance([x], degree, maxcoeff, verbose)
    else:
        found = _within([x], degree, real(tol), maxcoeff, verbose)
    if not found:
        return None
    while not found[-1]:
        found.pop()
    polynomial = [m if found[-1] > 0 else -m for m in found]
    return polynomial if asc else polynomial[::-1]
