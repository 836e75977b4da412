"""Files whose numbers leave the reading open are refused, and go in once the question is answered."""

from tests.importing.conftest import BROODS, by_age, made_up_broods
from tests.importing.test_layouts import OURS, broods_in


def test_totals_that_always_hold_their_own_spawners_may_be_runs(bring, bare):
    rows = [(year, spawners, 2 * spawners + year) for year, spawners, _ in made_up_broods(20)]
    table = [["Year", "Escapement", "Return"], *rows]
    assert "may be the run of that year" in bring(table, bare).err
    assert bring(table, bare, "--map", "Year=Brood year").status == 0
    assert broods_in(bare) == rows


def test_an_age_beyond_a_column_of_remarks_is_not_passed_over(bring, bare):
    rows = [[year, spawners, *by_age(recruits)[1:], None, by_age(recruits)[0]] for year, spawners, recruits in BROODS]
    table = [["Brood year", "Spawners", "Age 4", "Age 5", "Notes", "Precocious"], *rows]
    assert '"Precocious" is not read' in bring(table, bare).err
    assert bring(table, bare, "--map", "Precocious=Age 3").status == 0
    assert broods_in(bare) == BROODS


def test_a_footnote_mark_does_not_split_a_stock(bring, bare):
    table = [OURS, *(["Alder*" if brood[0] > 1998 else "Alder", *brood] for brood in BROODS)]
    assert "with a footnote mark" in bring(table, bare).err
    assert bring(table, bare, "--map", "Alder*=Alder").status == 0
    assert broods_in(bare) == BROODS


def test_an_outlook_does_not_run_on_spawners_alone_beside_unnamed_recruits(bring, new):
    table = [["Year", "Spawners", "Production"], *BROODS]
    book = new("outlook")
    assert "without it there are only spawners" in bring(table, book).err
    assert bring(table, book, "--map", "Production=Recruits").status == 0
