"""The stages of a run, and its learning rate."""

from dataclasses import dataclass

import numpy as np

WARM_UP_STEPS = 50
ROUGH_STEPS = 4500
FIRST_LONG_STEP = 29000
# Of the full rate, by step. It falls as the gradients become noise, which long chunks have less of.
RATE_SHARES = {2500: 1.0, ROUGH_STEPS: 0.75, 9000: 0.3, FIRST_LONG_STEP: 0.3, 29200: 0.4}
# At the rate that suits random weights, trained ones get worse.
TRAINED_RATE_SHARE = 0.2


@dataclass(frozen=True)
class Stage:
    number: int  # its place in STAGES
    is_plain: bool  # as Loss takes it
    # Gradients reach back through one chunk. The network's state is carried along a whole stream.
    chunk_frames: int
    chunk_count_shares: dict[int, float]
    stream_factor: int  # times the group's size, to make up for short chunks


# A young network learns more from many short scenes than from few long ones.
ROUGH = Stage(0, True, 192, {1: 0.3, 2: 0.45, 3: 0.18, 8: 0.07}, 2)
# Many cold starts, yet some streams last several times the longest memory that a unit learns.
FINE = Stage(1, False, 384, {1: 0.3, 2: 0.45, 3: 0.18, 8: 0.07}, 1)
# Gradients reach twice as far back, and scatter less.
LONG = Stage(2, False, 768, {1: 0.78, 2: 0.14, 3: 0.05, 6: 0.03}, 1)
STAGES = ROUGH, FINE, LONG


@dataclass(frozen=True)
class Schedule:
    """Nothing before the cooling steps depends on the run's length, so it can be made longer."""

    step_count: int
    cooling_step_count: int
    is_from_random: bool

    def stage(self, step: int) -> Stage:
        is_early = step < min(ROUGH_STEPS, self.step_count - self.cooling_step_count)
        if is_early and self.is_from_random:
            return ROUGH
        return FINE if step < FIRST_LONG_STEP else LONG

    def rate_factor(self, step: int) -> float:
        warmed = (step + 1) / min(WARM_UP_STEPS, self.step_count / 10)
        factor = min(warmed, 1, (self.step_count - step) / self.cooling_step_count)
        if not self.is_from_random:
            return factor * TRAINED_RATE_SHARE
        uncooled_steps = min(step, self.step_count - self.cooling_step_count)
        return factor * float(np.interp(uncooled_steps, list(RATE_SHARES), [*RATE_SHARES.values()]))
