#include "cleaner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// What is known of a stretch that waits for the finder.
typedef struct {
    size_t frame_count;
    TallyEntry entry;
} Slot;

// The denoisers run the latency ahead of the stretch that is being filled, so the ring of input is
// that much longer than the ring of output. After the end it is filled with silence.
struct OfflineCleaner {
    OfflinePlayer player;
    PassageFinder* finder; // NULL unless music is kept
    double depth;          // the share of the background that the denoisers remove
    size_t step_frames;
    size_t slot_count;
    Slot* slots;
    size_t dry_step_count;
    double* dry; // with one more step, for a read that passes the ring's end
    double* wet; // a step for each slot
    size_t read_frames;
    size_t filled_frames;
    size_t filled_count;
    size_t given_count;
    bool has_started;
    bool has_ended;
    Tally tally;
};

OfflineCleaner* offline_cleaner_new(const OfflinePlayer* player, bool keeps_music) {
    OfflineCleaner* cleaner = calloc(1, sizeof *cleaner);
    if (cleaner == NULL) {
        return NULL;
    }
    // Where nothing is removed, the voice cannot be told from the rest, and need not be.
    const bool finds_passages = keeps_music && player->reduction_db > 0.0F;
    const size_t frame_bytes = player->channel_count * sizeof(double);
    cleaner->player = *player;
    cleaner->finder = finds_passages ? passage_finder_new() : NULL;
    cleaner->depth = 1.0 - pow(10.0, -0.05 * player->reduction_db);
    cleaner->step_frames = player->rate_hz / PASSAGE_READINGS_PER_S;
    cleaner->slot_count = finds_passages ? PASSAGE_DELAY_READINGS : 1;
    cleaner->slots = calloc(cleaner->slot_count, sizeof(Slot));
    cleaner->dry_step_count =
        cleaner->slot_count + player->latency_frames / cleaner->step_frames + 1;
    cleaner->dry = malloc((cleaner->dry_step_count + 1) * cleaner->step_frames * frame_bytes);
    cleaner->wet = malloc(cleaner->slot_count * cleaner->step_frames * frame_bytes);
    if ((finds_passages && cleaner->finder == NULL) || cleaner->slots == NULL ||
        cleaner->dry == NULL || cleaner->wet == NULL) {
        offline_cleaner_free(cleaner);
        return NULL;
    }
    return cleaner;
}

void offline_cleaner_free(OfflineCleaner* cleaner) {
    if (cleaner != NULL) {
        passage_finder_free(cleaner->finder);
        tally_release(&cleaner->tally);
        free(cleaner->slots);
        free(cleaner->dry);
        free(cleaner->wet);
        free(cleaner);
    }
}

static void read_and_run(OfflineCleaner* cleaner, double* input, double* output, size_t count) {
    const OfflinePlayer* player = &cleaner->player;
    const size_t channels = player->channel_count;
    const size_t read = cleaner->has_ended ? 0 : player->read(player->source, input, count);
    memset(input + read * channels, 0, (count - read) * channels * sizeof *input);
    cleaner->read_frames += read;
    cleaner->has_ended = read < count;
    offline_run_all(player, input, output, count);
}

// The compiler may not reorder a sum, and so would not vectorise those of `measure`.
typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

typedef struct {
    Pair input;
    Pair voice;
    Pair background;
} Energies;

static inline void add_energies(Energies* sums, Pair input, Pair background) {
    sums->input += input * input;
    sums->voice += (input - background) * (input - background);
    sums->background += background * background;
}

static PassageReading measure(const OfflineCleaner* cleaner, const double* dry, const double* wet,
                              size_t sample_count) {
    const double dry_share = cleaner->player.listens ? 0.0 : 1.0 / cleaner->depth;
    const double wet_share = (cleaner->player.listens ? 1.0 : -1.0) / cleaner->depth;
    Energies sums = {0};
    if (sample_count % 2 == 1) {
        add_energies(&sums, (Pair){dry[0]}, (Pair){dry_share * dry[0] + wet_share * wet[0]});
    }
    for (size_t i = sample_count % 2; i < sample_count; i += 2) {
        const Pair input = {dry[i], dry[i + 1]};
        add_energies(&sums, input, dry_share * input + wet_share * (Pair){wet[i], wet[i + 1]});
    }
    const double count = (double)sample_count;
    return (PassageReading){.input_power = (sums.input[0] + sums.input[1]) / count,
                            .voice_power = (sums.voice[0] + sums.voice[1]) / count,
                            .background_power = (sums.background[0] + sums.background[1]) / count};
}

static size_t step_samples(const OfflineCleaner* cleaner) {
    return cleaner->step_frames * cleaner->player.channel_count;
}

static double* dry_at(const OfflineCleaner* cleaner, size_t index) {
    return cleaner->dry + index % cleaner->dry_step_count * step_samples(cleaner);
}

static double* wet_at(const OfflineCleaner* cleaner, size_t index) {
    return cleaner->wet + index % cleaner->slot_count * step_samples(cleaner);
}

// Runs the step of input that brings out the output of step `index`.
static void run_step(OfflineCleaner* cleaner, size_t index) {
    const size_t latency_frames = cleaner->player.latency_frames;
    const size_t lead_index = index + latency_frames / cleaner->step_frames;
    const size_t overhang = latency_frames % cleaner->step_frames * cleaner->player.channel_count;
    double* lead = dry_at(cleaner, lead_index);
    read_and_run(cleaner, lead + overhang, wet_at(cleaner, index), cleaner->step_frames);
    if (dry_at(cleaner, lead_index + 1) == cleaner->dry) {
        memcpy(cleaner->dry, lead + step_samples(cleaner), overhang * sizeof *lead);
    }
}

// False at the end.
static bool fill_slot(OfflineCleaner* cleaner) {
    const OfflinePlayer* player = &cleaner->player;
    if (cleaner->has_ended && cleaner->filled_frames == cleaner->read_frames) {
        return false;
    }
    const double* dry = dry_at(cleaner, cleaner->filled_count);
    double* wet = wet_at(cleaner, cleaner->filled_count);
    run_step(cleaner, cleaner->filled_count);
    const size_t waiting = cleaner->read_frames - cleaner->filled_frames;
    const size_t frame_count = offline_smaller(waiting, cleaner->step_frames);
    if (frame_count == 0) {
        return false;
    }
    const size_t count = frame_count * player->channel_count;
    // Denoisers carry floats. A sample that came back untouched regains the bits that did not fit.
    for (size_t i = 0; i < count; ++i) {
        wet[i] = wet[i] == (float)dry[i] ? dry[i] : wet[i];
    }

    cleaner->filled_frames += frame_count;
    const TallyEntry entry = {
        .end_s = (double)cleaner->filled_frames / (double)player->rate_hz,
        .noise_dbfs = offline_highest_meter(player, KALM_METER_NOISE_DBFS),
        .is_silent = offline_leading_zeros(dry, count) == count,
        .has_speech =
            offline_highest_meter(player, KALM_METER_SPEECH_PERCENT) > OFFLINE_SPEECH_PERCENT,
    };
    cleaner->slots[cleaner->filled_count++ % cleaner->slot_count] = (Slot){frame_count, entry};
    if (cleaner->finder != NULL) {
        PassageReading reading = measure(cleaner, dry, wet, count);
        reading.has_speech = entry.has_speech;
        reading.music_percent = offline_highest_meter(player, KALM_METER_MUSIC_PERCENT);
        passage_finder_add(cleaner->finder, reading);
    }
    return true;
}

// A voice is in both signals, so the fade between them cannot cut a word.
static void mix(const OfflineCleaner* cleaner, PassageGain gain, const double* dry, double* wet,
                size_t frame_count) {
    const size_t channels = cleaner->player.channel_count;
    const double step = (gain.last_share - gain.first_share) / (double)cleaner->step_frames;
    for (size_t frame = 0; frame < frame_count; ++frame) {
        const double share = gain.first_share + step * (double)frame;
        const double dry_share = cleaner->player.listens ? 0.0 : share;
        for (size_t i = frame * channels; i < (frame + 1) * channels; ++i) {
            wet[i] = (1.0 - share) * wet[i] + dry_share * dry[i];
        }
    }
}

bool offline_cleaner_next(OfflineCleaner* cleaner, OfflineStretch* stretch) {
    if (!cleaner->has_started) {
        cleaner->has_started = true;
        read_and_run(cleaner, cleaner->dry, NULL, cleaner->player.latency_frames);
    }
    while (cleaner->filled_count < cleaner->given_count + cleaner->slot_count &&
           fill_slot(cleaner)) {
    }
    const double* dry = dry_at(cleaner, cleaner->given_count);
    double* wet = wet_at(cleaner, cleaner->given_count);
    if (cleaner->given_count == cleaner->filled_count) {
        *stretch = (OfflineStretch){dry, wet, 0, -TALLY_RANGE_DB};
        return true;
    }
    Slot slot = cleaner->slots[cleaner->given_count++ % cleaner->slot_count];
    if (cleaner->finder != NULL) {
        const PassageGain gain = passage_finder_take(cleaner->finder);
        if (gain.first_share > 0.0 || gain.last_share > 0.0) {
            mix(cleaner, gain, dry, wet, slot.frame_count);
        }
        slot.entry.is_in_passage = gain.is_inside;
    }
    *stretch = (OfflineStretch){dry, wet, slot.frame_count, slot.entry.noise_dbfs};
    return tally_add(&cleaner->tally, slot.entry);
}

OfflineSummary offline_cleaner_summary(const OfflineCleaner* cleaner) {
    return tally_summary(&cleaner->tally);
}
