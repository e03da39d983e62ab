"""The presets for jobs, each on the first file of its corpus."""

import os
from pathlib import Path

from benchmarks import figures, make_corpus, run

from bench import engine, peers, preset_noises
from sandbox import ROOT, skip

DATA = Path(os.environ.get("KALM_DATA_DIR", ROOT.parent / "shared" / "data"))


def jobs(box):
    if not (DATA / "rooms-48k").is_dir():
        skip("../shared/data")
    output = run(box, "jobs", "--data", DATA, "--every", 100)
    lost_db, _, kept_db, _ = figures(output, "Podcast: loss of an opening tune, median / worst dB")
    assert kept_db < 1 < lost_db, output
    for label in ("Podcast", "Echoing room"):
        _, before, _, after = figures(output, f"{label}: PESQ / STOI on `rooms-48k`")
        assert after > before, output
    row = "Two microphones: {}, median / worst dB"
    before_db, _, after_db, _ = figures(output, row.format("fall of the other voice"))
    assert after_db > before_db + 25, output
    assert figures(output, row.format("change of the own voice"))[3] <= 0.5, output
    for room_dbfs in (-40, -50, -60):
        row = f"Audiobook: loudest / quietest pause in dBFS, in a room at {room_dbfs}"
        *_, loudest_dbfs, quietest_dbfs = figures(output, row)
        assert -90 < quietest_dbfs <= loudest_dbfs < -60, output


def preset_lists(box):
    """bench.presets refuses to run unless it has a line for each preset of the build."""
    assert engine.presets(box.build).keys() == preset_noises.SOURCES.keys()


def predictor_speed(box):
    if not peers.installed({"speexdsp"}, box.build):
        skip("speexdsp")
    words = "--speech", make_corpus(box), "--seconds", 1, "--tables", "predictor"
    assert len(figures(run(box, "speed", *words), "Look-ahead")) == 2
