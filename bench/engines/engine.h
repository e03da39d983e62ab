// Every denoiser that the benchmarks run, behind one interface. bench/engine.py loads it.
#ifndef KALM_BENCH_ENGINE_H
#define KALM_BENCH_ENGINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ENGINE_API __attribute__((visibility("default")))

enum {
    ENGINE_MAX_CHANNELS = 2,
};

typedef struct {
    const char* kind;
    const char* library;  // path of a peer's shared library, for the kinds that load one
    const char* argument; // each backend says what it takes
    uint32_t rate_hz;
    uint32_t channel_count;
} EngineConfig;

typedef struct BenchEngine BenchEngine;

// False for a peer whose library was missing when the build was configured.
ENGINE_API bool engine_is_built(const char* kind);

// The kernel levels that this CPU runs, and Kalm's factory presets. NULL past the last.
ENGINE_API const char* engine_kernel_level(size_t index);
ENGINE_API const char* engine_preset_key(size_t index);
ENGINE_API const char* engine_preset_label(size_t index);

// NULL on failure.
ENGINE_API BenchEngine* engine_new(const EngineConfig* config);

// Accepts NULL.
ENGINE_API void engine_free(BenchEngine* engine);

// Sets a named control before the first frame. False if the engine lacks it or refuses the value.
ENGINE_API bool engine_set(BenchEngine* engine, const char* name, float value);

// The delay from input to output, buffering included.
ENGINE_API uint32_t engine_latency_frames(const BenchEngine* engine);

// Takes any number of frames. The buffers hold one channel after another, `stride` samples apart.
// False if the denoiser failed.
ENGINE_API bool engine_process(BenchEngine* engine, const float* input, float* output,
                               size_t stride, size_t frame_count);

#endif
