"""A mixture with its target and its labels."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from train.sounds.signals import Signal

LABELS_PER_SECOND = 125


@dataclass(frozen=True)
class Example:
    """Aligned float32 signals within ±1."""

    clean: Signal  # the target; all zero for noise alone
    noisy: Signal
    rate_hz: int  # 8000, 16000 or 48000
    noise_type: int  # the KalmNoiseType that a user would choose; 0 if none fits
    is_calm: bool = False  # the noise is steady, so whatever stands out is the voice
    dereverb: float = 0.0  # the control's setting, from 0 to 1, which `clean` follows
    # The reflections that `noisy` has and `clean` lacks, where the network has to mark them.
    reverberation: Signal | None = None
    # At LABELS_PER_SECOND: 1 where music plays, 0 where none does, and NaN where it is unclear.
    music: Signal | None = None

    def changed(self, change: Callable[[Signal], Signal]) -> "Example":
        """With the same done to each of its sounds."""
        room = None if self.reverberation is None else change(self.reverberation)
        return replace(self, clean=change(self.clean), noisy=change(self.noisy), reverberation=room)
