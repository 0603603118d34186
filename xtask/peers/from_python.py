"""Times one call from Python, ours or a peer's, with the conversions.

    from_python.py polyladder|mpmath pslq|tol DIGITS COUNT
    from_python.py polyladder|mpmath polylog DIGITS ORDER
    from_python.py polyladder|scipy real|complex COUNT 2

It prints the seconds, for each point of an array, and then the result as integers.
"""

import importlib
import math
import random
import sys
import time
from typing import Any

import numpy
from mpmath import mp


def array(side: str, kind: str, count: int, order: int) -> None:
    """Real points from -5 to 1, or complex ones with parts from -3 to 3, `count` in each call."""
    rng, total = numpy.random.default_rng(order), max(count, 20_000)
    points = (
        rng.uniform(-5, 1, total) if kind == "real" else rng.uniform(-3, 3, (total, 2)) @ [1, 1j]
    )
    # SciPy's spence(1 - z) is Li_2(z). The subtraction is not timed.
    points = 1 - points if side == "scipy" else points
    calls = points.tolist() if count == 1 else list(points.reshape(-1, count))
    module = importlib.import_module("scipy.special" if side == "scipy" else side)
    best = math.inf
    for _ in range(3):
        start = time.perf_counter()
        if side == "scipy":
            values = [module.spence(z) for z in calls]
        else:
            values = [module.polylog(order, z) for z in calls]
        best = min(best, time.perf_counter() - start)
    mean = complex(numpy.mean(values))
    print(best / total, round(mean.real * 1e9), round(mean.imag * 1e9))


def main(side: str, task: str, digits: int, size: int) -> None:
    package, mp.dps = importlib.import_module(side), digits
    rng, height = random.Random(size), 10 if size == 3 else 100
    xs = [mp.mpf(rng.getrandbits(mp.prec)) / 2**mp.prec for _ in range(size - 1)]
    xs.append(mp.fdot(xs, [rng.randint(1, height) for _ in xs]))
    z = mp.mpc(mp.sqrt(2) / 5, mp.sqrt(3) / 4)

    tol = mp.mpf(10) ** (-3 * digits // 4) if task == "tol" else None

    def call() -> Any:
        if task == "polylog":
            return package.polylog(size, z)
        return package.pslq(xs, tol, maxsteps=10**7)

    best, deadline = math.inf, time.perf_counter() + 0.3
    while True:
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() > deadline:
            break
    if task == "polylog":
        print(best, *(int(part * 10 ** (digits - 5)) for part in (result.real, result.imag)))
    else:
        print(best, *(m if result[0] > 0 else -m for m in result))


if __name__ == "__main__":
    run = array if sys.argv[2] in ("real", "complex") else main
    run(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
