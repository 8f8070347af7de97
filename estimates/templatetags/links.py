"""Links from a survey's or series' page that carry its choices along."""

from typing import NamedTuple

from django import template
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

register = template.Library()

# A route, its label, and whether it is for editors alone.
_TABS = {
    "survey": [
        ("survey", _("Results"), False),
        ("survey-families", _("Families side by side"), False),
        ("survey-fit", _("Which family fits?"), False),
        ("survey-checks", _("Checks"), False),
        ("survey-methods", _("Methods"), False),
        ("survey-areas", _("Areas"), False),
        ("survey-data", _("Data"), False),
        ("survey-worksheets", _("Worksheets"), True),
        ("survey-edit", _("Details"), True),
        ("survey-history", _("History"), False),
    ],
    "series": [
        ("series", _("Results"), False),
        ("series-edit", _("Edit"), True),
        ("series-history", _("History"), False),
    ],
}


class Tab(NamedTuple):
    url: str
    label: str
    current: bool


@register.simple_tag(takes_context=True)
def dataset_tabs(context: template.RequestContext) -> list[Tab]:
    """The chosen area goes along from page to page."""
    dataset, choice = context["dataset"], context.get("choice")
    tabs = []
    for route, label, edits in _TABS[dataset.kind]:
        if (edits and context.get("read_only")) or (route == "survey-areas" and not (choice and choice.several)):
            continue
        path = reverse(route, args=[dataset.pk])
        tabs.append(Tab(path + (choice.query if choice else ""), str(label), path == context["request"].path))
    return tabs


@register.simple_tag(takes_context=True)
def download_query(context: template.RequestContext) -> str:
    options = context.get("options")
    return urlencode({"area": context["choice"].area.pk, **(options.model if options else {})})
