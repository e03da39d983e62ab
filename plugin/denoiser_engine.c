#include "denoiser_engine.h"

static KalmStatus create(double rate_hz, unsigned channel_count, void** engine) {
    Kalm* kalm = NULL;
    const KalmStatus status = kalm_new(rate_hz, channel_count, &kalm);
    *engine = kalm;
    return status;
}

static void destroy(void* engine) {
    kalm_free(engine);
}

static void reset(void* engine) {
    kalm_reset(engine);
}

static void set(void* engine, int control, float value) {
    kalm_set(engine, (KalmControl)control, value);
}

static float get(const void* engine, int control) {
    return kalm_get(engine, (KalmControl)control);
}

static void process(void* engine, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    kalm_process(engine, inputs, outputs, frame_count);
}

static uint32_t latency_frames(const void* engine) {
    return kalm_latency_frames(engine);
}

static float read_meter(const void* engine, int meter) {
    return kalm_meter(engine, (KalmMeter)meter);
}

static size_t save_profile(void* engine, uint8_t bytes[KALM_MAX_PROFILE_BYTES]) {
    return kalm_save_profile(engine, bytes);
}

static KalmStatus load_profile(void* engine, const uint8_t* bytes, size_t size) {
    return kalm_load_profile(engine, bytes, size);
}

const Engine denoiser_engine = {
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .set = set,
    .get = get,
    .process = process,
    .latency_frames = latency_frames,
    .meter = read_meter,
    .save_profile = save_profile,
    .load_profile = load_profile,
};
