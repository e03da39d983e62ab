#include "noise_tracker.h"

#include <string.h>

// A triangle over three bins.
static const float seed_share_per_neighbour = 0.25F;

void noise_tracker_init(NoiseTracker* tracker, const NoiseTrackerSettings* settings,
                        size_t bin_count, KernelLevel level, Buffers* buffers) {
    *tracker = (NoiseTracker){.settings = *settings, .level = level, .bin_count = bin_count};
    tracker->noise = buffers_take(buffers, bin_count);
    tracker->mean_presence = buffers_take(buffers, bin_count);
    tracker->smoothed_power = buffers_take(buffers, bin_count);
    tracker->minimum = buffers_take(buffers, bin_count);
    tracker->earlier_minimum = buffers_take(buffers, bin_count);
}

void noise_tracker_reset(NoiseTracker* tracker) {
    tracker->frame_count = 0;
    tracker->minimum_age_frames = 0;
    buffer_fill(tracker->noise, tracker->bin_count, NOISE_LEAST_POWER);
    buffer_fill(tracker->mean_presence, tracker->bin_count, 0.0F);
    buffer_fill(tracker->smoothed_power, tracker->bin_count, 0.0F);
    buffer_fill(tracker->minimum, tracker->bin_count, 0.0F);
    buffer_fill(tracker->earlier_minimum, tracker->bin_count, 0.0F);
}

static float at_least_trackable(float power) {
    return power > NOISE_LEAST_POWER ? power : NOISE_LEAST_POWER;
}

// A bin that is seeded low by chance would pass for speech for a long time. So a seed that is
// averaged over frames is averaged over neighbouring bins too.
static void seed(NoiseTracker* tracker, const float* power) {
    const float share = 1.0F / (float)(tracker->frame_count + 1);
    const float side = tracker->settings.seed_frames > 1 ? seed_share_per_neighbour : 0.0F;
    const float* below = power - 1;
    for (size_t k = 0; k < tracker->bin_count; ++k) {
        const float spread = (1.0F - 2.0F * side) * power[k] + side * (below[k] + power[k + 1]);
        tracker->noise[k] = at_least_trackable((1.0F - share) * tracker->noise[k] + share * spread);
    }
    memcpy(tracker->smoothed_power, tracker->noise, tracker->bin_count * sizeof(float));
}

static void start_new_minimum(NoiseTracker* tracker) {
    float* spare = tracker->earlier_minimum;
    tracker->earlier_minimum = tracker->minimum;
    tracker->minimum = spare;
    memcpy(tracker->minimum, tracker->smoothed_power, tracker->bin_count * sizeof(float));
    tracker->minimum_age_frames = 0;
}

void noise_tracker_update(NoiseTracker* tracker, const float* power) {
    const NoiseTrackerSettings* settings = &tracker->settings;
    if (tracker->frame_count < settings->seed_frames) {
        seed(tracker, power);
    } else {
        if (tracker->frame_count == settings->seed_frames ||
            ++tracker->minimum_age_frames >= settings->minimum_frames) {
            start_new_minimum(tracker);
        }
        KERNEL_CALL(tracker->level, noise_tracker_follow, tracker, power);
        if (tracker->frame_count < settings->doubt_frames) {
            KERNEL_CALL(tracker->level, noise_tracker_doubt, tracker, power);
        }
    }
    tracker->frame_count += tracker->frame_count < UINT32_MAX;
}

void noise_tracker_impose(NoiseTracker* tracker, const float* noise, size_t count) {
    for (size_t k = 0; k < count; ++k) {
        tracker->noise[k] = at_least_trackable(noise[k]);
    }
    if (count == tracker->bin_count) {
        tracker->frame_count = UINT32_MAX;
    }
}
