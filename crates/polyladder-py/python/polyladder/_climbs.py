"""Ladders, identities, and the check of both."""

import importlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from . import _native, _text
from ._numbers import formula, formula_text, polynomial_text
from ._options import Path, Progress, listed, optional, reporter, seconds
from ._text import Formula, JsonResult, Result, read_fraction, read_integer


@dataclass(frozen=True, repr=False)
class Ladder(Result):
    """The integers, or fractions, of a ladder of order n in the base a. It states

    zeta * zeta(n) = sum(pi_log[j] * pi**(2*j) * log(a)**(n - 2*j)) + sum(terms[k] * Li(n, a**-k))
    """

    order: int
    function: str
    """It is "li", or "rogers" if Rogers' function stands in place of Li and `pi_log` is empty."""
    zeta: int | Fraction
    pi_log: list[int | Fraction]
    terms: dict[int, int | Fraction]
    factors: list[tuple[int, int, str]] | None
    """If they were asked for, each factor of `zeta`, its exponent, and whether it is prime."""


@dataclass(frozen=True, repr=False)
class Climb(JsonResult):
    """The identities of the top order. They are checked numerical findings, and are not proved."""

    counts: dict[int, int]
    """How many there are at each order that has any."""
    equations: list[str] = field(repr=False)
    """Each stands alone, and `sympy.sympify` gives its meaning."""
    latex: list[str] = field(repr=False)
    complete: bool
    """Whether it is proved that no index of a ladder was left out."""
    ladders: list[Ladder] = field(repr=False)
    """The integers of each equation, for a base without a twist."""
    functional_equations: list[str] = field(repr=False)
    """If there is no other identity, those of order 2 that hold among the points."""
    verified_places: int | None = field(repr=False)
    """The sides of each equation are proven to differ by less than 10**-verified_places."""
    notes: list[str] = field(repr=False, compare=False)
    """How the input was taken, and what became of a checkpoint."""
    document: str = field(repr=False)
    """A fragment of LaTeX for a paper."""
    gp: str = field(repr=False)
    """A script for PARI/GP, in which each equation evaluates to 0."""

    @property
    def top_order(self) -> int:
        """The highest order with an identity, or 1 if there is none."""
        return max(self.counts, default=1)

    def _sympy_(self) -> Any:
        """The one equation, or a `Tuple` of them."""
        equations = [Formula(equation)._sympy_() for equation in self.equations]
        sympy = importlib.import_module("sympy")
        return equations[0] if len(equations) == 1 else sympy.Tuple(*equations)

    def _repr_latex_(self) -> str:
        return "\n\n".join(map(_text.math, self.latex)) or "No identity was found."


@dataclass(frozen=True, repr=False)
class Verdict(JsonResult):
    """If it `holds`, the sides are proven to differ by less than 10**-places; if not, to differ."""

    holds: bool
    places: int
    approximate: bool = False
    """It holds, but has numbers that are marked as inexact, and is tested only as far as they go."""
    rounded: bool = False
    """It is false, but its decimals are correctly rounded or truncated: end them with `...`."""
    read_as: list[str] = field(default_factory=list, repr=False, compare=False)
    """Each equation in polyladder's own notation."""
    proved: bool = field(default=False, repr=False)
    """It was given proofs, and each has passed the exact check."""
    refusals: list[str] = field(default_factory=list, repr=False)
    """Why a proof is not accepted, for each that is not. The verdict is then false."""
    proved_equations: list[int] = field(default_factory=list, repr=False)
    """The positions in `read_as` of the equations whose proofs have passed the exact check."""
    holds_with: str | None = None
    """It is false, but each false equation holds with this other meaning of Rogers' L:
    "normalised" (by 6/pi^2), "real-part" or "normalised-real-part"."""

    def __bool__(self) -> bool:
        return self.holds and not self.refusals


def _ladder(file: dict[str, Any], factors: list[dict[str, Any]] | None) -> Ladder:
    return Ladder(
        file["order"],
        file["function"],
        read_fraction(file["zeta"]),
        [read_fraction(text) for text in file["pi_log"]],
        {int(index): read_fraction(text) for index, text in file["terms"].items()},
        None
        if factors is None
        else [(read_integer(one["factor"]), one["exponent"], one["status"]) for one in factors],
    )


def _run(
    subject: tuple[str, str | None] | tuple[list[str], int | None],
    progress: Progress,
    **options: Any,
) -> Climb:
    reduce = options["reduce"]
    if reduce not in (False, True, None, "terms", "zeta", "bernoulli"):
        raise ValueError('reduce must be true, false, "terms", "zeta" or "bernoulli"')
    options = {"max_index": None, "rogers": False, "factor": None, **options}
    options["reduce"] = (reduce if isinstance(reduce, str) else "terms") if reduce else None
    for name, least in ("twist", 1), ("order", 2), ("max_index", 1):
        options[name] = optional(name, options[name], least)
    (text, plain, document, gp), latex, notes = _native.climb(subject, options, reporter(progress))
    data = json.loads(text)
    files = data.get("ladders", [])
    factors = data.get("factors", [None] * len(files))
    equations = plain.splitlines()[: len(files)]
    equations += [identity["equation"] for identity in data.get("identities", [])]
    return Climb(
        {int(order): count for order, count in data["counts"].items()},
        [Formula(equation) for equation in equations],
        latex,
        bool(data.get("complete")),
        [_ladder(*pair) for pair in zip(files, factors, strict=True)],
        [Formula(one["equation"]) for one in data.get("functional_equations", [])],
        data.get("verified_places"),
        notes,
        document,
        gp,
        _json=text,
    )


def climb(
    poly: Any,
    twist: int | None = None,
    *,
    order: int | None = None,
    max_index: int | None = None,
    root: Any = None,
    form: Literal["li", "rogers"] = "li",
    reduce: bool | Literal["terms", "zeta", "bernoulli"] = False,
    factor: float | None = None,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> Climb:
    """The ladders of the highest order, or of `order`, at the powers of a root of `poly`.

    `poly` is text, a name such as "lehmer", or a polynomial that prints as one. The root is the
    largest, unless `root` is near another. With a `twist` M, the powers are multiplied by the M-th
    roots of unity. `form`, `reduce`, `factor` (in seconds) and the folder `checkpoint` are the
    command's options of those names. `progress` is true, or a function that takes a line of text.

    >>> result = pl.climb("x - 2", order=2, max_index=1)
    >>> result.equations
    ['zeta(2) = 2*Li(2, a^-1) + log(a)^2, where a = root(x - 2, 2.000000)']
    >>> result.ladders
    [Ladder(order=2, function='li', zeta=1, pi_log=[1], terms={1: 2}, factors=None)]
    """
    if form not in ("li", "rogers"):
        raise ValueError('form must be "li" or "rogers"')
    return _run(
        (polynomial_text(poly), None if root is None else str(root)),
        progress,
        twist=twist,
        order=order,
        max_index=max_index,
        rogers=form == "rogers",
        reduce=reduce,
        factor=seconds("factor", factor),
        checkpoint=checkpoint,
    )


def identities(
    points: Iterable[Any],
    *,
    exponents: int | None = None,
    twist: int | None = None,
    order: int | None = None,
    reduce: bool = False,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> Climb:
    """The identities of the highest order among polylogarithms at exact algebraic `points`.

    Conjugates are added, and points outside the unit circle are inverted. With `exponents`, the
    points are generators: all their products with exponents up to that are used, each times the
    roots of unity of order `twist`, which is 2 unless it is given. The other options are `climb`'s.

    >>> pl.identities(["1/2"]).equations
    ['Li(3, 1/2) = 7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6']
    """
    subject = [formula(x) for x in listed(points, "points")], optional("exponents", exponents, 1)
    return _run(subject, progress, twist=twist, order=order, reduce=reduce, checkpoint=checkpoint)


def claims(subject: Any) -> str:
    """The text of an equation, a result or a file's JSON."""
    if isinstance(subject, JsonResult):
        return subject.json()
    if isinstance(subject, dict):
        return json.dumps(subject)
    if str(subject) in ("True", "False"):
        raise TypeError(
            f"expected an equation, not {subject}; in SymPy write Eq(left, right, evaluate=False)"
        )
    return formula_text(subject)


def verify(
    subject: Any,
    digits: int | None = None,
    *,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> Verdict:
    """Checks equations, a `Climb`, `Proofs`, or the JSON of a result, as text or as a dict.

    An equation is a string with `=`, or one of SymPy or Sage. It is checked to 1000 places unless
    told, or as far as its decimals go if they end in `...`. A long check of ladders saves its
    progress in the folder `checkpoint`.

    >>> pl.verify("Li(2, 1/2) = pi^2/12 - log(2)^2/2").holds
    True
    >>> pl.verify("exp(pi) - pi = 20").holds
    False
    """
    digits = optional("digits", digits, 1)
    text = _native.verify(claims(subject), digits, checkpoint, reporter(progress))
    data = json.loads(text)
    equations = data.get("equations", [])
    failed = [equation for equation in equations if not equation["holds"]]
    conventions = {equation.get("holds_with") for equation in failed}
    return Verdict(
        data["holds"],
        data["places"],
        approximate=data["holds"] and any(equation["approximate"] for equation in equations),
        rounded=bool(failed) and all(equation["rounded"] for equation in failed),
        read_as=[Formula(equation["read_as"]) for equation in equations],
        proved=data["proved"],
        refusals=[equation["refusal"] for equation in equations if "refusal" in equation],
        proved_equations=[k for k, equation in enumerate(equations) if equation.get("proved")],
        holds_with=conventions.pop() if len(conventions) == 1 else None,
        _json=text,
    )
