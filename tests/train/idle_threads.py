"""Training starts no threads in NumPy, where they would spin beside its own."""

import importlib
import os
import sys
from pathlib import Path

for name in [name for name in os.environ if name.endswith("_NUM_THREADS")]:
    del os.environ[name]
importlib.import_module("train")
try:
    np = importlib.import_module("numpy")
except ModuleNotFoundError:
    print("skipped: numpy is not installed")
    sys.exit(77)

np.ones((512, 512)) @ np.ones((512, 512))
thread_count = len(list(Path("/proc/self/task").iterdir()))
if thread_count != 1:
    sys.exit(f"a matrix product left {thread_count} threads")
