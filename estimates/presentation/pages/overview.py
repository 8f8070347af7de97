"""A survey's areas together."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from estimates.demography import Check, Flag
from estimates.demography.checks import SLIPS
from estimates.importing.numbers import write_number
from estimates.importing.tables.account import listed
from estimates.labels import FAMILY_LABELS
from estimates.models import Area
from estimates.presentation import basis, words
from estimates.presentation.blocks import Block, Chart, Coded, Column, Item, Line, Page, Row, Table, Text, Value
from estimates.presentation.columns import column, marked, per_thousand_column
from estimates.presentation.findings import CHECK_LABELS
from estimates.presentation.lines import DatedPoints, estimate_points, key_to_points
from estimates.presentation.records import records_notes
from estimates.presentation.styles import DISTINCT_STYLES, FAMILY_STYLES, nth_style
from estimates.services.analysis import Analysis
from estimates.services.overview import AreaSummary

AREAS_ON_A_PAGE = 40
Link = Callable[[Area], str] | None


def overview_page(
    analysis: Analysis,
    family: str,
    sex: str,
    found: Sequence[AreaSummary],
    shown: Sequence[AreaSummary],
    link: Link = None,
) -> Page:
    """`found` are the areas that match the search; `shown` those on this page."""
    blocks: list[Block] = [_answer(found, family, sex), *_doubts(found), *records_notes(analysis.survey)]
    if shown:
        blocks += [*overview_blocks(analysis, family, sex, shown, link), basis.assumptions(analysis, [family])]
    return Page(analysis.survey.name, _("Areas"), blocks, basis.imprint(analysis.survey))


def overview_blocks(
    analysis: Analysis, family: str, sex: str, shown: Sequence[AreaSummary], link: Link = None
) -> list[Block]:
    about = f"{words.sex_in_sentence(sex)}, {FAMILY_LABELS[family]}"
    estimated = [row for row in shown if row.estimated]
    blocks: list[Block] = []
    if estimated:
        blocks.append(_ranked(analysis, family, about, estimated))
    if 0 < len(shown) <= DISTINCT_STYLES and estimated:
        blocks.append(_over_time(analysis, family, sex, about, shown))
    return [*blocks, _table(about, shown, link)]


def _answer(found: Sequence[AreaSummary], family: str, sex: str) -> Text:
    with_estimate = [row for row in found if row.estimated]
    estimated = sorted([row for row in with_estimate if row.rank] or with_estimate, key=lambda row: row.q5)
    if not found:
        return Text("answer", "", [Item(_("No area has this in its name. Try fewer letters."))], "answer")
    if not estimated:
        sentence = _("There is no estimate yet: none of the accepted age groups gives one.")
    elif len(estimated) == 1:
        sentence = _("Under-five mortality was %(q5)s per 1,000 live births in %(area)s.") % {
            "q5": words.per_thousand(estimated[0].q5),
            "area": estimated[0].area,
        }
    else:
        sentence = _(
            "Under-five mortality was highest in %(highest)s, at %(high)s per 1,000 live births, and lowest "
            "in %(lowest)s, at %(low)s."
        ) % {
            "highest": estimated[-1].area,
            "high": words.per_thousand(estimated[-1].q5),
            "lowest": estimated[0].area,
            "low": words.per_thousand(estimated[0].q5),
        }
    count = ngettext(
        "%(estimated)s of %(areas)s area estimated", "%(estimated)s of %(areas)s areas estimated", len(found)
    )
    count %= {"estimated": write_number(len(with_estimate)), "areas": write_number(len(found))}
    basis_line = f"{words.with_colon(count, words.sex_in_sentence(sex))}. {basis.family_and_version(family)}."
    return Text("answer", "", [Item(sentence), Item(basis_line)], "answer")


def _doubts(found: Sequence[AreaSummary]) -> list[Text]:
    """Areas whose figures look mistyped, and few deaths in the two that the answer names."""
    ranked = sorted((row for row in found if row.rank), key=lambda row: row.q5)
    suspects = {check: [row for row in found if check in row.checks] for check in SLIPS}
    suspects[Check.FEW_DEATHS] = [row for row in (*ranked[1:][-1:], *ranked[:1]) if Check.FEW_DEATHS in row.checks]
    items = [
        Item(listed([str(row.area) for row in rows]), str(CHECK_LABELS[check]))
        for check, rows in suspects.items()
        if rows
    ]
    return [Text("doubts", _("Take care"), items, "warning")] if items else []


def _ranked(analysis: Analysis, family: str, about: str, rows: Sequence[AreaSummary]) -> Chart:
    caption = _("The mean of the accepted age groups. Where bars overlap widely, the order of areas may be chance.")
    rows = sorted(rows[:AREAS_ON_A_PAGE], key=lambda row: -row.q5)
    if len(rows) < len(analysis.areas):
        caption += " " + _("%(count)s of the survey's %(areas)s areas are drawn.") % {
            "count": len(rows),
            "areas": write_number(len(analysis.areas)),
        }
    dated, points = DatedPoints(), []
    for position, row in enumerate(rows):
        date = (row.first_date + row.last_date) / 2
        point = dated.point(date, row.q5, row.q5_low, row.q5_high, str(row.area), Flag.EXTRAPOLATED in row.flags)
        points.append(replace(point, x=point.y, y=position, hollow=Check.FEW_DEATHS in row.checks))
    if any(point.hollow for point in points):
        caption += " " + _("Hollow points are areas with few deaths.")
    line = Line(words.index_name("q5"), FAMILY_STYLES[family], points, joined=False)
    return Chart(
        key="ranking",
        title=_("Areas ranked by under-five mortality: %(about)s") % {"about": about},
        caption=f"{caption} {key_to_points([replace(line, points=[replace(p, hollow=False) for p in points])])}",
        x_title=words.index_axis("q5"),
        y_title="",
        lines=[line],
        categories=[str(row.area) for row in rows],
        source=basis.chart_source(analysis.survey),
    )


def _over_time(analysis: Analysis, family: str, sex: str, about: str, rows: Sequence[AreaSummary]) -> Chart:
    lines = [
        Line(str(row.area), nth_style(position), estimate_points(analysis, family, sex, area=row.index))
        for position, row in enumerate(sorted(rows, key=lambda row: row.index))
    ]
    return Chart(
        key="areas-over-time",
        title=words.with_colon(words.index_name("q5"), about),
        caption=_("One line for each area, one point for each age group of mothers.") + " " + key_to_points(lines),
        x_title=_("Reference date"),
        y_title=words.index_axis("q5"),
        lines=lines,
        source=basis.chart_source(analysis.survey),
    )


def _table(about: str, shown: Sequence[AreaSummary], link: Link) -> Table:
    labels = {check: str(label) for check, label in CHECK_LABELS.items()}
    rows = []
    for row in shown:
        beyond = Flag.EXTRAPOLATED in row.flags
        cells: list[Value] = [str(row.area), row.rank, *(marked(q, beyond) for q in (row.q5, row.q5_low, row.q5_high))]
        found = Coded(" ".join(row.checks), "; ".join(labels[check] for check in row.checks))
        cells += [row.first_date, row.last_date, found, words.flags_cell(row.flags)]
        rows.append(Row(cells, muted=not row.estimated, link=link(row.area) if link else ""))
    notes = [_("Rank 1 is the highest mortality. Remarks and “few deaths” concern the accepted age groups.")]
    if any(Flag.EXTRAPOLATED in row.flags for row in shown):
        notes.append(words.extrapolated_note())
    return Table(
        key="areas",
        title=_("Under-five mortality by area: %(about)s") % {"about": about},
        columns=[
            column("area"),
            Column("rank", _("Rank"), places=0),
            *(per_thousand_column(key, _("Per 1,000 live births")) for key in ("q5", "q5_low", "q5_high")),
            *(column(key, _("Reference dates")) for key in ("first_date", "last_date")),
            Column("findings", _("Findings"), kind="text"),
            column("flags"),
        ],
        rows=rows,
        notes=notes,
    )
