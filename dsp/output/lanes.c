#include "lanes.h"

#include "base/array.h"
#include "mixing.h"

#include <string.h>

static size_t overlap_length(const Stft* stft) {
    return stft->frame_length + stft->hop_length;
}

void lanes_init(Lanes* lanes, const Stft* stft, const History* histories, size_t channel_count,
                size_t look_ahead_hops, uint32_t ramp_frames, float* scratch, Buffers* buffers) {
    *lanes = (Lanes){.stft = stft,
                     .histories = histories,
                     .channel_count = channel_count,
                     .ramp_frames = ramp_frames};
    lanes->spectrum = scratch;
    lanes->lanes[LANE_LOW_LATENCY].mode = STFT_MODE_LOW_LATENCY;
    lanes->lanes[LANE_LOOK_AHEAD].lag_hops = look_ahead_hops;
    for (Lane* lane = lanes->lanes; lane < lanes->lanes + LANE_COUNT; ++lane) {
        lane->latency_frames =
            stft->windows[lane->mode].latency_frames + lane->lag_hops * stft->hop_length;
        for (size_t channel = 0; channel < channel_count; ++channel) {
            lane->overlap[channel] = buffers_take(buffers, overlap_length(stft));
        }
    }
}

static void stop(const Lanes* lanes, Lane* lane) {
    lane->hop_count = 0;
    for (size_t channel = 0; channel < lanes->channel_count; ++channel) {
        buffer_fill(lane->overlap[channel], overlap_length(lanes->stft), 0.0F);
    }
}

static void fade_to_wanted(Lanes* lanes, uint32_t length_frames) {
    for (size_t kind = 0; kind < LANE_COUNT; ++kind) {
        ramp_aim(&lanes->lanes[kind].share, kind == lanes->wanted ? 1.0F : 0.0F, length_frames);
    }
}

void lanes_reset(Lanes* lanes) {
    for (size_t kind = 0; kind < LANE_COUNT; ++kind) {
        stop(lanes, &lanes->lanes[kind]);
    }
    lanes->started = false;
    lanes->played = (HopEnergies){0};
    lanes_choose(lanes, lanes->wanted);
    lanes_set_gains(lanes, lanes->input_gain.target, lanes->noise_gain.target);
}

void lanes_choose(Lanes* lanes, LaneKind kind) {
    if (!lanes->started) {
        lanes->lanes[lanes->wanted].hop_count = 0;
        lanes->lanes[kind].hop_count = STFT_HOPS_PER_FRAME;
    }
    lanes->wanted = kind;
    if (!lanes->started) {
        fade_to_wanted(lanes, 0);
    }
}

void lanes_set_gains(Lanes* lanes, float input_gain, float noise_gain) {
    const uint32_t length = lanes->started ? lanes->ramp_frames : 0;
    ramp_aim(&lanes->input_gain, input_gain, length);
    ramp_aim(&lanes->noise_gain, noise_gain, length);
}

// The tones of the samples that the coming hop puts out are noise too.
static void add_tones(const Lanes* lanes, const Lane* lane, size_t channel) {
    const History* history = &lanes->histories[channel];
    KERNEL_CALL(lanes->stft->level, mixing_add_difference, history->input - lane->latency_frames,
                history->residual - lane->latency_frames, lanes->stft->hop_length,
                lane->overlap[channel]);
}

static void advance(const Lanes* lanes, Lane* lane, const LaneInput* input) {
    const Stft* stft = lanes->stft;
    const bool is_analysed = lane == &lanes->lanes[lanes->wanted] && lane->lag_hops == 0;
    lane->hop_count += lane->hop_count < STFT_HOPS_PER_FRAME;
    for (size_t channel = 0; channel < lanes->channel_count; ++channel) {
        float* overlap = lane->overlap[channel];
        if (((input->sounding_hops >> lane->lag_hops) & STFT_WHOLE_FRAME) == 0) {
            memmove(overlap, overlap + stft->hop_length, stft->frame_length * sizeof(float));
            continue;
        }
        float* spectrum = is_analysed ? input->spectra[channel] : lanes->spectrum;
        if (!is_analysed) {
            const size_t age = stft->frame_length + lane->lag_hops * stft->hop_length;
            stft_analyse(stft, lane->mode, lanes->histories[channel].residual - age, spectrum);
        }
        KERNEL_CALL(stft->level, stft_scale, spectrum, input->removals[channel], stft->bin_count);
        stft_synthesise(stft, lane->mode, spectrum, overlap);
        add_tones(lanes, lane, channel);
    }
}

static const Lane* heard_lane(const Lanes* lanes) {
    const Lane* heard = lanes->lanes;
    while (heard->share.target == 0.0F) {
        ++heard;
    }
    return heard;
}

void lanes_measure_hop(Lanes* lanes) {
    const KernelLevel level = lanes->stft->level;
    const size_t length = lanes->stft->hop_length;
    const Lane* lane = heard_lane(lanes);
    HopEnergies hop = {0};
    for (size_t channel = 0; channel < lanes->channel_count; ++channel) {
        const float* input = lanes->histories[channel].input - lane->latency_frames;
        const float* noise = lane->overlap[channel];
        hop.input += KERNEL_CALL(level, array_dot, input, input, length);
        hop.input_noise += KERNEL_CALL(level, array_dot, input, noise, length);
        hop.noise += KERNEL_CALL(level, array_dot, noise, noise, length);
    }
    reduction_update(&lanes->played, &hop);
}

void lanes_finish_hop(Lanes* lanes, const LaneInput* input) {
    Lane* wanted = &lanes->lanes[lanes->wanted];
    advance(lanes, wanted, input);
    // A lane that starts needs a whole frame of hops before it can be faded to.
    if (wanted->hop_count == STFT_HOPS_PER_FRAME) {
        fade_to_wanted(lanes, lanes->ramp_frames);
    }
    for (Lane* lane = lanes->lanes; lane < lanes->lanes + LANE_COUNT; ++lane) {
        if (lane == wanted || lane->hop_count == 0) {
            continue;
        }
        if (lane->share.value > 0.0F || lane->share.frames_left > 0) {
            advance(lanes, lane, input);
        } else {
            stop(lanes, lane);
        }
    }
}

void lanes_pass_halfway(Lanes* lanes, const LaneInput* input) {
    const Stft* stft = lanes->stft;
    const Lane* lane = &lanes->lanes[LANE_LOW_LATENCY];
    if (lane->hop_count == 0 || (input->sounding_hops & STFT_WHOLE_FRAME) == 0) {
        return;
    }
    for (size_t channel = 0; channel < lanes->channel_count; ++channel) {
        const float* end = lanes->histories[channel].residual + stft->hop_length / 2;
        stft_analyse(stft, lane->mode, end - stft->frame_length, lanes->spectrum);
        KERNEL_CALL(stft->level, stft_scale, lanes->spectrum, input->removals[channel],
                    stft->bin_count);
        stft_synthesise_halfway(stft, lanes->spectrum, lane->overlap[channel]);
    }
}

static void mix_lane(const Lanes* lanes, const Lane* lane, size_t channel, size_t position,
                     size_t count, float* output) {
    KERNEL_CALL(lanes->stft->level, mixing_weigh,
                lanes->histories[channel].input - lane->latency_frames + position,
                lanes->input_gain.value, lane->overlap[channel] + position, lanes->noise_gain.value,
                count, output);
}

static bool is_fading(const Lanes* lanes) {
    uint32_t frames_left = lanes->input_gain.frames_left | lanes->noise_gain.frames_left;
    for (size_t kind = 0; kind < LANE_COUNT; ++kind) {
        frames_left |= lanes->lanes[kind].share.frames_left;
    }
    return frames_left != 0;
}

// The shares of three lanes, whose fades began at different times, need not add up to 1.
static void mix_fading_frame(Lanes* lanes, size_t position, float* const* outputs, size_t offset) {
    ramp_next(&lanes->input_gain);
    ramp_next(&lanes->noise_gain);
    float sums[KALM_MAX_CHANNELS] = {0.0F};
    float whole = 0.0F;
    for (Lane* lane = lanes->lanes; lane < lanes->lanes + LANE_COUNT; ++lane) {
        const float share = ramp_next(&lane->share);
        whole += share;
        for (size_t channel = 0; share > 0.0F && channel < lanes->channel_count; ++channel) {
            float sample = 0.0F;
            mix_lane(lanes, lane, channel, position, 1, &sample);
            sums[channel] += share * sample;
        }
    }
    for (size_t channel = 0; channel < lanes->channel_count; ++channel) {
        outputs[channel][offset] = sums[channel] / whole;
    }
}

void lanes_mix(Lanes* lanes, size_t position, float* const* outputs, size_t offset, size_t count) {
    size_t done = 0;
    for (; done < count && is_fading(lanes); ++done) {
        mix_fading_frame(lanes, position + done, outputs, offset + done);
    }
    const Lane* heard = heard_lane(lanes);
    for (size_t channel = 0; channel < lanes->channel_count; ++channel) {
        mix_lane(lanes, heard, channel, position + done, count - done,
                 outputs[channel] + offset + done);
    }
    lanes->started = true;
}
