#include "plot/panels.h"

#include <math.h>
#include <stdlib.h>

// A column's value in dB; NaN leaves a gap.
typedef double (*Reading)(const Column* column);

static double level_db(float power, const Column* column) {
    return power > 0 ? 10 * log10((double)power / column->hop_count) : NAN;
}

static double before_db(const Column* column) {
    return level_db(column->power[SIDE_BEFORE], column);
}

static double after_db(const Column* column) {
    return level_db(column->power[SIDE_AFTER], column);
}

static double noise_db(const Column* column) {
    return level_db(column->noise_power, column);
}

static double reduction_db(const Column* column) {
    return before_db(column) - after_db(column);
}

static int by_value(const void* first, const void* second) {
    const double difference = *(const double*)first - *(const double*)second;
    return (difference > 0) - (difference < 0);
}

// Leaves out the lowest fiftieth, so that a fade does not squeeze the rest. NaN without any value.
static Range extent_of(const Timeline* timeline, Reading reading) {
    double values[TIMELINE_MAX_COLUMNS];
    size_t count = 0;
    for (size_t i = 0; i < timeline->column_count; ++i) {
        values[count] = reading(&timeline->columns[i]);
        count += isfinite(values[count]) != 0;
    }
    qsort(values, count, sizeof *values, by_value);
    return count > 0 ? (Range){values[count / 50], values[count - 1]} : (Range){NAN, NAN};
}

static void draw_curve(cairo_t* cairo, const Timeline* timeline, Reading reading, Range range,
                       Box box) {
    cairo_save(cairo);
    cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
    cairo_clip(cairo);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    for (size_t i = 0; i < timeline->column_count; ++i) {
        const double value = reading(&timeline->columns[i]);
        if (isfinite(value)) {
            cairo_line_to(cairo,
                          box.x + box.width * ((double)i + 0.5) / (double)timeline->column_count,
                          box.y + box.height * (range.high - value) / (range.high - range.low));
        } else {
            cairo_new_sub_path(cairo);
        }
    }
    cairo_stroke(cairo);
    cairo_restore(cairo);
}

typedef struct {
    const char* name;
    Reading reading;
    Colour colour;
    double line_width;
} Curve;

static void take_pen(cairo_t* cairo, const Curve* curve) {
    set_colour(cairo, curve->colour);
    cairo_set_line_width(cairo, curve->line_width);
}

void draw_levels(cairo_t* cairo, const Timeline* timeline, Box box) {
    static const Curve curves[] = {
        {"before", before_db, {0.6, 0.6, 0.62}, 1.3},
        {"after", after_db, {0.0, 0.4, 0.72}, 1.3},
        {"noise estimate", noise_db, {0.88, 0.36, 0.0}, 2},
    };
    const double top_db = 10 * ceil(fmax(extent_of(timeline, before_db).high, -100) / 10);
    const double lowest_db = fmin(extent_of(timeline, after_db).low, top_db - 30);
    const Range range = {fmax(10 * floor(lowest_db / 10), top_db - 90), top_db};
    draw_value_ticks(cairo, box, range, true);
    double key_x = box.x + box.width - 330;
    for (const Curve* curve = curves; curve < curves + COUNT_OF(curves); ++curve) {
        if (!isnan(extent_of(timeline, curve->reading).high)) {
            take_pen(cairo, curve);
            draw_curve(cairo, timeline, curve->reading, range, box);
            cairo_rectangle(cairo, key_x, box.y - 13, 18, 3);
            cairo_fill(cairo);
            key_x += 42 + draw_text(cairo, key_x + 24, box.y - 12, 0, curve->name);
        }
    }
    draw_frame(cairo, box, "Level", "RMS (dBFS)");
}

void draw_reduction(cairo_t* cairo, const Timeline* timeline, Box box) {
    static const Curve curve = {"Reduction", reduction_db, {0.0, 0.52, 0.38}, 1.3};
    const Range extent = extent_of(timeline, reduction_db);
    const Range range = {fmax(fmin(extent.low, 0), -20) - 1, fmin(fmax(extent.high, 10), 60) + 2};
    draw_value_ticks(cairo, box, range, true);
    take_pen(cairo, &curve);
    draw_curve(cairo, timeline, curve.reading, range, box);
    draw_frame(cairo, box, curve.name, "dB");
}
