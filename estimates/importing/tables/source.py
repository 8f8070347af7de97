"""From a file's bytes to the grid that holds its table."""

from django.utils.translation import gettext as _

from estimates.importing.refusal import Refusal

from .account import Account
from .choices import Choices
from .decoding import decode
from .delimited import split
from .grid import Grid
from .header import find_header
from .kinds import Kind
from .limits import MAX_FILE_BYTES, MEGABYTE
from .workbooks import is_workbook, read_sheets, sheet_list


def load_grid(data: bytes, kind: Kind, choices: Choices, account: Account) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise Refusal(_("The file is larger than %(size)s MB. Split it.") % {"size": MAX_FILE_BYTES // MEGABYTE})
    if is_workbook(data):
        account.grid = _choose_sheet(read_sheets(data, choices.sheet or None, account), kind, choices, account)
    else:
        account.grid = split(decode(data, choices.encoding, account), kind)
    if not any(map(account.grid.filled, range(len(account.grid.rows)))):
        if len(account.sheets) > 1:
            raise Refusal(_("The sheet is empty. Choose another."), "sheet")
        raise Refusal(_("The file is empty."))


def _choose_sheet(grids: list[Grid], kind: Kind, choices: Choices, account: Account) -> Grid:
    filled = [grid for grid in grids if grid.rows] or grids or [Grid([])]
    tables = [grid for grid in filled if find_header(grid, kind, choices)] or filled[:1]
    if len(tables) > 1:
        cause = _("Several sheets hold a table: %(sheets)s. Choose the sheet.")
        raise Refusal(cause % {"sheets": sheet_list([grid.sheet for grid in tables])}, "sheet")
    blank = {grid.sheet for grid in grids if not grid.rows}
    others = [name for name in account.sheets if name != tables[0].sheet and name not in blank]
    if others and not choices.sheet:
        note = _("The sheet “%(name)s” was read, and not %(others)s.")
        account.notes.append(note % {"name": tables[0].sheet, "others": sheet_list(others)})
    return tables[0]
