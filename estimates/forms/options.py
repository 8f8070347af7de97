"""The choices in a results page's address, so that every view has its own URL."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from estimates.labels import CONVERSION_LABELS, FAMILY_LABELS, SEX_LABELS
from estimates.presentation.words import INDEX_SYMBOLS, index_name

from .widgets import QuickSelect, QuickTicks

BY_SEX = "male_female"


class Options(forms.Form):
    """Whatever the address leaves out takes the field's initial value."""

    def __init__(self, query: QueryDict, **fields: forms.Field | None) -> None:
        data = query.copy()
        present = {name: field for name, field in fields.items() if field}
        for name, field in present.items():
            several = isinstance(field, forms.MultipleChoiceField)
            # A browser sends nothing for a list with no ticks, so the form adds "ticked".
            if name not in data and not (several and "ticked" in data):
                data.setlist(name, [str(value) for value in (field.initial if several else [field.initial])])
        super().__init__(data, auto_id="choose_%s")
        self.fields = present
        if not self.is_valid():
            raise BadRequest(f"unknown value for {', '.join(self.errors)}")

    def get(self, name: str) -> Any:
        return self.cleaned_data.get(name, "")

    @property
    def model(self) -> dict[str, str]:
        """The one family and the conversion that are shown, for a download to keep to."""
        return {
            name: value for name in ("family", "conversion") if (value := self.get(name)) and isinstance(value, str)
        }

    @property
    def has_ticks(self) -> bool:
        return any(isinstance(field, forms.MultipleChoiceField) for field in self.fields.values())


class _Ticks(forms.MultipleChoiceField):
    widget = QuickTicks

    def clean(self, value: Any) -> list[str]:
        """In the order of the choices, each once."""
        ticked = super().clean(value)
        choices: Any = self.choices
        return [str(code) for code, _label in choices if str(code) in ticked]


def one_of(label: Any, choices: Mapping[Any, Any], initial: object) -> forms.Field:
    listed, required = list(choices.items()), "" not in choices
    return forms.ChoiceField(label=label, choices=listed, initial=initial, required=required, widget=QuickSelect)


def any_of(label: Any, choices: Mapping[Any, Any], initial: Sequence[object]) -> forms.Field:
    return _Ticks(label=label, choices=list(choices.items()), initial=initial, required=False)


def family(initial: str) -> forms.Field:
    return one_of(_("Family"), FAMILY_LABELS, initial)


def conversion(initial: str) -> forms.Field:
    return one_of(_("Conversion"), CONVERSION_LABELS, initial)


def sex(initial: str = "both", together: bool = False) -> forms.Field:
    return one_of(_("Sex"), SEX_LABELS | ({BY_SEX: _("Males and females")} if together else {}), initial)


def index_names() -> dict[str, str]:
    return {index: index_name(index) for index in INDEX_SYMBOLS}
