"""The numbers of other packages, in and out. None of those packages is imported here.

Each module of this folder has three functions for the numbers x of its packages: `bits(x)` is the
precision of x, or None if it is exact; `read(x)` is x for the compiled part; and
`write(x, value, bits)` is a value as the kind of number that x is, or None if there is no such kind.
"""

import numbers
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol

from .. import _native
from .._text import write_integer
from . import flint, gmpy2, mpmath, numpy, pari, python, sage, sympy
from .common import DOUBLE_BITS, Given, Parts, bits_for, default_bits, fraction, package
from .python import ComplexDecimal

__all__ = [
    "DOUBLE_BITS",
    "ComplexDecimal",
    "bits_for",
    "default_bits",
    "formula",
    "formula_text",
    "given",
    "like",
    "package",
    "point",
    "polynomial_text",
    "real",
    "working_bits",
]


class Kind(Protocol):
    def bits(self, x: Any) -> int | None: ...
    def read(self, x: Any) -> Given: ...
    def write(self, x: Any, value: Parts, bits: int) -> Any: ...


KINDS: dict[str, Kind] = {
    "cypari2": pari,
    "flint": flint,
    "gmpy2": gmpy2,
    "mpmath": mpmath,
    "numpy": numpy,
    "sage": sage,
    "sympy": sympy,
}


def _kind(x: Any) -> Kind:
    return KINDS.get(package(x), python)


def _unwrapped(x: Any) -> Any:
    """The number in an array without dimensions."""
    is_array = package(x) == "numpy" and isinstance(x, sys.modules["numpy"].ndarray)
    return x[()] if is_array and not x.ndim else x


def working_bits(x: Any) -> int:
    """The precision of `x`; for an exact one, that of mpmath if it is imported, or of a double."""
    x = _unwrapped(x)
    bits = _kind(x).bits(x)
    return default_bits() if bits is None else bits


def given(x: Any) -> Given:
    """`x` for the compiled part."""
    x = _unwrapped(x)
    return _kind(x).read(x)


def point(x: Any) -> Given:
    """The same for the argument of a function, where a float inside an expression is exact too."""
    if package(x) == "sage":
        return sage.read(x, is_exact=True)
    return sympy.read(x, is_exact=True) if package(x) == "sympy" else given(x)


def like(x: Any, value: Parts, bits: int) -> Any:
    """`value` as the kind of number that `x` is, with `bits` bits."""
    result = _kind(x).write(x, value, bits)
    if result is not None:
        return result
    if "mpmath" in sys.modules:
        mp = sys.modules["mpmath"].mp
        return mpmath.write(mp.mpc(0) if isinstance(x, complex) else mp.mpf(0), value, bits)
    return python.write_plain(value, bits)


def formula(x: Any) -> str:
    """An exact number or a formula, as text."""
    match given(x):
        case str(text):
            return text
        case (int(above), int(below)):
            return write_integer(above) + (f"/{write_integer(below)}" if below != 1 else "")
    raise TypeError(f"expected an exact number or a formula, not {type(x).__name__}")


def formula_text(x: Any, read: Callable[[Any], Given] = given) -> str:
    """The same, where a float or anything unknown stands for what it prints."""
    if package(x) in ("sage", "sympy") or isinstance(x, numbers.Rational | ComplexDecimal | str):
        number = read(x)
        if isinstance(number, str):
            return number
        if isinstance(number[0], int):
            return formula(x)
    return str(x)


def polynomial_text(x: Any) -> str:
    """A polynomial, an equation between two, or a list of coefficients."""
    if isinstance(x, list | tuple):
        return "[" + ", ".join(map(formula_text, x)) + "]"
    if package(x) == "sympy" and getattr(x, "is_Equality", False):
        return f"{x.lhs} = {x.rhs}"
    return str(x)


def real(x: Any, bits: int = DOUBLE_BITS) -> Fraction:
    """The value of a real number, or the midpoint of a ball. A formula gets that many bits."""
    number = point(x)
    if isinstance(number, str):
        number = _native.evaluate(number, bits)
    match number:
        case (int(above), int(below)):
            return Fraction(above, below)
        case ((int(mantissa), int(exponent), *_), (0, *_), *_):
            return fraction((mantissa, exponent))
    raise ValueError(f"expected a real number, not {x}")
