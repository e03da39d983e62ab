"""The VST3 plugins in Spotify's pedalboard, a host built on JUCE."""

import importlib
import importlib.util
import os

import numpy as np
from playing import play

from sandbox import skip
from speech import RATE_HZ, NoisySpeech, level_db

ESTIMATORS = ("Statistical", "Learned", "Look-ahead")


def require_pedalboard():
    if not importlib.util.find_spec("pedalboard"):
        skip("the Python package pedalboard")


def load(box, layout):
    require_pedalboard()
    os.environ.pop("DISPLAY", None)
    os.environ.update(box.env)
    path = box.build / f"lib/vst3/kalm-{layout}.vst3"
    return importlib.import_module("pedalboard").load_plugin(str(path))


def pedalboard_sound(box):
    """pedalboard removes the latency that is reported, so a wrong one would show too."""
    cases = ((48000, 512, 1), (44100, 37, 1), (16000, 8192, 0), (96000, 1000, 2), (48000, 64, 2))
    for channel_count, layout in ((1, "mono"), (2, "stereo")):
        speech = NoisySpeech(channel_count)
        noisy = speech.noisy.astype(np.float32)
        plugin = load(box, layout)
        speech.check_cleaned(plugin(noisy, RATE_HZ))
        for rate_hz, block_frames, estimator in cases:
            plugin.estimator = ESTIMATORS[estimator]
            output = plugin(noisy, rate_hz, buffer_size=block_frames)
            command = [box.build / "tests/vst/kalm_play"]
            wanted, latency, _ = play(box, command, "lv2", noisy, rate_hz, estimator)
            assert plugin.reported_latency_samples == latency
            assert np.array_equal(output[:, :-latency], wanted[:, latency:]), "unlike LV2"

        plugin.bypass = True
        assert np.array_equal(plugin(noisy, RATE_HZ), noisy), "bypass changes the sound"


def pedalboard_state(box):
    noise = np.random.default_rng(1).normal(scale=0.003, size=(1, 3 * RATE_HZ)).astype(np.float32)
    plugin = load(box, "mono")
    assert (plugin.reduction_db, plugin.estimator, plugin.bypass) == (60, "Learned", False)
    plugin.estimator = "Statistical"
    plugin.noise_type = "Car"
    plugin.reduction_db = 12
    tracked = plugin(20 * noise, RATE_HZ)
    plugin.learn_noise = True
    plugin(noise, RATE_HZ)
    plugin.learn_noise = False
    plugin.hold_profile = True
    held = plugin(20 * noise, RATE_HZ)
    # A profile of soft noise lets loud noise through, so losing it would show.
    assert level_db(held[:, -RATE_HZ:]) >= level_db(tracked[:, -RATE_HZ:]) + 6

    reopened = load(box, "mono")
    reopened.raw_state = plugin.raw_state
    assert np.array_equal(reopened(20 * noise, RATE_HZ), held)
    assert (reopened.reduction_db, reopened.noise_type, reopened.hold_profile) == (12, "Car", True)
