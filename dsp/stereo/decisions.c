#include "decisions.h"

enum {
    FADE_FRAMES = 12
};

static const float silent_music_memory = 0.98F;

bool decisions_init(Decisions* decisions, const Stft* stft, size_t channel_count,
                    const Profile* profile, const KalmOptions* options) {
    *decisions = (Decisions){.channel_count = channel_count};
    for (size_t i = 0; i < channel_count; ++i) {
        if (!suppressor_init(&decisions->suppressors[i], stft, options)) {
            return false;
        }
    }
    decisions->suppressors[0].profile = profile;
    decisions->blend = buffers_take(&decisions->buffers, stft->bin_count);
    return !decisions->buffers.failed;
}

void decisions_release(Decisions* decisions) {
    for (size_t i = 0; i < KALM_MAX_CHANNELS; ++i) {
        suppressor_release(&decisions->suppressors[i]);
    }
    buffers_free(&decisions->buffers);
}

static void follow_first(Decisions* decisions) {
    for (size_t channel = 0; channel < KALM_MAX_CHANNELS; ++channel) {
        decisions->removals[channel] = decisions->suppressors[0].removal;
        decisions->room_shares[channel] = decisions->suppressors[0].room_share;
    }
}

void decisions_reset(Decisions* decisions) {
    suppressor_reset(&decisions->suppressors[0]);
    decisions->pairing = (Pairing){0};
    ramp_aim(&decisions->own_share, 0.0F, 0);
    follow_first(decisions);
}

size_t decisions_count(const Decisions* decisions) {
    return decisions->own_share.value > 0.0F ? 2 : 1;
}

float decisions_music(const Decisions* decisions) {
    const Suppressor* last = &decisions->suppressors[decisions_count(decisions) - 1];
    return fmaxf(decisions->suppressors[0].music, last->music);
}

float decisions_music_kept(const Decisions* decisions) {
    const Suppressor* last = &decisions->suppressors[decisions_count(decisions) - 1];
    return fmaxf(decisions->suppressors[0].keeper.share.value, last->keeper.share.value);
}

// The channel that the shared decision knew least starts afresh.
static void split(Decisions* decisions) {
    Suppressor* second = &decisions->suppressors[1];
    suppressor_reset(second);
    music_take_over(&second->keeper, &decisions->suppressors[0].keeper);
    second->profile = decisions->pairing.floors_alike ? decisions->suppressors[0].profile : NULL;
    decisions->leader = decisions->pairing.leader;
}

void decisions_update(Decisions* decisions, const Settings* settings, const Frame* frame) {
    Suppressor* first = &decisions->suppressors[0];
    Suppressor* second = &decisions->suppressors[1];
    if (decisions->channel_count == 2 && frame->fill >= 1.0F) {
        pairing_update(&decisions->pairing, first->analyser.options.level, frame->spectra);
    }
    const bool is_split = decisions->pairing.is_split;
    if (is_split && decisions_count(decisions) == 1) {
        split(decisions);
    }
    ramp_aim(&decisions->own_share, is_split ? 1.0F : 0.0F, FADE_FRAMES);
    const float share = ramp_next(&decisions->own_share);
    const size_t other = 1 - decisions->leader;
    // Both channels keep a piece of music, or neither does.
    const float music = decisions_music(decisions);
    const Frame leading = {frame->spectra + decisions->leader, 1, frame->fill, music};
    suppressor_update(first, settings, is_split ? &leading : frame);
    follow_first(decisions);
    if (share > 0.0F) {
        suppressor_update(second, settings,
                          &(Frame){frame->spectra + other, 1, frame->fill, music});
        for (size_t k = 0; k < first->bin_count; ++k) {
            decisions->blend[k] = (1.0F - share) * first->removal[k] + share * second->removal[k];
        }
        decisions->removals[other] = decisions->blend;
        decisions->room_shares[other] = second->room_share;
    }
}

void decisions_rest(Decisions* decisions) {
    for (size_t i = 0; i < decisions_count(decisions); ++i) {
        meters_decay(&decisions->suppressors[i].meters);
        decisions->suppressors[i].music *= silent_music_memory;
    }
}

void decisions_take_profile(Decisions* decisions) {
    for (size_t i = 0; i < decisions->channel_count; ++i) {
        decisions->suppressors[i].profile_pending = true;
    }
}
