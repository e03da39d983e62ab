#include "output.h"

#include "base/array.h"
#include "mixing.h"

#include <math.h>
#include <string.h>

enum {
    // After so many hops without any, an overlap holds only zeros.
    SPILL_HOPS = STFT_HOPS_PER_FRAME + 2,
};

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
    output->spill_spectrum = buffers_take(buffers, stft_spectrum_length(stft));
    for (size_t channel = 0; channel < channel_count; ++channel) {
        output->predicted_shares[channel] = buffers_take(buffers, bins_covered(stft->bin_count));
        output->remaining_shares[channel] = buffers_take(buffers, bins_covered(stft->bin_count));
    }
    output->paths[PATH_LOW_LATENCY].mode = STFT_MODE_LOW_LATENCY;
    output->paths[PATH_LOOK_AHEAD].lag_hops = look_ahead_hops;
    for (Path* path = output->paths; path < output->paths + PATH_COUNT; ++path) {
        path->latency_frames =
            stft->windows[path->mode].latency_frames + path->lag_hops * stft->hop_length;
        for (size_t channel = 0; channel < channel_count; ++channel) {
            path->noise[channel] = buffers_take(buffers, overlap_length(stft));
            path->spill[channel] = buffers_take(buffers, overlap_length(stft));
        }
    }
}

static void stop(const Output* output, Path* path) {
    path->hop_count = 0;
    path->spill_hops = 0;
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        buffer_fill(path->noise[channel], overlap_length(output->stft), 0.0F);
        buffer_fill(path->spill[channel], overlap_length(output->stft), 0.0F);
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
    output_set_gains(output, output->input_gain.target, output->noise_gain.target,
                     output->spill_gain.target);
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

void output_set_gains(Output* output, float input_gain, float noise_gain, float spill_gain) {
    const uint32_t length = output->started ? output->ramp_frames : 0;
    ramp_aim(&output->input_gain, input_gain, length);
    ramp_aim(&output->noise_gain, noise_gain, length);
    ramp_aim(&output->spill_gain, spill_gain, length);
}

// The tones of the samples that the coming hop puts out are noise too.
static void add_tones(const Output* output, const Path* path, size_t channel) {
    const History* history = &output->histories[channel];
    KERNEL_CALL(output->stft->level, mixing_add_difference, history->input - path->latency_frames,
                history->residual - path->latency_frames, output->stft->hop_length,
                path->noise[channel]);
}

static bool is_low_latency(const Output* output, const Path* path) {
    return output->wanted == PATH_LOW_LATENCY || path->mode == STFT_MODE_LOW_LATENCY;
}

// Moves a frame's spill from `spectrum` to the spill spectrum, and leaves its noise.
//
// The predictor has not seen the frames of a path with another window, and in the halfway frames of
// low latency it only cancels bleed. What it cannot subtract there is applied as a gain.
static void separate(const Output* output, const Path* path, const OutputHop* hop, size_t channel,
                     float* spectrum) {
    const Stft* stft = output->stft;
    float* const* removed = predictor_removed(hop->predictor, path->lag_hops);
    const size_t count = hop->predictor->bin_count;
    float* spill = output->spill_spectrum;
    if (path->spill_hops > 0) {
        buffer_fill(spill, 2 * stft->bin_count, 0.0F);
    }
    float* const* subtracted = removed;
    if (is_low_latency(output, path)) {
        subtracted =
            path->mode == STFT_MODE_LOW_LATENCY ? predictor_cancelled(hop->predictor) : NULL;
    }
    if (subtracted != NULL) {
        memcpy(spill, subtracted[channel], 2 * count * sizeof *spill);
        if (spectrum == output->spectrum) {
            KERNEL_CALL(stft->level, mixing_add, spill, -1.0F, 2 * count, spectrum);
        }
    }
    if (removed != NULL && is_low_latency(output, path)) {
        float* const* shares =
            subtracted != NULL ? output->remaining_shares : output->predicted_shares;
        KERNEL_CALL(stft->level, mixing_move_shares, spectrum, shares[channel], count, spill);
    }
    KERNEL_CALL(stft->level, stft_scale, spectrum, hop->removals[channel], stft->bin_count);
    if (hop->room_shares != NULL && path->spill_hops > 0) {
        KERNEL_CALL(stft->level, mixing_move_shares, spectrum, hop->room_shares[channel],
                    stft->bin_count, spill);
    }
}

// The path's frame: the stream's own if it will do, which the predictor has cleaned already.
static float* spectrum_for(const Output* output, const Path* path, const OutputHop* hop,
                           size_t channel) {
    const Stft* stft = output->stft;
    if (path != &output->paths[output->wanted] || path->lag_hops > 0) {
        const size_t age = stft->frame_length + path->lag_hops * stft->hop_length;
        stft_analyse(stft, path->mode, output->histories[channel].residual - age, output->spectrum);
        return output->spectrum;
    }
    float* const* removed = predictor_removed(hop->predictor, 0);
    if (removed == NULL || !is_low_latency(output, path)) {
        return hop->spectra[channel];
    }
    // It is treated as the halfway frames are, so it starts as it came.
    memcpy(output->spectrum, hop->spectra[channel], 2 * stft->bin_count * sizeof(float));
    KERNEL_CALL(stft->level, mixing_add, removed[channel], 1.0F, 2 * hop->predictor->bin_count,
                output->spectrum);
    return output->spectrum;
}

static void shift(const Stft* stft, float* overlap) {
    memmove(overlap, overlap + stft->hop_length, stft->frame_length * sizeof(float));
}

static void advance(const Output* output, Path* path, const OutputHop* hop) {
    const Stft* stft = output->stft;
    path->hop_count += path->hop_count < STFT_HOPS_PER_FRAME;
    if (hop->room_shares != NULL || predictor_removed(hop->predictor, path->lag_hops) != NULL) {
        path->spill_hops = SPILL_HOPS;
    } else if (path->spill_hops > 0) {
        --path->spill_hops;
    }
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        if (((hop->sounding_hops >> path->lag_hops) & STFT_WHOLE_FRAME) == 0) {
            shift(stft, path->noise[channel]);
            shift(stft, path->spill[channel]);
            continue;
        }
        float* spectrum = spectrum_for(output, path, hop, channel);
        separate(output, path, hop, channel, spectrum);
        stft_synthesise(stft, path->mode, spectrum, path->noise[channel]);
        if (path->spill_hops > 0) {
            stft_synthesise(stft, path->mode, output->spill_spectrum, path->spill[channel]);
        }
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
        const float* noise = path->noise[channel];
        float* rest = output->spectrum;
        KERNEL_CALL(level, mixing_weigh, input, 1.0F, noise, -1.0F, length, rest);
        if (path->spill_hops > 0) {
            KERNEL_CALL(level, mixing_add, path->spill[channel], -fabsf(output->spill_gain.target),
                        length, rest);
        }
        hop.input += KERNEL_CALL(level, array_dot, input, input, length);
        hop.rest += KERNEL_CALL(level, array_dot, rest, rest, length);
        hop.rest_noise += KERNEL_CALL(level, array_dot, rest, noise, length);
        hop.noise += KERNEL_CALL(level, array_dot, noise, noise, length);
    }
    reduction_update(&output->played, &hop);
}

static void measure_predicted_shares(const Output* output, const OutputHop* hop) {
    float* const* removed = predictor_removed(hop->predictor, 0);
    if (removed == NULL || (output->wanted != PATH_LOW_LATENCY && !output_wants_halfway(output))) {
        return;
    }
    const KernelLevel level = output->stft->level;
    const size_t count = hop->predictor->bin_count;
    float* const* cancelled = predictor_cancelled(hop->predictor);
    const bool has_other_path =
        output->paths[PATH_NORMAL].hop_count > 0 || output->paths[PATH_LOOK_AHEAD].hop_count > 0;
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        if (cancelled == NULL || has_other_path) {
            KERNEL_CALL(level, mixing_measure_shares, hop->spectra[channel], removed[channel],
                        count, output->spectrum, output->predicted_shares[channel]);
        }
        if (cancelled != NULL) {
            float* rest = output->spill_spectrum;
            KERNEL_CALL(level, mixing_weigh, removed[channel], 1.0F, cancelled[channel], -1.0F,
                        2 * count, rest);
            KERNEL_CALL(level, mixing_measure_shares, hop->spectra[channel], rest, count,
                        output->spectrum, output->remaining_shares[channel]);
        }
    }
}

void output_finish_hop(Output* output, const OutputHop* hop) {
    Path* wanted = &output->paths[output->wanted];
    measure_predicted_shares(output, hop);
    advance(output, wanted, hop);
    // A path that starts needs a whole frame of hops before it can be faded to.
    if (wanted->hop_count == STFT_HOPS_PER_FRAME) {
        fade_to_wanted(output, output->ramp_frames);
    }
    for (Path* path = output->paths; path < output->paths + PATH_COUNT; ++path) {
        if (path == wanted || path->hop_count == 0) {
            continue;
        }
        if (path->share.value > 0.0F || path->share.frames_left > 0) {
            advance(output, path, hop);
        } else {
            stop(output, path);
        }
    }
}

bool output_wants_halfway(const Output* output) {
    return output->paths[PATH_LOW_LATENCY].hop_count > 0;
}

void output_pass_halfway(Output* output, const OutputHop* hop) {
    const Stft* stft = output->stft;
    const Path* path = &output->paths[PATH_LOW_LATENCY];
    for (size_t channel = 0; channel < output->channel_count; ++channel) {
        separate(output, path, hop, channel, hop->spectra[channel]);
        stft_synthesise_halfway(stft, hop->spectra[channel], path->noise[channel]);
        if (path->spill_hops > 0) {
            stft_synthesise_halfway(stft, output->spill_spectrum, path->spill[channel]);
        }
    }
}

static void mix_path(const Output* output, const Path* path, size_t channel, size_t position,
                     size_t count, float* mixed) {
    KERNEL_CALL(output->stft->level, mixing_weigh,
                output->histories[channel].input - path->latency_frames + position,
                output->input_gain.value, path->noise[channel] + position, output->noise_gain.value,
                count, mixed);
    if (path->spill_hops > 0 && output->spill_gain.value != 0.0F) {
        KERNEL_CALL(output->stft->level, mixing_add, path->spill[channel] + position,
                    output->spill_gain.value, count, mixed);
    }
}

static bool is_fading(const Output* output) {
    uint32_t frames_left = output->input_gain.frames_left | output->noise_gain.frames_left |
                           output->spill_gain.frames_left;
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
    ramp_next(&output->spill_gain);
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
