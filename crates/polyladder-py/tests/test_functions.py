"""Series and integrals, given as functions."""

import mpmath
import polyladder as pl
import pytest
from mpmath import inf, log, mpf, nsum, pi, quad, sin


def log_sine():
    return -quad(lambda t: log(2 * sin(t / 2)), [0, pi / 3])


def test_an_integral_is_identified_and_the_precision_is_left_alone():
    before = mpmath.mp.prec
    assert str(pl.identify(log_sine)) == "Cl(2, pi/3)"
    assert str(pl.identify(lambda: mpmath.polylog(2, 1j))) == "-pi^2/48 + catalan*i"
    assert mpmath.mp.prec == before


def test_the_precision_rises_until_the_digits_suffice():
    def series():
        return nsum(lambda n: mpmath.harmonic(n) / (2**n * n**4), [1, inf], method="direct")

    assert "Li(5, 1/2)" in str(pl.identify(series))


def test_only_the_digits_that_two_runs_share_are_used():
    def half_right():
        return pi**2 / 7 + mpmath.sqrt(2) / mpf(10) ** (mpmath.mp.dps // 2)

    assert str(pl.identify(half_right)) == "pi^2/7"


def test_a_near_miss_is_not_confirmed():
    assert pl.identify(lambda: pi**2 / 7 + sin(1) / mpf(10) ** 26, digits=70) is None


def test_a_function_is_an_item_of_a_relation():
    assert pl.find_relation([log_sine, "Cl(2, 2*pi/3)"]).coefficients == [2, -3]
    assert pl.algdep(lambda: mpmath.cbrt(2) + 1, 3).coefficients == [-3, 3, -3, 1]
    assert pl.find_relation([log_sine, mpmath.pi, "1"], digits=50).norm > 10**3


@pytest.mark.parametrize(
    ("function", "error"),
    [(lambda: mpf(mpmath.mp.dps), ValueError), (lambda: inf, ValueError), (lambda: "1", TypeError)],
)
def test_a_function_without_a_value_is_refused(function, error):
    with pytest.raises(error, match="function"):
        pl.identify(function)


def test_too_few_digits_for_a_weight_are_not_silent():
    with pytest.raises(pl.Undecided, match="need about"):
        pl.identify("1.2345678909876543211357924680975318642", weight=14)
