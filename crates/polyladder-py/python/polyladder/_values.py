"""Values whose digits are proved."""

import sys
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
from ._options import integer

MAX_ORDER = 1_000_000
MAX_DIGITS = 10_000_000


def _order(n: Any) -> int:
    return integer("the order", n, -MAX_ORDER, MAX_ORDER)


def _bits(x: Any, digits: int | None) -> int:
    if digits is None:
        return working_bits(x)
    return bits_for(integer("the digits", digits, 1, MAX_DIGITS))


def polylog(n: int, z: Any, digits: int | None = None) -> Any:
    """Li_n(z), as the kind of number that `z` is, for an integer `n`.

    It has `digits` digits, or else the working precision of that kind. If mpmath's is above a
    double's, a float of Python or numpy gives a number of mpmath with that precision. A float is
    taken as exact, and each part of its value is correctly rounded. A ball or an interval gives one
    that contains every value. On the cut z > 1 the value is continuous from below.

    A numpy array gives an array of the same type, or of its complex type if a value is complex. An
    element that is not finite gives NaN, and one at a pole gives infinity.

    >>> pl.polylog(2, 0.5)
    0.5822405264650125
    >>> pl.polylog(1, 2.0)
    -3.141592653589793j
    """
    if package(z) == "numpy" and isinstance(z, sys.modules["numpy"].ndarray):
        return _on_array(_order(n), z, digits)
    bits = _bits(z, digits)
    if digits is None and (isinstance(z, float | complex) or package(z) == "numpy"):
        theirs = default_bits()
        bits = max(bits, theirs) if theirs > DOUBLE_BITS else bits
    return _polylog(_order(n), z, bits)


def _polylog(n: int, z: Any, bits: int) -> Any:
    return like(z, _native.polylog(n, point(z), bits), bits)


def _on_array(n: int, z: Any, digits: int | None) -> Any:
    numpy = sys.modules["numpy"]
    if isinstance(z, numpy.ma.MaskedArray):
        return numpy.ma.array(_on_array(n, z.filled(0), digits), mask=z.mask)
    # Every integer up to this size is a double.
    if z.dtype.kind in "biu" and (z.size == 0 or max(int(z.max()), -int(z.min())) <= 2**53):
        z = z.astype(float)
    if digits is not None or z.dtype.char not in "fdFD":
        return _by_elements(n, z, digits)
    points = z.astype(complex).tobytes()
    values = numpy.frombuffer(_native.polylog_array(n, points, z.dtype.char in "fF"), complex)
    if z.dtype.kind == "c" or values.imag.any():
        return values.astype(numpy.result_type(z.dtype, 1j)).reshape(z.shape)
    return values.real.astype(z.dtype).reshape(z.shape)


def _by_elements(n: int, z: Any, digits: int | None) -> Any:
    numpy = sys.modules["numpy"]

    def value(entry: Any) -> Any:
        is_float = isinstance(entry, numpy.inexact | float | complex)
        kind = type(entry) if is_float else float
        if is_float and not numpy.isfinite(entry):
            return kind(numpy.nan)
        if n <= 1 and entry == 1:
            return kind(numpy.inf)
        return _polylog(n, entry, _bits(entry, digits))

    values = numpy.array([value(entry) for entry in z.flat]).reshape(z.shape)
    if digits is None and z.dtype.kind in "fc":
        is_complex = values.dtype.kind == "c"
        return values.astype(numpy.result_type(z.dtype, 1j) if is_complex else z.dtype)
    return values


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
    return evaluate(f"zeta({_order(n)})", digits)


def evaluate(formula: Any, digits: int | None = None) -> Any:
    """The value of a formula, which is a string or an expression of SymPy or Sage.

    A string gives a number of mpmath if that is imported, at its working precision unless `digits`
    is given. Otherwise it gives a `float`, or a `Decimal` if that lacks the digits or the range.
    Each part has those digits; one that is below 10**-400 times the other may be given as 0.

    >>> float(pl.evaluate("exp(pi) - pi"))
    19.999099979189477
    """
    bits = _bits(formula, digits)
    return like(formula, _native.evaluate(formula_text(formula, point), bits), bits)
