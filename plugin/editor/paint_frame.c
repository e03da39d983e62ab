#include "paint_frame.h"

#include "graph/palette.h"
#include "pen.h"
#include "wording.h"

#include <math.h>

static const TextStyle label_style = {12, COLOUR_LABEL, ALIGN_LEFT, false};
static const double panel_radius = 6;
static const double tone_width = 9;

static void paint_line_sample(cairo_t* cr, Box box, LineStyle style) {
    const double dashes[] = {style.dash, style.gap};
    cairo_set_dash(cr, dashes, style.dash > 0.0F ? 2 : 0, 0);
    cairo_set_line_width(cr, ceilf(style.width));
    cairo_move_to(cr, box.x, box.y);
    cairo_rel_line_to(cr, box.width, 0);
    pen_colour(cr, style.colour);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
}

static void paint_legend(cairo_t* cr, Box box) {
    const struct {
        const char* label;
        const LineStyle* line;
        uint32_t area_tint;
    } entries[] = {
        {"Input", &input_line, TINT_INPUT},
        {"Output", &output_line, TINT_OUTPUT},
        {"Noise", &noise_line, 0},
        {"Profile", &profile_line, 0},
        {"Tone", NULL, 0},
    };
    const double middle = box.y + box.height / 2;
    const double sample_width = 18;
    double right = box.x + box.width;
    for (size_t i = sizeof entries / sizeof *entries; i-- > 0;) {
        const double width = fmin(ceil(pen_text_width(cr, entries[i].label, label_style)), 44);
        pen_text(cr, (Box){right - width, box.y, width, box.height}, entries[i].label, label_style);
        Box sample = {right - width - 6 - sample_width, middle, sample_width, 10};
        if (entries[i].area_tint != 0) {
            sample.y -= 4.5;
            pen_fill(cr, sample, 0, COLOUR_PLOT + entries[i].area_tint);
        }
        if (entries[i].line) {
            paint_line_sample(cr, sample, *entries[i].line);
        } else {
            sample.x += sample_width - tone_width;
            pen_triangle(cr, sample.x + tone_width / 2, middle, tone_width, COLOUR_TONE);
        }
        right = sample.x - 16;
    }
}

static void label_left_of(cairo_t* cr, Box plot, double y, const char* text) {
    const TextStyle style = {10.5, COLOUR_LABEL, ALIGN_RIGHT, false};
    pen_text(cr, (Box){plot.x - 50, y - 6, 44, 12}, text, style);
}

static void label_below(cairo_t* cr, Box plot, double share, const char* text) {
    const double width = 60;
    const Alignment alignment = share <= 0.0  ? ALIGN_LEFT
                                : share < 1.0 ? ALIGN_CENTRE
                                              : ALIGN_RIGHT;
    const double left = plot.x + share * plot.width - width * alignment / ALIGN_RIGHT;
    pen_text(cr, (Box){left, plot.y + plot.height + 3, width, 14}, text,
             (TextStyle){10.5, COLOUR_LABEL, alignment, false});
}

static void label_levels(cairo_t* cr, Box plot, int bottom_dbfs, int step_db) {
    for (int level_db = -step_db; level_db > bottom_dbfs; level_db -= step_db) {
        char text[16];
        word_number(text, sizeof text, level_db, "");
        label_left_of(cr, plot, plot.y + plot.height * level_db / bottom_dbfs, text);
    }
    label_left_of(cr, plot, plot.y + 1, "0 dBFS");
}

static void paint_scales(cairo_t* cr, const Layout* layout) {
    static const struct {
        float frequency_hz;
        const char* text;
    } marks[] = {{50, "50 Hz"},   {100, "100"}, {200, "200"}, {500, "500"},
                 {1000, "1 kHz"}, {2000, "2k"}, {5000, "5k"}, {10000, "10k"}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        label_below(cr, layout->spectrum, spectrum_share_at(marks[i].frequency_hz), marks[i].text);
    }
    label_levels(cr, layout->spectrum, SPECTRUM_BOTTOM_DBFS, SPECTRUM_GRID_DB);

    for (int age_s = LEVEL_SPAN_S; age_s >= 0; age_s -= 2) {
        char text[16];
        word_number(text, sizeof text, -age_s, " s");
        label_below(cr, layout->music, 1.0 - (double)age_s / LEVEL_SPAN_S,
                    age_s > 0 ? text : "now");
    }
    label_levels(cr, layout->levels, LEVEL_BOTTOM_DBFS, LEVEL_GRID_DB);
    label_left_of(cr, layout->speech, layout->speech.y + layout->speech.height / 2, "Speech");
    label_left_of(cr, layout->music, layout->music.y + layout->music.height / 2, "Music");
}

void paint_frame(cairo_t* cr, const Layout* layout, const Port* const ports[WIDGET_COUNT]) {
    pen_text(cr, layout->title, "Kalm", (TextStyle){21, COLOUR_TEXT, ALIGN_LEFT, true});
    paint_legend(cr, layout->legend);
    paint_scales(cr, layout);
    pen_text(cr, layout->level_heading, "Level before and after", label_style);

    pen_fill(cr, layout->main_panel, panel_radius, COLOUR_PANEL);
    pen_fill(cr, layout->profile_panel, panel_radius, COLOUR_PANEL);
    for (Widget widget = WIDGET_NOISE_TYPE; widget <= WIDGET_ESTIMATOR; widget++) {
        pen_text(cr, layout_caption(layout, widget), ports[widget]->name, label_style);
    }
    Box heading = layout_caption(layout, WIDGET_NOISE_TYPE);
    heading.x = layout->profile_state.x;
    pen_text(cr, heading, "Noise profile", label_style);
}

void paint_notice(cairo_t* cr, Box box, const Notice* notice) {
    const double indent = 17;
    pen_lamp(cr, box.x + 5, box.y + box.height / 2, notice->is_lit, notice->colour);
    pen_text(cr, (Box){box.x + indent, box.y, box.width - indent, box.height}, notice->text,
             (TextStyle){13, notice->colour, ALIGN_LEFT, false});
}

void paint_readouts(cairo_t* cr, Box box, const Readouts* readouts) {
    const TextStyle name = {12, COLOUR_LABEL, ALIGN_RIGHT, false};
    const TextStyle value = {12, COLOUR_TEXT, ALIGN_RIGHT, false};
    const double right = box.x + box.width;
    pen_text(cr, (Box){right - 260, box.y, 60, box.height}, "Noise", name);
    pen_text(cr, (Box){right - 196, box.y, 68, box.height}, readouts->noise, value);
    pen_text(cr, (Box){right - 114, box.y, 68, box.height}, "Removed", name);
    pen_text(cr, (Box){right - 42, box.y, 42, box.height}, readouts->removed, value);
}

static bool overlaps_any(Box box, const Box* others, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (box.x < others[i].x + others[i].width && others[i].x < box.x + box.width) {
            return true;
        }
    }
    return false;
}

// Every tone gets its triangle. The louder ones get their labels first, on a side that has room.
void paint_tones(cairo_t* cr, Box box, const ToneMarks* tones) {
    const TextStyle style = {10.5, COLOUR_TONE, ALIGN_LEFT, false};
    Box taken[2 * KALM_MAX_TONES];
    size_t taken_count = tones->count;
    for (size_t i = 0; i < tones->count; i++) {
        const double share = fmin(fmax(spectrum_share_at(tones->marks[i].frequency_hz), 0.0), 1.0);
        const double x = box.x + share * box.width;
        pen_triangle(cr, x, box.y + box.height - 7, tone_width, COLOUR_TONE);
        taken[i] = (Box){x - tone_width / 2, box.y, tone_width, box.height};
    }
    for (size_t i = 0; i < tones->count; i++) {
        const double width = pen_text_width(cr, tones->marks[i].label, style) + 1;
        const double sides[] = {taken[i].x + tone_width + 3, taken[i].x - 3 - width};
        for (size_t side = 0; side < 2; side++) {
            const Box label = {sides[side], box.y + 1, width, box.height};
            if (label.x >= box.x && label.x + width <= box.x + box.width &&
                !overlaps_any(label, taken, taken_count)) {
                pen_text(cr, label, tones->marks[i].label, style);
                taken[taken_count++] = label;
                break;
            }
        }
    }
}
