// What each denoiser is played before the first sample. Each sample is its own time, so the
// denoisers know what they hear.
#include "offline/priming.h"

#include "check.h"

#include <math.h>

enum {
    RATE_HZ = 600,
};

typedef struct {
    double voice_start_s;
    double voice_end_s;
    bool has_false_alarms;
    double now_s;
    double latest_s;
    double backwards_s;
} Listener;

typedef struct {
    double silence_s;
    double length_s;
    size_t read_frames;
    Listener listeners[2];
} Rig;

static size_t read_frames(void* source, double* frames, size_t frame_count) {
    Rig* rig = source;
    size_t count = 0;
    for (; count < frame_count && (double)rig->read_frames < rig->length_s * RATE_HZ; ++count) {
        const double time_s = (double)++rig->read_frames / RATE_HZ;
        frames[2 * count] = frames[2 * count + 1] = time_s > rig->silence_s ? time_s : 0.0;
    }
    return count;
}

static void run(void* denoisers, size_t index, const double* input, double* output,
                size_t frame_count) {
    CHECK(output == NULL);
    Listener* listener = &((Rig*)denoisers)->listeners[index];
    for (size_t i = 0; i < frame_count; ++i) {
        const double time_s = input[2 * i + index];
        listener->backwards_s += time_s < listener->now_s ? 1.0 / RATE_HZ : 0.0;
        listener->latest_s = fmax(listener->latest_s, time_s);
        listener->now_s = time_s;
    }
}

static float meter(void* denoisers, size_t index, KalmMeter which) {
    CHECK(which == KALM_METER_SPEECH_PERCENT);
    const Listener* listener = &((Rig*)denoisers)->listeners[index];
    const double now_s = listener->now_s;
    return (now_s > listener->voice_start_s && now_s < listener->voice_end_s) ||
                   (listener->has_false_alarms && fmod(now_s, 5) > 4.6)
               ? 100.0F
               : 0.0F;
}

// Returns how far it read. Whatever came before, the start must be the last thing heard.
static double prime(Rig* rig, KalmEstimator estimator, double longest_search_s) {
    const OfflinePlayer player = {RATE_HZ, 2,   read_frames, rig,       1,  run,
                                  meter,   rig, 0,           estimator, 60, false};
    CHECK(offline_prime(&player, longest_search_s));
    for (size_t i = 0; i < 2; ++i) {
        CHECK_NEAR(rig->listeners[i].now_s, rig->silence_s, 2.0 / RATE_HZ);
    }
    return (double)rig->read_frames / RATE_HZ;
}

#define VOICE(start_s, end_s)                                                                      \
    { .voice_start_s = (start_s), .voice_end_s = (end_s) }

static void test_each_denoiser_hears_its_voice_wherever_it_is(void) {
    Rig rig = {.silence_s = 1, .length_s = 900, .listeners = {VOICE(2, 900), VOICE(603, 900)}};
    rig.listeners[1].has_false_alarms = true;
    CHECK_NEAR(prime(&rig, KALM_ESTIMATOR_LOOK_AHEAD, INFINITY), 606, 0.1);
    CHECK_NEAR(rig.listeners[0].latest_s, 5, 0.1);
    CHECK_NEAR(rig.listeners[1].latest_s, 606, 0.1);
    CHECK_NEAR(rig.listeners[0].backwards_s, 2, 0.1);
}

static void test_a_short_sentence_ends_the_search_before_it_is_forgotten(void) {
    Rig rig = {.length_s = 100, .listeners = {VOICE(20, 21.5), VOICE(20, 21.5)}};
    CHECK_NEAR(prime(&rig, KALM_ESTIMATOR_LEARNED, INFINITY), 23.5, 0.1);
}

static void test_the_search_ends_at_its_limit_or_with_the_recording(void) {
    CHECK_NEAR(prime(&(Rig){.length_s = 100}, KALM_ESTIMATOR_LEARNED, 8), 8, 0.1);
    CHECK_NEAR(prime(&(Rig){.length_s = 100}, KALM_ESTIMATOR_LEARNED, INFINITY), 100, 0);
    CHECK_NEAR(prime(&(Rig){.length_s = 0.01}, KALM_ESTIMATOR_LEARNED, INFINITY), 0.01, 0.002);
    CHECK_NEAR(prime(&(Rig){0}, KALM_ESTIMATOR_LEARNED, INFINITY), 0, 0);
}

static void test_statistical_hears_the_opening_and_a_pause_if_it_lacks_one(void) {
    Rig rig = {.length_s = 100, .listeners = {VOICE(50, 60), VOICE(0, 60)}};
    CHECK_NEAR(prime(&rig, KALM_ESTIMATOR_STATISTICAL, INFINITY), 3, 0.1);
    CHECK_NEAR(rig.listeners[0].backwards_s, 3, 0.1);
    CHECK_NEAR(rig.listeners[1].backwards_s, 5, 0.2);
}

int main(void) {
    test_each_denoiser_hears_its_voice_wherever_it_is();
    test_a_short_sentence_ends_the_search_before_it_is_forgotten();
    test_the_search_ends_at_its_limit_or_with_the_recording();
    test_statistical_hears_the_opening_and_a_pause_if_it_lacks_one();
    return 0;
}
