#include "suppressor.h"

#include "base/array.h"

enum {
    KILOHERTZ_BINS = 32
};

_Static_assert((int)LOOK_AHEAD_FRAMES <= (int)ANALYSER_PAST_FRAMES,
               "the analyser forgets too soon");

static void adapt_to_noise_type(Suppressor* suppressor, KalmNoiseType type) {
    const NoiseCharacter* character = noise_character(type);
    suppressor->weighted_type = type;
    analyser_set_tracking_time(&suppressor->analyser, character->tracking_seconds);
    noise_character_weights(character, suppressor->analyser.bin_count, suppressor->bin_hz,
                            suppressor->noise_weight);
}

// The filter runs on bins or on cells.
static size_t most_filter_count(const Suppressor* suppressor) {
    const size_t bin_count = suppressor->analyser.bin_count;
    return bin_count > CELL_COUNT ? bin_count : CELL_COUNT;
}

bool suppressor_init(Suppressor* suppressor, const Stft* stft, const KalmOptions* options) {
    *suppressor = (Suppressor){.bin_count = stft->bin_count, .bin_hz = stft->bin_hz};
    Buffers* buffers = &suppressor->buffers;
    if (!analyser_init(&suppressor->analyser, stft->bin_count, options)) {
        return false;
    }
    const size_t bin_count = suppressor->analyser.bin_count;
    const size_t filter_count = most_filter_count(suppressor);
    suppressor->model.transition = buffers_take(buffers, filter_count);
    suppressor->model.driving = buffers_take(buffers, filter_count);
    suppressor->model.noise = buffers_take(buffers, filter_count);
    suppressor->model.presence = buffers_take(buffers, filter_count);
    suppressor->state.amplitude = buffers_take(buffers, filter_count);
    suppressor->state.error_variance = buffers_take(buffers, filter_count);
    suppressor->noise_weight = buffers_take(buffers, bin_count);
    suppressor->removal = buffers_take(buffers, stft->bin_count);
    suppressor->room_share = buffers_take(buffers, stft->bin_count);
    suppressor->learned = learned_new(stft, buffers);
    music_init(&suppressor->keeper, bin_count, options->level, buffers);
    statistical_init(&suppressor->statistical, bin_count, stft->bin_hz, buffers);
    if (buffers->failed) {
        return false;
    }
    adapt_to_noise_type(suppressor, KALM_NOISE_ANY);
    return true;
}

void suppressor_release(Suppressor* suppressor) {
    analyser_release(&suppressor->analyser);
    buffers_free(&suppressor->buffers);
}

void suppressor_reset(Suppressor* suppressor) {
    const size_t filter_count = most_filter_count(suppressor);
    analyser_reset(&suppressor->analyser);
    statistical_reset(&suppressor->statistical);
    buffer_fill(suppressor->state.amplitude, filter_count, 0.0F);
    buffer_fill(suppressor->state.error_variance, filter_count, 0.0F);
    suppressor->filtered = suppressor->analyser;
    suppressor->meters = (Meters){0};
    suppressor->music = 0.0F;
    music_reset(&suppressor->keeper);
    suppressor->whole_frame_count = 0;
    buffer_fill(suppressor->room_share, suppressor->bin_count, 0.0F);
    suppressor->learned_is_current = false;
    suppressor->profile_pending = true;
}

static void track_noise(Suppressor* suppressor, const Settings* settings, float fill) {
    NoiseTracker* tracker = &suppressor->analyser.tracker;
    if (suppressor->weighted_type != settings->noise_type) {
        adapt_to_noise_type(suppressor, settings->noise_type);
    }
    // The tracker runs under a held profile too: it covers the bins above one that was measured
    // at a lower rate, and is ready when the hold ends.
    analyser_track(&suppressor->analyser, fill);
    size_t known_count = 0;
    const float* profile =
        suppressor->profile != NULL ? profile_density(suppressor->profile, &known_count) : NULL;
    if (profile != NULL && (settings->hold_profile || suppressor->profile_pending)) {
        noise_tracker_impose(tracker, profile, known_count);
    }
    // While it seeds, the tracker would average the profile away.
    suppressor->profile_pending &= tracker->frame_count < tracker->settings.seed_frames;
}

static void filter(Suppressor* suppressor, const Settings* settings, const float* whitened,
                   size_t count, float* removal) {
    const KalmOptions* options = &suppressor->analyser.options;
    if (options->without_recursion) {
        buffer_fill(suppressor->state.error_variance, count, 0.0F);
    }
    KERNEL_CALL(options->level, kalman_step, suppressor->state, suppressor->model, whitened,
                settings->tuning_depth, count, removal);
}

static void filter_by_statistics(Suppressor* suppressor, const Settings* settings) {
    const Analyser* analyser = &suppressor->analyser;
    const KernelLevel level = analyser->options.level;
    KERNEL_CALL(level, statistical_estimate, &suppressor->statistical, analyser,
                suppressor->noise_weight, &suppressor->model);
    filter(suppressor, settings, analyser->whitened, analyser->bin_count, suppressor->removal);
    if (suppressor->learned_is_current) {
        suppressor->music = 0.0F;
        buffer_fill(suppressor->room_share, suppressor->bin_count, 0.0F);
    }
}

static void filter_by_network(Suppressor* suppressor, const Settings* settings, const Frame* frame,
                              Lag lag) {
    const Analyser* analyser = &suppressor->analyser;
    Learned* learned = suppressor->learned;
    if (!suppressor->learned_is_current) {
        learned_reset(learned);
        suppressor->model.unmodelled_share = 0.0F;
    }
    const FeatureSource source = {frame->spectra, frame->channel_count, settings->low_latency,
                                  settings->noise_type, settings->dereverb};
    const float* whitened = learned_estimate(learned, analyser, &source, lag, suppressor->model);
    float removal[CELL_COUNT];
    filter(suppressor, settings, whitened, CELL_COUNT, removal);
    const size_t cell_count = learned->extractor.present_count;
    cells_spread(removal, cell_count, analyser->bin_count, suppressor->removal);
    if (settings->dereverb > 0.0F) {
        cells_spread(learned->room_share, cell_count, analyser->bin_count, suppressor->room_share);
    }
    suppressor->music = learned->detector.probability;
}

static void keep_music(Suppressor* suppressor, const Settings* settings, const Frame* frame) {
    // The filtered frame is whole once all since it have been.
    const unsigned whole_count = suppressor->whole_frame_count;
    suppressor->whole_frame_count =
        frame->fill >= 1.0F ? whole_count + (whole_count <= LOOK_AHEAD_FRAMES) : 0;
    const MusicFrame music = {
        suppressor->filtered.power, suppressor->whole_frame_count > LOOK_AHEAD_FRAMES,
        fmaxf(suppressor->music, frame->music), suppressor->removal, suppressor->room_share};
    music_keep(&suppressor->keeper, settings->keep_music, &music);
}

// What lies above the described bins follows the last kilohertz of them.
static void extend_to_ultrasound(Suppressor* suppressor) {
    const size_t first = suppressor->analyser.bin_count;
    if (first < suppressor->bin_count) {
        float* above = suppressor->removal + first;
        const float sum = KERNEL_CALL(suppressor->analyser.options.level, array_sum,
                                      above - KILOHERTZ_BINS, KILOHERTZ_BINS);
        buffer_fill(above, suppressor->bin_count - first, sum / KILOHERTZ_BINS);
    }
}

void suppressor_update(Suppressor* suppressor, const Settings* settings, const Frame* frame) {
    Analyser* analyser = &suppressor->analyser;
    const bool is_learned = settings->estimator != KALM_ESTIMATOR_STATISTICAL;
    const Lag lag = settings->estimator == KALM_ESTIMATOR_LOOK_AHEAD ? LAG_LOOK_AHEAD : LAG_NONE;
    if (lag == LAG_LOOK_AHEAD) {
        analyser_remember(analyser);
    }
    KERNEL_CALL(analyser->options.level, stft_power, frame->spectra, frame->channel_count,
                suppressor->bin_count, analyser->power);
    track_noise(suppressor, settings, frame->fill);
    analyser_describe(analyser);
    suppressor->filtered = analyser_as_of(analyser, lag_ages(lag).modelled);
    if (is_learned) {
        filter_by_network(suppressor, settings, frame, lag);
    } else {
        filter_by_statistics(suppressor, settings);
    }
    suppressor->learned_is_current = is_learned;
    meters_update(&suppressor->meters, &suppressor->filtered, suppressor->removal);
    keep_music(suppressor, settings, frame);
    extend_to_ultrasound(suppressor);
}
