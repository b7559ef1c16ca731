"""The plugin's ZIP in an empty profile: in qgis_process, and in the desktop."""

import configparser
import io
import json
import runpy
import sys
import zipfile
from pathlib import Path

import pytest
from pytest import approx

from support.layers import rows_of, run
from support.outside import ROOT, call, pairs, qgis_process, repository


def process(profile, algorithm, values, **options):
    return qgis_process(
        profile, "--json", "run", f"subdrain:{algorithm}", "--", *pairs(values), **options
    )


def test_the_zip_holds_the_plugin_and_no_development_files(profile):
    plugin = profile / "profiles" / "default" / "python" / "plugins" / "subdrain"
    needed = ("metadata.txt", "LICENSE", "i18n/subdrain_uk.qm", "examples/farm/dem.tif")
    assert all((plugin / name).exists() for name in needed)
    assert not any((plugin / name).exists() for name in ("tests", "scripts", ".ci"))


def package(folder, **publisher):
    options = [f"--{key}={value}" for key, value in publisher.items()]
    command = (repository() / "scripts" / "package", folder, "--draft", *options)
    return call(*command, check=False, SUBDRAIN_VENV=sys.prefix)


def test_a_zip_for_the_plugin_site_has_its_publisher_and_passes_its_checks(tmp_path):
    urls = {key: f"https://example.org/a%20{key}" for key in ("repository", "tracker", "homepage")}
    assert "--email" in package(tmp_path, **urls, email="nobody").stderr
    assert not list(tmp_path.iterdir())
    done = package(tmp_path, **urls, email="someone@example.org")
    assert (done.returncode, done.stderr) == (0, "")
    metadata = configparser.ConfigParser()
    metadata.read_string(
        zipfile.ZipFile(done.stdout.strip()).read("subdrain/metadata.txt").decode()
    )
    assert metadata["general"]["tracker"] == urls["tracker"]
    assert metadata["general"]["qgisMaximumVersion"] == "4.99"  # QGIS 4 refuses it otherwise


def test_a_missing_translation_stops_a_release_but_not_a_draft(tmp_path):
    checkout = tmp_path / "checkout"
    call("git", "clone", "-q", repository(), checkout)
    with (checkout / "plugin" / "provider.py").open("a") as source:
        source.write('\ntranslatable("A brand new sentence.")\n')
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    call("git", "-C", checkout, *author, "commit", "-qam", "Add a text")
    release = call(checkout / "scripts" / "package", tmp_path / "release", check=False)
    assert release.returncode == 1 and "A brand new sentence." in release.stderr
    assert not (tmp_path / "release").exists()
    call(checkout / "scripts" / "package", tmp_path / "draft", "--draft")
    assert len(list((tmp_path / "draft").glob("*.zip"))) == 1


def test_the_sites_rules_find_what_it_refuses(monkeypatch):
    monkeypatch.setenv("SUBDRAIN_VENV", sys.prefix)
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("subdrain/metadata.txt", "[general]\nname=Subdrain")
        archive.writestr("subdrain/__init__.py", "eval(input())")
        archive.writestr("subdrain/.settings/file", "")
    faults_of = runpy.run_path(str(ROOT / "scripts" / "plugin_zip.py"))["faults_of"]
    faults = " ".join(faults_of(data.getvalue(), for_the_site=True))
    assert all(word in faults for word in ("LICENSE", ".settings", "about", "--tracker", "Bandit"))


@pytest.mark.parametrize(
    "algorithm, column", [("assess", "sd_q_ls"), ("taper", "sd_dend_mm"), ("flush", "sd_vpk_ms")]
)
def test_qgis_process_runs_the_example(profile, farm, tmp_path, algorithm, column):
    values = (
        farm if algorithm != "flush" else {"INPUT": farm["INPUT"].replace("drains.", "intakes.")}
    )
    outputs = {"OUTPUT": tmp_path / "out.gpkg", "REPORT": tmp_path / "out.html"}
    results = json.loads(process(profile, algorithm, values | outputs).stdout)["results"]
    assert [row[column] for row in rows_of(results["OUTPUT"])] == approx(
        run(algorithm, values).column(column)
    )
    assert "<img" in Path(results["REPORT"]).read_text()


def test_a_fault_in_the_run_exits_with_its_message_and_no_traceback(profile, farm, tmp_path):
    done = process(
        profile,
        "assess",
        farm | {"GROUNDWATER_KIND": 1, "OUTPUT": tmp_path / "out.gpkg"},
        check=False,
    )
    assert done.returncode == 1
    assert "look like elevations" in done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    assert not (tmp_path / "out.gpkg").exists()


def test_a_decimal_comma_locale_changes_nothing(profile, field):
    call("localedef", "-i", "uk_UA", "-f", "UTF-8", field.folder / "uk_UA.UTF-8")
    locale = {"LOCPATH": str(field.folder), "LC_ALL": "uk_UA.UTF-8", "LANG": "uk_UA.UTF-8"}
    assert call("locale", "decimal_point", **locale).stdout.strip() == ","
    values = field.values(INPUT=field.vector(epsg=4326, suffix=".shp"), OUTPUT=field.path(".shp"))
    results = json.loads(process(profile, "assess", values, **locale).stdout)["results"]
    assert [row["sd_q_ls"] for row in rows_of(results["OUTPUT"])] == approx(field.flows, rel=0.01)


def test_batch_workers_start_from_inside_qgis(profile, farm, tmp_path):
    values = {
        "JOBS": Path(farm["DEM"]).with_name("jobs.csv"),
        "WORKERS": 2,
        "OUTPUT_FOLDER": tmp_path / "out",
        "SUMMARY": tmp_path / "all.csv",
    }
    process(profile, "batch", values)
    assert [row["status"] for row in rows_of(tmp_path / "all.csv")] == ["ok"] * 3


def test_a_missing_scipy_names_the_cure_and_shapely_is_not_needed(profile, farm, tmp_path):
    values = farm | {"OUTPUT": tmp_path / "out.gpkg"}
    for name in ("shapely", "scipy"):
        (tmp_path / f"{name}.py").write_text("raise ModuleNotFoundError('not installed')")
        done = process(profile, "assess", values, check=False, PYTHONPATH=str(tmp_path))
        assert (done.returncode == 0) == (name == "shapely")
    assert "sudo apt install python3-scipy" in done.stderr
