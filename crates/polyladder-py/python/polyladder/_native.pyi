from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias, TypedDict

from ._numbers.common import Given, Parts

_Progress: TypeAlias = Callable[[str], object] | None
_Path: TypeAlias = str | PathLike[str]
_Fraction: TypeAlias = tuple[int, int]

VERSION: str

class Undecided(ArithmeticError): ...

class _SearchOptions(TypedDict):
    degree: int | None
    seeks_all: bool
    max_norm: int | None
    digits: int | None
    checkpoint: _Path | None

class _Relation(TypedDict):
    coefficients: list[int]
    evidence: float
    holds_to: int | None

class _Searched(TypedDict):
    relations: list[_Relation]
    norm_bound: int | None
    candidate: _Relation | None
    candidate_digits: int | None
    assumed: list[str]
    json: str

class _ClosedForm(TypedDict):
    formula: str
    resolved: str
    latex: str
    evidence: float
    holds_to: int | None

class _Identified(TypedDict):
    found: _ClosedForm | None
    shortfall: str | None
    caveat: str | None
    assumed: list[str]
    json: str

class _Combination(TypedDict):
    coefficients: list[_Fraction]
    formula: str
    latex: str
    evidence: float
    holds_to: int | None

class _Fit(TypedDict):
    label: str
    found: _Combination | None
    norm_bound: int | None

class _Fitting(TypedDict):
    basis: list[str]
    dependent: list[int]
    fits: list[_Fit]
    assumed: list[str]
    json: str

def fit(
    targets: Sequence[tuple[str | None, Given]],
    basis: Sequence[tuple[str | None, Given]],
    digits: int | None,
    checkpoint: _Path | None,
    progress: _Progress,
) -> _Fitting: ...
def search(numbers: Sequence[Given], options: _SearchOptions, progress: _Progress) -> _Searched: ...
def plausible(
    numbers: Sequence[Given], degree: int | None, height: int | None, progress: _Progress
) -> tuple[list[int], float | None] | None: ...
def within_tolerance(
    numbers: list[_Fraction], tolerance: _Fraction, height: int | None, progress: _Progress
) -> list[int] | None: ...
def identify(
    number: Given,
    over: Sequence[tuple[str | None, Given]] | None,
    weight: int | None,
    digits: int | None,
    progress: _Progress,
) -> _Identified: ...
def evaluate(formula: str, bits: int) -> Parts: ...
def is_exact(number: Given) -> bool: ...
def polylog(order: int, point: Given, bits: int) -> Parts: ...
def polylog_double(order: object, point: object) -> float | complex | None: ...
def polylog_array(
    orders: int | bytes, points: bytes, is_complex: bool, is_single: bool
) -> bytearray | None: ...
def climb(
    subject: tuple[str, str | None] | tuple[list[str], int | None],
    options: dict[str, Any],
    progress: _Progress,
) -> tuple[list[str], list[str], list[str]]: ...
def verify(text: str, digits: int | None, checkpoint: _Path | None, progress: _Progress) -> str: ...
def prove(
    text: str, seconds: float | None, progress: _Progress
) -> tuple[list[str], BaseException | None]: ...
def field(text: str, root: str | None, places: int) -> str: ...
def relations(text: str, root: str | None, max_index: int | None) -> list[str]: ...
def salem(max_degree: int, below: _Fraction, progress: _Progress) -> list[tuple[str, int, str]]: ...
def entries(fields: list[str] | _Path, folder: _Path | None) -> tuple[list[str], list[str]]: ...
def survey(
    entries: list[str],
    twist: int | None,
    max_index: int | None,
    folder: _Path | None,
    progress: _Progress,
) -> list[str]: ...
def save_table(rows: list[str], folder: _Path) -> None: ...
def threads() -> int: ...
def set_threads(count: int) -> None: ...
def run_command(arguments: list[str]) -> int: ...
