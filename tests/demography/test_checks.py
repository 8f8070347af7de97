import numpy as np
import pytest

from estimates.demography import AGE_GROUPS, SEXES, Assumptions, Check, Worksheets, complete, run_checks
from estimates.demography.checks import sex_ratios, slips
from tests.published import DATES, agrees, worksheets


def fired(sheets, check, area=0, sex="both", **assumed):
    fires = run_checks(complete(sheets), Assumptions(survey_date=2000, **assumed))[check][area, SEXES.index(sex)]
    return [group for group, fire in zip(AGE_GROUPS, fires, strict=True) if fire]


def test_sex_ratios_of_table_6():
    printed = ["1.060", "1.047", "1.060", "1.064", "1.099", "1.141", "1.164"]
    ratios = sex_ratios(complete(worksheets("bangladesh-1974")))[0]
    assert all(agrees(ratio, text, 0) for ratio, text in zip(ratios, printed, strict=True))


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    ("check", "groups"),
    [
        (Check.SEX_RATIO, ["35-39", "40-44", "45-49"]),
        (Check.PARITY_FALLS, ["45-49"]),
        (Check.PROPORTION_DEAD_FALLS, []),
        (Check.EVER_MARRIED, []),
        (Check.FEMALE_ABOVE_MALE, ["45-49"]),
        (Check.FEW_DEATHS, []),
    ],
)
def test_bangladesh_1974(check, groups, weighted):
    assert fired(worksheets("bangladesh-1974"), check, weighted=weighted) == groups


def test_parity_rises_in_tunisia_1966():
    assert fired(worksheets("tunisia-1966"), Check.PARITY_FALLS) == []


@pytest.mark.parametrize("name", ["tunisia-1966", "tunisia-1975"])
def test_tunisia_has_deaths_enough(name):
    assert fired(worksheets(name), Check.FEW_DEATHS) == []


@pytest.mark.parametrize("name", [name for name in DATES if name != "bangladesh-2004"])
def test_tables_of_all_women_do_not_look_ever_married(name):
    assert fired(worksheets(name), Check.EVER_MARRIED) == []


@pytest.mark.parametrize("area", range(3))
def test_bangladesh_2004_looks_ever_married(area):
    assert fired(worksheets("bangladesh-2004"), Check.EVER_MARRIED, area) == ["15-19"]


def test_the_women_of_display_3_look_ever_married():
    sheets = worksheets("bangladesh-1974")
    sheets["women"][0, 0] = [2019436, 2521318, 2573496, 2003082, 1766100, 1473382, 1128791]
    assert fired(sheets, Check.EVER_MARRIED) == ["15-19"]


def test_few_deaths_of_urban_boys_in_2004():
    sheets = worksheets("bangladesh-2004")
    assert "15-19" in fired(sheets, Check.FEW_DEATHS, [name.lower() for name in sheets.areas].index("urban"), "male")


@pytest.mark.parametrize(("scale", "groups"), [(1, ["35-39"]), (1e-3, [])])
def test_a_fall_in_the_proportion_dead_must_exceed_sampling_error(scale, groups):
    sheets = worksheets("tunisia-1966")
    born, surviving = sheets["children_ever_born"][0, 0], sheets["children_surviving"][0, 0]
    surviving[4] = born[4] * (surviving[3] / born[3] + 0.01)
    for values in sheets.columns.values():
        np.multiply(values, scale, out=values)
    assert fired(sheets, Check.PROPORTION_DEAD_FALLS) == groups


@pytest.mark.parametrize(("born", "groups"), [(100_000, ["30-34"]), (1000, [])])
def test_an_excess_of_dead_girls_must_exceed_sampling_error(born, groups):
    """.11 against .10, whose difference has a standard error of .0014 or .014."""
    sheets = Worksheets.blank()
    sheets["women"][:] = sheets["children_ever_born"][0, 1:] = born
    sheets["children_dead"][0, 1:] = np.array([[0.1] * 7, [0.09, 0.09, 0.09, 0.11, 0.09, 0.09, 0.09]]) * born
    assert fired(sheets, Check.FEMALE_ABOVE_MALE) == groups


@pytest.mark.parametrize("name", DATES)
def test_no_published_table_looks_mistyped(name):
    assert not any(fires.any() for fires in slips(complete(worksheets(name))).values())


@pytest.mark.parametrize(
    ("column", "check"), [("children_surviving", Check.MOST_DEAD), ("women", Check.PARITY_TOO_HIGH)]
)
def test_a_dropped_digit_is_noticed(column, check):
    sheets = worksheets("tunisia-1966")
    sheets[column][0, 0, 1] //= 10
    assert fired(sheets, check) == ["20-24"]
