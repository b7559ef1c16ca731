"""The `subdrain` command: its arguments, help, progress and exit code."""

from __future__ import annotations

import argparse
import difflib
import json
import math
import os
import signal
import sys
import textwrap
from typing import Any

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from ..processing_algorithms.runtime.compat.libraries import complaint
from ..processing_algorithms.runtime.headless import leave, run_algorithm, start_qgis
from ..processing_algorithms.runtime.messages import InputError, tr
from ..processing_algorithms.runtime.version import VERSION

DONE, FAULT, USAGE, SOME_FAILED, CANCELLED = 0, 1, 2, 3, 130
_BAR = 30


class _Terminal(QgsProcessingFeedback):
    """The log goes to stderr, under a bar if that is a terminal, and else with a line a tenth."""

    def __init__(self) -> None:
        super().__init__(False)
        self._shown, self._live = 0, sys.stderr.isatty()
        self.progressChanged.connect(self.show)

    def show(self, percent: float) -> None:
        step = int(percent) if self._live else int(percent) // 10 * 10
        if step > self._shown:
            self._shown = step
            bar = f"[{'#' * (_BAR * step // 100):<{_BAR}}] {step:3d}%"
            sys.stderr.write(f"\r{bar}" + "\n" * (step == 100) if self._live else f"{bar}\n")
            sys.stderr.flush()

    def pushInfo(self, text: str) -> None:
        sys.stderr.write("\r\033[K" * self._live + text + "\n")

    def pushWarning(self, text: str) -> None:
        self.pushInfo(tr("Warning: {text}", text=text))

    def reportError(self, text: str, _fatal: bool = False) -> None:
        self.pushInfo(text)


def _parameter_help(algorithm: Any) -> str:
    lines = []
    for parameter in algorithm.declared:
        options = ", ".join(
            f"{i} {tr(option)}" for i, option in enumerate(getattr(parameter, "options", ()))
        )
        default = getattr(parameter, "default", None)
        shown = f"={default:g}" if default is not None and not parameter.unit.switchable else ""
        text = f"{parameter.title}{': ' + options if options else ''}. {tr(parameter.help)}"
        first = f"  {parameter.name + shown + ' *' * parameter.required:<24}"
        lines.append(textwrap.fill(text, 100, initial_indent=first, subsequent_indent=" " * 26))
    return tr("Parameters (* is required):") + "\n" + "\n".join(lines)


def _parser(algorithms: dict[str, Any]) -> argparse.ArgumentParser:
    codes = tr(
        "Exit codes: 0 done, 1 the run failed, 2 wrong arguments, 3 some jobs failed, 130 "
        "cancelled."
    )
    parser = argparse.ArgumentParser("subdrain", epilog=codes)
    parser.add_argument("--version", action="version", version=f"subdrain {VERSION}")
    commands = parser.add_subparsers(dest="key", required=True, metavar="ALGORITHM")
    for key, algorithm in algorithms.items():
        command = commands.add_parser(
            key,
            help=tr(algorithm.title),
            description="\n\n".join(textwrap.fill(tr(text), 100) for text in algorithm.about),
            epilog=_parameter_help(algorithm),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        command.add_argument("pairs", nargs="*", metavar="NAME=VALUE")
        command.add_argument("--json", action="store_true", help=tr("print the outputs as JSON"))
        if key == "batch":
            command.add_argument(
                "--scheduler",
                metavar="ADDRESS",
                default="",
                help=tr("run the jobs on this Dask cluster"),
            )
    return parser


def _checked(parameter: Any, text: str) -> str:
    """A value that cannot be read is a wrong argument, and is refused before the run."""
    from ..processing_algorithms.parameters import kinds, numbers

    if isinstance(parameter, kinds.Choice):
        numbers.parse_choice(parameter, text)
    if isinstance(parameter, kinds.Number) and math.isnan(
        numbers.parse_quantity(text, parameter.unit, 1)
    ):
        raise InputError(parameter.name, numbers.why_unreadable(text))
    return text


def _values(algorithm: Any, pairs: list[str]) -> dict[str, Any]:
    declared, values = {parameter.name: parameter for parameter in algorithm.declared}, {}
    for pair in pairs:
        name, equals, text = pair.lstrip("-").partition("=")
        if not equals or name.upper() not in declared:
            meant = difflib.get_close_matches(name.upper(), declared, 1, 0.5) or ["NAME"]
            raise InputError(
                pair,
                tr(
                    "this is not a parameter with a value. Write {name}=..., or see --help.",
                    name=meant[0],
                ),
            )
        if text:
            values[name.upper()] = _checked(declared[name.upper()], text)
    for name, parameter in declared.items():
        if parameter.required and name not in values:
            raise InputError(name, tr("it is required. Add {name}=...", name=name))
    return values


def _main(arguments: list[str]) -> int:
    if problem := complaint():
        sys.stderr.write(problem + "\n")
        return FAULT
    from ..processing_algorithms.registry import ALGORITHMS

    algorithms = {algorithm.key: algorithm for algorithm in ALGORITHMS}
    options, more = _parser(algorithms).parse_known_args(arguments)
    algorithm, feedback, code = algorithms[options.key](), _Terminal(), USAGE
    algorithm.scheduler = getattr(options, "scheduler", "")
    signal.signal(signal.SIGINT, lambda *_: feedback.cancel())
    try:
        values, code = _values(algorithm, [a for a in options.pairs + more if a != "--"]), FAULT
        outputs = run_algorithm(algorithm, values, feedback)
    except QgsProcessingException as error:
        feedback.pushInfo(tr("Error: {text}", text=str(error).strip()))
        return code
    if not outputs:
        return CANCELLED
    feedback.show(100)
    lines = "\n".join(f"{name}={value}" for name, value in outputs.items())
    sys.stdout.write((json.dumps(outputs) if options.json else lines) + "\n")
    return SOME_FAILED if outputs.get("FAILED") else DONE


def run(arguments: list[str]) -> None:
    """Run the command, and end the process."""
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    start_qgis(
        next(
            (os.environ[name] for name in ("LANGUAGE", "LC_ALL", "LANG") if os.environ.get(name)),
            "en",
        )
    )
    try:
        code = _main(arguments)
    except SystemExit as stop:  # argparse, after its help or its complaint
        code = int(stop.code or 0)
    sys.stdout.flush()
    sys.stderr.flush()
    leave(code)
