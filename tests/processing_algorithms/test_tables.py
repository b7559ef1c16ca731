"""Numbers kept as text, and tables as spreadsheets save them."""

import math

import pytest
from osgeo import gdal, ogr
from pytest import approx
from qgis.core import QgsProcessingException

from subdrain.processing_algorithms.parameters.numbers import parse_number
from subdrain.processing_algorithms.parameters.shared import ROUGHNESS
from subdrain.processing_algorithms.reading.catalogues import read_catalogue_file
from subdrain.processing_algorithms.reading.values import parse_flag

NUMBERS = {
    "0,8": 0.8,
    " 80 ": 80,
    "1 200": 1200,
    "1\u00a0200,5": 1200.5,
    "1,200.5": 1200.5,
    "1.200,5": 1200.5,
    "0,015": 0.015,
    "1,200,000": 1.2e6,
    "−3": -3,
    "1e-3": 0.001,
    ".5": 0.5,
    "1'200": 1200,
}


@pytest.mark.parametrize("text", NUMBERS)
def test_numbers(text):
    assert parse_number(text) == NUMBERS[text]


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_0", "1,2,3", "1 2", "80mm", True])
def test_what_is_not_a_number(text):
    assert math.isnan(parse_number(text))


def test_flags():
    assert [parse_flag(v) for v in (1, "1", "TRUE", "Yes", " ТАК ", 1.0, True)] == [True] * 7
    assert [parse_flag(v) for v in (0, "0,0", "false", "NO", "Ні", False)] == [False] * 6
    assert [parse_flag(v) for v in (2, "maybe")] == [None, None]


TABLE = "name;inner_mm;price\r\nТруба 100;91,5;1 200,50\r\nТруба 50;44;3\r\n"
SAVED = {
    "utf-8": TABLE.encode(),
    "bom": TABLE.encode("utf-8-sig"),
    "utf-16": TABLE.replace(";", "\t").encode("utf-16"),
    "utf-16 without a bom": TABLE.encode("utf-16-be"),
    "cp1251": TABLE.encode("cp1251"),
    "titles and gaps": f"sep=;\nПрайс, 2026;;\n;;\n{TABLE}\n;;\n".encode(),
    "total": f"{TABLE}Разом;135,5;1 203,5".encode(),
    "stray byte": TABLE.encode().replace(b"name", b"\xff\nname"),
    "header case": TABLE.replace("name;inner_mm", " NAME ;Inner MM").encode(),
    "quoted commas": 'name,inner_mm,price\rТруба 100,"91,5","1,200.50"\rТруба 50,44,3'.encode(),
}


@pytest.mark.parametrize("way", [*SAVED, "xlsx"])
def test_catalogues_as_spreadsheets_save_them(qgis_app, tmp_path, way):
    path = tmp_path / "pipes.csv"
    path.write_bytes(SAVED.get(way, SAVED["utf-8"]))
    if way == "xlsx":
        gdal.VectorTranslate(
            str(path := tmp_path / "pipes.xlsx"), str(tmp_path / "pipes.csv"), format="XLSX"
        )
    catalogue = read_catalogue_file(str(path), ROUGHNESS, print)
    assert catalogue.name.tolist() == ["Труба 50", "Труба 100"]
    assert (*catalogue.diameter, *catalogue.price) == approx((0.044, 0.0915, 3, 1200.5))


def test_a_western_code_page(qgis_app, tmp_path):
    (tmp_path / "pipes.csv").write_bytes("name,inner_mm\nDränrohr Ø100,91\n".encode("cp1252"))
    assert (
        read_catalogue_file(str(tmp_path / "pipes.csv"), ROUGHNESS, print).name[0]
        == "Dränrohr Ø100"
    )


@pytest.mark.parametrize(
    "text, message",
    [
        ("name,size\na,80", 'no column "inner_mm"'),
        ("name,inner_mm\n", "no rows"),
        ("name,inner_mm\na,wide", 'line 2, column inner_mm: "wide" is not a number'),
        ("name,inner_mm\na,0.08", "line 2, column inner_mm: 0.08 mm is not possible"),
        ("name,inner_mm\na,71,5", "Line 2 has more cells"),
        ('name,inner_mm,price\na,71.5,"1,200"', 'line 2, "1,200" could mean two numbers'),
        ("inner_mm,inner_mm\n80,90", "twice"),
    ],
)
def test_a_bad_catalogue_names_its_line(qgis_app, tmp_path, text, message):
    (tmp_path / "pipes.csv").write_text(text)
    with pytest.raises(QgsProcessingException, match=message):
        read_catalogue_file(str(tmp_path / "pipes.csv"), ROUGHNESS, print)


def catalogue_of(tmp_path, data, name="pipes.csv"):
    warnings = []
    if data is not None:
        (tmp_path / name).write_bytes(data)
    return read_catalogue_file(str(tmp_path / name), ROUGHNESS, warnings.append), warnings


def test_usual_headers_are_understood_and_others_are_warned_of(qgis_app, tmp_path):
    header = "DN;Inner diameter (mm);Manning's n;Price per m;Colour"
    catalogue, warnings = catalogue_of(tmp_path, f"{header}\n80;71,5 mm;0,012;1,40 €;red".encode())
    assert (*catalogue.name, *catalogue.diameter, *catalogue.roughness, *catalogue.price) == (
        "80",
        approx(0.0715),
        0.012,
        1.4,
    )
    assert ['"colour" is not used' in text for text in warnings] == [True]


def test_a_damaged_letter_is_warned_of(qgis_app, tmp_path):
    assert "Line 3" in catalogue_of(tmp_path, TABLE.encode().replace(b" 50", b"\xff50"))[1][0]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_table_on_a_later_sheet_is_found(qgis_app, tmp_path, suffix):
    book = ogr.GetDriverByName(suffix.upper()).CreateDataSource(str(tmp_path / f"book.{suffix}"))
    for name, text in (("Cover", "Price list,year\nPipes,2026"), ("Pipes", "name,inner_mm\na,91")):
        (tmp_path / "sheet.csv").write_text(text)
        sheet = ogr.Open(str(tmp_path / "sheet.csv"))
        book.CopyLayer(sheet.GetLayer(), name)
    del book
    catalogue, warnings = catalogue_of(tmp_path, None, f"book.{suffix}")
    assert (catalogue.diameter.tolist(), warnings) == ([0.091], [])
