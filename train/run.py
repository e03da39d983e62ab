"""The training loop, its validation and its checkpoints."""

import copy
import json
import math
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import torch
from torch import Tensor
from torch.nn.utils import parameters_to_vector

from train.mixing.mixer import Mixer
from train.model.frames import join
from train.model.library import Library
from train.model.loss import Loss, total
from train.model.network import Model, Shape
from train.model.weights import load_weights, save_weights
from train.optimiser import Optimiser, rate_factor, steady_mean
from train.streams import GROUP_SIZE, Streams, mode_of
from train.validation import Validation

AVERAGE_STEPS = 300
# Checkpoints are cheap, so there are more of them than validations.
SAVING_STEPS = 50
# At the rate that suits random weights, trained ones get worse.
TRAINED_RATE_SHARE = 0.2


@dataclass(frozen=True)
class Plan:
    folder: Path
    seed: int
    step_count: int
    cooling_step_count: int
    group_count: int
    validation_group_count: int
    steps_per_checkpoint: int
    shape: Shape
    thread_count: int = 1
    first_weights: Path | None = None


def _mixing_seed(plan: Plan) -> list[int]:
    """A run that starts from another's weights must not replay that run's mixtures."""
    if plan.first_weights:
        return [plan.seed, zlib.crc32(plan.first_weights.read_bytes())]
    return [plan.seed]


class Run:
    """Carries on from the checkpoint in the plan's folder, if there is one."""

    def __init__(self, library: Library, training: Mixer, validation: Mixer, plan: Plan) -> None:
        torch.manual_seed(plan.seed)
        self._library, self._plan = library, plan
        self._loss = Loss(library)
        self._validation = Validation(library, validation, plan.validation_group_count)
        self._model = Model(library, plan.shape)
        if plan.first_weights:
            load_weights(self._model, plan.first_weights)
        # The running mean of the weights is what gets judged and shipped.
        self._average = copy.deepcopy(self._model, {id(library): library})
        self._optimiser = Optimiser(self._model)
        helper = ThreadPoolExecutor(1, initializer=library.start_thread)
        self._groups = [
            Streams(
                library,
                training,
                helper,
                [*_mixing_seed(plan), n],
                mode_of(n),
                self._model.new_state(GROUP_SIZE),
            )
            for n in range(plan.group_count)
        ]
        self._parts: list[Any] = [self._model, self._average, self._optimiser, *self._groups]
        self._checkpoint = plan.folder / "checkpoint.pt"
        self._step, self._best_loss, self._earlier_seconds = 0, math.inf, 0.0
        if self._checkpoint.exists():
            self._step, self._best_loss, self._earlier_seconds, *saved = torch.load(
                self._checkpoint
            )
            for part, state in zip(self._parts, saved, strict=True):
                part.load_state_dict(state)
        self._earlier_seconds -= time.process_time()

    def _gradients(self, group: Streams) -> list[Tensor]:
        """One for each stream, with all parameters in a row."""
        chunks, parameters = group.next_chunks(), list(self._model.parameters())
        removals = [
            self._model(chunk, group.mode.outlook, [part[row : row + 1] for part in group.state])
            for row, chunk in enumerate(chunks)
        ]
        terms = self._loss.terms(join(chunks), group.mode.low_latency, torch.cat(removals))
        slopes = torch.autograd.grad(len(chunks) * total(terms), removals)
        return [
            parameters_to_vector(
                torch.autograd.grad(removal, parameters, slope, materialize_grads=True)
            )
            for removal, slope in zip(removals, slopes, strict=True)
        ]

    def _take_step(self, pool: ThreadPoolExecutor) -> None:
        # The streams are averaged in order, so the result does not depend on the threads.
        gradient = steady_mean(list(chain(*pool.map(self._gradients, self._groups))))
        plan = self._plan
        factor = rate_factor(self._step, plan.step_count, plan.cooling_step_count)
        self._optimiser.step(gradient, factor * (TRAINED_RATE_SHARE if plan.first_weights else 1))
        self._step += 1
        share = max(1 / AVERAGE_STEPS, min(1, 10 / self._step))
        for mean, fresh in zip(self._average.parameters(), self._model.parameters(), strict=True):
            mean.data.lerp_(fresh.data, share)

    def _seconds(self) -> float:
        return self._earlier_seconds + time.process_time()

    def _save(self) -> None:
        partial = self._checkpoint.with_suffix(".partial")
        states = [part.state_dict() for part in self._parts]
        torch.save([self._step, self._best_loss, self._seconds(), *states], partial)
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
        plan = self._plan
        if self._step == 0:
            self._record()
        with ThreadPoolExecutor(plan.thread_count, initializer=self._library.start_thread) as pool:
            while self._step < plan.step_count:
                self._take_step(pool)
                if self._step % plan.steps_per_checkpoint == 0 or self._step == plan.step_count:
                    self._record()
                elif self._step % SAVING_STEPS == 0:
                    self._save()
