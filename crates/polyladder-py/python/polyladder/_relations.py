"""Integer relations and minimal polynomials."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _native, _text
from ._functions import confirmed, is_function
from ._numbers import given, real
from ._options import Path, Progress, integer, is_unlimited, listed, optional, reporter
from ._text import JsonResult, write_integer


@dataclass(frozen=True, repr=False)
class Relation(JsonResult):
    """Integers m with sum(m[i] * x[i]) = 0, within the errors or as far as `holds_to` says."""

    coefficients: list[int]
    evidence: float
    """The digits beyond chance; infinite if the relation is proved."""
    assumed: list[str] = field(default_factory=list)
    """A sentence on each guess about accuracy."""
    holds_to: int | None = None
    """If it misses the last digits of the numbers, the significant digits to which it holds."""

    def _repr_latex_(self) -> str:
        terms = (
            f"{'+' if m > 0 else ''}{write_integer(m)}\\,x_{{{i}}}"
            for i, m in enumerate(self.coefficients, 1)
            if m
        )
        return _text.math(" ".join(terms).removeprefix("+") + " = 0")


@dataclass(frozen=True, repr=False)
class Bound(JsonResult):
    """No relation was found, and none has a Euclidean norm below `norm`. It is false in a test."""

    norm: int
    candidate: Relation | None
    """A near miss, which is no finding."""
    candidate_digits: int | None
    """The digits to which the candidate holds."""
    assumed: list[str]

    def __bool__(self) -> bool:
        return False

    def _repr_latex_(self) -> str:
        return _text.math(f"\\|m\\| \\ge 2^{{{max(self.norm.bit_length() - 1, 0)}}}")


def search(
    xs: Sequence[Any],
    *,
    degree: int | None = None,
    seeks_all: bool = False,
    max_norm: Any = None,
    digits: int | None = None,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> list[Relation] | Bound:
    limit = None if is_unlimited(max_norm) else math.ceil(real(max_norm))
    if limit is not None and limit < 0:
        raise ValueError("max_norm must not be negative")
    options: _native._SearchOptions = {
        "degree": degree,
        "seeks_all": seeks_all,
        "max_norm": limit,
        "digits": optional("digits", digits, 1),
        "checkpoint": checkpoint,
    }

    def once(items: Sequence[Any]) -> list[Relation] | Bound:
        result = _native.search([given(x) for x in items], options, reporter(progress))
        assumed, json, near = result["assumed"], result["json"], result["candidate"]
        if result["relations"]:
            return [Relation(**one, assumed=assumed, _json=json) for one in result["relations"]]
        candidate = Relation(**near) if near else None
        norm = result["norm_bound"] or 0
        return Bound(norm, candidate, result["candidate_digits"], assumed, _json=json)

    if not any(map(is_function, xs)):
        return once(xs)
    return confirmed(xs, once, _integers, digits)


def _integers(result: list[Relation] | Bound) -> tuple[tuple[int, ...], ...]:
    return () if isinstance(result, Bound) else tuple(tuple(one.coefficients) for one in result)


def find_relation(
    xs: Iterable[Any],
    *,
    max_norm: Any = None,
    digits: int | None = None,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> Relation | Bound:
    """An integer relation among real or complex numbers, or a bound on any.

    A float is as accurate as its precision, a ball as its radius, and a decimal string as it is
    written, unless only `digits` digits are to be trusted. Formulas are evaluated as far as is
    needed. A relation needs six digits beyond chance. With twenty, it may miss the last three
    digits of a float or a decimal, and `holds_to` says so. The search stops once no relation can
    have a norm up to `max_norm`. It saves its progress in the folder `checkpoint`, and resumes from
    there.
    An item may be a function, as for `identify`.

    >>> pl.find_relation([0.5822405264650125, "pi^2", "log(2)^2"]).coefficients
    [12, -1, 6]
    >>> pl.find_relation(["pi", "e"], max_norm=1e6).norm > 10**6
    True
    """
    numbers = listed(xs, "numbers")
    result = search(
        numbers, max_norm=max_norm, digits=digits, checkpoint=checkpoint, progress=progress
    )
    return result[0] if isinstance(result, list) else result


def all_relations(
    xs: Iterable[Any],
    *,
    max_norm: Any = None,
    digits: int | None = None,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> list[Relation]:
    """A reduced basis of all the relations that the digits show. The options are `find_relation`'s.

    >>> [one.coefficients for one in pl.all_relations(["log(2)", "log(4)", "pi", "atan(1)"])]
    [[2, -1, 0, 0], [0, 0, 1, -4]]
    """
    result = search(
        listed(xs, "numbers"),
        seeks_all=True,
        max_norm=max_norm,
        digits=digits,
        checkpoint=checkpoint,
        progress=progress,
    )
    return result if isinstance(result, list) else []


def algdep(
    x: Any,
    degree: int,
    *,
    max_norm: Any = None,
    digits: int | None = None,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> Relation | Bound:
    """The minimal polynomial of `x`, constant term first, or a bound on any of up to that degree.

    The options are `find_relation`'s.

    >>> pl.algdep("sqrt(2) + sqrt(3)", 6).coefficients
    [1, 0, -10, 0, 1]
    """
    result = search(
        [x],
        degree=integer("degree", degree, 1),
        max_norm=max_norm,
        digits=digits,
        checkpoint=checkpoint,
        progress=progress,
    )
    return result[0] if isinstance(result, list) else result
