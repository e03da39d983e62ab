"""Real speech in noise, and the check that something cleaned it."""

from pathlib import Path

import numpy as np
import soundfile

from sandbox import skip

RATE_HZ = 48000
MAX_LATENCY_FRAMES = RATE_HZ * 32 // 1000
PAUSE_FRAMES = RATE_HZ * 3 // 2
SPEECH_FOLDER = Path("/usr/share/sounds/alsa")


def level_db(signal):
    return 10 * np.log10(np.mean(np.square(signal, dtype=float)) + 1e-30)


def read(path, expected_rate_hz=RATE_HZ):
    """One row for each channel."""
    samples, rate_hz = soundfile.read(path, always_2d=True)
    assert rate_hz == expected_rate_hz, f"{path} is at {rate_hz} Hz"
    return samples.T


class NoisySpeech:
    """A pause, three phrases and a pause, in hiss 12 dB below the speech."""

    def __init__(self, channel_count=1):
        paths = [SPEECH_FOLDER / f"Front_{name}.wav" for name in ("Left", "Center", "Right")]
        if not all(path.exists() for path in paths):
            skip(f"the speech that alsa-utils installs in {SPEECH_FOLDER}")
        phrases = np.concatenate([read(path)[0] for path in paths])
        # Unequal channels show up a host that swaps or mixes them.
        gains = np.array([[1.0], [0.7]])[:channel_count]
        self.clean = gains * np.pad(phrases, PAUSE_FRAMES)
        noise = np.random.default_rng(1).normal(size=self.clean.shape)
        noise *= gains * 10 ** ((level_db(phrases) - 12) / 20)
        self.noisy = np.round((self.clean + noise) * 32768) / 32768

    def write(self, path):
        soundfile.write(path, (self.noisy.T * 32768).astype(np.int16), RATE_HZ)
        return path

    def delay_frames(self, output):
        """Differencing flattens the spectrum, so that the correlation has one sharp peak."""
        size = 1 << (output.shape[1] + self.noisy.shape[1]).bit_length()
        spectra = [np.fft.rfft(np.diff(signal[0]), size) for signal in (output, self.noisy)]
        lag = int(np.argmax(np.fft.irfft(spectra[0] * spectra[1].conj())))
        return lag if lag < size // 2 else lag - size

    def check_cleaned(self, output, delay_frames=0, noise_fall_db=12):
        """Fails unless the noise fell and the speech stayed, delayed by just so much."""
        assert len(output) == len(self.clean), f"{len(output)} channels"
        assert output.shape[1] >= self.clean.shape[1], "the output is shorter than the input"
        delay = self.delay_frames(output)
        assert delay == delay_frames, f"delayed by {delay} frames, not {delay_frames}"
        length = self.clean.shape[1] - delay
        pause = slice(length - RATE_HZ // 2, length)
        speaking = slice(PAUSE_FRAMES, self.clean.shape[1] - PAUSE_FRAMES)
        for clean, noisy, cleaned in zip(self.clean, self.noisy, output[:, delay:], strict=True):
            fall_db = level_db(noisy[pause]) - level_db(cleaned[pause])
            clean, noisy, cleaned = clean[speaking], noisy[speaking], cleaned[speaking]
            speech_gain_db = level_db(cleaned @ clean / (clean @ clean))
            snr_gain_db = level_db(noisy - clean) - level_db(cleaned - clean)
            print(
                f"noise {-fall_db:+.1f} dB, speech {speech_gain_db:+.1f} dB, "
                f"SNR {snr_gain_db:+.1f} dB, delay {delay}"
            )
            assert fall_db >= noise_fall_db, "the noise did not fall"
            assert abs(speech_gain_db) <= 1.5, "the speech did not keep its level"
            assert snr_gain_db >= 3, "the output is no closer to the clean speech"


def check_same(output, reference, delay_frames=0):
    """Fails unless they agree to within the dither of 16-bit samples."""
    length = reference.shape[1] - delay_frames
    error = output[:, delay_frames : delay_frames + length] - reference[:, :length]
    worst_steps = np.max(np.abs(error)) * 32768
    assert worst_steps <= 2.5, f"differs from the reference by up to {worst_steps:.1f} steps"


def check_command_cleans(box, *command, **options):
    """Runs a command that must turn noisy.wav into clean.wav, lined up in time."""
    speech = NoisySpeech()
    speech.write(box.home / "noisy.wav")
    (box.home / "clean.wav").unlink(missing_ok=True)
    box.run(*command, **options)
    speech.check_cleaned(read(box.home / "clean.wav"))
