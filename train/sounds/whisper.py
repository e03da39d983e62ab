"""Whisper-like speech at 16 kHz: the LPC envelope of each frame, excited by noise."""

import numpy as np
from scipy import fft

from train.sounds import stft
from train.sounds.signals import TINY, Rng, Signal, white

LPC_ORDER = 18


def _lpc_envelope(power: Signal) -> Signal:
    """Amplitude of each frame's all-pole model, by Levinson-Durbin."""
    lags = fft.irfft(power)[:, : LPC_ORDER + 1].astype(np.float64)
    # The lag window widens the formants, so that none rings at the harmonic of a high voice.
    lags *= np.exp(-0.5 * (0.035 * np.arange(LPC_ORDER + 1)) ** 2)
    error = lags[:, 0] * 1.0001 + TINY
    predictor = np.zeros_like(lags)
    predictor[:, 0] = 1
    for order in range(1, LPC_ORDER + 1):
        reflection = -np.einsum("ij,ij->i", predictor[:, :order], lags[:, order:0:-1]) / error
        predictor[:, 1 : order + 1] += reflection[:, None] * predictor[:, order - 1 :: -1]
        error *= 1 - reflection**2
    response = np.abs(fft.rfft(predictor.astype(np.float32), 2 * stft.HOP))
    envelope: Signal = np.sqrt(error).astype(np.float32)[:, None] / response
    return envelope


def whispered(rng: Rng, speech: Signal) -> Signal:
    # Without the glottal pulse there is little below the first formant.
    bass_cut = 1 / (1 + (rng.uniform(400, 900) / np.maximum(stft.BIN_HZ, 1)) ** 4)
    envelope = _lpc_envelope((stft.power(stft.analyse(speech)) * bass_cut).astype(np.float32))
    return stft.synthesise(stft.analyse(white(rng, len(speech))) * envelope, len(speech))
