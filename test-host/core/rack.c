#include "core/rack.h"

#include <math.h>
#include <stdlib.h>

bool rack_init(Rack* rack, Host* host, const LilvPlugin* plugin, double rate_hz,
               size_t channel_count, size_t block_frames, Failure* failure) {
    *rack = (Rack){.effects = allocate(channel_count, sizeof(Effect*)),
                   .channel_count = channel_count,
                   .block_frames = block_frames};
    while (rack->effect_count * rack->channels_per_effect < channel_count) {
        Effect* effect = effect_new(host, plugin, rate_hz, (uint32_t)block_frames, failure);
        if (!effect) {
            return false;
        }
        rack->effects[rack->effect_count++] = effect;
        while (effect_input(effect, rack->channels_per_effect) &&
               effect_output(effect, rack->channels_per_effect)) {
            ++rack->channels_per_effect;
        }
    }
    return true;
}

void rack_release(Rack* rack) {
    for (size_t i = 0; i < rack->effect_count; ++i) {
        effect_free(rack->effects[i]);
    }
    free(rack->effects);
    *rack = (Rack){0};
}

void rack_set(Rack* rack, const char* symbol, float value) {
    for (size_t i = 0; i < rack->effect_count; ++i) {
        effect_set(rack->effects[i], symbol, value);
    }
}

static void run_block(Rack* rack, size_t index, const double* input, double* output,
                      size_t frame_count) {
    Effect* effect = rack->effects[index];
    const size_t stride = rack->channel_count;
    const size_t first = index * rack->channels_per_effect;
    const size_t count = smaller(rack->channels_per_effect, stride - first);
    // A port with no channel of its own gets a copy of the last, as in a DAW.
    for (size_t port = 0; effect_input(effect, port); ++port) {
        float* buffer = effect_input(effect, port);
        const size_t channel = first + smaller(port, count - 1);
        for (size_t i = 0; i < frame_count; ++i) {
            buffer[i] = (float)input[i * stride + channel];
        }
    }
    effect_run(effect, (uint32_t)frame_count);
    for (size_t port = 0; output && port < count; ++port) {
        const float* buffer = effect_output(effect, port);
        for (size_t i = 0; i < frame_count; ++i) {
            output[i * stride + first + port] = isfinite(buffer[i]) ? buffer[i] : 0;
        }
    }
}

void rack_run_one(Rack* rack, size_t index, const double* input, double* output,
                  size_t frame_count) {
    if (frame_count == 0) {
        effect_run(rack->effects[index], 0);
    }
    for (size_t done = 0; done < frame_count; done += rack->block_frames) {
        const size_t offset = done * rack->channel_count;
        run_block(rack, index, input + offset, output ? output + offset : NULL,
                  smaller(rack->block_frames, frame_count - done));
    }
}

void rack_run(Rack* rack, const double* input, double* output, size_t frame_count) {
    for (size_t index = 0; index < rack->effect_count; ++index) {
        rack_run_one(rack, index, input, output, frame_count);
    }
}

float rack_reading(const Rack* rack, const char* symbol) {
    float highest = NAN;
    for (size_t i = 0; i < rack->effect_count; ++i) {
        const float* reading = effect_control(rack->effects[i], symbol);
        highest = reading ? fmaxf(highest, *reading) : highest;
    }
    return highest;
}
