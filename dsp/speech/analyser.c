#include "analyser.h"

#include "bank/stft.h"
#include "base/array.h"

#include <math.h>
#include <string.h>

// In hops of 8 ms. The prior SNR of 15 dB is Roy and Paliwal's; the rest is our own choice. The
// estimators were fitted and trained behind these settings, so a change calls for doing that again.
static const NoiseTrackerSettings tracker_settings = {
    .prior_snr = 31.62F,
    .noise_memory = 0.96F,
    .presence_memory = 0.95F,
    .stagnation_limit = 0.995F,
    .seed_frames = 12,
    .power_memory = 0.8F,
    .minimum_weight = 1.1F,
    .minimum_frames = 94,
    .doubt_weight = 6.0F,
    .doubt_frames = 190,
};

bool analyser_init(Analyser* analyser, size_t tracked_count, const KalmOptions* options) {
    const size_t bin_count =
        tracked_count < ANALYSER_MOST_BINS ? tracked_count : ANALYSER_MOST_BINS;
    *analyser = (Analyser){.options = *options, .bin_count = bin_count};
    Buffers* buffers = &analyser->buffers;
    analyser->power = buffers_take(buffers, tracked_count);
    analyser->whitened = buffers_take(buffers, bin_count);
    analyser->first_pass = buffers_take(buffers, bin_count);
    analyser->cleaned = buffers_take(buffers, bin_count);
    analyser->scratch = buffers_take(buffers, tracked_count);
    for (size_t i = 0; i < ANALYSER_PAST_FRAMES; ++i) {
        analyser->past_power[i] = buffers_take(buffers, bin_count);
        analyser->past_whitened[i] = buffers_take(buffers, bin_count);
    }
    noise_tracker_init(&analyser->tracker, &tracker_settings, tracked_count, options->level,
                       buffers);
    envelope_init(&analyser->envelope, bin_count, options->level, buffers);
    harmonics_init(&analyser->harmonics, bin_count, options->level, buffers);
    return !buffers->failed;
}

void analyser_release(Analyser* analyser) {
    harmonics_release(&analyser->harmonics);
    buffers_free(&analyser->buffers);
}

void analyser_reset(Analyser* analyser) {
    noise_tracker_reset(&analyser->tracker);
    harmonics_reset(&analyser->harmonics);
    buffer_fill(analyser->cleaned, analyser->bin_count, 0.0F);
    buffer_fill(analyser->power, analyser->tracker.bin_count, 0.0F);
    buffer_fill(analyser->whitened, analyser->bin_count, 0.0F);
    for (size_t i = 0; i < ANALYSER_PAST_FRAMES; ++i) {
        buffer_fill(analyser->past_power[i], analyser->bin_count, 0.0F);
        buffer_fill(analyser->past_whitened[i], analyser->bin_count, 0.0F);
    }
}

static void push(const float* present, size_t count, float* past[ANALYSER_PAST_FRAMES]) {
    float* oldest = past[ANALYSER_PAST_FRAMES - 1];
    memmove(past + 1, past, (ANALYSER_PAST_FRAMES - 1) * sizeof *past);
    past[0] = memcpy(oldest, present, count * sizeof *present);
}

void analyser_remember(Analyser* analyser) {
    push(analyser->power, analyser->bin_count, analyser->past_power);
    push(analyser->whitened, analyser->bin_count, analyser->past_whitened);
}

Analyser analyser_as_of(const Analyser* analyser, size_t age) {
    Analyser view = *analyser;
    if (age > 0) {
        view.power = analyser->past_power[age - 1];
        view.whitened = analyser->past_whitened[age - 1];
    }
    return view;
}

void analyser_set_tracking_time(Analyser* analyser, float seconds) {
    analyser->tracker.settings.noise_memory = expf(-STFT_HOP_SECONDS / seconds);
}

// A frame that is partly silence would drag the estimate down. It is used, scaled up to a whole
// one, only while there is nothing better.
void analyser_track(Analyser* analyser, float fill) {
    NoiseTracker* tracker = &analyser->tracker;
    if (analyser->options.without_tracking &&
        tracker->frame_count >= tracker->settings.seed_frames) {
        return;
    }
    if (fill >= 1.0F) {
        noise_tracker_update(tracker, analyser->power);
    } else if (fill > 0.0F && tracker->frame_count < tracker->settings.seed_frames) {
        for (size_t k = 0; k < tracker->bin_count; ++k) {
            analyser->scratch[k] = analyser->power[k] / fill;
        }
        noise_tracker_update(tracker, analyser->scratch);
    }
}

// What the envelope is fitted to without pre-whitening: the spectrum over one noise variance.
static const float* unwhitened(Analyser* analyser) {
    const size_t count = analyser->envelope.modelled_bin_count;
    const float sum =
        KERNEL_CALL(analyser->options.level, array_sum, analyser->tracker.noise, count);
    for (size_t k = 0; k < count; ++k) {
        analyser->scratch[k] = analyser->power[k] * (float)count / sum;
    }
    return analyser->scratch;
}

void analyser_describe(Analyser* analyser) {
    const KalmOptions* options = &analyser->options;
    KERNEL_CALL(options->level, analyser_whiten, analyser);
    harmonics_update(&analyser->harmonics, analyser->whitened);
    if (options->without_lpc) {
        for (size_t k = 0; k < analyser->bin_count; ++k) {
            analyser->envelope.power[k] = 1.0F + analyser->first_pass[k];
        }
    } else {
        envelope_update(&analyser->envelope,
                        options->without_whitening ? unwhitened(analyser) : analyser->whitened);
    }
}
