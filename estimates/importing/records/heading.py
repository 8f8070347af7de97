"""Finds the separator and the column names at the start of a text file of records."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from django.utils.translation import gettext as _

from ..refusal import Refusal

_SEPARATORS = ",;\t|"
_NUMBER = re.compile(r"[-+]?[\d.,]*\d")
_INVISIBLE = re.compile("[\u200b-\u200f\ufeff]")
_ROWS = 1000


@dataclass(frozen=True, repr=False)
class Heading:
    """`lines` run up to the end of the column names. `sample` is the first records."""

    separator: str
    names: list[str]
    lines: int
    sample: list[list[str]]


def read_heading(text: str) -> Heading:
    """Titles above the names are passed over."""
    separator, rows = max(((each, _rows(text, each)) for each in _SEPARATORS), key=lambda pair: _fit(pair[1]))
    width = _fit(rows)[1]
    for index, (lines, cells) in enumerate(rows):
        names = [" ".join(_INVISIBLE.sub("", cell).split()) for cell in cells]
        filled = sum(map(bool, names))
        below = max((sum(map(bool, row)) for _line, row in rows[index + 1 : index + 4]), default=0)
        if filled < 3 or 2 * filled <= below or 2 * len(cells) <= width:
            continue
        # Every record has a number in it, and a record must never be shown as column names.
        if any(_NUMBER.fullmatch(name) for name in names):
            break
        return Heading(separator, names, lines, [row for _line, row in rows[index + 1 :]])
    raise Refusal(
        _(
            "No row of column names was found. Records are read from CSV with at least three named columns, none "
            "named by a number alone, or from Parquet, SPSS (.sav) or Stata (.dta) files."
        )
    )


def _rows(text: str, separator: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[tuple[int, list[str]]] = []
    with suppress(csv.Error):
        for cells in reader:
            if any(cells):
                rows.append((reader.line_num, cells))
            if len(rows) == _ROWS:
                break
    return rows


def _fit(rows: list[tuple[int, list[str]]]) -> tuple[int, int]:
    """How many rows have the commonest width of three or more, and that width."""
    widths = Counter(len(cells) for _line, cells in rows if len(cells) >= 3)
    return max(((times, width) for width, times in widths.items()), default=(0, 0))
