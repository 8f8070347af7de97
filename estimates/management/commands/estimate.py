"""childmort estimate"""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from estimates.demography import FAMILIES, DateError
from estimates.demography.assumptions import DESIGN_EFFECT_RANGE, MEAN_AGE_RANGE, SEX_RATIO_RANGE
from estimates.demography.problems import MAX_COUNT
from estimates.importing.messages import date_message
from estimates.importing.reading import MEANINGS, read_worksheets
from estimates.importing.typed_dates import read_typed_date
from estimates.labels import BIRTHS_SOURCE_LABELS, CONVERSION_LABELS
from estimates.management import inputs
from estimates.management.base import FileCommand, add_output, number_within, output_format
from estimates.presentation.pages.methods import methods_page
from estimates.presentation.pages.report import report_page
from estimates.presentation.render.listing import listing_as_csv, listing_as_workbook
from estimates.presentation.render.pdf import page_as_pdf
from estimates.presentation.terminal import remarks
from estimates.services.analysis import Analysis, analyse_unsaved
from estimates.services.records import may_give_date, no_date, survey_parts

_DETAILS = ("date", "mean_age", "births_source", "sex_ratio", "conversion", "design_effect")


def _date(text: str) -> str:
    try:
        return read_typed_date(text).text
    except DateError as error:
        raise ArgumentTypeError(date_message(error)) from None


class Command(FileCommand):
    help = "Estimate child mortality by the Brass method, and print a CSV row for each area, sex, family and age group."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        inputs.add_file(parser, "a table by age of mother (- for standard input), or women's records")
        add("--date", type=_date, help="the middle of fieldwork: 1966-05-03, 1974-04, 1974.3 or 2004")
        add(
            "--family",
            action="append",
            type=str.lower,
            choices=FAMILIES,
            metavar="NAME",
            help=f"default all: {', '.join(FAMILIES)}",
        )
        add("--method", choices=("brass", "sullivan"), default="brass", help="sullivan is for the West family alone")
        add("--mean-age", type=number_within(MEAN_AGE_RANGE), metavar="M", help="default from the births, else 27")
        add("--births-source", choices=BIRTHS_SOURCE_LABELS, default="survey", help="of the births in a year")
        add("--sex-ratio", type=number_within(SEX_RATIO_RANGE), metavar="R", help="at birth; default 1.05")
        add("--conversion", choices=CONVERSION_LABELS, default="interpolation", help="from q(x) to q(5)")
        add("--design-effect", type=number_within(DESIGN_EFFECT_RANGE), metavar="D", help="default 1")
        add("--weighted", action="store_true", help="the counts are a sample weighted up to the population")
        add(
            "--women-interviewed",
            type=number_within((1, MAX_COUNT)),
            metavar="N",
            help="gives weighted counts intervals",
        )
        add_output(parser, (".csv", ".xlsx", ".pdf"))
        inputs.add_table_options(parser)
        add("--records", action="store_true", help="FILE has one record for each woman")
        inputs.add_records_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        method, chosen = options["method"], list(dict.fromkeys(options["family"] or ()))
        if method == "sullivan" and set(chosen) - {"west"}:
            raise CommandError("Sullivan's multipliers are offered for the West family alone.")
        families = chosen or (["west"] if method == "sullivan" else FAMILIES)
        details = {name: options[name] for name in _DETAILS}
        details |= {"name": Path(options["file"]).name, "family": chosen[0] if chosen else "west"}
        analysis = (self._from_records if options["records"] else self._from_table)(options, details)
        self.warn(remarks(analysis, families, method))
        if not analysis.gives_any_estimate(families, method):
            raise CommandError(f"{options['file']}: no age group gives an estimate, for the reasons above.")
        self.deliver(_content(analysis, families, method, output_format(options["output"])), options["output"])

    def _from_table(self, options: dict[str, Any], details: dict[str, Any]) -> Analysis:
        inputs.refuse_unused(options, inputs.RECORDS_OPTIONS, "needs --records")
        if not options["date"]:
            raise CommandError("Give the date of fieldwork with --date, such as --date 1974.3.")
        reading = read_worksheets(inputs.table_bytes(options["file"]), inputs.table_choices(options, MEANINGS))
        self.warn(reading.notes)
        if len(reading.worksheets.areas) > 1:
            inputs.refuse_unused(options, ["women_interviewed"], "is for a table with one area")
        interviewed = options["women_interviewed"]
        details["weighted"] = options["weighted"] or bool(interviewed)
        return analyse_unsaved(details, reading.worksheets, interviewed and [interviewed])

    def _from_records(self, options: dict[str, Any], details: dict[str, Any]) -> Analysis:
        inputs.refuse_unused(options, (*inputs.TABLE_OPTIONS, "weighted", "women_interviewed"), "is not for --records")
        plan = inputs.records_plan(options)
        if "cluster" in plan.columns:
            inputs.refuse_unused(
                options, ["design_effect"], "is not for records with clusters; --column cluster= drops them"
            )
        if not (options["date"] or may_give_date(plan)):
            raise no_date()
        return analyse_unsaved(*survey_parts(inputs.tabulate_file(options["file"], plan, self.stderr), details))


def _content(analysis: Analysis, families: Sequence[str], method: str, extension: str) -> Iterable[str] | bytes:
    if extension == "csv":
        return listing_as_csv(analysis, families, method)
    if extension == "xlsx":
        return listing_as_workbook(analysis, families, method)
    if method == "sullivan":
        if len(analysis.areas) > 1:
            raise CommandError("The PDF that compares methods is for one area. For several, write .csv or .xlsx.")
        return page_as_pdf(methods_page(analysis))
    return page_as_pdf(report_page(analysis.part([0]), analysis if len(analysis.areas) > 1 else None))
