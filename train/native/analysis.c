#include "training.h"

#include "base/float_mode.h"
#include "stream/stream.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum {
    WINDOW_RATE_HZ = 16000,
    LONGEST_HOP = WINDOW_RATE_HZ / 125,
};

bool training_start(void) {
#ifdef __GLIBC__
    // Otherwise each large tensor is mapped afresh, and its page faults cost more than its sums.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);
#endif
    float_mode_enter();
    return VEC_WIDTH == 1 || kernel_level_best() != KERNEL_LEVEL_C;
}

static StftMode mode_of(bool low_latency) {
    return low_latency ? STFT_MODE_LOW_LATENCY : STFT_MODE_NORMAL;
}

bool training_windows(bool low_latency, float* analysis, float* synthesis) {
    Stft stft;
    const bool made = stft_init(&stft, WINDOW_RATE_HZ, KERNEL_LEVEL_C);
    if (made) {
        const StftWindows* windows = &stft.windows[mode_of(low_latency)];
        const size_t padding = stft.frame_length - windows->latency_frames;
        memcpy(analysis, windows->analysis, stft.frame_length * sizeof(float));
        memset(synthesis, 0, padding * sizeof(float));
        memcpy(synthesis + padding, windows->synthesis, windows->latency_frames * sizeof(float));
    }
    stft_release(&stft);
    return made;
}

bool training_analyse(const float* samples, size_t frame_count, size_t rate_hz, bool low_latency,
                      size_t noise_type, float* frame_cues, BinCues* bin_cues, BinRow* whitened) {
    const KalmOptions options = {.level = kernel_level_best()};
    Stream stream;
    const bool made = stream_init(&stream, (double)rate_hz, 1, &options);
    if (made && rate_hz <= WINDOW_RATE_HZ) {
        const Analyser* analyser = &stream.suppressor.analyser;
        stream.suppressor.settings.noise_type = (KalmNoiseType)noise_type;
        stream_set_mode(&stream, mode_of(low_latency));
        stream_reset(&stream);
        Cues cues;
        cues_reset(&cues, analyser->bin_count);
        for (size_t frame = 0; frame < frame_count; ++frame) {
            float unused[LONGEST_HOP];
            float* output = unused;
            const float* input = samples + frame * stream.stft.hop_length;
            stream_process(&stream, &input, &output, stream.stft.hop_length);
            KERNEL(cues_update)(&cues, analyser, low_latency);
            memcpy(frame_cues + frame * FRAME_CUE_COUNT, cues.frame, sizeof cues.frame);
            bin_cues[frame] = cues.bins;
            whitened[frame] = (BinRow){0};
            memcpy(whitened[frame].bins, analyser->whitened, cues.bin_count * sizeof(float));
        }
    }
    stream_release(&stream);
    return made && rate_hz <= WINDOW_RATE_HZ;
}
