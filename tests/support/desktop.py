"""Runs inside the QGIS desktop, and makes the visit that SUBDRAIN_VISIT names."""

import os
import sys
from pathlib import Path

import qgis.utils
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent, QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QDoubleSpinBox, QLineEdit

sys.path.append(os.environ["SUBDRAIN_TESTS"])
from support.driving import (  # noqa: E402
    LEFT,
    PLAIN,
    Browser,
    bench,
    choose,
    click,
    click_map,
    current,
    draw_line,
    iface,
    layer_named,
    pause,
    run_dialog,
    start,
    wait_until,
)

FOLDER, WEST, SOUTH = Path(os.environ["SUBDRAIN_SEEN"]).parent, 500_000, 5_700_000
MAINS = ("West main, lower", "West main, upper")


def total():
    return round(bench().answer.outcome.totals()["TOTAL_FLOW"], 3)


def type_diameter(drains, name, text):
    """In the feature's own form."""
    form = iface().getFeatureForm(drains, next(drains.getFeatures(f"name = '{name}'")))
    form.show()
    boxes = [*form.findChildren(QLineEdit), *form.findChildren(QDoubleSpinBox)]
    box = next(box for box in boxes if box.objectName() == "d_mm")
    box.selectAll()
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Tab)
    form.accept()


def edit():
    choose("Load the example farm")
    assert [current()[name]["sd_status"] for name in MAINS] == ["overloaded"] * 2
    panel, drains, before = bench().panel, layer_named("Example drains"), total()
    assert before == 10.369
    assert "10.369" in panel.totals.text()

    row = next(
        n for n in range(panel.problems.count()) if "West main" in panel.problems.item(n).text()
    )
    scale = iface().mapCanvas().scale()
    place = panel.problems.visualItemRect(panel.problems.item(row)).topLeft() + QPoint(30, 5)
    QTest.mouseClick(panel.problems.viewport(), LEFT, PLAIN, place)
    assert row < 2 and iface().mapCanvas().scale() < scale / 2
    assert "West main" in panel.section.axis.get_title("left")

    iface().setActiveLayer(drains)
    iface().actionToggleEditing().trigger()
    for name in MAINS:
        type_diameter(drains, name, "216")
    assert not bench().is_current and bench().overlay.layer().opacity() < 1
    assert [current()[name]["sd_status"] for name in MAINS] == ["ok"] * 2
    assert total() > before and bench().overlay.layer().opacity() == 1
    assert any("216" in text.get_text() for text in panel.section.axis.texts)
    assert drains.undoStack().count() == 2 and len(drains.fields()) == 3
    for _ in MAINS:
        iface().mainWindow().findChild(QAction, "mActionUndo").trigger()
    assert current()[MAINS[0]]["sd_status"] == "overloaded" and total() == before
    assert (drains.undoStack().count(), drains.undoStack().index()) == (2, 0)

    added = QgsFeature(drains.fields())
    added.setAttributes(["New", 71.5, 0.6])
    added.setGeometry(
        QgsGeometry.fromWkt(f"LINESTRING ({WEST + 30} {SOUTH + 300}, {WEST + 30} {SOUTH + 40})")
    )
    drains.addFeature(added)
    length = current()["New"]["sd_len_m"]
    drains.moveVertex(WEST + 30, SOUTH + 200, next(drains.getFeatures("name = 'New'")).id(), 0)
    assert round(length - current()["New"]["sd_len_m"]) == 100
    drains.rollBack()
    assert "New" not in current()

    QTest.mouseClick(panel.live, LEFT, PLAIN, QPoint(8, panel.live.height() // 2))
    assert QgsProject.instance().write(str(FOLDER / "farm.qgz"))
    iface().newProject(False)
    assert bench().answer is None
    assert iface().addProject(str(FOLDER / "farm.qgz"))
    pause(0.3)
    assert not bench().is_current
    click(panel.recalculate)
    assert len(current()) == 44 and total() == before
    return "done"


def colours_on_the_map():
    """Return the line and the colour of each drain in the panel's layer, by its name."""
    current()
    overlay = bench().overlay.layer()
    renderer = overlay.renderer().clone()
    return drawn_colours(overlay, renderer, "sd_name")


def drawn_colours(layer, renderer, name_field):
    """Return the line of each feature and the colour that a renderer gives it, by its name."""
    context = QgsRenderContext()
    context.setExpressionContext(layer.createExpressionContext())
    renderer.startRender(context, layer.fields())
    colours = {}
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        colour = renderer.symbolForFeature(feature, context).color().name()
        colours[feature[name_field]] = (feature.geometry().asWkt(2), colour)
    renderer.stopRender(context)
    return colours


def draw_on_a_geopackage():
    """Until it is saved, a new drain has the text "Autogenerate" as its fid."""
    import processing

    choose("Load the example farm")
    current()
    file = str(FOLDER / "drains.gpkg")
    gdal.VectorTranslate(file, layer_named("Example drains").source())
    drains = QgsProject.instance().addMapLayer(QgsVectorLayer(file, "drains"))
    bench().use(drains)
    current()

    iface().setActiveLayer(drains)
    iface().actionToggleEditing().trigger()
    corners = [(WEST + 30, SOUTH + 300), (WEST + 30, SOUTH + 60)]
    draw_line(corners, {"name": "New", "d_mm": "20", "k": "3"})
    wait_until(lambda: drains.featureCount() == 45, 30)
    new = next(drains.getFeatures("name = 'New'"))
    assert new.id() < 0 and not isinstance(new["fid"], int)
    unsaved = colours_on_the_map()

    # Selecting a drain marks that same drain in the panel's layer.
    for drain in drains.getFeatures():
        drains.selectByIds([drain.id()])
        marked = bench().overlay.layer().selectedFeatures()
        assert [row["sd_name"] for row in marked] == [drain["name"]]

    # The right colours are those of an ordinary run on the saved file.
    assert drains.commitChanges()
    values = bench().choices.parameters() | {"INPUT": file, "OUTPUT": "memory:"}
    saved = processing.run("subdrain:assess", values)["OUTPUT"]
    expected = drawn_colours(saved, bench().overlay.layer().renderer().clone(), "name")
    assert len(expected) == 45
    assert len({colour for _, colour in expected.values()}) > 1
    assert unsaved == expected
    assert colours_on_the_map() == expected
    return "done"


def section_and_outlet():
    choose("Load the example farm")
    current()
    drains, view = layer_named("Example drains"), bench().panel.section
    drains.selectByExpression("name = 'West 11'")
    pause(0.3)
    whole, middle = view.axis.get_xlim()[1], QPointF(view.canvas.rect().center())
    none = Qt.MouseButton.NoButton
    QApplication.sendEvent(
        view.canvas, QMouseEvent(QEvent.Type.MouseMove, middle, none, none, PLAIN)
    )
    assert "Invert 1" in view.readout.text() and bench()._marker.isVisible()
    turn = QWheelEvent(
        middle, middle, QPoint(), QPoint(0, 240), none, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(view.canvas, turn)
    assert round(whole) == 560 and view.axis.get_xlim()[1] - view.axis.get_xlim()[0] < 0.7 * whole
    for name, head in (("section.svg", b"<?xml"), ("section.pdf", b"%PDF")):
        view.save(FOLDER / name)
        assert (FOLDER / name).read_bytes().startswith(head)

    choose("Set an outlet")
    for y, turned in ((400, 1), (20, 0)):
        click_map(WEST + 390, SOUTH + y)
        assert current()["Middle main"]["sd_reverse"] == turned
        assert bench().choices.outlets == [[WEST + 390, SOUTH + y]]
    choose("Manual")
    assert "tutorial.html" in Path(Browser.opened[-1]).read_text("utf-8")
    return "done"


def tutorial():
    """Every step through its dialog, with nothing but Run."""
    choose("Lay out the example farm")
    results, log = run_dialog()
    assert results["SERVED"] > 98 and "HTML" not in log
    assert "overloaded" not in {row["sd_status"] for row in current().values()}
    for step in ("design", "assess", "watertable", "report", "stakeout"):
        click(bench().panel.steps[step])
        results, log = run_dialog()
        assert "overrides" not in log and "is not used" not in log, log
    assert [Path(page).read_text("utf-8").count("<h1>") for page in Browser.opened] == [1, 1]
    assert layer_named("Days to drain").renderer().type() == "singlebandpseudocolor"
    return "done"


def leave():
    """In the middle of live runs."""
    project = QgsProject.instance()
    for way_out in (
        lambda: project.removeMapLayer(layer_named("Example ground")),
        lambda: project.removeMapLayer(layer_named("Example drains")),
        lambda: project.removeMapLayer(bench().overlay.layer()),
        lambda: iface().newProject(False),
        lambda: qgis.utils.unloadPlugin("subdrain"),
    ):
        iface().newProject(False)
        choose("Load the example farm")
        current()
        click(bench().panel.recalculate)
        assert bench().calculator.is_busy
        way_out()
        pause(0.5)
    assert QgsApplication.processingRegistry().providerById("subdrain") is None
    layer_named("Example drains").startEditing()
    layer_named("Example drains").deleteFeature(1)
    return "done"


def batch_and_model():
    import processing
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    from subdrain.processing_algorithms.runtime.version import ROOT

    registry = QgsApplication.processingRegistry()
    for algorithm in registry.providerById("subdrain").algorithms():
        assert processing.createAlgorithmDialog(algorithm.id(), {})
        assert Path(algorithm.helpUrl().removeprefix("file://")).exists()
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "examples" / "design.model3"))
    assert model.validate() == (True, [])

    choose("Load the example farm")
    current()
    dialog = BatchAlgorithmDialog(registry.algorithmById("subdrain:assess").create())
    table, values = dialog.mainWidget(), bench().choices.parameters()
    dialog.show()
    for row in range(2):
        if row >= table.batchRowCount():
            table.addRow()
        for wrapper in filter(None, table.wrappers[row]):
            if (name := wrapper.parameterDefinition().name()) in values:
                wrapper.setParameterValue(values[name], QgsProcessingContext())
        table.tblParameters.cellWidget(row + 1, table.parameter_to_column["OUTPUT"]).setValue(
            str(FOLDER / f"row{row}.gpkg")
        )
    click(dialog.runButton())
    wait_until(lambda: (FOLDER / "row1.gpkg").exists(), 30)

    iface().newProject(False)
    result = QgsProject.instance().addMapLayer(QgsVectorLayer(str(FOLDER / "row0.gpkg"), "result"))
    iface().setActiveLayer(result)
    assert result.renderer().classAttribute() == "sd_status"
    choose("Long section from the selected drain")
    assert len(current()) == 44 and total() == 10.369
    return "done"


start(globals()[os.environ["SUBDRAIN_VISIT"]])
