"""SymPy's numbers, expressions and equations."""

import sys
from typing import Any

from .common import Given, Parts, default_bits, float_formula, refusal
from .mpmath import read_raw, write_raw


def _parts(x: Any) -> list[Any] | None:
    """The real and the imaginary part of a `Float`, real or complex."""
    sympy = sys.modules["sympy"]
    if not isinstance(x, sympy.Expr):
        return None
    re, rest = x.as_coeff_Add()
    im, unit = (rest, sympy.I) if rest == 0 else rest.as_coeff_Mul()
    if unit == sympy.I:
        floats = [part for part in (re, im) if part.is_Float or part == 0]
        if len(floats) == 2 and any(part.is_Float for part in floats):
            return floats
    return None


def bits(x: Any) -> int | None:
    parts = _parts(x)
    if parts is not None:
        return min(int(part._prec) for part in parts if part.is_Float)
    sympy = sys.modules["sympy"]
    floats = x.atoms(sympy.Float) if isinstance(x, sympy.Expr) else ()
    return max(default_bits(), *(int(one._prec) for one in floats)) if floats else None


def read(x: Any, is_exact: bool = False) -> Given:
    sympy, parts = sys.modules["sympy"], _parts(x)
    if parts is not None:
        re, im = (read_raw(part._mpf_) if part.is_Float else (0, 0) for part in parts)
        return re, im, bits(x) or 0
    if isinstance(x, sympy.Rational):
        return int(x.p), int(x.q)
    if isinstance(x, sympy.Equality):
        return f"{_text(x.lhs, is_exact)} = {_text(x.rhs, is_exact)}"
    if isinstance(x, sympy.Expr):
        return _text(x, is_exact)
    raise refusal(x)


def _text(x: Any, is_exact: bool) -> str:
    """What SymPy prints. A name of the user's would be read as ours, and so is refused."""
    sympy = sys.modules["sympy"]
    if x.free_symbols:
        names = ", ".join(sorted(map(str, x.free_symbols)))
        raise ValueError(f"SymPy's free symbol {names} has no value; give it one with subs")
    for call in x.atoms(sympy.Function):
        if not str(type(call).__module__).startswith("sympy."):
            raise ValueError(f"{type(call)} is an undefined function, or not one of SymPy's own")
    printer = sympy.StrPrinter()
    printer._print_Float = lambda one: float_formula(read_raw(one._mpf_), one._prec, is_exact)
    printer._print_ComplexRootOf = _root
    return str(printer.doprint(x))


def _root(root: Any) -> str:
    """Only a real root is read by its number, so another is given by its value."""
    polynomial = root.poly.as_expr(sys.modules["sympy"].Symbol("x"))
    if root.is_real:
        return f"CRootOf({polynomial}, {root.index})"
    # Enough digits to tell it from the others, by Mahler's bound on their distance.
    degree = root.poly.degree()
    digits = 10 + degree * len(str(degree * root.poly.l1_norm()))
    return f"root({polynomial}, {root.eval_approx(digits)})"


def write(x: Any, value: Parts, bits: int) -> Any:
    sympy, mp = sys.modules["sympy"], sys.modules["mpmath"].mp
    re, im = (sympy.Float(mp.make_mpf(write_raw(p[:2], bits)), precision=bits) for p in value)
    return re + sympy.I * im if value[1][0] else re
