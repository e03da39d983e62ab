"""Usage: scenario.py FILE FUNCTION BUILD_FOLDER

Calls one function of a test file with a sandbox. Exits with 77 if it lacks something optional.
"""

import importlib
import importlib.util
import signal
import sys
import tempfile
import traceback
from pathlib import Path

from sandbox import Sandbox, ServerError, skip


def run(scenario, build):
    with (
        tempfile.TemporaryDirectory(prefix="kalm-", ignore_cleanup_errors=True) as folder,
        Sandbox(Path(folder), Path(build).resolve()) as box,
    ):
        scenario(box)


def main(file, function, build):
    for module in ("numpy", "soundfile"):
        if not importlib.util.find_spec(module):
            skip(f"the Python package {module}")
    # An exception, unlike the default action, stops the servers on its way out.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))
    sys.path.insert(0, str(Path(file).resolve().parent))
    scenario = getattr(importlib.import_module(Path(file).stem), function)
    for _ in range(getattr(scenario, "spare_attempts", 0)):
        try:
            return run(scenario, build)
        except ServerError:
            traceback.print_exc()
            print("--- starting again")
    return run(scenario, build)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    if not __debug__:
        sys.exit("these tests need assertions: unset PYTHONOPTIMIZE")
    main(*sys.argv[1:])
