"""The `subdrain` command: its arguments, help, progress bar and exit code.

The command runs one algorithm in a QGIS that has no window, as in
`subdrain assess INPUT=drains.gpkg DEM=dem.tif OUTPUT=assessed.gpkg`. The outputs go to stdout, and
the log and the progress go to stderr. Its help is made from the algorithms' own declarations.

Whatever needs numpy or scipy is imported late, so that the command can say if one is missing.
"""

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

from ..processing_algorithms.runtime.compat.libraries import startup_problem
from ..processing_algorithms.runtime.headless import leave, run_algorithm, start_qgis
from ..processing_algorithms.runtime.messages import InputError, tr
from ..processing_algorithms.runtime.version import VERSION

EXIT_DONE = 0
EXIT_RUN_FAILED = 1
EXIT_WRONG_ARGUMENTS = 2
EXIT_SOME_JOBS_FAILED = 3
EXIT_CANCELLED = 130  # This is what shells report for Ctrl-C.

_BAR_WIDTH = 30  # characters
_HELP_WIDTH = 100  # characters
_NAME_COLUMN_WIDTH = 24  # characters
_CLEAR_LINE = "\r\033[K"
_MIN_SIMILARITY = 0.5  # From 0 to 1: how like a mistyped name a parameter must be to be suggested.


def run(arguments: list[str]) -> None:
    """Run the command, and end the process with its exit code.

    Args:
        arguments: The words of the command line that follow `subdrain`.
    """
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    start_qgis(_language_of_environment())
    try:
        exit_code = _run_command(arguments)
    except SystemExit as stop:  # argparse raises this after printing its help or an error.
        exit_code = int(stop.code or 0)
    sys.stdout.flush()
    sys.stderr.flush()
    leave(exit_code)


def _language_of_environment() -> str:
    """Return the locale that the shell asks for, or "en" if it names none."""
    for variable in ("LANGUAGE", "LC_ALL", "LANG"):
        if os.environ.get(variable):
            return os.environ[variable]
    return "en"


def _run_command(arguments: list[str]) -> int:
    """Read the arguments, run the algorithm, print its outputs, and return the exit code."""
    problem = startup_problem()
    if problem:
        sys.stderr.write(problem + "\n")
        return EXIT_RUN_FAILED
    from ..processing_algorithms.registry import ALGORITHMS
    from ..processing_algorithms.runtime.credentials import values_without_secrets, without_secrets
    from ..processing_algorithms.runtime.log import with_labels

    algorithm_classes = {algorithm.key: algorithm for algorithm in ALGORITHMS}
    # argparse leaves over any NAME=VALUE that follows an option, or that begins with hyphens.
    options, left_over = _build_parser(algorithm_classes).parse_known_args(arguments)
    pairs = [argument for argument in options.pairs + left_over if argument != "--"]
    algorithm = algorithm_classes[options.key]()
    algorithm.scheduler = getattr(options, "scheduler", "")
    feedback = _TerminalFeedback()
    signal.signal(signal.SIGINT, lambda *_: feedback.cancel())

    try:
        values = _read_values(algorithm, pairs)
    except QgsProcessingException as error:
        labels = {parameter.name: parameter.caption for parameter in algorithm.declared}
        feedback.show_error(with_labels(without_secrets(str(error)), labels.get))
        return EXIT_WRONG_ARGUMENTS
    try:
        outputs = run_algorithm(algorithm, values, feedback)
    except QgsProcessingException as error:
        feedback.show_error(str(error))
        return EXIT_RUN_FAILED
    if not outputs:
        return EXIT_CANCELLED

    feedback.show_progress(100)
    _print_outputs(values_without_secrets(outputs), as_json=options.json)
    return EXIT_SOME_JOBS_FAILED if outputs.get("FAILED") else EXIT_DONE


def _print_outputs(outputs: dict[str, Any], as_json: bool) -> None:
    """Write an algorithm's outputs to stdout, as JSON or as lines of NAME=VALUE."""
    if as_json:
        text = json.dumps(outputs)
    else:
        text = "\n".join(f"{name}={value}" for name, value in outputs.items())
    sys.stdout.write(text + "\n")


class _TerminalFeedback(QgsProcessingFeedback):
    """Writes a run's log and progress to stderr.

    On a terminal, one progress bar is redrawn below the log. In a file or a pipe, the bar is
    written as a new line for every 10%.
    """

    def __init__(self) -> None:
        super().__init__(False)  # False: do not copy the messages to QGIS's own log.
        self._shown_percent = 0
        self._is_terminal = sys.stderr.isatty()
        self.progressChanged.connect(self.show_progress)

    def show_progress(self, percent: float) -> None:
        """Draw the progress bar, if it has grown by a step."""
        step = 1 if self._is_terminal else 10
        rounded_percent = int(percent) // step * step
        if rounded_percent <= self._shown_percent:
            return
        self._shown_percent = rounded_percent
        filled_part = "#" * (_BAR_WIDTH * rounded_percent // 100)
        bar = f"[{filled_part:<{_BAR_WIDTH}}] {rounded_percent:3d}%"
        if self._is_terminal:
            bar = "\r" + bar
        if not self._is_terminal or rounded_percent == 100:
            bar += "\n"
        sys.stderr.write(bar)
        sys.stderr.flush()

    def show_error(self, text: str) -> None:
        """Write the error that has ended the command."""
        self.pushInfo(tr("Error: {text}", text=text.strip()))

    def pushInfo(self, text: str) -> None:
        """Write a line of the log, over the progress bar if one is showing."""
        if self._is_terminal:
            text = _CLEAR_LINE + text
        sys.stderr.write(text + "\n")

    def pushWarning(self, text: str) -> None:
        """Write a warning."""
        self.pushInfo(tr("Warning: {text}", text=text))

    def reportError(self, text: str, _fatal: bool = False) -> None:
        """Write an error that QGIS reports during the run."""
        self.pushInfo(text)


def _build_parser(algorithm_classes: dict[str, Any]) -> argparse.ArgumentParser:
    """Return a parser that has one subcommand for each algorithm."""
    exit_codes = tr(
        "Exit codes: 0 done, 1 the run failed, 2 wrong arguments, 3 some jobs failed, 130 "
        "cancelled."
    )
    parser = argparse.ArgumentParser("subdrain", epilog=exit_codes)
    parser.add_argument("--version", action="version", version=f"subdrain {VERSION}")
    commands = parser.add_subparsers(dest="key", required=True, metavar="ALGORITHM")
    for key, algorithm in algorithm_classes.items():
        paragraphs = [textwrap.fill(tr(paragraph), _HELP_WIDTH) for paragraph in algorithm.about]
        parameter_lines = [_parameter_help(parameter) for parameter in algorithm.declared]
        command = commands.add_parser(
            key,
            help=tr(algorithm.title),
            description="\n\n".join(paragraphs),
            epilog="\n".join([tr("Parameters (* is required):"), *parameter_lines]),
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


def _parameter_help(parameter: Any) -> str:
    """Return a parameter's entry in the help: its id and default, and then its meaning."""
    usage = parameter.name
    default = getattr(parameter, "default", None)
    # A default whose unit can be switched is given in the parameter's title, with its unit.
    if default is not None and not parameter.unit.switchable:
        usage += f"={default:g}"
    if parameter.required:
        usage += " *"

    meaning = parameter.title
    options = getattr(parameter, "options", ())
    if options:
        numbered_options = [f"{index} {tr(option)}" for index, option in enumerate(options)]
        meaning += ": " + ", ".join(numbered_options)

    margin = "  "
    return textwrap.fill(
        f"{meaning}. {tr(parameter.help)}",
        _HELP_WIDTH,
        initial_indent=margin + usage.ljust(_NAME_COLUMN_WIDTH),
        subsequent_indent=margin + " " * _NAME_COLUMN_WIDTH,
    )


def _read_values(algorithm: Any, pairs: list[str]) -> dict[str, str]:
    """Return the values that arguments of the form NAME=VALUE give, by parameter id.

    A name may be in lower case and begin with hyphens. An argument with an empty value is ignored.

    Raises:
        QgsProcessingException: An argument cannot be read, or a required parameter is missing.
    """
    parameters = {parameter.name: parameter for parameter in algorithm.declared}
    values = {}
    for pair in pairs:
        typed_name, equals_sign, text = pair.lstrip("-").partition("=")
        name = typed_name.upper()
        if name not in parameters:
            similar_names = difflib.get_close_matches(name, parameters, n=1, cutoff=_MIN_SIMILARITY)
            message = tr(
                '"{argument}" does not name a parameter. Write {name}=..., or see --help.',
                argument=pair,
                name=similar_names[0] if similar_names else "NAME",
            )
            raise QgsProcessingException(message)
        if not equals_sign:
            message = tr(
                "This parameter has no value. Write {name}=..., with no space before the equals "
                "sign.",
                name=name,
            )
            raise InputError(name, message)
        if text:
            _check_readable(parameters[name], text)
            values[name] = text

    for name, parameter in parameters.items():
        if parameter.required and name not in values:
            raise InputError(name, tr("This parameter is required. Add {name}=...", name=name))
    return values


def _check_readable(parameter: Any, text: str) -> None:
    """Raise InputError for a number or a choice that cannot be read, before the run begins."""
    from ..processing_algorithms.parameters import kinds, numbers

    if isinstance(parameter, kinds.Choice):
        numbers.parse_choice(parameter, text)
    if isinstance(parameter, kinds.Number):
        value = numbers.parse_quantity(text, parameter.unit, 1)
        if math.isnan(value):
            raise InputError(parameter.name, numbers.why_unreadable(text))
