import pytest

from tests.support import PROJECT
from tests.validation.page import PAPERS, tables, with_tables

FIGURES = [pytest.param(one, id=f"{paper.TITLE}: {one.place}") for paper in PAPERS for one in paper.FIGURES]


@pytest.mark.parametrize("published", FIGURES)
def test_the_figure_is_reproduced_or_shown_to_be_wrong(published):
    values = published.computed()
    assert published.matches(published.correct or published.printed, values), values
    assert published.matches(published.printed, values) == (published.correct is None)


def test_the_validation_page_is_current():
    page = (PROJECT / "docs/validation.md").read_text("utf-8")
    assert "| Table 1 |" in page
    assert with_tables(page, tables()) == page, "Run `make validation`."
