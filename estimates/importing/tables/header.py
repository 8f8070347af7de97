"""Finds the rows that head a table, and joins them into one heading for each column."""

from collections import Counter
from dataclasses import dataclass

from .choices import LABEL_COLUMNS, Choices
from .grid import Grid, is_figure
from .kinds import Kind
from .sexes import SEX_WORDS, all_words
from .words import UNKNOWN, words_in

_SEARCHED_ROWS = 300
_MOST_LEVELS = 4


@dataclass(frozen=True)
class Header:
    """`rows` is empty for a bare block of figures. `key` is the position of the age groups or periods."""

    rows: range
    key: int
    headings: dict[int, str]


def find_header(grid: Grid, kind: Kind, choices: Choices, with_keys: bool = True) -> Header | None:
    """Without `with_keys`, a heading will do even if nothing below it can be read."""
    top = Grid(grid.rows[:_SEARCHED_ROWS])
    lines = [top.filled(row) for row in range(len(top.rows))]
    chosen = [position for position, meaning in sorted(choices.columns.items()) if meaning == kind.key]
    anchor, key = _by_heading(lines, kind, chosen, choices, with_keys) or _by_content(lines, kind, chosen, choices)
    if key is None:
        return None
    if anchor is None:
        return Header(range(0), key, {})
    first = last = anchor
    while last - first < _MOST_LEVELS and last + 1 < len(lines) and _is_lower(lines, anchor, last + 1, key, kind):
        last += 1
    while last - first < _MOST_LEVELS and first and _is_upper(lines[first - 1], lines[first : last + 1], key, kind):
        first -= 1
    return Header(range(first, last + 1), key, _join(lines[first : last + 1], kind))


Lines = list[dict[int, str]]


def _by_heading(
    lines: Lines, kind: Kind, chosen: list[int], choices: Choices, with_keys: bool
) -> tuple[int, int] | None:
    """The last heading of the key column before its first value: a title may begin with the same word."""
    headed: dict[int, int] = {}
    for row, cells in enumerate(lines):
        for position, anchor in headed.items():
            if kind.is_key(cells.get(position, "")) or (not with_keys and position in cells):
                return anchor, position
        if len(cells) > 1 or (
            cells and any(len(near) > 1 and not near.keys() & cells for near in lines[row - 1 : row + 2])
        ):
            for position, text in cells.items():
                allowed = position in chosen if chosen else position not in choices.columns
                if allowed and kind.meaning_alone(text) == kind.key:
                    headed[position] = row
    return None


def _by_content(lines: Lines, kind: Kind, chosen: list[int], choices: Choices) -> tuple[int | None, int | None]:
    found = Counter(
        position
        for cells in lines
        for position, text in cells.items()
        if position not in choices.columns and kind.is_surely_key(text)
    )
    candidates = chosen or [position for position, count in found.most_common(1) if count > 1]
    if not candidates:
        return None, None
    key = candidates[0]
    start = next((row for row, cells in enumerate(lines) if len(cells) > 1 and kind.is_key(cells.get(key, ""))), 0)
    above = (row for row in reversed(range(start)) if len(lines[row]) > 1 and not _has_figures(lines[row]))
    return next(above, None), key


def _has_figures(cells: dict[int, str]) -> bool:
    return any(map(is_figure, cells.values()))


def _names_a_panel(cells: dict[int, str]) -> bool:
    return len(cells) == 1 and all(words_in(text) & SEX_WORDS or words_in(text) == {"total"} for text in cells.values())


def _is_known(cells: dict[int, str]) -> bool:
    return not any(UNKNOWN in words_in(text) for text in cells.values())


def _is_lower(lines: Lines, anchor: int, row: int, key: int, kind: Kind) -> bool:
    cells = lines[row]
    if kind.is_key(cells.get(key, "")) or _has_figures(cells) or _names_a_panel(cells):
        return False
    labels = {key} | {position for position, text in lines[anchor].items() if kind.meaning_alone(text) in LABEL_COLUMNS}
    rest = {position: text for position, text in cells.items() if position not in labels}
    return len(rest) > 1 or (bool(rest) and _is_known(cells))


def _is_upper(cells: dict[int, str], below: Lines, key: int, kind: Kind) -> bool:
    names = [text for lower in below for text in lower.values()]
    if len(set(names).intersection(kind.meanings)) == len(names) and all_words(cells.values()) == {UNKNOWN}:
        return False  # the product's own column names are complete as they stand
    if key in cells:
        return len(cells) > 1 and kind.meaning_alone(cells[key]) == kind.key
    if not cells or _has_figures(cells) or (len(cells) == 1 and min(cells) < key):
        return False
    headings = list(_join(below, kind).values())
    # Headings that repeat need the row above to tell them apart, whatever it says.
    return len(set(headings)) < len(headings) or len(cells) > 1 or (_is_known(cells) and not _names_a_panel(cells))


def _join(levels: Lines, kind: Kind) -> dict[int, str]:
    """A heading reaches to the right over blank cells with a heading below them, as it does when merged."""
    parts: dict[int, list[str]] = {}
    positions = sorted({position for cells in levels for position in cells})
    for depth, cells in enumerate(levels):
        reaching = ""
        for position in positions:
            below = " ".join(lower[position] for lower in levels[depth + 1 :] if position in lower)
            if position in cells:
                reaching = cells[position] if kind.meaning_alone(cells[position]) not in LABEL_COLUMNS else ""
            elif any(position in upper for upper in levels[:depth]) or _stands_alone(below, reaching, kind):
                reaching = ""
            if not below:
                reaching = ""
            text = cells.get(position, reaching)
            if text and text not in parts.setdefault(position, []):
                parts[position].append(text)
    return {position: " ".join(" ".join(texts).split()) for position, texts in sorted(parts.items())}


def _stands_alone(heading: str, above: str, kind: Kind) -> bool:
    """Labels belong under nothing, and women do not belong under children."""
    if kind.meaning_alone(heading) in LABEL_COLUMNS:
        return True
    return "women" in words_in(heading) and not words_in(above) <= SEX_WORDS | {"total"}
