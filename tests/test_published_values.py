import pytest

import pmbasis
from tests.helpers import ROOT
from validation.report import all_checks, page


@pytest.mark.parametrize("check", all_checks(), ids=lambda check: check.what)
def test_published_value(check):
    assert check.computed == pytest.approx(float(check.published), abs=check.allowed)


def test_the_validation_page_is_current():
    assert (ROOT / "docs" / "validation.md").read_text(encoding="utf-8") == page()


@pytest.mark.parametrize(
    ("insulation", "onset"),
    [("butyl", 40), ("black-epr", 50), ("brown-epr", 60), ("pink-epr", 60), ("xlpe", 60), ("tr-xlpe", 60)],
)
def test_the_cable_rate_is_flat_until_its_onset(insulation, onset):
    young, before, at = (
        pmbasis.rate(f"{insulation}-buried", age, part="cable").model for age in (0, onset - 0.01, onset)
    )
    assert young.total == before.total
    assert at.wear_out == pytest.approx(1 / (3.5 * onset))
