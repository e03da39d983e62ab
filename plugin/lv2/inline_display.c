#include "inline_display.h"

#include "graph/palette.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_WIDTH = 4096,
    // A strip this wide gets lines as thick as the editor's.
    FULL_SCALE_WIDTH = 160,
};

void inline_display_init(InlineDisplay* display, const InlineDisplayHost* host) {
    *display = (InlineDisplay){.host = host};
    atomic_init(&display->handover, HANDOVER_UNUSED);
    spectrum_graph_clear(&display->graph);
}

void inline_display_release(InlineDisplay* display) {
    plot_release(&display->plot);
    free(display->image.pixels);
    display->image = (InlineImage){0};
}

bool inline_display_is_waiting(const InlineDisplay* display) {
    return display->host && atomic_load(&display->handover) == HANDOVER_WANTED;
}

void inline_display_supply(InlineDisplay* display, const KalmSpectrum* spectrum) {
    if (inline_display_is_waiting(display)) {
        display->spectrum = *spectrum;
        atomic_store(&display->handover, HANDOVER_SUPPLIED);
        display->host->queue_draw(display->host->handle);
    }
}

static bool resize(InlineDisplay* display, int width, int height) {
    inline_display_release(display);
    Plot* plot = &display->plot;
    uint32_t* pixels = calloc((size_t)width * (size_t)height, sizeof *pixels);
    if (!pixels ||
        !plot_resize(plot, width, height, fmaxf((float)width / FULL_SCALE_WIDTH, 0.7F))) {
        free(pixels);
        return false;
    }
    display->image = (InlineImage){pixels, width, height, width * (int)sizeof *pixels};
    for (int decade_hz = 100; decade_hz <= 10000; decade_hz *= 10) {
        plot_add_column(plot, spectrum_share_at((float)decade_hz), TINT_GRID);
    }
    return true;
}

InlineImage* inline_display_render(InlineDisplay* display, uint32_t width, uint32_t max_height) {
    const Handover handover = atomic_load(&display->handover);
    if (handover == HANDOVER_SUPPLIED) {
        spectrum_graph_follow(&display->graph, &display->spectrum);
    }
    if (handover != HANDOVER_WANTED) {
        atomic_store(&display->handover, HANDOVER_WANTED);
    }

    width = width < MAX_WIDTH ? width : MAX_WIDTH;
    const uint32_t height = width * 5 / 8 < max_height ? width * 5 / 8 : max_height;
    InlineImage* image = &display->image;
    const bool fits = image->width == (int)width && image->height == (int)height;
    if (height == 0 || (!fits && !resize(display, (int)width, (int)height))) {
        return NULL;
    }
    spectrum_graph_paint(&display->graph, &display->plot,
                         (Raster){image->pixels, image->width, image->height, image->width});
    return image;
}
