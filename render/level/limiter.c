// The gain is set at the edges of short blocks, and runs straight between them.
#include "level/limiter.h"

#include "level/true_peak.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double block_s;
    size_t attack_blocks;
    size_t hold_blocks;
    double release_blocks;
} Timing;

// The gentle one holds for a period of a low voice, so that the gain does not follow the waveform.
static const Timing gentle = {0.001, 5, 15, 40};
static const Timing quick = {0.00025, 3, 1, 8};

static const double negligible_cut = 1e-5;

struct Limiter {
    Limits limits;
    size_t channel_count;
    Timing timing;
    size_t block_frames;
    size_t look_ahead_blocks;
    TruePeak* finder; // NULL unless it limits true peaks
    double* queue;    // starts at a block's edge
    double* cuts;     // one minus the gain, at each edge in the queue
    size_t queued_frames;
    size_t given_frames; // of those, how many the last call returned
    size_t capacity_frames;
    double block_peak;
    double cut; // at the newest edge
    size_t held_blocks;
    double deepest_cut;
};

Limiter* limiter_new(Signal signal, Limits limits) {
    Limiter* limiter = allocate(1, sizeof *limiter);
    limiter->limits = limits;
    limiter->channel_count = signal.channel_count;
    limiter->timing = limits.is_quick ? quick : gentle;
    limiter->block_frames = (size_t)ceil(limiter->timing.block_s * signal.rate_hz);
    limiter->finder = limits.limits_true_peaks ? true_peak_new(signal.channel_count) : NULL;
    // A true peak is reported late, so the attack has to end that much earlier.
    const size_t late_blocks =
        limiter->finder ? TRUE_PEAK_DELAY_FRAMES / limiter->block_frames + 1 : 0;
    limiter->look_ahead_blocks = limiter->timing.attack_blocks + late_blocks;
    limiter->queue = allocate(1, sizeof(double));
    limiter->cuts = allocate(1, sizeof(double));
    return limiter;
}

void limiter_free(Limiter* limiter) {
    if (limiter) {
        free(limiter->finder);
        free(limiter->queue);
        free(limiter->cuts);
        free(limiter);
    }
}

static void make_room(Limiter* limiter, size_t frame_count) {
    const size_t frame_bytes = limiter->channel_count * sizeof(double);
    const size_t block = limiter->block_frames;
    limiter->queued_frames -= limiter->given_frames;
    memmove(limiter->queue, limiter->queue + limiter->given_frames * limiter->channel_count,
            limiter->queued_frames * frame_bytes);
    memmove(limiter->cuts, limiter->cuts + limiter->given_frames / block,
            (limiter->queued_frames / block + 1) * sizeof(double));
    if (limiter->queued_frames + frame_count > limiter->capacity_frames) {
        limiter->capacity_frames = limiter->queued_frames + frame_count;
        limiter->queue = reallocate(limiter->queue, limiter->capacity_frames, frame_bytes);
        limiter->cuts =
            reallocate(limiter->cuts, limiter->capacity_frames / block + 1, sizeof(double));
    }
}

static void close_block(Limiter* limiter) {
    const size_t edge = limiter->queued_frames / limiter->block_frames;
    const double peak = limiter->block_peak;
    const double needed = peak > limiter->limits.threshold ? 1 - limiter->limits.ceiling / peak : 0;
    limiter->block_peak = 0;
    if (++limiter->held_blocks > limiter->timing.hold_blocks) {
        limiter->cut = limiter->cut > negligible_cut
                           ? limiter->cut * (1 - 1 / limiter->timing.release_blocks)
                           : 0;
    }
    if (needed > limiter->cut) {
        limiter->cut = needed;
        limiter->held_blocks = 0;
        limiter->deepest_cut = fmax(limiter->deepest_cut, needed);
    }
    limiter->cuts[edge] = limiter->cut;
    for (size_t back = 1; needed > 0 && back <= limiter->look_ahead_blocks && back <= edge;
         ++back) {
        const double share = fmin((double)(limiter->look_ahead_blocks + 1 - back) /
                                      (double)limiter->timing.attack_blocks,
                                  1);
        limiter->cuts[edge - back] = fmax(limiter->cuts[edge - back], share * needed);
    }
}

// Takes frames that reach no further than the block's end. Without `wet`, they are silence.
static void take(Limiter* limiter, const double* dry, const double* wet, size_t frame_count) {
    double* samples = limiter->queue + limiter->queued_frames * limiter->channel_count;
    for (size_t i = 0; i < frame_count * limiter->channel_count; ++i) {
        samples[i] = wet ? limiter->limits.gain * wet[i] : 0;
        if (wet && fabs(samples[i]) > limiter->block_peak && samples[i] != dry[i]) {
            limiter->block_peak = fabs(samples[i]);
        }
    }
    if (limiter->finder) {
        limiter->block_peak = true_peak_add(limiter->finder, samples, frame_count,
                                            fmax(limiter->block_peak, limiter->limits.threshold));
    }
    limiter->queued_frames += frame_count;
    if (limiter->queued_frames % limiter->block_frames == 0) {
        close_block(limiter);
    }
}

static void turn_down(Limiter* limiter, size_t block) {
    const double first = limiter->cuts[block];
    const double step = (limiter->cuts[block + 1] - first) / (double)limiter->block_frames;
    double* sample = limiter->queue + block * limiter->block_frames * limiter->channel_count;
    for (size_t frame = 0; (first > 0 || step > 0) && frame < limiter->block_frames; ++frame) {
        for (size_t channel = 0; channel < limiter->channel_count; ++channel) {
            *sample++ *= 1 - (first + step * (double)frame);
        }
    }
}

Frames limiter_run(Limiter* limiter, Stretch stretch) {
    const size_t block = limiter->block_frames;
    const bool is_end = stretch.frame_count == 0;
    const size_t frame_count =
        is_end ? (limiter->look_ahead_blocks + 1) * block : stretch.frame_count;
    make_room(limiter, frame_count);
    const size_t earlier_frames = limiter->queued_frames;
    for (size_t done = 0; done < frame_count;) {
        const size_t count = smaller(frame_count - done, block - limiter->queued_frames % block);
        const size_t offset = done * limiter->channel_count;
        take(limiter, is_end ? NULL : stretch.dry + offset, is_end ? NULL : stretch.wet + offset,
             count);
        done += count;
    }
    const size_t whole_blocks = limiter->queued_frames / block;
    const size_t ready_blocks = whole_blocks - smaller(whole_blocks, limiter->look_ahead_blocks);
    for (size_t i = 0; i < ready_blocks; ++i) {
        turn_down(limiter, i);
    }
    limiter->given_frames = ready_blocks * block;
    return (Frames){limiter->queue, is_end ? earlier_frames : limiter->given_frames};
}

double limiter_depth_db(const Limiter* limiter) {
    return -20 * log10(1 - limiter->deepest_cut);
}
