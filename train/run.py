"""The training loop, its validation and its checkpoints."""

import copy
import json
import math
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor

from train.mixing.mixer import Mixer
from train.model.loss import Loss, total
from train.model.native import Library, NativeRecurrences
from train.model.network import Model, Shape
from train.model.weights import load_weights, save_weights
from train.optimiser import Optimiser, steady_mean
from train.schedule import STAGES, Schedule, Stage
from train.streams import Streams, mode_of
from train.validation import Validation

AVERAGE_STEPS = 500
# Checkpoints are cheap, so there are more of them than validations.
SAVING_STEPS = 50


@dataclass(frozen=True)
class Plan:
    folder: Path
    seed: int
    schedule: Schedule
    group_count: int
    group_size: int
    validation_stream_count: int
    steps_per_checkpoint: int
    shape: Shape
    thread_count: int
    first_weights: Path | None
    device: torch.device


def _mixing_seed(plan: Plan) -> list[int]:
    """A run that starts from another's weights must not replay that run's mixtures."""
    if plan.first_weights:
        return [plan.seed, zlib.crc32(plan.first_weights.read_bytes())]
    return [plan.seed]


class Run:
    """Carries on from the checkpoint in the plan's folder, if there is one."""

    def __init__(self, library: Library, training: Mixer, validation: Mixer, plan: Plan) -> None:
        torch.manual_seed(plan.seed)
        self._library, self._mixer, self._plan = library, training, plan
        self._loss = Loss().to(plan.device)
        self._validation = Validation(library, validation, plan.validation_stream_count)
        recurrences = NativeRecurrences(library) if plan.device.type == "cpu" else None
        self._model = Model(plan.shape, recurrences).to(plan.device)
        if plan.first_weights:
            load_weights(self._model, plan.first_weights)
        # The running mean of the weights is what gets judged and shipped.
        self._average = copy.deepcopy(self._model, {id(library): library})
        self._optimiser = Optimiser(self._model)
        self._helper = ThreadPoolExecutor(1, initializer=library.start_thread)
        self._groups: list[Streams] = []
        self._checkpoint = plan.folder / "checkpoint.pt"
        self._step, self._best_loss, self._earlier_seconds = 0, math.inf, 0.0
        if self._checkpoint.exists():
            self._step, self._best_loss, self._earlier_seconds, stage, *saved = torch.load(
                self._checkpoint, plan.device
            )
            self._begin(STAGES[stage])
            for part, state in zip(self._parts(), saved, strict=True):
                part.load_state_dict(state)
        else:
            self._begin(plan.schedule.stage(0))
        self._earlier_seconds -= time.process_time()

    def _parts(self) -> list[Model | Optimiser | Streams]:
        return [self._model, self._average, self._optimiser, *self._groups]

    def _begin(self, stage: Stage) -> None:
        plan = self._plan
        self._groups = [
            Streams(
                self._library,
                self._mixer,
                self._helper,
                [*_mixing_seed(plan), n],
                mode_of(n),
                stage,
                self._model.new_state(plan.group_size * stage.stream_factor),
            )
            for n in range(plan.group_count)
        ]

    def _gradient(self, group: Streams) -> Tensor:
        """With all parameters in a row."""
        frames, mode = group.next_chunk().to(self._plan.device), group.mode
        estimate = self._model(*frames.inputs, mode.lag, group.state)
        loss = total(self._loss(frames, mode.low_latency, estimate, group.stage.is_plain))
        parameters = list(self._model.parameters())
        gradients = torch.autograd.grad(loss, parameters, materialize_grads=True)
        return torch.cat([gradient.flatten() for gradient in gradients])

    def _take_step(self, pool: ThreadPoolExecutor) -> None:
        schedule = self._plan.schedule
        if (stage := schedule.stage(self._step)) is not self._groups[0].stage:
            self._begin(stage)
        # The groups are averaged in order, so the result does not depend on the threads.
        gradient = steady_mean(list(pool.map(self._gradient, self._groups)))
        self._optimiser.step(gradient, schedule.rate_factor(self._step), pool)
        self._step += 1
        share = max(1 / AVERAGE_STEPS, min(1, 10 / self._step))
        for mean, fresh in zip(self._average.parameters(), self._model.parameters(), strict=True):
            mean.data.lerp_(fresh.data, share)

    def _seconds(self) -> float:
        return self._earlier_seconds + time.process_time()

    def _save(self) -> None:
        partial = self._checkpoint.with_suffix(".partial")
        states = [part.state_dict() for part in self._parts()]
        stage = self._groups[0].stage.number
        torch.save([self._step, self._best_loss, self._seconds(), stage, *states], partial)
        partial.replace(self._checkpoint)

    def _record(self) -> None:
        scores, folder = self._validation.losses(self._average), self._plan.folder
        save_weights(self._average, folder / f"step-{self._step}.bin")
        if scores["loss"] < self._best_loss:
            self._best_loss = scores["loss"]
            save_weights(self._average, folder / "weights.bin")
        self._save()
        values = {"step": self._step, "core_hours": self._seconds() / 3600, **scores}
        line = json.dumps({name: round(value, 4) for name, value in values.items()})
        print(line, flush=True)
        with (folder / "log.jsonl").open("a") as log:
            print(line, file=log)

    def finish(self) -> None:
        plan, step_count = self._plan, self._plan.schedule.step_count
        if self._step == 0:
            self._record()
        with ThreadPoolExecutor(plan.thread_count, initializer=self._library.start_thread) as pool:
            while self._step < step_count:
                self._take_step(pool)
                if self._step % plan.steps_per_checkpoint == 0 or self._step == step_count:
                    self._record()
                elif self._step % SAVING_STEPS == 0:
                    self._save()
