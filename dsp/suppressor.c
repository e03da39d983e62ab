#include "suppressor.h"

#include "noise/noise_types.h"

static void adapt_to_noise_type(Suppressor* suppressor) {
    const NoiseCharacter* character = noise_character(suppressor->settings.noise_type);
    suppressor->weighted_type = suppressor->settings.noise_type;
    analyser_set_tracking_time(&suppressor->analyser, character->tracking_seconds);
    noise_character_weights(character, suppressor->analyser.bin_count, suppressor->bin_hz,
                            suppressor->noise_weight);
}

bool suppressor_init(Suppressor* suppressor, size_t bin_count, double bin_hz,
                     const KalmOptions* options) {
    *suppressor = (Suppressor){.bin_hz = bin_hz, .profile = profile_new(bin_count, bin_hz)};
    Buffers* buffers = &suppressor->buffers;
    suppressor->model.transition = buffers_take(buffers, bin_count);
    suppressor->model.driving = buffers_take(buffers, bin_count);
    suppressor->model.noise = buffers_take(buffers, bin_count);
    suppressor->model.presence = buffers_take(buffers, bin_count);
    suppressor->state.amplitude = buffers_take(buffers, bin_count);
    suppressor->state.error_variance = buffers_take(buffers, bin_count);
    suppressor->noise_weight = buffers_take(buffers, bin_count);
    suppressor->removal = buffers_take(buffers, bin_count);
    statistical_init(&suppressor->statistical, bin_count, bin_hz, buffers);
    if (!analyser_init(&suppressor->analyser, bin_count, options) || buffers->failed ||
        suppressor->profile == NULL) {
        return false;
    }
    learned_init(&suppressor->learned);
    adapt_to_noise_type(suppressor);
    return true;
}

void suppressor_release(Suppressor* suppressor) {
    profile_free(suppressor->profile);
    analyser_release(&suppressor->analyser);
    buffers_free(&suppressor->buffers);
}

void suppressor_reset(Suppressor* suppressor) {
    const size_t bin_count = suppressor->analyser.bin_count;
    analyser_reset(&suppressor->analyser);
    statistical_reset(&suppressor->statistical);
    buffer_fill(suppressor->state.amplitude, bin_count, 0.0F);
    buffer_fill(suppressor->state.error_variance, bin_count, 0.0F);
    suppressor->word_edges = (WordEdges){0};
    suppressor->meters = (Meters){0};
    suppressor->learned_is_current = false;
    suppressor->profile_pending = true;
    suppressor->was_learning = false;
}

static void estimate_noise(Suppressor* suppressor, float fill) {
    Analyser* analyser = &suppressor->analyser;
    const SuppressorSettings* settings = &suppressor->settings;
    if (!settings->learn) {
        suppressor->was_learning = false;
    } else if (fill >= 1.0F) {
        if (!suppressor->was_learning) {
            profile_begin(suppressor->profile);
        }
        profile_learn(suppressor->profile, analyser->power);
        suppressor->was_learning = true;
        suppressor->profile_pending = true;
    }

    // The tracker runs under a held profile too: it covers the bins above one that was measured
    // at a lower rate, and is ready when the hold ends.
    analyser_track(analyser, fill);
    size_t known_count = 0;
    const float* profile = profile_density(suppressor->profile, &known_count);
    if (profile != NULL && (settings->hold_profile || suppressor->profile_pending)) {
        noise_tracker_impose(&analyser->tracker, profile, known_count);
    }
    // While it seeds, the tracker would average the profile away.
    suppressor->profile_pending &=
        analyser->tracker.frame_count < analyser->tracker.settings.seed_frames;
}

// Returns the number of bins that the network has modelled.
static size_t consult_network(Suppressor* suppressor) {
    const bool was_current = suppressor->learned_is_current;
    suppressor->learned_is_current = suppressor->settings.estimator == KALM_ESTIMATOR_LEARNED;
    if (!suppressor->learned_is_current) {
        return 0;
    }
    if (!was_current) {
        learned_reset(&suppressor->learned, suppressor->analyser.bin_count);
    }
    return learned_estimate(&suppressor->learned, &suppressor->analyser,
                            suppressor->settings.low_latency, suppressor->noise_weight,
                            suppressor->model);
}

void suppressor_update(Suppressor* suppressor, float fill) {
    Analyser* analyser = &suppressor->analyser;
    const KernelLevel level = analyser->options.level;
    if (suppressor->weighted_type != suppressor->settings.noise_type) {
        adapt_to_noise_type(suppressor);
    }
    estimate_noise(suppressor, fill);
    analyser_describe(analyser);
    const size_t learned_count = consult_network(suppressor);
    KERNEL_CALL(level, statistical_estimate, &suppressor->statistical, analyser,
                suppressor->noise_weight, learned_count, suppressor->model);
    KERNEL_CALL(level, kalman_step, suppressor->state, suppressor->model, analyser->whitened,
                suppressor->settings.tuning_depth, analyser->bin_count, suppressor->removal);
    if (learned_count > 0) {
        hum_remove(&suppressor->learned.hum, analyser, suppressor->removal);
        learned_govern_treble(&suppressor->learned, analyser, suppressor->removal);
    } else {
        KERNEL_CALL(level, statistical_spare, &suppressor->statistical, analyser->bin_count,
                    suppressor->removal);
    }
    KERNEL_CALL(level, word_edges_keep, &suppressor->word_edges, analyser, learned_count > 0,
                suppressor->removal);
    meters_update(&suppressor->meters, analyser, suppressor->removal);
}

void suppressor_rest(Suppressor* suppressor) {
    suppressor->was_learning &= suppressor->settings.learn;
    meters_decay(&suppressor->meters);
}
