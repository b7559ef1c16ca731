"""Runs in a child process that is killed at a chosen moment, or whose disk fills up.

As a script this is a server, which starts QGIS once and forks a child for each request.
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
_CHANGES = ("os.rename", "os.link", "os.symlink", "os.remove", "os.rmdir")


class Children:
    def __init__(self):
        self._server = subprocess.Popen(
            [sys.executable, __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )

    def run(self, algorithm, values, **fate):
        """What became of it: `said` is "done" or the error, and is missing if it was killed.

        `kill_at` counts the renames and links since the start of the writing, `kill_after` is in
        seconds from then, and `room` is the size in bytes that no file may pass.
        """
        print(json.dumps([algorithm, values, fate]), file=self._server.stdin, flush=True)
        return json.loads(self._server.stdout.readline())

    def close(self):
        self._server.communicate()


def _child(algorithm, values, fate):
    import timed

    seen = {"changes": 0, "since": None}

    def die():
        os.kill(os.getpid(), signal.SIGKILL)

    def watch(event, arguments):
        if event == "os.mkdir" and Path(str(arguments[0])).name == "new":
            seen["drafts"] = seen.get("drafts", 0) + 1
            # An output's first folder only probes the disk.
            if seen["drafts"] == 1 + (algorithm != "assessinplace"):
                seen["since"] = time.perf_counter()
                if "kill_after" in fate:
                    threading.Timer(fate["kill_after"], die).start()
        elif event in _CHANGES and seen["since"]:
            seen["changes"] += 1
            if seen["changes"] == fate.get("kill_at"):
                die()

    if "room" in fate:
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (fate["room"], fate["room"]))
    sys.addaudithook(watch)
    said = timed.run(f"subdrain:{algorithm}", values).get("error", "done")
    return {
        "said": said,
        "changes": seen["changes"],
        "seconds": time.perf_counter() - (seen["since"] or 0),
    }


def _serve():
    sys.path.insert(0, str(ROOT / "benchmarks"))
    import timed

    timed.start()
    for request in sys.stdin:
        reader, writer = os.pipe()
        if (child := os.fork()) == 0:
            try:
                os.write(writer, json.dumps(_child(*json.loads(request))).encode())
            finally:
                os._exit(0)
        os.close(writer)
        with os.fdopen(reader) as answer:
            text = answer.read()
        os.waitpid(child, 0)
        sys.stdout.write((text or "{}") + "\n")
        sys.stdout.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve()
