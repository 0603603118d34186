"""`pslq` and `findpoly` give few relations by chance, and None only where there is none."""

import itertools
import math
import random

import mpmath
import polyladder as pl
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::polyladder.WeakEvidence")


def test_the_logarithms_of_primes_have_no_relation():
    logs = [math.log(p) for p in (2, 3, 5, 7, 11, 13, 17, 19)]
    assert all(pl.pslq(logs[:count]) is None for count in range(2, 9))
    assert pl.pslq(logs, maxcoeff=10) is None
    with pytest.raises(pl.Undecided, match="by chance"):
        pl.pslq(logs, maxcoeff=1000)


@pytest.mark.parametrize("count", [2, 3, 4, 5, 6, 8, 16])
def test_at_most_one_random_list_in_a_hundred_gives_a_relation(count):
    rng, trials = random.Random(count), 1000 if count <= 5 else 400
    lists = sum(bool(pl.pslq([rng.random() for _ in range(count)])) for _ in range(trials))
    roots = sum(bool(pl.findpoly(rng.uniform(-2, 2), count - 1)) for _ in range(trials))
    assert lists <= trials / 100 and roots <= trials / 100


def test_five_doubles_show_coefficients_up_to_100():
    rng = random.Random(5)

    def is_found():
        xs = [rng.random() for _ in range(4)]
        planted = [rng.randint(1, 100), *(rng.randint(-100, 100) for _ in range(3))]
        last = rng.randint(1, 100)
        xs.append(-sum(m * x for m, x in zip(planted, xs, strict=True)) / last)
        return pl.pslq(xs) == [m // math.gcd(*planted, last) for m in (*planted, last)]

    with pytest.warns(pl.WeakEvidence, match="digits beyond chance"):
        assert sum(is_found() for _ in range(200)) >= 180


def test_a_double_shows_its_polynomial_whatever_the_degree_asked_for():
    root = float(mpmath.findroot(lambda x: ((37 * x - 61) * x + 29) * x - 83, 2))
    assert all(pl.findpoly(root, n) == [37, -61, 29, -83] for n in (3, 5, 20))


def test_none_below_maxcoeff_means_that_there_is_none():
    assert pl.pslq([28, 36, 54, 35], maxcoeff=3) == [2, -2, -1, 2]
    assert pl.pslq([28, 36, 54, 35], maxcoeff=2) is None
    rng, vectors = random.Random(1), list(itertools.product(range(-2, 3), repeat=4))
    for _ in range(100):
        xs = [rng.randint(1, 150) for _ in range(4)]
        relations = [list(m) for m in vectors if any(m) and not sum(map(int.__mul__, m, xs))]
        for found in (
            pl.pslq(xs, maxcoeff=3),
            pl.pslq([float(x) for x in xs], maxcoeff=3),
            pl.pslq([x * math.pi for x in xs], maxcoeff=3),
            pl.pslq([f"{x}*pi" for x in xs], maxcoeff=3),
            pl.pslq([x * math.pi for x in xs], tol=1e-9, maxcoeff=3),
        ):
            assert found in relations if relations else found is None


def test_a_number_below_the_tolerance_is_a_relation():
    assert pl.pslq([1.0, 1e-20], tol=1e-10) == [0, 1]
