#include "job/microphones.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_FRAMES = 256,
};

// Silence for this long clears the frames that it predicts from, and leaves what it has learned.
static const double forgetting_s = 0.5;

struct Microphones {
    Rack* rack;
    KalmBleed* bleed;
    float blocks[KALM_MAX_MICROPHONES][BLOCK_FRAMES];
    double frames[KALM_MAX_MICROPHONES * BLOCK_FRAMES];
    // The plugin's `listen` knows nothing of the bleed, so the difference is taken here.
    double* delayed; // a ring of the input; NULL unless it listens
    size_t delayed_count;
    size_t oldest;
};

Microphones* microphones_new(Rack* rack, double rate_hz) {
    Microphones* microphones = allocate(1, sizeof *microphones);
    microphones->rack = rack;
    kalm_bleed_new(rate_hz, (unsigned)rack->channel_count, &microphones->bleed);
    require_memory(microphones->bleed);
    if (rack_reading(rack, "listen") > 0) {
        rack_set(rack, "listen", 0);
        microphones->delayed_count =
            rack->channel_count *
            (microphones_latency_frames(microphones) + effect_latency_frames(rack->effects[0]));
        microphones->delayed = allocate(microphones->delayed_count, sizeof(double));
    }
    return microphones;
}

void microphones_free(Microphones* microphones) {
    if (microphones) {
        rack_set(microphones->rack, "listen", microphones->delayed != NULL);
        kalm_bleed_free(microphones->bleed);
        free(microphones->delayed);
        free(microphones);
    }
}

// Leaves the result in `frames`, which may be the input.
static void remove_bleed(Microphones* microphones, const double* input, size_t frame_count) {
    const size_t channels = microphones->rack->channel_count;
    const size_t count = frame_count * channels;
    float* blocks[KALM_MAX_MICROPHONES];
    for (size_t channel = 0; channel < KALM_MAX_MICROPHONES; ++channel) {
        blocks[channel] = microphones->blocks[channel];
    }
    for (size_t i = 0; i < count; ++i) {
        blocks[i % channels][i / channels] = (float)input[i];
    }
    kalm_bleed_process(microphones->bleed, (const float* const*)blocks, blocks, frame_count);
    for (size_t i = 0; i < count; ++i) {
        microphones->frames[i] = blocks[i % channels][i / channels];
    }
}

void microphones_prime(Microphones* microphones, Reader* input, double seconds) {
    const double blocks_per_s = (double)reader_info(input)->samplerate / BLOCK_FRAMES;
    size_t count = BLOCK_FRAMES;
    for (size_t i = 0; count == BLOCK_FRAMES && (double)i < seconds * blocks_per_s; ++i) {
        count = reader_read(input, microphones->frames, BLOCK_FRAMES);
        remove_bleed(microphones, microphones->frames, count);
    }
    for (size_t i = 0; (double)i < forgetting_s * blocks_per_s; ++i) {
        memset(microphones->frames, 0, sizeof microphones->frames);
        remove_bleed(microphones, microphones->frames, BLOCK_FRAMES);
    }
}

static void run_block(Microphones* microphones, const double* input, double* output,
                      size_t frame_count) {
    const size_t count = frame_count * microphones->rack->channel_count;
    remove_bleed(microphones, input, frame_count);
    rack_run(microphones->rack, microphones->frames, output, frame_count);
    for (size_t i = 0; microphones->delayed && i < count; ++i) {
        if (output) {
            output[i] = microphones->delayed[microphones->oldest] - output[i];
        }
        microphones->delayed[microphones->oldest] = input[i];
        microphones->oldest = (microphones->oldest + 1) % microphones->delayed_count;
    }
}

void microphones_run(Microphones* microphones, const double* input, double* output,
                     size_t frame_count) {
    for (size_t done = 0; done < frame_count; done += BLOCK_FRAMES) {
        const size_t offset = done * microphones->rack->channel_count;
        run_block(microphones, input + offset, output ? output + offset : NULL,
                  smaller(BLOCK_FRAMES, frame_count - done));
    }
}

size_t microphones_latency_frames(const Microphones* microphones) {
    return kalm_bleed_latency_frames(microphones->bleed);
}
