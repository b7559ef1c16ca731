"""For scripts that run inside the QGIS desktop: clicks, keys and waiting."""

import json
import os
import sys
import time
import traceback
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication, QgsPointXY, QgsProject
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QEvent, QObject, QPoint, Qt, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QDialogButtonBox, QDoubleSpinBox, QLineEdit

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
errors = []


class Browser(QObject):
    """Stands in for the user's browser."""

    opened = []

    @pyqtSlot(QUrl)
    def open(self, url):
        self.opened.append(url.toLocalFile())


def iface():
    return qgis.utils.iface


def wait_until(holds, seconds=120):
    deadline = time.time() + seconds
    while not (found := holds()):
        assert time.time() < deadline, "waited in vain"
        assert not errors, errors[0]
        QTest.qWait(2)
    return found


def pause(seconds):
    QTest.qWait(int(1000 * seconds))
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def choose(text):
    """A menu entry of the plugin, by its English text."""
    from subdrain.processing_algorithms.runtime.messages import tr

    actions = iface().mainWindow().findChildren(QAction)
    next(action for action in reversed(actions) if action.text() == tr(text)).trigger()


def click(widget):
    QTest.mouseClick(widget, LEFT)


def click_map(x, y):
    canvas = iface().mapCanvas()
    pixel = canvas.getCoordinateTransform().transform(QgsPointXY(x, y))
    QTest.mouseClick(canvas.viewport(), LEFT, PLAIN, QPoint(round(pixel.x()), round(pixel.y())))


def draw_line(corners, texts):
    """Draw a line on the active layer, type texts into its form by field name, and press OK."""

    def fill_in_the_form():
        for form in QApplication.topLevelWidgets():
            if form.inherits("QgsAttributeDialog") and form.isVisible():
                typist.stop()
                _type_into(form, texts)

    iface().actionAddFeature().trigger()
    for x, y in corners:
        click_map(x, y)
    # A timer does the typing, because the click that ends the line may wait for the form.
    typist = QTimer()
    typist.timeout.connect(fill_in_the_form)
    typist.start(20)
    QTest.mouseClick(iface().mapCanvas().viewport(), Qt.MouseButton.RightButton)
    wait_until(lambda: not typist.isActive(), 30)


def _type_into(form, texts):
    boxes = [*form.findChildren(QLineEdit), *form.findChildren(QDoubleSpinBox)]
    for name, text in texts.items():
        box = next(box for box in boxes if box.objectName() == name)
        box.selectAll()
        QTest.keyClicks(box, text)
        QTest.keyClick(box, Qt.Key.Key_Tab)
    click(form.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))


def bench():
    return qgis.utils.plugins["subdrain"].desktop.bench


def current():
    """Wait for the panel's answer, and return the rows on the map by their names."""
    wait_until(lambda: bench().is_current)
    return {row["sd_name"]: row for row in bench().overlay.layer().getFeatures()}


def run_dialog():
    """Press Run in the dialog that is open, close it, and return its results and its log."""
    windows = QApplication.topLevelWidgets()
    (dialog,) = (
        w for w in windows if isinstance(w, QgsProcessingAlgorithmDialogBase) and w.isVisible()
    )
    ended = []
    dialog.algorithmFinished.connect(lambda _ok, results: ended.append(results))
    click(dialog.runButton())
    wait_until(lambda: ended)
    pause(0.1)
    log = dialog.findChild(QObject, "txtLog").toPlainText()
    dialog.close()
    assert ended[0], log
    return ended[0], log


def layer_named(name):
    return QgsProject.instance().mapLayersByName(name)[-1]


def _refuse_questions():
    """Nobody is there to answer one. A feature's form is left to `draw_line`."""
    box = QApplication.activeModalWidget()
    if box is not None and not box.inherits("QgsAttributeDialog"):
        errors.append(f"QGIS asked: {box.windowTitle()} {getattr(box, 'text', str)()}")
        box.close()


def start(visit):
    """Run `visit` with the plugin loaded, write what it returns or raises, and leave."""

    def main():
        sys.excepthook = lambda *error: errors.append("".join(traceback.format_exception(*error)))
        QgsApplication.messageLog().messageReceived.connect(
            lambda text, _tag, _level: "Traceback" in text and errors.append(text)
        )
        watchdog = QTimer()
        watchdog.timeout.connect(_refuse_questions)
        watchdog.start(1000)
        browser = Browser()
        QDesktopServices.setUrlHandler("file", browser, "open")
        try:
            qgis.utils.loadPlugin("subdrain")
            qgis.utils.startPlugin("subdrain")
            iface().mainWindow().resize(1280, 860)
            seen = visit()
            pause(0.3)
            assert not errors, errors[0]
        except Exception:
            seen = traceback.format_exc()
        Path(os.environ["SUBDRAIN_SEEN"]).write_text(json.dumps(seen))
        os._exit(0)

    QTimer.singleShot(500, main)
