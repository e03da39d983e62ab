#include "classic_engine.h"

static KalmStatus create(double rate_hz, unsigned channel_count, void** engine) {
    KalmClassic* classic = NULL;
    const KalmStatus status =
        channel_count == 1 ? kalm_classic_new(rate_hz, &classic) : KALM_ERROR_CHANNELS;
    *engine = classic;
    return status;
}

static void destroy(void* engine) {
    kalm_classic_free(engine);
}

static void reset(void* engine) {
    kalm_classic_reset(engine);
}

static void set(void* engine, int control, float value) {
    kalm_classic_set(engine, (KalmClassicControl)control, value);
}

static float get(const void* engine, int control) {
    return kalm_classic_get(engine, (KalmClassicControl)control);
}

static void process(void* engine, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    kalm_classic_process(engine, inputs[0], outputs[0], frame_count);
}

static uint32_t latency_frames(const void* engine) {
    return kalm_classic_latency_frames(engine);
}

const Engine classic_engine = {
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .set = set,
    .get = get,
    .process = process,
    .latency_frames = latency_frames,
};
