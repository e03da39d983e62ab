#include "noise_model.h"

#include "ar_fit.h"
#include "constants.h"

#include <math.h>

// Roy and Paliwal, (37) to (39).
static const NoiseTrackerSettings printed_settings = {
    .prior_snr = 31.6228F,
    .noise_memory = 0.9F,
    .stagnation_limit = 0.99F,
    .absence_below = 0.5F,
    .seed_frames = 1,
};

// Slower, and able to recover from a start in speech or a rise of the noise.
static const NoiseTrackerSettings steady_settings = {
    .prior_snr = 31.6228F,
    .noise_memory = 0.95F,
    .presence_memory = 0.9F,
    .stagnation_limit = 0.99F,
    .seed_frames = 4,
    .power_memory = 0.8F,
    .minimum_weight = 1.0F,
    .minimum_frames = 60,
    .doubt_weight = 3.0F,
    .doubt_frames = 120,
};

// -40 dB, which keeps the poles of a tone or of DC off the unit circle.
static const double white_floor = 1e-4;

bool noise_model_init(NoiseModel* model, KernelLevel level) {
    *model = (NoiseModel){.fft = fft_new(NOISE_FRAME, level)};
    Buffers* buffers = &model->buffers;
    noise_tracker_init(&model->printed, &printed_settings, NOISE_BINS, level, buffers);
    noise_tracker_init(&model->steady, &steady_settings, NOISE_BINS, level, buffers);
    model->spectrum = buffers_take(buffers, 2 * (size_t)NOISE_BINS);
    model->power = buffers_take(buffers, NOISE_BINS);
    model->scratch_spectrum = buffers_take(buffers, 2 * (size_t)NOISE_BINS);
    model->scratch_frame = buffers_take(buffers, NOISE_FRAME);
    for (size_t i = 0; i < NOISE_FRAME; ++i) {
        model->cosines[i] = cos(2 * KALM_PI * (double)i / NOISE_FRAME);
        model->window[i] = (float)(0.54 - 0.46 * cos(2 * KALM_PI * (double)i / (NOISE_FRAME - 1)));
        model->window_energy += model->window[i] * model->window[i];
    }
    return model->fft != NULL && !buffers->failed;
}

void noise_model_release(NoiseModel* model) {
    fft_free(model->fft);
    buffers_free(&model->buffers);
}

void noise_model_reset(NoiseModel* model) {
    noise_tracker_reset(&model->printed);
    noise_tracker_reset(&model->steady);
    history_start(&model->input, model->input_storage, NOISE_HISTORY);
    model->samples_to_frame = NOISE_HOP;
    model->frame_is_new = false;
}

// Digital silence says nothing about the noise, and a frame that is partly silent understates it.
static bool sounds_throughout(const NoiseModel* model, const float* frame) {
    const size_t part = NOISE_FRAME / 4;
    for (const float* start = frame; start < frame + NOISE_FRAME; start += part) {
        if (KERNEL_CALL(model->printed.level, array_dot, start, start, part) < LEAST_VARIANCE) {
            return false;
        }
    }
    return true;
}

static void analyse(NoiseModel* model, const float* frame) {
    for (size_t i = 0; i < NOISE_FRAME; ++i) {
        model->scratch_frame[i] = model->window[i] * frame[i];
    }
    fft_forward(model->fft, model->scratch_frame, model->spectrum);
    for (size_t bin = 0; bin < NOISE_BINS; ++bin) {
        const float* pair = model->spectrum + 2 * bin;
        model->power[bin] = (pair[0] * pair[0] + pair[1] * pair[1]) / model->window_energy;
    }
    if (sounds_throughout(model, frame)) {
        noise_tracker_update(&model->printed, model->power);
        noise_tracker_update(&model->steady, model->power);
    }
}

void noise_model_push(NoiseModel* model, float sample) {
    const float* frame = history_push(&model->input, sample);
    model->frame_is_new = --model->samples_to_frame == 0;
    if (model->frame_is_new) {
        model->samples_to_frame = NOISE_HOP;
        analyse(model, frame);
    }
}

float* noise_model_waveform(const NoiseModel* model) {
    // Undoes the window's loss of power too, or the variance would be 4 dB too low.
    const float unit = 1 / sqrtf(model->window_energy * NOISE_FRAME);
    for (size_t bin = 0; bin < NOISE_BINS; ++bin) {
        const float scale =
            unit * sqrtf(model->printed.noise[bin]) / sqrtf(model->power[bin] + NOISE_LEAST_POWER);
        model->scratch_spectrum[2 * bin] = scale * model->spectrum[2 * bin];
        model->scratch_spectrum[2 * bin + 1] = scale * model->spectrum[2 * bin + 1];
    }
    fft_inverse(model->fft, model->scratch_spectrum, model->scratch_frame);
    return model->scratch_frame;
}

KalmArModel noise_model_fit(const NoiseModel* model, const float* power, size_t spacing,
                            unsigned order) {
    const size_t last = NOISE_BINS - 1;
    double autocorrelation[KALM_MAX_AR_ORDER + 1];
    for (size_t lag = 0; lag <= order; ++lag) {
        const size_t step = lag * spacing;
        double sum = 0.5 * (power[0] + power[last] * model->cosines[last * step % NOISE_FRAME]);
        for (size_t bin = 1; bin < last; ++bin) {
            sum += power[bin] * model->cosines[bin * step % NOISE_FRAME];
        }
        autocorrelation[lag] = sum / (double)last;
    }
    autocorrelation[0] *= 1 + white_floor;
    return ar_fit_autocorrelation(autocorrelation, order);
}
