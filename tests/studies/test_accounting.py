"""Every reader uses or names each sheet, row and column, and none ends in a traceback."""

import contextlib
import datetime
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lereng.studies import InputError, load
from lereng.studies.inputs.log_layers import layers_of
from lereng.studies.inputs.readers.daily_rain import DailyRain
from lereng.studies.inputs.readers.ground import read_ground
from lereng.studies.inputs.readers.houses import read_houses
from lereng.studies.inputs.readers.lab import read_lab
from lereng.studies.inputs.readers.logs import Areas, read_logs
from lereng.studies.inputs.readers.rain import read_rain
from lereng.studies.inputs.readers.slices import read_slices
from lereng.studies.inputs.readers.telling_tests import is_log
from lereng.studies.inputs.tables import vocabulary
from lereng.studies.inputs.tables.choices import NO_CHOICES
from openpyxl.utils import get_column_letter
from workbooks import as_ods


def survey(path):
    study = load(path)
    return [study.slopes, study.soils], study.remarks


def rain(path):
    daily = read_rain(path, DailyRain())
    return daily.measures, daily.remarks


def logs(path):
    found, remarks = read_logs(path, NO_CHOICES, Areas(10, 10, 100))
    return [[own, layers_of(own, "clay")] for own in found], remarks


READERS = {
    "survey": (survey, "name,height,angle,c,phi,gamma|A,8,45,15,28,17|B,9,40,12,30,18|C,5,60,20,25,16"),
    "lab": (read_lab, "c,phi,gamma|15,28,17|12,30,18|20,25,16"),
    "curves": (read_lab, "normal stress,shear stress|50,40|100,70|200,125"),
    "ground": (lambda path: read_ground(path)[:2], "distance,elevation|0,10|10,12|20,18|40,19"),
    "houses": (
        lambda path: read_houses(path, ["A"]),
        "name,slope,position,distance,occupants|H,A,below,5,4|G,A,above,9,2",
    ),
    "rain": (rain, "date,RR|2021-01-01,3|2021-01-02,30|2021-01-03,12"),
    "slices": (read_slices, "b,alpha,W,u,c,phi|2,-5,40,1,10,30|2,15,90,4,10,30|2,45,50,2,10,30"),
    "log": (logs, "depth,qc (MPa),fs (kPa)|1,2,80|2,3,90|3,4,70"),
}


def table_of(kind):
    lines = (line.split(",") for line in READERS[kind][1].split("|"))
    return [[float(cell) if re.fullmatch(r"-?\d+", cell) else cell for cell in line] for line in lines]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


def is_named(remarks, sheet, row, column):
    """Read from the remarks' own words, as a user would."""
    for remark in remarks:
        where, _, listed = remark.partition(" were left out: ")
        items = re.sub(r' \("[^"]*"\)', "", listed.rpartition(". The")[0]).split(", ")
        if where.endswith("sheets") and f'"{sheet}"' in items:
            return True
        if f'"{sheet}"' in where and where.endswith("columns") and get_column_letter(column + 1) in items:
            return True
        runs = [item.split("–") for item in items] if f'"{sheet}"' in where and where.endswith("rows") else []
        if any(int(ends[0]) <= row + 1 <= int(ends[-1]) for ends in runs):
            return True
    return False


STRAY = st.sampled_from(["catatan", "Sumber: lab", "Total", "Max", "x", 7.0, 1234.5, datetime.date(2020, 5, 17)])


@pytest.mark.parametrize("kind", READERS)
@settings(max_examples=120)
@given(st.data())
def test_a_cell_changes_the_reading_or_is_named(folder, kind, data):
    """The table stands anywhere among stray cells. Then one more cell is put in, or one of its figures is changed."""
    read, table = READERS[kind][0], table_of(kind)
    top, left = data.draw(st.integers(0, 3)), data.draw(st.integers(0, 2))
    sheets = {name: [[None] * 12 for _ in range(12)] for name in ("data", "other")}
    for number, row in enumerate(table):
        sheets["data"][top + number][left : left + len(row)] = row
    places = st.tuples(st.sampled_from(["data"] * 4 + ["other"]), st.integers(0, 11), st.integers(0, 11))
    readings = []
    for sheet, row, column in data.draw(st.lists(places, min_size=2, max_size=4, unique=True)):
        own = sheets[sheet][row][column]
        sheets[sheet][row][column] = own + 0.5 if isinstance(own, float) else data.draw(STRAY)
        (path := folder / "t.ods").write_bytes(as_ods(**sheets))
        try:
            result, remarks = read(path)
        except InputError:
            return
        is_in_header = sheet == "data" and abs(row - top) <= 2 and isinstance(sheets[sheet][row][column], str)
        if readings and repr(result) == readings[-1] and not (is_in_header and left <= column < left + len(table[0])):
            assert is_named(remarks, sheet, row, column), (sheet, row, column, remarks)
        readings.append(repr(result))


ODD = ["", "-", "0", "-1", "1e308", "1e-320", "nan", "1:0", "0:0", "1,250", "9999", "50/0", "7°99'", "31-02-2021", "²"]
ODD += ["0000-00-00", "99991231", "1.2.3", '"', "(", "=1", "0+000", "Tahun 2021", "Jumlah", "SD", "٣", "1 - 2", "45%"]
CELLS = st.sampled_from(ODD) | st.sampled_from(sorted(vocabulary.CONCEPTS)) | st.text(max_size=6) | st.floats().map(str)
MORE = [
    "name,height,angle,c,phi,gamma,tebal,koordinat,beban,jarak rumah,mat|A,8,1:2,15,28,17,2,-7 110,9,4,2|,,,9,30,18",
    "sample,cell,deviator,u,strain|A,50,0,0,0|A,50,130,9,1|A,99,0,0,0|A,99,230,9,1",
    "section,jarak,x,y,z|a,0,0,0,1|a,5,3,4,4|b,0,9,9,1|b,5,12,13,4",
    "lat,lon,z|-7,110,3|-7.0001,110,9|-7.0002,110,9",
    "year,month,day,doy,station,PRCP|2021,1,1,1,X,5|2021,1,2,2,X,7",
    "Tahun 2021|Tgl,1,2,3,4,5,6,7,8,9,10,11,12|1,0,-,3,4,5,6,7,8,9,1,1,1|2,0,-,3,4,5,6,7,8,9,1,1,1",
    "depth,n2,n3,er,description|1,3,4,60,clay|2,5,6,60,sand",
    "MT,PK,JHL|0,0,0|0.2,5,4|0.4,7,9",
    '"GROUP","SHBT"|"HEADING","LOCA_ID","SHBT_NORM","SHBT_PEAK"|"UNIT","","kPa","kPa"|"DATA","B",50,40|"DATA","B",99,70',
    '"**ISPT"|"*HOLE_ID","*ISPT_TOP","*ISPT_NVAL"|"<UNITS>","m",""|"B",1,8|"<CONT>","",""|"B",2,9',
    "0|SECTION|2|ENTITIES|0|LWPOLYLINE|10|0|20|0|42|0.3|10|9|20|5|0|LINE|10|9|20|5|11|20|21|5|0|ENDSEC|0|EOF",
]


@settings(max_examples=1200)
@given(st.sampled_from([own for _, own in READERS.values()] + MORE), st.data())
def test_generated_input_is_read_or_refused_by_every_parser(folder, text, data):
    rows = [line.split(",") for line in text.split("|")]
    for _ in range(data.draw(st.integers(1, 3))):
        row = data.draw(st.sampled_from(rows))
        index, cell = data.draw(st.integers(0, len(row))), data.draw(CELLS)
        row[index : index + data.draw(st.sampled_from([1, 1, 1, 0, 9]))] = [cell]
    rows = rows[: data.draw(st.sampled_from([None, None, None, 1, 2]))]
    path = folder / ("t.dxf" if text.startswith("0|") else "t.csv")
    path.write_text("\n".join(map(",".join, rows)), "utf-8")
    for read in {own for own, _ in READERS.values()} | {lambda path: is_log(path, NO_CHOICES)}:
        with contextlib.suppress(InputError):
            assert not re.search(r"\b(nan|inf)\b", re.sub(r"'[^']*'", "", repr(read(path))))
