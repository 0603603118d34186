"""A climb in each field of a list, on one machine or on many."""

import json
import os
import warnings
from collections.abc import Iterable
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._numbers import polynomial_text
from ._options import Path, Progress, listed, optional, reporter
from ._text import JsonResult


@dataclass(frozen=True, repr=False)
class SurveyRow(JsonResult):
    """One field of a survey, as in the JSON. If it has an `error`, the rest is None or empty."""

    line: int
    input: str
    top_order: int | None = None
    error: str | None = None
    notes: list[str] = field(default_factory=list, repr=False)
    polynomial: str | None = field(default=None, repr=False)
    root: str | None = field(default=None, repr=False)
    degree: int | None = field(default=None, repr=False)
    twist: int | None = field(default=None, repr=False)
    max_index: int | None = field(default=None, repr=False)
    complete: bool | None = field(default=None, repr=False)
    relation_indices: list[int] = field(default_factory=list, repr=False)
    counts: dict[int, int] = field(default_factory=dict, repr=False)
    predicted: dict[int, int] = field(default_factory=dict, repr=False)
    surplus: dict[int, int] = field(default_factory=dict, repr=False)


def _row(text: str) -> SurveyRow:
    data = json.loads(text)
    for key in "counts", "predicted", "surplus":
        data[key] = {int(order): count for order, count in data.get(key, {}).items()}
    known = {key: value for key, value in data.items() if key in SurveyRow.__dataclass_fields__}
    return SurveyRow(**known, _json=text)


def _one_field(entry: str, twist: int | None, max_index: int | None, folder: str | None) -> str:
    """What a worker does. It saves the field itself, so that nothing is lost with the driver."""
    return _native.survey([entry], twist, max_index, folder, None)[0]


def survey(
    polys: Iterable[Any] | os.PathLike[str],
    executor: Executor | None = None,
    out: Path | None = None,
    *,
    twist: int | None = None,
    max_index: int | None = None,
    progress: Progress = False,
) -> list[SurveyRow]:
    """Climbs in each field, and gives a row for each in the same order.

    `polys` has polynomials as for `climb`, or is the `pathlib.Path` of a list that the command
    reads. A field without a result has a row with its `error`.

    Each field is one task of `executor`, which is any `concurrent.futures.Executor`, such as Dask's
    `client.get_executor()`. Without one, the threads of this process do the work.

    The folder `out` is that of the command's `--out`: it keeps each field's result and its verified
    ladders, and another run does only what is missing. Every worker must see it under the same path.

    >>> [row.top_order or row.error for row in pl.survey(["x^3 - x - 1", "0"])]
    [9, 'the polynomial is a constant, so it defines no base']
    """
    folder = None if out is None else os.path.abspath(out)
    if isinstance(polys, os.PathLike):
        entries, notes = _native.entries(polys, folder)
    else:
        lines = [polynomial_text(x) for x in listed(polys, "polynomials")]
        entries, notes = _native.entries(lines, folder)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    options = optional("twist", twist, 1), optional("max_index", max_index, 1), folder
    show = reporter(progress)
    if executor is None:
        rows = _native.survey(entries, *options, show)
    else:
        tasks = [executor.submit(_one_field, entry, *options) for entry in entries]
        try:
            for done, task in enumerate(as_completed(tasks), 1):
                task.result()
                if show:
                    show(f"survey: {done} of {len(tasks)} fields")
        except BaseException:
            for task in tasks:
                task.cancel()
            raise
        rows = [task.result() for task in tasks]
    if folder is not None:
        _native.save_table(rows, folder)
    return [_row(text) for text in rows]
