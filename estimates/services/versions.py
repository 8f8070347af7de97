"""An earlier version, ready to be analysed and shown."""

from estimates.demography import Period
from estimates.models import Series, Survey

from .analysis import Analysis
from .history import undone_since
from .series import SeriesAnalysis
from .state import area_parts, areas_of, read_parts


def survey_at(survey: Survey, version: int) -> Analysis:
    state = {"details": survey.details()} | area_parts(list(survey.areas.all())) | undone_since(survey, version)
    then = Survey(pk=survey.pk, version=version, **state["details"])
    return Analysis(then, *areas_of(then, state))


def series_at(series: Series, version: int) -> SeriesAnalysis:
    state = read_parts(series, ["details", "periods"]) | undone_since(series, version)
    then = Series(pk=series.pk, version=version, **state["details"])
    return SeriesAnalysis(then, [Period(**period) for period in state["periods"]], then.family)
