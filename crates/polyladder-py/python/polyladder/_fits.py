"""Many numbers in terms of one basis."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _native, _text
from ._functions import confirmed, is_function
from ._numbers import given
from ._options import Path, Progress, listed, optional, reporter
from ._text import Formula, Result

Numbers = Iterable[Any] | Mapping[Any, Any]


@dataclass(frozen=True, repr=False)
class Fit(Result):
    """One target in terms of the basis. It is false in a test if no combination was found."""

    label: Hashable
    coefficients: list[Fraction] | None = None
    """One for each number of the basis. That of a dependent one is 0."""
    formula: str | None = None
    """The combination, in the labels of the basis."""
    evidence: float | None = None
    """The digits beyond chance; infinite if the combination is proved."""
    holds_to: int | None = None
    """The digits to which it holds, if it misses the last ones."""
    norm_bound: int | None = None
    """If none was found: no integer relation with the target has a smaller Euclidean norm."""
    _latex: str = field(default="", repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.coefficients is not None

    def _repr_latex_(self) -> str:
        bits = max((self.norm_bound or 0).bit_length() - 1, 0)
        return _text.math(self._latex or f"\\|m\\| \\ge 2^{{{bits}}}")


class Fits(list[Fit]):
    """A list with a `Fit` for each target."""

    basis: list[Hashable]
    """The labels of the basis."""
    dependent: list[Hashable]
    """Those of the numbers that follow from earlier ones, and so are not used."""
    assumed: list[str]
    """A sentence on each guess about accuracy."""
    _json: str

    def json(self) -> str:
        """What the command prints with `--json`."""
        return self._json


def _keyed(xs: Numbers) -> tuple[list[Any], list[Any]]:
    """The keys, which are `None` for a list, and the numbers."""
    if isinstance(xs, Mapping):
        return list(xs), list(xs.values())
    numbers = listed(xs, "numbers")
    return [None] * len(numbers), numbers


def _fit(key: Any, one: "_native._Fit") -> Fit:
    label, found = one["label"] if key is None else key, one["found"]
    if found is None:
        return Fit(label, norm_bound=one["norm_bound"])
    fractions = [Fraction(*pair) for pair in found["coefficients"]]
    formula, latex = Formula(found["formula"]), found["latex"]
    return Fit(label, fractions, formula, found["evidence"], found["holds_to"], _latex=latex)


def fit(
    targets: Numbers,
    basis: Numbers,
    *,
    digits: int | None = None,
    checkpoint: Path | None = None,
    progress: Progress = False,
) -> Fits:
    """Each target as a combination of the basis, with fractions for coefficients.

    Both are lists, or dicts by label. The numbers and the options are those of `find_relation`.
    However many targets there are, this takes about as long as one search.

    >>> fits = pl.fit({"t": 0.5822405264650125, "u": "e"}, {"z2": "zeta(2)", "l2": "log(2)^2"})
    >>> fits[0].label, fits[0].formula, fits[0].coefficients
    ('t', 'z2/2 - l2/2', [Fraction(1, 2), Fraction(-1, 2)])
    >>> fits[1].coefficients is None and fits[1].norm_bound > 10**1000
    True
    """
    (target_keys, target_numbers), (basis_keys, basis_numbers) = _keyed(targets), _keyed(basis)
    labels = [None if key is None else str(key) for key in target_keys + basis_keys]
    count, digits = len(target_keys), optional("digits", digits, 1)

    def once(numbers: Sequence[Any]) -> Fits:
        items = [(label, given(x)) for label, x in zip(labels, numbers, strict=True)]
        result = _native.fit(items[:count], items[count:], digits, checkpoint, reporter(progress))
        fits = Fits(map(_fit, target_keys, result["fits"]))
        pairs = zip(basis_keys, result["basis"], strict=True)
        fits.basis = [label if key is None else key for key, label in pairs]
        fits.dependent = [fits.basis[position] for position in result["dependent"]]
        fits.assumed, fits._json = result["assumed"], result["json"]
        return fits

    numbers = target_numbers + basis_numbers
    if not any(map(is_function, numbers)):
        return once(numbers)
    return confirmed(numbers, once, _coefficients, digits, all)


def _coefficients(fits: Fits) -> Hashable:
    return tuple(tuple(one.coefficients or ()) for one in fits)
