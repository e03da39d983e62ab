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
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from unittest import mock

try:
    import numpy as np
    import soxr
    import torch
    from numpy.linalg import norm
    from tiny_corpus import write_corpus

    from train import __main__ as command
    from train.mixing.example import Example
    from train.mixing.mixer import Mixer
    from train.model.bank import HOP, Bank
    from train.model.cells import MODELLED_AGES, Lag
    from train.model.frames import Mode, analyse, join
    from train.model.loss import PLAIN_WEIGHTS, Loss, gains_of, total
    from train.model.moments import Moments
    from train.model.native import ROOT, Library, NativeRecurrences
    from train.model.network import Dense, Model
    from train.model.weights import layout_header, load_weights, save_weights
    from train.optimiser import Optimiser, steady_mean
    from train.run import Run
    from train.schedule import STAGES, Schedule
    from train.streams import draw, primed
except ModuleNotFoundError as error:
    if error.name not in ("numpy", "scipy", "soundfile", "soxr", "torch"):
        raise
    print(f"skipped: {error}; see train/requirements.txt")
    sys.exit(77)

MODULE, LIBKALM = sys.argv[1:]
SHIPPED = ROOT / "dsp/estimators/learned/weights.bin"
LOW_LATENCY, NOISE_TYPE, ESTIMATOR, DEREVERB = 2, 5, 6, 10
MUSIC = 4
MODES = Mode(), Mode(low_latency=True), Mode(Lag.LOOK_AHEAD)


def played(example, mode):
    """What the installed library makes of an example, without the delay, and its music meter."""
    library, kalm = ctypes.CDLL(LIBKALM), ctypes.c_void_p()
    library.kalm_meter.restype = ctypes.c_float
    assert library.kalm_new(ctypes.c_double(example.rate_hz), 1, ctypes.byref(kalm)) == 0
    settings = {LOW_LATENCY: mode.low_latency, ESTIMATOR: 1 + mode.lag}
    settings |= {NOISE_TYPE: example.noise_type, DEREVERB: 100 * example.dereverb}
    for control, value in settings.items():
        library.kalm_set(kalm, control, ctypes.c_float(value))
    samples = example.noisy.copy()
    channels = ctypes.byref(ctypes.c_void_p(samples.ctypes.data))
    library.kalm_process(kalm, channels, channels, ctypes.c_size_t(len(samples)))
    latency, music_percent = library.kalm_latency_frames(kalm), library.kalm_meter(kalm, MUSIC)
    library.kalm_free(kalm)
    return samples[latency:], music_percent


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
            if example.rate_hz == 16000 and all(map(np.any, np.array_split(example.clean, 4)))
        )
        noise = np.diff(np.random.default_rng(1).standard_normal(len(clean) + 1, np.float32))
        cls.example = Example(clean, clean + 0.5 * clean.std() * noise, 16000, 1)

    def shipped_model(self, recurrences=None):
        model = Model(recurrences=recurrences)
        load_weights(model, SHIPPED)
        return model

    def train(self, name, *options):
        """Runs the command, and returns the validation losses that it printed."""
        words = [self.corpus, self.root / name, "--cache", self.cache, "--pool", 1]
        words += [
            "--module",
            MODULE,
            "--steps",
            20,
            "--checkpoint-steps",
            10,
            "--groups",
            2,
            "--group-size",
            3,
        ]
        words += ["--validation-streams", 6, "--cooling-steps", 5, *options]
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
        self.assertLess(losses[-1], losses[0])
        rows = map(json.loads, (self.root / "whole/log.jsonl").read_text().splitlines())
        plain = [sum(row[name] * PLAIN_WEIGHTS[name] for name in PLAIN_WEIGHTS) for row in rows]
        self.assertLess(plain[-1], 0.75 * plain[0])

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

    def test_steps_on_the_whole_loss_lower_it(self):
        torch.manual_seed(1)
        frames, losses = analyse(self.library, self.example, Mode()), []
        model = Model(recurrences=NativeRecurrences(self.library))
        optimiser, parameters = Optimiser(model), list(model.parameters())
        with ThreadPoolExecutor(1) as pool:
            for _ in range(16):
                losses.append(total(Loss()(frames, False, model(*frames.inputs, Lag.NONE))))
                parts = torch.autograd.grad(losses[-1], parameters, materialize_grads=True)
                optimiser.step(torch.cat([part.flatten() for part in parts]), 1, pool)
        self.assertLess(losses[-1], 0.9 * losses[0])

    def test_the_whole_loss_comes_once_the_weights_are_no_longer_young(self):
        fresh, trained = (Schedule(1000, 400, is_from_random) for is_from_random in (True, False))
        self.assertEqual([fresh.stage(step).is_plain for step in (599, 600)], [True, False])
        self.assertEqual([fresh.rate_factor(step) for step in (100, 600, 900)], [1, 1, 0.25])
        long = Schedule(30000, 10000, True)
        self.assertEqual([long.stage(step).is_plain for step in (4499, 4500)], [True, False])
        factors = [long.rate_factor(step) for step in (2500, 4500, 9000, 20000, 25000)]
        self.assertEqual(factors, [1, 0.75, 0.3, 0.3, 0.15])
        cools_early = Schedule(12500, 8000, True)
        self.assertEqual([cools_early.rate_factor(step) for step in (4500, 8500)], [0.75, 0.375])
        self.assertFalse(trained.stage(0).is_plain)
        self.assertEqual([long.stage(step).chunk_frames for step in (28999, 29000)], [384, 768])
        self.assertEqual([stage.number for stage in STAGES], list(range(len(STAGES))))

    def test_the_optimiser_is_not_slowed_by_inputs_that_go_together(self):
        """Their faintest direction is 20 dB under the strongest. Adam alone comes within 24 dB."""
        torch.manual_seed(1)
        mixing = torch.logspace(0, -1, 16)[:, None] * torch.linalg.qr(torch.randn(16, 16)).Q
        inputs, layer, wanted = torch.randn(256, 16) @ mixing, Dense(16, 8), Dense(16, 8)
        optimiser, schedule = Optimiser(layer), Schedule(400, 200, True)
        with ThreadPoolExecutor(1) as pool:
            for step in range(schedule.step_count):
                loss = (layer(inputs) - wanted(inputs)).square().mean()
                gradient = torch.autograd.grad(loss, layer.matrix)[0].flatten()
                optimiser.step(gradient, schedule.rate_factor(step), pool)
        self.assertGreater(agreement_db(layer.matrix.data, wanted.matrix.data), 35)

    def test_one_wild_stream_does_not_steer_a_step(self):
        gradients = list(torch.eye(5))
        torch.testing.assert_close(steady_mean(gradients), torch.full((5,), 0.2))
        gradients[0] = 100 * gradients[0]
        torch.testing.assert_close(steady_mean(gradients), torch.tensor([0.6, *[0.2] * 4]))

    def check_playing(self, example, mode, least_db):
        frames = analyse(self.library, example, mode)
        with torch.no_grad():
            estimate = self.shipped_model()(*frames.inputs, mode.lag)
        gains = gains_of(estimate.removal)
        expected = Bank(mode.low_latency)(gains, frames.noisy, frames.cell_counts)
        finished = slice((3 + MODELLED_AGES[mode.lag]) * HOP, -12 * HOP)
        expected, (output, music_percent) = expected[0, finished], played(example, mode)
        output, clean = (soxr.resample(x, example.rate_hz, 16000) for x in (output, example.clean))
        # Training scales its audio.
        output = torch.from_numpy(output)[: len(expected)] * frames.target.norm() / norm(clean)
        self.assertGreater(agreement_db(output, expected), least_db, mode)
        self.assertLess(agreement_db(frames.noisy[0, finished], expected), 20)
        return music_percent, 100 * float(estimate.music_logits[0, -1].sigmoid())

    def test_the_library_plays_what_pytorch_computes(self):
        for mode in MODES:
            music_percent, expected = self.check_playing(self.example, mode, 50)
            self.assertAlmostEqual(music_percent, expected, delta=0.05 * expected)

    def test_training_hears_a_short_digital_silence_as_the_library_does(self):
        is_open = np.arange(len(self.example.noisy)) % 4000 < 3510
        self.check_playing(self.example.changed(lambda signal: signal * is_open), Mode(), 50)

    def test_training_hears_what_the_tone_canceller_leaves(self):
        example = self.example.changed(lambda signal: np.tile(signal, 2))
        whine = np.sin(2 * np.pi * 2700 / 16000 * np.arange(len(example.noisy))).astype(np.float32)
        example = replace(example, noisy=example.noisy + example.clean.std() * whine)
        self.check_playing(example, Mode(), 50)
        heard = analyse(self.library, example, Mode()).noisy[0, 3 * HOP : -HOP].numpy()
        self.assertLess(abs(heard[-16000:] @ whine[-16000:]) / 8000, 0.03)

    def test_the_judged_band_of_a_full_band_example_is_what_is_played(self):
        full = self.example.changed(lambda signal: soxr.resample(signal, 16000, 48000))
        for mode in MODES:
            self.check_playing(replace(full, rate_hz=48000), mode, 35)

    def test_the_gradients_in_c_equal_pytorchs(self):
        for mode in MODES:
            frames = analyse(self.library, self.example, mode)
            frames = join([frames.cut(60, 60), frames.cut(200, 60)])
            gradients = []
            for recurrences in NativeRecurrences(self.library), None:
                model = self.shipped_model(recurrences)
                loss = total(Loss()(frames, mode.low_latency, model(*frames.inputs, mode.lag)))
                parameters = list(model.parameters())
                gradients.append(torch.autograd.grad(loss, parameters, allow_unused=True))
            for ours, theirs in zip(*gradients, strict=True):
                if theirs is not None and theirs.any():
                    self.assertGreater(agreement_db(ours, theirs), 35, mode)

    def test_a_step_keeps_to_its_device(self):
        """PyTorch's meta device refuses tensors of the CPU, as a GPU would."""
        for mode in MODES:
            frames = analyse(self.library, self.example, mode).cut(0, 56).to("meta")
            model = Model().to("meta")
            estimate = model(*frames.inputs, mode.lag, model.new_state(1))
            total(Loss().to("meta")(frames, mode.low_latency, estimate)).backward()
            self.assertTrue(model.encoder.matrix.grad.is_meta)

    def test_chunks_give_what_the_whole_gives(self):
        frames = analyse(self.library, self.example, Mode(Lag.LOOK_AHEAD))
        for recurrences in NativeRecurrences(self.library), None:
            model = self.shipped_model(recurrences).requires_grad_(False)
            state = model.new_state(1)
            chunks = [model(*frames.cut(at, 100).inputs, Lag.LOOK_AHEAD, state) for at in (0, 100)]
            whole = model(*frames.cut(0, 200).inputs, Lag.LOOK_AHEAD)
            for name in "removal", "music_logits":
                joined = torch.cat([getattr(chunk, name) for chunk in chunks], 1)
                self.assertGreater(agreement_db(joined, getattr(whole, name)), 80)

    def test_the_layout_in_c_is_the_models(self):
        self.assertEqual(SHIPPED.with_name("layout.h").read_text(), layout_header(Model()))

    def test_room_tone_that_is_left_costs_the_same_however_quiet(self):
        frames = analyse(self.library, self.example, Mode())
        hiss = torch.randn(frames.noisy.shape, generator=torch.Generator().manual_seed(1))

        def residue(level_db, removal):
            pause = replace(frames, noisy=hiss * 10 ** (level_db / 20), target=0 * hiss)
            removals = torch.full_like(pause.whitened, removal)
            return float(Loss().sound_terms(pause, False, removals)["residue"])

        for level_db in -20, -48:
            self.assertAlmostEqual(residue(level_db, 0), 1, delta=0.02)
            self.assertAlmostEqual(residue(level_db, 0.99), 0.26, delta=0.02)

    def test_a_short_leak_counts_by_its_power_but_not_just_after_a_word(self):
        def pause_db(leak):
            speech, noise = torch.zeros(1, 200), torch.full((1, 200), 0.1)
            speech[:, :81] = 1
            error = torch.zeros(1, 200)
            error[:, leak] = 0.1
            return float(Moments(speech, noise, error).pause_db())

        self.assertEqual(pause_db(slice(0)), 0)
        self.assertAlmostEqual(pause_db(slice(200)), 37, delta=0.01)
        self.assertAlmostEqual(pause_db(slice(150, 160)), 27, delta=0.01)
        self.assertEqual(pause_db(slice(90, 100)), 0)

    def test_a_leak_counts_as_the_openings_only_before_a_streams_first_word(self):
        def opening_db(leak, is_start=True):
            speech, noise = torch.zeros(1, 200), torch.full((1, 200), 0.1)
            speech[:, 56:60] = 1
            error = torch.zeros(1, 200)
            error[:, leak] = 0.1
            return float(Moments(speech, noise, error).opening_db(torch.tensor([is_start])))

        self.assertAlmostEqual(opening_db(slice(5)), 18, delta=0.1)
        self.assertEqual(opening_db(slice(5), is_start=False), 0)
        self.assertEqual(opening_db(slice(50, 200)), 0)
        frames = analyse(self.library, self.example, Mode())
        self.assertEqual([bool(frames.cut(at, 50).is_start) for at in (0, 50)], [True, False])

    def test_a_breath_counts_only_where_it_stands_above_the_noise(self):
        frames = analyse(self.library, self.example, Mode())
        breath = 0.02 * torch.randn(frames.noisy.shape, generator=torch.Generator().manual_seed(1))

        def fading_db(noise_gain, removal):
            soft = replace(frames, noisy=breath + noise_gain * breath.flip(1), target=breath)
            removals = torch.full_like(soft.whitened, removal)
            return float(Loss().sound_terms(soft, False, removals)["fading_db"])

        self.assertEqual(fading_db(0.1, 0), 0)
        self.assertGreater(fading_db(0.1, 1), 20)
        self.assertEqual(fading_db(2, 1), 0)

    def test_the_room_share_marks_reflections_and_not_noise(self):
        first_half = np.arange(len(self.example.noisy)) < len(self.example.noisy) // 2
        room = (self.example.noisy - self.example.clean) * first_half
        example = replace(self.example, dereverb=1.0, reverberation=room)
        shares = analyse(self.library, example, Mode()).room_shares[0, :, 10:160]
        self.assertGreater(shares[10:190].mean(), 0.99)
        self.assertLess(shares[210:].mean(), 0.01)
        self.assertTrue(analyse(self.library, self.example, Mode()).room_shares.isnan().all())

    def test_a_faultless_output_with_silent_pauses_does_not_annoy(self):
        frames = analyse(self.library, self.example, Mode())
        speech = frames.target.clone()
        speech[:, speech.shape[1] // 2 :] = 0

        def annoyance(signal):
            faultless = replace(frames, target=signal, noisy=signal)
            terms = Loss().sound_terms(faultless, False, torch.zeros_like(frames.whitened))
            return float(terms["annoyance"])

        self.assertTrue(speech.any())
        self.assertAlmostEqual(annoyance(speech), annoyance(0 * speech), delta=1e-3)

    def test_a_primed_example_returns_backwards_to_its_start(self):
        seconds = np.arange(12, dtype=np.float32)
        example = primed(Example(seconds, -seconds, rate_hz=1, noise_type=0))
        self.assertEqual(list(example.clean), [0, 1, 2, 3, 1, 0, 0, 1, 2, 3, 4, 5])
        self.assertEqual(list(example.noisy), list(-example.clean))
        self.assertIs(primed(self.example), self.example)

    def test_priming_never_cuts_a_late_voice_down_to_its_residue(self):
        for residue in 1e-7, 0.03:
            voice = np.array([residue] * 6 + [1] * 6, np.float32)
            example = Example(voice, voice + 0.1, rate_hz=1, noise_type=0)
            self.assertIs(primed(example), example)
        noise_alone = Example(0 * voice, voice, rate_hz=1, noise_type=0)
        self.assertLess(primed(noise_alone).noisy.max(), 1)

    def test_the_weights_file_survives_a_round_trip(self):
        model, again, path = self.shipped_model(), Model(), self.root / "again.bin"
        save_weights(model, path)
        load_weights(again, path)
        torch.testing.assert_close(again.state_dict(), model.state_dict())
        self.assertLessEqual(SHIPPED.stat().st_size, 2**21)
        with self.assertRaisesRegex(ValueError, "not a weights file"):
            load_weights(again, Path(MODULE))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
