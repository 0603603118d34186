"""The forms in which numbers cross to the compiled part and back."""

import functools
import math
import sys
from fractions import Fraction
from typing import Any, TypeAlias

from .. import _native
from .._text import write_integer

# m * 2**e, as (m, e).
Dyadic: TypeAlias = tuple[int, int]
# m * 2**e within r * 2**f, as (m, e, r, f).
Interval: TypeAlias = tuple[int, int, int, int]
# A real and an imaginary part.
Parts: TypeAlias = tuple[Interval, Interval]
# The same for a float, and the bits of its precision.
Float: TypeAlias = tuple[Dyadic, Dyadic, int]
# A formula, a fraction, a float or a ball.
Given: TypeAlias = str | tuple[int, int] | Float | Parts

PACKAGES = "cypari2", "flint", "gmpy2", "mpmath", "numpy", "sage", "sympy"
DOUBLE_BITS = 53
# A float is right to this many units in its last bit.
FLOAT_UNITS = 8
ZERO: Interval = (0, 0, 0, 0)


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def default_bits() -> int:
    """The working precision of mpmath if that is imported, and otherwise that of a double."""
    return int(sys.modules["mpmath"].mp.prec) if "mpmath" in sys.modules else DOUBLE_BITS


def package(x: Any) -> str:
    """The package whose kind of number `x` is, through any subclass; "" for Python's and others."""
    kind: type = type(x)
    return _package_of(kind)


@functools.lru_cache(maxsize=256)
def _package_of(kind: type) -> str:
    for base in kind.__mro__:
        module = str(base.__module__)
        # Sage has compiled classes of its own for mpmath's numbers, and those of gmpy2 2.1 name no
        # module.
        if module.startswith("sage.libs.mpmath."):
            return "mpmath"
        if module == "builtins" and base.__name__ in ("mpz", "xmpz", "mpq", "mpfr", "mpc"):
            return "gmpy2"
        if (name := module.partition(".")[0]) in PACKAGES:
            return name
    return ""


def is_a(x: Any, *names: str) -> bool:
    """Whether the class of `x`, or one that it derives from, has one of these names."""
    return any(base.__name__ in names for base in type(x).__mro__)


def refusal(x: Any) -> TypeError:
    return TypeError(f"expected a number or a formula, not {type(x).__name__}")


def dyadic(x: Any) -> Dyadic:
    """A float that has `as_integer_ratio`."""
    try:
        above, below = x.as_integer_ratio()
    except (ValueError, OverflowError):
        raise ValueError(f"{x} is not finite") from None
    return int(above), 1 - int(below).bit_length()


def float_formula(x: Dyadic, bits: int, is_exact: bool) -> str:
    """A float of `bits` bits, to stand inside a formula. Unless it `is_exact`, it has its error."""
    mantissa, exponent = x
    if not mantissa:
        return "0"
    if is_exact or _native.is_exact((x, (0, 0), bits)):
        if abs(exponent) <= 2 * bits:
            above, below = map(write_integer, fraction(x).as_integer_ratio())
            return f"({above})" if below == "1" else f"({above}/{below})"
        return f"({write_integer(mantissa)}*2**({exponent}))"
    padding = max(bits - mantissa.bit_length(), 0)
    units = FLOAT_UNITS << max(mantissa.bit_length() - bits, 0)
    return f"(({write_integer(mantissa << padding)} +/- {units})*2**({exponent - padding}))"


def fraction(x: Dyadic) -> Fraction:
    mantissa, exponent = x
    return Fraction(mantissa << exponent) if exponent >= 0 else Fraction(mantissa, 1 << -exponent)


def between(lower: Dyadic, upper: Dyadic) -> Interval:
    exponent = min(lower[1], upper[1])
    low, high = (m << (e - exponent) for m, e in (lower, upper))
    return low + high, exponent - 1, high - low, exponent - 1


def ends(part: Interval) -> tuple[Dyadic, Dyadic]:
    m, e, r, f = part
    exponent = min(e, f)
    mid, radius = m << (e - exponent), r << (f - exponent)
    return (mid - radius, exponent), (mid + radius, exponent)


def may_be_complex(value: Parts) -> bool:
    """Whether a ball has any number that is not real."""
    return bool(value[1][0] or value[1][2])
