"""Data files as people write them."""

from datetime import datetime

import numpy as np
import openpyxl
import pytest

import macrofrictions as mf

QUARTERS = ["1985Q3", "1985Q4", "1986Q1"]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "data.csv").write_bytes(text.encode(encoding))
        return mf.read_data(tmp_path / "data.csv", **options)

    return read


def check(frame):
    assert list(frame.index.astype(str)) == QUARTERS
    assert list(frame.columns) == ["GDP"]
    np.testing.assert_array_equal(frame.GDP, [1234.5, np.nan, -0.25])


@pytest.mark.parametrize(
    "text",
    [
        "DATE,GDP\n1985-07-01,1234.5\n1985-10-01,.\n1986-01-01,-0.25\n",
        "observation_date,GDP\r\n1985-07-01,1234.5\r\n1985-10-01,\r\n1986-01-01,-0.25",
        "sep=;\nQuartal;GDP\n1985Q3;1.234,5\n1985Q4;NA\n1986Q1;-0,25\n",
        "Output\nBillions, 2012\n\nq\tGDP\n1985q3\t1 234.5\n\n1985q4\t\n1986q1\t(0.25)\n\nBy BEA",
        'date,GDP,\n1986 Q1,\N{MINUS SIGN}0.25,\n1985 Q4,#N/A,\n1985 Q3,"1,234.50",\n',
        "Year,Quarter,GDP\n1985,3,1234.5\n1985,4,\n1986,1,-2.5E-1\n",
        ",GDP,date\n0,1234.5,1985Q3\n1,,1985Q4\n2,-.25,1986Q1\n",
        "date,GDP,Remarks\n,-,\n1985Q3,1234.5,revised\n1985Q4,,\n1986Q1,-0.25,\n",
        "date    GDP\n1985Q3  1234.5\n1985Q4  NA\n1986Q1  -0.25\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_layouts(read, text, encoding):
    check(read(text, encoding))


@pytest.mark.parametrize(
    "dates",
    [
        "1985-Q3|1985-Q4|1986-Q1",
        "Q3 1985|Q4 1985|Q1 1986",
        "3Q85|4Q85|1Q86",
        "1985:3|1985:4|1986:1",
        "1985.3|1985.4|1986.1",
        "1985.5|1985.75|1986",
        "1985 III|1985 IV|1986 I",
        "01/07/1985|01/10/1985|01/01/1986",
        "7/1/85|10/1/85|1/1/86",
        "30.09.1985|31.12.1985|31.03.1986",
        "Jul 1985|Oct 1985|Jan 1986",
        "1-Sep-85|1-Dec-85|1-Mar-86",
        "19850701|19851001|19860101",
        "1985-07-01 00:00:00|1985-10-01 00:00:00|1986-01-01 00:00:00",
        "31229|31321|31413",
    ],
)
def test_spellings_of_a_quarter(read, dates):
    check(read("when;GDP\n{};1234.5\n{};\n{};-0.25".format(*dates.split("|"))))


@pytest.mark.parametrize("form", ["2000-{:02}-01", "2000M{}", "01/{:02}/2000", "2000:{}"])
def test_months_are_averaged_into_whole_quarters(read, form):
    frame = read("date,r\n" + "".join(f"{form.format(m)},{m}\n" for m in range(3, 10)))
    np.testing.assert_array_equal(frame.r, [np.nan, 5, 8])
    assert str(frame.index[0]) == "2000Q1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,x\n1985Q1,1\n1985Q2,2\n1985Q4,3", r"Rows 3 \(1985Q2\) and 4 .* gap at 1985Q3"),
        ("date,x\n1985Q1,1\n1985Q2,2\n1985Q2,3", "Rows 3 .* and 4 .* repeat 1985Q2"),
        ("date,x\n1985-01-02,1\n1985-01-03,2", "repeat 1985-01"),
        ("date,x\n1985:1,1\n1985:2,2\n1985:3,3", "row 2 .* quarters .* or months"),
        ("date;x\n1985Q1;1.234\n1985Q2;2.345", "Row 2 .* decimal='.'"),
        ("date;x\n1985Q1;1.5\n1985Q2;2,5", "Row 3 has '2,5'"),
        ("date,x\n1985Q1,1,5\n1985Q2,2,5", "Row 2 .* no heading"),
        ("date,x\n1985Q1,1\n1985Q2,2p", "Row 3 has '2p' under 'x'"),
        ("y,w\n#DIV/0!,1.5\n0.7,0.6\n0.5,0.1", "Row 2 has '#DIV/0!' under 'y'"),
        ("y,w\n#VALUE!,#VALUE!\n0.7,0.6\n0.5,0.1", "Row 2 has '#VALUE!' under 'y'"),
        ("y\n0.7\n0.5\n#REF!", "Row 4 has '#REF!' under 'y'"),
        ("y,w\nabout 2,1.5\n0.7,0.6\n0.5,0.1", "Row 2 has 'about 2' under 'y'"),
        ("date,x\n1985QQ1,1\n1985Q2,2\n1985Q3,3", "Row 2 has '1985QQ1' for its date"),
        ("date,x\n1985Q1,1\n1985Q2,2\nTotal,3", "Row 4 has 'Total' for its date"),
        ("date,x,y\n1985Q1,1,2\n1985Q2,3\n1985Q3,1,2", "Row 3 has 2 cells"),
        ("date,x,X\n1985Q1,1,2", "Two columns"),
        ("1985Q1,1\n1985Q2,2", "Row 1 should be a heading"),
        ("x\n1\n\n2", "Row 3 is blank"),
        ("", "No rows of numbers"),
    ],
)
def test_doubt_is_refused_by_row(read, text, message):
    with pytest.raises(mf.ModelError, match=message):
        read(text)


def test_a_missing_value_is_not_a_comment(read):
    frame = read("# Made by hand\ny,w\n#N/A,1.5\n  #N/A,2.5\n0.5,3.5\n#1 is provisional")
    np.testing.assert_array_equal(frame, [[np.nan, 1.5], [np.nan, 2.5], [0.5, 3.5]])


def test_a_number_can_head_a_column(read):
    frame = read("Yields\nshort,10\n1.5,2.5\n1.75,2.25")
    assert frame.to_dict("list") == {"short": [1.5, 1.75], "10": [2.5, 2.25]}


def test_a_stated_decimal_mark_settles_it(read):
    assert list(read("date;x\n1985Q1;1.234\n1985Q2;2.345", decimal=",").x) == [1234, 2345]


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "data.xlsx"
    book.active.append(["Downloaded", "from FRED"])
    sheet = book.create_sheet("Quarterly")
    rows = [["Output"], [], ["date", "GDP"], [datetime(1985, 7, 1), 1234.5]]
    for row in [*rows, [datetime(1985, 10, 1)], [datetime(1986, 1, 1), -0.25]]:
        sheet.append(row)
    book.save(path)
    check(mf.read_data(path))

    book.copy_worksheet(sheet)["B5"] = "=B4+1"
    book.save(path)
    check(mf.read_data(path, sheet="Quarterly"))
    with pytest.raises(mf.ModelError, match="Several sheets"):
        mf.read_data(path)
    with pytest.raises(mf.ModelError, match="Row 5 has '=B4"):
        mf.read_data(path, sheet="Quarterly Copy")
