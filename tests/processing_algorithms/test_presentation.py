"""Reports, styles and map tips."""

import base64
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
)

from subdrain.processing_algorithms.assess import Assess
from subdrain.processing_algorithms.runtime.headless import run_algorithm
from support.layers import Log, line

HOSTILE = "<script>\"Дрена\" $\\frac{$; & 'x' [% 1 %] {0}</script>"


def report(field, algorithm, **changes):
    return Path(
        field.run(algorithm, REPORT=str(field.path(".html")), **changes)["REPORT"]
    ).read_text("utf-8")


def pictures(html):
    return [
        ElementTree.fromstring(base64.b64decode(data))
        for data in re.findall('base64,([^"]+)', html)
    ]


@pytest.mark.parametrize(
    "algorithm, figures", [("assess", 3), ("size", 3), ("taper", 2), ("flush", 4)]
)
def test_reports_stand_alone_and_keep_text_as_text(field, algorithm, figures):
    rows = [row | {"name": HOSTILE} for row in field.rows[:2]]
    layer = QgsVectorLayer(field.vector(rows), HOSTILE)
    html = report(field, algorithm, INPUT=layer, K=0.01)
    assert "<script" not in html
    assert unescape(html).count(HOSTILE) >= 3
    assert len(pictures(html)) == figures
    assert not re.search(r'(src|href)="(?!data:)', html)
    assert "Made with Subdrain 1." in html


def test_the_verdict_comes_first_and_large_layers_show_the_worst_networks(field):
    field.rows = [
        {"name": f"D{x}", "d": 80.0, "wkt": line((x, 200), (x, 0))} for x in range(0, 120, 10)
    ]
    field.rows[10]["d"] = 40.0
    html = report(field, "assess")
    assert (
        html.index("1 of 12 lines need attention")
        < html.index("<td>D100</td>")
        < html.index("<h2>Plan")
    )
    assert re.findall(r"<h2>Network (\d+)", html)[0] == "11"
    assert "The 8 worst networks follow. 4 more are left out." in html


def test_plots_are_drawn_in_worker_threads_without_pyplot(field, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    runs = [
        field.values(OUTPUT=str(field.path(".gpkg")), REPORT=str(field.path(".html")))
        for _ in range(3)
    ]
    with ThreadPoolExecutor(3) as pool:
        outputs = list(pool.map(lambda values: run_algorithm(Assess(), values, Log()), runs))
    assert [len(pictures(Path(output["REPORT"]).read_text())) for output in outputs] == [3] * 3


def loaded(algorithm, values, output="OUTPUT"):
    """The output as the desktop would load it."""
    import processing

    context = QgsProcessingContext()
    values = {
        "OUTPUT": "memory:",
        **values,
        output: QgsProcessingOutputLayerDefinition("memory:", QgsProject.instance()),
    }
    name = processing.run(
        f"subdrain:{algorithm}", values, context=context, is_child_algorithm=True
    )[output]
    layer = QgsProcessingUtils.mapLayerFromString(name, context)
    context.layerToLoadOnCompletionDetails(name).postProcessor().postProcessLayer(
        layer, context, Log()
    )
    return context.takeResultLayer(name)


def all_are_drawn(layer):
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    context.expressionContext().appendScope(layer.createExpressionContextScope())
    renderer.startRender(context, layer.fields())
    drawn = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        drawn.append(renderer.willRenderFeature(feature, context))
    renderer.stopRender(context)
    return drawn and all(drawn)


def test_results_load_styled_with_named_styles_aliases_and_a_safe_tip(field):
    field.rows.append({"name": "bad", "d": "<img src=x>", "wkt": line((130, 50), (130, 0))})
    layer = loaded("assess", field.values())
    assert layer.renderer().classAttribute() == "sd_status"
    assert layer.attributeDisplayName(layer.fields().indexOf("sd_v_ms")) == "Velocity (m/s)"
    styles = layer.styleManager()
    assert sorted(styles.styles()) == [
        "Filling",
        "Installed against optimal diameter",
        "Status",
        "Velocity",
    ]
    for name in styles.styles():
        styles.setCurrentStyle(name)
        assert all_are_drawn(layer)
    context = QgsExpressionContext()
    context.setFeature(list(layer.getFeatures())[-1])
    tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
    assert "&lt;img src=x>" in tip
    assert "[%" not in tip


@pytest.mark.parametrize(
    "algorithm, output",
    [
        ("checklayout", "PROBLEMS"),
        ("grade", "OUTPUT"),
        ("grade", "STATIONS"),
        ("size", "OUTPUT"),
        ("taper", "SECTIONS"),
        ("flush", "OUTPUT"),
        ("assess", "OUTLET_POINTS"),
        ("assess", "REACHES"),
    ],
)
def test_no_style_hides_a_feature(farm, algorithm, output):
    assert all_are_drawn(loaded(algorithm, farm, output))
