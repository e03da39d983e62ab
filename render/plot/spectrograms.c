#include "plot/panels.h"

#include <math.h>
#include <stdio.h>

static const double colour_span_db = 90;

// From black through violet and orange to pale yellow, ever lighter, so it also reads in grey.
static uint32_t pixel_of(double share) {
    static const double stops[][3] = {{2, 2, 10},    {52, 16, 100},  {135, 36, 112},
                                      {214, 72, 74}, {250, 152, 40}, {252, 250, 180}};
    const size_t last = COUNT_OF(stops) - 1;
    const double position = fmin(fmax(share, 0), 1) * (double)last;
    const size_t below = smaller((size_t)position, last - 1);
    uint32_t pixel = 0;
    for (size_t part = 0; part < 3; ++part) {
        const double rise = stops[below + 1][part] - stops[below][part];
        pixel = pixel << 8 | (uint32_t)(stops[below][part] + (position - (double)below) * rise);
    }
    return pixel;
}

static double density_db(const Column* column, Side side, size_t row) {
    return 10 * log10((double)column->density[side][row] / column->hop_count);
}

static Range colour_range(const Timeline* timeline) {
    double peak_db = -120;
    for (size_t i = 0; i < timeline->column_count; ++i) {
        for (size_t row = 0; row < TIMELINE_ROWS; ++row) {
            peak_db = fmax(peak_db, density_db(&timeline->columns[i], SIDE_BEFORE, row));
        }
    }
    const double top_db = 5 * floor(fmin(peak_db, 400) / 5);
    return (Range){top_db - colour_span_db, top_db};
}

// Row 0 is the lowest.
static uint32_t* image_row(cairo_surface_t* image, size_t row) {
    const size_t from_top = TIMELINE_ROWS - 1 - row;
    return (uint32_t*)(cairo_image_surface_get_data(image) +
                       from_top * (size_t)cairo_image_surface_get_stride(image));
}

static cairo_surface_t* image_new(size_t width) {
    cairo_surface_t* image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, TIMELINE_ROWS);
    require_memory(cairo_image_surface_get_data(image));
    return image;
}

static void paint_and_free(cairo_t* cairo, cairo_surface_t* image, Box box) {
    const int width = cairo_image_surface_get_width(image);
    cairo_surface_mark_dirty(image);
    cairo_save(cairo);
    cairo_translate(cairo, box.x, box.y);
    cairo_scale(cairo, box.width / width, box.height / TIMELINE_ROWS);
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cairo), CAIRO_EXTEND_PAD);
    cairo_rectangle(cairo, 0, 0, width, TIMELINE_ROWS);
    cairo_fill(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(image);
}

static void draw_frequency_ticks(cairo_t* cairo, const Timeline* timeline, Box box) {
    static const double ticks_khz[] = {0, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256};
    double last_height = -1;
    for (size_t i = 0; i < COUNT_OF(ticks_khz) && 2000 * ticks_khz[i] <= timeline->rate_hz; ++i) {
        const double height = timeline_height_of(timeline, 1000 * ticks_khz[i]);
        if ((height - last_height) * box.height >= 19) {
            char label[16];
            snprintf(label, sizeof label, "%g", ticks_khz[i]);
            draw_side_tick(cairo, box, height, label);
            last_height = height;
        }
    }
}

static void draw_spectrogram(cairo_t* cairo, const Timeline* timeline, Side side, Range range,
                             Box box) {
    cairo_surface_t* image = image_new(timeline->column_count ? timeline->column_count : 1);
    for (size_t row = 0; row < TIMELINE_ROWS; ++row) {
        uint32_t* pixels = image_row(image, row);
        for (size_t i = 0; i < timeline->column_count; ++i) {
            const double level_db = density_db(&timeline->columns[i], side, row);
            pixels[i] = pixel_of((level_db - range.low) / colour_span_db);
        }
    }
    paint_and_free(cairo, image, box);
    draw_frequency_ticks(cairo, timeline, box);
    draw_frame(cairo, box, side == SIDE_BEFORE ? "Before" : "After", "Frequency (kHz)");
}

void draw_spectrograms(cairo_t* cairo, const Timeline* timeline, Box before, Box after) {
    const Range range = colour_range(timeline);
    draw_spectrogram(cairo, timeline, SIDE_BEFORE, range, before);
    draw_spectrogram(cairo, timeline, SIDE_AFTER, range, after);

    const Box key = {before.x + before.width + 52, before.y, 14, after.y + after.height - before.y};
    cairo_surface_t* image = image_new(1);
    for (size_t row = 0; row < TIMELINE_ROWS; ++row) {
        *image_row(image, row) = pixel_of(((double)row + 0.5) / TIMELINE_ROWS);
    }
    paint_and_free(cairo, image, key);
    draw_value_ticks(cairo, key, range, false);
    draw_frame(cairo, key, "", "");
    draw_turned_text(cairo, key.x + key.width + 14, key.y + key.height / 2,
                     "Power density (dBFS/Hz)");
}
