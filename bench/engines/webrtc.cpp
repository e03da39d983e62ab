// WebRTC's audio processing module with only its noise suppressor on, at level "high".
#include "backend.h"

#include <memory>
#include <webrtc/modules/audio_processing/include/audio_processing.h>

namespace {

constexpr uint32_t blocks_per_second = 100;

struct WebRtc {
    std::unique_ptr<webrtc::AudioProcessing> module;
    webrtc::StreamConfig stream;
};

void* create(const EngineConfig* config, uint32_t* block_frames) {
    auto self = std::make_unique<WebRtc>();
    self->module.reset(webrtc::AudioProcessing::Create());
    self->stream = webrtc::StreamConfig(static_cast<int>(config->rate_hz), 1);
    if (!self->module ||
        self->module->noise_suppression()->set_level(webrtc::NoiseSuppression::kHigh) != 0 ||
        self->module->noise_suppression()->Enable(true) != 0) {
        return nullptr;
    }
    *block_frames = config->rate_hz / blocks_per_second;
    return self.release();
}

void destroy(void* state) {
    delete static_cast<WebRtc*>(state);
}

bool process(void* state, const float* const* inputs, float* const* outputs, size_t /*frames*/) {
    auto* self = static_cast<WebRtc*>(state);
    return self->module->ProcessStream(inputs, self->stream, self->stream, outputs) == 0;
}

// 6 ms of overlap. Above 16 kHz a filter bank splits the signal and adds its own delay.
uint32_t latency_frames(const void* state) {
    const int rate_hz = static_cast<const WebRtc*>(state)->stream.sample_rate_hz();
    const int filter_bank_frames = rate_hz == 48000 ? 46 : 0;
    return rate_hz * 6 / 1000 + filter_bank_frames;
}

} // namespace

const Backend webrtc_backend = {"webrtc", false, create, destroy, process, latency_frames, nullptr};
