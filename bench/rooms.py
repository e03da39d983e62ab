"""Scores `dereverb` on speech in measured rooms and in none, beside nara_wpe and the denoisers."""

import importlib.util
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.signal import istft, stft

from bench import audio, corpus, metrics, options, tables
from bench.audio import Signal
from bench.errors import note, run_command
from bench.scoring import cell, mean_scores
from bench.systems import Native, System


class Wpe:
    """nara_wpe's offline filter, which hears the whole file first, in Kalm's frames at 16 kHz."""

    name = "`nara_wpe`, offline"
    identity: list[str] | None = None

    def clean(self, path: Path) -> Signal:
        from nara_wpe.wpe import wpe

        signal, rate_hz = audio.read(path)
        frames = {"nperseg": 512, "noverlap": 384}
        spectra = stft(audio.resample(signal, rate_hz, metrics.WIDE_BAND_HZ), **frames)[2]
        dried = wpe(spectra[:, np.newaxis], taps=30, delay=3, iterations=3)[:, 0]
        output = audio.resample(istft(dried, **frames)[1], metrics.WIDE_BAND_HZ, rate_hz)
        return audio.fit(output, len(signal))


def main() -> None:
    parser = options.new_parser("rooms", __doc__)
    options.add_data(parser)
    options.add_every(parser)
    options.add_systems(parser, ("unprocessed", "deepfilternet", *options.ESTIMATORS))
    arguments = parser.parse_args()
    rooms = corpus.load(arguments.data / "rooms-48k", arguments.every)
    dry = corpus.clean_only(rooms)

    systems: list[System] = options.chosen_systems(arguments)
    for name in arguments.systems:
        if name in (*options.ESTIMATORS, "kalm"):
            settings = (*arguments.set, ("dereverb", 100.0))
            recipe = options.kalm_recipe(name, arguments.build, "", settings)
            systems.append(Native(replace(recipe, name=f"{recipe.name}, `dereverb=100`")))
    if importlib.util.find_spec("nara_wpe"):
        systems.append(Wpe())
    else:
        note("nara_wpe is left out: it is in bench/requirements-peers.txt")

    rows = [
        [
            system.name,
            cell(mean_scores(system, rooms), ("PESQ", "STOI")),
            cell(mean_scores(system, dry), ("PESQ",)),
        ]
        for system in systems
    ]
    header = ["", "In rooms: PESQ / STOI", "In none: PESQ"]
    tables.show(f"`rooms-48k`, {len(rooms)} files:", header, rows)


if __name__ == "__main__":
    run_command(main)
