"""Headless Chromium, on a plain server of the built site. It can reach nothing else."""

import contextlib
import functools
import http.server
import os
import shutil
import threading
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from sandbox import PATIENCE_S, require

WEB_DIR = Path(os.environ["KALM_WEB_DIR"]).resolve()

expect.set_options(timeout=1000 * PATIENCE_S)


class _Handler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextlib.contextmanager
def _server(folder):
    handler = functools.partial(_Handler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@contextlib.contextmanager
def opened(folder=WEB_DIR / "site", microphone=None, width=1000, script=""):
    """The folder's page, after a script. Fails if it throws, or asks another server."""
    require("chromium")
    flags = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    flags += ["--use-fake-device-for-media-stream", "--autoplay-policy=no-user-gesture-required"]
    if microphone:
        flags += [
            "--use-fake-ui-for-media-stream",
            f"--use-file-for-fake-audio-capture={microphone}",
        ]
    faults = []
    with _server(folder) as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        page = browser.new_page(viewport={"width": width, "height": 860})
        page.set_default_timeout(1000 * PATIENCE_S)

        def check_request(request):
            if request.method != "GET" or not request.url.removeprefix("blob:").startswith(url):
                faults.append(request.url)

        page.on("request", check_request)
        page.on("pageerror", faults.append)
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.add_init_script(script)
        page.goto(url)
        try:
            yield page
        finally:
            print(*faults, sep="\n", end="")
        browser.close()
    assert not faults


def screenshot(page, name):
    page.screenshot(path=WEB_DIR / f"{name}.png", full_page=True)
