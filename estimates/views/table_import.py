"""Importing a table: upload, preview, and only then store."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from estimates.forms.details import DatasetForm
from estimates.forms.table_import import ImportedSurveyForm, ReadingChoices, ReadingForm
from estimates.forms.uploads import TableUploadForm, name_from_file
from estimates.presentation.pages.preview import preview_blocks
from estimates.services.imports import TableImport, look_at
from estimates.services.series import create_series
from estimates.services.surveys import create_survey
from estimates.services.uploads import Upload

from .common import author, editing, posted
from .uploads import first_page, receive, with_upload


@editing
def upload(request: HttpRequest) -> HttpResponse:
    return receive(request, TableUploadForm, "import")


@editing
@with_upload("import")
def confirm(request: HttpRequest, upload: Upload) -> HttpResponse:
    if "cancel" in request.POST:
        upload.discard()
        return redirect("import")
    reading = ReadingChoices(posted(request))
    found = look_at(upload, reading.choices)
    # Nothing is stored under choices whose result the user has not seen.
    storing = "store" in request.POST and not reading.changed and found.readable
    form = _details_form(request, found, storing, name_from_file(upload.name))
    if storing and form.is_valid():
        return _store(request, upload, found, form.cleaned_data)
    if "store" in request.POST and reading.changed:
        messages.warning(request, _("You changed how the table is read. Check the new preview, then import."))
    context = {"upload": upload, "found": found, "form": form, "reading": reading, "blocks": preview_blocks(found)}
    return render(request, "importing/preview.html", context | {"how": ReadingForm(reading.choices, found.preview)})


def _details_form(request: HttpRequest, found: TableImport, bound: bool, name: str) -> DatasetForm:
    data = request.POST if bound else None
    form = DatasetForm(data) if found.periods else ImportedSurveyForm(data, has_births=found.has_births)
    for key, field in form.fields.items():
        field.initial = request.POST.get(key, name if key == "name" else field.initial)
    return form


def _store(request: HttpRequest, upload: Upload, found: TableImport, details: dict[str, Any]) -> HttpResponse:
    if found.periods:
        response: HttpResponse = redirect(create_series(details, found.periods.periods, author(request)))
    else:
        survey = create_survey(details, author(request), found.preview.worksheets)
        response = redirect("survey-worksheets", survey.pk) if found.preview.incomplete else first_page(survey)
    upload.discard()
    messages.success(request, _("Imported."))
    return response
