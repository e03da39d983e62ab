"""The collecting command on a git repository that the test makes, the reader and the credits."""

import contextlib
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from takes import Audio, hiss, np, room, talker, wav

from train.corpus import __main__ as command
from train.corpus import credits, manifest, store
from train.corpus.store import CorpusError

TERMS = b"""101 - Dog:
- [1-11-A.ogg]: clip derived from bark.wav (sounds/11/) by ann [CC-BY]
- [1-12-A.ogg]: clip derived from yelp.wav (sounds/12/) by bob [CC-BY-NC]
- [1-13-A.ogg]: clip derived from talking.wav (sounds/13/) by cy [CC0]
307 - Laughing:
- [1-14-A.ogg]: clip derived from ha.wav (sounds/14/) by di [CC0]
"""
TABLE = b"""| File | Author | License | Link |
| free.wav | ann | **CC0 1.0** | here |
| alike.wav | bob | **CC-BY-SA 4.0** | there |
"""


def commit(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    git = ["git", "-C", folder, "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-q", "--no-gpg-sign", "-m", "Add"]):
        subprocess.run([*git, *words], check=True)
    return subprocess.check_output([*git, "rev-parse", "HEAD"], text=True).strip()


class CollectingTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.copies = Path(scratch.name)
        # Git may reach only the repository made here.
        address = {"KEY_0": f"url.{cls.copies}/.insteadOf", "VALUE_0": "https://github.com/"}
        settings = {f"GIT_CONFIG_{key}": value for key, value in address.items()}
        local = mock.patch.dict(
            os.environ, settings, GIT_CONFIG_COUNT="1", GIT_ALLOW_PROTOCOL="file"
        )
        local.start()
        cls.addClassCleanup(local.stop)
        second = wav(Audio(hiss(16000, 0.1), 16000))
        files = {f"pieces/1-{n}-A-{piece}.wav": second for n in range(11, 15) for piece in (0, 1)}
        files |= {"LICENSE": TERMS, "room.wav": wav(room(44100)), "broken.wav": b"not audio"}
        files |= {"doors/credits.md": TABLE, "doors/free.wav": second, "doors/alike.wav": second}
        files |= {"ann/1.wav": wav(talker(16000, 7000)), "bob/1.wav": wav(talker(22050, 10000))}
        cls.origin = "some/sounds@" + commit(cls.copies / "some+sounds", files)
        commit(cls.copies / "some+sounds", {"ann/2.wav": files["ann/1.wav"]})
        (cls.copies / "some").mkdir()
        (cls.copies / "some/sounds.git").symlink_to(cls.copies / "some+sounds")

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name, "corpus")
        self.manifest = Path(scratch.name, "manifest.json")
        self.voices = self.source("speech", paths=r"(ann|bob)/.*", kind="speech", group="{1}")
        self.voices["held_out"] = ["bob"]
        self.rooms = self.source("rooms", paths="room.wav", kind="room") | {"split": "train"}

    def source(self, part, **rule):
        words = {"content": "sounds", "credit": "someone", "licences": ["CC0"]}
        return {"part": part, **words, "origin": self.origin, "rules": [rule]}

    def collect(self, *flags, copies=True, **sources):
        """What the command prints, with its reason if it fails."""
        self.manifest.write_text(json.dumps(sources))
        words = ["corpus", self.folder, "--manifest", self.manifest, "--jobs", 1, *flags]
        words += ["--copies", self.copies] if copies else []
        output = io.StringIO()
        with (
            mock.patch("sys.argv", list(map(str, words))),
            contextlib.redirect_stdout(output),
            contextlib.redirect_stderr(output),
        ):
            try:
                command.main()
            except SystemExit as failure:
                print(f"failed: {failure}")
        return output.getvalue()

    def test_the_pinned_commit_is_collected_and_split_by_speaker(self):
        self.assertNotIn("failed", self.collect(voices=self.voices, rooms=self.rooms))
        train, validation = (store.load(self.folder, split) for split in ("train", "validation"))
        (ann,), (bob,) = train.speech, validation.speech
        self.assertEqual((ann.group, ann.rate_hz, len(ann.pcm)), ("ann", 16000, 64000))
        self.assertEqual((bob.group, bob.rate_hz, bob.phrases.shape), ("bob", 48000, (4, 2)))
        self.assertEqual((bob.pcm.dtype, np.abs(bob.pcm).max()), (np.int16, 32000))
        self.assertEqual((len(train.rooms), len(validation.rooms)), (1, 0))

    def test_own_folders_are_collected_and_again_when_they_change(self):
        own, take = self.folder.with_name("my {1} files"), wav(talker(16000, 7000))
        for name in "talk/ann/1.WAV", "talk/ann/._1.wav", "noise/fan/a.wav", "noise/odd/b.wav":
            (own / name).parent.mkdir(parents=True, exist_ok=True)
            (own / name).write_bytes(b"junk" if "._" in name else take)
        flags = "--speech", own / "talk", "--noise", own / "noise"
        self.assertNotIn("failed", self.collect(*flags))
        splits = [store.load(self.folder, split) for split in ("train", "validation")]
        self.assertEqual({clip.kind for each in splits for clip in each.noise}, {"fan", "events"})
        self.assertEqual([clip.group[-4:] for each in splits for clip in each.speech], ["/ann"])
        (own / "talk/ann/2.wav").write_bytes(take)
        self.assertIn("1 of 2", self.collect(*flags))
        self.assertIn(
            "nowhere is not a folder with audio", self.collect("--rooms", own / "nowhere")
        )

    def test_a_download_gives_the_same_corpus_as_a_copy(self):
        self.collect(voices=self.voices)
        key = store.load(self.folder, "train").key
        store.remove(self.folder, "voices")
        self.assertIn("1 of 1", self.collect(copies=False, voices=self.voices))
        self.assertEqual(store.load(self.folder, "train").key, key)

    def test_a_second_run_does_only_what_changed(self):
        self.collect(voices=self.voices)
        key = store.load(self.folder, "train").key
        self.assertIn("0 of 1", self.collect(voices=self.voices | {"credit": "another"}))
        self.assertIn("1 of 2", self.collect(voices=self.voices, rooms=self.rooms))
        self.assertNotEqual(store.load(self.folder, "train").key, key)
        self.assertIn("rooms: removed", self.collect(voices=self.voices))
        self.assertEqual(store.load(self.folder, "train").key, key)

    def test_only_clips_with_permitted_terms_are_taken_and_credited(self):
        dogs = self.source("noise", paths=r"pieces/(1-(\d+)-A)-\d.wav", name="{1}", group="{2}")
        dogs["terms"] = {"format": "esc-50", "paths": "LICENSE", "refused": "talk"}
        dogs["terms"]["kinds"] = {"Dog": "animals"}
        doors = self.source("noise", paths=r"doors/.*\.wav", kind="doors")
        doors["terms"] = {"format": "tables", "paths": ".*/credits.md"}
        self.collect(dogs=dogs | {"split": "train"}, doors=doors | {"split": "train"})
        noise = store.load(self.folder, "train").noise
        found = [(clip.group, clip.kind, round(len(clip.pcm) / 16000)) for clip in noise]
        self.assertEqual(found, [("11", "animals", 2), ("doors/free", "doors", 1)])
        credit = (self.folder / "credits/dogs.txt").read_text()
        self.assertEqual(credit, "1-11-A: bark.wav (sounds/11/) by ann, CC-BY\n")

    def test_a_failed_source_keeps_its_old_state_and_stops_no_other(self):
        self.collect(voices=self.voices)
        broken = self.source("speech", paths="ann/1.wav|broken.wav", kind="speech")
        output = self.collect(voices=broken, rooms=self.rooms)
        self.assertIn("cannot decode broken.wav", output)
        self.assertIn("failed: train.corpus: not collected: voices", output)
        train = store.load(self.folder, "train")
        self.assertEqual(([clip.group for clip in train.speech], len(train.rooms)), (["ann"], 1))

    def test_a_bad_manifest_is_refused_with_the_cause(self):
        for change, cause in (
            ({"licences": ["CC BY-NC"]}, "the licence 'CC BY-NC'"),
            ({"origin": "some/sounds@main"}, "full-commit"),
            ({"origin": "some/sounds@" + "1" * 40}, "ls-tree"),
            ({"part": "noise"}, "'speech' is not a kind of noise"),
            ({"rules": [{"paths": "nothing", "kind": "speech"}]}, "no file of some/sounds"),
            ({"rules": [{"paths": "ann/.*", "kind": "speech", "group": "{1}"}]}, "template"),
            ({"colour": "red"}, "colour"),
        ):
            self.assertIn(cause, self.collect(voices=self.voices | change))

    def test_the_reader_names_what_is_wrong(self):
        self.assertRaisesRegex(CorpusError, "no corpus", store.load, self.folder, "train")
        self.collect(voices=self.voices)
        self.assertRaisesRegex(CorpusError, "'test'", store.load, self.folder, "test")
        next(self.folder.glob("*.pcm")).write_bytes(b"00")
        self.assertRaisesRegex(CorpusError, "cut short", store.load, self.folder, "train")


class ManifestTest(unittest.TestCase):
    def test_the_manual_credits_every_source(self):
        page = credits.PAGE.read_text(encoding="utf-8")
        current = credits.with_credits(page, manifest.read())
        self.assertEqual(page, current, "run python3 -m train.corpus.credits")

    def test_no_test_set_is_a_source(self):
        origins = " ".join(each.name for source in manifest.read() for each in source.origins)
        self.assertNotRegex(
            origins.lower(),
            "vctk|demand|noizeus|noisex|dns|ravdess|kitchen20|noise-of-life|moodist|maxine"
            "|pocketsphinx|alsa-utils",
        )

    def test_the_hash_holds_out_six_in_a_hundred(self):
        splits = [store.split_of(f"speaker/{number}") for number in range(5000)]
        self.assertAlmostEqual(splits.count("validation") / 5000, 0.06, delta=0.01)


if __name__ == "__main__":
    unittest.main()
