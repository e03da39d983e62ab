"""A private X server with a window manager, and the editor on it as a user sees and touches it."""

import numpy as np

from sandbox import require

WIDTH, HEIGHT = 1280, 1024


class Desktop:
    def __init__(self, box):
        require("Xvfb", "openbox", "xdotool")
        self.box = box
        number = box.write("display", "")
        server = f"Xvfb -displayfd 3 -fbdir . -screen 0 {WIDTH}x{HEIGHT}x24 -nolisten tcp -noreset"
        box.start_server(
            lambda: number.read_text().endswith("\n"), "sh", "-c", f"exec {server} 3>display"
        )
        box.env["DISPLAY"] = f":{number.read_text().strip()}"
        box.start_server((box.home / "managed").exists, "openbox", "--startup", "touch managed")

    def xdotool(self, *words):
        return self.box.run("xdotool", *words)

    def pixels(self):
        """As 0xRRGGBB. The server keeps them at the end of a file."""
        words = np.fromfile(self.box.home / "Xvfb_screen0", np.uint8)[-4 * WIDTH * HEIGHT :]
        return words.view("<u4").reshape(HEIGHT, WIDTH) & 0xFFFFFF

    def find(self, *criteria):
        return self.box.attempt("xdotool", "search", "--onlyvisible", *criteria).stdout.split()


class EditorWindow:
    """Asks where it is each time, since hosts move and resize it as they start."""

    def __init__(self, desktop, key="--class", pattern="^Kalm$"):
        self.desktop = desktop
        self.id = desktop.box.wait_for("the editor", lambda: desktop.find(key, pattern))[0]

    def _ask(self, *words):
        lines = self.desktop.box.attempt("xdotool", *words).stdout.split()
        return {name: int(value) for name, value in (line.split("=") for line in lines)}

    def size(self):
        geometry = self._ask("getwindowgeometry", "--shell", self.id)
        return geometry["WIDTH"], geometry["HEIGHT"]

    def _layout(self):
        box = self.desktop.box
        text = box.attempt(box.build / "tests/editor/kalm_editor_layout", *self.size())
        rows = (line.split() for line in text.stdout.splitlines())
        return {name: [int(number) for number in numbers] for name, *numbers in rows}

    def point_at(self, part):
        x, y, width, height = self._layout()[part]
        self.desktop.xdotool("mousemove", "--window", self.id, x + width // 2, y + height // 2)

    def where_is(self, colour, part):
        """A mask of the part's pixels. It moves the pointer, to find the window's corner."""
        layout = self._layout()
        x, y, width, height = layout[part]
        corner = self._ask("mousemove", "--window", self.id, 0, 0, "getmouselocation", "--shell")
        return (
            self.desktop.pixels()[corner["Y"] + y :, corner["X"] + x :][:height, :width]
            == layout[colour][0]
        )
