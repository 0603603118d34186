"""A closed form for a number."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _native, _text
from ._functions import confirmed, is_function
from ._numbers import given
from ._options import Progress, integer, optional, reporter
from ._text import Formula, JsonResult

MAX_WEIGHT = 1000


@dataclass(frozen=True, repr=False)
class ClosedForm(JsonResult):
    """A formula for a number. `str` gives the formula, and `sympy.sympify` its meaning."""

    formula: str
    latex: str = field(repr=False)
    evidence: float
    """The digits beyond chance, allowing for every form that was tried."""
    assumed: list[str]
    holds_to: int | None = None
    """If it misses the last digits of the number, the significant digits to which it holds."""
    _resolved: str = field(default="", kw_only=True, repr=False, compare=False)

    def __str__(self) -> str:
        return self.formula

    def _sympy_(self) -> Any:
        return Formula(self._resolved or self.formula)._sympy_()

    def _repr_latex_(self) -> str:
        return _text.math(self.latex)


def identify(
    x: Any,
    over: Mapping[str, Any] | Iterable[Any] | None = None,
    *,
    weight: int | None = None,
    digits: int | None = None,
    progress: Progress = False,
) -> ClosedForm | None:
    """A closed form for `x` in the constants `over`, or in a usual list of them.

    `over` may be a dict, whose keys then stand for the constants in the answer. A float or a
    decimal in it has its own accuracy; if it is much shorter than `x`, there is a warning, and if
    it is too short to serve and nothing is found, `Undecided` is raised.

    With `weight`, all products of the constants that have that weight are tried; if the digits are
    too few for that and nothing is found, `Undecided` is raised. At most `digits` digits of `x` are
    trusted.

    `x` may be a function of no arguments that returns a number of mpmath. It is called at rising
    precision, up to `digits` or 250 digits. The digits on which two runs agree count as good, and the
    answer is confirmed on some of them that the search did not see.

    >>> from mpmath import quad, log
    >>> print(pl.identify(lambda: quad(lambda t: log(1 + t) / (1 + t**2), [0, 1])))
    pi*log(2)/8
    >>> print(pl.identify("0.58224052646501250590265632"))
    pi^2/12 - log(2)^2/2
    """
    constants = None if over is None else _labelled(over)
    weight = None if weight is None else integer("weight", weight, 0, MAX_WEIGHT)
    digits = optional("digits", digits, 1)

    shortfall = caveat = None

    def once(items: Sequence[Any]) -> ClosedForm | None:
        nonlocal shortfall, caveat
        result = _native.identify(given(items[0]), constants, weight, digits, reporter(progress))
        found, shortfall, caveat = result["found"], result["shortfall"], result["caveat"]
        if found is None:
            return None
        return ClosedForm(
            Formula(found["formula"]),
            found["latex"],
            found["evidence"],
            result["assumed"],
            found["holds_to"],
            _resolved=found["resolved"],
            _json=result["json"],
        )

    found = confirmed([x], once, str, digits) if is_function(x) else once([x])
    if shortfall:
        raise _native.Undecided(f"no closed form was found, but {shortfall}")
    if caveat:
        warnings.warn(caveat, stacklevel=2)
    return found


def _labelled(over: Mapping[str, Any] | Iterable[Any]) -> list[tuple[str | None, Any]]:
    if isinstance(over, Mapping):
        return [(str(label), given(constant)) for label, constant in over.items()]
    constants = _split(over) if isinstance(over, str) else over
    return [(None, given(constant)) for constant in constants]


def _split(text: str) -> list[str]:
    """At the commas that are outside all brackets."""
    parts, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts
