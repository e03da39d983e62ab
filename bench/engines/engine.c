#include "engine.h"

#include "backend.h"

#include <stdlib.h>
#include <string.h>

struct BenchEngine {
    const Backend* backend;
    void* state;
    uint32_t channel_count;
    uint32_t block_frames; // 0 when the backend takes any length
    uint32_t filled_frames;
    float* block_input;
    float* block_output;
};

static const Backend* const backends[] = {
    &kalm_backend,     &floor_backend, &lv2_backend, &rnnoise_backend, &deepfilternet_backend,
#ifdef HAVE_SPEEXDSP
    &speexdsp_backend,
#endif
#ifdef HAVE_WEBRTC
    &webrtc_backend,
#endif
#ifdef HAVE_AFFTDN
    &afftdn_backend,
#endif
};

static const Backend* find_backend(const char* kind) {
    for (size_t i = 0; i < sizeof backends / sizeof(const Backend*); ++i) {
        if (strcmp(backends[i]->kind, kind) == 0) {
            return backends[i];
        }
    }
    return NULL;
}

bool engine_is_built(const char* kind) {
    return find_backend(kind) != NULL;
}

BenchEngine* engine_new(const EngineConfig* config) {
    const Backend* backend = find_backend(config->kind);
    if (!backend || config->channel_count < 1 ||
        config->channel_count > (backend->takes_stereo ? ENGINE_MAX_CHANNELS : 1)) {
        return NULL;
    }
    BenchEngine* engine = calloc(1, sizeof *engine);
    if (!engine) {
        return NULL;
    }
    engine->backend = backend;
    engine->channel_count = config->channel_count;
    engine->state = backend->create(config, &engine->block_frames);
    engine->block_input = calloc(2 * engine->block_frames + 1, sizeof(float));
    if (!engine->state || !engine->block_input) {
        engine_free(engine);
        return NULL;
    }
    engine->block_output = engine->block_input + engine->block_frames;
    return engine;
}

void engine_free(BenchEngine* engine) {
    if (!engine) {
        return;
    }
    if (engine->state) {
        engine->backend->destroy(engine->state);
    }
    free(engine->block_input);
    free(engine);
}

bool engine_set(BenchEngine* engine, const char* name, float value) {
    return engine->backend->set && engine->backend->set(engine->state, name, value);
}

uint32_t engine_latency_frames(const BenchEngine* engine) {
    return engine->block_frames + engine->backend->latency_frames(engine->state);
}

static bool process_in_blocks(BenchEngine* engine, const float* input, float* output,
                              size_t frame_count) {
    bool succeeded = true;
    for (size_t done = 0; done < frame_count;) {
        const size_t room = engine->block_frames - engine->filled_frames;
        const size_t count = frame_count - done < room ? frame_count - done : room;
        memcpy(engine->block_input + engine->filled_frames, input + done, count * sizeof(float));
        memcpy(output + done, engine->block_output + engine->filled_frames, count * sizeof(float));
        done += count;
        engine->filled_frames += (uint32_t)count;
        if (count == room) {
            const float* block_input = engine->block_input;
            succeeded &= engine->backend->process(engine->state, &block_input,
                                                  &engine->block_output, engine->block_frames);
            engine->filled_frames = 0;
        }
    }
    return succeeded;
}

bool engine_process(BenchEngine* engine, const float* input, float* output, size_t stride,
                    size_t frame_count) {
    if (engine->block_frames > 0) {
        return process_in_blocks(engine, input, output, frame_count);
    }
    const size_t last = stride * (engine->channel_count - 1);
    const float* const inputs[ENGINE_MAX_CHANNELS] = {input, input + last};
    float* const outputs[ENGINE_MAX_CHANNELS] = {output, output + last};
    return engine->backend->process(engine->state, inputs, outputs, frame_count);
}
