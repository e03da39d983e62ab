"""Whether kalm-render keeps an opening tune, and whether it takes a noise in its place for one."""

import tempfile
from pathlib import Path

import numpy as np

from bench import audio, corpus, metrics, options, real, tables
from bench.audio import Signal
from bench.errors import run_command
from bench.situations import RATE_HZ
from bench.systems import Rendered, System

OPENING_DBFS = -24
LONGEST_FRAMES = 10 * RATE_HZ
# The fades of a passage lie at its ends.
EDGE_FRAMES = RATE_HZ // 2
KEPT_DB = 20


def _likeness_db(system: System, opening: Signal, speech: Signal) -> float:
    """How far under an opening lies what the renderer changes in it."""
    opening = opening[:LONGEST_FRAMES] * (10 ** (OPENING_DBFS / 20) / np.std(opening))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "episode.wav")
        audio.write(path, np.concatenate([opening, np.zeros(EDGE_FRAMES), speech]), RATE_HZ)
        output = system.clean(path)
    inside = slice(EDGE_FRAMES, len(opening) - EDGE_FRAMES)
    return metrics.snr_db(opening[inside], output[inside])


def _noises(data: Path) -> dict[str, Signal]:
    noises = {
        clip.noise: audio.read_at(clip.noisy, RATE_HZ) for clip in corpus.load(data / "noisex")
    }
    for clip in real.everyday(data):
        assert clip.clean
        noises[clip.noisy.stem] = audio.read_at(clip.noisy, RATE_HZ) - audio.read_at(
            clip.clean, RATE_HZ
        )
    return noises


def main() -> None:
    parser = options.new_parser("music", __doc__)
    options.add_data(parser)
    arguments = parser.parse_args()
    renderer = Rendered("urn:kalm:mono", arguments.build, as_live=False)
    speech = audio.read_at(corpus.load(arguments.data / "voicebank-demand-48k")[0].noisy, RATE_HZ)
    pieces = {
        clip.noise: audio.read_at(clip.noisy, RATE_HZ)
        for clip in corpus.load(arguments.data / "music")
    }
    rows = []
    for label, sounds in ("Music", pieces), ("Noise", _noises(arguments.data)):
        kept = [name for name in sounds if _likeness_db(renderer, sounds[name], speech) >= KEPT_DB]
        wrong = sorted(sounds.keys() - kept) if sounds is pieces else kept
        rows.append([label, f"{len(kept)} of {len(sounds)}", ", ".join(wrong) or "none"])
    tables.show("Openings:", ["", "Kept", "Misjudged"], rows)


if __name__ == "__main__":
    run_command(main)
