"""PARI's integers, fractions, reals and complex numbers, from cypari2."""

import importlib
from typing import Any

from .._text import write_integer
from .common import Dyadic, Given, Parts, is_a


def _pari() -> Any:
    return importlib.import_module("cypari2").Pari()


def _type(x: Any) -> str:
    return str(x.type()) if is_a(x, "Gen") else type(x).__name__


def _parts(x: Any) -> list[Any]:
    parts = [x.real(), x.imag()] if _type(x) == "t_COMPLEX" else [x, None]
    for part in parts:
        if part is not None and _type(part) not in ("t_INT", "t_FRAC", "t_REAL"):
            raise TypeError(f"expected a number or a formula, not PARI's {_type(part)}")
    return parts


def bits(x: Any) -> int | None:
    reals = [part for part in _parts(x) if part is not None and _type(part) == "t_REAL"]
    # A real zero has no bits, only an error.
    lengths = [int(part.bitprecision()) for part in reals if part]
    return min(lengths, default=64) if reals else None


def _dyadic(x: Any, precision: int) -> Dyadic:
    if not x:
        return 0, 0
    exponent = int(x.exponent()) - precision + 1
    if _type(x) == "t_REAL":
        exponent = int(x.exponent()) - int(x.bitprecision()) + 1
    return int((x * _pari()(2) ** -exponent).round(estimate=True)[0]), exponent


def read(x: Any) -> Given:
    (re, im), precision = _parts(x), bits(x)
    if precision is not None:
        return _dyadic(re, precision + 8), _dyadic(im, precision + 8), precision
    if im is None:
        return int(re.numerator()), int(re.denominator())
    texts = (
        f"{write_integer(int(part.numerator()))}/{write_integer(int(part.denominator()))}"
        for part in (re, im)
    )
    return "{} + ({})*i".format(*texts)


def write(x: Any, value: Parts, bits: int) -> Any:
    pari = _pari()
    one = pari("1.").bitprecision(bits)
    re, im = ((one * m).shift(e) if m else pari(0) for m, e, _, _ in value)
    return re + im * pari("I") if value[1][0] else re
