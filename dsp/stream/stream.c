#include "stream.h"

#include <math.h>

enum {
    REMEMBERED_HOPS = STFT_HOPS_PER_FRAME + LOOK_AHEAD_FRAMES,
};

_Static_assert((int)LOOK_AHEAD_FRAMES < (int)PREDICTOR_KEPT_FRAMES,
               "the predictor forgets too soon");

static const double ramp_seconds = 0.02;
// -180 dBFS: a hop that stays below this is digital silence.
static const float silence_amplitude = 1e-9F;

bool stream_init(Stream* stream, double rate_hz, size_t channel_count, const KalmOptions* options) {
    *stream = (Stream){.channel_count = channel_count, .options = *options};
    const Stft* stft = &stream->stft;
    if (!stft_init(&stream->stft, rate_hz, options->level)) {
        return false;
    }
    Buffers* buffers = &stream->buffers;
    for (size_t channel = 0; channel < channel_count; ++channel) {
        history_init(&stream->histories[channel], REMEMBERED_HOPS * stft->hop_length,
                     stft->hop_length, buffers);
        stream->spectra[channel] = buffers_take(buffers, stft_spectrum_length(stft));
        if (!tones_init(&stream->tones[channel], rate_hz, stft->hop_length, stft->bin_hz,
                        options->level)) {
            return false;
        }
    }
    stream->scratch = buffers_take(buffers, stft_spectrum_length(stft));
    stream->profile = profile_new(stft->bin_count, stft->bin_hz);
    predictor_init(&stream->predictor, stft, channel_count, buffers);
    output_init(&stream->output, stft, stream->histories, channel_count, LOOK_AHEAD_FRAMES,
                (uint32_t)(ramp_seconds * rate_hz), stream->scratch, buffers);
    return !buffers->failed && stream->profile != NULL &&
           decisions_init(&stream->decisions, stft, channel_count, stream->profile, options);
}

void stream_release(Stream* stream) {
    decisions_release(&stream->decisions);
    profile_free(stream->profile);
    for (size_t channel = 0; channel < KALM_MAX_CHANNELS; ++channel) {
        tones_release(&stream->tones[channel]);
    }
    stft_release(&stream->stft);
    buffers_free(&stream->buffers);
}

void stream_reset(Stream* stream) {
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        history_clear(&stream->histories[channel]);
        tones_reset(&stream->tones[channel]);
    }
    stream->hop_position = 0;
    stream->sounding_hops = 0;
    stream->was_learning = false;
    predictor_reset(&stream->predictor);
    decisions_reset(&stream->decisions);
    output_reset(&stream->output);
}

void stream_set(Stream* stream, const Settings* settings) {
    const bool looks_ahead = settings->estimator == KALM_ESTIMATOR_LOOK_AHEAD;
    stream->settings = *settings;
    output_choose(&stream->output, settings->low_latency ? PATH_LOW_LATENCY
                                   : looks_ahead         ? PATH_LOOK_AHEAD
                                                         : PATH_NORMAL);
}

static const Path* wanted_path(const Stream* stream) {
    return &stream->output.paths[stream->output.wanted];
}

const float* stream_input_power(const Stream* stream) {
    const Stft* stft = &stream->stft;
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        stft_analyse(stft, wanted_path(stream)->mode,
                     stream->histories[channel].input - stft->frame_length,
                     stream->spectra[channel]);
    }
    KERNEL_CALL(stft->level, stft_power, stream->spectra, stream->channel_count, stft->bin_count,
                stream->scratch);
    return stream->scratch;
}

static void take_in_hop(Stream* stream) {
    const size_t length = stream->stft.hop_length;
    bool sounds = false;
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        const float* hop = stream->histories[channel].input;
        for (size_t i = 0; i < length && !sounds; ++i) {
            sounds = fabsf(hop[i]) > silence_amplitude;
        }
        history_advance(&stream->histories[channel]);
    }
    stream->hop_position = 0;
    stream->sounding_hops =
        ((stream->sounding_hops << 1U) | (unsigned)sounds) & ((1U << REMEMBERED_HOPS) - 1);
}

static void learn_profile(Stream* stream) {
    stream->was_learning &= stream->settings.learn;
    if (stream->settings.learn && (stream->sounding_hops & STFT_WHOLE_FRAME) == STFT_WHOLE_FRAME) {
        if (!stream->was_learning) {
            profile_begin(stream->profile);
        }
        profile_learn(stream->profile, stream_input_power(stream));
        stream->was_learning = true;
        decisions_take_profile(&stream->decisions);
    }
}

// With look-ahead, the frames that follow a sound are needed to finish it.
static bool analyse(Stream* stream) {
    const Stft* stft = &stream->stft;
    const Path* path = wanted_path(stream);
    if ((stream->sounding_hops & ((1U << (STFT_HOPS_PER_FRAME + path->lag_hops)) - 1)) == 0) {
        return false;
    }
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        stft_analyse(stft, path->mode, stream->histories[channel].residual - stft->frame_length,
                     stream->spectra[channel]);
    }
    return true;
}

static void follow_tones(Stream* stream) {
    const Settings* settings = &stream->settings;
    TonesSettings wishes = {.expects_mains = settings->noise_type == KALM_NOISE_HUM,
                            .spares_notes = settings->estimator == KALM_ESTIMATOR_STATISTICAL ||
                                            settings->keep_music};
    if (settings->hold_profile) {
        wishes.profile = profile_density(stream->profile, &wishes.profile_bin_count);
    }
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        const float* hop = stream->histories[channel].input - stream->stft.hop_length;
        tones_update(&stream->tones[channel], hop, stream->spectra[channel], &wishes);
    }
}

static OutputHop output_hop(const Stream* stream) {
    const Decisions* decisions = &stream->decisions;
    return (OutputHop){stream->sounding_hops, stream->spectra, &stream->predictor,
                       decisions->removals,
                       stream->settings.dereverb > 0.0F ? decisions->room_shares : NULL};
}

static void finish_hop(Stream* stream) {
    output_measure_hop(&stream->output);
    take_in_hop(stream);
    learn_profile(stream);
    const bool sounds = analyse(stream);
    if (!stream->options.without_tones) {
        follow_tones(stream);
    }
    // Music's held notes can be predicted too, and its hall belongs to it.
    const float dereverb =
        stream->settings.dereverb * (1.0F - decisions_music_kept(&stream->decisions));
    const PredictorSettings settings = {stream->settings.bleed ? 1.0F : 0.0F, dereverb,
                                        stream->settings.low_latency};
    predictor_update(&stream->predictor, stream->spectra, sounds, &settings);
    if (sounds) {
        const float fill = stft_fill(&stream->stft, wanted_path(stream)->mode,
                                     stream->sounding_hops & STFT_WHOLE_FRAME);
        const Frame frame = {stream->spectra, stream->channel_count, fill, 0.0F};
        decisions_update(&stream->decisions, &stream->settings, &frame);
    } else {
        decisions_rest(&stream->decisions);
    }
    const OutputHop input = output_hop(stream);
    output_finish_hop(&stream->output, &input);
}

static void pass_halfway(Stream* stream) {
    const Stft* stft = &stream->stft;
    if (!output_wants_halfway(&stream->output) || (stream->sounding_hops & STFT_WHOLE_FRAME) == 0) {
        return;
    }
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        const float* end = stream->histories[channel].residual + stream->hop_position;
        stft_analyse(stft, STFT_MODE_LOW_LATENCY, end - stft->frame_length,
                     stream->spectra[channel]);
    }
    predictor_pass_halfway(&stream->predictor, stream->spectra);
    const OutputHop input = output_hop(stream);
    output_pass_halfway(&stream->output, &input);
}

static void admit(Stream* stream, size_t channel, const float* samples, size_t count) {
    const KernelLevel level = stream->stft.level;
    float* input = stream->histories[channel].input + stream->hop_position;
    float* residual = stream->histories[channel].residual + stream->hop_position;
    KERNEL_CALL(level, stream_admit, samples, count, input);
    tones_estimate(&stream->tones[channel], input, count, residual);
    KERNEL_CALL(level, stream_subtract_from, input, count, residual);
}

void stream_process(Stream* stream, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    const size_t half = stream->stft.hop_length / 2;
    for (size_t done = 0; done < frame_count;) {
        const size_t room = (stream->hop_position < half ? half : 2 * half) - stream->hop_position;
        const size_t count = frame_count - done < room ? frame_count - done : room;
        // Every input is read before any output is written, since they may share buffers.
        for (size_t channel = 0; channel < stream->channel_count; ++channel) {
            admit(stream, channel, inputs[channel] + done, count);
        }
        output_mix(&stream->output, stream->hop_position, outputs, done, count);
        stream->hop_position += count;
        if (stream->hop_position == half) {
            pass_halfway(stream);
        } else if (stream->hop_position == 2 * half) {
            finish_hop(stream);
        }
        done += count;
    }
}
