"""Writes to a survey and its areas."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Max

from estimates.demography import Worksheets
from estimates.models import Area, Survey

from .history import Action, apply, lock, record
from .state import area_key, area_parts, read_parts
from .worksheets import load_worksheets, store_worksheets


class LastArea(Exception):
    """A survey keeps at least one area."""


@transaction.atomic
def create_survey(
    details: Mapping[str, Any],
    by: str,
    worksheets: Worksheets | None = None,
    women_interviewed: Sequence[float | None] | None = None,
    cluster_sums: Sequence[bytes | memoryview | None] | None = None,
) -> Survey:
    """A survey with an area for each in the worksheets, or with one empty area."""
    worksheets = worksheets or Worksheets.blank()
    survey = Survey(**details)
    record(survey, Action.CREATED, by)
    areas = new_areas(survey, worksheets, women_interviewed, cluster_sums)
    store_worksheets(Area.objects.bulk_create(areas), worksheets)
    return survey


def new_areas(
    survey: Survey,
    worksheets: Worksheets,
    women_interviewed: Sequence[float | None] | None = None,
    cluster_sums: Sequence[bytes | memoryview | None] | None = None,
) -> list[Area]:
    """Unsaved areas for these worksheets."""
    return [
        Area(
            survey=survey,
            name=name,
            position=position,
            women_interviewed=women_interviewed[position] if women_interviewed else None,
            cluster_sums=cluster_sums[position] if cluster_sums else None,
        )
        for position, name in enumerate(worksheets.areas)
    ]


@transaction.atomic
def copy_survey(survey: Survey, name: str, by: str) -> Survey:
    lock(survey)
    areas = list(survey.areas.all())
    details = survey.details() | {"name": name, "records_account": survey.records_account}
    interviewed, sums = [area.women_interviewed for area in areas], [area.cluster_sums for area in areas]
    return create_survey(details, by, load_worksheets(areas), interviewed, sums)


@transaction.atomic
def save_worksheets(area: Area, worksheets: Worksheets, details: Mapping[str, Any], by: str) -> None:
    """Replace one area's cells, with the survey's details that stand on the same page."""
    survey, key = area.survey, area_key(area)
    lock(survey)
    part = read_parts(survey, [key])[key]
    cells = area_parts([area], worksheets)[key]["cells"]
    if cells != part["cells"]:
        # Sums by cluster no longer add up to counts edited by hand.
        part |= {"cells": cells, "cluster_sums": None}
    apply(survey, {key: part, "details": survey.details() | dict(details)}, by)


@transaction.atomic
def update_area(area: Area, fields: Mapping[str, Any], by: str, details: Mapping[str, Any] | None = None) -> None:
    """Set an area's name or its women interviewed, and with them any of the survey's details."""
    survey, key = area.survey, area_key(area)
    lock(survey)
    part = read_parts(survey, [key])[key] | dict(fields)
    apply(survey, {key: part, "details": survey.details() | dict(details or {})}, by)


@transaction.atomic
def add_area(survey: Survey, fields: Mapping[str, Any], by: str) -> Area:
    lock(survey)
    area = survey.areas.create(position=survey.areas.aggregate(last=Max("position"))["last"] + 1, **fields)
    record(survey, Action.EDITED, by, {area_key(area): None}, area_parts([area]))
    return area


@transaction.atomic
def remove_area(area: Area, by: str) -> None:
    lock(area.survey)
    if not area.survey.areas.exclude(pk=area.pk).exists():
        raise LastArea
    apply(area.survey, {area_key(area): None}, by)
