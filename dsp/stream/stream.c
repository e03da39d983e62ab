#include "stream.h"

#include <math.h>
#include <string.h>

enum {
    WHOLE_FRAME_SOUNDS = (1U << STFT_HOPS_PER_FRAME) - 1,
};

static const double ramp_seconds = 0.02;
// -180 dBFS: a hop that stays below this is digital silence.
static const float silence_amplitude = 1e-9F;

static size_t history_length(const Stream* stream) {
    return stream->stft.frame_length + stream->stft.hop_length;
}

bool stream_init(Stream* stream, double rate_hz, size_t channel_count, const KalmOptions* options) {
    *stream =
        (Stream){.channel_count = channel_count, .ramp_frames = (uint32_t)(ramp_seconds * rate_hz)};
    const Stft* stft = &stream->stft;
    if (!stft_init(&stream->stft, rate_hz, options->level)) {
        return false;
    }
    Buffers* buffers = &stream->buffers;
    for (size_t channel = 0; channel < channel_count; ++channel) {
        stream->history[channel] = buffers_take(buffers, history_length(stream));
        stream->spectra[channel] = buffers_take(buffers, stft_spectrum_length(stft));
        for (size_t mode = 0; mode < STFT_MODE_COUNT; ++mode) {
            stream->lanes[mode].overlap[channel] = buffers_take(buffers, history_length(stream));
        }
    }
    return !buffers->failed &&
           suppressor_init(&stream->suppressor, stft->bin_count, stft->bin_hz, options);
}

void stream_release(Stream* stream) {
    suppressor_release(&stream->suppressor);
    stft_release(&stream->stft);
    buffers_free(&stream->buffers);
}

static void clear_lane(const Stream* stream, const Lane* lane) {
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        buffer_fill(lane->overlap[channel], history_length(stream), 0.0F);
    }
}

void stream_reset(Stream* stream) {
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        buffer_fill(stream->history[channel], history_length(stream), 0.0F);
    }
    for (size_t mode = 0; mode < STFT_MODE_COUNT; ++mode) {
        clear_lane(stream, &stream->lanes[mode]);
        stream->lanes[mode].hop_count = STFT_HOPS_PER_FRAME;
    }
    stream->hop_position = 0;
    stream->sounding_hops = 0;
    stream->started = false;
    stream_set_mode(stream, stream->mode);
    stream_set_gains(stream, stream->input_gain.target, stream->noise_gain.target);
    suppressor_reset(&stream->suppressor);
}

static float low_latency_share_of(StftMode mode) {
    return mode == STFT_MODE_LOW_LATENCY ? 1.0F : 0.0F;
}

void stream_set_mode(Stream* stream, StftMode mode) {
    stream->mode = mode;
    if (!stream->started) {
        ramp_aim(&stream->low_latency_share, low_latency_share_of(mode), 0);
    }
}

void stream_set_gains(Stream* stream, float input_gain, float noise_gain) {
    const uint32_t length = stream->started ? stream->ramp_frames : 0;
    ramp_aim(&stream->input_gain, input_gain, length);
    ramp_aim(&stream->noise_gain, noise_gain, length);
}

static bool newest_hop_sounds(const Stream* stream) {
    const Stft* stft = &stream->stft;
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        for (size_t i = stft->frame_length - stft->hop_length; i < stft->frame_length; ++i) {
            if (fabsf(stream->history[channel][i]) > silence_amplitude) {
                return true;
            }
        }
    }
    return false;
}

static float window_fill(const Stream* stream) {
    float fill = 0.0F;
    for (unsigned hop = 0; hop < STFT_HOPS_PER_FRAME; ++hop) {
        if (((stream->sounding_hops >> hop) & 1U) != 0) {
            fill += stream->stft.windows[stream->mode].hop_energy[hop];
        }
    }
    return stream->sounding_hops == WHOLE_FRAME_SOUNDS ? 1.0F : fill;
}

static void analyse(Stream* stream, StftMode mode) {
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        stft_analyse(&stream->stft, mode, stream->history[channel], stream->spectra[channel]);
    }
}

static void decide(Stream* stream) {
    const Stft* stft = &stream->stft;
    float* power = stream->suppressor.analyser.power;
    KERNEL_CALL(stft->level, stft_power, stream->spectra, stream->channel_count, stft->bin_count,
                power);
    suppressor_update(&stream->suppressor, window_fill(stream));
}

static void advance_lane(Stream* stream, StftMode mode) {
    const Stft* stft = &stream->stft;
    Lane* lane = &stream->lanes[mode];
    lane->hop_count += lane->hop_count < STFT_HOPS_PER_FRAME;
    if (stream->sounding_hops != 0) {
        analyse(stream, mode);
        if (mode == stream->mode) {
            decide(stream);
        }
    }
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        float* spectrum = stream->spectra[channel];
        float* overlap = lane->overlap[channel];
        if (stream->sounding_hops == 0) {
            memmove(overlap, overlap + stft->hop_length, stft->frame_length * sizeof(float));
        } else {
            KERNEL_CALL(stft->level, stft_scale, spectrum, stream->suppressor.removal,
                        stft->bin_count);
            stft_synthesise(stft, mode, spectrum, overlap);
        }
    }
}

static void pass_halfway(Stream* stream) {
    const Stft* stft = &stream->stft;
    const Lane* lane = &stream->lanes[STFT_MODE_LOW_LATENCY];
    if (lane->hop_count == 0 || stream->sounding_hops == 0) {
        return;
    }
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        float* spectrum = stream->spectra[channel];
        const float* frame = stream->history[channel] + stream->hop_position;
        stft_analyse(stft, STFT_MODE_LOW_LATENCY, frame, spectrum);
        KERNEL_CALL(stft->level, stft_scale, spectrum, stream->suppressor.removal, stft->bin_count);
        stft_synthesise_halfway(stft, spectrum, lane->overlap[channel]);
    }
}

static void finish_hop(Stream* stream) {
    const Stft* stft = &stream->stft;
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        float* history = stream->history[channel];
        memmove(history, history + stft->hop_length, stft->frame_length * sizeof(float));
    }
    stream->hop_position = 0;
    stream->sounding_hops =
        ((stream->sounding_hops << 1U) | (unsigned)newest_hop_sounds(stream)) & WHOLE_FRAME_SOUNDS;
    if (stream->sounding_hops == 0) {
        suppressor_rest(&stream->suppressor);
    }

    // A lane that starts needs a whole frame of hops before it can be faded to.
    advance_lane(stream, stream->mode);
    Ramp* share = &stream->low_latency_share;
    const float wanted_share = low_latency_share_of(stream->mode);
    if (stream->lanes[stream->mode].hop_count == STFT_HOPS_PER_FRAME) {
        ramp_aim(share, wanted_share, stream->ramp_frames);
    }
    const StftMode other =
        stream->mode == STFT_MODE_NORMAL ? STFT_MODE_LOW_LATENCY : STFT_MODE_NORMAL;
    if (share->value != wanted_share || share->frames_left > 0) {
        advance_lane(stream, other);
    } else if (stream->lanes[other].hop_count > 0) {
        stream->lanes[other].hop_count = 0;
        clear_lane(stream, &stream->lanes[other]);
    }
}

static void mix_lane(const Stream* stream, StftMode mode, size_t channel, size_t count,
                     float* output) {
    const Stft* stft = &stream->stft;
    const size_t delayed = stft->frame_length - stft->windows[mode].latency_frames;
    KERNEL_CALL(stft->level, stream_mix, stream->history[channel] + delayed + stream->hop_position,
                stream->input_gain.value,
                stream->lanes[mode].overlap[channel] + stream->hop_position,
                stream->noise_gain.value, count, output);
}

static bool is_fading(const Stream* stream) {
    return stream->input_gain.frames_left > 0 || stream->noise_gain.frames_left > 0 ||
           stream->low_latency_share.frames_left > 0;
}

// Writes `count` frames that lie within one hop: singly while anything fades, then the rest.
static void mix(Stream* stream, float* const* outputs, size_t offset, size_t count) {
    const size_t end = offset + count;
    for (; offset < end && is_fading(stream); ++offset, ++stream->hop_position) {
        ramp_next(&stream->input_gain);
        ramp_next(&stream->noise_gain);
        const float share = ramp_next(&stream->low_latency_share);
        for (size_t channel = 0; channel < stream->channel_count; ++channel) {
            float normal = 0.0F;
            float low = 0.0F;
            mix_lane(stream, STFT_MODE_NORMAL, channel, 1, &normal);
            mix_lane(stream, STFT_MODE_LOW_LATENCY, channel, 1, &low);
            outputs[channel][offset] = (1.0F - share) * normal + share * low;
        }
    }
    const StftMode heard =
        stream->low_latency_share.value > 0.0F ? STFT_MODE_LOW_LATENCY : STFT_MODE_NORMAL;
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        mix_lane(stream, heard, channel, end - offset, outputs[channel] + offset);
    }
    stream->hop_position += end - offset;
}

void stream_process(Stream* stream, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    const Stft* stft = &stream->stft;
    for (size_t done = 0; done < frame_count;) {
        const size_t half = stft->hop_length / 2;
        const size_t room = (stream->hop_position < half ? half : 2 * half) - stream->hop_position;
        const size_t count = frame_count - done < room ? frame_count - done : room;
        // Every input is read before any output is written, since they may share buffers.
        for (size_t channel = 0; channel < stream->channel_count; ++channel) {
            float* incoming = stream->history[channel] + stft->frame_length + stream->hop_position;
            KERNEL_CALL(stft->level, stream_admit, inputs[channel] + done, count, incoming);
        }
        mix(stream, outputs, done, count);
        if (stream->hop_position == half) {
            pass_halfway(stream);
        } else if (stream->hop_position == stft->hop_length) {
            finish_hop(stream);
        }
        done += count;
        stream->started = true;
    }
}
