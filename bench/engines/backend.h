// What each denoiser supplies to engine.c.
#ifndef KALM_BENCH_BACKEND_H
#define KALM_BENCH_BACKEND_H

#include "engine.h"

#ifdef __cplusplus
extern "C" {
#endif

// 16-bit full scale, which several peers expect.
#define BACKEND_PCM_SCALE 32768.0F

typedef struct {
    const char* kind;
    bool takes_stereo;
    // Returns the state, or NULL. A mono denoiser that takes one block length alone writes it to
    // *block_frames, and engine.c buffers for it as a plugin wrapper would have to.
    void* (*create)(const EngineConfig* config, uint32_t* block_frames);
    void (*destroy)(void* state);
    bool (*process)(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count);
    uint32_t (*latency_frames)(const void* state);
    bool (*set)(void* state, const char* name, float value); // may be NULL
} Backend;

extern const Backend afftdn_backend;
extern const Backend deepfilternet_backend;
extern const Backend floor_backend;
extern const Backend kalm_backend;
extern const Backend lv2_backend;
extern const Backend rnnoise_backend;
extern const Backend speexdsp_backend;
extern const Backend webrtc_backend;

#ifdef __cplusplus
}
#endif

#endif
