"""The figures of an uploaded table as they were read."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from estimates.importing.numbers import write_number
from estimates.presentation.blocks import Block, Item, Text
from estimates.services.imports import TableImport

from .entered import worksheet_tables
from .series import counts_table

_AREAS_NAMED = 30


def preview_blocks(found: TableImport) -> list[Block]:
    if found.periods:
        return [counts_table(found.periods.periods)]
    if not (worksheets := found.preview.worksheets):
        return []
    blocks: list[Block] = [*worksheet_tables(worksheets.select([0]), with_totals=True)]
    if any(areas := worksheets.areas):
        title = ngettext("%(count)s area", "%(count)s areas", len(areas)) % {"count": write_number(len(areas))}
        names = "; ".join([*areas[:_AREAS_NAMED], *["…"] * (len(areas) > _AREAS_NAMED)])
        shown = _("The tables below are those of “%(name)s”.") % {"name": areas[0]}
        blocks.insert(0, Text("areas", title, [Item(names), Item(shown)]))
    return blocks
