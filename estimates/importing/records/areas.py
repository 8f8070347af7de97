"""Adds the cells up into the total and one area for each value of each column, and by cluster within them."""

import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from estimates.demography.jackknife import TERMS
from estimates.demography.terms import AGE_GROUPS, Floats, Ints

from ..refusal import Refusal
from .engine import Engine
from .plan import Plan, as_number
from .source import Source, code_text
from .values import is_blank

MAX_AREAS = 20_000
MAX_NAME = 200
# A cluster counts once for each area that it touches, and takes 600 bytes there.
MAX_AREA_CLUSTERS = 250_000
USED = f"place BETWEEN 0 AND {len(AGE_GROUPS) - 1}"


@dataclass(frozen=True)
class Breakdown:
    """The areas of one column. `area_of` gives the area for each distinct value of `key`, in sorted order."""

    key: str
    names: list[str]
    area_of: Ints
    merged: bool = False


def breakdowns(engine: Engine, plan: Plan, source: Source) -> list[Breakdown]:
    """The total comes first. Columns are not crossed."""
    found = [Breakdown("''", [_("Total")], np.zeros(1, np.int64))]
    taken = {found[0].names[0].casefold()}
    for index, column in enumerate(plan.by):
        key = f"coalesce(CAST(by{index} AS VARCHAR), '')"
        rows = engine.rows(
            f"SELECT {key} AS key, sum(records) FROM cells WHERE {USED} GROUP BY key ORDER BY key LIMIT {MAX_AREAS}"
        )
        if len(taken) + len(rows) > MAX_AREAS:
            message = _("Breaking down by “%(name)s” makes more than %(most)s areas. Choose a broader column.")
            raise Refusal(message % {"name": column, "most": MAX_AREAS}, "columns")
        labels = source.value_labels.get(column, {})
        values = ["" if value == "nan" else unicodedata.normalize("NFC", code_text(value)) for value, _records in rows]
        same = [(value in labels, value if value in labels else _folded(value)) for value in values]
        # An area goes by its commonest spelling.
        spelling = {same[row]: values[row] for row in sorted(range(len(rows)), key=lambda row: rows[row][1])}
        codes = {code: area for area, code in enumerate(sorted(spelling.values(), key=_order))}
        names = _names(list(codes), column, labels, len(plan.by) > 1, taken)
        area_of = np.array([codes[spelling[each]] for each in same])
        found.append(Breakdown(key, names, area_of, merged=len(codes) < len(set(values))))
    return found


def _folded(value: str) -> str:
    text = unicodedata.normalize("NFKC", value).casefold()
    return (text.lstrip("0") or "0") if text.isdigit() else text


def _order(code: str) -> tuple[bool, bool, float, str, str]:
    number = as_number(code)
    return not code, number is None, number or 0, unicodedata.normalize("NFKD", code).casefold(), code


def _names(codes: list[str], column: str, labels: Mapping[str, str], several: bool, taken: set[str]) -> list[str]:
    plain = [labels.get(code) or code or _("Not stated") for code in codes]
    times = Counter(plain)
    names: list[str] = []
    for code, name in zip(codes, plain, strict=True):
        says_little = several and (not code or as_number(name) is not None)
        if times[name] > 1 and code and code != name:
            name = f"{name} ({code})"
        if says_little or (name.casefold() in taken and (several or name.casefold() == _("Total").casefold())):
            name = f"{column}: {name}"
        unique, copy = name[:MAX_NAME], 1
        while unique.casefold() in taken:
            copy += 1
            unique = f"{name[: MAX_NAME - 8]} ({copy})"
        taken.add(unique.casefold())
        names.append(unique)
    return names


def area_sums(engine: Engine, breakdown: Breakdown) -> tuple[Floats, Ints]:
    """Sums as (area, TERMS, age group), and the records in each area."""
    result = _summed(engine, breakdown, "0")
    areas = breakdown.area_of[result["value"]]
    records = np.bincount(areas, result["records"]).astype(np.int64)
    return _spread(result, areas, len(breakdown.names)), records


def cluster_sums(engine: Engine, plan: Plan, found: list[Breakdown]) -> list[Floats]:
    """For each area, sums as (cluster, TERMS, age group). The clusters' codes are not kept."""
    columns = [f"cluster{index}" for index in range(len(plan.columns["cluster"]))]
    words = {"name": " + ".join(plan.columns["cluster"]), "most": MAX_AREA_CLUSTERS}
    blank = " OR ".join(map(is_blank, columns))
    if engine.rows(f"SELECT 1 FROM cells WHERE {USED} AND ({blank}) LIMIT 1"):
        message = _("Some women have no cluster in “%(name)s”. Fill it in, or name another column or none.")
        raise Refusal(message % words, "columns")
    cluster = f"[{', '.join(f'trim(CAST({column} AS VARCHAR))' for column in columns)}]"
    counts = (
        f"(SELECT count(*) FROM (SELECT DISTINCT {each.key}, {cluster} FROM cells WHERE {USED}))" for each in found
    )
    if engine.rows(f"SELECT {' + '.join(counts)} AS pairs")[0][0] > MAX_AREA_CLUSTERS:
        message = _(
            "“%(name)s” gives more than %(most)s clusters, counting each once for every area that it touches. "
            "Break down by fewer columns, or name no cluster."
        )
        raise Refusal(message % words, "columns")
    sums: list[Floats] = []
    for breakdown in found:
        result = _summed(engine, breakdown, cluster)
        pair = breakdown.area_of[result["value"]] * MAX_AREA_CLUSTERS + result["cluster"]
        pairs, rows = np.unique(pair, return_inverse=True)
        starts = np.flatnonzero(np.diff(pairs // MAX_AREA_CLUSTERS)) + 1
        sums += np.split(_spread(result, rows, len(pairs)), starts)
    return sums


def _summed(engine: Engine, breakdown: Breakdown, cluster: str) -> dict[str, Any]:
    present = engine.run("FROM cells LIMIT 0")
    sums = ", ".join(f"coalesce(sum({term}), 0)::DOUBLE AS {term}" for term in ("records", *TERMS) if term in present)
    return engine.run(
        f"""SELECT dense_rank() OVER (ORDER BY key) - 1 AS value, dense_rank() OVER (ORDER BY code) - 1 AS cluster,
        * EXCLUDE (key, code)
        FROM (SELECT {breakdown.key} AS key, {cluster} AS code, place, {sums} FROM cells WHERE {USED} GROUP BY ALL)"""
    )


def _spread(result: dict[str, Any], rows: Ints, size: int) -> Floats:
    sums = np.zeros((size, len(TERMS), len(AGE_GROUPS)))
    for index, term in enumerate(TERMS):
        if term in result:
            np.add.at(sums[:, index], (rows, result["place"]), result[term])
    return sums
