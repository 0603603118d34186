"""The numbers of Sage and of PARI, from passagemath's wheels."""

import cypari2
import mpmath
import polyladder as pl
import pytest
import sage.all__sagemath_symbolics as sage

pari = cypari2.Pari()
ZZ, QQ, I = sage.ZZ, sage.QQ, sage.I
X = sage.polygen(QQ)

ROOTS = {
    "RR": lambda: sage.RealField(100)(7).sqrt(),
    "RDF": lambda: sage.RDF(7).sqrt(),
    "CC": lambda: sage.CC(7).sqrt(),
    "CDF": lambda: sage.CDF(7).sqrt(),
    "MPC": lambda: sage.MPComplexField(90)(7).sqrt(),
    "RBF": lambda: sage.RBF(7).sqrt(),
    "CBF": lambda: sage.CBF(7).sqrt(),
    "RIF": lambda: sage.RIF(7).sqrt(),
    "CIF": lambda: sage.CIF(7).sqrt(),
    "AA": lambda: sage.AA(7).sqrt(),
    "QQbar": lambda: sage.QQbar(7).sqrt(),
    "quadratic": lambda: sage.QuadraticField(7).gen(),
    "symbolic": lambda: sage.sqrt(ZZ(7)),
    "PARI": lambda: pari.sqrt(7, precision=128),
}


@pytest.mark.parametrize("kind", ROOTS)
def test_every_kind_is_taken(kind):
    root = ROOTS[kind]()
    assert pl.findpoly(root, ZZ(2)) == [1, 0, -7]
    assert pl.pslq([root, "sqrt(28)", QQ(1) / 3]) == [2, -1, 0]
    assert str(pl.identify(root)) == "sqrt(7)"
    assert abs(complex(sage.CC(pl.polylog(2, -root))) - mpmath.fp.polylog(2, -(7**0.5))) < 1e-13


def test_exact_numbers():
    assert pl.pslq([ZZ(3) ** 10000, pari(3) ** 9999 / 2]) == [1, -6]
    assert pl.findpoly(pari("1/2 + I/3"), 2) == [36, -36, 13]
    assert pl.findpoly(pari("1/3 + sqrt(2)*I"), 2) == [9, -6, 19]
    assert pl.findpoly(1 + I / 2, 2) == [4, -8, 5]
    assert pl.findpoly(sage.CyclotomicField(5).gen(), 4) == [1, 1, 1, 1, 1]
    for root, _ in (X**3 - X - 1).roots(sage.QQbar):
        assert abs(complex(pl.evaluate(root)) - complex(root)) < 1e-15
    assert pl.identities([QQ(1) / 2, pari(1) / 4]).top_order >= 3
    assert pl.climb(X**3 - X - 1).top_order == pl.climb(pari("x^3 - x - 1")).top_order == 9


def test_a_value_has_the_kind_of_its_argument():
    with mpmath.workdps(70):
        exact = sage.RealField(220)(str(mpmath.polylog(3, 0.25)))
    for field in sage.RealField(200), sage.RDF, sage.CC, sage.CDF:
        value = pl.polylog(3, field(0.25))
        assert value.parent() == field and value == field(exact)
    for field in sage.RBF, sage.CBF, sage.RIF, sage.CIF:
        value = pl.polylog(3, field(0.25))
        assert value.parent() == field and value.overlaps(field(sage.RealIntervalField(220)(exact)))
    assert pl.polylog(2, sage.RIF(0.9, 1.1)).imag().contains_zero()
    z = pari.sqrt(2, precision=192) * pari("I")
    assert abs(pl.polylog(3, z) - pari.polylog(3, z, precision=192)) < 1e-55


def test_an_expression_has_the_value_that_sage_gives():
    names = "exp log sin cos tan sec csc cot sinh cosh tanh coth gamma abs_symbolic arg sqrt dilog"
    names += " real_part imag_part conjugate arcsin arccos arctan arccot arcsinh arccosh arctanh"
    points = [sage.SR(z) for z in (QQ(1) / 3, QQ(5) / 2, -QQ(5) / 2, 2 * I, -I / 2, 1 - I)]
    expressions = [getattr(sage, name)(z) for name in names.split() for z in points]
    expressions += [sage.polylog(3, z) + z ** (QQ(1) / 3) * sage.pi for z in points]
    expressions += [sage.golden_ratio + sage.euler_gamma - sage.catalan / sage.e + sage.zeta(ZZ(3))]
    read = 0
    for expression in map(sage.SR, expressions):
        try:
            ours = complex(pl.evaluate(expression))
        except ValueError as error:
            assert "on a cut" in str(error)
            continue
        assert ours == pytest.approx(complex(expression.n(100))), expression
        read += 1
    assert read > len(expressions) - 15
    assert pl.verify(
        sage.dilog(QQ(1) / 3) * 6 - sage.dilog(QQ(1) / 9) == sage.pi**2 / 3 - sage.log(ZZ(3)) ** 2
    )


def test_a_float_or_a_ball_in_an_expression_keeps_its_precision():
    tenth = sage.RealField(200)(1) / 10
    assert abs(pl.evaluate(tenth * sage.pi) - sage.pi.n(300) / 10) < 1e-59
    assert 58 <= pl.verify(tenth * sage.pi == sage.pi / 10).places <= 62
    for field in sage.CC, sage.RIF, sage.CBF:
        assert pl.pslq([sage.SR(field(1) / 3) * sage.pi, "pi"]) == [3, -1]


def test_mpmath_as_sage_has_it():
    x = mpmath.sqrt(7)
    compiled = type("mpf", (), {"__module__": "sage.libs.mpmath.ext_main", "_mpf_": x._mpf_})
    assert pl.findpoly(compiled(), 2) == pl.findpoly(x, 2) == [1, 0, -7]
    assert pl.polylog(2, compiled()) == pl.polylog(2, x)


@pytest.mark.parametrize(
    "make",
    [
        lambda: sage.Mod(2, 7),
        lambda: sage.var("t"),
        lambda: sage.var("phi"),
        lambda: sage.function("zeta")(2),
        lambda: sage.erf(sage.SR(2)),
        lambda: sage.NumberField(X**3 - 2, "a").gen(),
        lambda: sage.RR("nan"),
        lambda: sage.RBF(1) / 0,
        lambda: X,
        lambda: QQ,
        lambda: pari("Mod(2, 7)"),
        lambda: pari,
    ],
)
def test_what_is_no_number_is_refused(make):
    with pytest.raises((TypeError, ValueError)):
        pl.identify(make())
