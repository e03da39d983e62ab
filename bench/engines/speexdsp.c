// The speexdsp preprocessor on 20 ms blocks. By default it only denoises, by at most 15 dB.
#include "backend.h"

#include <speex/speex_preprocess.h>
#include <stdlib.h>

enum {
    BLOCKS_PER_SECOND = 50,
};

typedef struct {
    SpeexPreprocessState* denoiser;
    uint32_t block_frames;
    spx_int16_t samples[];
} Speex;

static void* create(const EngineConfig* config, uint32_t* block_frames) {
    *block_frames = config->rate_hz / BLOCKS_PER_SECOND;
    Speex* self = calloc(1, sizeof *self + *block_frames * sizeof(spx_int16_t));
    if (self) {
        self->block_frames = *block_frames;
        self->denoiser = speex_preprocess_state_init((int)*block_frames, (int)config->rate_hz);
    }
    return self;
}

static void destroy(void* state) {
    Speex* self = state;
    speex_preprocess_state_destroy(self->denoiser);
    free(self);
}

// Written without library calls, so that it vectorises and adds little to the peer's time.
static spx_int16_t to_pcm(float sample) {
    float scaled = sample * BACKEND_PCM_SCALE + (sample < 0.0F ? -0.5F : 0.5F);
    scaled = scaled < INT16_MAX ? scaled : INT16_MAX;
    return (spx_int16_t)(scaled > INT16_MIN ? scaled : INT16_MIN);
}

static bool process(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    Speex* self = state;
    for (size_t i = 0; i < frame_count; ++i) {
        self->samples[i] = to_pcm(inputs[0][i]);
    }
    speex_preprocess_run(self->denoiser, self->samples);
    for (size_t i = 0; i < frame_count; ++i) {
        outputs[0][i] = self->samples[i] / BACKEND_PCM_SCALE;
    }
    return true;
}

// One block of overlap.
static uint32_t latency_frames(const void* state) {
    const Speex* self = state;
    return self->block_frames;
}

const Backend speexdsp_backend = {
    "speexdsp", false, create, destroy, process, latency_frames, NULL,
};
