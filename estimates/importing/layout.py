"""Worksheets as rows in the product's own input layout, which read back unchanged."""

import math

import numpy as np

from estimates.demography.terms import AGE_GROUPS, BOTH, SEXES
from estimates.demography.worksheets import BY_SEX_COLUMNS, Worksheets

Row = list[str | float | None]

_TEMPLATE_COLUMNS = ("women", "children_ever_born", "children_dead", "children_surviving", "births_in_year")
_GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")


def guard_text(text: str) -> str:
    """Keeps a spreadsheet from taking a text cell of a CSV file for a formula."""
    return f"'{text}" if text.startswith(_GUARDED) else text


def unguard_text(text: str) -> str:
    """Undoes `guard_text`, and leaves any other apostrophe, as in 's-Hertogenbosch."""
    return text[1:] if text.startswith("'") and text[1:].startswith(_GUARDED) else text


def layout_rows(worksheets: Worksheets) -> list[Row]:
    """The header, then seven rows for each area and each sex that has figures."""
    return _rows(worksheets, worksheets.filled_columns() or _TEMPLATE_COLUMNS, every_sex=False)


def template_rows() -> list[Row]:
    return _rows(Worksheets.blank(), _TEMPLATE_COLUMNS, every_sex=True)


def _rows(worksheets: Worksheets, columns: tuple[str, ...], every_sex: bool) -> list[Row]:
    named = any(worksheets.areas)
    values = np.full((len(worksheets.areas), len(SEXES), len(AGE_GROUPS), len(columns)), np.nan)
    for position, column in enumerate(columns):
        sexes = len(SEXES) if column in BY_SEX_COLUMNS else 1
        values[:, :sexes, :, position] = worksheets[column]
    written = ~np.isnan(values).all(axis=(2, 3)) | every_sex
    written[:, BOTH] |= ~written.any(axis=1)
    rows: list[Row] = [[*["area"] * named, "sex", "age_group", *columns]]
    for area, sex in np.argwhere(written).tolist():
        labels = [*[worksheets.areas[area]] * named, SEXES[sex]]
        for group, figures in zip(AGE_GROUPS, values[area, sex].tolist(), strict=True):
            rows.append([*labels, group, *(None if math.isnan(figure) else figure for figure in figures)])
    return rows
