"""`identify` over the user's own constants."""

import mpmath
import polyladder as pl
import pytest


def test_labels_stand_for_floats_and_formulas():
    sympy = pytest.importorskip("sympy")
    with mpmath.workdps(50):
        s = mpmath.sin(1)
        x = 3 * s / 7 - mpmath.zeta(3)
        assert str(pl.identify(x, {"s": s, "z3": "zeta(3)"})) == "3*s/7 - z3"
        assert str(pl.identify(x, ["zeta(3)", s])) == "-zeta(3) + 3*x2/7"
    found = pl.identify("2*zeta(3)", {"z%": "zeta(3)"})
    assert sympy.sympify(found) == 2 * sympy.zeta(3)
    assert "%" not in found.latex.replace(r"\%", "")


def test_a_short_constant_is_not_passed_over():
    with pytest.warns(UserWarning, match="s has only 20 digits"):
        assert str(pl.identify("3*sin(1)", {"s": "0.84147098480789650665"})) == "3*s"
    with pytest.raises(pl.Undecided, match="s has only 6 digits"):
        pl.identify("3*sin(1)", {"s": "0.841471"})


def test_the_last_digit_may_be_wrong():
    start = "0.4487989505128276054946633404685004120281670570535"
    assert pl.identify(start + "9").holds_to is None
    found = pl.identify(start + "1")
    assert (str(found), found.holds_to) == ("pi/7", 49)
