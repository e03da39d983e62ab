#include "job/priming.h"

#include <stdlib.h>

enum {
    STEP_FRAMES = 1024,
    OPENING_S = 3,
    LONGEST_SILENCE_S = 60,
    SLICES_PER_S = 30,
    MAX_SLICES = OPENING_S * SLICES_PER_S + 1,
    SLICES_FOR_A_QUIET_ONE = 20,
    FIRST_WORD_PERCENT = 50,
    QUIET_SLICES_PLAYED = 2 * SLICES_PER_S,
    LEAD_IN_SLICES = 3,
};

typedef struct {
    float* samples;
    size_t frame_count;
    size_t channel_count;
} Opening;

// One instance of the rack, and its channels of the opening.
typedef struct {
    Rack rack;
    Opening opening;
    double* step;
} Player;

typedef struct {
    size_t start;
    double energy;
} Slice;

static bool is_silent(const double* frame, size_t channel_count) {
    for (size_t channel = 0; channel < channel_count; ++channel) {
        if (frame[channel] != 0) {
            return false;
        }
    }
    return true;
}

// Digital silence tells nothing of the noise, so the opening starts after it.
static Opening read_opening(Reader* input, double* step) {
    const size_t channels = (size_t)reader_info(input)->channels;
    const size_t rate_hz = (size_t)reader_info(input)->samplerate;
    const size_t capacity = OPENING_S * rate_hz;
    Opening opening = {allocate(capacity * channels, sizeof(float)), 0, channels};
    size_t silent_frames = 0;
    size_t count = STEP_FRAMES;
    while (count == STEP_FRAMES && opening.frame_count < capacity &&
           silent_frames < LONGEST_SILENCE_S * rate_hz) {
        count = reader_read(input, step, STEP_FRAMES);
        for (size_t i = 0; i < count && opening.frame_count < capacity; ++i) {
            const double* frame = step + i * channels;
            if (opening.frame_count == 0 && is_silent(frame, channels)) {
                ++silent_frames;
                continue;
            }
            for (size_t channel = 0; channel < channels; ++channel) {
                opening.samples[opening.frame_count * channels + channel] = (float)frame[channel];
            }
            ++opening.frame_count;
        }
    }
    return opening;
}

// Played backwards, the opening ends where the file begins. So the estimate is that of the noise
// at the very start, and the join has no step.
static void play_backwards(Player* player, size_t start, size_t frame_count) {
    const size_t channels = player->rack.channel_count;
    for (size_t left = frame_count; left > 0;) {
        const size_t count = smaller(left, STEP_FRAMES);
        for (size_t i = 0; i < count; ++i) {
            const float* frame =
                player->opening.samples + (start + --left) * player->opening.channel_count;
            for (size_t channel = 0; channel < channels; ++channel) {
                player->step[i * channels + channel] = frame[channel];
            }
        }
        rack_run(&player->rack, player->step, NULL, count);
    }
}

static double energy_at(const Player* player, size_t start, size_t frame_count) {
    double energy = 0;
    for (size_t i = start; i < start + frame_count; ++i) {
        const float* frame = player->opening.samples + i * player->opening.channel_count;
        for (size_t channel = 0; channel < player->rack.channel_count; ++channel) {
            energy += (double)frame[channel] * frame[channel];
        }
    }
    return energy / (double)frame_count;
}

static int by_energy(const void* first, const void* second) {
    const double difference = ((const Slice*)first)->energy - ((const Slice*)second)->energy;
    return (difference > 0) - (difference < 0);
}

// An opening that is all speech leaves the Statistical estimate too high, at the cost of the first
// word. Its quietest slices are then played as the pause that the recording lacks. A network knows
// speech when it hears it, and does worse for such a pause in noise that is not steady.
static void play_a_pause(Player* player, size_t slice_frames) {
    Slice slices[MAX_SLICES];
    size_t count = 0;
    for (size_t start = 0;
         start + slice_frames <= player->opening.frame_count && count < MAX_SLICES;
         start += slice_frames) {
        slices[count] = (Slice){start, energy_at(player, start, slice_frames)};
        count += slices[count].energy > 0;
    }
    const size_t quiet_count = count / SLICES_FOR_A_QUIET_ONE;
    if (quiet_count == 0) {
        return;
    }
    qsort(slices, count, sizeof *slices, by_energy);
    for (size_t i = 0; i < QUIET_SLICES_PLAYED; ++i) {
        play_backwards(player, slices[i % quiet_count].start, slice_frames);
    }
    play_backwards(player, 0, LEAD_IN_SLICES * slice_frames);
}

bool prime(Rack* rack, Reader* input, Failure* failure) {
    double* step = allocate(STEP_FRAMES * rack->channel_count, sizeof *step);
    const Opening opening = read_opening(input, step);
    const size_t slice_frames = (size_t)reader_info(input)->samplerate / SLICES_PER_S;
    for (size_t i = 0; i < rack->effect_count; ++i) {
        const size_t first = i * rack->channels_per_effect;
        Player player = {*rack, opening, step};
        player.rack.effects += i;
        player.rack.effect_count = 1;
        player.rack.channel_count = smaller(rack->channels_per_effect, rack->channel_count - first);
        player.opening.samples += first;
        play_backwards(&player, 0, opening.frame_count);
        if (rack_reading(&player.rack, "estimator") == KALM_ESTIMATOR_STATISTICAL &&
            rack_reading(&player.rack, "speech_presence") > FIRST_WORD_PERCENT) {
            play_a_pause(&player, slice_frames);
        }
    }
    free(opening.samples);
    free(step);
    return reader_rewind(input, failure);
}
