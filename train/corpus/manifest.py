"""Reads manifest.json, which names every recording that training may use."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from train.corpus.store import KINDS, CorpusError, Part, Split

DEFAULT = Path(__file__).with_name("manifest.json")
# The weights are under the GPL, version 2 or later, so "version 2 only" is not among these.
LICENCES = (
    *("public domain", "CC0", "CC BY", "CC BY 3.0", "CC BY 4.0"),
    *("MIT", "BSD-like", "GPL-2+"),
)


@dataclass(frozen=True)
class Origin:
    """A commit of the GitHub repository `owner/name`, a Debian package, or a local folder."""

    name: str
    version: str

    @property
    def is_local(self) -> bool:
        return self.name.startswith("/")

    @property
    def is_git(self) -> bool:
        return "/" in self.name and not self.is_local


@dataclass(frozen=True)
class Rule:
    """Takes the files whose whole path matches `paths`. Templates may use its groups: {1}, {2}."""

    origin: Origin
    paths: str
    kind: str = ""  # empty where the terms give it
    group: str = "{source}/{stem}"
    # Files of one name are consecutive pieces of a recording. The first rule to give a name wins.
    name: str = "{path}"


@dataclass(frozen=True)
class Terms:
    """Where the licence of each file is stated; see terms.py."""

    format: str
    origin: Origin
    paths: str
    kinds: dict[str, str] = field(default_factory=dict)
    refused: str = ""  # a pattern: files whose credit holds it are left out


@dataclass(frozen=True)
class Source:
    name: str
    part: Part
    content: str
    credit: str
    licences: Sequence[str]
    rules: Sequence[Rule]
    terms: Terms | None = None
    split: Split | None = None  # for all of it, in place of the hash
    held_out: Sequence[str] = ()  # groups for validation, whatever their hash
    denoise_below_db: float = 0.0  # speech with a lower SNR goes through DeepFilterNet

    @property
    def origins(self) -> list[Origin]:
        users: list[Rule | Terms] = [*self.rules, *([self.terms] if self.terms else [])]
        return list(dict.fromkeys(user.origin for user in users))


def read(path: Path = DEFAULT) -> list[Source]:
    try:
        entries = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise CorpusError(f"cannot read the manifest {path}: {error}") from error
    if not isinstance(entries, dict):
        raise CorpusError(f"{path} must hold an object with an entry for each source")
    sources = []
    for name, entry in entries.items():
        try:
            sources.append(_checked(_source(name, **entry)))
        except (TypeError, ValueError, re.error) as error:
            raise CorpusError(f"{path}: source {name}: {error}") from error
    return sources


def _origin(text: str) -> Origin:
    if not re.fullmatch(r"\w[\w.-]*/[\w.-]+@[0-9a-f]{40}|[a-z0-9][a-z0-9.+-]+@\d[\w.+~:-]*", text):
        raise ValueError(f"{text!r} is neither owner/name@full-commit nor package@version")
    return Origin(*text.split("@"))


def _source(name: str, origin: str, rules: list[Any], terms: Any = None, **rest: Any) -> Source:
    def located(entry: dict[str, Any]) -> dict[str, Any]:
        return {**entry, "origin": _origin(entry.get("origin", origin))}

    return Source(
        name=name,
        rules=[Rule(**located(rule)) for rule in rules],
        terms=Terms(**located(terms)) if terms else None,
        **rest,
    )


def _checked(source: Source) -> Source:
    if not re.fullmatch(r"[a-z0-9-]+", source.name):
        raise ValueError("a name takes only small letters, digits and hyphens")
    if source.part not in KINDS:
        raise ValueError(f"the part must be one of {', '.join(KINDS)}")
    if source.split not in (None, "train", "validation"):
        raise ValueError("the split must be train or validation")
    if not (source.credit and source.licences and source.rules):
        raise ValueError("it needs a credit, a licence and a rule")
    for licence in source.licences:
        if licence not in LICENCES:
            raise ValueError(f"the licence {licence!r} is not among {', '.join(LICENCES)}")
    given = list(source.terms.kinds.values()) if source.terms else []
    for kind in given + [rule.kind for rule in source.rules if rule.kind or not given]:
        if kind not in KINDS[source.part]:
            raise ValueError(f"{kind!r} is not a kind of {source.part}")
    for rule in source.rules:
        _check_templates(rule)
    return source


def _check_templates(rule: Rule) -> None:
    groups = [""] * (1 + re.compile(rule.paths).groups)
    for template in (rule.group, rule.name):
        try:
            template.format(*groups, source="", path="", stem="")
        except LookupError as error:
            raise ValueError(f"the template {template} names what {rule.paths} lacks") from error
