"""Sources for recordings that are not in the manifest, but in somebody's own folders."""

import hashlib
import re
from pathlib import Path

from train.corpus.manifest import Origin, Rule, Source
from train.corpus.origins import FolderTree
from train.corpus.store import KINDS, CorpusError, Part

_AUDIO = r"(?i:[^/]*\.(?:wav|flac|ogg|opus|mp3|aiff?))"
_USUAL_KINDS = {"speech": "speech", "noise": "events", "rooms": "room"}


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def own_source(part: Part, folder: Path) -> Source:
    """Each subfolder holds a speaker, a room, or a kind of noise that it is named after."""
    folder = folder.resolve()
    paths = [path for path in FolderTree(folder).paths() if re.fullmatch(f"(.*/)?{_AUDIO}", path)]
    if not paths:
        raise CorpusError(f"{folder} is not a folder with audio files")
    # The version changes with the files, so that a second run collects them again.
    states = [(path, (folder / path).stat().st_mtime_ns) for path in paths]
    origin, usual = Origin(str(folder), _digest(states)), _USUAL_KINDS[part]
    alone = "{source}/{path}"
    if part == "noise":
        rules = [Rule(origin, f"{kind}/(.*/)?{_AUDIO}", kind, alone) for kind in KINDS[part]]
    else:
        rules = [Rule(origin, f"([^/]+)/(.*/)?{_AUDIO}", usual, "{source}/{1}")]
    rules.append(Rule(origin, f"(.*/)?{_AUDIO}", usual, alone))
    used = [rule for rule in rules if any(re.fullmatch(rule.paths, path) for path in paths)]
    return Source(f"own-{part}-{_digest(origin.name)}", part, "", "", (), used)
