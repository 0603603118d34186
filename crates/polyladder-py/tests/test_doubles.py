"""Doubles against Arb, and arrays as numpy has them.

POLYLADDER_TEST_POINTS sets the number of points of each kind and order.
"""

import math
import os
from fractions import Fraction

import flint
import mpmath
import numpy
import polyladder as pl
import pytest

COUNT = int(os.environ.get("POLYLADDER_TEST_POINTS", "60"))


@pytest.fixture(autouse=True)
def double_precision():
    with mpmath.workdps(15):
        yield


def offsets(rng):
    return rng.uniform(-1, 1, COUNT) * 10 ** rng.uniform(-17, 0, COUNT)


def zeros_of_real_part(order, rng):
    """One lies on each circle around 0, to within a few doubles, or else the point is any other."""
    radii = 10 ** rng.uniform(-3, 2, COUNT)
    lower, upper = numpy.zeros(COUNT), numpy.full(COUNT, math.pi)
    for _ in range(rng.integers(45, 55)):
        middle = (lower + upper) / 2
        is_positive = pl.polylog(order, radii * numpy.exp(1j * middle)).real > 0
        lower, upper = numpy.where(is_positive, [middle, upper], [lower, middle])
    return radii * numpy.exp(1j * lower)


def kinds(order, rng):
    def uniform(size):
        return rng.uniform(-size, size, COUNT)

    def any_size():
        return rng.choice([-1, 1], COUNT) * 2 ** rng.uniform(-1074, 1023.9, COUNT)

    thin = rng.choice([-1, 1], COUNT) * 10 ** rng.uniform(-323, -100, COUNT)
    borders = rng.integers(-200, 200, (2, COUNT)) / 64
    return {
        "real": uniform(5),
        "complex": uniform(3) + 1j * uniform(3),
        "real, near 1 and -1": rng.choice([-1, 1], COUNT) + offsets(rng),
        "near 1 and -1": rng.choice([-1, 1], COUNT) + offsets(rng) + 1j * offsets(rng),
        "circle": numpy.exp(1j * uniform(math.pi)),
        "beside the real axis": uniform(5) + 1j * offsets(rng),
        "thin": uniform(5) + 1j * thin,
        "imaginary axis": 1j * 3 * offsets(rng),
        "zeros of the real part": zeros_of_real_part(order, rng),
        "borders of squares": borders[0] + offsets(rng) / 1e15 + 1j * borders[1],
        "real, of any size": any_size(),
        "of any size": any_size() + 1j * any_size(),
    }


def nearest(ball):
    """The double that every number of the ball rounds to, if there is one."""
    if not ball.is_finite():
        return None
    mid, rad = fraction(ball.mid()), fraction(ball.rad())
    return float(mid) if float(mid - rad) == float(mid + rad) else None


def fraction(exact):
    mantissa, exponent = exact.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def by_arb(order, z):
    for bits in 100, 250, 1300, 4000:
        with flint.ctx.workprec(bits):
            point = flint.acb(z)
            value = -(-point).log1p() if order == 1 else point.polylog(order)
            parts = nearest(value.real), 0.0 if not z.imag and z.real <= 1 else nearest(value.imag)
        if None not in parts:
            return complex(*parts)
    raise AssertionError(f"Arb leaves Li_{order}({z}) open")


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5, 6, 11, 20])
def test_the_rounding_is_that_of_arb(order):
    for kind, points in kinds(order, numpy.random.default_rng(order)).items():
        points = points[points != 1]
        values = pl.polylog(order, points)
        for z, value in zip(points.tolist(), values.tolist(), strict=True):
            assert value == by_arb(order, complex(z)) == pl.polylog(order, z), (kind, z)
        if points.dtype == float:
            assert (pl.polylog(order, points[points < 1]) == values[points < 1]).all()


def test_the_order_broadcasts():
    orders, points = numpy.array([[-1], [2], [3], [45]]), [0.25, -3.0, 2.0]
    expected = [[pl.polylog(int(n), z) for z in points] for n in orders.flat]
    assert pl.polylog(orders, points).tolist() == expected
    assert pl.polylog(range(2, 4), 0.25).tolist() == [expected[1][0], expected[2][0]]
    assert pl.polylog([-1, 2], (2.0, -3.0)).dtype == float
    assert pl.polylog([2, 3], "1/4")[1] == expected[2][0]
    with pytest.raises(ValueError, match="order must be an integer"):
        pl.polylog([2, 2.5], 0.5)
    with pytest.raises(ValueError, match="order must be an integer"):
        pl.polylog(numpy.array([2**32 + 2]), 0.5)


def test_a_long_array_has_the_values_of_its_parts():
    rng = numpy.random.default_rng(1)
    points, orders = rng.uniform(-2, 1, 300_001), rng.integers(2, 4, 300_001)
    parts = [pl.polylog(2, part) for part in numpy.array_split(points, 100)]
    assert (pl.polylog(2, points) == numpy.concatenate(parts)).all()
    expected = numpy.where(orders == 2, pl.polylog(2, points), pl.polylog(3, points))
    assert (pl.polylog(orders, points) == expected).all()


def test_out_takes_the_values():
    points = numpy.array([0.5, -1.0, 0.25])
    expected = pl.polylog(2, points).tolist()
    assert pl.polylog(2, points[::-1], out=points) is points and points.tolist() == expected[::-1]
    assert pl.polylog(2, 0.5, out=numpy.empty(2, complex)).tolist() == [expected[0]] * 2
    with pytest.raises(TypeError, match="a value is complex"):
        pl.polylog(2, [2.0, 0.5, 0.5], out=points)
    with pytest.raises(ValueError, match="broadcast"):
        pl.polylog(2, [0.5, 0.5], out=points)
    assert points.tolist() == expected[::-1]


def test_a_list_keeps_its_kinds_of_number():
    with mpmath.workdps(30):
        exact, double = pl.polylog(2, ["0.1", 0.1], digits=30)
        assert abs(exact - mpmath.polylog(2, mpmath.mpf("0.1"))) < 1e-29
        assert abs(double - mpmath.polylog(2, 0.1)) < 1e-29
    masked = pl.polylog([[2], [3]], numpy.ma.array([0.5, 7.0], mask=[0, 1]))
    assert masked.mask.tolist() == [[False, True]] * 2 and masked[0, 0] == pl.polylog(2, 0.5)
