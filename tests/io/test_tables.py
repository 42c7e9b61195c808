"""Each of these tables is misread without some rule of the judges. Their headings say nothing."""

import pytest
from known_tables import Table

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

CLEAR = [
    Table(45, "a star", "pointed clock, SOURCE, TARGET, rating"),
    Table(6, "codes", "AM or PM, SOURCE, TARGET"),
    Table(6, "long ids", "SOURCE, year, TARGET, fraction"),
    Table(9, "long ids", "row number, SOURCE, TARGET"),
    Table(6, "long ids", "year, SOURCE, TARGET, fraction"),
    Table(3, "names", "date, SOURCE, one relation, TARGET"),
    Table(4, "names", "row number=pp, SOURCE=qq, TARGET=rr, rating=ss"),
    Table(13, "numbers", "relation, SOURCE, TARGET"),
    Table(12, "numbers", "tick=pp, SOURCE=qq, TARGET=rr, count=ss"),
    Table(45, "numbers", "zero=pp, SOURCE=qq, arrow=rr, TARGET=ss, fraction=uu"),
    Table(45, "numbers and names", "SOURCE, TARGET, rating"),
    Table(6, "numbers from 1", "SOURCE, relation, TARGET"),
    Table(3, "numbers from 1", "time=pp, AM or PM=qq, SOURCE=rr, TARGET=ss"),
    Table(4, "numbers from 100", "clock, SOURCE, TARGET, rating"),
    Table(12, "numbers from 100", "long number, SOURCE, TARGET, rating"),
    Table(4, "numbers from 100", "long number=pp, SOURCE=qq, TARGET=rr, count=ss"),
    Table(6, "numbers from 100", "one relation=pp, SOURCE=qq, TARGET=rr"),
    Table(30, "numbers from 100", "zero=pp, SOURCE=qq, TARGET=rr, rating=ss"),
    Table(45, "numbers like times", "year=pp, clock=qq, SOURCE=rr, one relation=ss, TARGET=uu, fraction=vv"),
    Table(8, "numbers like years", "one relation, SOURCE, one relation, TARGET, rating"),
    Table(45, "two named sides", "SOURCE, year, TARGET, count"),
    Table(3, "two named sides", "SOURCE=pp, relation=qq, TARGET=rr, rating=ss"),
    Table(12, "two named sides", "arrow, SOURCE, TARGET"),
    Table(12, "two named sides", "code, SOURCE, TARGET"),
    Table(20, "two named sides", "long number, SOURCE, TARGET, fraction"),
]
DOUBTFUL = [
    Table(8, None, "fraction=pp, yes or no=qq, fraction=rr, yes or no=ss"),
    Table(12, None, "long number, fraction, count, count"),
    Table(20, None, "long number, yes or no, fraction, fraction, fraction"),
    Table(30, None, "rating, rating, count, relation, count, rating, fraction, fraction, rating"),
    Table(20, None, "row number, count, count, count, count, fraction, fraction, rating, count, relation"),
    Table(13, None, "row number, fraction, fraction"),
    Table(9, "a star", "SOURCE, TARGET, count"),
    Table(6, "a tree", "long number, SOURCE, TARGET"),
    Table(12, "long ids", "relation, pointed clock, SOURCE, TARGET, fraction, count"),
    Table(20, "names", "AM or PM=pp, SOURCE=qq, TARGET=rr"),
    Table(20, "numbers", "long number, SOURCE, TARGET"),
    Table(20, "numbers from 1", "pointed clock, SOURCE, TARGET, rating, shuffled number"),
    Table(45, "two named sides", "SOURCE, TARGET, pointed clock, count, count"),
    Table(45, "two named sides", "arrow=pp, SOURCE=qq, one relation=rr, TARGET=ss, fraction=uu, fraction=vv"),
    Table(20, "two named sides", "shuffled number, SOURCE, TARGET, rating"),
    Table(9, "two named sides", "yes or no=pp, pointed clock=qq, SOURCE=rr, TARGET=ss"),
]


@pytest.mark.parametrize("table", CLEAR, ids=str)
def test_a_clear_table_is_read_rightly_and_quietly(table):
    assert table.outcome() == "right"


@pytest.mark.parametrize("table", DOUBTFUL, ids=str)
def test_a_doubtful_table_is_read_rightly_with_a_warning(table):
    assert table.outcome() == "right, in doubt"
