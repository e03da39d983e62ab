#include "job/priming.h"

#include <stdlib.h>

enum {
    STEP_FRAMES = 1024,
    OPENING_S = 3,
    LONGEST_SILENCE_S = 60,
};

typedef struct {
    float* samples;
    size_t frame_count;
} Opening;

static bool is_silent(const double* frame, size_t channel_count) {
    for (size_t channel = 0; channel < channel_count; ++channel) {
        if (frame[channel] != 0) {
            return false;
        }
    }
    return true;
}

// Digital silence tells nothing of the noise, so the opening starts after it.
static Opening read_opening(Reader* input, double* step) {
    const size_t channels = (size_t)reader_info(input)->channels;
    const size_t rate_hz = (size_t)reader_info(input)->samplerate;
    const size_t capacity = OPENING_S * rate_hz;
    Opening opening = {allocate(capacity * channels, sizeof(float)), 0};
    size_t silent_frames = 0;
    size_t count = STEP_FRAMES;
    while (count == STEP_FRAMES && opening.frame_count < capacity &&
           silent_frames < LONGEST_SILENCE_S * rate_hz) {
        count = reader_read(input, step, STEP_FRAMES);
        for (size_t i = 0; i < count && opening.frame_count < capacity; ++i) {
            const double* frame = step + i * channels;
            if (opening.frame_count == 0 && is_silent(frame, channels)) {
                ++silent_frames;
                continue;
            }
            for (size_t channel = 0; channel < channels; ++channel) {
                opening.samples[opening.frame_count * channels + channel] = (float)frame[channel];
            }
            ++opening.frame_count;
        }
    }
    return opening;
}

// Played backwards, the opening ends where the file begins. So the estimate is that of the noise
// at the very start, and the join has no step.
static void play_backwards(Rack* rack, Opening opening, double* step) {
    const size_t channels = rack->channel_count;
    for (size_t left = opening.frame_count; left > 0;) {
        const size_t count = smaller(left, STEP_FRAMES);
        for (size_t i = 0; i < count; ++i) {
            --left;
            for (size_t channel = 0; channel < channels; ++channel) {
                step[i * channels + channel] = opening.samples[left * channels + channel];
            }
        }
        rack_run(rack, step, NULL, count);
    }
}

bool prime(Rack* rack, Reader* input, Failure* failure) {
    double* step = allocate(STEP_FRAMES * rack->channel_count, sizeof *step);
    const Opening opening = read_opening(input, step);
    play_backwards(rack, opening, step);
    free(opening.samples);
    free(step);
    return reader_rewind(input, failure);
}
