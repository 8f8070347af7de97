"""A preceding-birth series, from its bytes to periods."""

import math

from django.utils.translation import gettext as _

from estimates.demography.dates import DateError, read_period
from estimates.demography.preceding_births import PERIOD_COLUMNS, Period
from estimates.importing.messages import date_message, period_fault_message
from estimates.labels import COLUMN_LABELS

from .account import Account, Reason
from .choices import Choices
from .columns import columns_note, read_columns
from .figures import Figures, read_figures
from .grid import is_figure, shortened
from .header import Header
from .kinds import BY_PERIOD
from .shape import check_widths, is_note_row, repeats_header
from .source import load_grid
from .words import fold, is_total


def read_by_period(data: bytes, choices: Choices, account: Account) -> list[Period]:
    load_grid(data, BY_PERIOD, choices, account)
    header = read_columns(BY_PERIOD, choices, account)
    account.notes += columns_note(account, choices)
    for name in PERIOD_COLUMNS[:2]:
        if not account.named(name):
            cause = _("No column gives “%(label)s”. Head one “%(name)s”, or choose its meaning.")
            words = {"label": COLUMN_LABELS[name], "name": name}
            raise account.refusal(max(header.rows, default=0), name, cause % words, "columns")
    names = _read_names(header, account)
    check_widths(list(names), header, account)

    def periods(figures: Figures) -> list[Period]:
        columns = {column.name: values.tolist() for column, values in figures.items()}
        return [
            Period(name, **{key: values[at] for key, values in columns.items() if not math.isnan(values[at])})
            for at, name in enumerate(names.values())
        ]

    def possible(figures: Figures) -> bool:
        return not any(period.faults() for period in periods(figures))

    found = periods(read_figures(list(names), choices.decimal_mark, account, possible))
    for row, period in zip(names, found, strict=True):
        for name, fault in period.faults().items():
            raise account.refusal(row, name, period_fault_message(fault))
    return found


def _read_names(header: Header, account: Account) -> dict[int, str]:
    """Each row's period, in standard form."""
    grid = account.grid
    rows: dict[str, int] = {}
    for row in range(len(grid.rows)):
        if row in header.rows or not any(map(str.isalnum, grid.line(row))):
            continue
        text = grid.text(row, header.key)
        if row < header.rows.start:
            account.left_out[row] = Reason.TEXT
        elif BY_PERIOD.is_key(text) or _needs_period(row, header, account):
            if not text:
                raise account.refusal(
                    row, "period", _("This row has figures but no period. Add it, or delete the row.")
                )
            try:
                name = read_period(fold(text)).text
            except DateError as error:
                error.text = shortened(text)
                raise account.refusal(row, "period", date_message(error)) from None
            if rows.setdefault(name, row) != row:
                cause = _("The period %(period)s is given twice, here and in row %(other)s.")
                raise account.refusal(row, "period", cause % {"period": name, "other": rows[name] + 1})
    if not rows:
        raise account.refusal(max(header.rows, default=0), "period", _("No row gives a collection period."), "columns")
    if all(name.endswith(".0") for name in rows):
        # Programs write a column of years so. As decimal years they would fall six months early.
        account.notes.append(_("Periods such as “%(text)s” were read as whole years.") % {"text": next(iter(rows))})
        return {row: name.removesuffix(".0") for name, row in rows.items()}
    return {row: name for name, row in rows.items()}


def _needs_period(row: int, header: Header, account: Account) -> bool:
    """Leaves out totals and notes. Any other row with figures must have a period."""
    grid = account.grid
    if repeats_header(row, header, BY_PERIOD, account):
        return False
    if is_note_row(row, account) or not any(is_figure(grid.text(row, at.position)) for at in account.figure_columns()):
        account.left_out[row] = Reason.TEXT
    elif is_total(grid.text(row, header.key)):
        account.left_out[row] = Reason.TOTAL
    return row not in account.left_out
