"""mpmath's own tests and doctests of `pslq` and `findpoly`, with ours put in.

They are taken from the installed mpmath, whichever version that is.
"""

import ast
import doctest
import importlib
import warnings

import mpmath
import polyladder as pl
import pytest

THEIRS = {"pslq": mpmath.pslq, "findpoly": mpmath.findpoly}
TESTS = importlib.import_module("mpmath.tests.test_identify")

# Each is among the differences that the manual lists.
# Leaving out `asc` gives no DeprecationWarning.
UNLIKE_TESTS = {"test_findpoly_deprecated"}
# These give a vector that holds by chance, or one of several within the tolerance. The last test has
# them.
UNLIKE_EXAMPLES = (
    "p, q = ",
    "print(p)",
    "print(q)",
    "mpf(p)/q",
    "findpoly(pi, 4",
    "findpoly(pi, 3, m",
)


@pytest.fixture(autouse=True)
def ours(monkeypatch):
    for name in THEIRS:
        for place in mpmath, mpmath.mp, TESTS:
            monkeypatch.setattr(place, name, getattr(pl, name), raising=False)
    monkeypatch.setattr(mpmath.mp, "pretty", False)
    with mpmath.mp.workdps(15), warnings.catch_warnings():
        warnings.simplefilter("ignore", pl.WeakEvidence)
        yield


@pytest.mark.parametrize(
    "name", sorted({n for n in dir(TESTS) if n.startswith("test_")} - UNLIKE_TESTS)
)
def test_its_tests(name, monkeypatch):
    # mpmath's `identify` counts on None where a number is far below the tolerance.
    def pslq(xs, tol=None, *options):
        is_hidden = tol is not None and any(abs(x) < tol / 100 for x in xs)
        return None if is_hidden else pl.pslq(xs, tol, *options)

    monkeypatch.setattr(mpmath.mp, "pslq", pslq)
    getattr(TESTS, name)()


class UpToSign(doctest.OutputChecker):
    def check_output(self, want, got, optionflags):
        if want.startswith("[") and got.startswith("["):
            expected, found = ast.literal_eval(want), ast.literal_eval(got)
            return found in (expected, [-m for m in expected])
        # The sign of a polynomial decides that of its value.
        want, got = want.removeprefix("-"), got.removeprefix("-")
        return super().check_output(want, got, optionflags)


@pytest.mark.parametrize("name", THEIRS)
def test_its_doctests(name):
    test = doctest.DocTestParser().get_doctest(THEIRS[name].__doc__, {}, name, None, 0)
    for example in test.examples:
        if any(source in example.source for source in UNLIKE_EXAMPLES):
            example.options[doctest.SKIP] = True
    result = doctest.DocTestRunner(checker=UpToSign()).run(test, clear_globs=False)
    assert test.globs[name] is getattr(pl, name)
    assert result.failed == 0 and result.attempted >= 12


def test_a_vector_that_holds_by_chance_takes_a_tolerance():
    powers = [mpmath.pi**k for k in range(5)]
    for xs, limit in ([-1, mpmath.pi], 10**12), (powers, 1000), (powers[:4], 10000):
        assert pl.pslq(xs) is None
        with pytest.raises(pl.Undecided, match="chance"):
            pl.pslq(xs, maxcoeff=limit)
        found = pl.pslq(xs, tol=2**-39, maxcoeff=limit)
        assert 0 < max(map(abs, found)) < limit
        assert abs(mpmath.fdot(found, xs)) < 2**-39 * mpmath.norm(xs)
