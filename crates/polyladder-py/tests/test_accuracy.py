"""How accurate a number is taken to be, and how accurate a value is."""

import math
import random
import warnings
from decimal import Decimal

import flint
import mpmath
import numpy
import polyladder as pl
import pytest
import sympy
from mpmath import iv, mp, mpf


@pytest.fixture(autouse=True)
def fifty_digits_and_no_warning():
    with mp.workdps(50), warnings.catch_warnings():
        warnings.simplefilter("error")
        yield


def test_an_exact_ball_is_its_midpoint():
    found = pl.identify(flint.arb(123456789))
    assert (str(found), found.evidence) == ("123456789", math.inf)
    assert pl.find_relation([flint.arb(123456789), 1]).coefficients == [1, -123456789]


def test_a_ball_across_the_cut_has_every_value():
    ball, interval = pl.polylog(2, flint.arb(1, 1e-10)), pl.polylog(2, 1 + iv.mpf([-1e-10, 1e-10]))
    for x in 1 - 9e-11, 1.0, 1 + 9e-11:
        value = mpmath.mpc(mpmath.polylog(2, mpf(x)))
        assert ball.contains(flint.acb(complex(value)))
        assert value.real in interval.real and value.imag in interval.imag
    assert isinstance(pl.polylog(2, flint.arb(0.5, 1e-10)), flint.arb)


def test_with_a_tolerance_the_coefficients_are_below_1000():
    assert pl.findpoly(mp.sqrt(2), 2, tol=1e-10) == [1, 0, -2]
    assert pl.pslq([1, mp.sqrt(2)], tol=1e-10) is None
    assert pl.pslq([1, mp.sqrt(2)], tol=1e-10, maxcoeff=math.inf)[0] > 1000


def test_padding_is_no_evidence():
    logs = [mpf(math.log(k)) for k in (2, 3, 6)]
    assert pl.pslq(logs) == [1, 1, -1]
    found = pl.find_relation(logs)
    assert 6 < found.evidence < 15 and "53 bits" in found.assumed[0]
    with mp.workdps(30):
        shorter = [mp.log(k) for k in (2, 3, 6)]
    assert pl.pslq(shorter) == [1, 1, -1]
    rng = random.Random(1)
    for _ in range(50):
        assert not pl.find_relation([mpf(rng.random()) for _ in range(3)])
        assert not pl.find_relation([float(numpy.float32(rng.random())) for _ in range(3)])


def test_a_short_float_is_exact():
    x = (123456789 * mp.pi + 987654321) / 555555557
    assert pl.pslq([x, mp.pi, 1.0]) == [555555557, -123456789, -987654321]
    assert pl.pslq([x, mp.pi, 0.5]) == [555555557, -123456789, -2 * 987654321]
    # A double that is meant exactly.
    assert pl.pslq([x * mpf(0.1) + mp.e, x * mpf(0.1), mp.e]) == [1, -1, -1]
    assert pl.pslq([(10**9 + 7) * mp.pi + mpf(0.1), mp.pi, mpf(0.1)]) == [1, -(10**9) - 7, -1]


def test_many_random_numbers_still_have_no_relation():
    rng = random.Random(2)
    xs = [mpf(rng.getrandbits(mp.prec)) / 2**mp.prec for _ in range(20)]
    assert pl.pslq(xs) is None and pl.pslq(xs[:5]) is None


def test_a_value_keeps_its_digits():
    with mp.workdps(15):
        found = pl.findpoly(pl.evaluate("2^(1/3) + 3^(1/4)", 100), 12)
    x = sympy.Symbol("x")
    expected = sympy.minimal_polynomial(sympy.cbrt(2) + sympy.root(3, 4), x)
    assert found == sympy.Poly(expected).all_coeffs()


def test_a_float_follows_mpmaths_precision():
    for z in 0.5, -3.0, 0.25 + 0j, 0.1 + 2j, numpy.float64(0.1), numpy.float32(0.1):
        value, expected = pl.polylog(2, z), mpmath.polylog(2, z)
        assert type(value) is type(expected) and abs(value - expected) < 1e-49
    assert pl.polylog(2, numpy.array([0.5], "float16")).dtype == "float16"
    for digits in 5, 15:
        with mp.workdps(digits):
            assert repr(pl.polylog(2, 0.5)) == "0.5822405264650125"


def test_a_second_argument_of_zeta_is_refused():
    with pytest.raises(TypeError, match="digits=.*Hurwitz"):
        pl.zeta(2, 3)
    assert abs(pl.evaluate("hurwitz(2, 3)") - mpmath.zeta(2, 3)) < 1e-49


def test_each_part_of_a_value_is_right():
    z = 1.0001
    expected = -mp.pi * mp.log(z) ** 9 / mp.factorial(9)
    assert abs(pl.polylog(10, mpf(z)).imag / expected - 1) < 1e-49
    assert abs(pl.evaluate("Li(10, 1.0001)").imag / expected - 1) < 1e-10
    with mp.workdps(15):
        assert pl.polylog(10, z).imag == float(expected) == pl.polylog(10, numpy.array([z]))[0].imag
        tiny = pl.polylog(2, 0.5 + 1e-200j).imag
        assert tiny == pytest.approx(2 * math.log(2) * 1e-200, rel=1e-15, abs=0)
    assert isinstance(pl.evaluate("Li(2, i/3) + Li(2, -i/3)"), mpf)


@pytest.mark.parametrize("order", [-3, 0, 50])
def test_an_array_is_correctly_rounded(order):
    rng = numpy.random.default_rng(order + 3)
    points = rng.uniform(-3, 3, 150) + 1j * rng.uniform(-3, 3, 150) * rng.integers(0, 2, 150)
    with flint.ctx.workprec(1200):
        for z, value in zip(points, pl.polylog(order, points), strict=True):
            exact = flint.acb(complex(z)).polylog(order)
            for part, ball in (value.real, exact.real), (value.imag, exact.imag):
                if ball.contains(0):
                    assert ball.contains(flint.arb(float(part)))
                else:
                    mantissa, exponent = map(int, ball.mid().man_exp())
                    assert part == mantissa / 2**-exponent


@pytest.mark.parametrize("kind", ["float16", "float32", "float64", "longdouble", "complex64"])
def test_an_array_keeps_its_type_and_a_bad_element_spoils_only_itself(kind):
    values = pl.polylog(1, numpy.array([[0.5, numpy.nan], [1, -1]], kind))
    assert values.dtype == kind and values.shape == (2, 2)
    assert values[0, 0] == -values[1, 1] == numpy.log(numpy.longdouble(2)).astype(kind)
    assert numpy.isnan(values[0, 1]) and numpy.isinf(values[1, 0])


def test_other_arrays():
    assert pl.polylog(2, numpy.array([2], "float32")).dtype == "complex64"
    assert pl.polylog(0, numpy.array([0, 2])).tolist() == [0, -2]
    assert pl.polylog(0, numpy.array(0.5)) == 1 and pl.polylog(2, numpy.zeros((0, 3))).shape == (
        0,
        3,
    )
    assert pl.polylog(0, numpy.arange(6.0).reshape(2, 3).T)[2, 0] == -2
    assert pl.pslq([numpy.array(math.log(2)), numpy.array(math.log(4))]) == [2, -1]


def test_intervals_and_complex_decimals_are_numbers():
    assert pl.findpoly(iv.sqrt(7), 2) == [1, 0, -7]
    assert pl.findpoly(iv.mpc(1, iv.sqrt(3)), 2) == [1, -2, 4]
    value = pl.polylog(1, pl.ComplexDecimal(Decimal(1), Decimal(1)))
    assert isinstance(value, pl.ComplexDecimal) and value.real == 0
    assert pl.findpoly(pl.ComplexDecimal(Decimal(1), Decimal(3).sqrt()), 2) == [1, -2, 4]
    assert pl.findpoly((1 + sympy.sqrt(-3)).evalf(30), 2) == [1, -2, 4]


def test_the_last_digits_of_a_float_may_be_wrong():
    with mpmath.workdps(50):
        right = mpmath.pi**2 / 6
        wrong = right + mpmath.mpf("3e-49")
        found = pl.find_relation([wrong, "pi^2"])
        assert found.coefficients == [6, -1] and 47 <= found.holds_to <= 49
        assert pl.find_relation([right, "pi^2"]).holds_to is None
        assert not pl.find_relation([right + mpmath.mpf("1e-44"), "pi^2"])
    assert pl.algdep("1.41421356237309504880168872420969807856967187599", 4).holds_to == 46
