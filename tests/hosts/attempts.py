"""scenario.py tries again only when the machine is to blame."""

import sys
from pathlib import Path

import sandbox
from sandbox import real_time


def is_first_attempt(box):
    """These fixtures are given a scratch folder as their build folder."""
    mark = box.build / "attempted"
    is_first = not mark.exists()
    mark.touch()
    return is_first


@real_time
def wrong_once(box):
    assert not is_first_attempt(box)


@real_time
def wrong_once_without_dropout(box):
    with sandbox.excused_by(dropout_count=0):
        assert not is_first_attempt(box)


@real_time
def wrong_once_in_dropout(box):
    with sandbox.excused_by(dropout_count=1):
        assert not is_first_attempt(box)


@real_time
def always_wrong_in_dropout(box):
    with sandbox.excused_by(dropout_count=1):
        assert not box


@real_time
def server_fails_once(box):
    script = "exit 1" if is_first_attempt(box) else "touch ready; exec cat"
    box.start_server((box.home / "ready").exists, "sh", "-c", script)


@real_time
def host_fails_once(box):
    box.start("sh", "-c", "exit 1" if is_first_attempt(box) else "touch ready; exec cat")
    box.wait_for("the host", (box.home / "ready").exists)


def retries(box):
    runner = Path(sandbox.__file__).with_name("scenario.py")
    verdicts = {
        wrong_once: 1,
        wrong_once_without_dropout: 1,
        wrong_once_in_dropout: 0,
        always_wrong_in_dropout: 1,
        server_fails_once: 0,
        host_fails_once: 1,
    }
    for fixture, status in verdicts.items():
        folder = box.home / fixture.__name__
        folder.mkdir()
        result = box.attempt(sys.executable, runner, __file__, fixture.__name__, folder)
        assert result.returncode == status, f"{fixture.__name__}: status {result.returncode}"
        assert status == 0 or "AssertionError" in result.stderr, result.stderr
