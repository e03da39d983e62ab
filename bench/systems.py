"""What gets scored: ways to turn a noisy file into an aligned signal of the same length."""

import functools
import mmap
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Protocol

import numpy as np

from bench import audio, cache
from bench.audio import Signal
from bench.engine import Engine, Recipe, Samples, Settings
from bench.errors import BenchError


class System(Protocol):
    name: str
    # Equal only for systems with equal output; None where that cannot be known without running.
    identity: list[str] | None

    def clean(self, path: Path) -> Signal:
        """Runs a fresh instance over a file, and removes the delay."""
        ...


class Unprocessed:
    name = "Unprocessed"
    identity: list[str] | None = None

    def clean(self, path: Path) -> Signal:
        return audio.read(path)[0]


class Rendered:
    """Any LV2 plugin, through kalm-render."""

    identity: list[str] | None = None

    def __init__(
        self,
        uri: str,
        build: Path,
        extra_delay_ms: float = 0,
        as_live: bool = True,
        settings: Settings = (),
    ) -> None:
        self.name = f"`{uri}`" if as_live else "`kalm-render`"
        self._renderer = build.resolve() / "bin" / "kalm-render"
        self._options = ["--plugin", uri, *(["--as-live"] if as_live else [])]
        for symbol, value in settings:
            self._options += ["--set", f"{symbol}={value:g}"]
        self._extra_delay_ms = extra_delay_ms
        if not self._renderer.is_file():
            raise BenchError(f"{self._renderer} is missing: build Kalm, or use --build")

    def clean(self, path: Path) -> Signal:
        signal, rate_hz = audio.read(path)
        delay = round(self._extra_delay_ms * rate_hz / 1000)
        with tempfile.TemporaryDirectory() as folder:
            source, target = Path(folder, "in.wav"), Path(folder, "out.wav")
            audio.write(source, np.pad(signal, (0, delay)), rate_hz)
            command = [str(self._renderer), *self._options, str(source), str(target)]
            result = subprocess.run(command, capture_output=True, text=True, check=False)
            if result.returncode != 0:
                raise BenchError(f"{self.name} failed on {path}: {result.stderr.strip()}")
            return audio.read(target)[0][delay:]


class Native:
    """An engine of bench/engines. One that works at a single rate gets the file resampled."""

    def __init__(self, recipe: Recipe) -> None:
        self.name = recipe.name
        self.identity: list[str] | None = None
        self._recipe = recipe

    def clean(self, path: Path) -> Signal:
        signal, file_rate_hz = audio.read(path)
        rate_hz = self._recipe.only_rate_hz or file_rate_hz
        output = self._process(audio.resample(signal, file_rate_hz, rate_hz), rate_hz)
        return audio.fit(audio.resample(output, rate_hz, file_rate_hz), len(signal))

    def _process(self, signal: Signal, rate_hz: int) -> Signal:
        engine = self._engine(rate_hz)
        samples = np.pad(signal, (0, engine.latency_frames)).astype(np.float32)
        return self._run(engine, samples)[engine.latency_frames :].astype(np.float64)

    def _engine(self, rate_hz: int) -> Engine:
        return Engine(self._recipe, rate_hz)

    def _run(self, engine: Engine, samples: Samples) -> Samples:
        output = np.empty_like(samples)
        if not engine.process(samples, output):
            raise BenchError(f"{self.name} failed while it ran")
        return output


_unused_engine = functools.cache(Engine)


class Peer(Native):
    """Another denoiser, whose scores are kept until its library or its settings change."""

    def __init__(self, recipe: Recipe) -> None:
        super().__init__(recipe)
        self.identity = [recipe.kind, recipe.argument]
        if recipe.library:
            files = [Path(name) for name in (recipe.library, recipe.argument) if name]
            self.identity = [recipe.kind, *map(cache.file_digest, files)]

    def _engine(self, rate_hz: int) -> Engine:
        return _unused_engine(self._recipe, rate_hz)

    def _run(self, engine: Engine, samples: Samples) -> Samples:
        """In a child process, whose copy of the engine is fresh without loading a model again."""
        output = np.frombuffer(mmap.mmap(-1, samples.nbytes), dtype=np.float32)
        child = os.fork()
        if child == 0:
            status = 1
            try:
                status = 0 if engine.process(samples, output) else 1
            finally:
                os._exit(status)
        if os.waitpid(child, 0)[1] != 0:
            raise BenchError(f"{self.name} failed while it ran")
        return output
