// DeepFilterNet 3 through its own C interface. The argument is the model archive.
#include "backend.h"
#include "symbol.h"

#include <stdlib.h>

enum {
    RATE_HZ = 48000,
    BLOCK_FRAMES = 480,
};

static const float no_attenuation_limit_db = 100.0F;

typedef struct {
    void* denoiser;
    float (*process_frame)(void* denoiser, const float* input, float* output);
    void (*destroy)(void* denoiser);
} DeepFilterNet;

static void* create(const EngineConfig* config, uint32_t* block_frames) {
    void* (*create_denoiser)(const char* model, float limit_db, const char* log_level) = NULL;
    DeepFilterNet* self = calloc(1, sizeof *self);
    if (self && config->rate_hz == RATE_HZ &&
        symbol_load(config->library, "df_create", &create_denoiser) &&
        symbol_load(config->library, "df_process_frame", &self->process_frame) &&
        symbol_load(config->library, "df_free", &self->destroy)) {
        self->denoiser = create_denoiser(config->argument, no_attenuation_limit_db, NULL);
    }
    if (!self || !self->denoiser) {
        free(self);
        return NULL;
    }
    *block_frames = BLOCK_FRAMES;
    return self;
}

static void destroy(void* state) {
    DeepFilterNet* self = state;
    self->destroy(self->denoiser);
    free(self);
}

static bool process(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    (void)frame_count;
    DeepFilterNet* self = state;
    self->process_frame(self->denoiser, inputs[0], outputs[0]);
    return true;
}

// One block of overlap and two of look-ahead.
static uint32_t latency_frames(const void* state) {
    (void)state;
    return 3 * BLOCK_FRAMES;
}

const Backend deepfilternet_backend = {
    "deepfilternet", false, create, destroy, process, latency_frames, NULL,
};
