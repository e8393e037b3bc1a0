"""Daily rain from each source, and dates in each form."""

import calendar
import datetime

import pytest
from lereng.studies import InputError
from lereng.studies.inputs.rain_record import summarise
from lereng.studies.inputs.readers.daily_rain import DailyRain
from lereng.studies.inputs.readers.rain import read_rain
from lereng.studies.inputs.tables.choices import Choices
from workbooks import as_ods, as_xlsx

DEPTHS = [0, 12.5, 3, 0, 41.2, 8, 0, 0, 0, 22, 1.5, 0, 6, 0]
FORTNIGHT = {datetime.date(2021, 1, day): depth for day, depth in enumerate(DEPTHS, 1)}


@pytest.fixture
def rain(write):
    def read(content, name="r.csv", **choices):
        return read_rain(write(content, name), DailyRain(), choices=Choices(**choices))

    return read


def listed(header, form):
    cells = (
        {"d": day, "r": r, "tenths": round(10 * r), "twelfth": r / 12, "serial": 44196 + day.day}
        for day, r in FORTNIGHT.items()
    )
    return header + "\n" + "".join(form.format(**own) + "\n" for own in cells)


GRIDDED = [
    listed("-BEGIN HEADER-\nMissing value: -999\n-END HEADER-\nYEAR,DOY,PRECTOTCORR", "{d:%Y},{d.day},{r}")
    + "2021,15,-999",
    listed("LAT,LON,YEAR,MO,DY,PRECTOTCORR", "-7,110,{d:%Y},{d.month},{d.day},{r}"),
    listed("YEAR,MO,DY,HR,PRECTOTCORR", "{d:%Y},1,{d.day},0,{r}\n{d:%Y},1,{d.day},12,0"),
    listed("time,rain_sum (mm),showers_sum (mm)", "{d},0,{r}"),
    listed("YYYYMMDD,DOY,RAIN", "{d},{d:%j},{r}"),
    listed("system:time_start,precipitation", '"{d:%b} {d.day}, {d:%Y}",{r}'),
    listed("latitude,longitude,utc_offset_seconds\n-7.4,110.1,25200\n\ntime,precipitation_sum (mm)", "{d},{r}"),
]
GAUGED = [
    listed("STATION,DATE,PRCP", "GHCND:X1,{d:%Y%m%d},{tenths}"),
    listed("STATION,NAME,DATE,PRCP", 'X1,"CITEKO, ID",{d},{r:.1f}'),
    listed("Tanggal;RR", "Jumat, {d.day} Januari {d:%Y};{r}"),
    listed("Tanggal;RR", "{serial};{r}"),
    listed("Tahun;Bulan;Tanggal;CH", "{d:%Y};Jan;{d.day};{r}"),
    listed("date,rain (cm)", "{d}T00:00:00Z,{r}e-1"),
    listed("", "{d:%d.%m.%y},{r}"),
    listed("Tanggal,RR", "{d:%d-%m-%Y},{r}") + "05-01-2021,41.2\nJumlah 2021,94.2",
    listed("Tanggal,Jam,Curah hujan (mm)", "{d},07:00,{r}\n{d},19:00,0"),
    listed("Tanggal,Jam,Hujan (mm)", "{d},07:00,0\n,19:00,{r}"),
    listed("time,precipitation (mm/hr)", "{d} 00:00,{twelfth}\n{d} 12:00,0"),
    listed("time,rain (mm/day)", "{d} 06:00,{r}\n{d} 18:00,{r}"),
    listed("time,precipitation (mm)", "{d}T06:00,0\n{d}T12:00,{r}\n{d}T18:00,0") + "2021-01-15T06:00,5",
]


@pytest.mark.parametrize("text", GRIDDED + GAUGED)
def test_one_fortnight_from_every_source(rain, text):
    daily = rain(text)
    assert daily.depths == pytest.approx(FORTNIGHT)
    assert any("understates the peaks" in own for own in daily.remarks) == (text in GRIDDED)


def test_what_cannot_be_told_is_asked(rain):
    inches = "STATION,DATE,PRCP\nX,2021-01-01,0.00\nX,2021-01-02,1.62\n"
    for text, cause in ((inches, "inches"), (inches + "Y,2021-01-01,0", "several stations")):
        with pytest.raises(InputError, match=cause):
            rain(text)
    daily = rain(inches + "Y,2021-01-01,0", section="X", units={"rain": "in"})
    assert list(daily.depths.values()) == pytest.approx([0, 41.148])
    with pytest.raises(InputError, match="row 3"):
        rain("date,RR\n2021-01-01,3\n,30\n2021-01-02,0")
    with pytest.raises(InputError, match="two depths"):
        rain("date,RR\n2021-01-01,3\n2021-01-01,30")
    with pytest.raises(InputError, match='"2021/x/02" is not a date'):
        rain("date,RR\n2021-01-01,3\n2021/x/02,30")


def days_of(year):
    return [datetime.date(year, 1, 1) + datetime.timedelta(n) for n in range(365)]


@pytest.mark.parametrize("save", [as_xlsx, as_ods])
def test_a_sheet_for_each_year(rain, save):
    sheets = {str(y): [["Tanggal", "RR"], *([day, y - 2000] for day in days_of(y))] for y in (2013, 2014, 2015)}
    assert summarise(rain(save(**sheets), "r.xlsx"), [1]).maxima == {1: [13, 14, 15]}


def test_dates_that_change_their_form(rain):
    lines = [f"{day},13" for day in days_of(2013)] + [f"{day:%Y%m%d},14" for day in days_of(2014)]
    assert summarise(rain("\n".join(["date,RR", *lines])), [1]).maxima == {1: [13, 14]}


def test_days_that_excel_swapped_with_their_months(rain):
    def as_excel_takes(day):
        return datetime.date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d-%m-%Y}"

    rows = [[as_excel_takes(day), 60 * (day.month == 3 and 4 <= day.day <= 6)] for day in days_of(2021)]
    daily = rain(as_xlsx([["Tanggal", "RR"], *rows]), "r.xlsx")
    assert summarise(daily, [3]).maxima == {3: [180]} and "swapped" in daily.remarks[0]


def form(year, cell, months=calendar.month_abbr[1:]):
    days = ([day, *(cell(day, month) if day <= 28 else None for month in range(1, 13))] for day in range(1, 32))
    return [["Tahun", ":", year], ["Tanggal", *months], *days]


def ordinary(day, month):
    return 90 if (day, month) == (5, 12) else 10 * (day % 5 == 0)


def test_a_posts_forms_that_are_blank_numbered_or_broken_off(rain):
    blank, broken_off = form(1970, lambda *_: "-"), form(2022, lambda d, m: ordinary(d, m) if m < 4 else "-")
    daily = rain(as_xlsx(blank, blank, form(2021, ordinary, range(1, 13)), broken_off), "r.xlsx")
    record, said = summarise(daily, [1]), " ".join(daily.remarks)
    assert (record.maxima, record.years_left_out, record.total) == ({1: [90]}, [2022], 680 + 150)
    assert "no measurement" in said and "a dash was taken as a gap" in said


@pytest.mark.parametrize("unit", ["", " (in)", " (mm)"])
def test_rain_in_metres_is_refused_under_every_wrong_unit(rain, unit):
    lines = "\n".join(f"{day},{0.15 * (day.day == 5)}" for day in days_of(2021))
    with pytest.raises(InputError, match=r"\(m\)"):
        rain(f"date,total_precipitation_sum{unit}\n{lines}")
    assert max(rain(f"date,total_precipitation_sum (m)\n{lines}").depths.values()) == 150


def test_a_water_year_and_a_form_with_a_row_for_each_month(rain):
    from_october = form("2020/2021", ordinary, [*calendar.month_abbr[10:], *calendar.month_abbr[1:10]])
    assert rain(as_xlsx(from_october), "r.xlsx").depths[datetime.date(2021, 9, 5)] == 90
    on_its_side = [["Tahun 2021"], *map(list, zip(*form(2021, ordinary)[1:], strict=True))]
    assert rain(as_xlsx(on_its_side), "r.xlsx").depths[datetime.date(2021, 12, 5)] == 90


def test_a_day_that_noaa_presumes_dry_is_a_gap(rain):
    text = 'STATION,DATE,PRCP,PRCP_ATTRIBUTES\nX,2021-01-01,0,"P,,S"\nX,2021-01-02,125,",,S"\nX,2021-01-03,0,"T,,S"\n'
    assert rain(text).depths == {datetime.date(2021, 1, 2): 12.5, datetime.date(2021, 1, 3): 0}


def test_an_outage_filled_with_noughts_is_a_gap(rain):
    def record(filling):
        days = [day for year in range(2011, 2017) for day in days_of(year)]
        is_out = [(2012, 3) <= (day.year, day.month) < (2014, 9) for day in days]
        rows = (f"{day},{filling if out else 1 + day.day}" for day, out in zip(days, is_out, strict=True))
        return summarise(rain("\n".join(["date,RR", *rows])), [1])

    assert record(0) == record("") and record(0).years_left_out == [2012, 2013, 2014]


def test_a_wet_season_of_noughts_is_a_gap_and_a_dry_season_is_not(rain):
    def depth(day):
        is_dry = 5 <= day.month <= 10 or (day.year in (2012, 2014) and day.month <= 4)
        return 0 if is_dry or day.day % 3 == 0 else day.day

    rows = (f"{day},{depth(day)}" for year in range(2011, 2017) for day in days_of(year))
    assert summarise(rain("\n".join(["date,RR", *rows])), [1]).years_left_out == [2012, 2014]
