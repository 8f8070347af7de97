"""Catches rows whose cells have slipped out of their columns, and tables that change their columns halfway."""

from collections import Counter

from django.utils.translation import gettext as _

from estimates.importing.refusal import Refusal

from .account import Account
from .grid import at_row, is_figure
from .header import Header
from .kinds import Kind
from .words import fold, is_note


def refuse_turned(kind: Kind, account: Account) -> None:
    grid = account.grid
    for row in range(min(len(grid.rows), 20)):
        if len(set(filter(kind.is_surely_key, grid.filled(row).values()))) > 3:
            cause = _("The age groups run across this row. Turn the table so that each age group has a row.")
            raise Refusal(at_row(row, cause))


def check_widths(rows: list[int], header: Header, account: Account) -> None:
    grid = account.grid
    if grid.separator is None or not rows:
        return
    widths = Counter(len(grid.rows[row]) for row in rows)
    expected = max((len(grid.rows[row]) for row in header.rows), default=widths.most_common(1)[0][0])
    needed = 1 + max(column.position for column in account.figure_columns())
    for width, count in widths.items():
        if width == expected:
            continue
        same = [row for row in rows if len(grid.rows[row]) == width]
        if grid.separator == " ":
            odd = same  # a blank cell leaves no trace between spaces
        elif width < expected:
            # Programs and typists leave blank cells off the end, but for a whole block of rows.
            odd = [row for row in same if count < 3 and header.key + 1 < width < needed]
        elif grid.separator == "," and len(widths) > 1:
            odd = same  # a number's own comma may have split it, even if only a blank was pushed out
        else:
            odd = [row for row in same if max(grid.filled(row)) >= expected]
        if odd:
            cause = _(
                "This row has %(count)s cells where the table has %(expected)s columns. Look for a missing cell, or "
                "for a separator inside a number or a name."
            )
            raise Refusal(at_row(odd[0], cause % {"count": width, "expected": expected}))


def is_note_row(row: int, account: Account) -> bool:
    """A row of figures is no note, though it may begin like one: "#REF!", "a) 1968"."""
    grid = account.grid
    figures = sum(is_figure(grid.text(row, column.position)) for column in account.figure_columns())
    return figures < 2 and is_note(grid.line(row))


def repeats_header(row: int, header: Header, kind: Kind, account: Account) -> bool:
    """For a row without a key. Refuses headings that differ from the first ones."""
    grid = account.grid
    cells = grid.filled(row)
    if any(_folded(cells) == _folded(grid.filled(first)) for first in header.rows):
        return True
    over_figures = [column for column in account.figure_columns() if kind.is_heading(cells.get(column.position, ""))]
    key_heading = kind.meaning_alone(cells.get(header.key, ""))
    if over_figures and (key_heading == kind.key or (len(over_figures) > 1 and header.key not in cells)):
        cause = _("Another table begins here, with other headings. Give one table, with the same columns throughout.")
        raise Refusal(over_figures[0].at(row, cause))
    return False


def _folded(cells: dict[int, str]) -> dict[int, list[str]]:
    return {position: fold(text).split() for position, text in cells.items()}
