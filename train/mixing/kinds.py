"""The kinds of noise: how often each comes, what generates it and what goes with it."""

from dataclasses import dataclass
from enum import IntEnum

from train.mixing.pools import Generator
from train.sounds import impact_noise as impact
from train.sounds import mouth_noise as mouth
from train.sounds import steady_noise as steady
from train.sounds.tunes import tune


class NoiseType(IntEnum):
    """KalmNoiseType of kalm.h."""

    ANY = 0
    HISS = 1
    FAN = 2
    HUM = 3
    CAR = 4
    STREET = 5
    TRAIN = 6
    BABBLE = 7
    FACTORY = 8
    COCKPIT = 9
    KEYBOARD = 10
    HOUSEHOLD = 11


@dataclass(frozen=True)
class Kind:
    share: float  # how often it is the main noise of a scene
    noise_type: NoiseType
    generators: tuple[Generator, ...]
    companions: tuple[str, ...]
    pool_factor: int = 1
    widest_speed: float = 1.35


_HOME = NoiseType.HOUSEHOLD
_INDOORS = ("household", "dishes", "doors", "keyboard")

# These come from one place, and mostly lie over a steady floor.
EVENT_KINDS = {
    "keyboard": Kind(0.075, NoiseType.KEYBOARD, (impact.keyboard, impact.mouse), _INDOORS, 2),
    "dishes": Kind(0.075, _HOME, (impact.dishes, impact.clatter), ("water", "household"), 2),
    "household": Kind(
        0.09, _HOME, (impact.bumps, impact.claps, impact.rustle), (*_INDOORS, "music"), 2
    ),
    "doors": Kind(0.055, _HOME, (impact.door_knocks,), ("household", "animals"), 2),
    "water": Kind(0.04, _HOME, (impact.water,), ("dishes", "household")),
    "breath": Kind(0.035, NoiseType.ANY, (impact.puffs,), ("household", "keyboard"), 2),
    "mouth": Kind(
        0.04, NoiseType.ANY, (mouth.pops, mouth.mouth_clicks, mouth.chewing), ("breath", "dishes")
    ),
    "appliances": Kind(0.04, _HOME, (steady.appliance,), ("dishes", "water", "household"), 3),
    "wind": Kind(0.04, NoiseType.ANY, (steady.wind,), ("street", "nature", "breath")),
    "animals": Kind(0.04, NoiseType.ANY, (), ("nature", "street", "household"), 1, 1.25),
    "babies": Kind(0.04, NoiseType.ANY, (), _INDOORS, 1, 1.15),
    "music": Kind(0.05, NoiseType.ANY, (tune,), ("crowd", "dishes", "vehicle"), 4),
    "events": Kind(0.04, NoiseType.ANY, (), ("street", "household")),
}
KINDS = {
    **EVENT_KINDS,
    "crowd": Kind(
        0.19, NoiseType.BABBLE, (), ("dishes", "dishes", "room", "music", "street"), 1, 1.15
    ),
    "vehicle": Kind(0.06, NoiseType.CAR, (steady.cabin,), ("crowd", "street", "music", "fan")),
    "street": Kind(
        0.075, NoiseType.STREET, (steady.traffic,), ("crowd", "nature", "machines", "wind")
    ),
    "railway": Kind(0.035, NoiseType.TRAIN, (impact.railway,), ("crowd", "machines", "doors")),
    "cockpit": Kind(0.008, NoiseType.COCKPIT, (steady.cockpit,), ("hiss", "hum")),
    "machines": Kind(
        0.03, NoiseType.FACTORY, (steady.engine, impact.factory), ("room", "street", "events")
    ),
    "nature": Kind(0.02, NoiseType.ANY, (), ("street", "animals", "wind")),
    "room": Kind(0.012, NoiseType.FAN, (steady.room_tone,), (*_INDOORS, "crowd")),
    "fan": Kind(0.02, NoiseType.FAN, (steady.fan,), ("keyboard", "hum", "household"), 2),
    "hum": Kind(0.01, NoiseType.HUM, (steady.hum,), ("hiss", "room", "fan"), 3, 1.0),
    "hiss": Kind(0.008, NoiseType.HISS, (steady.hiss,), ("hum", "room", "keyboard")),
    "coloured": Kind(0.02, NoiseType.ANY, (steady.coloured,), ("events", "machines", "hum")),
    "rumble": Kind(0.008, NoiseType.ANY, (steady.rumble, steady.deep_rumble), ("hiss", "room")),
}
STEADY_SHARES = {
    "hiss": 0.32,
    "fan": 0.2,
    "room": 0.2,
    "vehicle": 0.12,
    "rumble": 0.13,
    "cockpit": 0.03,
}
FLOOR_SHARES = {"room": 0.45, "hiss": 0.3, "fan": 0.2, "hum": 0.05}
