"""Usage: learning.py TRAINING_MODULE LIBKALM

Training learns and resumes, and the library plays what PyTorch computes.
"""

import contextlib
import ctypes
import io
import json
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

try:
    import numpy as np
    import plain_stages
    import torch
    from tiny_corpus import write_corpus

    from train import __main__ as command
    from train.mixing.mixer import Mixer
    from train.model import stages
    from train.model.frames import analyse, join
    from train.model.library import HOP, ROOT, Library
    from train.model.network import Model
    from train.model.weights import load_weights, save_weights
    from train.run import Run
except ModuleNotFoundError as error:
    if error.name not in ("numpy", "scipy", "soundfile", "torch"):
        raise
    print(f"skipped: {error}; see train/requirements.txt")
    sys.exit(77)

MODULE, LIBKALM = sys.argv[1:]
SHIPPED = ROOT / "dsp/estimators/learned/weights.bin"
REDUCTION, LOW_LATENCY, ESTIMATOR = 0, 2, 6


@contextlib.contextmanager
def plain_pytorch():
    with (
        mock.patch.object(stages.Recurrence, "apply", plain_stages.recurrence),
        mock.patch.object(stages.Head, "apply", plain_stages.head),
        mock.patch.object(stages.Kalman, "apply", plain_stages.kalman),
    ):
        yield


def played(signal, low_latency):
    """What the installed library makes of a signal at 16 kHz, with the delay removed."""
    library, kalm = ctypes.CDLL(LIBKALM), ctypes.c_void_p()
    assert library.kalm_new(ctypes.c_double(16000), 1, ctypes.byref(kalm)) == 0
    for control, value in ((REDUCTION, 40), (LOW_LATENCY, low_latency), (ESTIMATOR, 1)):
        library.kalm_set(kalm, control, ctypes.c_float(value))
    samples = signal.copy()
    channels = ctypes.byref(ctypes.c_void_p(samples.ctypes.data))
    library.kalm_process(kalm, channels, channels, ctypes.c_size_t(len(samples)))
    latency = library.kalm_latency_frames(kalm)
    library.kalm_free(kalm)
    return torch.from_numpy(samples[latency:])


def agreement_db(value, reference):
    return float(20 * torch.log10(reference.norm() / (value - reference).norm()))


class LearningTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.root = Path(folder.name)
        cls.speech, cls.noise, cls.cache = write_corpus(cls.root)
        cls.library = Library(Path(MODULE))
        mixer = Mixer(cls.speech, cls.noise, cls.cache, "train", pool_size=1)
        cls.example = next(
            example
            for example in (mixer.example(seed, 400 * HOP) for seed in range(100))
            if example.bandwidth_hz == 8000
            and 1 < example.clean.std() / ((example.noisy - example.clean).std() + 1e-9) < 2
        )

    def shipped_model(self):
        model = Model(self.library)
        load_weights(model, SHIPPED)
        return model

    def train(self, name, *options):
        """Runs the command, and returns the validation losses that it printed."""
        words = [self.speech, self.noise, self.root / name, "--cache", self.cache, "--pool", 1]
        words += ["--module", MODULE, "--steps", 20, "--checkpoint-steps", 10, "--groups", 2]
        words += ["--validation-groups", 2, *options]
        with (
            mock.patch.object(sys, "argv", ["train", *map(str, words)]),
            contextlib.redirect_stdout(io.StringIO()) as printed,
        ):
            command.main()
        return [json.loads(line)["loss"] for line in printed.getvalue().splitlines()]

    def test_a_run_can_start_from_a_whole_weights_file(self):
        fresh = self.train("fresh", "--steps", 1)
        self.assertLess(self.train("on", "--steps", 1, "--start", SHIPPED)[0], 0.9 * fresh[0])
        short = self.root / "short.bin"
        short.write_bytes(SHIPPED.read_bytes()[:-1])
        with self.assertRaisesRegex(SystemExit, "short.bin is cut short"):
            self.train("refused", "--start", short)

    def test_the_loss_falls_and_an_interrupted_run_on_two_threads_ends_the_same(self):
        losses = self.train("whole")
        print("validation losses:", losses)
        self.assertLess(losses[-1], 0.9 * losses[0])

        take_step, steps_left = Run._take_step, iter(range(11))

        def step_until_interrupted(run, pool):
            next(steps_left)
            take_step(run, pool)

        with (
            mock.patch.object(Run, "_take_step", step_until_interrupted),
            self.assertRaises(StopIteration),
        ):
            self.train("resumed")
        self.assertEqual(self.train("resumed", "--threads", 2), losses[-1:])
        whole, resumed = (self.root / name / "weights.bin" for name in ("whole", "resumed"))
        self.assertTrue(whole.read_bytes() == resumed.read_bytes())
        self.assertEqual(whole.stat().st_size, SHIPPED.stat().st_size)

    def test_the_library_plays_what_pytorch_computes(self):
        for low_latency in (False, True):
            frames = analyse(self.library, self.example, 16000, low_latency)
            with plain_pytorch(), torch.no_grad():
                expected = frames.filtered(self.shipped_model()(frames), 40)[0, :-HOP]
            output = played(self.example.noisy, low_latency)[: len(expected)]
            # Training scales its audio.
            scale = frames.noisy.abs().max() / np.abs(self.example.noisy).max()
            self.assertGreater(agreement_db(output * scale, expected), 50)
            self.assertLess(agreement_db(frames.finished(frames.noisy)[0, :-HOP], expected), 20)

    def test_the_gradients_in_c_equal_pytorchs(self):
        parts = [analyse(self.library, self.example, 16000, low) for low in (False, True)]
        frames = join(parts).cut(60, 60)
        slopes = torch.randn(frames.whitened.shape, generator=torch.manual_seed(1))
        fast, plain = self.shipped_model(), self.shipped_model()
        fast(frames).backward(slopes)
        with plain_pytorch():
            plain(frames).backward(slopes)
        for ours, theirs in zip(fast.parameters(), plain.parameters(), strict=True):
            self.assertGreater(agreement_db(ours.grad, theirs.grad), 35)

    def test_the_weights_file_survives_a_round_trip(self):
        model, again, path = self.shipped_model(), Model(self.library), self.root / "again.bin"
        save_weights(model, path)
        load_weights(again, path)
        torch.testing.assert_close(again.state_dict(), model.state_dict())
        self.assertLessEqual(SHIPPED.stat().st_size, 2**20)
        with self.assertRaisesRegex(ValueError, "not a weights file"):
            load_weights(again, Path(MODULE))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
