#include "job/player.h"

#include <math.h>
#include <offline/cleaner.h>
#include <offline/microphones.h>
#include <offline/priming.h>
#include <stdlib.h>

enum {
    STEP_FRAMES = 256,
    STREAM_SEARCH_S = 8,
    WAITING_SECONDS = PASSAGE_DELAY_S + 2,
    TONE_DECAY_S = 2, // a note of the music may be cancelled for this long after it
};

struct Player {
    Rack* rack;
    Reader* input;
    TrackOutcome* result;
    OfflinePlayer offline;
    OfflineCleaner* cleaner; // NULL for another maker's plugin, which gets the aligner
    Aligner aligner;
    OfflineMicrophones* microphones;
    uint64_t read_frames;
    uint64_t given_frames;
    // The rack runs ahead, so each second's tones wait until it is known not to be music.
    ToneLog waiting_tones[WAITING_SECONDS];
    uint64_t settled_seconds;
    float noise_dbfs;
};

static size_t read_input(void* context, double* samples, size_t frame_count) {
    Player* player = context;
    if (player->cleaner) {
        const uint64_t second = player->read_frames / player->offline.rate_hz;
        tone_log_add(&player->waiting_tones[second % WAITING_SECONDS], player->rack);
    }
    const size_t count = reader_read(player->input, samples, frame_count);
    player->read_frames += count;
    return count;
}

// Instances that cannot run apart are shown as one denoiser.
static bool runs_as_one(const Player* player) {
    return player->offline.channels_per_denoiser == player->rack->channel_count;
}

static void run(void* context, size_t index, const double* input, double* output,
                size_t frame_count) {
    Player* player = context;
    if (runs_as_one(player)) {
        rack_run(player->rack, input, output, frame_count);
    } else {
        rack_run_one(player->rack, index, input, output, frame_count);
    }
}

static float meter(void* context, size_t index, KalmMeter which) {
    const Player* player = context;
    const char* symbol = which == KALM_METER_SPEECH_PERCENT  ? "speech_presence"
                         : which == KALM_METER_MUSIC_PERCENT ? "music_presence"
                                                             : "noise_level";
    const float* own = effect_control(player->rack->effects[index], symbol);
    return !own ? 0 : runs_as_one(player) ? rack_reading(player->rack, symbol) : *own;
}

static OfflinePlayer describe(Player* player) {
    Rack* rack = player->rack;
    rack_run(rack, NULL, NULL, 0);
    const float estimator = rack_reading(rack, "estimator");
    const bool divides = rack->channel_count % rack->channels_per_effect == 0;
    return (OfflinePlayer){
        .rate_hz = (size_t)player->input->info.samplerate,
        .channel_count = rack->channel_count,
        .read = read_input,
        .source = player,
        .channels_per_denoiser = divides ? rack->channels_per_effect : rack->channel_count,
        .run = run,
        .meter = meter,
        .denoisers = player,
        .latency_frames = effect_latency_frames(rack->effects[0]),
        .estimator = isnan(estimator) ? KALM_ESTIMATOR_STATISTICAL : (KalmEstimator)estimator,
        .reduction_db = rack_reading(rack, "enabled") > 0 ? rack_reading(rack, "reduction") : 0,
        .listens = rack_reading(rack, "listen") > 0,
    };
}

static bool start_kalm(Player* player, const Recipe* recipe, bool streams, Failure* failure) {
    const Options* options = recipe->options;
    OfflinePlayer* offline = &player->offline;
    *offline = describe(player);
    // A profile says more than the recording could.
    player->result->was_primed =
        !options->as_live && !(rack_reading(player->rack, "has_profile") > 0);
    const bool removes_bleed = recipe->removes_bleed && rack_reading(player->rack, "enabled") > 0;
    const double bleed_search_s = streams ? STREAM_SEARCH_S : OFFLINE_BLEED_SEARCH_S;
    if (player->result->was_primed) {
        if (removes_bleed && offline->channel_count == 2 && runs_as_one(player)) {
            offline_prime_stereo_bleed(offline, bleed_search_s);
            if (!reader_rewind(player->input, failure)) {
                return false;
            }
        }
        require_memory(offline_prime(offline, streams ? STREAM_SEARCH_S : INFINITY) ? player
                                                                                    : NULL);
        if (!reader_rewind(player->input, failure)) {
            return false;
        }
    }
    if (removes_bleed && player->rack->effect_count > 1) {
        offline_microphones_new(offline, &player->microphones);
        require_memory(player->microphones);
        rack_set(player->rack, "listen", 0);
    }
    if (player->microphones && !options->as_live) {
        offline_microphones_prime(player->microphones, bleed_search_s);
        if (!reader_rewind(player->input, failure)) {
            return false;
        }
    }
    player->read_frames = 0;
    const OfflinePlayer whole =
        player->microphones ? offline_microphones_player(player->microphones) : *offline;
    player->result->latency_frames = whole.latency_frames;
    const bool keeps_music = !options->as_live && options->music != MUSIC_REMOVE &&
                             offline->estimator != KALM_ESTIMATOR_STATISTICAL;
    player->cleaner = require_memory(offline_cleaner_new(&whole, keeps_music));
    return true;
}

// Another maker's effect is not primed, since it might ring on, as a reverb does.
Player* player_new(const Recipe* recipe, Rack* rack, Reader* input, bool streams,
                   TrackOutcome* result, Failure* failure) {
    Player* player = allocate(1, sizeof *player);
    *player = (Player){.rack = rack, .input = input, .result = result, .noise_dbfs = NAN};
    if (!plugin_is_kalm(recipe->plugin_uri)) {
        aligner_init(&player->aligner, rack, STEP_FRAMES, read_input, player);
    } else if (!start_kalm(player, recipe, streams, failure)) {
        player_free(player);
        return NULL;
    }
    return player;
}

void player_free(Player* player) {
    if (player) {
        offline_cleaner_free(player->cleaner);
        if (player->microphones) {
            rack_set(player->rack, "listen", player->offline.listens);
        }
        offline_microphones_free(player->microphones);
        aligner_release(&player->aligner);
        free(player);
    }
}

// Brings the result up to the start of this second.
static void settle(Player* player, uint64_t second) {
    TrackOutcome* result = player->result;
    const OfflineSummary summary = offline_cleaner_summary(player->cleaner);
    const size_t count = summary.passage_count;
    result->passage_count = count;
    for (size_t i = 0; i < smaller(count, MAX_LISTED_PASSAGES); ++i) {
        result->passages[i] = summary.passages[i];
    }
    for (; player->settled_seconds < second; ++player->settled_seconds) {
        ToneLog* tones = &player->waiting_tones[player->settled_seconds % WAITING_SECONDS];
        if (count == 0 ||
            summary.passages[count - 1].end_s + TONE_DECAY_S < (double)player->settled_seconds) {
            tone_log_merge(&result->tones, tones);
        }
        tones->count = 0;
    }
}

Stretch player_next(Player* player) {
    if (!player->cleaner) {
        const Stretch stretch = aligner_next(&player->aligner);
        player->result->latency_frames = player->aligner.latency_frames;
        return stretch;
    }
    OfflineStretch next;
    require_memory(offline_cleaner_next(player->cleaner, &next) ? player : NULL);
    player->noise_dbfs =
        effect_control(player->rack->effects[0], "noise_level") ? next.noise_dbfs : NAN;
    player->given_frames += next.frame_count;
    const uint64_t second =
        player->given_frames / player->offline.rate_hz + (next.frame_count == 0);
    if (second > player->settled_seconds) {
        settle(player, second);
    }
    return (Stretch){next.dry, next.wet, next.frame_count};
}

float player_noise_dbfs(const Player* player) {
    return player->noise_dbfs;
}
