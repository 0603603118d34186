"""Relations and values, against mpmath and Arb."""

import math
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy
import polyladder as pl
import pytest
import sympy
from mpmath import mp, mpf


@pytest.fixture(autouse=True)
def fifty_digits():
    with mp.workdps(50):
        yield


def up_to_sign(relation):
    return relation and min(relation, [-m for m in relation])


def planted(rng, count, height):
    xs = [mpf(rng.getrandbits(mp.prec)) / 2**mp.prec for _ in range(count - 1)]
    return [*xs, mpmath.fdot(xs, [rng.randint(1, height) for _ in xs]) / rng.randint(1, height)]


@pytest.mark.parametrize(
    "digits, count, height", [(16, 3, 20), (30, 3, 900), (50, 5, 900), (90, 9, 99)]
)
def test_pslq_agrees_with_mpmath(digits, count, height):
    rng = random.Random(digits)
    with mp.workdps(digits), warnings.catch_warnings():
        warnings.simplefilter("ignore", pl.WeakEvidence)
        for _ in range(25):
            xs = planted(rng, count, height)
            expected = mpmath.pslq(xs, maxsteps=10**5)
            assert expected and up_to_sign(pl.pslq(xs)) == up_to_sign(expected)


def test_random_numbers_have_no_relation():
    rng = random.Random(1)
    for _ in range(100):
        result = pl.find_relation([rng.random() for _ in range(3)])
        assert isinstance(result, pl.Bound) and not result and result.norm > 1


def test_the_options_of_mpmath():
    for tol in 0.01, 0.001:
        assert up_to_sign(pl.pslq([-1, mp.pi], tol)) == up_to_sign(mpmath.pslq([-1, mp.pi], tol))
    xs = [mp.pi, mp.pi * 100003 / 7]
    assert pl.pslq(xs) == [100003, -7] and pl.pslq(xs, maxcoeff=1000, maxsteps=1) is None
    sloppy = [mp.pi, mp.pi * 3 + mpf(10) ** -42]
    assert up_to_sign(pl.pslq(sloppy)) == up_to_sign(mpmath.pslq(sloppy)) == [-3, 1]


def test_findpoly_agrees_with_mpmath():
    for x, n in (mpf(7) / 10, 1), (mp.phi, 4), (mp.sqrt(2) + mp.sqrt(3), 4), (mp.cbrt(5) - 1, 5):
        assert up_to_sign(pl.findpoly(x, n)) == up_to_sign(mpmath.findpoly(x, n))
    assert pl.findpoly(mp.pi, 4) is None and pl.findpoly(mpf(0)) == [1, 0]
    assert pl.findpoly(1.4142, 2, tol=1e-4, maxcoeff=10) == [1, 0, -2]


@pytest.mark.parametrize(
    "root",
    [
        math.sqrt(7),
        numpy.sqrt(7.0),
        Decimal(7).sqrt(),
        "2.6457513110645907",
        "sqrt(7)",
        gmpy2.sqrt(7),
        flint.arb(7).sqrt(),
        sympy.sqrt(7),
        sympy.sqrt(7).evalf(40),
    ],
)
def test_every_kind_of_number_is_taken(root):
    assert pl.findpoly(root, 2) == [1, 0, -7]
    assert pl.pslq([root, "sqrt(28)", Fraction(1, 3)]) == [2, -1, 0]
    assert str(pl.identify(root)) == "sqrt(7)"


def test_arrays_complex_numbers_and_long_integers():
    assert pl.pslq(numpy.log([2.0, 3.0, 6.0])) == [1, 1, -1]
    assert pl.findpoly(mp.expjpi(mpf(1) / 3), 6) == [1, -1, 1]
    assert pl.pslq([3**20000, -(2**20000)]) == [2**20000, 3**20000]
    assert pl.polylog(2, numpy.array([[0.5, -1.0]])).shape == (1, 2)


@pytest.mark.parametrize(
    "z",
    [
        0.25,
        0.25 + 0j,
        Decimal("0.25"),
        mpf(0.25),
        gmpy2.mpfr(0.25),
        flint.arb(0.25),
        sympy.Float(0.25),
    ],
)
def test_a_value_has_the_kind_of_its_argument(z):
    with mp.workdps(15):
        value = pl.polylog(3, z)
    assert type(value) is type(z)
    assert abs(complex(value) - complex(mpmath.polylog(3, 0.25))) < 1e-15


@pytest.mark.parametrize(
    "base, argument",
    [
        (float, 7**0.5),
        (complex, 7**0.5),
        (str, "sqrt(7)"),
        (Decimal, Decimal(7).sqrt()),
        (numpy.float64, 7**0.5),
        (mpf, "2.6457513110645905905016157536392604257102591830824502"),
        (mpmath.mpc, "2.6457513110645905905016157536392604257102591830824502"),
        (sympy.Float, "2.64575131106459059050"),
        (flint.arb, "2.6457513110645905905"),
    ],
)
def test_a_subclass_is_taken_whatever_it_prints(base, argument):
    root = type("Own", (base,), {"__str__": lambda _: "3"})(argument)
    assert pl.findpoly(root, 2) == [1, 0, -7]
    assert complex(
        pl.polylog(2, root).as_real_imag()[0] if base is sympy.Float else pl.polylog(2, root).real
    ) == pytest.approx(mpmath.fp.polylog(2, 7**0.5).real)


@pytest.mark.parametrize("base", [int, Fraction, numpy.int64, sympy.Integer, flint.fmpz])
def test_an_exact_subclass_is_exact(base):
    assert pl.pslq([type("Own", (base,), {})(10**12 + 39), 7]) == [7, -(10**12) - 39]


@pytest.mark.parametrize("name", ["phi", "e", "pi", "i", "catalan", "x", "2"])
def test_a_free_symbol_is_not_our_constant(name):
    x = sympy.Symbol(name)
    for call in pl.evaluate, pl.identify, lambda z: pl.polylog(2, z), lambda z: pl.pslq([z, 1]):
        with pytest.raises(ValueError, match="free symbol"):
            call(x + 1)
    for call in pl.verify, pl.prove:
        with pytest.raises(ValueError, match="free symbol"):
            call(sympy.Eq(x**2, x + 1))
    assert pl.field(sympy.Symbol("phi") ** 2 - 2).degree == 2


def test_an_undefined_function_is_not_ours():
    for function in sympy.Function("zeta"), type("zeta", (sympy.Function,), {}):
        with pytest.raises(ValueError, match="undefined function"):
            pl.verify(sympy.Eq(function(2), sympy.pi**2 / 6))


def test_a_float_in_an_expression_keeps_its_precision():
    tenth, pi = sympy.Float("0.1", 80), sympy.pi
    with mp.workdps(90):
        expected = mp.pi / 10, mpmath.polylog(3, mp.pi / 10), mpf(0.1) * mp.pi
    values = pl.evaluate(tenth * pi), pl.polylog(3, tenth * pi), pl.evaluate(0.1 * pi, 80)
    with mp.workdps(90):
        assert all(abs(mpf(a) - b) < 1e-79 for a, b in zip(values, expected, strict=True))
    assert str(pl.identify(tenth * pi)) == "pi/10"
    verdict = pl.verify(sympy.Eq(tenth * pi, pi / 10, evaluate=False))
    assert verdict.approximate and 78 <= verdict.places <= 82
    assert not pl.verify(sympy.Eq(tenth * pi, pi / 10 + sympy.S(10) ** -75, evaluate=False))
    # Its digits are no better than its precision, and no worse.
    assert 1e4 < pl.find_relation([0.1 * pi, sympy.E]).norm < 1e9
    assert 1e30 < pl.find_relation([tenth * pi, sympy.E]).norm < 1e42
    assert pl.verify(sympy.Eq(-0.5 * pi + 2.0, 2 - pi / 2, evaluate=False)).places >= 1000
    assert pl.evaluate(sympy.Float("1e-400", 20) * pi) > 0


def test_values_have_all_their_digits():
    with mp.workdps(300):
        z = mpmath.mpc(mp.sqrt(2) / 5, -mp.sqrt(3) / 4)
        assert abs(pl.polylog(5, z) - mpmath.polylog(5, z)) < mpf(10) ** -298
        assert abs(pl.zeta(7) - mpmath.zeta(7)) < mpf(10) ** -298
        assert abs(pl.evaluate("gamma(1/3)") - mpmath.gamma(mpf(1) / 3)) < mpf(10) ** -298
    ball = flint.acb(2, 1) / 3
    assert pl.polylog(4, ball).overlaps(ball.polylog(4)) and pl.polylog(4, ball).rad() < 1e-13
    assert pl.polylog(2, Decimal(2)).imag < 0


@pytest.mark.parametrize(
    "call, error, cause",
    [
        (lambda: pl.pslq([1.0, math.nan]), ValueError, "not finite"),
        (lambda: pl.pslq([mp.inf, 1]), ValueError, "not finite"),
        (lambda: pl.pslq([1.5]), ValueError, "two numbers"),
        (lambda: pl.pslq([None, 1]), TypeError, "NoneType"),
        (lambda: pl.pslq({1: 0.1, 2: 0.7}), TypeError, "dict"),
        (lambda: pl.polylog(2.5, 0.5), ValueError, "integer"),
        (lambda: pl.polylog(1, 1.0), ValueError, "pole"),
        (lambda: pl.evaluate("zeat(3)"), ValueError, "zeta"),
        (lambda: pl.evaluate("sin(1)^2 + cos(1)^2 - 1"), pl.Undecided, "zero"),
        (lambda: pl.climb("x^2 + 1"), ValueError, "root"),
        (lambda: pl.identities([0.5]), TypeError, "exact"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_the_ends_of_the_range():
    tiny = pl.evaluate("exp(-744260000)", 12)
    assert abs(tiny / mpmath.exp(-744260000) - 1) < 1e-11
    for call in pl.evaluate, pl.identify, lambda z: pl.polylog(2, z), lambda z: pl.pslq([z, 1]):
        with pytest.raises(ValueError, match="too small"):
            call("exp(-744261100)")
