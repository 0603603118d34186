"""`fit`, on values from mpmath."""

import json
from fractions import Fraction

import mpmath
import polyladder as pl
import pytest


def test_floats_of_mpmath_by_label():
    with mpmath.workdps(60):
        log = mpmath.log(2)
        basis = {
            "z3": mpmath.zeta(3),
            (2, 1): mpmath.pi**2 * log,
            "l3": log**3,
            "again": 2 * log**3,
        }
        fits = pl.fit({3: mpmath.polylog(3, 0.5), "e": +mpmath.e}, basis)
    assert [one.label for one in fits] == [3, "e"] and fits.dependent == ["again"]
    assert fits[0].coefficients == [Fraction(7, 8), Fraction(-1, 12), Fraction(1, 6), 0]
    assert fits[0].evidence > 40 and not fits[1] and fits[1].norm_bound > 10**10
    assert json.loads(fits.json())["basis"] == ["z3", "(2, 1)", "l3", "again"]


def test_complex_exact_and_computed_targets():
    targets = [complex(mpmath.log(-8)), 0, lambda: mpmath.quad(lambda t: 1 / t, [1, 4])]
    fits = pl.fit(targets, ["log(2)", "i*pi"])
    assert [one.coefficients for one in fits] == [[3, 1], [0, 0], [2, 0]]
    with pytest.raises(ValueError, match="basis"):
        pl.fit([1], [])
