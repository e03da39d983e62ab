"""The mixer and its sounds, on a generated corpus."""

import re
import sys
import tempfile
import unittest
from collections import Counter
from dataclasses import replace
from pathlib import Path
from unittest import mock

try:
    import numpy as np
    from scipy.signal import correlate, fftconvolve, welch, windows
    from tiny_corpus import write_corpus

    from train.corpus.store import NOISE_KINDS, CorpusError, load, write
    from train.mixing import channels, mixer, voices
    from train.mixing.devices import clipped, compressed, suppressed
    from train.mixing.example import Example
    from train.mixing.gates import gated
    from train.mixing.interludes import insert
    from train.mixing.kinds import KINDS, NoiseType
    from train.mixing.knocks import knocks
    from train.mixing.masking import masked_part
    from train.mixing.mixer import Mixer
    from train.mixing.recordings import Recordings
    from train.mixing.rooms import Rooms
    from train.mixing.scenes import Scenes
    from train.mixing.talkers import capped
    from train.sounds.augmentation import mute
    from train.sounds.filtering import convolved
    from train.sounds.held_voice import held_voice, stretched_vowel
    from train.sounds.laughter import laugh
    from train.sounds.onsets import add_inhalations, add_onsets, add_plosives, airflow
    from train.sounds.rates import narrowed, upsampled, widened
    from train.sounds.reverberation import shortened
    from train.sounds.signals import (
        FULL_HZ,
        LEVEL_FRAME_S,
        WIDE_HZ,
        active_rms,
        frame_powers,
        rms,
        white,
    )
    from train.sounds.steady_noise import appliance, deep_rumble
except ModuleNotFoundError as error:
    if error.name not in ("numpy", "scipy", "soundfile"):
        raise
    print(f"skipped: {error}; see train/requirements.txt")
    sys.exit(77)

SECONDS = 2.0001


def share_above(signal, rate_hz, edge_hz):
    hz, power = welch(signal, rate_hz, nperseg=rate_hz // 32)
    return power[hz > edge_hz].sum() / power.sum()


def tone(hz, seconds, rate_hz):
    return np.sin(2 * np.pi * hz * np.arange(seconds * rate_hz) / rate_hz).astype(np.float32)


def periodicity(signal, rate_hz):
    """The best normalised correlation of 40 ms with itself a pitch period later."""
    part = signal[: rate_hz // 25]
    return correlate(signal[rate_hz // 600 : rate_hz // 17], part, "valid").max() / (part @ part)


class MixerTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.root = Path(folder.name)
        cls.corpus, cls.cache = write_corpus(cls.root)
        cls.mixer = Mixer(cls.corpus, cls.cache, "train", pool_size=1)
        cls.examples = [cls.mixer.example(seed, SECONDS) for seed in range(200)]

    def examples_of(self, scene, count, seconds=SECONDS):
        with mock.patch.object(mixer, "CONTENT_SHARES", {(True, scene): 1}):
            return [self.mixer.example(seed, seconds) for seed in range(count)]

    def test_examples_are_whole_and_in_range(self):
        plain = [self.mixer.plain_example(seed, SECONDS) for seed in range(10)]
        for example in self.examples + plain:
            shape = (round(SECONDS * example.rate_hz),)
            for signal in (example.clean, example.noisy):
                self.assertEqual((signal.shape, signal.dtype), (shape, np.float32))
                self.assertLessEqual(np.abs(signal).max(), 1)

    def test_the_shortest_and_long_examples_can_be_made(self):
        for seconds, count in ((0.1, 200), (25, 8)):
            for seed in range(count):
                self.assertTrue(np.isfinite(self.mixer.example(seed, seconds).noisy).all())

    def test_examples_hold_speech_noise_and_both(self):
        contents = {(e.clean.any(), (e.noisy != e.clean).any()) for e in self.examples}
        self.assertEqual(contents, {(True, True), (True, False), (False, True)})

    def test_rates_come_in_their_shares(self):
        self.assertEqual({example.rate_hz for example in self.examples}, {8000, 16000, 48000})
        rng = np.random.default_rng(0)
        counts = Counter(channels.random_channel(rng).rate_hz for _ in range(2000))
        for rate_hz, share in {8000: 0.15, 16000: 0.4, 48000: 0.45}.items():
            self.assertAlmostEqual(counts[rate_hz] / 2000, share, delta=0.03)

    def test_noise_types_are_those_of_the_header(self):
        header = (Path(__file__).parents[2] / "dsp/include/kalm.h").read_text()
        values = {name: int(n) for name, n in re.findall(r"KALM_NOISE_(\w+) = (\d+),\n", header)}
        self.assertEqual(values, {member.name: member.value for member in NoiseType})
        self.assertGreater(len({example.noise_type for example in self.examples}), 9)

    def test_a_noise_type_does_not_promise_a_calm_scene(self):
        examples = [self.mixer.example(seed, 0.1) for seed in range(800)]
        for noise_type in NoiseType.FAN, NoiseType.HISS:
            calm = [example.is_calm for example in examples if example.noise_type == noise_type]
            self.assertLess(np.mean(calm), 0.65)
        faint = self.examples_of(Scenes.faint, 20, 0.1)
        self.assertEqual({example.noise_type for example in faint}, {NoiseType.ANY})

    def test_every_kind_of_recording_is_used(self):
        self.assertLessEqual(set(NOISE_KINDS), set(KINDS))

    def test_nothing_lies_above_a_low_pass(self):
        with mock.patch.multiple(
            channels, SHARES={"full": 1, "folded": 1}, LOW_PASS_SHARE=1, LOW_PASS_HZ=(9000, 9000)
        ):
            limited = [(self.mixer.example(seed, SECONDS), 9000) for seed in range(20)]
        with mock.patch.object(channels, "SHARES", {"resampled": 1}):
            limited += [(self.mixer.example(seed, SECONDS), 8000) for seed in range(10)]
        for example, edge_hz in limited:
            self.assertLess(share_above(example.noisy, FULL_HZ, edge_hz + 200), 1e-4)

    def test_recordings_at_16_khz_mostly_gain_a_treble(self):
        rng, noises = np.random.default_rng(0), self.mixer._noises
        drawn = [noises.recorded(rng, "street", FULL_HZ, FULL_HZ) for _ in range(40)]
        self.assertGreater(sum(share_above(noise, FULL_HZ, 9000) > 0.01 for noise in drawn), 32)

    def test_the_target_is_aligned_and_lacks_only_reverberation(self):
        with mock.patch.multiple(voices, ROOM_SHARE=1, DEREVERB_ROOM_SHARE=1):
            examples = self.examples_of(Scenes.silence, 30)
        for example in examples:
            # By phase alone, since reverberation can tip the broad peak of a low voice.
            # Without the taper, a cut through a low note would outweigh the sound in most bins.
            taper = windows.tukey(len(example.noisy), 0.05)
            cross = np.fft.rfft(example.noisy * taper) * np.fft.rfft(example.clean * taper).conj()
            self.assertEqual(np.fft.irfft(cross / (np.abs(cross) + 1e-9)).argmax(), 0)
        self.assertGreater(sum((e.noisy != e.clean).any() for e in examples), 20)

    def test_a_faint_floor_is_not_in_the_target_but_for_its_masked_part(self):
        for rumble_share, most_db in (0, -36), (1, -22):
            with (
                mock.patch.object(mixer, "masked_part", return_value=0),
                mock.patch.multiple(voices, ROOM_SHARE=0, DEREVERB_ROOM_SHARE=0),
                mock.patch("train.mixing.scenes.FAINT_RUMBLE_SHARE", rumble_share),
            ):
                for example in self.examples_of(Scenes.faint, 20):
                    level = active_rms(example.clean, example.rate_hz)
                    floor = rms(example.noisy - example.clean) / level
                    self.assertTrue(-64 < 20 * np.log10(floor) < most_db)

    def test_a_faint_floor_is_not_in_the_targets_pauses(self):
        for rumble_share, most_db in (0, -36), (1, -22):
            with (
                mock.patch.multiple(voices, ROOM_SHARE=0, DEREVERB_ROOM_SHARE=0),
                mock.patch("train.mixing.scenes.FAINT_RUMBLE_SHARE", rumble_share),
            ):
                examples = self.examples_of(Scenes.faint, 20, 6)
            floors_db = []
            for example in examples:
                level = active_rms(example.clean, example.rate_hz)
                clean, noisy = (
                    frame_powers(signal / level, example.rate_hz)
                    for signal in (example.clean, example.noisy)
                )
                if (is_pause := clean < 1e-9).sum() >= 10:
                    floors_db.append(10 * np.log10(noisy[is_pause].mean()))
            self.assertGreater(len(floors_db), 10)
            self.assertTrue(min(floors_db) > -64 and max(floors_db) < most_db, floors_db)

    def test_rooms_keep_30_ms_in_the_target_and_then_decay_quickly(self):
        rng, rooms = np.random.default_rng(0), Rooms(load(self.corpus, "train").rooms)
        for rate_hz in (WIDE_HZ, FULL_HZ) * 15:
            short, whole = rooms.for_speech(rng, rate_hz)
            kept = rate_hz * 30 // 1000
            np.testing.assert_array_equal(short[:kept], whole[:kept])
            self.assertLess(np.sum(short[4 * kept :] ** 2), 10**-2.4 * np.sum(short[kept:] ** 2))

    def test_plain_examples_start_late_at_a_moderate_snr(self):
        examples = [self.mixer.plain_example(seed, 4) for seed in range(20)]
        self.assertEqual({example.rate_hz for example in examples}, {WIDE_HZ, FULL_HZ})
        for example in examples:
            self.assertTrue(0.49 < np.flatnonzero(example.clean)[0] / example.rate_hz < 1.51)
            ratio = active_rms(example.clean, example.rate_hz) / rms(example.noisy - example.clean)
            # Sparse noise is held down by its peaks.
            self.assertTrue(-0.1 < 20 * np.log10(ratio) < 26)

    def test_the_cache_changes_no_example(self):
        again = Mixer(self.corpus, self.cache, "train", pool_size=1)
        for seed in (7, 3):
            example = again.example(seed, SECONDS)
            np.testing.assert_array_equal(example.noisy, self.examples[seed].noisy)
        self.assertFalse(np.array_equal(self.examples[3].noisy, self.examples[7].noisy))

    def test_knocks_are_sparse_and_about_as_loud_as_speech(self):
        rng, noises = np.random.default_rng(0), self.mixer._noises
        tracks = [knocks(rng, noises, 6 * WIDE_HZ, WIDE_HZ, 2) for _ in range(20)]
        powers = np.stack([frame_powers(track, WIDE_HZ) for track in tracks])
        self.assertTrue(0.2 < np.median(powers.max(axis=1)) < 2)
        self.assertLess((powers > 1e-3).mean(), 0.25)

    def test_noise_often_breaks_into_a_calm_opening(self):
        def calm_share():
            with mock.patch.object(mixer, "CONTENT_SHARES", {(False, Scenes.varied): 1}):
                examples = [self.mixer.example(seed, SECONDS) for seed in range(80)]
            powers = [frame_powers(example.noisy, example.rate_hz) for example in examples]
            return np.mean([each[:4].mean() < 0.01 * each.mean() for each in powers])

        with mock.patch("train.mixing.scenes.ENTRANCE_SHARE", 0):
            by_chance = calm_share()
        self.assertGreater(calm_share(), by_chance + 0.12)

    def test_looped_recordings_have_no_clicks(self):
        clip = load(self.corpus, "train").noise[0]
        hum = replace(clip, pcm=(1e4 * tone(50.3, 3, WIDE_HZ)).astype(np.int16))
        noise = Recordings([hum]).play(np.random.default_rng(0), 0, 20 * WIDE_HZ)
        self.assertLess(np.abs(np.diff(noise)).max(), 320)

    def test_a_tune_is_labelled_where_it_plays(self):
        with (
            mock.patch.object(mixer, "CONTENT_SHARES", {(False, Scenes.tune): 1}),
            mock.patch("train.mixing.scenes.TUNE_FLOOR_DB", (-80, -80)),
        ):
            examples = [self.mixer.example(seed, 6) for seed in range(12)]
        for example in examples:
            powers = np.mean(example.noisy.reshape(len(example.music), -1) ** 2, axis=1)
            powers /= powers[example.music == 1].mean()
            self.assertLess(powers[example.music == 0].max(initial=0), 1e-3)
        self.assertGreater(sum((example.music == 0).any() for example in examples), 3)

    def test_dereverb_leaves_less_of_the_room_in_the_target(self):
        rooms = Rooms(load(self.corpus, "train").rooms)
        for seed in range(10):
            whole = rooms.for_speech(np.random.default_rng(seed), WIDE_HZ, 1.0)[1]
            late = [rms(shortened(whole, 0.5, WIDE_HZ, d)[200:1400]) for d in (0, 0.5, 1)]
            self.assertTrue(late[0] > late[1] > late[2] > 0)
        for example in self.examples:
            self.assertTrue(example.dereverb > 0 or example.reverberation is None)
        self.assertGreater(sum(e.reverberation is not None for e in self.examples), 20)

    def test_bad_input_names_its_cause(self):
        broken = self.root / "broken"
        with self.assertRaisesRegex(CorpusError, "no corpus in .*broken"):
            Mixer(broken, self.cache, "train")
        write(broken, "noise", "noise", load(self.corpus, "train").noise)
        with self.assertRaisesRegex(CorpusError, "broken holds no speech"):
            Mixer(broken, self.cache, "train")
        with self.assertRaisesRegex(CorpusError, "not 'test'"):
            Mixer(self.corpus, self.cache, "test")
        with self.assertRaisesRegex(ValueError, "not 0.01"):
            self.mixer.example(0, 0.01)


class SoundTest(unittest.TestCase):
    def setUp(self):
        self.rng = np.random.default_rng(0)

    def test_convolution_is_exact(self):
        for count, tap_count in ((100, 385), (50001, 385), (50001, 9000)):
            signal, taps = white(self.rng, count), white(self.rng, tap_count) / 100
            expected = fftconvolve(signal, taps)[192 : 192 + count]
            np.testing.assert_allclose(convolved(signal, taps, 192), expected, atol=1e-4)

    def test_changes_of_rate_keep_time_and_level(self):
        wide, full = tone(1234, 1, WIDE_HZ), tone(1234, 1, FULL_HZ)
        pairs = (narrowed(full), wide), (upsampled(wide), full), (widened(self.rng, wide), full)
        for made, expected in pairs:
            np.testing.assert_allclose(made[1600:-1600], expected[1600:-1600], atol=2e-3)
        self.assertLess(rms(narrowed(tone(11000, 1, FULL_HZ))[100:-100]), 1e-3)

    def test_a_folded_treble_falls_and_has_no_holes(self):
        hz, power = welch(widened(self.rng, white(self.rng, 8 * WIDE_HZ)), FULL_HZ, nperseg=256)
        levels_db = 10 * np.log10(power[(hz > 1000) & (hz < 22000)])
        self.assertLess(np.abs(np.diff(levels_db)).max(), 2)
        self.assertLess(levels_db[-1], levels_db[0] - 3)

    def word_in_hiss(self, rate_hz):
        """A tone in the sixth of eight seconds, 20 dB above the hiss."""
        word = np.pad(2**0.5 * tone(440, 1, rate_hz), (5 * rate_hz, 2 * rate_hz))
        return word, word + 0.1 * white(self.rng, len(word))

    def test_a_device_does_to_the_target_what_it_does_to_the_mixture(self):
        noisy = self.word_in_hiss(WIDE_HZ)[1]
        pair = noisy / 2, noisy
        results = [device(self.rng, pair, WIDE_HZ) for device in (compressed, suppressed)]
        for half, whole in [*results, clipped(self.rng, pair)]:
            np.testing.assert_allclose(2 * half, whole, atol=1e-5)
            self.assertGreater(rms(whole - noisy), 0.003)

    def test_automatic_gain_ducks_the_noise_from_a_word_on(self):
        for rate_hz in (WIDE_HZ, FULL_HZ):
            pair = self.word_in_hiss(rate_hz)
            with mock.patch.multiple("train.mixing.devices", THRESHOLD_DB=(-12, -12), RATIO=(2, 2)):
                gains = compressed(self.rng, pair, rate_hz)[1] / pair[1]
            np.testing.assert_allclose(gains[: rate_hz * 49 // 10], 1)
            np.testing.assert_allclose(gains[rate_hz * 51 // 10 : 6 * rate_hz], 0.5, rtol=0.05)
            self.assertGreater(gains[-1], 0.95)

    def test_a_suppressor_lowers_steady_noise_and_keeps_a_word(self):
        for rate_hz in (WIDE_HZ, FULL_HZ) * 2:
            word, mixture = self.word_in_hiss(rate_hz)
            clean, noisy = suppressed(self.rng, (word, mixture), rate_hz)
            self.assertLess(rms(noisy[: 4 * rate_hz]), 0.07)
            self.assertLess(rms(clean - word), 0.02 * rms(word))

    def test_a_gate_keeps_the_words_and_leaves_silences_shorter_than_a_frame(self):
        word = np.r_[np.zeros(2 * WIDE_HZ), np.ones(WIDE_HZ // 2), np.zeros(WIDE_HZ)]
        voice = np.tile(word.astype(np.float32), 4)
        for _ in range(10):
            cut = gated(self.rng, Example(voice, voice + 0.01, WIDE_HZ, 0), 5 * WIDE_HZ)
            self.assertEqual(len(cut.noisy), 5 * WIDE_HZ)
            words, gaps = (
                np.diff(np.flatnonzero(np.diff(is_in, prepend=False)))[::2] / WIDE_HZ
                for is_in in (cut.clean == 1, cut.noisy == 0)
            )
            self.assertGreaterEqual(len(words), 4)
            self.assertEqual(set(words), {0.5})
            self.assertTrue(0.024 < gaps.max() < 0.032)

    def test_pops_are_softer_in_a_quiet_room(self):
        phrases = np.tile(np.r_[np.zeros(WIDE_HZ), np.ones(WIDE_HZ)].astype(np.float32), 20)
        quiet, loud = phrases.copy(), phrases.copy()
        with mock.patch.multiple("train.sounds.onsets", ASPIRATION_SHARE=0, RELEASE_SHARE=0):
            for speech, noise_rms in (quiet, 0.01), (loud, 0.06):
                add_plosives(np.random.default_rng(0), speech, WIDE_HZ, noise_rms)
        self.assertGreater(rms(loud - phrases), 1.5 * rms(quiet - phrases))

    def test_blown_fricatives_lead_into_words_only_in_loud_noise(self):
        phrase = np.r_[np.zeros(WIDE_HZ), np.ones(WIDE_HZ)].astype(np.float32)
        for noise_rms, counts in (0.01, [0]), (0.2, range(12, 29)):
            speech = np.tile(phrase, 40)
            with mock.patch.multiple(
                "train.sounds.onsets", POP_SHARE=0, ASPIRATION_SHARE=0, RELEASE_SHARE=0
            ):
                add_plosives(self.rng, speech, WIDE_HZ, noise_rms)
            added = speech.reshape(40, -1) - phrase
            self.assertIn(added.any(axis=1).sum(), counts)
            first_frame_end = round((1 + LEVEL_FRAME_S) * WIDE_HZ)
            self.assertFalse(added[:, : WIDE_HZ * 3 // 4].any() or added[:, first_frame_end:].any())

    def test_no_voice_outweighs_the_rest(self):
        shares = capped(np.r_[1000, 300, np.ones(200)], 0.02)
        self.assertAlmostEqual(shares.sum(), 1)
        self.assertLess(shares.max(), 0.0201)

    def test_onsets_lead_into_phrases_and_leave_the_pauses(self):
        for rate_hz in (WIDE_HZ, FULL_HZ):
            phrase = np.r_[np.zeros(rate_hz // 2), np.ones(rate_hz // 2)].astype(np.float32)
            speech = np.tile(phrase, 60)
            add_onsets(self.rng, speech, rate_hz)
            added = speech.reshape(60, -1) - phrase
            self.assertTrue(5 < added.any(axis=1).sum() < 25)
            self.assertFalse(added[:, : rate_hz // 4].any() or added[:, rate_hz * 6 // 10 :].any())

    def test_inhalations_are_soft_and_come_just_before_a_phrase(self):
        phrase = np.r_[np.zeros(2 * WIDE_HZ), np.ones(WIDE_HZ // 2)].astype(np.float32)
        speech = np.tile(phrase, 60)
        add_inhalations(self.rng, speech, WIDE_HZ)
        added = speech.reshape(60, -1) - phrase
        self.assertTrue(8 < added.any(axis=1).sum() < 30)
        self.assertFalse(added[:, :WIDE_HZ].any() or added[:, 2 * WIDE_HZ :].any())
        self.assertLess(np.abs(added).max(), 0.5)

    def test_plosives_stay_near_their_phrases(self):
        phrase = np.r_[np.zeros(WIDE_HZ), np.ones(WIDE_HZ // 2), np.zeros(WIDE_HZ)]
        speech = np.tile(phrase.astype(np.float32), 400)
        add_plosives(self.rng, speech, WIDE_HZ)
        added = speech.reshape(400, -1) - phrase
        pop_or_stop = 1 - (1 - 0.35) * (1 - 0.25)
        for side, share in zip(np.hsplit(added, 2), (pop_or_stop, 0.5), strict=True):
            self.assertAlmostEqual(side.any(axis=1).mean(), share, delta=0.08)
        self.assertFalse(added[:, : WIDE_HZ * 8 // 10].any() or added[:, 2 * WIDE_HZ :].any())

    def test_airflow_is_deep_and_stays_near_the_words(self):
        for rate_hz in (WIDE_HZ, FULL_HZ) * 3:
            speech = np.r_[np.zeros(rate_hz), tone(300, 2, rate_hz), np.zeros(rate_hz)]
            swell = airflow(self.rng, speech.astype(np.float32), rate_hz)
            self.assertFalse(swell[: rate_hz * 8 // 10].any() or swell[-rate_hz * 8 // 10 :].any())
            self.assertTrue(0.04 < rms(swell[rate_hz:-rate_hz]) < 0.6)
            self.assertLess(share_above(swell, rate_hz, 200), 0.03)

    def test_only_a_faint_floor_stays_under_a_word_and_none_in_the_pause(self):
        hiss, word = white(np.random.default_rng(0), 2 * WIDE_HZ), np.zeros(2 * WIDE_HZ, np.float32)
        start, end = WIDE_HZ // 2, WIDE_HZ
        word[start:end] = 1
        kept = masked_part(0.003 * hiss, word, WIDE_HZ)
        held = slice(start + WIDE_HZ // 50, end + WIDE_HZ // 10)
        np.testing.assert_allclose(kept[held], 0.003 * hiss[held])
        self.assertFalse(kept[:start].any() or kept[end + WIDE_HZ // 4 :].any())
        self.assertFalse(masked_part(0.03 * hiss, word, WIDE_HZ).any())

    def test_an_appliance_runs_and_rests(self):
        for seed in range(3):
            powers = frame_powers(appliance(np.random.default_rng(seed)), FULL_HZ)
            self.assertGreater(np.median(powers) / powers.min(), 30)

    def test_a_mute_is_about_one_frame_long(self):
        for rate_hz in (WIDE_HZ, FULL_HZ):
            lengths_s = []
            for _ in range(21):
                noise = np.ones(2 * rate_hz, np.float32)
                mute(self.rng, noise, rate_hz)
                lengths_s.append(np.sum(noise == 0) / rate_hz)
            self.assertTrue(0.024 < np.median(lengths_s) < max(lengths_s) < 0.037)

    def test_laughter_pulses_a_few_times_a_second(self):
        for _ in range(5):
            bouts = np.concatenate([laugh(self.rng, tone(180, 3, WIDE_HZ)) for _ in range(3)])
            levels = np.sqrt(frame_powers(bouts, WIDE_HZ))
            hz, strength = welch(levels, 1 / LEVEL_FRAME_S, nperseg=50)
            self.assertTrue(3 <= hz[strength.argmax()] <= 8)

    def test_held_voices_stay_voiced_and_loud(self):
        vowel = tone(150, 1, FULL_HZ) + 0.5 * tone(450, 1, FULL_HZ)
        held = [held_voice(self.rng) for _ in range(6)]
        held += [stretched_vowel(self.rng, vowel, 4, FULL_HZ) for _ in range(6)]
        for voice in held:
            parts = voice.reshape(16, -1)
            self.assertGreater(np.median([periodicity(part, FULL_HZ) for part in parts]), 0.8)
            self.assertGreater(min(rms(part) for part in parts), 0.2)
        self.assertIsNone(stretched_vowel(self.rng, white(self.rng, FULL_HZ), 4, FULL_HZ))

    def test_an_interlude_replaces_speech_without_a_click(self):
        for _ in range(10):
            speech = tone(100, 6, WIDE_HZ)
            insert(self.rng, speech, np.zeros(2 * WIDE_HZ, np.float32), WIDE_HZ)
            self.assertGreater(np.sum(speech == 0), 2 * WIDE_HZ)
            self.assertLess(np.abs(np.diff(speech)).max(), 0.045)

    def test_deep_rumble_reaches_0_hz(self):
        for _ in range(6):
            hz, power = welch(deep_rumble(self.rng), FULL_HZ, nperseg=FULL_HZ)
            self.assertGreater(power[(hz > 0) & (hz < 6)].mean(), 0.4 * power[10:20].mean())


if __name__ == "__main__":
    unittest.main()
