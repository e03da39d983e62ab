"""The training loop, its validation and its checkpoints."""

import copy
import json
import math
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

from train.mixing.mixer import Mixer
from train.mixing.streams import CHUNK_FRAMES, Streams
from train.model.frames import Frames, analyse, join
from train.model.library import HOP, Library
from train.model.loss import Loss, total
from train.model.network import Model
from train.model.weights import load_weights, save_weights
from train.optimiser import Optimiser, rate_factor
from train.sounds.signals import RATE_HZ

# So many streams go through the model at once, which keeps their tensors in the cache.
GROUP_SIZE = 4
AVERAGE_STEPS = 200


@dataclass(frozen=True)
class Plan:
    folder: Path
    seed: int
    step_count: int
    group_count: int
    validation_group_count: int
    steps_per_checkpoint: int
    thread_count: int = 1
    first_weights: Path | None = None


def _validation_groups(library: Library, mixer: Mixer, count: int) -> list[Frames]:
    def one(seed: int) -> Frames:
        example = mixer.example(seed, CHUNK_FRAMES * HOP)
        return analyse(library, example, RATE_HZ, low_latency=seed % GROUP_SIZE == 0)

    return [join([one(g * GROUP_SIZE + i) for i in range(GROUP_SIZE)]) for g in range(count)]


class Run:
    """Carries on from the checkpoint in the plan's folder, if there is one."""

    def __init__(self, library: Library, training: Mixer, validation: Mixer, plan: Plan) -> None:
        torch.manual_seed(plan.seed)
        self._plan = plan
        self._loss = Loss()
        self._validation = _validation_groups(library, validation, plan.validation_group_count)
        self._model = Model(library)
        if plan.first_weights:
            load_weights(self._model, plan.first_weights)
        # The running mean of the weights is what gets judged and shipped.
        self._average = copy.deepcopy(self._model, {id(library): library})
        self._optimiser = Optimiser(self._model)
        self._streams = Streams(library, training, plan.seed, plan.group_count * GROUP_SIZE)
        self._parts: list[Any] = [self._model, self._average, self._optimiser, self._streams]
        self._checkpoint = plan.folder / "checkpoint.pt"
        self._step, self._best_loss = 0, math.inf
        if self._checkpoint.exists():
            self._step, self._best_loss, *saved = torch.load(self._checkpoint)
            for part, state in zip(self._parts, saved, strict=True):
                part.load_state_dict(state)

    def _gradients(self, group: int) -> tuple[Tensor, ...]:
        frames, state = self._streams.next_chunks(group * GROUP_SIZE, GROUP_SIZE)
        loss = total(self._loss.terms(frames, self._model(frames, state)))
        return torch.autograd.grad(loss, list(self._model.parameters()))

    def _take_step(self, pool: ThreadPoolExecutor) -> None:
        # The groups are averaged in order, so the result does not depend on the threads.
        groups = pool.map(self._gradients, range(self._plan.group_count))
        for parameter, *gradients in zip(self._model.parameters(), *groups, strict=True):
            parameter.grad = torch.stack(gradients).mean(0)
        self._optimiser.step(rate_factor(self._step, self._plan.step_count))
        self._step += 1
        share = max(1 / AVERAGE_STEPS, min(1, 10 / self._step))
        for mean, fresh in zip(self._average.parameters(), self._model.parameters(), strict=True):
            mean.data.lerp_(fresh.data, share)

    def _validate(self) -> dict[str, float]:
        with torch.no_grad():
            groups = [self._loss.terms(part, self._average(part)) for part in self._validation]
        terms = {name: torch.cat([group[name] for group in groups]).mean() for name in groups[0]}
        return {name: float(value) for name, value in {"loss": total(terms), **terms}.items()}

    def _record(self) -> None:
        scores = self._validate()
        if scores["loss"] < self._best_loss:
            self._best_loss = scores["loss"]
            save_weights(self._average, self._plan.folder / "weights.bin")
        partial = self._checkpoint.with_suffix(".partial")
        states = [part.state_dict() for part in self._parts]
        torch.save([self._step, self._best_loss, *states], partial)
        partial.replace(self._checkpoint)
        rounded = {name: round(value, 4) for name, value in scores.items()}
        line = json.dumps({"step": self._step, **rounded, "time": time.strftime("%H:%M:%S")})
        print(line, flush=True)
        with (self._plan.folder / "log.jsonl").open("a") as log:
            print(line, file=log)

    def finish(self) -> None:
        plan = self._plan
        if self._step == 0:
            self._record()
        with ThreadPoolExecutor(plan.thread_count) as pool:
            while self._step < plan.step_count:
                self._take_step(pool)
                if self._step % plan.steps_per_checkpoint == 0 or self._step == plan.step_count:
                    self._record()
