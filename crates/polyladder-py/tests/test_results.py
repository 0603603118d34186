"""Results as objects, and all that the command can do."""

import json
import math
import pickle
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import mpmath
import numpy
import polyladder as pl
import pytest
import sympy

X = sympy.Symbol("x")


def command(*arguments):
    program = [sys.executable, "-m", "polyladder", *arguments]
    return subprocess.run(program, capture_output=True, text=True, check=False).stdout


@pytest.mark.parametrize(
    "call, arguments",
    [
        (lambda: pl.field("x^4 - x^2 - 1", digits=9), "field x^4-x^2-1 --digits 9"),
        (lambda: pl.relations("plastic", max_index=20), "relations plastic --max-index 20"),
        (
            lambda: pl.climb("plastic", order=4, form="rogers", reduce="zeta", factor=1),
            "climb plastic --order 4 --form rogers --reduce=zeta --factor 1",
        ),
        (lambda: pl.climb("x^2 - 2", 4, reduce=True), "climb x^2-2 --twist 4 --reduce"),
        (
            lambda: pl.identities([2, 3], exponents=2, twist=1),
            "identities --generators 2,3 --exponents 2 --twist 1",
        ),
        (lambda: pl.find_relation(["pi", "e"], max_norm=1e3), "pslq pi e --max-norm 1e3"),
        (lambda: pl.all_relations(["pi", "1", "2", "atan(1)"])[0], "pslq pi 1 2 atan(1) --all"),
        (lambda: pl.algdep("phi", 3), "algdep phi --degree 3"),
        (lambda: pl.identify("zeta(2)"), "identify zeta(2)"),
        (lambda: pl.verify("Pi == 3 == 3"), "verify Pi==3==3"),
    ],
)
def test_the_json_is_the_commands(call, arguments):
    result = call()
    assert result.json() == command(*arguments.split(), "--json")
    assert pickle.loads(pickle.dumps(result)) == result and repr(result)


def test_the_integers_of_a_ladder_make_its_identity():
    result = pl.climb("plastic")
    (ladder,) = result.ladders
    assert all(type(n) is int for n in (ladder.zeta, *ladder.pi_log, *ladder.terms.values()))
    with mpmath.workdps(80):
        a, n = mpmath.findroot(lambda x: x**3 - x - 1, 1.3), ladder.order
        logs = (
            b * mpmath.pi ** (2 * j) * mpmath.log(a) ** (n - 2 * j)
            for j, b in enumerate(ladder.pi_log)
        )
        terms = (c * mpmath.polylog(n, a**-k) for k, c in ladder.terms.items())
        assert abs(sum(logs) + sum(terms) - ladder.zeta * mpmath.zeta(n)) < 1e-50
    assert result.verified_places >= 1000
    assert result.gp == command("climb", "plastic", "--format", "gp")


@pytest.mark.parametrize(
    "call",
    [
        lambda: pl.climb("x^3 - x - 1", order=2, max_index=3),
        lambda: pl.climb("u^3 + 2u^2 - u - 1", root=0.8, order=2),
        lambda: pl.climb("x^2 - x - 1", order=3, max_index=2, form="rogers"),
        lambda: pl.identities(["(1 + i)/2", "1/2"], order=2),
        lambda: pl.identities(["root(x^3 - x + 1, 0.7 + 0.6i)"], exponents=1, order=2),
    ],
)
def test_sympy_gets_the_meaning_of_an_equation(call):
    result = call()
    assert result.equations
    for text in result.equations:
        equation = sympy.sympify(text)
        values = {root: root.eval_approx(30) for root in equation.atoms(sympy.CRootOf)}
        assert abs((equation.lhs - equation.rhs).xreplace(values).evalf(20, maxn=40)) < 1e-15
        assert equation.has(sympy.polylog)
    assert sympy.sympify(result).has(sympy.Eq)


@pytest.mark.parametrize(
    "text",
    [
        "root(x^3 - x - 1, 1.3)",
        "root(x^3 - x - 1, -0.6 - 0.6i)",
        "e + euler",
        "phi",
        "catalan/pi",
    ],
)
def test_sympy_gets_the_meaning_of_a_closed_form(text):
    found = pl.identify(text)
    for result in found, found.formula, str(found):
        expression = sympy.sympify(result)
        assert abs(complex(expression) - complex(pl.evaluate(text))) < 1e-14
    assert abs(complex(pl.evaluate(expression)) - complex(pl.evaluate(text))) < 1e-14


def test_every_function_of_ours_reaches_sympy():
    names = (
        "sqrt cbrt exp log sin cos tan sec csc cot asin acos atan acot sinh cosh tanh coth asinh"
    )
    names += " acosh atanh gamma abs arg re im conj"
    texts = [f"{name}({z})" for name in names.split() for z in ("-5/2", "1/3 + i")]
    texts += ["Cl(2, 1)", "Cl(3, 1)", "L(3, 1/3)", "surd(-8, 3)", "(1/2)!", "zeta(3)", "-2^2"]
    texts += ["hurwitz(3, 1/3)", "polygamma(1, 2/5)", "dirichlet(-7, 2)", "dirichlet(5, 1)"]
    texts += ["dirichlet(-4, 2)", "dirichlet(12, 3)", "dirichlet(-3, 2)"]
    for text in texts:
        assert complex(sympy.sympify(pl.Formula(text))) == pytest.approx(complex(pl.evaluate(text)))
    assert sympy.sympify(pl.Formula("1" + "0" * 5000)) == 10**5000


def test_fields_relations_and_salem_numbers():
    lehmer = pl.field(pl.salem(10, 1.18)[0])
    assert lehmer.salem and lehmer.degree == len(lehmer.roots) == 10
    baseless = pl.field("2x^2-3x+2")
    assert baseless.root is None and "no real root" in baseless.no_base
    assert "'mahler_measure': '2.000" in repr(baseless) and "None" not in repr(baseless)
    found = pl.relations(sympy.Eq(X**3, X + 1))
    assert found.complete and len(found.indices) == 12 and pl.verify("\n".join(found.equations))
    a = float(pl.field([1, 0, -1, -1]).root)
    for one in found.relations:
        product = math.prod((1 - a**-k) ** exponent for k, exponent in one.exponents.items())
        assert a**one.power * product == pytest.approx(1)


def test_checkpoints_resume(tmp_path):
    for call in (
        lambda **options: pl.climb("plastic", **options),
        lambda **options: pl.identities(["1/2"], **options),
        lambda **options: pl.find_relation(["pi", "e", "zeta(3)"], **options),
    ):
        lines = []
        assert call(checkpoint=tmp_path) == call(checkpoint=tmp_path, progress=lines.append)
        assert any(line.startswith("resuming") for line in lines)
    command("climb", "golden", "--checkpoint", str(tmp_path))
    assert "resuming" in pl.climb("golden", checkpoint=str(tmp_path)).notes[0]


def test_long_integers_are_shown():
    found = pl.find_relation([3**20000, 2**20000])
    assert len(repr(found)) > 15000 and len(found._repr_latex_()) > 15000
    assert pl.verify(f"3^20000 = {Decimal(3**20000)}") and pl.evaluate(3**20000) > 1


@pytest.mark.parametrize(
    "call, error, cause",
    [
        (lambda: pl.identities(["1/2"], twist=6), ValueError, "twist"),
        (lambda: pl.climb("plastic", 2, form="rogers"), ValueError, "twist"),
        (lambda: pl.climb("plastic", order=2.5), ValueError, "integer"),
        (lambda: pl.climb("plastic", reduce="yes"), ValueError, "reduce"),
        (lambda: pl.verify(sympy.Eq(1, 1)), TypeError, "evaluate=False"),
        (lambda: pl.pslq([1.0, 2.0], tol=-1), ValueError, "positive"),
        (lambda: pl.pslq([1j, 2.0], tol=0.1), ValueError, "real"),
        (lambda: pl.find_relation([1.5, 2], max_norm=math.nan), ValueError, "finite"),
        (lambda: pl.survey("lehmer"), TypeError, "one string"),
        (lambda: pl.survey(Path("/no/such/file")), ValueError, "cannot read"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize(
    "odd",
    [
        *(None, object(), [1], {}, b"1", len, X, X > 1, sympy.true, sympy.oo, sympy.Matrix([1])),
        *(sympy.Poly(X), mpmath.matrix(1), mpmath.mp, mpmath.inf, mpmath.iv.inf, Decimal("nan")),
        *(
            numpy.array(["a"]),
            numpy.array([[1, 2]]),
            numpy.bool_(True),
            numpy.dtype(float),
            math.inf,
        ),
    ],
    ids=lambda odd: type(odd).__name__,
)
def test_only_the_promised_errors_are_raised(odd):
    calls = [
        *(pl.identify, pl.evaluate, pl.verify, pl.climb, pl.field, pl.zeta, pl.findpoly),
        *(lambda x: pl.polylog(2, x), lambda x: pl.pslq([x, 1.5]), lambda x: pl.identities([x])),
        *(lambda x: pl.pslq([1, 2], tol=x), lambda x: pl.climb("x - 2", order=x)),
        *(lambda x: pl.salem(4, x), lambda x: pl.find_relation([1, 2], max_norm=x)),
    ]
    refused = 0
    for call in calls:
        try:
            call(odd)
        except (TypeError, ValueError):
            refused += 1
    assert refused >= 9


def test_a_survey_has_a_row_for_each_field(tmp_path):
    rows = pl.survey(["golden", X**2 + 1, "x^2 - 2 twist 8"], out=tmp_path / "out")
    assert [row.top_order for row in rows] == [pl.climb("golden").top_order, None, 11]
    assert "no real root" in rows[1].error and rows[2].twist == 8
    table = json.loads((tmp_path / "out/survey.json").read_text())
    assert [json.loads(row.json()) for row in rows] == table
    (tmp_path / "fields.csv").write_text("name,polynomial\nfirst,golden\n")
    assert pl.survey(tmp_path / "fields.csv")[0].counts == rows[0].counts


def test_a_climb_of_order_2_is_proved_and_checked_again():
    climb = pl.climb("plastic", order=2)
    proofs = pl.prove(climb)
    assert proofs and len(proofs.proofs) == climb.counts[2]
    assert pl.verify(proofs).proved and not pl.verify(climb).proved
    assert pickle.loads(pickle.dumps(proofs)) == proofs
    assert not pl.prove("Li(2, 1/2) = pi^2/12 - log(2)^2/2 + 10^-1200")
    top = pl.prove(pl.climb("plastic")).proofs[0]
    assert top.status == "open" and "above order 7" in top.reason
    with pytest.raises(ValueError, match="outside the identities"):
        pl.prove("Cl(2, 1) = 1")
