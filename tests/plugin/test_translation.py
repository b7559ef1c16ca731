"""Texts reach users in Ukrainian. One that has no translation yet is shown in English."""

import ast
import re
import runpy
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import QCoreApplication

from subdrain.processing_algorithms.registry import ALGORITHMS
from subdrain.processing_algorithms.results import fields
from subdrain.processing_algorithms.runtime.messages import install_translation, tr
from support.layers import run
from support.outside import ROOT

TOOL = runpy.run_path(str(ROOT / "scripts" / "translations.py"))
WRITTEN = TOOL["translations"]((ROOT / "i18n" / "subdrain_uk.ts").read_bytes())
UNTRANSLATED = [text for text in TOOL["source_texts"]() if text not in WRITTEN]
CYRILLIC = re.compile("[а-яіїєґ]", re.IGNORECASE)
SAME = {"SWMM", "EPANET", "en"}
SPEAKERS = {
    "InputError",
    "QgsProcessingException",
    "warn",
    "inform",
    "skip",
    "add",
    "heading",
    "paragraph",
    "figure",
    "set",
}


@pytest.fixture
def ukrainian(qgis_app):
    translator = install_translation("uk_UA")
    yield
    QCoreApplication.removeTranslator(translator)


def test_every_translation_is_compiled_and_keeps_its_placeholders(ukrainian):
    for text, translation in WRITTEN.items():
        assert tr(text) == translation, "run scripts/update"
        assert CYRILLIC.search(translation) or text in SAME, text
        assert sorted(re.findall("{.*?}", text)) == sorted(re.findall("{.*?}", translation))


def test_a_text_without_a_translation_is_shown_in_english(ukrainian):
    assert tr("The new pipe is {length:.1f} m long.", length=2.5) == "The new pipe is 2,5 m long."


def test_no_sentence_reaches_users_without_tr():
    bare = []
    for file in [*ROOT.glob("plugin/**/*.py"), *ROOT.glob("processing_algorithms/**/*.py")]:
        for call in (n for n in ast.walk(ast.parse(file.read_text())) if isinstance(n, ast.Call)):
            if getattr(call.func, "id", getattr(call.func, "attr", "")) in SPEAKERS:
                given = [
                    *call.args,
                    *(keyword.value for keyword in call.keywords if "label" in (keyword.arg or "")),
                ]
                parts = [part for value in given for part in getattr(value, "values", [value])]
                bare += [
                    p.value
                    for p in parts
                    if isinstance(p, ast.Constant) and re.search("[a-z]{3}", str(p.value))
                ]
    assert set(bare) <= {"--scheduler", "datalim"}


def test_dialogs_and_aliases(ukrainian):
    texts = [field.alias for field in fields.ALL]
    for algorithm in (kind().create() for kind in ALGORITHMS):
        texts += [
            algorithm.displayName(),
            algorithm.group(),
            *algorithm.shortHelpString().split("\n"),
        ]
        texts += [output.description() for output in algorithm.outputDefinitions()]
        for parameter in algorithm.parameterDefinitions():
            texts += [
                parameter.description(),
                parameter.help(),
                *getattr(parameter, "options", list)(),
            ]
    english = {text for text in texts if not CYRILLIC.search(text)} - SAME
    assert all(text.startswith(tuple(UNTRANSLATED)) for text in english), english


@pytest.mark.parametrize("algorithm", ["assess", "size", "taper", "flush"])
def test_reports_logs_and_notes(ukrainian, farm, tmp_path, algorithm):
    result = run(algorithm, farm, REPORT=str(tmp_path / "report.html"))
    body = re.sub("<.*?>|&quot;", " ", Path(result["REPORT"]).read_text("utf-8").split("<body>")[1])
    said = " ".join(
        [
            body,
            *(line for line in result.log.lines if not line.startswith("Results")),
            *filter(None, result.column("sd_notes")),
        ]
    )
    names = " ".join([*result.column("name"), "drains dem groundwater Subdrain", *UNTRANSLATED])
    assert set(re.findall("[A-Z]?[a-z]{3,}", said)) <= set(re.findall("[A-Za-z]+", names))
    assert all(status.isascii() for status in result.column("sd_status"))


def test_errors(ukrainian, farm):
    with pytest.raises(QgsProcessingException, match=r"^[^:]+ \(DEPTH\): Значення 99 м неможливе"):
        run("assess", farm, DEPTH=99)
