"""Dates saved as numbers, and dates in columns of no declared type."""

from datetime import date, datetime

import pandas as pd
import pyreadstat
import pytest

from fishhouse.common.errors import ProjectError
from tests.etl.sources.loading import load, refusal

DAY = date(2019, 3, 14)
SAS_DAY = (DAY - date(1960, 1, 1)).days


def test_every_kind_of_sas_format(tmp_path):
    days = "DATE9. MONYY7. WORDDATE18. WEEKDATE29. YYMON7. JULIAN7. YYQ6. YEAR4. NLDATE20. EURDFDE9. MMYYS7. YYMMDD10."
    moments = "DATETIME20. DTDATE9. E8601DN10. NLDATM30. E8601DZ25."
    cases = dict.fromkeys(days.split(), (SAS_DAY, "2019-03-14"))
    cases |= dict.fromkeys(moments.split(), (SAS_DAY * 86400 + 3723, "2019-03-14 01:02:03"))
    cases |= {"TIME8.": (3723, "01:02:03"), "HOUR5.": (3723, "01:02:03"), "BEST12.": (SAS_DAY, str(SAS_DAY))}
    frame = pd.DataFrame({f"D{n}": [float(held), None] for n, (held, _) in enumerate(cases.values())}).assign(ID="a")
    pyreadstat.write_xport(frame, str(tmp_path / "a.xpt"), variable_format=dict(zip(frame, cases, strict=False)))
    read, blank = load(tmp_path, files="a.xpt").sql("SELECT COLUMNS('D[0-9]') FROM raw.s")
    assert dict(zip(cases, read, strict=True)) == {name: shown for name, (_, shown) in cases.items()}
    assert set(blank) == {None}


@pytest.mark.parametrize(("system", "days"), [("excel", 43538), ("excel_1904", 42076), ("sas", SAS_DAY)])
def test_a_serial_number_is_named_and_can_be_read(tmp_path, system, days):
    content = f"tow_id,stratum,towed_at\n1,A,{days}.25\n2,A,2019-03-14\n"
    message = refusal(tmp_path, content, "tows")
    assert "is a date saved as a serial number of days" in message and f'"{system}"' in message
    read = load(tmp_path, content, "tows", date_format=system).column("towed_at")
    assert read == [datetime(2019, 3, 14, 6), datetime(2019, 3, 14)]


@pytest.mark.parametrize(
    "where",
    [
        "landed > DATE '2019-01-01'",
        "landed > '2019-01-01'",
        "year(landed) = 2019",
        "CAST(landed AS DATE) > DATE '2019-01-01'",
        "landed > '2019'",
        "left(landed, 4) = '2019'",
        "landed LIKE '2019%'",
        "year(strptime(landed, '%Y-%m-%d')) = 2019",
    ],
)
def test_iso_dates_serve_as_dates_and_as_text(tmp_path, where):
    assert load(tmp_path, "n,landed\n1,2018-12-31\n2,2019-03-14\n", where=where).column("n") == [2]


def test_other_dates_are_text_until_they_are_listed(tmp_path):
    content = "year,weight_kg,sold,iso,near\n2019,1,3/14/2019,2019-03-14,2019-02-30\n"
    loaded = load(tmp_path, content, "landings", extra=["sold", "iso", "near"])
    assert loaded.rows("sold, iso, near") == [("3/14/2019", DAY, "2019-02-30")]
    assert load(tmp_path, content, "landings", dates="sold").column("sold") == [DAY]
    assert "list its header under dates" in refusal(tmp_path, content, error=ProjectError, where="year(sold) = 2019")
    assert 'column near: "2019-02-30" is not a date' in refusal(tmp_path, content, dates="near")
