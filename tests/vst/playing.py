"""Runs kalm_play."""

import numpy as np


def play(box, command, plugin_format, channels, rate_hz, estimator):
    """Returns the output, the latency in frames and the CPU time in seconds."""
    inputs = [f"in-{index}.f32" for index in range(len(channels))]
    for name, samples in zip(inputs, channels, strict=True):
        samples.astype(np.float32).tofile(box.home / name)
    latency, time_s = box.run(
        *command, plugin_format, rate_hz, estimator, "out.f32", *inputs
    ).split()
    output = np.fromfile(box.home / "out.f32", np.float32).reshape(channels.shape)
    return output, int(latency), float(time_s)
