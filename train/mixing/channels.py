"""The rate and the band of an example, which its speech and its noise share."""

from dataclasses import dataclass

from train.sounds.augmentation import band_limit, handset
from train.sounds.filtering import Curve, filtered
from train.sounds.rates import upsampled
from train.sounds.signals import (
    FULL_HZ,
    TELEPHONE_HZ,
    WIDE_HZ,
    Rng,
    Signal,
    chance,
    weighted_choice,
)

# The last three are at 48 kHz: a full-band speaker, a made-up treble, and a file from 16 kHz.
# Without made-up treble the few full-band voices would be learned by heart, and treble would come
# to mean speech.
SHARES = {"telephone": 0.15, "wide": 0.4, "full": 0.335, "folded": 0.07, "resampled": 0.045}
LOW_PASS_SHARE = 0.25
LOW_PASS_HZ = (7000, 20000)


@dataclass(frozen=True)
class Channel:
    rate_hz: int
    mixing_hz: int  # 16 kHz where the band allows, which is three times quicker
    curve: Curve | None = None
    is_folded: bool = False

    def passed(self, signal: Signal) -> Signal:
        return signal if self.curve is None else filtered(signal, self.curve, self.mixing_hz)

    def delivered(self, signal: Signal) -> Signal:
        """At `rate_hz`, from a signal at `mixing_hz` that has been through the curve."""
        if self.rate_hz > self.mixing_hz:
            return upsampled(signal)
        return signal[:: self.mixing_hz // self.rate_hz]


def _telephone_line(rng: Rng) -> Curve:
    line = band_limit(TELEPHONE_HZ / 2 if chance(rng, 0.7) else rng.uniform(3500, 4000))
    return line * handset(rng) if chance(rng, 0.65) else line


def random_channel(rng: Rng) -> Channel:
    name = weighted_choice(rng, SHARES)
    if name == "telephone":
        return Channel(TELEPHONE_HZ, WIDE_HZ, _telephone_line(rng))
    if name == "resampled":
        return Channel(FULL_HZ, WIDE_HZ, _telephone_line(rng) if chance(rng, 0.3) else None)
    if name == "wide":
        # A codec or a poor resampler, of which the rate tells nothing.
        curve = band_limit(rng.uniform(3800, 8000)) if chance(rng, 0.12) else None
    else:
        curve = band_limit(rng.uniform(*LOW_PASS_HZ)) if chance(rng, LOW_PASS_SHARE) else None
    rate_hz = WIDE_HZ if name == "wide" else FULL_HZ
    return Channel(rate_hz, rate_hz, curve, name == "folded")
