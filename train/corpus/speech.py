"""Makes recorded speech fit to be a target: a network keeps whatever noise its targets hold."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d, uniform_filter, uniform_filter1d
from scipy.signal import butter, sosfiltfilt

from train.corpus import audio
from train.corpus.audio import BIN_HZ, LEVEL_FRAME_S, TINY, Audio
from train.corpus.store import Clip

SHORTEST_S = 0.15
SHORTEST_BATCH_S = 8.0
LONGEST_S = 30.0
GAP_S = 0.2
FADE_S = 0.005
MOST_CLIPPED = 1e-3

RUMBLE_HZ = 50.0
QUIET_SHARE = 0.08
STEADY_SHARE = 0.06
STEADY_RANGE = 2.0
OVER_SUBTRACTION = 2.5
GAIN_FLOOR = 0.06
SPEECH_BINS = slice(round(120 / BIN_HZ), None)
# Frames this near the floor are a pause, unless speech lies within HANGOVER frames.
PAUSE_RATIO = 4.0
HANGOVER = 6

LOWEST_SNR_DB = 18.0
LOWEST_LAUGHTER_SNR_DB = 35.0
# Nothing that matters lies this far below the speech, be it a floor or not.
HARMLESS_SNR_DB = 40.0
LOWEST_BANDWIDTH_HZ = 5000.0
MOST_DENOISER_LOSS = 10 ** (-2 / 20)

PAUSE_DEPTH = 10 ** (-28 / 10)
SHORTEST_PAUSE_S = 0.16
PHRASE_MARGIN_S = 0.12


def is_usable(take: Audio) -> bool:
    """Neither empty, silent nor clipped."""
    if take.seconds < SHORTEST_S or np.ptp(take.samples) == 0:
        return False
    size = np.abs(take.samples)
    return bool(np.mean(size > 0.985 * size.max()) < MOST_CLIPPED)


def batches(takes: Iterable[Audio]) -> Iterator[Audio]:
    """One speaker's takes, joined or cut to a length that shows their floor."""
    waiting: list[Audio] = []
    for take in takes:
        if waiting and take.rate_hz != waiting[0].rate_hz:
            yield _joined(waiting)
            waiting = []
        for piece in _cut(take):
            waiting.append(piece)
            if sum(each.seconds for each in waiting) >= SHORTEST_BATCH_S:
                yield _joined(waiting)
                waiting = []
    if waiting:
        yield _joined(waiting)


def _cut(take: Audio) -> Iterator[Audio]:
    while take.seconds > LONGEST_S:
        first, last = (round(share * LONGEST_S / LEVEL_FRAME_S) for share in (1 / 3, 2 / 3))
        quietest = first + np.argmin(uniform_filter1d(audio.frame_powers(take), 15)[first:last])
        end = quietest * round(LEVEL_FRAME_S * take.rate_hz)
        yield Audio(take.samples[:end], take.rate_hz)
        take = Audio(take.samples[end:], take.rate_hz)
    yield take


def _joined(takes: list[Audio]) -> Audio:
    rate_hz = takes[0].rate_hz
    fade = np.linspace(0, 1, round(FADE_S * rate_hz), dtype=np.float32)
    rumble = butter(4, RUMBLE_HZ, "highpass", fs=rate_hz, output="sos")
    parts = []
    for take in takes:
        samples = sosfiltfilt(rumble, take.samples, padtype="even", padlen=len(fade) * 20)
        # Digital silence stays so, or the filter's ringing would pass for the floor.
        samples[maximum_filter1d(take.samples != 0, len(fade)) == 0] = 0
        samples[: len(fade)] *= fade
        samples[-len(fade) :] *= fade[::-1]
        parts += [samples, np.zeros(round(GAP_S * rate_hz))]
    return Audio(np.concatenate(parts[:-1], dtype=np.float32), rate_hz)


class Analysis:
    """The spectra of some speech, and its floor: the mean of its quietest frames."""

    def __init__(self, speech: Audio, audible: NDArray[np.bool_] | None = None) -> None:
        self.speech = speech
        self.window = audio.window_for(speech.rate_hz)
        self.spectra = audio.analyse(speech.samples, self.window)
        self.power = audio.power_of(self.spectra)
        self.energy = self.power[:, SPEECH_BINS].sum(axis=1)
        if audible is None:
            # Digital silence, and frames that overlap it, say nothing about the floor.
            silent = np.pad(self.energy <= self.energy.max() * 1e-9, 1, constant_values=True)
            audible = ~maximum_filter1d(silent, 5)[1:-1]
        self.audible = audible if audible.any() else ~audible
        frames = np.flatnonzero(self.audible)
        frames = frames[np.argsort(self.energy[frames])]
        lowest = self.energy[frames[len(frames) // 100]]
        quiet = frames[: max(3, int(QUIET_SHARE * len(frames)))]
        quiet = quiet[self.energy[quiet] <= lowest * STEADY_RANGE]
        # Else the pauses were cut or gated: the quietest frames may be the ends of words.
        self.is_steady = len(quiet) >= STEADY_SHARE * len(frames)
        self.floor = self.power[quiet].mean(axis=0)
        active = self.energy[self.energy >= self.energy.max() * audio.ACTIVE_RANGE].mean()
        self.snr_db = float(10 * np.log10((active + TINY) / (self.energy[quiet].mean() + TINY)))

    def without_floor(self) -> Audio:
        if not self.is_steady and self.snr_db < HARMLESS_SNR_DB:
            return self.speech
        # Over three frames and five bins, so that the gain opens before an onset.
        ratio = uniform_filter(self.power / (self.floor + TINY), (3, 5), mode="nearest")
        gain = np.maximum(1 - OVER_SUBTRACTION / np.maximum(ratio, 1), GAIN_FLOOR)
        # What is left of the floor would twitter in the pauses.
        speaking = self.energy > PAUSE_RATIO * self.floor[SPEECH_BINS].sum()
        near = maximum_filter1d(speaking.astype(np.float32), 2 * HANGOVER + 1)
        gain = GAIN_FLOOR + (gain - GAIN_FLOOR) * uniform_filter1d(near, 5)[:, None]
        samples = audio.synthesise(self.spectra * gain, self.window, len(self.speech.samples))
        return Audio(samples, self.speech.rate_hz)


def find_phrases(speech: Audio) -> NDArray[np.int64]:
    """First and last sample of each stretch between pauses, with a margin for soft edges."""
    frame = round(LEVEL_FRAME_S * speech.rate_hz)
    margin = round(PHRASE_MARGIN_S * speech.rate_hz)
    loud = audio.frame_powers(speech) >= audio.active_rms(speech) ** 2 * PAUSE_DEPTH
    positions = np.flatnonzero(loud) * frame
    breaks = np.flatnonzero(np.diff(positions) > SHORTEST_PAUSE_S * speech.rate_hz)
    starts = positions[np.r_[0, breaks + 1]] - margin
    ends = positions[np.r_[breaks, -1]] + frame + margin
    return np.clip(np.stack([starts, ends], axis=1), 0, len(speech.samples) - 1)


def _cleaned(before: Analysis, denoise_below_db: float) -> Audio | None:
    if before.is_steady and before.snr_db < LOWEST_SNR_DB:
        return None
    if before.snr_db >= denoise_below_db:
        return before.without_floor()
    # Only sources that ask for it need its packages.
    from train.corpus.denoiser import denoise

    denoised = denoise(before.speech)
    # A loss of level means that it took some of the voice, or that much was not a voice.
    if np.std(denoised.samples) < MOST_DENOISER_LOSS * np.std(before.speech.samples):
        return None
    return Analysis(denoised, before.audible).without_floor()


def prepare(
    batch: Audio, source: str, group: str, kind: str, denoise_below_db: float
) -> Clip | None:
    """One of `batches`, cleaned; None if it stays unfit."""
    before = Analysis(audio.working_rate(batch))
    # A held note has no pauses: its quietest frames are the voice, not a floor.
    held = kind in ("singing", "screams")
    bandwidth_hz = audio.bandwidth_hz(before.power.mean(axis=0), None if held else before.floor)
    bandwidth_hz = min(bandwidth_hz, batch.rate_hz / 2)
    if bandwidth_hz < LOWEST_BANDWIDTH_HZ:
        return None
    if kind == "laughter" and before.snr_db < LOWEST_LAUGHTER_SNR_DB:
        return None
    speech = before.speech if held else _cleaned(before, denoise_below_db)
    if speech is None:
        return None
    if not held and before.is_steady and Analysis(speech, before.audible).snr_db < HARMLESS_SNR_DB:
        return None
    if bandwidth_hz <= audio.WIDE_HZ / 2:
        speech = speech.at(audio.WIDE_HZ)
    pcm, level = audio.packed(speech)
    phrases = find_phrases(speech)
    return Clip(
        pcm, speech.rate_hz, bandwidth_hz, source, group, kind, level, before.snr_db, phrases
    )
