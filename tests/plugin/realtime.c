// run() makes no allocation, takes no lock and makes no system call.
#include "check.h"
#include "expect.h"
#include "host.h"
#include "lv2/inline_display_api.h"
#include "realtime_judge.h"
#include "watcher.h"

#include <math.h>

static const double rates_hz[] = COMMON_RATES_HZ;

static void expect_verdict(Verdict found, Verdict wanted) {
    expect_within("verdict", found, wanted, wanted);
}

typedef struct {
    const LV2_Descriptor* descriptor;
    Verdict violation;
} Plant;

static void run_planted(void* job) {
    const Plant* plant = job;
    plant->descriptor->run(NULL, plant->violation);
}

static void test_planted_violations(void) {
    LV2_Descriptor_Function descriptor_at = NULL;
    find_function(KALM_PLANTED_BINARY, "lv2_descriptor", &descriptor_at);
    for (Verdict violation = VERDICT_REAL_TIME; violation < VERDICT_CRASHES; violation++) {
        Plant plant = {descriptor_at(0), violation};
        expect_case("planted violation %d", violation);
        expect_verdict(judge(run_planted, &plant), violation);
    }
}

typedef struct {
    Host* host;
    Clip input;
    Clip output;
    size_t position;
} Session;

static void play(Session* session, double length_s) {
    const size_t count = (size_t)(length_s * session->input.rate_hz);
    if (session->position + count > session->input.frame_count) {
        session->position = 0;
    }
    host_run(session->host, clip_frames(session->input, session->position, count),
             clip_frames(session->output, session->position, count));
    session->position += count;
}

static void play_briefly(void* job) {
    play(job, 0.0);
    play(job, 0.15);
}

static void for_each_value(Session* session, void (*step)(Session* session)) {
    Host* host = session->host;
    for (size_t i = 0; i < host->plugin->control_count; i++) {
        const PortInfo* port = &host->plugin->ports[i];
        const float usual = host->values[i];
        const float values[] = {port->minimum, port->maximum, NAN};
        for (size_t j = 0; j < port->choice_count + COUNT(values); j++) {
            host->values[i] = j < COUNT(values) ? values[j] : port->choices[j - COUNT(values)];
            step(session);
        }
        host->values[i] = usual;
    }
}

static void carry_on(Session* session) {
    play(session, 0.03);
}

static void start_again(Session* session) {
    host_activate(session->host);
    play(session, 0.08);
}

static void move_every_control(void* job) {
    play(job, 0.2);
    for_each_value(job, carry_on);
}

// A fade can outlast a quick move, so each value is also in force from the first frame.
static void start_with_every_value(void* job) {
    for_each_value(job, start_again);
}

static void check_session(Variant variant, Format format, Clip mono, void (*work)(void* job)) {
    const Clip input = variant_input(variant, mono);
    Session session = {host_open_as(variant, format, mono.rate_hz), input, clip_like(input), 0};
    expect_case("%s, %s at %g Hz", variant.name, format == FORMAT_LV2 ? "LV2" : "LADSPA",
                mono.rate_hz);
    expect_verdict(judge(work, &session), VERDICT_REAL_TIME);
    host_close(session.host);
}

static void test_variant(Variant variant) {
    for (size_t i = 0; i < COUNT(rates_hz); i++) {
        check_session(variant, FORMAT_LV2, clip_white_noise(rates_hz[i], 0.16, -30.0, 1),
                      play_briefly);
    }
    const Clip mixed = clip_join(clip_noisy_speech(48000.0, 0.2, variant.has_all_on ? 2.2 : 0.7),
                                 clip_silence(48000.0, 0.1));
    mixed.channels[0][5000] = NAN;
    check_session(variant, FORMAT_LV2, mixed, move_every_control);
    check_session(variant, FORMAT_LADSPA, clip_noisy_speech(16000.0, 0.0, 0.7),
                  start_with_every_value);
}

typedef struct {
    Session session;
    Watcher* watcher;
    unsigned draw_request_count;
} WatchedSession;

static void count_draw_request(void* handle) {
    ((WatchedSession*)handle)->draw_request_count++;
}

static void play_watched(void* job) {
    WatchedSession* watched = job;
    watcher_prepare(watched->watcher, true);
    *host_port(watched->session.host, "learn") = 1.0F;
    play(&watched->session, 0.15);
    if (watcher_count(watched->watcher) == 0 || watched->draw_request_count == 0) {
        abort();
    }
}

static void test_with_displays_open(Variant variant) {
    const Clip input =
        clip_spread(clip_noisy_speech(48000.0, 0.0, 0.2), variant.plugin->channel_count);
    Host host;
    WatchedSession watched = {.session = {&host, input, clip_like(input), 0}};
    InlineDisplayHost strip = {&watched, count_draw_request};
    CHECK(host_instantiate_with(&host, variant, input.rate_hz,
                                &(LV2_Feature){INLINE_DISPLAY_HOST_URI, &strip}));
    host_connect_controls(&host);
    watched.watcher = watcher_new(&host, TO_EDITOR_BYTES);
    const InlineDisplayInterface* display =
        variant.plugin->lv2->extension_data(INLINE_DISPLAY_INTERFACE_URI);
    CHECK(display->render(host.handle, 80, 80) != NULL);
    expect_case("%s, with the editor and the mixer strip watching", variant.name);
    expect_verdict(judge(play_watched, &watched), VERDICT_REAL_TIME);
    watcher_free(watched.watcher);
    host_cleanup(&host);
}

// FFTW's plan, and so whether it allocates, depends on the size. These steps reach every size.
static void test_every_transform_size(void) {
    const Variant variant = bundle_variant("mono", 0.0F);
    for (unsigned rate_hz = KALM_MIN_RATE_HZ; rate_hz < KALM_MAX_RATE_HZ; rate_hz += rate_hz / 90) {
        check_session(variant, FORMAT_LV2, clip_white_noise(rate_hz, 0.16, -30.0, 1), play_briefly);
        clip_free_all();
    }
}

int main(void) {
    test_planted_violations();
    for_each_variant(NULL, test_variant);
    for_each_with_all_on(test_variant);
    for_each_denoiser(test_with_displays_open);
    test_every_transform_size();
    return expect_status();
}
