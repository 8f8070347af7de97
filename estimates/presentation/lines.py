"""Estimates as points and lines against their reference dates."""

import math
from collections.abc import Iterable
from dataclasses import replace

from django.utils.translation import gettext as _

from estimates.demography import AGE_GROUPS
from estimates.demography.trend import Trend
from estimates.services.analysis import Analysis

from . import words
from .blocks import EXTRAPOLATED_MARK, Line, Point
from .styles import FITTED_STYLE


def dated_point(
    date: float, q: float, low: float = math.nan, high: float = math.nan, about: str = "", extrapolated: bool = False
) -> Point:
    """A probability per 1,000, with its interval if it has one."""
    bounded = not math.isnan(low + high)
    details = [
        about,
        _("%(value)s per 1,000 in %(date)s") % {"value": words.per_thousand(q), "date": words.decimal_year(date)},
        words.interval(low, high, q) if bounded else "",
        _("extrapolated") if extrapolated else "",
    ]
    return Point(
        x=float(date),
        y=float(q) * 1000,
        label=EXTRAPOLATED_MARK if extrapolated else "",
        detail="\n".join(filter(None, details)),
        low=float(low) * 1000 if bounded else None,
        high=float(high) * 1000 if bounded else None,
    )


def estimate_points(
    analysis: Analysis, family: str, sex: str, index: str = "q5", *, area: int = 0, labelled: bool = False
) -> list[Point]:
    estimates = analysis.estimates(family, sex)
    points = []
    for group, name in enumerate(AGE_GROUPS):
        place = area, group
        date, q = estimates.reference_date[place], getattr(estimates, index)[place]
        if math.isnan(date + q):
            continue
        low, high = (estimates.q5_low[place], estimates.q5_high[place]) if index == "q5" else (math.nan, math.nan)
        about = _("Mothers aged %(ages)s") % {"ages": name}
        point = dated_point(date, q, low, high, about, estimates.match.extrapolated[place])
        hollow = name not in analysis.survey.accepted_groups
        points.append(replace(point, label=(name if labelled else "") + point.label, hollow=hollow))
    return points


def trend_line(trend: Trend) -> Line:
    dates = [trend.first_date + (trend.last_date - trend.first_date) * step / 20 for step in range(21)]
    return Line(_("Fitted trend"), FITTED_STYLE, [Point(date, trend.at(date) * 1000, bare=True) for date in dates])


def key_to_points(lines: Iterable[Line]) -> str:
    """What the hollow points, bars and marks among these lines mean."""
    points = [point for line in lines for point in line.points]
    sentences = [
        _("Hollow points are age groups that are not accepted.") if any(point.hollow for point in points) else "",
        # xgettext:no-python-format
        _("Bars are 95% sampling intervals.") if any(point.low is not None for point in points) else "",
        words.extrapolated_note() if any(EXTRAPOLATED_MARK in point.label for point in points) else "",
    ]
    return " ".join(filter(None, sentences))
