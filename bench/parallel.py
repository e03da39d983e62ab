"""Work spread over the cores. KALM_JOBS overrides their number."""

import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_CHUNKS_PER_JOB = 8


def job_count() -> int:
    chosen = os.environ.get("KALM_JOBS", "")
    return int(chosen) if chosen.isdecimal() else os.cpu_count() or 1


def apply(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Like map. The function and the items must be picklable."""
    jobs = min(job_count(), len(items))
    if jobs < 2:
        return [function(item) for item in items]
    chunk_size = max(1, len(items) // (jobs * _CHUNKS_PER_JOB))
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork")) as pool:
        return list(pool.map(function, items, chunksize=chunk_size))
