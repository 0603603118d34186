"""Values whose digits are proved."""

import functools
import importlib
from types import ModuleType
from typing import Any, NoReturn

from . import _native
from ._numbers import (
    DOUBLE_BITS,
    bits_for,
    default_bits,
    formula_text,
    like,
    package,
    point,
    working_bits,
)
from ._options import integer, order

MAX_DIGITS = 10_000_000
_DOUBLES = float, complex


def bits_asked(x: Any, digits: int | None) -> int:
    if digits is None:
        return working_bits(x)
    return bits_for(integer("the digits", digits, 1, MAX_DIGITS))


def polylog(n: Any, z: Any, digits: int | None = None, *, out: Any = None) -> Any:
    """Li_n(z), as the kind of number that `z` is, for an integer `n`.

    It has `digits` digits, or else the working precision of that kind. If mpmath's is above a
    double's, a float of Python or numpy gives a number of mpmath with that precision. A float is
    taken as exact, and each part of its value is correctly rounded. A ball or an interval gives one
    that contains every value. On the cut z > 1 the value is continuous from below.

    If `n` or `z` is an array or a list, they broadcast as in numpy. The values are an array of the
    type of `z`, or of its complex type if one is complex, and are written to `out` if that is given.
    An element that is not finite gives NaN, and one at a pole gives infinity.

    >>> pl.polylog(2, 0.5)
    0.5822405264650125
    >>> pl.polylog(1, 2.0)
    -3.141592653589793j
    >>> pl.polylog([2, 3], -1.0).tolist()
    [-0.8224670334241132, -0.9015426773696957]
    """
    if digits is None and out is None and isinstance(z, _DOUBLES) and default_bits() <= DOUBLE_BITS:
        value = _native.polylog_double(n, z)
        if value is not None:
            return value
    if is_array(z) or out is not None or is_array(n):
        return _arrays().polylog(n, z, digits, out)
    bits = bits_asked(z, digits)
    if digits is None and (isinstance(z, float | complex) or package(z) == "numpy"):
        theirs = default_bits()
        bits = max(bits, theirs) if theirs > DOUBLE_BITS else bits
    return one_polylog(order(n), z, bits)


def one_polylog(n: int, z: Any, bits: int) -> Any:
    return like(z, _native.polylog(n, point(z), bits), bits)


def is_array(x: Any) -> bool:
    """numpy's scalars have no length, and a `ComplexDecimal` is no plain tuple."""
    return (
        type(x) in (list, tuple, range)
        or hasattr(x, "__array__")
        and hasattr(x, "__len__")
        and not isinstance(x, str)
    )


@functools.cache
def _arrays() -> ModuleType:
    return importlib.import_module("._arrays", __package__)


def zeta(n: int, *others: NoReturn, digits: int | None = None) -> Any:
    """Riemann's zeta function at an integer, as `evaluate` gives it.

    A second argument is refused, since it may mean the digits or Hurwitz's function.

    >>> float(pl.zeta(3, digits=20))
    1.2020569031595942
    """
    if others:
        raise TypeError(
            "zeta takes one argument: write zeta(n, digits=...) for a number of digits, "
            'or evaluate("hurwitz(n, a)") for Hurwitz\'s function'
        )
    return evaluate(f"zeta({order(n)})", digits)


def evaluate(formula: Any, digits: int | None = None) -> Any:
    """The value of a formula, which is a string or an expression of SymPy or Sage.

    A string gives a number of mpmath if that is imported, at its working precision unless `digits`
    is given. Otherwise it gives a `float`, or a `Decimal` if that lacks the digits or the range.
    Each part has those digits; one that is below 10**-400 times the other may be given as 0.

    >>> float(pl.evaluate("exp(pi) - pi"))
    19.999099979189477
    """
    bits = bits_asked(formula, digits)
    return like(formula, _native.evaluate(formula_text(formula, point), bits), bits)
