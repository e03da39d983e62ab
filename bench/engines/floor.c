// The least that Kalm could cost: its windowing and two transforms, with nothing between.
#include "backend.h"
#include "bank/stft.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Stft stft;
    float* frame;
    float* spectrum;
    float* overlap;
} Floor;

static void destroy(void* state) {
    Floor* self = state;
    stft_release(&self->stft);
    free(self);
}

static void* create(const EngineConfig* config, uint32_t* block_frames) {
    Floor* self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    Stft* stft = &self->stft;
    const bool ready = stft_init(stft, config->rate_hz, kernel_level_best());
    self->frame = buffers_take(&stft->buffers, stft->frame_length);
    self->spectrum = buffers_take(&stft->buffers, stft_spectrum_length(stft));
    self->overlap = buffers_take(&stft->buffers, stft->frame_length + stft->hop_length);
    if (!ready || stft->buffers.failed) {
        destroy(self);
        return NULL;
    }
    *block_frames = (uint32_t)stft->hop_length;
    return self;
}

static bool process(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    Floor* self = state;
    const size_t kept = self->stft.frame_length - frame_count;
    memmove(self->frame, self->frame + frame_count, kept * sizeof(float));
    memcpy(self->frame + kept, inputs[0], frame_count * sizeof(float));
    stft_analyse(&self->stft, STFT_MODE_NORMAL, self->frame, self->spectrum);
    stft_synthesise(&self->stft, STFT_MODE_NORMAL, self->spectrum, self->overlap);
    memcpy(outputs[0], self->overlap, frame_count * sizeof(float));
    return true;
}

static uint32_t latency_frames(const void* state) {
    const Floor* self = state;
    return (uint32_t)(self->stft.frame_length - self->stft.hop_length);
}

const Backend floor_backend = {"floor", false, create, destroy, process, latency_frames, NULL};
