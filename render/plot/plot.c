#include "plot/plot.h"

#include "core/utf8.h"
#include "plot/panels.h"

#include <math.h>
#include <stdlib.h>

enum {
    WIDTH = 1200,
    HEIGHT = 910,
    LEFT = 76,
    PANEL_WIDTH = 1020,
};

struct Plot {
    Timeline timeline;
};

Plot* plot_new(int rate_hz, size_t channel_count, Failure* failure) {
    (void)failure;
    Plot* plot = allocate(1, sizeof *plot);
    timeline_init(&plot->timeline, rate_hz, channel_count);
    return plot;
}

void plot_free(Plot* plot) {
    if (plot) {
        timeline_release(&plot->timeline);
        free(plot);
    }
}

void plot_add(Plot* plot, Stretch stretch, float noise_dbfs) {
    timeline_add(&plot->timeline, stretch, noise_dbfs);
}

static void mark_passage(cairo_t* cairo, Box box, double duration_s, MusicPassage passage) {
    const double x = box.x + box.width * passage.start_s / duration_s;
    const double width = fmax(box.width * (passage.end_s - passage.start_s) / duration_s, 1);
    set_colour(cairo, (Colour){1, 0.93, 0.74});
    cairo_rectangle(cairo, x, box.y, width, box.height);
    cairo_fill(cairo);
}

static void draw(cairo_t* cairo, const Timeline* timeline, const char* title,
                 const MusicPassage* passages, size_t passage_count) {
    static const Box boxes[] = {
        {LEFT, 56, PANEL_WIDTH, TIMELINE_ROWS},
        {LEFT, 312, PANEL_WIDTH, TIMELINE_ROWS},
        {LEFT, 568, PANEL_WIDTH, 160},
        {LEFT, 764, PANEL_WIDTH, 96},
    };
    set_colour(cairo, (Colour){1, 1, 1});
    cairo_paint(cairo);
    cairo_select_font_face(cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, 16);
    char* valid_title = utf8_mended(title);
    draw_text(cairo, LEFT + PANEL_WIDTH / 2.0, 20, 0.5, valid_title);
    free(valid_title);

    cairo_set_font_size(cairo, 13);
    draw_spectrograms(cairo, timeline, boxes[0], boxes[1]);
    const double duration_s = fmax((double)timeline->frame_count, 1) / timeline->rate_hz;
    for (size_t i = 0; i < passage_count; ++i) {
        mark_passage(cairo, boxes[2], duration_s, passages[i]);
        mark_passage(cairo, boxes[3], duration_s, passages[i]);
    }
    if (passage_count > 0) {
        const Box key = {LEFT + PANEL_WIDTH - 100, boxes[3].y - 18, 18, 12};
        mark_passage(cairo, key, 1, (MusicPassage){0, 1});
        draw_text(cairo, key.x + 24, key.y + 6, 0, "music kept");
    }
    draw_levels(cairo, timeline, boxes[2]);
    draw_reduction(cairo, timeline, boxes[3]);
    for (size_t i = 0; i < COUNT_OF(boxes); ++i) {
        draw_time_ticks(cairo, boxes[i], duration_s, i + 1 == COUNT_OF(boxes));
    }
}

typedef struct {
    Target* target;
    Failure* failure;
} Destination;

static cairo_status_t write_bytes(void* context, const unsigned char* bytes, unsigned size) {
    const Destination* destination = context;
    return target_write(destination->target, bytes, size, destination->failure)
               ? CAIRO_STATUS_SUCCESS
               : CAIRO_STATUS_WRITE_ERROR;
}

bool plot_write(Plot* plot, const char* title, const MusicPassage* passages, size_t passage_count,
                Target* target, Failure* failure) {
    cairo_surface_t* surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t* cairo = cairo_create(surface);
    // Coloured subpixel edges suit one screen, not a file.
    cairo_font_options_t* font_options = cairo_font_options_create();
    cairo_font_options_set_antialias(font_options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cairo, font_options);
    cairo_font_options_destroy(font_options);
    const int saved = stderr_mute(); // fontconfig comments on the user's set-up
    draw(cairo, &plot->timeline, title, passages, passage_count);
    stderr_restore(saved);
    cairo_status_t status = cairo_status(cairo);
    if (status == CAIRO_STATUS_SUCCESS) {
        status = cairo_surface_write_to_png_stream(surface, write_bytes,
                                                   &(Destination){target, failure});
    }
    if (status != CAIRO_STATUS_SUCCESS && status != CAIRO_STATUS_WRITE_ERROR) {
        failure_set(failure, "%s: %s", target->name, cairo_status_to_string(status));
    }
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return status == CAIRO_STATUS_SUCCESS;
}
