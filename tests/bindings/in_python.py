"""The Python package, as the build folder holds it."""

import copy
import importlib
import os
import sys
import threading
from pathlib import Path

import numpy as np
import soundfile

from sandbox import ROOT, skip
from speech import RATE_HZ, NoisySpeech, level_db, read


def package(box):
    sys.path.insert(0, str(box.build / "bindings/python"))
    return importlib.import_module("kalm")


def hiss(*shape):
    return np.random.default_rng(1).normal(0, 0.02, shape)


def refuses(kind, words, function, *arguments, **options):
    try:
        function(*arguments, **options)
    except kind as error:
        assert words in str(error), f"{words!r} is not in {error}"
    else:
        raise AssertionError(f"nothing was raised, where {words!r} was due")


def same_as_renderer(box):
    kalm = package(box)
    box.use_built_plugins()
    speech = NoisySpeech(2)
    speech.check_cleaned(kalm.denoise(speech.noisy.T, RATE_HZ).T)
    stereo = speech.noisy.T[RATE_HZ : 4 * RATE_HZ].astype(np.float32)
    three = np.c_[stereo, stereo[::-1, 0]]
    cases = [
        (stereo[:, 0], {}, []),
        (stereo, {"preset": "Podcast", "music": "remove"}, ["--preset=podcast", "--music=remove"]),
        (stereo, {"bleed": True, "dereverb": 50}, ["--set=bleed=on", "--set=dereverb=50"]),
        (stereo[:, 0], {"music": "keep", "listen": True}, ["--music=keep", "--set=listen=on"]),
        (three, {"bleed": True}, ["--set=bleed=on"]),
        (three, {"bleed": True, "listen": True}, ["--set=bleed=on", "--set=listen=on"]),
        (
            three,
            {"estimator": "statistical", "noise_type": "fan"},
            ["--set=estimator=statistical", "--set=noise_type=fan"],
        ),
    ]
    for samples, options, flags in cases:
        soundfile.write(box.home / "in.wav", samples, RATE_HZ, "FLOAT")
        box.run(box.build / "bin/kalm-render", "-f", *flags, "in.wav", "out.wav")
        rendered = read(box.home / "out.wav").T.reshape(samples.shape)
        assert np.array_equal(kalm.denoise(samples, RATE_HZ, **options), rendered), options


def sample_types(box):
    kalm = package(box)
    steps = np.rint(hiss(4000) * 512).astype(np.int8)
    reference = kalm.denoise(steps / 128, 8000, reduction=6)
    assert level_db(reference) < level_db(steps / 128) - 3
    for name in ("f2", "f4", "f8", ">f4", "i1", "u1", "i2", ">i2", "u2", "i4"):
        dtype = np.dtype(name)
        scale = 1 if dtype.kind == "f" else 2 ** (8 * dtype.itemsize - 1)
        middle = scale if dtype.kind == "u" else 0
        samples = (steps / 128 * scale + middle).astype(dtype)
        cleaned = kalm.denoise(samples, 8000, reduction=6)
        assert cleaned.dtype == dtype
        tolerance = 1e-4 if dtype.kind == "f" else 0.5 / scale + 1e-9
        assert np.abs((cleaned.astype(float) - middle) / scale - reference).max() <= tolerance, name
        assert np.array_equal(kalm.denoise(samples, 8000, reduction=0), samples), name
        assert kalm.Denoiser(8000).process(samples).dtype == dtype

    # Taking a DC offset out raises the opposite peaks past the full scale.
    offset = np.clip(hiss(32000) + 0.5, -1, 1)
    offset[::4001] = -1
    exact = kalm.denoise(offset, 8000, reduction=20, estimator="statistical")
    assert exact.min() < -1.05, "the test overloads nothing"
    clipped = kalm.denoise(np.int16(offset * 32767), 8000, reduction=20, estimator="statistical")
    assert np.all(clipped[exact < -1.05] == -32768)


def layouts(box):
    kalm = package(box)
    samples = hiss(3000, 2)
    before = samples.copy()
    samples.flags.writeable = False
    expected = kalm.denoise(samples, 8000)
    assert np.array_equal(samples, before)
    unaligned = np.frombuffer(b"\0" + samples.tobytes(), offset=1).reshape(samples.shape)
    for same in (np.asfortranarray(samples), samples[::-1].copy()[::-1], unaligned):
        assert np.array_equal(kalm.denoise(same, 8000.0), expected)
    assert np.array_equal(kalm.denoise(samples.tolist(), np.int32(8000)), expected)
    for shape in ((0,), (0, 2), (1,), (1, 2), (3, 6), (100, 1)):
        assert kalm.denoise(hiss(*shape), 8000).shape == shape
    before[5] = np.nan, np.inf
    assert np.isfinite(kalm.denoise(before, 8000)).all()
    # Longer than one call into the library.
    long = hiss(61 * 8000)
    assert np.array_equal(kalm.denoise(long, 8000, reduction=0, estimator="statistical"), long)


def refusals(box):
    kalm = package(box)
    mono = hiss(100)
    for kind, words, samples, rate in [
        (ValueError, "transposed", hiss(2, 8000), 8000),
        (ValueError, "transposed", hiss(1, 100), 8000),
        (ValueError, "neither", hiss(4, 2, 2), 8000),
        (ValueError, "0 channels", hiss(4, 0), 8000),
        (ValueError, "80 channels", hiss(100, 80), 8000),
        (TypeError, "int64", np.zeros(9, np.int64), 8000),
        (TypeError, "complex", mono * 1j, 8000),
        (TypeError, "floats or integers", "speech.wav", 8000),
        (TypeError, "rate is a number", 8000, mono),
        (ValueError, "8000 to 192000 Hz", mono, 48),
        (ValueError, "whole number", mono, 8000.5),
        (ValueError, "rate is nan", mono, np.nan),
    ]:
        refuses(kind, words, kalm.denoise, samples, rate)
        refuses(kind, words, kalm.analyse, samples, rate)
    for kind, words, options in [
        (TypeError, "no control 'reduce'; choose from reduction", {"reduce": 3}),
        (ValueError, "reduction cannot be 61; it takes 0 to 60", {"reduction": 61}),
        (ValueError, "reduction cannot be nan", {"reduction": np.nan}),
        (ValueError, "dereverb cannot be True", {"dereverb": True}),
        (ValueError, "'Statistical'", {"estimator": "best"}),
        (ValueError, "estimator cannot be 0.5", {"estimator": 0.5}),
        (ValueError, "True or False", {"listen": 2}),
        (ValueError, "this is mono", {"bleed": True}),
        (ValueError, "no preset 'loud'; choose from", {"preset": "loud"}),
    ]:
        refuses(kind, words, kalm.denoise, mono, 8000, **options)
        refuses(kind, words, kalm.Denoiser, 8000, **options)
    refuses(ValueError, "music cannot be", kalm.denoise, mono, 8000, music=True)
    refuses(ValueError, "microphone", kalm.denoise, hiss(100, 9), 8000, bleed=True)
    refuses(ValueError, "damaged", kalm.denoise, mono, 8000, profile=b"nonsense")
    refuses(TypeError, "is bytes", kalm.denoise, mono, 8000, profile=12)
    refuses(ValueError, "1 or 2 channels", kalm.Denoiser, 8000, 3)

    stereo = kalm.Denoiser(8000, 2, reduction=12)
    refuses(ValueError, "transposed", stereo.process, hiss(2, 100))
    refuses(ValueError, "(frames, 2)", stereo.process, mono)
    refuses(ValueError, "at most", stereo.process, np.broadcast_to(np.float32(0), (2**31, 2)))
    refuses(ValueError, "tuning", stereo.set, reduction=3, tuning=-1)
    assert stereo.controls["reduction"] == 12
    refuses(TypeError, "copied", copy.copy, stereo)


def streaming(box):
    kalm = package(box)
    speech = NoisySpeech(2)
    denoiser = kalm.Denoiser(RATE_HZ, 2)
    whole = denoiser.process(speech.noisy.T)
    speech.check_cleaned(whole.T, denoiser.latency)
    denoiser.reset()
    blocks, presence = [], []
    for block in np.split(speech.noisy.T, [0, 1, 700, *range(4800, len(whole), 4800)]):
        blocks.append(denoiser.process(block))
        presence.append(denoiser.meters["speech_presence"])
    assert np.array_equal(np.concatenate(blocks), whole)
    assert max(presence) > 80 and presence[-1] < 20
    denoiser.set(low_latency=True)
    assert denoiser.latency <= RATE_HZ // 100

    mono = speech.noisy[0, :RATE_HZ]
    outputs = [kalm.Denoiser(RATE_HZ).process(mono.astype(name)) for name in ("f4", "f8")]
    assert np.array_equal(*outputs)
    # Blocks as a sound card gives them: columns of integers, in a buffer that is not ours.
    for channels in (1, 2):
        floats = speech.noisy[:channels, RATE_HZ : 2 * RATE_HZ].T
        integers = np.int16(floats * 32768)
        integers.flags.writeable = False
        exact, rounded = (kalm.Denoiser(RATE_HZ, channels).process(x) for x in (floats, integers))
        assert np.array_equal(rounded, np.rint(exact * 32768))
    for preset in kalm.PRESETS:
        assert tuple(kalm.Denoiser(8000, 2, preset=preset).controls) == kalm.CONTROLS
    controls = kalm.Denoiser(8000, preset="car", estimator="look_ahead").controls
    assert (controls["noise_type"], controls["estimator"]) == (4, 2)


def noise_profile(box):
    kalm = package(box)
    noise = hiss(16000)
    denoiser = kalm.Denoiser(8000, learn=True)
    assert denoiser.profile is None
    denoiser.process(noise)
    denoiser.set(learn=False)
    denoiser.process(noise[:800])
    other = kalm.Denoiser(16000)
    other.profile = denoiser.profile
    assert other.meters["has_profile"] == 1
    other.profile = None
    assert other.profile is None

    # A profile is held, so what is far louder than it counts as wanted.
    held, tracked = (
        level_db(kalm.denoise(20 * noise, 8000, estimator="statistical", profile=profile))
        for profile in (denoiser.profile, None)
    )
    assert held > tracked + 10


def analysis(box):
    kalm = package(box)
    speech = NoisySpeech()
    found = kalm.analyse(speech.noisy[0], RATE_HZ)
    assert abs(found.noise_dbfs - level_db(speech.noisy - speech.clean)) < 2, found
    slices = np.array_split(speech.clean[0], speech.clean.shape[1] // 960)
    audible_share = np.mean([level_db(piece) > found.noise_dbfs - 6 for piece in slices])
    assert abs(found.speech_share - audible_share) < 0.1, (found, audible_share)
    assert found.music == ()
    assert kalm.analyse(hiss(16000), 8000).speech_share < 0.05
    assert kalm.analyse(np.zeros(100), 8000) == kalm.Analysis(-120, 0, ())


def music(box):
    kalm = package(box)
    path = Path(os.environ.get("KALM_DATA_DIR", ROOT.parent / "shared/data"), "music/ragtime.flac")
    if not path.exists():
        skip(path)
    episode = np.r_[read(path)[0, : 6 * RATE_HZ], NoisySpeech().noisy[0]]
    (passage,) = kalm.analyse(episode, RATE_HZ).music
    assert passage.start_s < 1 and 5 < passage.end_s < 7.5, passage
    tune = slice(RATE_HZ, 5 * RATE_HZ)
    assert np.array_equal(kalm.denoise(episode, RATE_HZ)[tune], episode[tune])
    removed = kalm.denoise(episode, RATE_HZ, music="remove")
    assert level_db(removed[tune]) < level_db(episode[tune]) - 3


def threads(box):
    kalm = package(box)
    samples = hiss(20 * RATE_HZ).astype(np.float32)
    # So that this thread runs again only if the other lets go of the GIL.
    sys.setswitchinterval(1000)
    for clean in (
        lambda: kalm.denoise(samples, RATE_HZ),
        lambda: kalm.Denoiser(RATE_HZ).process(samples),
    ):
        results = []
        worker = threading.Thread(
            target=lambda work, out: out.append(work()), args=(clean, results)
        )
        worker.start()
        assert not results, "the GIL was held"
        mine = clean()
        worker.join()
        assert np.array_equal(mine, results[0])
