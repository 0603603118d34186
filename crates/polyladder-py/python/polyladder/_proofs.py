"""Proofs of polylogarithm identities."""

import json
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from . import _native, _options
from ._climbs import claims
from ._options import Progress, reporter
from ._text import Formula, JsonResult, Result, read_fraction


@dataclass(frozen=True, repr=False)
class Certificate(Result):
    """What is known of one equation. Points are polynomials in `x`, a root of `field`."""

    equation: str
    status: Literal["proved", "false", "open", "unchecked"]
    """An open equation holds numerically, but no proof was found. For an unchecked one there
    was no time; a certificate that it came with is in the `json()` of the result."""
    method: Literal["five-term", "torsion", "functional-equations"] | None
    terms: list[tuple[int | Fraction, str]] = field(repr=False)
    """The polylogarithms of highest order in the left side minus the right side, each as (c, z).
    The rest of the certificate is in the `json()` of the result."""
    five_term: list[tuple[int | Fraction, str, str]] = field(repr=False)
    """Each (c, x, y) stands for c times the five-term relation R(x, y)."""
    generator: str | None = field(repr=False)
    """The root that `x` stands for."""
    field: str | None = field(repr=False)
    reason: str | None = None
    """Why there was no search, if the equation is open because there is no method for it."""
    holds_with: str | None = None
    """If it is false, the other meaning of Rogers' L with which it holds, as in `Verdict`."""


@dataclass(frozen=True, repr=False)
class Proofs(JsonResult):
    """It is true if all the equations are `proved`. `verify` checks it, or its `json()`, again."""

    proved: bool
    proofs: list[Certificate] = field(repr=False)
    document: str = field(repr=False)
    """The theorems and their proofs, as a fragment of LaTeX."""
    gp: str = field(repr=False)
    """A script for PARI/GP that checks the certificates."""

    def __bool__(self) -> bool:
        return self.proved


def _certificate(proof: dict[str, Any]) -> Certificate:
    equation = Formula(proof["equation"])
    if proof["status"] != "proved":
        remarks = proof.get("reason"), proof.get("holds_with")
        return Certificate(equation, proof["status"], None, [], [], None, None, *remarks)
    return Certificate(
        equation,
        "proved",
        proof["method"],
        [(read_fraction(c), z) for c, z in proof["terms"]],
        [(read_fraction(c), x, y) for c, x, y in proof["five_term"]],
        proof["generator"] and Formula(proof["generator"]),
        proof["field"],
    )


def prove(subject: Any, seconds: float | None = None, *, progress: Progress = False) -> Proofs:
    """Proves identities of polylogarithms at algebraic points, in at most 60 `seconds` unless told.

    `subject` is whatever `verify` takes, such as a `Climb`. An equation for which there is no
    method, such as a ladder of order 8, is open at once, and has a `reason`. One of another kind
    raises `ValueError`. Given `Proofs`, or their JSON, it checks and keeps the certificates, and
    searches only for what is open; a bad certificate raises `ValueError` too. After Ctrl-C, the
    `KeyboardInterrupt` has the `Proofs` so far as its attribute `proofs`.

    >>> result = pl.prove("Li(2, 1/4) = 2*Li(2, 1/2) + 2*Li(2, -1/2)")
    >>> result.proved, len(result.proofs[0].five_term)
    (True, 1)
    >>> pl.prove("Li(3, 1/2) = 7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6").proofs[0].method
    'functional-equations'
    >>> pl.prove("Li(2, 1/2) = pi^2/12").proofs[0].status
    'false'
    """
    limit = _options.seconds("seconds", seconds)
    (text, document, gp), interrupt = _native.prove(claims(subject), limit, reporter(progress))
    proofs = [_certificate(proof) for proof in json.loads(text)["proofs"]]
    proved = all(proof.status == "proved" for proof in proofs)
    result = Proofs(proved, proofs, document, gp, _json=text)
    if interrupt is not None:
        vars(interrupt)["proofs"] = result
        raise interrupt
    return result
