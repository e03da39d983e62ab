"""Whisper's word error rate after each denoiser, against its own reading of the clean files."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from bench import audio, cache, corpus, options, parallel, tables
from bench.audio import Signal
from bench.corpus import Clip
from bench.errors import BenchError, run_command
from bench.systems import System, Unprocessed

_MODEL = "openai/whisper-base"
_RATE_HZ = 16000
# Whisper costs the same for any input up to 30 s, so utterances share a passage.
_PASSAGE_SECONDS = 28
_MOST_TOKENS = 200
_BATCH_SIZE = 8


def passages(clips: Sequence[Clip]) -> list[list[Clip]]:
    groups: list[list[Clip]] = []
    room_seconds = 0.0
    for clip in clips:
        seconds = soundfile.info(clip.noisy).duration
        if seconds > _PASSAGE_SECONDS:
            raise BenchError(f"{clip.noisy} is longer than {_PASSAGE_SECONDS} s")
        if seconds > room_seconds:
            groups.append([])
            room_seconds = _PASSAGE_SECONDS
        groups[-1].append(clip)
        room_seconds -= seconds
    return groups


@functools.cache
def _whisper() -> tuple[Any, Any]:
    try:
        import transformers
    except ImportError as error:
        raise BenchError(f"Whisper needs bench/requirements-peers.txt: {error}") from error
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    model = transformers.WhisperForConditionalGeneration.from_pretrained(_MODEL)
    return transformers.WhisperProcessor.from_pretrained(_MODEL), model


def _transcribe(signals: Sequence[Signal]) -> list[str]:
    """Greedy readings, in Whisper's normal form for English."""
    processor, model = _whisper()
    features = processor(list(signals), sampling_rate=_RATE_HZ, return_tensors="pt").input_features
    tokens = model.generate(features, language="en", task="transcribe", max_new_tokens=_MOST_TOKENS)
    texts = processor.batch_decode(tokens, skip_special_tokens=True)
    return [processor.tokenizer.normalize(text) for text in texts]


def _read_batch(system: System, batch: Sequence[Sequence[Path]]) -> list[str]:
    @functools.cache
    def sound(index: int) -> Signal:
        rates_hz = [soundfile.info(path).samplerate for path in batch[index]]
        parts = zip(map(system.clean, batch[index]), rates_hz, strict=True)
        return np.concatenate([audio.resample(*part, _RATE_HZ) for part in parts])

    keys = [
        [_MODEL, system.identity or cache.digest(sound(index).tobytes())]
        + [cache.file_digest(path) for path in paths]
        for index, paths in enumerate(batch)
    ]
    if new := [index for index, key in enumerate(keys) if cache.load(key) is None]:
        for index, text in zip(new, _transcribe([sound(index) for index in new]), strict=True):
            cache.store(keys[index], text)
    return [cache.load(key) for key in keys]


def readings(system: System, files: Sequence[Sequence[Path]]) -> list[str]:
    """One text for each passage of files."""
    batches = [files[start : start + _BATCH_SIZE] for start in range(0, len(files), _BATCH_SIZE)]
    results = parallel.apply(functools.partial(_read_batch, system), batches)
    return [text for texts in results for text in texts]


def word_errors(reference: str, text: str) -> int:
    """The fewest substitutions, insertions and deletions of words between two texts."""
    try:
        import jiwer
    except ImportError as error:
        raise BenchError(f"counting errors needs bench/requirements-peers.txt: {error}") from error
    counts = jiwer.process_words(reference, text)
    return int(counts.substitutions + counts.insertions + counts.deletions)


def main() -> None:
    parser = options.new_parser("wer", __doc__)
    parser.add_argument("corpus", nargs="?", type=Path, default=options.DATA / "voicebank-demand")
    options.add_systems(parser, ("unprocessed", "rnnoise", *options.ESTIMATORS))
    options.add_every(parser)
    arguments = parser.parse_args()

    clips = corpus.load(arguments.corpus, arguments.every)
    if not clips[0].clean:
        raise BenchError(f"{arguments.corpus} has no clean references")
    groups = passages(clips)
    references = readings(Unprocessed(), [[c.clean for c in group if c.clean] for group in groups])
    word_counts = np.array([len(text.split()) for text in references])
    if not word_counts.any():
        raise BenchError(f"Whisper finds no words in the clean files of {arguments.corpus}")
    rows = []
    for system in options.chosen_systems(arguments):
        texts = readings(system, [[clip.noisy for clip in group] for group in groups])
        errors = np.array(list(map(word_errors, references, texts)))
        rate = errors.sum() / word_counts.sum()
        spread = np.linalg.norm(errors - rate * word_counts) / word_counts.sum()
        rows.append([system.name, f"{100 * rate:.1f} %", f"{100 * spread:.1f} %"])
    caption = f"`{arguments.corpus.name}`, {len(clips)} files, {word_counts.sum()} words:"
    tables.show(caption, ["", "Word error rate", "Standard error"], rows)


if __name__ == "__main__":
    run_command(main)
