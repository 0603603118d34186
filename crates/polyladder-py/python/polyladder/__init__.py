"""Integer relations, polylogarithms and polylogarithm ladders.

>>> import polyladder as pl
>>> pl.pslq(["atan(1)", "atan(1/5)", "atan(1/239)"])
[1, -4, 1]
>>> pl.climb("x^3 - x - 1").top_order
9

Bad input raises `ValueError` or `TypeError`, and what cannot be settled raises `Undecided`.
"""

from ._climbs import Climb, Ladder, Verdict, climb, identities, verify
from ._fields import (
    CyclotomicRelation,
    Field,
    Relations,
    SalemNumber,
    field,
    relations,
    salem,
)
from ._fits import Fit, Fits, fit
from ._identify import ClosedForm, identify
from ._mpmath import WeakEvidence, findpoly, pslq
from ._native import VERSION, Undecided
from ._numbers import ComplexDecimal
from ._options import set_threads, threads
from ._proofs import Certificate, Proofs, prove
from ._relations import (
    Bound,
    Relation,
    algdep,
    all_relations,
    find_relation,
)
from ._survey import SurveyRow, survey
from ._text import Formula
from ._values import evaluate, polylog, zeta

__version__ = VERSION

__all__ = [
    "Bound",
    "Certificate",
    "Climb",
    "ClosedForm",
    "ComplexDecimal",
    "CyclotomicRelation",
    "Field",
    "Fit",
    "Fits",
    "Formula",
    "Ladder",
    "Proofs",
    "Relation",
    "Relations",
    "SalemNumber",
    "SurveyRow",
    "Undecided",
    "Verdict",
    "WeakEvidence",
    "algdep",
    "all_relations",
    "climb",
    "evaluate",
    "field",
    "find_relation",
    "findpoly",
    "fit",
    "identify",
    "identities",
    "polylog",
    "prove",
    "pslq",
    "relations",
    "salem",
    "set_threads",
    "survey",
    "threads",
    "verify",
    "zeta",
]
