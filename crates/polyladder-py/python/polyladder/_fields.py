"""Fields, their cyclotomic relations, and Salem numbers."""

import dataclasses
import json
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._numbers import polynomial_text, real
from ._options import Progress, integer, optional, reporter
from ._text import Formula, JsonResult, Result, read_integer

MAX_PLACES = 10_000


@dataclass(frozen=True, repr=False)
class Field(JsonResult):
    """The base of a polynomial, as in the JSON: decimals are strings.

    If it has no base, `no_base` says why, `input` describes it, and the rest is None.
    """

    polynomial: str | None
    """The minimal polynomial of the base."""
    degree: int | None
    signature: list[int] | None
    root: str | None
    roots: list[dict[str, str]] | None = dataclasses.field(repr=False)
    """Each has "re" and "im"."""
    mahler_measure: str | None
    reciprocal: bool | None
    salem: bool | None
    pisot: bool | None
    input: dict[str, Any] = dataclasses.field(repr=False)
    """The polynomial as it was given, with its factors, roots and Mahler measure."""
    no_base: str | None = dataclasses.field(default=None, repr=False)

    def __repr__(self) -> str:
        if self.no_base is None:
            return super().__repr__()
        shown = (f"{key!r}: {self.input[key]!r}" for key in ("polynomial", "mahler_measure"))
        return f"Field(input={{{', '.join(shown)}, ...}}, no_base={self.no_base!r})"


@dataclass(frozen=True, repr=False)
class CyclotomicRelation(Result):
    """a**power * prod((1 - a**-k)**exponents[k]) = 1, where `index` is the largest k."""

    index: int
    power: int
    exponents: dict[int, int]


@dataclass(frozen=True, repr=False)
class Relations(JsonResult):
    """A basis of the cyclotomic relations of a base. Each is proved."""

    polynomial: str
    max_index: int
    complete: bool
    """Whether it is proved that no larger index has a relation."""
    indices: list[int]
    relations: list[CyclotomicRelation] = dataclasses.field(repr=False)
    equations: list[str] = dataclasses.field(repr=False)
    """Each stands alone."""
    document: str = dataclasses.field(repr=False)
    """A fragment of LaTeX for a paper."""
    gp: str = dataclasses.field(repr=False)
    """A script for PARI/GP, in which each relation evaluates to 0."""


@dataclass(frozen=True, repr=False)
class SalemNumber(Result):
    """`str` gives its polynomial, so that `climb` and `survey` take it."""

    polynomial: str
    degree: int
    root: str

    def __str__(self) -> str:
        return self.polynomial


def field(poly: Any, *, root: Any = None, digits: int = 50) -> Field:
    """Describes a polynomial and its base, with decimals cut off after `digits` places.

    `poly` and `root` are as for `climb`.

    >>> lehmer = pl.field("lehmer", digits=10)
    >>> lehmer.mahler_measure, lehmer.salem
    ('1.1762808182', True)
    """
    places = integer("digits", digits, 1, MAX_PLACES)
    text = _native.field(polynomial_text(poly), None if root is None else str(root), places)
    return Field(**json.loads(text), _json=text)


def relations(poly: Any, *, root: Any = None, max_index: int | None = None) -> Relations:
    """The multiplicative relations among a base a and the 1 - a**-k, for all k or up to `max_index`.

    `poly` and `root` are as for `climb`.

    >>> found = pl.relations("x^2 - 3x + 1")
    >>> found.indices, found.complete
    ([1, 6, 10, 12], True)
    """
    text, plain, document, gp = _native.relations(
        polynomial_text(poly),
        None if root is None else str(root),
        optional("max_index", max_index, 1),
    )
    data, (definition, *equations) = json.loads(text), plain.splitlines() or [""]
    basis = [
        CyclotomicRelation(
            one["index"],
            read_integer(one["power"]),
            {int(k): read_integer(exponent) for k, exponent in one["exponents"].items()},
        )
        for one in data["relations"]
    ]
    return Relations(
        data["polynomial"],
        data["max_index"],
        data["complete"],
        data["relation_indices"],
        basis,
        [Formula(f"{equation}, where {definition}") for equation in equations],
        document,
        gp,
        _json=text,
    )


def salem(max_degree: int, below: Any, *, progress: Progress = False) -> list[SalemNumber]:
    """Every Salem number up to a degree that is less than `below`, from the smallest.

    >>> pl.salem(10, 1.2)[0].root
    '1.17628081825991750654'
    """
    degree = integer("max_degree", max_degree, 0)
    # The float 1.3 is meant as 13/10.
    if isinstance(below, float):
        below = repr(float(below))
    is_decimal = isinstance(below, str | Decimal)
    bound = (Fraction(below) if is_decimal else real(below)).as_integer_ratio()
    return [SalemNumber(*row) for row in _native.salem(degree, bound, reporter(progress))]
