"""The cells of one sheet or text file, before any has a meaning."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from estimates.importing.numbers import exact_digits, parse_number

# A float is a workbook's own number, which no convention can change.
Value = str | float
Row = list[Value]


@dataclass(frozen=True)
class Grid:
    """Row `i` is row `i + 1` to the user. `separator` is None for a workbook, and " " for aligned text."""

    rows: list[Row]
    separator: str | None = None
    sheet: str = ""

    def text(self, row: int, position: int) -> str:
        cells = self.rows[row]
        return text_of(cells[position]) if position < len(cells) else ""

    def filled(self, row: int) -> dict[int, str]:
        return {position: text for position, cell in enumerate(self.rows[row]) if (text := text_of(cell))}

    def line(self, row: int) -> str:
        return " ".join(self.filled(row).values())

    def column(self, position: int, rows: Iterable[int]) -> list[Value]:
        return [cells[position] if position < len(cells) else "" for cells in map(self.rows.__getitem__, rows)]


def text_of(value: Value) -> str:
    return value.strip() if isinstance(value, str) else exact_digits(value)


def is_figure(text: str) -> bool:
    return any(parse_number(text, mark) is not None for mark in ".,")


def shortened(text: str, length: int = 60) -> str:
    """One printable line, to quote in a message."""
    text = " ".join("".join(char if char.isprintable() else " " for char in text[: 4 * length]).split())
    return text if len(text) <= length else f"{text[: length - 1]}…"


def at_row(row: int, cause: str) -> str:
    return _("Row %(row)s: %(cause)s") % {"row": row + 1, "cause": cause}
