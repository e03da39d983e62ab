#include "training.h"

#include "base/float_mode.h"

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
    return VEC_WIDTH == 1 || kernel_level_best() != KERNEL_LEVEL_C;
}

const char* bands_level(void) {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx512f") ? "avx512" : "avx2";
#else
    return VEC_WIDTH == 1 ? "c" : "neon";
#endif
}

typedef struct {
    Stft stft;
    StftMode mode;
    Analyser analyser;
    float* spectrum;
} Front;

static bool front_init(Front* front, size_t rate_hz, size_t low_latency) {
    const KalmOptions options = {.level = kernel_level_best()};
    *front = (Front){.mode = low_latency != 0 ? STFT_MODE_LOW_LATENCY : STFT_MODE_NORMAL};
    if (!stft_init(&front->stft, (double)rate_hz, options.level)) {
        return false;
    }
    front->spectrum = buffers_take(&front->stft.buffers, stft_spectrum_length(&front->stft));
    return front->spectrum != NULL &&
           analyser_init(&front->analyser, front->stft.bin_count, &options);
}

static void front_release(Front* front) {
    analyser_release(&front->analyser);
    stft_release(&front->stft);
}

static void measure(Front* front, const float* samples, size_t frame, CellRow* power) {
    const Stft* stft = &front->stft;
    stft_analyse(stft, front->mode, samples + frame * stft->hop_length, front->spectrum);
    KERNEL(stft_power)(&front->spectrum, 1, stft->bin_count, front->analyser.power);
    cells_average(front->analyser.power, cells_present(stft->bin_count), 0.0F, power->cells);
}

bool analysis_cues(const float* samples, size_t frame_count, size_t rate_hz, size_t low_latency,
                   size_t noise_type, CellCues* cells, float* scenes, CellRow* whitened,
                   CellRow* power) {
    Front front;
    const bool made = front_init(&front, rate_hz, low_latency);
    if (made) {
        const CueSource source = {&front.spectrum, 1, low_latency != 0, (KalmNoiseType)noise_type};
        Analyser* analyser = &front.analyser;
        Cues cues;
        cues_init(&cues, &front.stft);
        cues_reset(&cues);
        analyser_reset(analyser);
        analyser_set_tracking_time(analyser, noise_character(source.noise_type)->tracking_seconds);
        unsigned sounding_hops = 0;
        for (size_t frame = 0; frame < frame_count; ++frame) {
            FrameCues described;
            sounding_hops = ((sounding_hops << 1U) | 1U) & STFT_WHOLE_FRAME;
            measure(&front, samples, frame, power + frame);
            analyser_track(analyser, stft_fill(&front.stft, front.mode, sounding_hops));
            analyser_describe(analyser);
            KERNEL(cues_update)(&cues, analyser, &source, &described);
            cells[frame] = described.cells;
            memcpy(scenes + frame * SCENE_CUE_COUNT, described.scene, sizeof described.scene);
            memcpy(whitened[frame].cells, described.whitened, sizeof described.whitened);
        }
    }
    front_release(&front);
    return made;
}

bool analysis_power(const float* samples, size_t frame_count, size_t rate_hz, size_t low_latency,
                    CellRow* power) {
    Front front;
    const bool made = front_init(&front, rate_hz, low_latency);
    for (size_t frame = 0; made && frame < frame_count; ++frame) {
        measure(&front, samples, frame, power + frame);
    }
    front_release(&front);
    return made;
}
