"""Turns presets and controls, named as kalm-render names them, into the library's numbers."""

import numbers
from collections.abc import Mapping

import numpy as np

from ._library import tables

Value = float | bool | str

CONTROLS: tuple[str, ...] = tuple(tables["controls"])
PRESETS: tuple[str, ...] = tuple(tables["presets"])

_SWITCH_WORDS = {"off": 0, "on": 1}


def _plain(name: str) -> str:
    return name.casefold().replace("_", "-")


def _preset(name: str) -> Mapping[str, float]:
    for key, preset in tables["presets"].items():
        if _plain(str(name)) in (key, _plain(preset["label"])):
            return dict(preset["controls"])
    raise ValueError(f"there is no preset {name!r}; choose from {', '.join(PRESETS)}")


def _choice(word: str, choices: Mapping[str, int]) -> int | None:
    """The choice with this label, or the only one that has this word in its label."""
    labels = {_plain(label): value for label, value in choices.items()}
    found = [value for label, value in labels.items() if _plain(word) in label.split()]
    return labels.get(_plain(word), found[0] if len(found) == 1 else None)


def _number(name: str, value: object) -> float:
    control = tables["controls"][name]
    choices = _SWITCH_WORDS if control["is_switch"] else control["choices"]
    number = _choice(value, choices) if isinstance(value, str) else value
    if isinstance(number, bool | np.bool_):
        number = int(number) if control["is_switch"] else None
    if isinstance(number, numbers.Real):
        amount = float(number)
        is_in_range = control["minimum"] <= amount <= control["maximum"]
        if amount in choices.values() if choices else is_in_range:
            return amount
    if control["is_switch"]:
        allowed = "True or False"
    else:
        allowed = ", ".join(map(repr, choices)) or f"{control['minimum']} to {control['maximum']}"
    raise ValueError(f"{name} cannot be {value!r}; it takes {allowed}")


def settings(
    preset: str | None, controls: Mapping[str, Value], channel_count: int
) -> dict[int, float]:
    """The values by KalmControl. A control that is named overrides the preset."""
    result = {}
    for name, value in {**({} if preset is None else _preset(preset)), **controls}.items():
        if name not in CONTROLS:
            raise TypeError(f"there is no control {name!r}; choose from {', '.join(CONTROLS)}")
        control, number = tables["controls"][name], _number(name, value)
        if channel_count == 1 and not control["is_in_mono"] and number != control["default"]:
            raise ValueError(f"{name} needs a channel for each microphone, and this is mono")
        result[control["id"]] = number
    return result
