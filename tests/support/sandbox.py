"""A scratch home folder and environment, in which programs meet nothing of the user's."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SKIPPED = 77
# Only a hang takes this long: tests wait for events, never for a time.
PATIENCE_S = 240


def skip(missing):
    print(f"skipped: needs {missing}")
    sys.exit(SKIPPED)


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            skip(program)


class ServerError(Exception):
    """A server did not start, or reported a dropout. This says nothing about Kalm."""


def real_time(scenario):
    """Marks a test that needs a server. It starts again after a ServerError, and nothing else."""
    scenario.spare_attempts = 2
    return scenario


@contextlib.contextmanager
def excused_by(dropout_count):
    """Turns a failed check of a recording into a ServerError, if the server reported dropouts."""
    try:
        yield
    except AssertionError as error:
        if dropout_count == 0:
            raise
        raise ServerError(f"the server reported {dropout_count} dropouts") from error


def printed_commands(page, heading):
    """The shell commands that a page of the manual prints under a heading."""
    text = (ROOT / "docs" / page).read_text()
    section = re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^#+ |\Z)", text, re.M | re.S)
    assert section, f"{page} has no heading '{heading}'"
    blocks = re.findall(r"^```sh\n(.*?)^```", section[1], re.M | re.S)
    assert blocks, f"{page} prints no command under '{heading}'"
    return "".join(blocks).replace("\\\n", "").splitlines()


class Sandbox(contextlib.ExitStack):
    """Leaving it stops the servers that it started; after a failure it shows their logs."""

    def __init__(self, home, build):
        super().__init__()
        self.home = home
        self.build = build
        self.servers = []
        self.env = {
            "PATH": os.environ["PATH"],
            "HOME": str(home),
            "LANG": "C.UTF-8",
            "TMPDIR": str(home),
            "XDG_RUNTIME_DIR": str(home),
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={home}/no-bus",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={home}/no-bus",
            "JACK_DEFAULT_SERVER": home.name,
            "JACK_NO_START_SERVER": "1",
        }

    def use_built_plugins(self):
        """Shows hosts the built plugins, and the LV2 vocabularies that name their classes."""
        vocabularies = self.home / "vocabularies"
        vocabularies.mkdir()
        for name in ("core", "units", "port-groups"):
            for bundle in list(Path("/usr").glob(f"lib*/lv2/{name}.lv2"))[:1]:
                (vocabularies / bundle.name).symlink_to(bundle)
        self.env["LV2_PATH"] = f"{self.build}/lib/lv2:{vocabularies}"
        self.env["LADSPA_PATH"] = f"{self.build}/lib/ladspa"

    def install_for_user(self):
        """Runs the script of the install-user target, as the target would start a build."""
        variables = (f"-DBUILD_DIR={self.build}", f"-DSOURCE_DIR={ROOT}")
        self.run("cmake", *variables, "-P", ROOT / "cmake/InstallForUser.cmake")

    def write(self, relative_path, text):
        path = self.home / relative_path
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def attempt(self, *command, cwd=None, timeout_s=PATIENCE_S, **env):
        return subprocess.run(
            [str(word) for word in command],
            cwd=cwd or self.home,
            env=self.env | {name: str(value) for name, value in env.items()},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=timeout_s,
        )

    def run(self, *command, **options):
        """Runs a command that must succeed, and returns what it printed."""
        print("$", *command, flush=True)
        result = self.attempt(*command, **options)
        assert result.returncode == 0, f"status {result.returncode}\n{result.stdout}{result.stderr}"
        return result.stdout

    def shell(self, line, **options):
        return self.run("bash", "-e", "-o", "pipefail", "-c", line, **options)

    def start(self, *command):
        print("$", *command, "&", flush=True)
        log = self.home / f"server-{len(self.servers)}.log"
        with log.open("w") as output:
            # jalv quits when its input ends, so that stays open.
            server = subprocess.Popen(
                command,
                cwd=self.home,
                env=self.env,
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=output,
            )
        self.servers.append(server)
        self.push(lambda error, *_: _stop(server, log, show_log=error is not None))

    def start_server(self, is_ready, *command):
        """Starts a program that does not load Kalm, and waits until it is ready."""
        self.start(*command)
        server = self.servers[-1]
        try:
            return self.wait_for(f"{command[0]} was ready", is_ready)
        except AssertionError as error:
            if any(other.poll() is not None for other in self.servers if other is not server):
                raise
            raise ServerError(f"{command[0]} did not start") from error

    def wait_for(self, what, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not (result := condition()):
            for server in self.servers:
                assert server.poll() is None, f"{server.args} ended before {what}"
            assert time.monotonic() < deadline, f"gave up waiting for {what}"
            time.sleep(0.05)
        return result


def _stop(server, log, show_log):
    server.terminate()
    server.stdin.close()
    try:
        server.wait(timeout=20)
    except subprocess.TimeoutExpired:
        server.kill()
        server.wait()
    if show_log:
        print(f"--- {server.args}\n{log.read_text(errors='replace')}")
