"""Running an algorithm in a child process that is killed at a chosen moment, or whose disk fills.

Tests use `ChildRuns`. It starts this file as a server, which starts QGIS once and then forks a
child for each request, so that hundreds of runs can be killed in little time.
"""

import json
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Python's audit events for the calls that change which file a name stands for.
_CHANGE_EVENTS = ("os.rename", "os.link", "os.symlink", "os.remove", "os.rmdir")


class ChildRuns:
    """Runs algorithms in child processes. Close it when it is no longer needed."""

    def __init__(self):
        self._server = subprocess.Popen(
            [sys.executable, __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )

    def run(self, algorithm, values, **mishap):
        """Run an algorithm in a child process, and return what became of the run.

        Args:
            algorithm: The algorithm's id, without "subdrain:".
            values: Its parameter values.
            mishap: What is to go wrong, if anything. `kill_at=n` kills the child just before its
                nth rename, link or removal since the writing began. `kill_after` kills it that many
                seconds after the writing began. `max_file_size` is in bytes, and acts as a full
                disk.

        Returns:
            An empty dictionary if the child was killed. Otherwise "message" is "done" or the error,
            "changes" counts the renames, links and removals, and "seconds" is the time of writing.
        """
        print(json.dumps([algorithm, values, mishap]), file=self._server.stdin, flush=True)
        return json.loads(self._server.stdout.readline())

    def close(self):
        """Stop the server."""
        self._server.communicate()


class _WritingWatcher:
    """An audit hook that notices when the writing begins, and kills the process when it is due."""

    def __init__(self, algorithm, mishap):
        self._mishap = mishap
        # An output's first draft folder only probes the disk. Writing back makes no such probe.
        self._folders_until_writing = 1 if algorithm == "assessinplace" else 2
        self.start_time = None
        self.change_count = 0

    def __call__(self, event, arguments):
        if event == "os.mkdir" and Path(str(arguments[0])).name == "new":
            self._folders_until_writing -= 1
            if self._folders_until_writing == 0:
                self.start_time = time.perf_counter()
                if "kill_after" in self._mishap:
                    threading.Timer(self._mishap["kill_after"], _kill_this_process).start()
        elif event in _CHANGE_EVENTS and self.start_time:
            self.change_count += 1
            if self.change_count == self._mishap.get("kill_at"):
                _kill_this_process()


def _kill_this_process():
    os.kill(os.getpid(), signal.SIGKILL)


def _run_in_this_process(algorithm, values, mishap):
    """Do the work of one child. `ChildRuns.run` describes the arguments and the result."""
    import timed

    if "max_file_size" in mishap:
        size = mishap["max_file_size"]
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)  # A write then fails, and does not kill.
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    watcher = _WritingWatcher(algorithm, mishap)
    sys.addaudithook(watcher)
    message = timed.run(f"subdrain:{algorithm}", values).get("error", "done")
    return {
        "message": message,
        "changes": watcher.change_count,
        "seconds": time.perf_counter() - (watcher.start_time or 0),
    }


def _serve():
    """Answer each line of stdin with a line that says what became of the run that it asks for."""
    sys.path.insert(0, str(ROOT / "benchmarks"))
    import timed

    timed.start()
    for request in sys.stdin:
        read_end, write_end = os.pipe()
        child_id = os.fork()
        if child_id == 0:  # This is the child.
            try:
                outcome = _run_in_this_process(*json.loads(request))
                os.write(write_end, json.dumps(outcome).encode())
            finally:
                os._exit(0)
        os.close(write_end)
        with os.fdopen(read_end) as pipe:
            answer = pipe.read()
        os.waitpid(child_id, 0)
        sys.stdout.write((answer or "{}") + "\n")
        sys.stdout.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve()
