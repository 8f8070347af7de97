"""The date of fieldwork, where the records give it."""

from datetime import date

from django.utils.translation import gettext as _

from ..refusal import Refusal
from .areas import USED
from .engine import Engine
from .plan import Plan

# These countries' DHS count months in their own calendars: Afghanistan, Ethiopia and Nepal.
_OWN_CALENDAR = ("AF", "ET", "NP")
_LONGEST_FIELDWORK = 4


def survey_date(engine: Engine, plan: Plan) -> tuple[float | None, list[str]]:
    """The mean date of the interviews, and notes on it. Refuses a file that pools surveys."""
    surveys = []
    if "survey" in plan.columns:
        surveys = engine.rows(f"SELECT DISTINCT CAST(survey AS VARCHAR) FROM cells WHERE {USED} LIMIT 2")
        if len(surveys) > 1:
            raise _pooled(plan.columns["survey"][0])
    role = next((role for role in ("interview_month", "interview_year") if role in plan.columns), None)
    if role is None:
        return None, []
    year = "1900 + (interview_month - 0.5) / 12" if role == "interview_month" else "interview_year + 0.5"
    [(mean, span)] = engine.rows(
        f"""SELECT sum(women * ({year})) / sum(women), max({year}) - min({year})
        FROM cells WHERE {USED} AND {role} > 0"""
    )
    if mean is None:
        return None, []
    if span > (_LONGEST_FIELDWORK if role == "interview_month" else 1):
        raise _pooled(plan.columns[role][0])
    own_calendar = plan.kind == "dhs" and any(str(code).strip().upper()[:2] in _OWN_CALENDAR for (code,) in surveys)
    if own_calendar or not (1950 if role == "interview_month" else 1800) < mean < date.today().year + 1:
        return None, ["other_calendar"]
    return round(mean, 4), ["year_only"] if role == "interview_year" else []


def _pooled(name: str) -> Refusal:
    message = _(
        "The column “%(name)s” shows that the file holds more than one census or survey. Each has its own date, "
        "so each needs its own file."
    )
    return Refusal(message % {"name": name}, "columns")
