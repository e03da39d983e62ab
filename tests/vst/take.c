#include "take.h"

#include "signals.h"

void take_fill(Take* take, double noise_rms) {
    Random random = {1};
    for (size_t channel = 0; channel < KALM_MAX_CHANNELS; channel++) {
        for (size_t i = 0; i < TAKE_FRAMES; i++) {
            take->samples[channel][i] = i / 4000 == 1 ? 0.001F * (float)(i % 200) - 0.1F : 0.0F;
        }
        signal_add_white_noise(take->samples[channel], TAKE_FRAMES, noise_rms, &random);
    }
}

bool takes_are_equal(const Take* first, const Take* second) {
    for (size_t channel = 0; channel < KALM_MAX_CHANNELS; channel++) {
        for (size_t i = 0; i < TAKE_FRAMES; i++) {
            if (first->samples[channel][i] != second->samples[channel][i]) {
                return false;
            }
        }
    }
    return true;
}

void take_play(Take* take, Player* player, size_t block_frames) {
    take_fill(take, 0.01);
    player_run(player, (float*[]){take->samples[0], take->samples[1]}, TAKE_FRAMES, block_frames);
}
