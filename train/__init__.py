"""Training of the learned estimator."""

import os

# The run has threads of its own. Beside them, NumPy's would spin for a third of the time.
for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_variable, "1")
