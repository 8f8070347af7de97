"""A survey's areas: their overview, and adding, renaming and removing them."""

from functools import partial

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from estimates.forms import options
from estimates.forms.details import AreaForm
from estimates.forms.options import Options
from estimates.models import Survey
from estimates.presentation.pages.overview import AREAS_ON_A_PAGE, overview_page
from estimates.services import surveys
from estimates.services.analysis import analyse
from estimates.services.overview import overview as list_areas

from .area_choice import AreaChoice, area_url
from .common import author, editing, posted, with_dataset
from .delivery import deliver


@with_dataset
def overview(request: HttpRequest, survey: Survey) -> HttpResponse:
    analysis = analyse(survey)
    orders = {
        "highest": _("Highest first"),
        "lowest": _("Lowest first"),
        "name": _("Name"),
        "position": _("As entered"),
    }
    form = Options(
        request.GET,
        q=forms.CharField(label=_("Find an area"), required=False, initial=""),
        order=options.one_of(_("Order"), orders, "highest"),
        family=options.family(survey.family),
        sex=options.sex(analysis.counts.sexes()[0]),
    )
    family, sex = form.get("family"), form.get("sex")
    found = list_areas(analysis, family, sex, form.get("q"), form.get("order"))
    pages = Paginator(found, AREAS_ON_A_PAGE).get_page(request.GET.get("page"))
    # A download holds every area that was found, not one page of them.
    shown, link = (
        (found, None) if "format" in request.GET else (pages, partial(area_url, "survey", family=family, sex=sex))
    )
    context = AreaChoice.of(request, survey).context() | {"options": form, "pages": pages}
    return deliver(
        request, overview_page(analysis, family, sex, found, list(shown), link), "surveys/areas.html", context
    )


@editing
@with_dataset
def add(request: HttpRequest, survey: Survey) -> HttpResponse:
    form = AreaForm(posted(request), taken=survey.areas.values_list("name", flat=True))
    if form.is_valid():
        return redirect(area_url("survey-worksheets", surveys.add_area(survey, form.cleaned_data, author(request))))
    return render(request, "surveys/area.html", AreaChoice.of(request, survey).context() | {"form": form})


@editing
@with_dataset
def edit(request: HttpRequest, survey: Survey, area_id: int) -> HttpResponse:
    area = get_object_or_404(survey.areas, pk=area_id)
    others = survey.areas.exclude(pk=area.pk).values_list("name", flat=True)
    form = AreaForm(
        posted(request), initial={"name": area.name, "women_interviewed": area.women_interviewed}, taken=others
    )
    if form.is_valid():
        surveys.update_area(area, form.cleaned_data, author(request))
        messages.success(request, _("Saved."))
        return redirect(area_url("survey", area))
    return render(request, "surveys/area.html", AreaChoice.of(request, survey).context() | {"form": form, "area": area})


@editing
@require_POST
@with_dataset
def remove(request: HttpRequest, survey: Survey, area_id: int) -> HttpResponse:
    area = get_object_or_404(survey.areas, pk=area_id)
    try:
        surveys.remove_area(area, author(request))
    except surveys.LastArea:
        messages.error(request, _("A survey keeps at least one area. Delete the survey instead."))
    else:
        messages.success(request, _("“%(name)s” was removed. The history can bring it back.") % {"name": area})
    return redirect("survey-areas", survey.pk)
