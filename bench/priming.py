"""Scores kalm-render's Look-ahead with and without priming, and prints a Markdown table."""

import tempfile
from pathlib import Path

import numpy as np

from bench import audio, corpus, options, tables
from bench.audio import Signal
from bench.corpus import Clip
from bench.errors import run_command
from bench.scoring import WITH_REFERENCE, cell, difference, mean_scores
from bench.systems import Rendered

_CORPORA = ("voicebank-demand", "noizeus")
_FRAME_S = 0.02
_WORD_BELOW_PEAK_DB = 15


def _first_word(clean: Signal, rate_hz: int) -> int:
    length = round(_FRAME_S * rate_hz)
    energy = np.square(clean[: len(clean) // length * length]).reshape(-1, length).sum(axis=1)
    return length * int(np.argmax(energy >= energy.max() / 10 ** (_WORD_BELOW_PEAK_DB / 10)))


def _without_pause(clip: Clip, stem: Path) -> Clip:
    """A copy that starts at the first word, as an edited or hastily started recording does."""
    assert clip.clean
    clean, rate_hz = audio.read(clip.clean)
    start = _first_word(clean, rate_hz)
    noisy_path, clean_path = stem.with_suffix(".noisy.wav"), stem.with_suffix(".clean.wav")
    audio.write(noisy_path, audio.read(clip.noisy)[0][start:], rate_hz)
    audio.write(clean_path, clean[start:], rate_hz)
    return Clip(noisy_path, clean_path, clip.noise)


def main() -> None:
    parser = options.new_parser("priming", __doc__)
    options.add_every(parser)
    arguments = parser.parse_args()
    look_ahead = (("estimator", options.ESTIMATORS["look-ahead"]),)
    live = Rendered("urn:kalm:mono", arguments.build, settings=look_ahead)
    primed = Rendered("urn:kalm:mono", arguments.build, as_live=False)

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name in _CORPORA:
            clips = corpus.load(options.DATA / name, arguments.every)
            cut = [_without_pause(clip, Path(folder, f"{name}{i}")) for i, clip in enumerate(clips)]
            for start, group in (("as recorded", clips), ("from the first word", cut)):
                before, after = mean_scores(live, group), mean_scores(primed, group)
                rows.append(
                    [
                        f"`{name}` ({len(group)} files), {start}",
                        cell(before, WITH_REFERENCE),
                        cell(difference(after, before), WITH_REFERENCE, "+"),
                    ]
                )
    tables.show(f"{' / '.join(WITH_REFERENCE)}:", ["", "`--as-live`", "Gain from priming"], rows)


if __name__ == "__main__":
    run_command(main)
