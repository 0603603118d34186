"""Each spelling of another program has that program's value, or is refused.

Nothing here knows the reader's table. Every public name of a program is tried with each count of
arguments, and whatever polyladder gives a value to is run in the program itself.
"""

import cmath
import math
import re
import shutil
import subprocess
import warnings
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import product

import gmpy2
import mpmath
import numpy
import polyladder as pl
import pytest
import sympy

# Another branch or another function differs by far more, and the rounding of doubles by far less.
TOLERANCE = 1e-10

# Arguments, with Q(p,q) for a fraction and J for the imaginary unit. The cuts lie on the axes.
REAL = ["0", "1", "-1", "2", "-2", "3", "-3", "Q(1,2)", "Q(-1,2)", "Q(7,2)"]
PAIRED = [*REAL, "2*J", "-2*J", "1+J", "-1-2*J"]
SINGLE = [
    *PAIRED,
    "-8",
    "Q(1,3)",
    "Q(-7,2)",
    "2.5",
    "-0.25",
    "J",
    "-J",
    "J/2",
    "-J/2",
    "2-J",
    "-2+J",
]
TRIPLED = ["0", "1", "2", "-3", "Q(1,2)"]
# The two sides of a cut, which Python tells apart by the sign of a zero, and strings.
PYTHON_SINGLE = ["2j", "-2j", "0-2j", "2+0j", "-2+0j", "-(2+0j)", "-(-2+0j)", "-0.0"]
PYTHON_SINGLE += ["'1.5'", "'-7/2'", "'1e-3'", "'1+2j'", "'pi'", "'2^3'"]
PYTHON_PAIRED = ["'10'"]
# A count of arguments is tried in full only if it is read with some of these.
PROBES = {2: ["1", "2", "3", "Q(1,2)"], 3: ["1", "2"]}

# A program that raises one of these has no such text, so that our value contradicts nothing.
ILL_FORMED = {"TypeError", "SympifyError", "UFuncTypeError", "e_SYNTAX", "e_TYPE"}
# The differences that are left.
KNOWN = [
    # 0 to a power with a positive real part is 0 to us, and NaN or an error in Python.
    r"(pow|power|Pow|root)\(0, 1\+",
    # numpy refuses the negative powers of its integers.
    r"\.pow(er)?\(-?\d+, -\d\)",
    # PARI/GP's `eta` is Dedekind's, which has no value at an integer.
    r"^eta\(",
    # `N` only asks for digits, and rounds nothing.
    r"N\(.*, 1\)$",
    # These take a string only if it is a plain real number.
    r"(mpf|mpc|mpz|mpq|mpfr|Integer|Rational|Float|Fraction|Decimal|float\d*|complex\d*)\(.*'",
]

# Real and complex roots, a repeated one, and several factors.
POLYNOMIALS = ["x^3-3*x+1", "x^3-2", "x^2+1", "x^4+x+1", "x^5-x-1", "(x-1)^2*(x+2)"]
POLYNOMIALS += ["(x^2+4)*(x^2+x+1)", "(x^2-2)*(x^2+1)*(x-1)"]


@dataclass
class Program:
    """One way of writing for one program. In every text, @ stands for the prefix."""

    names: list[str]
    prefix: str
    ordinary: list[str]
    """Texts that must be read."""
    others: list[str] = field(default_factory=list)
    """Texts that are no plain call of a name, and may be refused."""
    namespace: dict | None = None
    """None for PARI/GP."""
    mark: str = ""
    """A term of value 0 that shows the program, since a text without one may be in our notation."""
    fraction: str = "({}/{})"
    unit: str = "1j"

    def spell(self, text):
        while "Q(" in text:
            before, _, rest = text.partition("Q(")
            inner, _, after = rest.partition(")")
            text = before + self.fraction.format(*inner.split(",")) + after
        return text.replace("J", self.unit).replace("@", self.prefix)

    def arguments(self, count):
        choices = [[], SINGLE, PAIRED, TRIPLED][count]
        if self.namespace is not None:
            choices = choices + [[], PYTHON_SINGLE, PYTHON_PAIRED, []][count]
        return self.tuples(choices, count)

    def tuples(self, choices, count):
        return [", ".join(row) for row in product(map(self.spell, choices), repeat=count)]

    def ours(self, text):
        """Our value, or None if the text is refused or has none."""
        try:
            return complex(pl.evaluate(text + self.mark, 20))
        except (ValueError, pl.Undecided):
            return None

    def theirs(self, texts):
        """For each text, a value and its relative error, or else why there is none."""
        if self.namespace is None:
            return gp_values(texts)
        return [python_value(text, self.namespace) for text in texts]


def gp(script):
    assert shutil.which("gp"), "this test needs PARI/GP; `cargo xtask setup gp` installs it"
    command = ["gp", "-q", "-f", "-s", "64M", "-D", "secure=1"]
    done = subprocess.run(
        command, input=script, capture_output=True, text=True, timeout=60, check=True
    )
    return done.stdout


def gp_values(texts):
    show = 'show(v) = printf("\\nvalue %.17e;%.17e\\n", real(v) + 0., imag(v) + 0.);\n'
    lines = (f'iferr(show(eval("{text}")), E, print("\\nvalue ", errname(E)))\n' for text in texts)
    printed = gp(show + "".join(lines)).splitlines()
    answers = [line.removeprefix("value ") for line in printed if line.startswith("value ")]
    assert len(answers) == len(texts)

    def value(answer):
        try:
            return complex(*map(float, answer.replace(" ", "").split(";"))), 0
        except ValueError:
            return answer

    return [value(answer) for answer in answers]


def python_value(text, namespace):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = eval(text, namespace)
            value = complex(result.replace(" ", "") if isinstance(result, str) else result)
    except Exception as error:  # noqa: BLE001
        return type(error).__name__
    return (value, rounding(result)) if cmath.isfinite(value) else str(value)


def rounding(result):
    """The relative error of a result that was asked for with few digits, as by `N(pi, 3)`."""
    if isinstance(result, sympy.Basic):
        digits = [mpmath.libmp.prec_to_dps(part._prec) for part in result.atoms(sympy.Float)]
        return 0.5 * 10.0 ** (1 - min(digits)) if digits else 0
    if isinstance(result, numpy.inexact):
        return float(numpy.finfo(result.dtype).eps)
    if isinstance(result, str):
        return 10.0 ** (1 - sum(character.isdigit() for character in result.lstrip("-0.")))
    return 0


def public(module):
    return [name for name in dir(module) if not name.startswith("_")]


def star(module):
    """What `from module import *` gives."""
    return {name: getattr(module, name) for name in getattr(module, "__all__", public(module))}


def powers(wrapper, operator="**"):
    exponents = ["0", "2", "-1", "Q(1,2)", "Q(1,3)", "Q(-3,2)", "J"]
    return [f"{wrapper}({base}){operator}({n})" for base in REAL for n in exponents]


def with_mpmath(prefix, module=mpmath):
    ordinary = ["@pi", "@e", "@euler", "@catalan", "@phi", "@sqrt(2)", "@log(2)", "@log(8, 2)"]
    ordinary += ["@exp(1)", "@sin(1)", "@atan(2)", "@zeta(3)", "@gamma(0.25)", "@polylog(2, 0.5)"]
    ordinary += ["@mpf('1.5')", "@mpf(1)/3", "@mpc(1, 2)", "@sqrt(-2)", "@clsin(2, 1)"]
    ordinary += ["@zeta(2, 0.25)", "@psi(1, 0.5)", "@digamma(3)"]
    others = ["@mpc(real='1.5', imag='2')", "@mpc(imag=1, real=2)", "@mpc(imag=2)", "@log(8, b=2)"]
    others += ["@clsin(2, 0.5, pi=True)", "@root(-8, 3, k=1)", "@zeta(2, derivative=1)"]
    others += ["@mpc(1, 2).real", "@mpc(1, 2).imag", *powers("@mpf")]
    if not prefix:
        return Program(public(module), "", ordinary, others, star(mpmath), mark=" + mpf(0)")
    namespace = {"mpmath": mpmath, "mp": module}
    return Program(public(module), prefix, ordinary, others, namespace)


def with_sympy(prefix):
    ordinary = ["@pi", "@E", "@I", "@EulerGamma", "@Catalan", "@GoldenRatio", "@sqrt(2)", "@log(2)"]
    ordinary += ["@log(8, 2)", "@exp(1)", "@atan(2)", "@zeta(3)", "@gamma(Q(1,4))", "@S.Half"]
    ordinary += ["@polylog(2, Q(1,2))", "@Integer(3)", "@Float('1.5')", "@N(@pi, 30)", "@S(1)/3"]
    ordinary += ["@CRootOf(x**3 - 2, 0)", "@Abs(-2)", "@zeta(2, Q(1,4))", "@polygamma(1, Q(1,3))"]
    ordinary += ["@acoth(2)", "@dirichlet_eta(3)", "@polylog(2, 5*@exp_polar(@I*@pi))"]
    ordinary += ["@polylog(2, @exp_polar(2*@I*@pi)/5)", "@polylog(3, 2*@exp_polar(@I*@pi/2))"]
    others = [f"@S.{name}" for name in {*public(sympy.S), *sympy.S._classes_to_install}]
    others += [
        f"@{name}({polynomial.replace('^', '**')}, {position})"
        for name in ("RootOf", "CRootOf", "ComplexRootOf", "rootof")
        for polynomial in POLYNOMIALS
        for position in range(-2, 6)
    ]
    others += ["@pi.evalf()", "@pi.evalf(30)", "@pi.n(30)", "@N(@pi, n=30)", *powers("@S")]
    namespace = {"sympy": sympy, "sp": sympy} if prefix else star(sympy)
    return Program(
        public(sympy),
        prefix,
        ordinary,
        others,
        {**namespace, "x": sympy.Symbol("x")},
        mark="" if prefix else " + Rational(0, 1)",
        fraction="@Rational({}, {})",
        unit="@I",
    )


def with_module(module, prefix, ordinary, others=()):
    ordinary = ["@sqrt(2)", "@log(2)", "@exp(1)", "@sin(1)", *ordinary]
    others = [*others, *powers("@sin"), "@log(@sqrt(-2+0j))", "@sqrt(@cos(2+0j))"]
    return Program(public(module), prefix + ".", ordinary, others, {prefix: module})


def with_numpy(prefix):
    ordinary = ["@pi", "@e", "@arctan(2)", "@log10(1000)", "@float64(1.5)", "@cbrt(8)"]
    return with_module(numpy, prefix, ordinary, powers("@float64"))


def with_builtins():
    names = ["abs", "complex", "float", "int", "pow", "round", "Fraction", "Decimal"]
    ordinary = ["complex(1, 2)", "float('1.5')", "Fraction(1, 3)", "Decimal('1.5')", "2**0.5"]
    namespace = {"Fraction": Fraction, "Decimal": Decimal}
    return Program(names, "", ordinary, powers(""), namespace, mark=" + 0j")


def with_gp():
    names = [name for name in gp("\\c\n").split() if name.isidentifier()]
    assert len(names) > 900
    ordinary = ["Pi", "I", "Euler", "Catalan", "sqrt(-2)", "log(2)", "exp(1)", "atan(2)", "zeta(3)"]
    ordinary += ["gamma(1/4)", "polylog(2, 1/2)", "sqrtn(2, 3)", "real(1+I)", "cotan(1)", "1.5 E-2"]
    ordinary += ["zetahurwitz(3, 2/7)", "psi(1/3)", "lfun(-7, 2)", "lfun(5, 1)", "lfun(-24, -2)"]
    ordinary += ["polylog(2, 2+I, 3)", "polylog(5, -3+I, 3)"]
    others = [
        f"{name}({polynomial})[{position}]"
        for name in ("polroots", "polrootsreal")
        for polynomial in POLYNOMIALS
        for position in range(6)
    ]
    others += [*powers("", "^"), *(f"({x})!" for x in REAL)]
    return Program(names, "", ordinary, others, mark=" + 0*Pi", unit="I")


PROGRAMS = {
    "mpmath": lambda: with_mpmath("mpmath."),
    "mpmath as mp": lambda: with_mpmath("mp."),
    "mpmath's context mp": lambda: with_mpmath("mp.", mpmath.mp),
    "mpmath, bare": lambda: with_mpmath(""),
    "sympy": lambda: with_sympy("sympy."),
    "sympy as sp": lambda: with_sympy("sp."),
    "sympy, bare": lambda: with_sympy(""),
    "numpy": lambda: with_numpy("numpy"),
    "numpy as np": lambda: with_numpy("np"),
    "gmpy2": lambda: with_module(
        gmpy2, "gmpy2", ["@mpz(3)", "@mpq(1, 3)", "@mpfr('1.5')", "@mpc(1, 2)"], powers("@mpfr")
    ),
    "math": lambda: with_module(math, "math", ["@pi", "@e", "@log(8, 2)", "@gamma(0.25)"]),
    "cmath": lambda: with_module(cmath, "cmath", ["@pi", "@sqrt(-2)", "@log(1+2j)"]),
    "builtins": with_builtins,
    "gp": with_gp,
}


def calls(program):
    """Each name with each text that is worth trying for it."""
    probes = {count: program.tuples(choices, count) for count, choices in PROBES.items()}
    arguments = [program.arguments(count) for count in range(4)]
    for name in program.names:
        head = program.prefix + name
        yield name, head
        for count, rows in enumerate(arguments):
            is_read = (program.ours(f"{head}({row})") is not None for row in probes.get(count, []))
            if count not in probes or any(is_read):
                yield from ((f"{name}/{count}", f"{head}({row})") for row in rows)
    for text in program.ordinary + program.others:
        name = "power" if ")**(" in text or ")^(" in text else text.partition("(")[0]
        yield name.replace("@", ""), program.spell(text)


def agree(ours, theirs):
    if isinstance(theirs, str):
        return theirs in ILL_FORMED
    value, error = theirs
    return abs(ours - value) <= max(error, TOLERANCE) * max(abs(value), 1)


@pytest.mark.parametrize("label", PROGRAMS)
def test_what_is_read_has_the_value_that_the_program_gives(label):
    program = PROGRAMS[label]()
    tried = ((name, text, program.ours(text)) for name, text in calls(program))
    read = [row for row in tried if row[2] is not None]
    assert read
    wrong = defaultdict(list)
    for (name, text, ours), theirs in zip(
        read, program.theirs([row[1] for row in read]), strict=True
    ):
        is_known = any(re.search(pattern, text) for pattern in KNOWN)
        is_excused = is_known and (isinstance(theirs, str) or "N(" in text)
        if not agree(ours, theirs) and not is_excused:
            shown = theirs if isinstance(theirs, str) else f"{theirs[0]:.4g}"
            wrong[name].append(f"{text} is {shown}, not {ours:.4g}")
    lines = [f"{name}, {len(rows)} times: {'; '.join(rows[:4])}" for name, rows in wrong.items()]
    if lines:
        pytest.fail("\n".join([f"Of {len(read)} texts that are read:", *lines]), pytrace=False)


@pytest.mark.parametrize("label", PROGRAMS)
def test_ordinary_spellings_are_read(label):
    program = PROGRAMS[label]()
    assert [
        text for text in map(program.spell, program.ordinary) if program.ours(text) is None
    ] == []
