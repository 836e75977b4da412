"""One set of broods in many layouts, imported and pasted straight in: each gives the same fit, or names its doubt."""

import numpy as np
import pytest

from skeena_xl import InputError, load, simulate
from skeena_xl.analyses.stock_recruit.checks.usable_broods import usable_broods
from skeena_xl.analyses.stock_recruit.tables import BROODS as BROODS_TABLE
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.reading.vocabulary import age_in
from tests.importing.conftest import AGES, BROODS, book_of, by_age

PLAIN = [["Creek", *brood] for brood in BROODS]
OURS = ["Stock", "Brood year", "Spawners", "Recruits"]
YEARS = [year for year, _, _ in BROODS]
UNFINISHED = [["Creek", 2002, 5000, 100, 500, None], ["Creek", 2003, 6000, 100, None, None]]


def aged(*headers):
    return [["Stock", "Byr", "Spn", *headers], *(["Creek", y, s, *by_age(r)] for y, s, r in BROODS)]


def long(*headers):
    rows = [(y, age, n, s) for y, s, r in BROODS for age, n in zip(AGES, by_age(r), strict=True)]
    return [
        ["Stock", *headers, "Spawners"],
        *(["Creek", y + a * ("Run" in headers[0]), a, n, s] for y, a, n, s in rows),
    ]


LAYOUTS = {
    "usual headers": [["stock_name", "Brood.Year", "Sp", "Return"], *PLAIN],
    "titles and a total": [["Creek sockeye"], [], OURS, *PLAIN, ["Total", None, 9e6, 9e7]],
    "ages": aged("r3", "Rec_Age4", "AGE 5"),
    "European ages": [[*row[:5], 0 if row[1] != "Byr" else "R2.1", row[5]] for row in aged("R1.1", 1.2, "Age 1.3")],
    "Gilbert-Rich ages": aged("recruits_age32", "recruits_age42", "5_2"),
    "jacks": aged("Jacks", "Age 4", "Age 8"),
    "blank for unreturned ages": aged("r3", "r4", "r5") + UNFINISHED,
    "zero for unreturned ages": aged("r3", "r4", "r5") + [[each or 0 for each in row] for row in UNFINISHED],
    "a use flag": [[*OURS, "UseFlag"], *([*row, 1] for row in PLAIN), ["Creek", 2002, 10, 9e5, 0]],
    "a twin not for use": [[*OURS, "use"], ["Creek", 1990, 10, 9e5, "FALSE"], *([*row, "TRUE"] for row in PLAIN)],
    "named once": [OURS, PLAIN[0], *([None, *row[1:]] for row in PLAIN[1:])],
    "named above": [OURS, ["Creek"], *([None, *row[1:]] for row in PLAIN)],
    "left blank": [OURS, *([None, *row[1:]] for row in PLAIN)],
    "not named": [OURS[1:], *(row[1:] for row in PLAIN)],
    "codes": [
        OURS,
        *PLAIN,
        *(["Creek", 2002 + at, code, 5] for at, code in enumerate(["#N/A", "NA", -99, "A/P", "N/I"])),
    ],
    "headers again": [OURS, *PLAIN[:5], OURS, *PLAIN[5:]],
    "a row for each age": long("Brood_Year", "Age_Class", "Count"),
    "a row for each age, by run": long("Run year", "Age", "Returns"),
    "years across": [
        ["Stock", "What", *(f"X{year}" for year in YEARS)],
        ["Creek", "Spn", *(spawners for _, spawners, _ in BROODS)],
        [None, "Rec", *(recruits for _, _, recruits in BROODS)],
    ],
}


def broods_in(path):
    return [(b.year, b.spawners, b.recruits) for b in usable_broods(list(load(path)[BROODS_TABLE]), None, Findings())]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_broods_imported_or_pasted(layout, bring, bare, tmp_path):
    ended = bring(LAYOUTS[layout], bare)
    assert ended.status == 0, ended.err
    assert broods_in(bare) == broods_in(book_of(tmp_path / "pasted.xlsx", Broods=LAYOUTS[layout])) == BROODS


def test_the_fit_is_that_of_plain_least_squares(bring, bare):
    bring(LAYOUTS["European ages"], bare)
    _, spawners, recruits = np.transpose(BROODS)
    slope, intercept = np.polyfit(spawners, np.log(recruits / spawners), 1)
    fit = simulate(load(bare)).ricker_fits.iloc[0]
    assert (fit.stock, fit.a, fit.b) == ("Creek", pytest.approx(intercept), pytest.approx(-slope))


def with_column(header, values, rows=None):
    first, *rest = rows or [OURS, *PLAIN]
    return [[*first, header], *([*row, values[at % len(values)]] for at, row in enumerate(rest))]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            with_column("Esc", [5, 6], LAYOUTS["usual headers"]),
            '"Sp" (12 of 12 rows filled) and "Esc" (12 of 12 rows filled) could both be Spawners',
        ),
        (with_column("Exclude", [None, "x"]), "seems to say which rows to use"),
        (with_column("outlier_flag", [0, 1]), "seems to say which rows to use"),
        (with_column("Age 6+", [50], aged("r3", "r4", "r5")), "Age 6+"),
        (aged("r3", "Grilse", "r5"), "seems to be one of the ages"),
        (with_column("1.2", [50], aged("r3", "r4", "r5")), "which is part of it"),
        (long("Year", "Age", "Count"), "could be the year of the brood or of its return"),
        (with_column("Run year", [1990], long("Brood year", "Age", "Count")), "return in 1993, not 1990"),
        ([OURS, *PLAIN, PLAIN[3]], "Creek, 1993 is listed twice"),
        ([["Stock", "Brood year", "Spawners (kg)", "Recruits"], *PLAIN], "Spawners (kg)"),
        ([["Stock", *YEARS], ["Creek", *range(12)]], "says what each row holds"),
    ],
)
def test_what_could_change_the_answer_is_refused_imported_or_pasted(rows, words, bring, bare, tmp_path):
    before = bare.read_bytes()
    ended = bring(rows, bare)
    assert ended.status == 2 and words in ended.err and "Creek.csv!" in ended.err and bare.read_bytes() == before
    with pytest.raises(InputError) as caught:
        load(book_of(tmp_path / "pasted.xlsx", Broods=rows))
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (with_column("Smolts", [5]), 'the column "Smolts" is not read'),
        (with_column("Esc", [5]), '"Spawners" is read in its place'),
        (with_column(None, [5]), "has no header"),
        ([["Creek", 1989, 5, 6], OURS, *PLAIN], "above the headers"),
        (with_column("Stock ID", [1] * 6 + [2] * 6), "two values of Stock ID"),
        (LAYOUTS["zero for unreturned ages"], "2002, 2003 have zeros for their older ages"),
        (with_column("Recruits", [1000], aged("r3", "r4", "r5")), "fewer Recruits than their ages"),
    ],
)
def test_what_is_passed_over_is_a_warning(rows, words, tmp_path):
    assert any(words in each.message for each in load(book_of(tmp_path / "book.xlsx", Broods=rows)).warnings)


def test_a_column_of_notes_raises_no_warning(tmp_path):
    rows = with_column("Note: exclude?", ["x", None])
    assert not load(book_of(tmp_path / "book.xlsx", Broods=rows)).warnings


def test_a_total_that_allows_for_the_missing_ages_is_a_finished_brood(tmp_path):
    rows = with_column("Rec", [r for _, _, r in BROODS], aged("r3", "r4", "r5"))
    rows[4][4] = None
    assert broods_in(book_of(tmp_path / "book.xlsx", Broods=rows)) == BROODS


@pytest.mark.parametrize(
    ("header", "age"), [("r4", 4), ("R1.2", 4), ("2,3", 6), ("age53", 5), ("0.3", 4), ("4 years", 4)]
)
def test_total_ages(header, age):
    assert age_in(header)[0] == age


@pytest.mark.parametrize("header", ["RunAge4", "42", "R2D2", "Area 3", "1990", "age24"])
def test_what_is_no_age(header):
    assert age_in(header) is None


COUNTS = [["4", name, 2000 + at, 1000 - 50 * at] for name in ("Cold Creek", "007") for at in range(12)]


@pytest.mark.parametrize(
    "rows",
    [
        [["AREA", "WATERBODY", "ANALYSIS_YR", "MAX_ESTIMATE"], *COUNTS],
        [
            ["Area", "Stream", *range(2000, 2012)],
            *(["4", name, *range(1000, 400, -50)] for name in ("Cold Creek", "007")),
        ],
    ],
)
def test_stream_counts_as_nuseds_and_field_offices_have_them(rows, bring, tmp_path):
    plain = book_of(tmp_path / "plain.xlsx", Stream_Counts=[["Group", "Stream", "Year", "Count"], *COUNTS])
    expected = load(plain).fingerprint
    assert load(book_of(tmp_path / "pasted.xlsx", Stream_Counts=rows)).fingerprint == expected
    assert bring(rows, tmp_path / "pasted.xlsx").status == 0 and load(tmp_path / "pasted.xlsx").fingerprint == expected


def test_a_sheet_with_an_inputs_name_is_read_refused_or_reported(tmp_path):
    sheets = {"Broods": [OURS, *PLAIN], "Broods (2)": [OURS, *PLAIN], "Scenarios": [["ideas for next year"]]}
    warned = {each.sheet for each in load(book_of(tmp_path / "book.xlsx", **sheets)).warnings}
    assert warned == {"Broods (2)", "Scenarios"}
    odd = [["Stream Counts"], ["As an earlier release put it."], [], ["ZONE", "RIV", "AN", "NB"], *COUNTS]
    with pytest.raises(InputError, match=r"needs a row of headers: Group, Stream, Year, Count\. It has: ZONE, RIV"):
        load(book_of(tmp_path / "book.xlsx", **sheets, Stream_Counts=odd))


def test_one_warning_is_not_lost_among_a_thousand_notes(command, tmp_path):
    gaps = [[f"Gap {at // 100}", 1900 + at % 100, "NA", "NA"] for at in range(700)]
    path = book_of(tmp_path / "book.xlsx", Broods=with_column("Smolts", [5], [OURS, *PLAIN, *gaps]))
    notes = simulate(load(path)).data_notes
    assert len(notes) < 20 and "Smolts" in notes.note[0] and "C14:C713" in " ".join(notes.note).replace("C15", "C14")
    lines = command("check", path).err.splitlines()
    assert len(lines) == 2 and "Smolts" in lines[0] and "Likewise 6 more" in lines[1]
