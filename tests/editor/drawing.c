// What the editor draws, read back from its pixels.
#include "catalogue.h"
#include "check.h"
#include "desk.h"
#include "expect.h"
#include "graph/palette.h"

#include <math.h>
#include <string.h>

static uint32_t pixel_at(Raster view, int x, int y) {
    return view.pixels[y * view.stride + x] & 0xFFFFFFU;
}

static bool is_near(uint32_t pixel, uint32_t colour) {
    for (int shift = 0; shift < 24; shift += 8) {
        if (abs((int)(pixel >> shift & 0xFF) - (int)(colour >> shift & 0xFF)) > 24) {
            return false;
        }
    }
    return true;
}

typedef struct {
    int count;
    double across; // the mean position, as shares of the view from its top left
    double down;
} Patch;

static Patch find_colour(Raster view, uint32_t colour, double left_share, double right_share) {
    Patch patch = {0};
    for (int y = 0; y < view.height; y++) {
        for (int x = (int)(left_share * view.width); x < right_share * view.width; x++) {
            if (is_near(pixel_at(view, x, y), colour)) {
                patch.count++;
                patch.across += (x + 0.5) / view.width;
                patch.down += (y + 0.5) / view.height;
            }
        }
    }
    patch.across /= patch.count;
    patch.down /= patch.count;
    return patch;
}

static double trace_dbfs(Desk* desk, uint32_t colour, float frequency_hz) {
    const double share = spectrum_share_at(frequency_hz);
    const Raster view = desk_view(desk, desk->editor->layout.spectrum);
    return SPECTRUM_BOTTOM_DBFS * find_colour(view, colour, share - 0.01, share + 0.01).down;
}

static void test_spectrum_scales(Desk* desk) {
    const double third_octave_dbfs = -40.0 + 10.0 * log10(0.2316 * 5000.0 / 24000.0);
    const Clip noise = clip_white_noise(DESK_RATE_HZ, 3.0, -40.0, 1);
    desk_automate(desk, "estimator", KALM_ESTIMATOR_STATISTICAL);
    desk_automate(desk, "reduction", 12.0F);
    desk_play(desk, noise);
    expect_within("noise trace, less the true level",
                  trace_dbfs(desk, COLOUR_NOISE, 5000) - third_octave_dbfs, -3, 3);
    expect_within("output trace, less the true level",
                  trace_dbfs(desk, COLOUR_OUTPUT, 5000) - third_octave_dbfs, -15, -9);
    expect_true("no profile is drawn", isnan(trace_dbfs(desk, COLOUR_PROFILE, 5000)));
    expect_within("the noise's readout", desk->editor->monitor.noise_dbfs, -43, -39);
    expect_within("the readout of what is removed", desk->editor->monitor.removed_db, 10, 12.1);

    desk_automate(desk, "learn", 1.0F);
    desk_play(desk, clip_scaled(noise, 0.1));
    desk_automate(desk, "learn", 0.0F);
    desk_play(desk, noise);
    expect_within("profile 20 dB lower", trace_dbfs(desk, COLOUR_PROFILE, 5000) - third_octave_dbfs,
                  -22, -18);

    desk_automate(desk, "reduction", 0.0F);
    const Clip tone = clip_silence(DESK_RATE_HZ, 1.0);
    for (size_t i = 0; i < tone.frame_count; i++) {
        tone.channels[0][i] =
            0.1F * (float)sin(6.283185307179586 * 905.0 * (double)i / DESK_RATE_HZ);
    }
    desk_play(desk, tone);
    const Raster top =
        desk_view(desk, (Box){desk->editor->layout.spectrum.x, desk->editor->layout.spectrum.y,
                              desk->editor->layout.spectrum.width,
                              0.25 * desk->editor->layout.spectrum.height});
    expect_within("a sine's peak in Hz",
                  spectrum_frequency_hz((float)find_colour(top, COLOUR_OUTPUT, 0, 1).across), 880,
                  930);
}

static void test_history(Desk* desk) {
    desk_play(desk,
              clip_join(clip_speech(DESK_RATE_HZ, 1.0, 3.0), clip_silence(DESK_RATE_HZ, 1.0)));
    desk_automate(desk, "reduction", 0.0F);
    desk_play(desk, clip_white_noise(DESK_RATE_HZ, 0.1, -30.0, 1));
    desk_play(desk, clip_silence(DESK_RATE_HZ, 0.9));
    const Raster strip = desk_view(desk, desk->editor->layout.speech);
    const Patch speech = find_colour(strip, COLOUR_SPEECH, 0.0, 0.88);
    expect_within("age of the speech bars' middle in s", LEVEL_SPAN_S * (1.0 - speech.across), 2.6,
                  3.4);
    expect_within("their length in s",
                  (double)LEVEL_SPAN_S * speech.count / (strip.width * strip.height), 1.2, 2.3);

    desk_play(desk, clip_white_noise(DESK_RATE_HZ, 1.0, -30.0, 2));
    const Raster levels = desk_view(desk, desk->editor->layout.levels);
    expect_within("level of the last second",
                  LEVEL_BOTTOM_DBFS * find_colour(levels, COLOUR_OUTPUT, 0.92, 1.0).down, -32.5,
                  -29.5);
}

static void test_music_bars(Desk* desk) {
    const Clip noise = clip_white_noise(DESK_RATE_HZ, 0.5, -40.0, 1);
    desk->music_percent = 90.0F;
    desk_play(desk, noise);
    desk->music_percent = 0.0F;
    desk_play(desk, noise);
    const Patch music =
        find_colour(desk_view(desk, desk->editor->layout.music), COLOUR_SPEECH, 0, 1);
    expect_within("age of the music bar's middle in s", LEVEL_SPAN_S * (1.0 - music.across), 0.7,
                  0.8);
}

static void test_tone_marks(Desk* desk) {
    const Clip noise = clip_white_noise(DESK_RATE_HZ, 0.4, -60.0, 1);
    const Box strip = desk->editor->layout.tones;
    desk_play(desk, noise);
    expect_true("no mark without a tone",
                find_colour(desk_view(desk, strip), COLOUR_TONE, 0, 1).count == 0);
    desk->tones[0] = (KalmTone){3150.0F, -60.0F, 1};
    desk->tones[1] = (KalmTone){59.97F, -40.0F, 8};
    desk->tone_count = 2;
    desk_play(desk, noise);
    const ToneMarks* tones = &desk_scene(desk)->tones;
    expect_true("labels", tones->count == 2 && strcmp(tones->marks[0].label, "60 Hz ×8") == 0 &&
                              strcmp(tones->marks[1].label, "3.15 kHz") == 0);
    for (size_t i = 0; i < desk->tone_count; i++) {
        const double share = spectrum_share_at(desk->tones[i].frequency_hz);
        const Patch mark =
            find_colour(desk_view(desk, strip), COLOUR_TONE, share - 0.007, share + 0.007);
        expect_within("a triangle's offset", mark.across - share, -0.001, 0.001);
    }
    const Raster plot = desk_view(desk, desk->editor->layout.spectrum);
    const double share = spectrum_share_at(3150.0F);
    bool has_line = false;
    for (int x = (int)(share * plot.width) - 2; x <= share * plot.width + 2; x++) {
        has_line |= pixel_at(plot, x, 5) == COLOUR_PLOT + TINT_TONE;
    }
    expect_true("a line runs down from it", has_line);
}

static void test_stillness(Desk* desk) {
    desk_play(desk, clip_white_noise(DESK_RATE_HZ, 0.5, -30.0, 1));
    editor_draw(desk->editor);
    desk_play(desk, clip_white_noise(DESK_RATE_HZ, 0.04, -30.0, 2));
    const PixelBox changed = editor_draw(desk->editor);
    const PixelBox panel = layout_pixels(&desk->editor->layout, desk->editor->layout.main_panel);
    expect_true("a reading redraws the graphs alone",
                changed.height > 0 && changed.y + changed.height < panel.y);

    desk_play(desk, clip_silence(DESK_RATE_HZ, LEVEL_SPAN_S + 1.0));
    editor_draw(desk->editor);
    desk_play(desk, clip_silence(DESK_RATE_HZ, 1.0));
    expect_true("in silence nothing is drawn", editor_draw(desk->editor).width == 0);
    expect_true("and it says so", strstr(desk_scene(desk)->status.text, "silent"));

    desk_play(desk, clip_white_noise(DESK_RATE_HZ, 0.5, -30.0, 1));
    desk_wait(desk, 2.0);
    expect_true("a stopped host leaves no spectrum", isnan(trace_dbfs(desk, COLOUR_OUTPUT, 1000)));
    desk_wait(desk, 1.0);
    expect_true("and nothing is drawn", editor_draw(desk->editor).width == 0);
}

static double mean_grey(Raster view) {
    double sum = 0.0;
    for (int i = 0; i < view.width * view.height; i++) {
        const uint32_t pixel = pixel_at(view, i % view.width, i / view.width);
        sum += 0.3 * (pixel >> 16) + 0.59 * (pixel >> 8 & 0xFF) + 0.11 * (pixel & 0xFF);
    }
    return sum / (view.width * view.height);
}

static void test_states_show_in_grey(Desk* desk) {
    for (Widget widget = 0; widget < WIDGET_COUNT; widget++) {
        if (widget_kind(widget) == KIND_SWITCH &&
            controls_is_available(&desk->editor->controls, widget)) {
            const double off = mean_grey(desk_view(desk, desk_box(desk, widget)));
            desk_click(desk, desk_box(desk, widget));
            expect_at_least("a switch that is on is lighter by",
                            mean_grey(desk_view(desk, desk_box(desk, widget))) - off, 80);
        }
    }
}

static uint32_t next_random(uint32_t* seed, uint32_t limit) {
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 8) % limit;
}

static void add_wild_reading(Desk* desk, uint32_t* seed) {
    const float values[] = {NAN, INFINITY, -INFINITY, 1e30F, -1e30F, 0, -70, -100, 50, 1000, 48000};
    float words[sizeof(Reading) / sizeof(float)];
    for (size_t i = 0; i < COUNT(words); i++) {
        words[i] = values[next_random(seed, COUNT(values))];
    }
    Reading reading;
    memcpy(&reading, words, sizeof reading);
    editor_add_reading(desk->editor, &reading);
    editor_set_port(desk->editor, next_random(seed, 20), words[0]);
}

static void act_at_random(Desk* desk, uint32_t* seed) {
    PointerEvent event = desk_pointer(desk, desk_box(desk, next_random(seed, WIDGET_COUNT)));
    event.x += next_random(seed, 120) - 60.0;
    event.y -= next_random(seed, 3) == 0 ? next_random(seed, 600) : 0;
    void (*const pointer_actions[])(Editor*, PointerEvent) = {editor_move, editor_press,
                                                              editor_release};
    const uint32_t action = next_random(seed, 7);
    if (action < COUNT(pointer_actions)) {
        pointer_actions[action](desk->editor, event);
    } else if (action == 3) {
        editor_scroll(desk->editor, event, (int)next_random(seed, 5) - 2);
    } else if (action == 4) {
        editor_key(desk->editor, next_random(seed, KEY_ESCAPE + 1), next_random(seed, 2));
    } else if (action == 5) {
        add_wild_reading(desk, seed);
    } else {
        desk_wait(desk, 0.3);
    }
}

// A second canvas gets only what each drawing reports as changed, as a window does.
static void test_changes_add_up_to_the_whole(Desk* desk) {
    const int width = cairo_image_surface_get_width(desk->canvas);
    const int height = cairo_image_surface_get_height(desk->canvas);
    const double scale = desk->editor->layout.scale;
    cairo_surface_t* screen = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t* cr = cairo_create(screen);
    uint32_t seed = 1;
    size_t wrong_count = 0;
    for (int round = 0; round < 8; round++) {
        desk_resize(desk, width, height, scale);
        for (int step = 0; step < 40; step++) {
            act_at_random(desk, &seed);
            const PixelBox changed = editor_draw(desk->editor);
            cairo_set_source_surface(cr, desk->canvas, 0, 0);
            cairo_rectangle(cr, changed.x, changed.y, changed.width, changed.height);
            cairo_fill(cr);
        }
        desk_resize(desk, width, height, scale);
        const Raster whole = desk_view(desk, desk->editor->layout.window);
        const Raster shown = {(uint32_t*)(void*)cairo_image_surface_get_data(screen), width, height,
                              width};
        for (int i = 0; i < width * height; i++) {
            wrong_count +=
                pixel_at(whole, i % width, i / width) != pixel_at(shown, i % width, i / width);
        }
    }
    expect_at_most("pixels that differ from a fresh drawing", (double)wrong_count, 0);
    cairo_destroy(cr);
    cairo_surface_destroy(screen);
}

static void test_sizes(Desk* desk) {
    const int sizes[][2] = {
        {EDITOR_LEAST_WIDTH, EDITOR_LEAST_HEIGHT}, {1903, 531}, {333, 1001}, {40, 30}};
    desk_play(desk, clip_white_noise(DESK_RATE_HZ, 0.1, -30.0, 1));
    for (size_t i = 0; i < COUNT(sizes); i++) {
        desk_resize(desk, sizes[i][0], sizes[i][1], 1.0);
        const PixelBox drawn = editor_draw(desk->editor);
        bool is_inside = drawn.width == sizes[i][0] && drawn.height == sizes[i][1];
        for (Widget widget = 0; widget < WIDGET_COUNT; widget++) {
            const Box box = desk_box(desk, widget);
            const Layout* layout = &desk->editor->layout;
            is_inside &= box_contains(layout->window, box.x + box.width, box.y + box.height) &&
                         layout_widget_at(layout, box.x, box.y) == widget;
        }
        expect_true("it fills the canvas, and every control is on it", is_inside);
    }
    cairo_surface_t* dot = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
    expect_true("a canvas of one pixel is refused",
                !editor_set_canvas(desk->editor, dot, 1.0) && editor_draw(desk->editor).width == 0);
    cairo_surface_destroy(dot);
}

int main(void) {
    void (*const tests[])(Desk*) = {
        test_spectrum_scales,
        test_history,
        test_music_bars,
        test_tone_marks,
        test_stillness,
        test_states_show_in_grey,
        test_changes_add_up_to_the_whole,
        test_sizes,
    };
    const double scales[] = {1.0, 1.25, 1.4, 2.0};
    for (size_t i = 0; i < COUNT(scales) * COUNT(tests); i++) {
        expect_case("scale %g", scales[i / COUNT(tests)]);
        Desk* desk = desk_open(&mono_plugin, scales[i / COUNT(tests)]);
        tests[i % COUNT(tests)](desk);
        desk_close(desk);
        clip_free_all();
    }
    return expect_status();
}
