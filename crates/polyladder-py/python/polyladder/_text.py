"""Results as text: formulas that SymPy reads rightly, LaTeX, and integers of any length."""

import dataclasses
import importlib
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

# Python converts no longer integer to decimal or back, unless it is told to.
LONG_DIGITS = 4000


class Formula(str):
    """A formula or an equation in polyladder's notation. `sympy.sympify` gives its meaning.

    >>> import sympy
    >>> sympy.sympify(pl.Formula("a^2 = Li(2, i), where a = root(x^3 - x - 1, 1.3)"))
    Eq(CRootOf(x**3 - x - 1, 0)**2, polylog(2, I))
    """

    __slots__ = ()

    def _sympy_(self) -> Any:
        sympy = importlib.import_module("sympy")
        statement, _, clause = self.partition(", where ")
        names = _sympy_names(sympy)
        for definition in filter(None, re.split(r", (?=\w+ = )", clause)):
            name, _, value = definition.partition(" = ")
            names[name] = _to_sympy(value, names)
        sides = [_to_sympy(side, names) for side in statement.split(" = ")]
        return sympy.Eq(*sides, evaluate=False) if len(sides) == 2 else sides[0]


def _to_sympy(text: str, names: dict[str, Any]) -> Any:
    parser = importlib.import_module("sympy.parsing.sympy_parser")
    names = dict(names)

    def named(digits: re.Match[str]) -> str:
        name = f"_{len(names)}"
        names[name] = importlib.import_module("sympy").Integer(read_integer(digits[0]))
        return name

    text = re.sub(rf"(?<![\d.])\d{{{LONG_DIGITS},}}(?![\d.])", named, text)
    steps = (*parser.standard_transformations, parser.convert_xor, parser.rationalize)
    return parser.parse_expr(text, names, steps)


def _sympy_names(sympy: Any) -> dict[str, Any]:
    """Our names that SymPy lacks, or has in another sense."""

    def polylog(n: Any, z: Any) -> Any:
        return sympy.polylog(n, z, evaluate=False)

    def clausen(n: Any, angle: Any) -> Any:
        part = sympy.re if n % 2 else sympy.im
        return part(polylog(n, sympy.exp(sympy.I * angle)), evaluate=False)

    def rogers(n: Any, z: Any) -> Any:
        log = -sympy.log(abs(z))
        terms = [log ** (n - r) / sympy.factorial(n - r) * polylog(r, z) for r in range(1, n + 1)]
        return sympy.Add(*terms) - terms[0] / n

    def kronecker(discriminant: Any, a: int) -> Any:
        """SymPy has its own only from 1.13 on."""
        twos = sympy.multiplicity(2, a)
        at_two = {1: 1, 5: -1}.get(discriminant % 8, 0)
        return at_two**twos * sympy.jacobi_symbol(discriminant, a >> twos)

    def dirichlet(discriminant: Any, n: Any) -> Any:
        modulus = abs(discriminant)

        def term(a: int) -> Any:
            return -sympy.digamma(a / modulus) if n == 1 else sympy.zeta(n, a / modulus)

        signs = {a: kronecker(discriminant, a) for a in range(1, modulus + 1)}
        return sympy.Add(*(sign * term(a) for a, sign in signs.items() if sign)) / modulus**n

    def root(polynomial: Any, near: Any) -> Any:
        roots = sympy.Poly(polynomial).all_roots(radicals=False)
        digits = 30 + len(str(near))

        def distance(one: Any) -> Any:
            value = one.eval_approx(digits) if isinstance(one, sympy.CRootOf) else one
            return abs((value - near).evalf(digits))

        return min(roots, key=distance)

    return {
        "e": sympy.E,
        "i": sympy.I,
        "phi": sympy.GoldenRatio,
        "euler": sympy.EulerGamma,
        "catalan": sympy.Catalan,
        "abs": sympy.Abs,
        "conj": sympy.conjugate,
        "surd": lambda z, n: sympy.real_root(z, n) if z.is_real else sympy.root(z, n),
        "Li": polylog,
        "L": rogers,
        "Cl": clausen,
        "hurwitz": sympy.zeta,
        "dirichlet": dirichlet,
        "root": root,
    }


def math(latex: str) -> str:
    return "$\\displaystyle " + latex.replace("\\allowbreak ", "") + "$"


def write_integer(n: int) -> str:
    return f"{Decimal(n):f}"


def read_integer(text: str) -> int:
    return int(Decimal(text))


def read_fraction(text: str) -> int | Fraction:
    above, _, below = text.partition("/")
    return Fraction(read_integer(above), read_integer(below)) if below else read_integer(above)


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return "[" + ", ".join(map(_shown, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {_shown(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, Fraction):
        return f"Fraction({_shown(value.numerator)}, {_shown(value.denominator)})"
    return write_integer(value) if type(value) is int else repr(value)


@dataclasses.dataclass(frozen=True, repr=False)
class Result:
    """A result whose `repr` takes integers of any length."""

    def __repr__(self) -> str:
        names = [field.name for field in dataclasses.fields(self) if field.repr]
        parts = (f"{name}={_shown(getattr(self, name))}" for name in names)
        return f"{type(self).__name__}({', '.join(parts)})"


@dataclasses.dataclass(frozen=True, repr=False)
class JsonResult(Result):
    """A result that the command would give as JSON."""

    _json: str = dataclasses.field(default="", kw_only=True, repr=False, compare=False)

    def json(self) -> str:
        """What the command prints with `--json`."""
        if not self._json:
            raise ValueError("only a result that a function returned has JSON")
        return self._json
