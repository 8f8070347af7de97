"""Which of a survey's areas a page is about."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from estimates.forms import options
from estimates.models import Area, Survey
from estimates.services.whole import whole_first

# The overview finds any area; a list to pick from shows only so many on each side.
_NEIGHBOURS = 50


@dataclass(frozen=True)
class AreaChoice:
    area: Area
    nearby: dict[int, str]

    @classmethod
    def of(cls, request: HttpRequest, survey: Survey) -> "AreaChoice":
        wanted = request.GET.get("area", "")
        if wanted and not (wanted.isdecimal() and len(wanted) < 19):
            raise Http404
        area = (survey.areas.filter(pk=int(wanted)) if wanted else whole_first(survey.areas.all())).first()
        if area is None:
            raise Http404
        before = survey.areas.filter(position__lt=area.position).reverse()[:_NEIGHBOURS]
        after = survey.areas.filter(position__gte=area.position)[: 2 * _NEIGHBOURS]
        nearby = [*reversed(list(before.only("name", "survey"))), *after.only("name", "survey")]
        return cls(area, {each.pk: str(each) for each in nearby})

    @property
    def several(self) -> bool:
        return len(self.nearby) > 1

    def field(self) -> forms.Field | None:
        return options.one_of(_("Area"), self.nearby, self.area.pk) if self.several else None

    @property
    def query(self) -> str:
        return f"?area={self.area.pk}" if self.several else ""

    def context(self) -> dict[str, Any]:
        return {"dataset": self.area.survey, "choice": self}


def area_url(route: str, area: Area, **query: str) -> str:
    return reverse(route, args=[area.survey_id], query={"area": area.pk, **query})
