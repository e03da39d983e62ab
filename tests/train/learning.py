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
from dataclasses import replace
from pathlib import Path
from unittest import mock

try:
    import numpy as np
    import plain_stages
    import torch
    from tiny_corpus import write_corpus

    from train import __main__ as command
    from train.mean import save_mean
    from train.mixing.mixer import Example, Mixer
    from train.model import stages
    from train.model.frames import Mode, analyse, join
    from train.model.library import AHEAD, HOP, LIVE, MODELLED_AGES, ROOT, Library
    from train.model.loss import Loss, gains_of, total
    from train.model.network import Model
    from train.model.weights import load_weights, save_weights
    from train.optimiser import steady_mean
    from train.run import Run
    from train.streams import draw, primed
except ModuleNotFoundError as error:
    if error.name not in ("numpy", "scipy", "soundfile", "soxr", "torch"):
        raise
    print(f"skipped: {error}; see train/requirements.txt")
    sys.exit(77)

MODULE, LIBKALM = sys.argv[1:]
SHIPPED = ROOT / "dsp/estimators/learned/weights.bin"
REDUCTION, LOW_LATENCY, NOISE_TYPE, ESTIMATOR = 0, 2, 5, 6
MODES = Mode(LIVE), Mode(LIVE, low_latency=True), Mode(AHEAD)


@contextlib.contextmanager
def plain_pytorch():
    names = "Normalise Units Entry BandBlock Exit Head Kalman Spectra Compare"
    with contextlib.ExitStack() as stack:
        for name in names.split():
            plain = getattr(plain_stages, name.lower())
            stack.enter_context(mock.patch.object(getattr(stages, name), "apply", plain))
        yield


def played(example, mode):
    """What the installed library makes of an example, with the delay removed."""
    library, kalm = ctypes.CDLL(LIBKALM), ctypes.c_void_p()
    assert library.kalm_new(ctypes.c_double(example.rate_hz), 1, ctypes.byref(kalm)) == 0
    settings = {REDUCTION: 40, LOW_LATENCY: mode.low_latency, ESTIMATOR: 1 + mode.outlook}
    for control, value in {**settings, NOISE_TYPE: example.noise_type}.items():
        library.kalm_set(kalm, control, ctypes.c_float(value))
    samples = example.noisy.copy()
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
        cls.corpus, cls.cache = write_corpus(cls.root)
        cls.library = Library(Path(MODULE))
        cls.mixer = mixer = Mixer(cls.corpus, cls.cache, "train", pool_size=1)
        # With no tone or offset in the noise, which the library would take out first.
        clean = next(
            example.clean
            for example in (mixer.example(seed, 3.2) for seed in range(100))
            if example.rate_hz == 16000 and example.clean.any()
        )
        noise = np.diff(np.random.default_rng(1).standard_normal(len(clean) + 1, np.float32))
        cls.example = Example(clean, clean + 0.5 * clean.std() * noise, 16000, 1)

    def shipped_model(self):
        model = Model(self.library)
        load_weights(model, SHIPPED)
        return model

    def train(self, name, *options):
        """Runs the command, and returns the validation losses that it printed."""
        words = [self.corpus, self.root / name, "--cache", self.cache, "--pool", 1]
        words += ["--module", MODULE, "--steps", 20, "--checkpoint-steps", 10, "--groups", 2]
        words += ["--validation-groups", 2, "--cooling-steps", 5, *options]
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

    def test_a_run_does_not_replay_the_mixtures_of_the_run_it_starts_from(self):
        drawn, start = [], []
        for name in "parent", "child", "grandchild":
            with mock.patch("train.streams.draw", wraps=draw) as spy:
                self.train(name, "--steps", 1, *start)
            rngs = [call.args[2] for call in spy.call_args_list]
            drawn.append({tuple(rng.bit_generator.seed_seq.entropy) for rng in rngs})
            start = ["--start", self.root / name / "step-1.bin"]
        self.assertGreaterEqual(min(map(len, drawn)), 6)
        self.assertEqual(len(set.union(*drawn)), sum(map(len, drawn)))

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

    def test_one_wild_stream_does_not_steer_a_step(self):
        gradients = list(torch.eye(5))
        torch.testing.assert_close(steady_mean(gradients), torch.full((5,), 0.2))
        gradients[0] = 100 * gradients[0]
        torch.testing.assert_close(steady_mean(gradients), torch.tensor([0.3, *[0.2] * 4]))

    def test_the_library_plays_what_pytorch_computes(self):
        for mode in MODES:
            frames = analyse(self.library, self.example, mode)
            with plain_pytorch(), torch.no_grad():
                gains = gains_of(self.shipped_model()(frames, mode.outlook))
            arguments = frames.noisy, mode.low_latency, frames.cell_counts
            finished = slice((3 + MODELLED_AGES[mode.outlook]) * HOP, -8 * HOP)
            expected = stages.Bank.apply(self.library, gains, *arguments)[0, finished]
            output = played(self.example, mode)[: len(expected)]
            # Training scales its audio.
            scale = frames.noisy.abs().max() / np.abs(self.example.noisy).max()
            self.assertGreater(agreement_db(output * scale, expected), 50, mode)
            self.assertLess(agreement_db(frames.noisy[0, finished], expected), 20)

    def test_the_gradients_in_c_equal_pytorchs(self):
        for mode in MODES:
            frames = analyse(self.library, self.example, mode)
            frames = join([frames.cut(60, 60), frames.cut(200, 60)])
            gradients = []
            for context in contextlib.nullcontext(), plain_pytorch():
                model = self.shipped_model()
                with context:
                    removal = model(frames, mode.outlook)
                    loss = total(Loss(self.library).terms(frames, mode.low_latency, removal))
                parameters = list(model.parameters())
                gradients.append(torch.autograd.grad(loss, parameters, allow_unused=True))
            for ours, theirs in zip(*gradients, strict=True):
                if theirs is not None:
                    self.assertGreater(agreement_db(ours, theirs), 35, mode)

    def test_the_filter_banks_gradient_is_its_transpose(self):
        generator = torch.manual_seed(1)
        frames = analyse(self.library, self.example, Mode()).cut(60, 20)
        for low_latency, cell_count in (False, 192), (True, 170), (False, 128):
            gains = torch.rand(frames.whitened.shape, generator=generator, requires_grad=True)
            counts = torch.tensor([cell_count])
            output = stages.Bank.apply(self.library, gains, frames.noisy, low_latency, counts)
            slope = torch.randn(output.shape, generator=generator)
            output.backward(slope)
            through_output, through_gains = (output * slope).sum(), (gains * gains.grad).sum()
            torch.testing.assert_close(through_gains, through_output, rtol=1e-3, atol=1e-3)

    def test_a_faultless_output_with_silent_pauses_does_not_annoy(self):
        frames = analyse(self.library, self.example, Mode(LIVE))
        speech = frames.target.clone()
        speech[:, speech.shape[1] // 2 :] = 0

        def annoyance(signal):
            faultless = replace(frames, target=signal, noisy=signal)
            terms = Loss(self.library).terms(faultless, False, torch.zeros_like(frames.whitened))
            return float(terms["annoyance"])

        self.assertTrue(speech.any())
        self.assertAlmostEqual(annoyance(speech), annoyance(0 * speech), delta=1e-3)

    def test_a_primed_example_starts_with_its_opening_backwards(self):
        seconds = np.arange(7, dtype=np.float32)
        example = primed(Example(seconds, -seconds, rate_hz=1, noise_type=0))
        self.assertEqual(list(example.clean), [2, 1, 0, 0, 1, 2, 3])
        self.assertEqual(list(example.noisy), list(-example.clean))
        self.assertIs(primed(self.example), self.example)

    def test_priming_never_cuts_a_late_voice_down_to_its_residue(self):
        for residue in 1e-7, 0.03:
            voice = np.array([residue] * 4 + [1] * 3, np.float32)
            example = Example(voice, voice + 0.1, rate_hz=1, noise_type=0)
            self.assertIs(primed(example), example)
        noise_alone = Example(0 * voice, voice, rate_hz=1, noise_type=0)
        self.assertLess(primed(noise_alone).noisy.max(), 1)

    def test_chunks_give_what_the_whole_gives(self):
        model, frames = self.shipped_model(), analyse(self.library, self.example, Mode(AHEAD))
        state = model.new_state(1)
        with torch.no_grad():
            chunks = [model(frames.cut(first, 100), AHEAD, state) for first in (0, 100)]
            whole = model(frames.cut(0, 200), AHEAD)
        self.assertGreater(agreement_db(torch.cat(chunks, 1), whole), 80)

    def test_the_mean_of_two_weights_files_lies_halfway(self):
        halved, mean, path = self.shipped_model(), Model(self.library), self.root / "halved.bin"
        for parameter in halved.parameters():
            parameter.data /= 2
        save_weights(halved, path)
        save_mean(Model(self.library), [SHIPPED, path], path)
        load_weights(mean, path)
        for ours, half in zip(mean.parameters(), halved.parameters(), strict=True):
            self.assertGreater(agreement_db(ours.detach(), 1.5 * half.detach()), 60)

    def test_the_weights_file_survives_a_round_trip(self):
        model, again, path = self.shipped_model(), Model(self.library), self.root / "again.bin"
        save_weights(model, path)
        load_weights(again, path)
        torch.testing.assert_close(again.state_dict(), model.state_dict())
        self.assertLessEqual(SHIPPED.stat().st_size, 2**21)
        with self.assertRaisesRegex(ValueError, "not a weights file"):
            load_weights(again, Path(MODULE))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
