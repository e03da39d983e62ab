#include "runner.h"

#include "constants.h"

#include <math.h>

static const float follow_seconds = 0.004F;

// Far above any admitted input.
static const float diverged_amplitude = 1e9F;

// When the models of speech and noise nearly share a pole, their estimates can grow large and
// cancel. So the output is held to a multiple of the input's recent peak, which speech never nears.
static const float most_peak_ratio = 1.5F;
static const float peak_seconds = 1.0F;

static size_t start_method(const Runner* runner) {
    return runner->method->start(runner->state, runner->context, &runner->controls,
                                 runner->stream->resampler.inner_hz);
}

void runner_start(Runner* runner, const Method* method, const InnerStream* stream,
                  const ClassicControls* controls) {
    *runner = (Runner){
        .state = runner->state,
        .output_storage = runner->output_storage,
        .context = runner->context,
        .method = method,
        .stream = stream,
        .controls = *controls,
        .peak_memory = 1 - 1 / (peak_seconds * (float)stream->resampler.inner_hz),
        .follow_step = 1 / (follow_seconds * (float)stream->resampler.inner_hz),
    };
    const size_t delay = method->noise_lead + start_method(runner);
    history_start(&runner->output, runner->output_storage, stream->input.length - delay);
    history_start(&runner->gain, runner->storage[0], RESAMPLER_UP_TAPS);
    history_start(&runner->residual, runner->storage[1], RESAMPLER_UP_TAPS);
}

bool runner_follows(const Runner* runner, const ClassicControls* controls) {
    const float* own = runner->controls.values;
    bool same = own[KALM_CLASSIC_METHOD] == controls->values[KALM_CLASSIC_METHOD];
    for (size_t i = runner->method->first_control; i <= runner->method->last_control; ++i) {
        same &= own[i] == controls->values[i];
    }
    return same;
}

static float step_method(Runner* runner) {
    const float sample = history_window(&runner->stream->input)[runner->method->noise_lead];
    float output = runner->method->step(runner->state, sample);
    if (!(fabsf(output) < diverged_amplitude)) {
        start_method(runner);
        output = 0;
    }
    const float kept_peak = runner->peak_memory * runner->input_peak;
    runner->input_peak = fabsf(sample) > kept_peak ? fabsf(sample) : kept_peak;
    const float limit = most_peak_ratio * runner->input_peak;
    output = fabsf(output) > limit ? copysignf(limit, output) : output;
    return history_push(&runner->output, output)[runner->output.length - 1];
}

// The gain is measured on first differences, so that the top of the method's band counts most.
static void follow_gain(Runner* runner, float input, float output) {
    const float input_slope = input - runner->last_input;
    const float output_slope = output - runner->last_output;
    const float step = runner->follow_step;
    runner->last_input = input;
    runner->last_output = output;
    runner->input_energy += step * (input_slope * input_slope - runner->input_energy);
    runner->output_energy += step * (output_slope * output_slope - runner->output_energy);
    const float least = (float)LEAST_VARIANCE;
    const float ratio = (runner->output_energy + least) / (runner->input_energy + least);
    float gain = history_window(&runner->gain)[0];
    gain += 2 * step * ((ratio < 1 ? sqrtf(ratio) : 1) - gain);
    history_push(&runner->gain, gain);
    history_push(&runner->residual, output - gain * input);
}

float runner_step(Runner* runner, float dry) {
    const Resampler* resampler = &runner->stream->resampler;
    if (resampler_is_direct(resampler)) {
        return step_method(runner);
    }
    if (resampler->ticked) {
        const float input = history_window(&runner->stream->input)[resampler->inner_delay];
        follow_gain(runner, input, step_method(runner));
    }
    // In the method's band the two gain terms cancel, and leave its output.
    return dry * resampler_up_slow(resampler, history_window(&runner->gain)) +
           resampler_up(resampler, history_window(&runner->residual));
}
