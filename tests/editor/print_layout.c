// Usage: kalm_editor_layout WIDTH HEIGHT
// Prints where things are at scale 1, and the output's colour, for tests that use a real mouse.
#include "editor/layout.h"
#include "graph/palette.h"

#include <stdio.h>
#include <stdlib.h>

static void print_box(const Layout* layout, const char* name, Box box) {
    const PixelBox pixels = layout_pixels(layout, box);
    printf("%s %d %d %d %d\n", name, pixels.x, pixels.y, pixels.width, pixels.height);
}

int main(int argc, char** argv) {
    if (argc != 3) {
        fputs("Usage: kalm_editor_layout WIDTH HEIGHT\n", stderr);
        return EXIT_FAILURE;
    }
    const Layout layout =
        layout_for((int)strtol(argv[1], NULL, 10), (int)strtol(argv[2], NULL, 10), 1.0);
    print_box(&layout, "spectrum", layout.spectrum);
    print_box(&layout, "reduction", layout.widgets[WIDGET_REDUCTION]);
    printf("output_colour %d\n", COLOUR_OUTPUT);
    return EXIT_SUCCESS;
}
