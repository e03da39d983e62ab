"""The corpus loader and the mixer, on a generated corpus."""

import sys
import tempfile
import unittest
from pathlib import Path

try:
    import numpy as np
    from scipy.signal import welch
    from tiny_corpus import SPEAKER_COUNT, write_corpus

    from train.corpus.loading import CorpusError, in_split, load_noise, load_speech
    from train.mixing.knocks import knocks
    from train.mixing.mixer import Mixer
    from train.mixing.noises import KINDS
    from train.sounds.augmentation import FLAT
    from train.sounds.laughter import laughing
    from train.sounds.onsets import add_onsets
    from train.sounds.signals import LEVEL_FRAME, RATE_HZ, frame_powers
except ModuleNotFoundError as error:
    if error.name not in ("numpy", "scipy", "soundfile"):
        raise
    print(f"skipped: {error}; see train/requirements.txt")
    sys.exit(77)

COUNT = 2 * RATE_HZ + 1


class MixerTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.root = Path(folder.name)
        cls.speech, cls.noise, cls.cache = write_corpus(cls.root)
        cls.mixer = Mixer(cls.speech, cls.noise, cls.cache, "train", pool_size=1)
        cls.examples = [cls.mixer.example(seed, COUNT) for seed in range(200)]

    def test_examples_are_whole_and_in_range(self):
        for example in self.examples:
            for signal in (example.clean, example.noisy):
                self.assertEqual((signal.shape, signal.dtype), ((COUNT,), np.float32))
                self.assertLessEqual(np.abs(signal).max(), 1)

    def test_examples_hold_speech_noise_and_both(self):
        contents = {(e.clean.any(), (e.noisy != e.clean).any()) for e in self.examples}
        self.assertEqual(contents, {(True, True), (True, False), (False, True)})

    def test_nothing_lies_above_the_bandwidth(self):
        narrow = [e for e in self.examples if e.bandwidth_hz < RATE_HZ / 2]
        self.assertGreater(len(narrow), 20)
        for example in narrow:
            hz, power = welch(example.noisy, RATE_HZ, nperseg=512)
            self.assertLess(power[hz > example.bandwidth_hz + 200].sum(), 1e-3 * power.sum())

    def test_the_cache_changes_no_example(self):
        again = Mixer(self.speech, self.noise, self.cache, "train", pool_size=1)
        for seed in (7, 3):
            example = again.example(seed, COUNT)
            np.testing.assert_array_equal(example.noisy, self.examples[seed].noisy)
        self.assertFalse(np.array_equal(self.examples[3].noisy, self.examples[7].noisy))

    def test_onsets_lead_into_phrases_and_leave_the_pauses(self):
        phrase = np.r_[np.zeros(RATE_HZ // 2), np.ones(RATE_HZ // 2)].astype(np.float32)
        speech = np.tile(phrase, 60)
        add_onsets(np.random.default_rng(0), speech)
        added = speech.reshape(60, -1) - phrase
        self.assertTrue(5 < added.any(axis=1).sum() < 25)
        self.assertFalse(added[:, : RATE_HZ // 4].any() or added[:, RATE_HZ * 6 // 10 :].any())

    def test_knocks_are_sparse_and_about_as_loud_as_speech(self):
        rng, noises = np.random.default_rng(0), self.mixer._noises
        powers = np.stack(
            [frame_powers(knocks(rng, noises, 6 * RATE_HZ, FLAT, FLAT)) for _ in range(20)]
        )
        self.assertTrue(0.02 < np.median(powers.max(axis=1)) < 2)
        self.assertLess((powers > 1e-3).mean(), 0.25)

    def test_laughter_pulses_a_few_times_a_second(self):
        vowel = np.sqrt(2) * np.sin(np.arange(8 * RATE_HZ, dtype=np.float32) * 0.07)
        for seed in range(5):
            powers = frame_powers(laughing(np.random.default_rng(seed), vowel))
            hz, strength = welch(np.sqrt(powers), RATE_HZ / LEVEL_FRAME, nperseg=50)
            self.assertTrue(3 <= hz[strength.argmax()] <= 8)

    def test_splits_share_no_speaker_and_no_recording(self):
        splits = ("train", "validation")
        speakers = [name for s in splits for name in load_speech(self.speech, self.cache, s)]
        self.assertCountEqual(speakers, [f"set/speaker{i}" for i in range(SPEAKER_COUNT)])
        train, validation = (load_noise(self.noise, self.cache, s, KINDS) for s in splits)
        self.assertEqual(set(train), {"street", "events", "other"})
        self.assertEqual((len(train["street"]), len(validation["street"])), (1, 1))
        self.assertNotEqual(len(train["street"][0]), len(validation["street"][0]))

    def test_more_data_does_not_reshuffle_the_splits(self):
        names = [str(number) for number in range(200)]
        self.assertLess(in_split(names[:100], "validation"), in_split(names, "validation"))

    def test_bad_input_names_its_cause(self):
        broken = self.root / "broken"
        broken.mkdir()
        with self.assertRaisesRegex(CorpusError, "no audio files under .*broken"):
            load_speech(broken, self.cache, "train")
        (broken / "text.wav").write_text("not audio")
        with self.assertRaisesRegex(CorpusError, r"cannot read .*text\.wav"):
            load_speech(broken, self.cache, "train")
        with self.assertRaisesRegex(CorpusError, "not 'test'"):
            load_speech(self.speech, self.cache, "test")
        with self.assertRaisesRegex(ValueError, "not 10"):
            self.mixer.example(0, 10)


if __name__ == "__main__":
    unittest.main()
