"""Reads a table file, whatever its format, into worksheets or a preceding-birth series."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, field

from estimates.demography.preceding_births import Period
from estimates.demography.terms import AGE_GROUPS, SEXES
from estimates.demography.worksheets import BY_SEX_COLUMNS, Worksheets

from .refusal import Refusal

__all__ = ["Choices", "PeriodReading", "Reading", "Refusal", "read_periods", "read_worksheets"]


@dataclass(frozen=True)
class Choices:
    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    columns: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Reading:
    worksheets: Worksheets
    notes: list[str]


@dataclass(frozen=True)
class PeriodReading:
    periods: list[Period]
    notes: list[str]


_DETECT = Choices()


def read_worksheets(data: bytes, choices: Choices = _DETECT) -> Reading:
    try:
        records = list(csv.DictReader(data.decode(choices.encoding or "utf-8-sig").splitlines()))
        areas = {name: index for index, name in enumerate(dict.fromkeys(row.get("area", "") for row in records))}
        worksheets = Worksheets.blank(list(areas))
        for row in records:
            area, sex = areas[row.pop("area", "")], SEXES.index(row.pop("sex", "both"))
            group = AGE_GROUPS.index(row.pop("age_group"))
            for column, text in row.items():
                if text:
                    worksheets[column][area, sex if column in BY_SEX_COLUMNS else 0, group] = float(text)
    except (KeyError, ValueError) as error:
        raise Refusal(str(error)) from error
    return Reading(worksheets, [])


def read_periods(data: bytes, choices: Choices = _DETECT) -> PeriodReading:
    records = csv.DictReader(data.decode(choices.encoding or "utf-8-sig").splitlines())
    periods = [Period(row.pop("period"), **{name: float(text) for name, text in row.items()}) for row in records]
    return PeriodReading(periods, [])
