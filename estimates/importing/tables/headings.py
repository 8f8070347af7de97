"""What a column's heading means. One unknown word leaves it unrecognised: the user is asked, nothing is guessed."""

from .sexes import SEX_WORDS, sexes_named
from .words import Words

_WOMEN = frozenset({"women", "women_or_girls", "female"})
_CHILDREN = frozenset({"children", "children_or_sons"})
_WHOSE = _WOMEN | {"mother", "ever_married", "married"}
_OF_CHILDREN = _CHILDREN | {"born", "births"}

_CHILD_COLUMNS = {
    frozenset(words.split()): name
    for name, wordings in {
        "children_dead": ("dead",),
        "children_surviving": ("surviving",),
        "children_at_home": ("home", "home surviving"),
        "children_elsewhere": ("elsewhere", "elsewhere surviving"),
        "mean_children_ever_born": ("mean", "parity", "mean parity", "mean_born", "mean mean_born"),
        "mean_children_surviving": ("mean surviving",),
        "proportion_dead": ("proportion dead", "proportion_dead", "proportion dead proportion_dead"),
    }.items()
    for words in wordings
} | {frozenset({"mean", "parity", "mean_born"}): "mean_children_ever_born"}


def worksheet_meaning(words: Words, others: Words) -> str | None:
    """`others` are the words of all the table's headings."""
    if "age" in words:
        return "age_group" if words <= _WOMEN | {"age", "mother"} else None
    if words == {"area"}:
        return "area"
    if "sex" in words and words <= _OF_CHILDREN | {"sex"}:
        return "sex"
    if name := _women_column(words - {"total", "both", "sex", "male", "girls"}):
        sexes = sexes_named(words - _WOMEN, others) or ({"female"} if {"women", "female"} <= words else set())
    else:
        name, sexes = _children_column(words, others), sexes_named(words, others)
    if name is None or len(sexes) > 1:
        return None
    return f"{name}:{sexes.pop()}" if sexes - {"both"} else name


def is_bare(words: Words) -> bool:
    """Plain "births" or "children" are children ever born only where no other column is."""
    return not words & {"born", "in_year"}


def _women_column(words: Words) -> str | None:
    about = words - _WOMEN
    if not about:
        return "women" if words else None
    if about in ({"ever_married"}, {"single"}):
        return "ever_married_women" if "ever_married" in about else "single_women"
    if about & (_OF_CHILDREN | {"parity"}) and words & (_WOMEN | {"parity"}):
        answer = about - _OF_CHILDREN - {"parity"}
        if answer in ({"stated"}, {"not_stated"}):
            return "women_stated_parity" if "stated" in answer else "women_not_stated_parity"
    return None


def _children_column(words: Words, others: Words) -> str | None:
    about = words - SEX_WORDS - _WHOSE - _OF_CHILDREN - {"total", "sex"}
    mothers = words & _WHOSE - {"female"} - ({"women_or_girls"} if others & {"male", "h"} else set())
    if about == {"in_year"}:
        return "births_in_year" if words & {"born", "births"} else None
    if not about:
        return "children_ever_born" if "born" in words or (words & _OF_CHILDREN and not mothers) else None
    if not words & (_OF_CHILDREN | {"parity"}) and (mothers or about == {"mean"}):
        return None
    if about & {"mean", "parity", "mean_born"} and words & {"ever_married", "married"}:
        return None  # only means over all women will do
    return _CHILD_COLUMNS.get(about)


def period_meaning(words: Words, others: Words) -> str | None:
    about = words - _OF_CHILDREN - {"total"}
    if words == {"period"}:
        return "period"
    if about - {"mean"} == {"interval"}:
        return "mean_birth_interval"
    for child in ("previous", "next_to_previous"):
        if about - {"dead"} == {child}:
            return f"{child}_dead" if "dead" in about else f"{child}_births"
    return None
