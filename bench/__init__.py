"""Kalm's benchmarks. Run them from the top of the tree, as in `python3 -m bench.quality`."""

import os

# One thread, so that a run's cost and rounding do not depend on the number of cores.
for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_variable, "1")
