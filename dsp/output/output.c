#include "output.h"

#include "base/array.h"
#include "mixing.h"

#include <string.h>

static size_t overlap_length(const Stft* stft) {
    return stft->frame_length + stft->hop_length;
}

void output_init(Output* output, const Stft* stft, const History* histories, size_t channel_count,
                 size_t look_ahead_hops, uint32_t ramp_frames, float* scratch, Buffers* buffers) {
    *output = (Output){.stft = stft,
                       .histories = histories,
                       .channel_count = channel_count,
                       .ramp_frames = ramp_frames};
    output->spectrum = scratch;
    output->paths[PATH_LOW_LATENCY].mode = STFT_MODE_LOW_LATENCY;
    output->paths[PATH_LOOK_AHEAD].lag_hops = look_ahead_hops;
    for (Path* path = output->paths; path < output->paths + PATH_COUNT; ++path) {
        path->latency_frames =
            stft->windows[path->mode].latency_frames + path->lag_hops * stft->hop_length;
        for (size_t channel = 0; channel < channel_count; ++channel) {
            path->overlap[channel] = buffers_take(buffers, overlap_length(stft));
        }
    }
}

static void stop(const Output* output, Path* path) {
    path->hop_count = 0;
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        buffer_fill(path->overlap[channel], overlap_length(output->stft), 0.0F);
    }
}

static void fade_to_wanted(Output* output, uint32_t length_frames) {
    for (size_t kind = 0; kind < PATH_COUNT; ++kind) {
        ramp_aim(&output->paths[kind].share, kind == output->wanted ? 1.0F : 0.0F, length_frames);
    }
}

void output_reset(Output* output) {
    for (size_t kind = 0; kind < PATH_COUNT; ++kind) {
        stop(output, &output->paths[kind]);
    }
    output->started = false;
    output->played = (HopEnergies){0};
    output_choose(output, output->wanted);
    output_set_gains(output, output->input_gain.target, output->noise_gain.target);
}

void output_choose(Output* output, PathKind kind) {
    if (!output->started) {
        output->paths[output->wanted].hop_count = 0;
        output->paths[kind].hop_count = STFT_HOPS_PER_FRAME;
    }
    output->wanted = kind;
    if (!output->started) {
        fade_to_wanted(output, 0);
    }
}

void output_set_gains(Output* output, float input_gain, float noise_gain) {
    const uint32_t length = output->started ? output->ramp_frames : 0;
    ramp_aim(&output->input_gain, input_gain, length);
    ramp_aim(&output->noise_gain, noise_gain, length);
}

// The tones of the samples that the coming hop puts out are noise too.
static void add_tones(const Output* output, const Path* path, size_t channel) {
    const History* history = &output->histories[channel];
    KERNEL_CALL(output->stft->level, mixing_add_difference, history->input - path->latency_frames,
                history->residual - path->latency_frames, output->stft->hop_length,
                path->overlap[channel]);
}

static void advance(const Output* output, Path* path, const OutputHop* input) {
    const Stft* stft = output->stft;
    const bool is_analysed = path == &output->paths[output->wanted] && path->lag_hops == 0;
    path->hop_count += path->hop_count < STFT_HOPS_PER_FRAME;
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        float* overlap = path->overlap[channel];
        if (((input->sounding_hops >> path->lag_hops) & STFT_WHOLE_FRAME) == 0) {
            memmove(overlap, overlap + stft->hop_length, stft->frame_length * sizeof(float));
            continue;
        }
        float* spectrum = is_analysed ? input->spectra[channel] : output->spectrum;
        if (!is_analysed) {
            const size_t age = stft->frame_length + path->lag_hops * stft->hop_length;
            stft_analyse(stft, path->mode, output->histories[channel].residual - age, spectrum);
        }
        KERNEL_CALL(stft->level, stft_scale, spectrum, input->removals[channel], stft->bin_count);
        stft_synthesise(stft, path->mode, spectrum, overlap);
        add_tones(output, path, channel);
    }
}

static const Path* heard_path(const Output* output) {
    const Path* heard = output->paths;
    while (heard->share.target == 0.0F) {
        ++heard;
    }
    return heard;
}

void output_measure_hop(Output* output) {
    const KernelLevel level = output->stft->level;
    const size_t length = output->stft->hop_length;
    const Path* path = heard_path(output);
    HopEnergies hop = {0};
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        const float* input = output->histories[channel].input - path->latency_frames;
        const float* noise = path->overlap[channel];
        hop.input += KERNEL_CALL(level, array_dot, input, input, length);
        hop.input_noise += KERNEL_CALL(level, array_dot, input, noise, length);
        hop.noise += KERNEL_CALL(level, array_dot, noise, noise, length);
    }
    reduction_update(&output->played, &hop);
}

void output_finish_hop(Output* output, const OutputHop* input) {
    Path* wanted = &output->paths[output->wanted];
    advance(output, wanted, input);
    // A path that starts needs a whole frame of hops before it can be faded to.
    if (wanted->hop_count == STFT_HOPS_PER_FRAME) {
        fade_to_wanted(output, output->ramp_frames);
    }
    for (Path* path = output->paths; path < output->paths + PATH_COUNT; ++path) {
        if (path == wanted || path->hop_count == 0) {
            continue;
        }
        if (path->share.value > 0.0F || path->share.frames_left > 0) {
            advance(output, path, input);
        } else {
            stop(output, path);
        }
    }
}

void output_pass_halfway(Output* output, const OutputHop* input) {
    const Stft* stft = output->stft;
    const Path* path = &output->paths[PATH_LOW_LATENCY];
    if (path->hop_count == 0 || (input->sounding_hops & STFT_WHOLE_FRAME) == 0) {
        return;
    }
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        const float* end = output->histories[channel].residual + stft->hop_length / 2;
        stft_analyse(stft, path->mode, end - stft->frame_length, output->spectrum);
        KERNEL_CALL(stft->level, stft_scale, output->spectrum, input->removals[channel],
                    stft->bin_count);
        stft_synthesise_halfway(stft, output->spectrum, path->overlap[channel]);
    }
}

static void mix_path(const Output* output, const Path* path, size_t channel, size_t position,
                     size_t count, float* mixed) {
    KERNEL_CALL(output->stft->level, mixing_weigh,
                output->histories[channel].input - path->latency_frames + position,
                output->input_gain.value, path->overlap[channel] + position,
                output->noise_gain.value, count, mixed);
}

static bool is_fading(const Output* output) {
    uint32_t frames_left = output->input_gain.frames_left | output->noise_gain.frames_left;
    for (size_t kind = 0; kind < PATH_COUNT; ++kind) {
        frames_left |= output->paths[kind].share.frames_left;
    }
    return frames_left != 0;
}

// The shares of three paths, whose fades began at different times, need not add up to 1.
static void mix_fading_frame(Output* output, size_t position, float* const* outputs,
                             size_t offset) {
    ramp_next(&output->input_gain);
    ramp_next(&output->noise_gain);
    float sums[KALM_MAX_CHANNELS] = {0.0F};
    float whole = 0.0F;
    for (Path* path = output->paths; path < output->paths + PATH_COUNT; ++path) {
        const float share = ramp_next(&path->share);
        whole += share;
        for (size_t channel = 0; share > 0.0F && channel < output->channel_count; ++channel) {
            float sample = 0.0F;
            mix_path(output, path, channel, position, 1, &sample);
            sums[channel] += share * sample;
        }
    }
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        outputs[channel][offset] = sums[channel] / whole;
    }
}

void output_mix(Output* output, size_t position, float* const* outputs, size_t offset,
                size_t count) {
    size_t done = 0;
    for (; done < count && is_fading(output); ++done) {
        mix_fading_frame(output, position + done, outputs, offset + done);
    }
    const Path* heard = heard_path(output);
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        mix_path(output, heard, channel, position + done, count - done,
                 outputs[channel] + offset + done);
    }
    output->started = true;
}
