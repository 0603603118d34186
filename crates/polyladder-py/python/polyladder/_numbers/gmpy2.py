"""gmpy2's integers, fractions and floats."""

import sys
from typing import Any

from .common import Given, Parts, dyadic, is_a
from .python import read_fraction


def bits(x: Any) -> int | None:
    precision = getattr(x, "precision", None)
    return min(precision) if isinstance(precision, tuple) else precision


def read(x: Any) -> Given:
    precision = bits(x)
    if precision is None or not hasattr(x, "imag"):
        return read_fraction(x)
    return dyadic(x.real), dyadic(x.imag), precision


def write(x: Any, value: Parts, bits: int) -> Any:
    gmpy2 = sys.modules["gmpy2"]
    context = gmpy2.context(precision=bits)
    re, im = (
        context.div_2exp(context.mul_2exp(gmpy2.mpfr(m, bits), max(e, 0)), max(-e, 0))
        for m, e, _, _ in value
    )
    return gmpy2.mpc(re, im, bits) if value[1][0] or is_a(x, "mpc") else re
