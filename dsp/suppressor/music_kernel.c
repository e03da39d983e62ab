#include "music.h"

#include "base/simd.h"

static const float least_power = 1e-26F;
// The least of a noise's smoothed power, over time and five bins, lies this far below its mean.
static const float noise_over_floor = 3.5F;

void KERNEL(music_follow_floor)(const MusicKeeper* keeper, const float* power, float memory,
                                float rise) {
    for (size_t k = 0; k < keeper->bin_count; k += VEC_WIDTH) {
        const Vec fresh = vec_load(power + k);
        const Vec smoothed = fresh + memory * (vec_load(keeper->smoothed_power + k) - fresh);
        const Vec risen = rise * vec_at_least(vec_load(keeper->floor + k), least_power);
        vec_store(keeper->smoothed_power + k, smoothed);
        vec_store(keeper->floor + k, vec_min(risen, smoothed));
    }
}

// A note that has been held from the start raises the floor of a few bins, and noise that of all.
static Vec floor_between_notes(const float* floor) {
    const Vec near = vec_min(vec_load(floor - 1), vec_load(floor + 1));
    const Vec far = vec_min(vec_load(floor - 2), vec_load(floor + 2));
    return vec_min(vec_load(floor), vec_min(near, far));
}

void KERNEL(music_spare)(const MusicKeeper* keeper, const MusicFrame* frame) {
    const float share = keeper->share.value;
    for (size_t k = 0; k < keeper->bin_count; k += VEC_WIDTH) {
        const Vec noise = noise_over_floor * floor_between_notes(keeper->floor + k);
        // The newest frame counts too, so that a note's attack is not blunted.
        const Vec power =
            vec_max(vec_load(keeper->smoothed_power + k), 0.3F * vec_load(frame->power + k));
        const Vec removal = vec_load(frame->removal + k);
        const Vec steady = vec_min(removal, noise / (power + least_power));
        vec_store(frame->removal + k, removal + share * (steady - removal));
        vec_store(frame->room_share + k, (1.0F - share) * vec_load(frame->room_share + k));
    }
}
