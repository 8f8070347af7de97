"""Successive surveys, with the series and outside estimates drawn beside them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Count, OuterRef, Subquery, prefetch_related_objects

from estimates.demography import fit_trend
from estimates.demography.trend import Trend
from estimates.models import Area, Dataset, OutsideEstimate, Series, Survey

from .analysis import Analysis
from .search import folded
from .series import SeriesAnalysis, analyse_series
from .whole import is_whole, whole_first
from .worksheets import load_worksheets

_MOST_AREA_NAMES = 200


@dataclass(frozen=True)
class Comparison:
    """`surveys` pairs each analysis with its family. `without_area` lack the area that was asked for."""

    surveys: list[tuple[Analysis, str]]
    without_area: list[Survey]
    series: list[SeriesAnalysis]
    outside: list[OutsideEstimate]
    sex: str

    @property
    def mixes_areas(self) -> bool:
        areas = (analysis.areas[0] for analysis, _family in self.surveys)
        return len({"" if is_whole(area) else folded(area.name) for area in areas}) > 1

    @cached_property
    def trend(self) -> Trend | None:
        """Through the surveys' accepted points alone."""
        dates: list[float] = []
        values: list[float] = []
        for analysis, family in self.surveys:
            estimates, used = analysis.estimates(family, self.sex), analysis.summary(family, self.sex).used
            dates += estimates.reference_date[used].tolist()
            values += estimates.q5[used].tolist()
        return fit_trend(np.array(dates), np.array(values))


def compare(
    surveys: Sequence[Survey], series: Sequence[Series], sex: str, family: str = "", area_name: str = ""
) -> Comparison:
    """Without a family each survey keeps its own; without a name each gives its whole, else its first area."""
    if area_name:
        found = Area.objects.filter(survey__in=surveys, name=area_name)
    else:
        first = Subquery(whole_first(Area.objects.filter(survey=OuterRef("pk"))).values("pk")[:1])
        chosen = Survey.objects.filter(pk__in=[survey.pk for survey in surveys])
        found = Area.objects.filter(pk__in=chosen.annotate(first=first).values("first"))
    areas = list(found)
    worksheets = load_worksheets(areas)
    position = {area.survey_id: index for index, area in enumerate(areas)}
    analyses = [
        (Analysis(survey, [areas[index]], worksheets.select([index])), family or survey.family)
        for survey in surveys
        if (index := position.get(survey.pk)) is not None
    ]
    prefetch_related_objects(list(series), "periods")
    countries = {folded(dataset.country) for dataset in (*surveys, *series)}
    return Comparison(
        surveys=sorted(analyses, key=lambda pair: pair[0].date.year),
        without_area=[survey for survey in surveys if survey.pk not in position],
        series=[analyse_series(each, family) for each in series],
        outside=[each for each in OutsideEstimate.objects.all() if folded(each.country) in countries],
        sex=sex,
    )


def countries(surveys: Sequence[Survey]) -> list[str]:
    """Those with the most surveys first. Spellings that differ only in case or accents are one."""
    spellings = {folded(survey.country): survey.country for survey in reversed(surveys)}
    counted = Counter(folded(survey.country) for survey in surveys if survey.country)
    return [spellings[country] for country, _ in counted.most_common()]


def of_country(datasets: Iterable[Dataset], country: str) -> list[int]:
    return [dataset.pk for dataset in datasets if folded(dataset.country) == folded(country)]


def shared_area_names() -> list[str]:
    """The names to offer: those of the areas in most surveys, since a trend needs several."""
    named = Area.objects.filter(survey__in_bin=False).exclude(name="").values("name").annotate(surveys=Count("pk"))
    return sorted(named.order_by("-surveys", "name").values_list("name", flat=True)[:_MOST_AREA_NAMES])


@transaction.atomic
def add_outside_estimate(fields: Mapping[str, Any]) -> OutsideEstimate:
    return OutsideEstimate.objects.create(**fields)


@transaction.atomic
def remove_outside_estimate(estimate: OutsideEstimate) -> None:
    estimate.delete()
