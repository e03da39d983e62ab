"""The files of a pinned git commit or Debian package."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Protocol

from train.corpus.manifest import Origin
from train.corpus.store import CorpusError

# Some mirrors lack larger files. Leaving them out makes every copy give the same corpus.
LARGEST_GIT_FILE = 4 * 2**20 - 1


class Tree(Protocol):
    def paths(self) -> list[str]: ...

    def read(self, path: str) -> bytes: ...


def _run(*command: str | Path, folder: Path | None = None) -> bytes:
    try:
        result = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    except FileNotFoundError as error:
        raise CorpusError(f"collecting needs {command[0]}, which is not installed") from error
    if result.returncode != 0:
        cause = result.stderr.decode(errors="replace").strip()
        raise CorpusError(f"`{' '.join(map(str, command))}` failed: {cause}")
    return result.stdout


class GitTree:
    def __init__(self, folder: Path, commit: str) -> None:
        self._folder = folder
        self._blobs = {}
        listing = _run("git", "-C", folder, "ls-tree", "-r", "-l", "-z", commit)
        for line in listing.decode(errors="replace").split("\0")[:-1]:
            details, path = line.split("\t", 1)
            _, _, blob, size = details.split()
            if size.isdigit() and int(size) <= LARGEST_GIT_FILE:
                self._blobs[path] = blob

    def paths(self) -> list[str]:
        return sorted(self._blobs)

    def read(self, path: str) -> bytes:
        return _run("git", "-C", self._folder, "cat-file", "blob", self._blobs[path])


class FolderTree:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def paths(self) -> list[str]:
        files = (path for path in self._folder.rglob("*") if path.is_file() and path.name[0] != ".")
        return sorted(
            str(path.relative_to(self._folder)) for path in files if not path.is_symlink()
        )

    def read(self, path: str) -> bytes:
        return (self._folder / path).read_bytes()


def open_tree(origin: Origin, downloads: Path, copies: Path | None) -> Tree:
    """From `copies/owner+name[/repo]` if that is there, else downloaded once into `downloads`."""
    if origin.is_local:
        return FolderTree(Path(origin.name))
    name = origin.name.replace("/", "+")
    if origin.is_git and copies is not None:
        for copy in (copies / name / "repo", copies / name):
            if copy.is_dir():
                return GitTree(copy, origin.version)
    folder = downloads / f"{name}@{origin.version}"
    if not folder.exists():
        _download(origin, folder.absolute())
    return GitTree(folder, origin.version) if origin.is_git else FolderTree(folder)


def _download(origin: Origin, folder: Path) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(dir=folder.parent))
    files = scratch / "files"
    try:
        if origin.is_git:
            address = f"https://github.com/{origin.name}.git"
            _run("git", "init", "--quiet", "--bare", files)
            _run("git", "-C", files, "fetch", "--quiet", "--depth=1", address, origin.version)
        else:
            _run("apt-get", "download", f"{origin.name}={origin.version}", folder=scratch)
            _run("dpkg-deb", "--extract", next(scratch.glob("*.deb")), files)
            # Games keep their music in zip files of this name.
            for archive in list(files.rglob("*.pk3")):
                shutil.unpack_archive(archive, archive.with_suffix(""), "zip")
        # Another job may have needed the same origin.
        if not folder.exists():
            files.rename(folder)
    finally:
        shutil.rmtree(scratch)
