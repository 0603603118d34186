"""Python's own numbers, strings, and the fractions of any package."""

import decimal
import math
import sys
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any, NamedTuple

from .common import DOUBLE_BITS, Given, Interval, Parts, bits_for, dyadic, refusal


class ComplexDecimal(NamedTuple):
    """A complex value whose parts are `Decimal`."""

    real: Decimal
    imag: Decimal


def bits(x: Any) -> int | None:
    if isinstance(x, Decimal | ComplexDecimal):
        return bits_for(decimal.getcontext().prec)
    return DOUBLE_BITS if isinstance(x, float | complex) else None


def read(x: Any) -> Given:
    if isinstance(x, float | complex):
        return dyadic(x.real), dyadic(x.imag), DOUBLE_BITS
    # A subclass may print as anything.
    if isinstance(x, str):
        return str.__str__(x)
    if isinstance(x, Decimal):
        return str(Decimal(x))
    if isinstance(x, ComplexDecimal):
        return f"{Decimal(x.real)} + ({Decimal(x.imag)})*i"
    if isinstance(getattr(x, "formula", None), str):
        return str(x.formula)
    return read_fraction(x)


def read_fraction(x: Any) -> tuple[int, int]:
    if not hasattr(x, "denominator") or not hasattr(x, "numerator") or callable(x.denominator):
        raise refusal(x)
    return int(x.numerator), int(x.denominator)


def to_float(part: Interval) -> float:
    mantissa, exponent = part[:2]
    size = mantissa.bit_length() + exponent
    if size > 1024 and mantissa:
        return math.inf if mantissa > 0 else -math.inf
    if size < -1100:
        return 0.0
    return float(mantissa << exponent) if exponent >= 0 else mantissa / (1 << -exponent)


def _decimal(part: Interval, bits: int) -> Decimal:
    digits = max(int(bits * math.log10(2)), 1)
    short, long = (Context(n, Emin=MIN_EMIN, Emax=MAX_EMAX) for n in (digits, digits + 10))
    return short.multiply(Decimal(part[0]), long.power(2, part[1]))


def write(x: Any, value: Parts, bits: int) -> Any:
    re, im = value
    if isinstance(x, Decimal | ComplexDecimal):
        if im[0] or isinstance(x, ComplexDecimal):
            return ComplexDecimal(_decimal(re, bits), _decimal(im, bits))
        return _decimal(re, bits)
    if not isinstance(x, float | complex) or bits > DOUBLE_BITS:
        return None
    return complex(to_float(re), to_float(im)) if im[0] or isinstance(x, complex) else to_float(re)


def write_plain(value: Parts, bits: int) -> Any:
    """A float if that has the bits and the range, and otherwise a `Decimal`."""
    sizes = [m.bit_length() + e for m, e, _, _ in value if m]
    fits = all(sys.float_info.min_exp <= size < sys.float_info.max_exp for size in sizes)
    return write(0.0 if bits <= DOUBLE_BITS and fits else Decimal(0), value, bits)
