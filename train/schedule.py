"""The stages of a run, and its learning rate."""

import math
from dataclasses import dataclass

WARM_UP_STEPS = 50
# From here on the rate falls as the root of the step, since the gradients are ever more noise.
LEVEL_STEPS = 2500
# At the rate that suits random weights, trained ones get worse.
TRAINED_RATE_SHARE = 0.2


@dataclass(frozen=True)
class Stage:
    number: int  # its place in STAGES
    is_plain: bool  # as Loss takes it
    # Gradients reach back through one chunk. The network's state is carried along a whole stream.
    chunk_frames: int
    chunk_count_shares: dict[int, float]
    stream_factor: int  # times the group's size, so that a step costs about the same in each stage


# A young network learns more from many short scenes than from few long ones.
ROUGH = Stage(0, True, 192, {1: 0.3, 2: 0.45, 3: 0.18, 8: 0.07}, 2)
# Many cold starts, yet some streams last several times the longest memory that a unit learns.
FINE = Stage(1, False, 384, {1: 0.3, 2: 0.45, 3: 0.18, 8: 0.07}, 1)
STAGES = ROUGH, FINE


@dataclass(frozen=True)
class Schedule:
    """Nothing before the cooling steps depends on the run's length, so it can be made longer."""

    step_count: int
    cooling_step_count: int
    is_from_random: bool

    def stage(self, step: int) -> Stage:
        is_cooling = self.step_count - step <= self.cooling_step_count
        return FINE if is_cooling or not self.is_from_random else ROUGH

    def rate_factor(self, step: int) -> float:
        warmed = (step + 1) / min(WARM_UP_STEPS, self.step_count / 10)
        factor = min(warmed, 1, (self.step_count - step) / self.cooling_step_count)
        if not self.is_from_random:
            return factor * TRAINED_RATE_SHARE
        uncooled_steps = min(step, self.step_count - self.cooling_step_count)
        return factor * math.sqrt(LEVEL_STEPS / max(uncooled_steps, LEVEL_STEPS))
