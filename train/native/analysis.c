#include "training.h"

#include "base/float_mode.h"
#include "estimators/learned/learned.h"
#include "internal.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

bool training_start(void) {
#ifdef __GLIBC__
    // Otherwise each large tensor is mapped afresh, and its page faults cost more than its sums.
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);
#endif
    float_mode_enter();
#ifdef KALM_SIMD_AVX2
    return kernel_level_best() == KERNEL_LEVEL_AVX2;
#else
    return true;
#endif
}

typedef struct {
    size_t frame;
    size_t frame_count;
    CellFeatures* cells;
    float* conditions;
    CellRow* whitened;
} Recording;

static void record(void* context, const FrameFeatures* features) {
    Recording* recording = context;
    const size_t frame = recording->frame++;
    if (frame < recording->frame_count) {
        recording->cells[frame] = features->cells;
        memcpy(recording->conditions + frame * CONDITION_COUNT, features->conditions,
               sizeof features->conditions);
        memcpy(recording->whitened + frame, features->whitened, sizeof features->whitened);
    }
}

// NOLINTBEGIN(readability-non-const-parameter): `record` writes the conditions.
bool analysis_play(float* samples, size_t frame_count, size_t rate_hz, size_t low_latency,
                   size_t noise_type, float dereverb, CellFeatures* cells, float* conditions,
                   CellRow* whitened) {
    // NOLINTEND(readability-non-const-parameter)
    Recording recording = {0, frame_count, cells, conditions, whitened};
    const KalmOptions options = {.level = kernel_level_best(),
                                 .stand_in = &(struct NetworkStandIn){record, &recording}};
    Kalm* kalm = NULL;
    if (kalm_new_with_options((double)rate_hz, 1, &options, &kalm) != KALM_OK) {
        return false;
    }
    kalm_set(kalm, KALM_LOW_LATENCY, (float)low_latency);
    kalm_set(kalm, KALM_NOISE_TYPE, (float)noise_type);
    kalm_set(kalm, KALM_DEREVERB_PERCENT, 100.0F * dereverb);
    const size_t length = frame_count * (size_t)lroundf(STFT_HOP_SECONDS * (float)rate_hz);
    const size_t latency = kalm_latency_frames(kalm);
    kalm_process(kalm, &(const float*){samples}, &samples, length + latency);
    memmove(samples, samples + latency, length * sizeof(float));
    kalm_free(kalm);
    return recording.frame >= frame_count;
}

bool analysis_power(const float* samples, size_t frame_count, size_t rate_hz, size_t low_latency,
                    CellRow* power) {
    const StftMode mode = low_latency != 0 ? STFT_MODE_LOW_LATENCY : STFT_MODE_NORMAL;
    Stft stft;
    bool made = stft_init(&stft, (double)rate_hz, kernel_level_best());
    float* spectrum = buffers_take(&stft.buffers, stft_spectrum_length(&stft));
    float* bins = buffers_take(&stft.buffers, stft.bin_count);
    made &= !stft.buffers.failed;
    for (size_t frame = 0; made && frame < frame_count; ++frame) {
        stft_analyse(&stft, mode, samples + frame * stft.hop_length, spectrum);
        KERNEL(stft_power)(&spectrum, 1, stft.bin_count, bins);
        cells_average(bins, cells_present(stft.bin_count), 0.0F, power[frame].cells);
    }
    stft_release(&stft);
    return made;
}
