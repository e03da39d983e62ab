// The picture for Ardour's mixer strip.
#include "check.h"
#include "expect.h"
#include "graph/palette.h"
#include "host.h"
#include "lv2/inline_display_api.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

typedef struct {
    Host host;
    InlineDisplayHost feature;
    const InlineDisplayInterface* display;
    atomic_uint request_count;
    atomic_bool should_stop;
    Clip input;
    Clip output;
} Strip;

static void queue_draw(void* handle) {
    atomic_fetch_add(&((Strip*)handle)->request_count, 1);
}

static InlineImage* render(Strip* strip, uint32_t width, uint32_t max_height) {
    CHECK(strip->display != NULL);
    return strip->display->render(strip->host.handle, width, max_height);
}

// The share of the picture that lies under the input's trace.
static double filled_share(const InlineImage* image) {
    CHECK(image != NULL && image->stride_bytes == 4 * image->width);
    const int count = image->width * image->height;
    int filled = 0;
    for (int i = 0; i < count; i++) {
        CHECK(image->pixels[i] >> 24 == 0xFF);
        filled += (image->pixels[i] & 0xFF00U) > ((COLOUR_PLOT + TINT_GRID) & 0xFF00U);
    }
    return (double)filled / count;
}

static double share_in_noise(Strip* strip, double level_db) {
    host_activate(&strip->host);
    for (unsigned i = 0; i < 30; i++) {
        host_process(&strip->host, clip_white_noise(48000.0, 0.04, level_db, i + 1));
        render(strip, 96, 200);
    }
    return filled_share(render(strip, 96, 200));
}

static void test_pictures(Strip* strip) {
    host_run(&strip->host, strip->input, strip->output);
    expect_true("no drawing is asked for until one was made", strip->request_count == 0);
    expect_at_most("filled at first", filled_share(render(strip, 96, 200)), 0.0);
    for (int i = 0; i < 3; i++) {
        host_run(&strip->host, strip->input, strip->output);
    }
    expect_true("then one at a time", strip->request_count == 1);

    const double quiet = share_in_noise(strip, -60.0);
    expect_within("36 dB more noise fills 36/120 more", share_in_noise(strip, -24.0) - quiet, 0.25,
                  0.35);

    const InlineImage* low = render(strip, 300, 20);
    expect_true("it keeps to the room", low && low->width == 300 && low->height == 20);
    expect_true("no room gives no picture", !render(strip, 0, 20) && !render(strip, 20, 0));
    expect_true("any other does", render(strip, 2, 1) && render(strip, UINT32_MAX, 3));
}

static void* run_audio(void* argument) {
    Strip* strip = argument;
    while (!atomic_load(&strip->should_stop)) {
        host_run(&strip->host, strip->input, strip->output);
        sched_yield();
    }
    return NULL;
}

static void test_drawing_beside_run(Strip* strip) {
    pthread_t thread;
    atomic_store(&strip->request_count, 0);
    CHECK(pthread_create(&thread, NULL, run_audio, strip) == 0);
    double share = 0.0;
    for (uint32_t turn = 0; atomic_load(&strip->request_count) < 30; turn++) {
        share = filled_share(render(strip, 60 + turn % 2, 100));
        sched_yield();
    }
    atomic_store(&strip->should_stop, true);
    CHECK(pthread_join(thread, NULL) == 0);
    expect_within("filled, when drawn beside run()", share, 0.4, 0.7);
}

int main(void) {
    Strip strip = {.feature = {&strip, queue_draw}};
    const Variant variant = bundle_variant("mono", 0.0F);
    strip.display = variant.plugin->lv2->extension_data(INLINE_DISPLAY_INTERFACE_URI);
    strip.input = clip_white_noise(48000.0, 0.04, -30.0, 1);
    strip.output = clip_like(strip.input);
    CHECK(host_instantiate_with(&strip.host, variant, 48000.0,
                                &(LV2_Feature){INLINE_DISPLAY_HOST_URI, &strip.feature}));
    host_connect_controls(&strip.host);
    expect_case("inline display");
    test_pictures(&strip);
    test_drawing_beside_run(&strip);
    host_cleanup(&strip.host);
    clip_free_all();
    return expect_status();
}
