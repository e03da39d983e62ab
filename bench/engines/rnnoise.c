// RNNoise 0.2 with its built-in model.
#include "backend.h"
#include "symbol.h"

#include <stdlib.h>

enum {
    RATE_HZ = 48000,
    BLOCK_FRAMES = 480,
};

typedef struct {
    void* denoiser;
    float (*process_frame)(void* denoiser, float* output, const float* input);
    void (*destroy)(void* denoiser);
} Rnnoise;

static void* create(const EngineConfig* config, uint32_t* block_frames) {
    void* (*create_denoiser)(void* model) = NULL;
    Rnnoise* self = calloc(1, sizeof *self);
    if (self && config->rate_hz == RATE_HZ &&
        symbol_load(config->library, "rnnoise_create", &create_denoiser) &&
        symbol_load(config->library, "rnnoise_process_frame", &self->process_frame) &&
        symbol_load(config->library, "rnnoise_destroy", &self->destroy)) {
        self->denoiser = create_denoiser(NULL);
    }
    if (!self || !self->denoiser) {
        free(self);
        return NULL;
    }
    *block_frames = BLOCK_FRAMES;
    return self;
}

static void destroy(void* state) {
    Rnnoise* self = state;
    self->destroy(self->denoiser);
    free(self);
}

static bool process(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    Rnnoise* self = state;
    for (size_t i = 0; i < frame_count; ++i) {
        outputs[0][i] = inputs[0][i] * BACKEND_PCM_SCALE;
    }
    self->process_frame(self->denoiser, outputs[0], outputs[0]);
    for (size_t i = 0; i < frame_count; ++i) {
        outputs[0][i] /= BACKEND_PCM_SCALE;
    }
    return true;
}

// One block of overlap and one of look-ahead.
static uint32_t latency_frames(const void* state) {
    (void)state;
    return 2 * BLOCK_FRAMES;
}

const Backend rnnoise_backend = {"rnnoise", false, create, destroy, process, latency_frames, NULL};
