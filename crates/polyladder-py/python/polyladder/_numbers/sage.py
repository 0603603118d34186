"""Sage's integers, fractions, floats, balls, intervals, algebraic numbers and expressions."""

import importlib
import operator
from typing import Any

from .. import _native
from .._text import write_integer
from . import python
from .common import (
    ZERO,
    Given,
    Interval,
    Parts,
    between,
    default_bits,
    dyadic,
    ends,
    float_formula,
    fraction,
    is_a,
    may_be_complex,
    package,
    refusal,
)

CONSTANTS = {
    "pi": "pi",
    "golden_ratio": "phi",
    "euler_gamma": "euler",
    "catalan": "catalan",
    "log2": "log(2)",
}
# Sage's functions that are ours everywhere, with {} for each argument.
SAME = "exp log sin cos tan sec csc cot sinh cosh tanh coth gamma abs arg zeta"
FUNCTIONS = {name: name + "({})" for name in SAME.split()} | {
    "polylog": "Li({}, {})",
    "dilog": "Li(2, {})",
    "sech": "1/cosh({})",
    "csch": "1/sinh({})",
    "real_part": "re({})",
    "imag_part": "im({})",
    "conjugate": "conj({})",
    "factorial": "({})!",
    "arctan2": "atan2({}, {})",
}
# On a cut, these have other values in different versions, or none. So each is compared with ours.
INVERSES = {
    f"arc{name}": f"a{name}({{}})" for name in ["sin", "cos", "tan", "cot", "sinh", "cosh", "tanh"]
}


def _load(module: str, name: str) -> Any:
    return getattr(importlib.import_module(f"sage.{module}"), name)


def _ring(x: Any) -> str:
    """The name of the abstract class of the field that `x` lies in; "" for any other."""
    abstract = importlib.import_module("sage.rings.abc")
    parent = x.parent() if hasattr(x, "parent") else None
    for kind in "Field", "DoubleField", "BallField", "IntervalField":
        for name in f"Real{kind}", f"Complex{kind}":
            if isinstance(parent, getattr(abstract, name)):
                return name
    return "ComplexField" if is_a(x, "MPComplexNumber") else ""


def bits(x: Any) -> int | None:
    if not is_a(x, "Expression"):
        return int(x.parent().prec()) if _ring(x) else None
    inner = [x.pyobject()] if x.is_numeric() else x.operands()
    floats = [one for one in map(bits, inner) if one is not None]
    return max(default_bits(), *floats) if floats else None


def _interval(x: Any) -> Interval:
    if hasattr(x, "rad"):
        return *dyadic(x.mid()), *dyadic(x.rad())
    return between(dyadic(x.lower()), dyadic(x.upper()))


def read(x: Any, is_exact: bool = False) -> Given:
    ring = _ring(x)
    if "Ball" in ring or "Interval" in ring:
        return _interval(x.real()), _interval(x.imag()) if "Complex" in ring else ZERO
    if ring:
        return dyadic(x.real()), dyadic(x.imag()), int(x.parent().prec())
    if is_a(x, "Integer", "Rational"):
        return int(x.numerator()), int(x.denominator())
    if is_a(x, "Expression"):
        return _expression(x, is_exact)
    if is_a(x, "AlgebraicNumber_base", "NumberFieldElement"):
        return _algebraic(x)
    raise refusal(x)


def _fraction(x: Any) -> str:
    above, below = (write_integer(int(part)) for part in x.as_integer_ratio())
    return above if below == "1" else f"{above}/{below}"


def _algebraic(x: Any) -> str:
    if is_a(x, "NumberFieldElement_gaussian") and x.parent().gen().imag() > 0:
        return f"{_fraction(x.real())} + ({_fraction(x.imag())})*i"
    try:
        x = _load("rings.qqbar", "QQbar")(x)
    except (TypeError, ValueError):
        raise TypeError("expected an algebraic number in a field with an embedding") from None
    polynomial = x.minpoly()
    coefficients = [int(c) for c in polynomial * polynomial.denominator()]
    terms = (f"{write_integer(c)}*x^{k}" for k, c in enumerate(coefficients) if c)
    text = " + ".join(terms).replace("+ -", "- ")
    # Mahler's bound on the distance between two roots, with room to spare.
    degree = len(coefficients) - 1
    enough = 64 + degree * (degree * sum(map(abs, coefficients))).bit_length()
    field = _load("rings.complex_mpfr", "ComplexField")(2 * enough)
    value = field(x)
    distances = sorted(abs(root - value) for root, _ in polynomial.roots(field))
    places = 6
    while len(distances) > 1 and distances[1] * 10**places < 1000:
        places *= 2
    re, im = (int((part * 10**places).round()) for part in (value.real(), value.imag()))
    near = f"{write_integer(re)}e-{places}" + (
        f" + ({write_integer(im)}e-{places})*i" if im else ""
    )
    return f"root({text}, {near})"


def _constant(x: Any, is_exact: bool) -> str:
    """A number inside an expression. A float keeps its precision, and a ball its radius."""
    number: Any = read(x) if package(x) == "sage" else python.read(x)
    if isinstance(number, str):
        return number
    if isinstance(number[0], int):
        return _fraction(x)
    if len(number) == 3:
        re, im = (float_formula(part, number[2], is_exact) for part in number[:2])
    else:
        re, im = map(_ball, number)
    return re if im == "0" else f"{re} + {im}*i"


def _ball(part: Interval) -> str:
    mid, radius = _fraction(fraction(part[:2])), _fraction(fraction(part[2:]))
    return "0" if mid == radius == "0" else f"(({mid}) +/- ({radius}))"


def _expression(x: Any, is_exact: bool) -> str:
    function = x.operator()
    if function is None and x.is_numeric():
        return _constant(x.pyobject(), is_exact)
    if function is None and x.is_constant() and str(x) in CONSTANTS:
        return CONSTANTS[str(x)]
    if function is None:
        raise ValueError(f"Sage's {x} has no value that polyladder knows")
    if is_a(function, "SymbolicFunction"):
        raise ValueError(f"{function} is an undefined function, or not one of Sage's own")
    parts = [_expression(part, is_exact) for part in x.operands()]
    name = function.name() if hasattr(function, "name") else function.__name__
    if function is operator.eq:
        return " = ".join(parts)
    if name in ("add_vararg", "mul_vararg", "pow"):
        sign = {"add_vararg": " + ", "mul_vararg": "*", "pow": "^"}[name]
        return sign.join(part if part.isalnum() else f"({part})" for part in parts)
    pattern = (FUNCTIONS | INVERSES).get(name, "")
    if pattern.count("{}") != len(parts) or not pattern:
        raise ValueError(f"Sage's {name} is not among the functions that polyladder knows")
    text = pattern.format(*parts)
    if name in INVERSES:
        exact = text if is_exact else pattern.format(_expression(x.operands()[0], True))
        ours = python.write(0j, _native.evaluate(exact, 53), 53)
        if not abs(complex(x.n(200)) - ours) <= 1e-12 * abs(ours):
            raise ValueError(f"Sage's {x} lies on a cut; write it with logarithms")
    return text


def write(x: Any, value: Parts, bits: int) -> Any:
    ring, rationals = _ring(x), _load("rings.rational_field", "QQ")

    def exact(number: tuple[int, int]) -> Any:
        return rationals(number[0]) * rationals(2) ** number[1]

    if "Ball" in ring or "Interval" in ring:
        intervals = _load("rings.real_mpfi", "RealIntervalField")(bits)
        re, im = (intervals(*map(exact, ends(part))) for part in value)
        is_complex = may_be_complex(value) or "Complex" in ring
        if "Ball" in ring:
            real = _load("rings.real_arb", "RealBallField")(bits)
            re, im = real(re), real(im)
        real = re.parent()
    else:
        real = _load("rings.real_mpfr", "RealField")(bits)
        if "Double" in ring and bits == x.parent().prec():
            real = x.real().parent()
        re, im = (real(exact(part[:2])) for part in value)
        is_complex = bool(value[1][0]) or "Complex" in ring
    return real.complex_field()(re, im) if is_complex else re
