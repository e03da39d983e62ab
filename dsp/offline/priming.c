#include "priming.h"

#include <stdlib.h>

enum {
    STEPS_PER_S = 30,
    OPENING_STEPS = 3 * STEPS_PER_S,
    LONGEST_SILENCE_S = 60, // searched for an opening, where there is no voice to search for

    // A network has heard enough after this much speech, or at a long pause after less of it.
    ENOUGH_SPEECH_STEPS = 3 * STEPS_PER_S,
    LEAST_SPEECH_STEPS = STEPS_PER_S,
    LONG_PAUSE_STEPS = 2 * STEPS_PER_S,
    // Long enough to return to the noise of the start, and too short to forget the voice.
    NETWORK_OPENING_STEPS = 2 * STEPS_PER_S,

    STEPS_FOR_A_QUIET_ONE = 20,
    QUIET_STEPS_PLAYED = 2 * STEPS_PER_S,
    LEAD_IN_STEPS = 3,

    BLEED_STEP_FRAMES = 256,
};

// One denoiser's search for the voice.
typedef struct {
    size_t speech_steps;
    size_t pause_steps;
    bool is_over;
} Search;

typedef struct {
    const OfflinePlayer* player;
    size_t step_frames;
    double* step;
    float* opening;
    size_t opening_frames;
    Search* searches;
} Primer;

typedef struct {
    size_t start;
    double energy;
} Slice;

static bool hears_speech(const OfflinePlayer* player, size_t index) {
    return player->meter(player->denoisers, index, KALM_METER_SPEECH_PERCENT) >
           OFFLINE_SPEECH_PERCENT;
}

// Digital silence tells nothing of the noise, so the opening starts after it. True once it is full.
static bool extend_opening(Primer* primer, size_t frame_count) {
    const size_t channels = primer->player->channel_count;
    const size_t capacity = OPENING_STEPS * primer->step_frames;
    const size_t first =
        primer->opening_frames > 0
            ? 0
            : offline_leading_zeros(primer->step, frame_count * channels) / channels;
    const size_t count = offline_smaller(frame_count - first, capacity - primer->opening_frames);
    float* end = primer->opening + primer->opening_frames * channels;
    for (size_t i = 0; i < count * channels; ++i) {
        end[i] = (float)primer->step[first * channels + i];
    }
    primer->opening_frames += count;
    return primer->opening_frames == capacity;
}

// A false alarm is forgotten at the next long pause, so that an hour's do not add up to a voice.
static void follow_speech(Search* search, bool is_speech) {
    search->speech_steps += is_speech;
    search->pause_steps = is_speech ? 0 : search->pause_steps + 1;
    const bool is_long_pause = search->pause_steps == LONG_PAUSE_STEPS;
    search->is_over =
        search->speech_steps >= (is_long_pause ? LEAST_SPEECH_STEPS : ENOUGH_SPEECH_STEPS);
    search->speech_steps = is_long_pause ? 0 : search->speech_steps;
}

// Plays the step to the denoisers that have yet to hear the voice. True once none is left.
static bool search_step(Primer* primer, size_t frame_count) {
    const OfflinePlayer* player = primer->player;
    bool are_over = true;
    for (size_t i = 0; i < offline_denoiser_count(player); ++i) {
        Search* search = &primer->searches[i];
        if (!search->is_over) {
            player->run(player->denoisers, i, primer->step, NULL, frame_count);
            follow_speech(search, hears_speech(player, i));
            are_over = are_over && search->is_over;
        }
    }
    return are_over;
}

static void read_ahead(Primer* primer, double longest_search_s) {
    const OfflinePlayer* player = primer->player;
    const bool has_network = player->estimator != KALM_ESTIMATOR_STATISTICAL;
    for (size_t steps = 1;; ++steps) {
        const size_t count = player->read(player->source, primer->step, primer->step_frames);
        const double read_s = (double)steps / STEPS_PER_S;
        const bool has_opening = extend_opening(primer, count) || read_s > LONGEST_SILENCE_S;
        const bool has_voice =
            !has_network || count == 0 || read_s > longest_search_s || search_step(primer, count);
        if (count < primer->step_frames || (has_opening && has_voice)) {
            return;
        }
    }
}

// Played backwards, the opening ends where the recording begins. So the estimate is that of the
// noise at the very start, and the join has no step.
static void play_backwards(Primer* primer, size_t index, size_t start, size_t frame_count) {
    const OfflinePlayer* player = primer->player;
    const size_t first = index * player->channels_per_denoiser;
    for (size_t left = frame_count; left > 0;) {
        const size_t count = offline_smaller(left, primer->step_frames);
        for (size_t i = 0; i < count; ++i) {
            const float* frame = primer->opening + (start + --left) * player->channel_count;
            for (size_t c = first; c < first + player->channels_per_denoiser; ++c) {
                primer->step[i * player->channel_count + c] = frame[c];
            }
        }
        player->run(player->denoisers, index, primer->step, NULL, count);
    }
}

static double energy_at(const Primer* primer, size_t index, size_t start) {
    const OfflinePlayer* player = primer->player;
    const float* own = primer->opening + index * player->channels_per_denoiser;
    double energy = 0.0;
    for (size_t i = start; i < start + primer->step_frames; ++i) {
        for (size_t c = 0; c < player->channels_per_denoiser; ++c) {
            const double sample = own[i * player->channel_count + c];
            energy += sample * sample;
        }
    }
    return energy;
}

static int by_energy(const void* first, const void* second) {
    const double difference = ((const Slice*)first)->energy - ((const Slice*)second)->energy;
    return (difference > 0) - (difference < 0);
}

// An opening that is all speech leaves the Statistical estimate too high, at the cost of the first
// word. Its quietest slices are then played as the pause that the recording lacks. A network knows
// speech when it hears it, and does worse for such a pause in noise that is not steady.
static void play_a_pause(Primer* primer, size_t index) {
    const size_t length = primer->step_frames;
    Slice slices[OPENING_STEPS];
    size_t count = 0;
    for (size_t start = 0; start + length <= primer->opening_frames; start += length) {
        slices[count] = (Slice){start, energy_at(primer, index, start)};
        count += slices[count].energy > 0;
    }
    const size_t quiet_count = count / STEPS_FOR_A_QUIET_ONE;
    if (quiet_count == 0) {
        return;
    }
    qsort(slices, count, sizeof *slices, by_energy);
    for (size_t i = 0; i < QUIET_STEPS_PLAYED; ++i) {
        play_backwards(primer, index, slices[i % quiet_count].start, length);
    }
    play_backwards(primer, index, 0, LEAD_IN_STEPS * length);
}

static void play_opening(Primer* primer, size_t index) {
    const bool has_network = primer->player->estimator != KALM_ESTIMATOR_STATISTICAL;
    const size_t steps = has_network ? NETWORK_OPENING_STEPS : OPENING_STEPS;
    play_backwards(primer, index, 0,
                   offline_smaller(steps * primer->step_frames, primer->opening_frames));
    if (!has_network && hears_speech(primer->player, index)) {
        play_a_pause(primer, index);
    }
}

bool offline_prime(const OfflinePlayer* player, double longest_search_s) {
    const size_t step_frames = player->rate_hz / STEPS_PER_S;
    Primer primer = {
        .player = player,
        .step_frames = step_frames,
        .step = calloc(step_frames, player->channel_count * sizeof(double)),
        .opening = calloc(OPENING_STEPS * step_frames, player->channel_count * sizeof(float)),
        .searches = calloc(offline_denoiser_count(player), sizeof(Search)),
    };
    const bool has_memory =
        primer.step != NULL && primer.opening != NULL && primer.searches != NULL;
    if (has_memory) {
        read_ahead(&primer, longest_search_s);
        for (size_t i = 0; i < offline_denoiser_count(player); ++i) {
            play_opening(&primer, i);
        }
    }
    free(primer.step);
    free(primer.opening);
    free(primer.searches);
    return has_memory;
}

void offline_prime_stereo_bleed(const OfflinePlayer* player, double length_s) {
    double frames[2 * BLEED_STEP_FRAMES];
    size_t count = BLEED_STEP_FRAMES;
    for (size_t done = 0;
         count == BLEED_STEP_FRAMES && (double)done < length_s * (double)player->rate_hz;
         done += count) {
        count = player->read(player->source, frames, BLEED_STEP_FRAMES);
        offline_run_all(player, frames, NULL, count);
    }
}
