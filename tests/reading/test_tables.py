"""Tables as people save them."""

import openpyxl
import pytest

import beamhole as bh

HEADER = "id,depth,flange_width,flange_thickness,web_thickness,diameter,eccentricity,moment,shear"
PLAIN = f"{HEADER}\nTräger,14.1,6.77,0.515,0.31,5,-2.5,1240,10\n"
GERMAN = PLAIN.replace(",", ";").replace(".", ",")
IN_MILLIMETRES = PLAIN.replace("depth", "Depth (mm)").replace("14.1", "358.14")
UNITS_BELOW = PLAIN.replace("shear\n", "shear\n,in,in,in,in,mm,in,kip-in,kip\n")
READABLE = {
    "semicolons and decimal commas": GERMAN,
    "tabs and a true minus": PLAIN.replace(",", "\t").replace("-", "−"),
    "a sep line and grouped thousands": "sep=;\n" + GERMAN.replace("1240", "1.240,0"),
    "quotes and an exponent": PLAIN.replace("1240", '"1,240.0"').replace(",5,", ", 5e0 ,"),
    "capitals": PLAIN.replace(HEADER, HEADER.upper().replace("_", " ").replace(",", " , ")),
    "a title and empty rows": "Beams, level 2\n\n" + PLAIN.replace("\n", "\n,,,\n\n"),
    "a spare column": PLAIN.replace("shear", "shear,notes").replace(",10", ',10,"a, b"'),
    "units above": IN_MILLIMETRES.replace("moment", "moment [lb·in]").replace("1240", "1.24e6"),
    "units below": UNITS_BELOW.replace(",5,", ",127,"),
    "a named section": (
        "shear,moment,ID,Section,diameter,eccentricity\n10,1240,Träger,w14 x 38,5 in,-2.5\n"
    ),
    "brackets and wide digits": PLAIN.replace("-2.5", "(2.5)").replace("14.1", "１４．１"),
    "a trailing minus": PLAIN.replace("-2.5", "2.5-"),
}
BAD_ROWS = {
    "row 2, column moment: '1,240' is ambiguous": PLAIN.replace("1240", '"1,240"'),
    "row 2, column moment: '1.240' is ambiguous": GERMAN.replace("1240", "1.240"),
    "row 2 has 10 cells": PLAIN.replace("14.1", "14,1"),
    "row 2, column moment: '#REF!' is not a number": PLAIN.replace("1240", "#REF!"),
    "row 2, column moment: the cell is empty": PLAIN.replace("1240", ""),
    "not a number": PLAIN.replace(",5,", ",1/2,"),
    "summary": PLAIN.replace("Träger", "Total"),
}
BAD_TABLES = {
    "Did you mean 'eccentricity'": PLAIN.replace("eccentricity", "excentricity"),
    "two columns are named moment": PLAIN.replace("shear", "moment"),
    "not a unit of force": PLAIN.replace("shear", "shear (mm)"),
    "lacks shear": PLAIN.replace(",shear", ""),
    "no rows": HEADER,
    "no header": "",
}


def assert_read_rightly(rows):
    (row,) = rows
    assert row.id == "Träger"
    assert row.geometry == pytest.approx((14.1, 6.77, 0.515, 0.31, 5, -2.5))
    assert row.load == pytest.approx((1240, 10))
    assert row.remark == ""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=repr)
def test_any_encoding_and_line_end_is_read(read_beams, encoding, line_end):
    assert_read_rightly(read_beams(PLAIN.replace("\n", line_end).encode(encoding)))


def test_another_encoding_can_be_named(read_beams):
    (row,) = read_beams(PLAIN.replace("Träger", "Łuk").encode("cp1250"), encoding="cp1250")
    assert row.id == "Łuk"


@pytest.mark.parametrize("style", READABLE)
def test_the_usual_ways_of_writing_a_table_are_read(read_beams, style):
    assert_read_rightly(read_beams(READABLE[style]))


def test_the_decimal_mark_can_be_named(read_beams):
    assert_read_rightly(read_beams(PLAIN.replace("1240", '"1,240"'), decimal="point"))


def workbook(folder, eccentricity):
    book = openpyxl.Workbook()
    book.active.append(["Cover"])
    sheet = book.create_sheet("Beams")
    beam = ["Träger", 14.1, "6.77", 0.515, 0.31, 5, eccentricity, 1240, 10]
    for row in (["Title"], [], HEADER.split(","), beam):
        sheet.append(row)
    book.save(folder / "beams.xlsx")
    return folder / "beams.xlsx"


def test_the_table_is_found_on_any_sheet_of_a_workbook(read_beams, tmp_path):
    assert_read_rightly(read_beams(workbook(tmp_path, eccentricity=-2.5)))


def test_a_formula_without_a_saved_value_is_not_taken_for_an_empty_cell(read_beams, tmp_path):
    (row,) = read_beams(workbook(tmp_path, eccentricity="=-5/2"))
    assert "has no saved value" in row.remark


def test_sizes_win_over_a_name_with_a_remark(read_beams):
    (row,) = read_beams("section,web_thickness,diameter,moment,shear\nW14X38,0.5,5,1,1")
    assert row.geometry[:4] == (14.1, 6.77, 0.515, 0.5)
    assert "web_thickness used as given" in row.remark


@pytest.mark.parametrize("reason", BAD_ROWS)
def test_a_doubtful_row_is_refused_with_its_reason(read_beams, reason):
    (row,) = read_beams(BAD_ROWS[reason])
    assert row.geometry is None
    assert reason in row.remark


@pytest.mark.parametrize("reason", BAD_TABLES)
def test_a_bad_table_is_refused_whole(read_beams, reason):
    with pytest.raises(bh.InputError, match=reason):
        read_beams(BAD_TABLES[reason])


@pytest.mark.parametrize(
    "heading",
    [
        "Moment kip-ft",
        "moment_kip_ft",
        "Moment, FT-KIPS",
        "Moment in kft",
        "M (k-ft)",
        "Moment/kipft",
    ],
)
def test_a_unit_needs_no_brackets(read_beams, heading):
    (row,) = read_beams(f'section,diameter,"{heading}",shear\nW21x44,10,120,20')
    assert row.load == (1440, 20)


def test_a_column_with_two_units_is_refused(read_beams):
    with pytest.raises(bh.InputError, match="column moment: it is in both kip-ft and kip-in"):
        read_beams(UNITS_BELOW.replace("moment", "moment (kip-ft)"))


def test_a_million_and_one_rows_are_refused_before_any_is_read(read_beams, monkeypatch):
    monkeypatch.setattr("beamhole.reading.tables.marks_in", None)
    with pytest.raises(bh.InputError, match=r"1,000,001 rows .* past the limit of 1,000,000"):
        read_beams("Title\nsection,diameter,moment,shear\n,,\n" + "W,1\n" * 1_000_001)


BELOW_A_TITLE = "\nsection,diameter,moment,shear\nW21x44,10,100,20\n"


@pytest.mark.parametrize(
    "title",
    ["Moments in kip-ft; shears in kips", "All dimensions in mm", "Units: kN, mm", "Loads (kN)"],
)
def test_a_title_that_names_another_unit_is_refused(read_beams, title):
    with pytest.raises(bh.InputError, match="the title speaks of"):
        read_beams(title + BELOW_A_TITLE)


@pytest.mark.parametrize("title", ["All units in mm", "Units are in mm", "Dimensions (in mm)"])
def test_the_word_in_is_not_taken_for_inches(read_beams, title):
    with pytest.raises(bh.InputError, match="the title speaks of mm"):
        read_beams(title + BELOW_A_TITLE)


@pytest.mark.parametrize(
    "title",
    [
        "Units: in and kips",
        "Dimensions in inches; loads in kips and kip-in",
        "Spans in ft",
        "Sizes: beams at 6 ft centres",
    ],
)
def test_any_other_title_is_passed_over(read_beams, title):
    (row,) = read_beams(title + BELOW_A_TITLE)
    assert row.load == (100, 20)
