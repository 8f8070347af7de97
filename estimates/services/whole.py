"""Telling the area that stands for a whole survey from its parts."""

from django.db.models import BooleanField, ExpressionWrapper, Q, QuerySet

from estimates.models import Area

_NAMES = (
    *("", "total", "grand total", "all", "all areas", "national", "whole country", "country"),
    *("ensemble", "ensemble du pays", "total pays", "pays"),
    *("nacional", "total nacional", "total del país", "total país", "país", "todo el país"),
)
# SQLite folds the case of ASCII letters alone.
_SPELLINGS = sorted({spell(name) for name in _NAMES for spell in (str.lower, str.upper, str.title, str.capitalize)})


def is_whole(area: Area) -> bool:
    return area.name.lower() in _NAMES


def whole_first(areas: QuerySet[Area]) -> QuerySet[Area]:
    named_so = ExpressionWrapper(Q(name__in=_SPELLINGS), BooleanField())
    return areas.alias(whole=named_so).order_by("-whole", "position", "pk")
