#include "pairing.h"

#include <math.h>

// A vote is cast at every second frame, so 62 make a second.
enum {
    SETTLING_VOTES = 6,
    SPLITTING_VOTES = -8,
    LINKING_VOTES = 8,
    // How long either verdict can hold out against the other.
    MOST_VOTES = 120,
    LEAST_VOTES = -300,
};

typedef enum {
    VOTE_TWO_SOUNDS = -1,
    VOTE_NONE = 0,
    VOTE_ONE_SOUND = 1,
} Vote;

static const float recent_memory = 0.6F;
static const float floor_rise = 1.008F; // 2 dB a second
// Ratios of power.
static const float foreground_over_floor = 4.0F;
static const float unlike_floors = 8.0F;
static const float widest_image = 20.0F; // beyond it, one microphone overhears the other's talker
static const float dead_channel = 1e7F;
// Coherence, weighted by power.
static const float unrelated_below = 0.3F;
static const float related_above = 0.45F;

static bool differ(const float powers[2], float ratio) {
    return powers[0] > ratio * powers[1] || powers[1] > ratio * powers[0];
}

static Vote vote(const Pairing* pairing, const PairLevels levels[2]) {
    const float means[2] = {levels[0].mean, levels[1].mean};
    if (differ(means, dead_channel)) {
        return VOTE_NONE;
    }
    bool has_foreground = false;
    bool is_related = true;
    for (size_t channel = 0; channel < 2; ++channel) {
        if (pairing->recent[channel] > foreground_over_floor * pairing->floors[channel]) {
            if (levels[channel].explained < unrelated_below * means[channel]) {
                return VOTE_TWO_SOUNDS;
            }
            has_foreground = true;
            is_related &= levels[channel].explained > related_above * means[channel];
        }
    }
    if (has_foreground) {
        return is_related && !differ(means, widest_image) ? VOTE_ONE_SOUND : VOTE_NONE;
    }
    // Until a voice has spoken for the link, unlike backgrounds speak against it.
    const bool is_unrelated = levels[0].explained < related_above * means[0] &&
                              levels[1].explained < related_above * means[1];
    return pairing->votes <= 0 && is_unrelated && differ(pairing->floors, unlike_floors)
               ? VOTE_TWO_SOUNDS
               : VOTE_NONE;
}

static void follow_levels(Pairing* pairing, const PairLevels levels[2], bool is_first) {
    for (size_t channel = 0; channel < 2; ++channel) {
        const float power = levels[channel].power;
        float* recent = &pairing->recent[channel];
        float* floor = &pairing->floors[channel];
        *recent = is_first ? power : power + recent_memory * (*recent - power);
        // A floor far below the sound is left from digital silence.
        const float risen = fmaxf(floor_rise * *floor, *recent / dead_channel);
        *floor = is_first ? power : fminf(risen, *recent);
    }
}

void pairing_update(Pairing* pairing, KernelLevel level, float* const spectra[2]) {
    const unsigned count = pairing->frame_count;
    pairing->frame_count = count > 2 * SETTLING_VOTES ? count - 1 : count + 1;
    if (count % 2 != 0) {
        return;
    }
    PairLevels levels[2];
    KERNEL_CALL(level, pairing_measure, &pairing->spectra, spectra, levels);
    follow_levels(pairing, levels, count == 0);
    if (count < 2 * SETTLING_VOTES) {
        return;
    }
    const int votes = pairing->votes + (int)vote(pairing, levels);
    if (votes >= LEAST_VOTES && votes <= MOST_VOTES) {
        pairing->votes = votes;
    }
    if (pairing->is_split) {
        pairing->is_split = pairing->votes < LINKING_VOTES;
    } else if (pairing->votes <= SPLITTING_VOTES) {
        pairing->is_split = true;
        pairing->floors_alike = !differ(pairing->floors, unlike_floors);
        const float* powers = pairing->floors_alike ? pairing->recent : pairing->floors;
        pairing->leader = powers[1] > powers[0] ? 1 : 0;
    }
}
