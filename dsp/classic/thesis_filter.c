#include "thesis_filter.h"

#include "ar_fit.h"
#include "constants.h"

#include <math.h>
#include <string.h>

enum {
    STEPS_PER_SAMPLE = 16,
    SMOOTHING_REACH = 2,
};

double thesis_noise_variance(const float* frame, size_t length, unsigned derivative) {
    static const float templates[THESIS_MAX_DERIVATIVE + 1][THESIS_MAX_DERIVATIVE + 1] = {
        {1}, {-1, 1}, {1, -2, 1}, {1, -3, 3, -1}, {1, -4, 6, -4, 1}}; // table 1
    const float* weights = templates[derivative];
    double sum = 0;
    double energy = 0;
    for (size_t n = derivative; n < length; ++n) {
        float difference = 0;
        for (size_t i = 0; i <= derivative; ++i) {
            difference += weights[i] * frame[n - i];
        }
        sum += difference;
        energy += (double)difference * difference;
    }
    const double count = (double)(length - derivative);
    const double taps = derivative + 1;
    return fmax((energy - sum * sum / count) / (count * taps * taps), LEAST_VARIANCE);
}

KalmArModel thesis_speech_model(const ThesisSettings* settings, const float* frame,
                                double noise_variance) {
    const size_t length = settings->frame_length;
    const size_t width = 2 * SMOOTHING_REACH + 1;
    float padded[THESIS_MAX_FRAME + 2 * SMOOTHING_REACH] = {0};
    float smoothed[THESIS_MAX_FRAME] = {0};
    memcpy(padded + SMOOTHING_REACH, frame, length * sizeof *frame);
    for (size_t i = 0; i < width; ++i) {
        for (size_t n = 0; n < length; ++n) {
            smoothed[n] += padded[n + i] / (float)width;
        }
    }
    double autocorrelation[THESIS_MAX_ORDER + 1];
    ar_autocorrelate(settings->level, smoothed, length, settings->order, autocorrelation);
    // The autocorrelation of (2.63) is a sum over the frame, and ours a mean.
    autocorrelation[0] -= noise_variance / (double)length;
    return ar_fit_autocorrelation(autocorrelation, settings->order);
}

// How long after a frame's last sample its first one is played: time for all passes but the last,
// which then stays ahead.
static size_t head_start(size_t frame_length) {
    return (THESIS_MAX_PASSES - 1) * frame_length / STEPS_PER_SAMPLE;
}

size_t thesis_filter_delay(size_t frame_length) {
    return frame_length + head_start(frame_length);
}

void thesis_filter_start(ThesisFilter* filter, const ThesisSettings* settings) {
    *filter = (ThesisFilter){.settings = *settings};
}

// Each pass estimates from the frame as the pass before it left it.
static void begin_pass(ThesisFilter* filter, const float* frame) {
    const ThesisSettings* settings = &filter->settings;
    const size_t length = settings->frame_length;
    ArKalman* kalman = &filter->kalman;
    ar_kalman_start(kalman, settings->level, filter->storage, settings->order, 0);
    kalman->white_variance = thesis_noise_variance(frame, length, settings->derivative);
    kalman->speech = settings->compensate
                         ? thesis_speech_model(settings, frame, kalman->white_variance)
                         : ar_fit_frame(settings->level, frame, length, settings->order);
}

static void work(ThesisFilter* filter, float* frame) {
    const size_t length = filter->settings.frame_length;
    const size_t step_count = filter->settings.pass_count * length;
    for (size_t i = 0; i < STEPS_PER_SAMPLE && filter->steps_done < step_count; ++i) {
        const size_t n = filter->steps_done % length;
        if (n == 0) {
            begin_pass(filter, frame);
        }
        ar_kalman_step(&filter->kalman, frame[n]);
        frame[n] = (float)filter->kalman.state[0];
        ++filter->steps_done;
    }
}

float thesis_filter_step(ThesisFilter* filter, float sample) {
    const size_t length = filter->settings.frame_length;
    const size_t position = filter->position;
    float* previous = filter->frames[(filter->filling + 2) % 3];
    const float* oldest = filter->frames[(filter->filling + 1) % 3];
    filter->frames[filter->filling][position] = sample;
    work(filter, previous);
    if (++filter->position == length) {
        filter->position = 0;
        filter->filling = (filter->filling + 1) % 3;
        filter->steps_done = 0;
    }
    const size_t wait = head_start(length);
    return position < wait ? oldest[length - wait + position] : previous[position - wait];
}
