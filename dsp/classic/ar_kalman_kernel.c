// The a priori covariance is never stored. It is the last one moved down its diagonal, with a new
// row and column for each model, so the correction shifts and updates in one sweep.
#include "ar_kalman.h"
#include "base/simd.h"
#include "constants.h"

// Doubles, because a pure tone at order 20 leaves too few digits in a float covariance.
typedef double Lanes __attribute__((vector_size(sizeof(Vec) < 16 ? 16 : sizeof(Vec))));
#define LANE_COUNT (sizeof(Lanes) / sizeof(double))

static Lanes load(const double* source) {
    Lanes lanes;
    memcpy(&lanes, source, sizeof lanes);
    return lanes;
}

static void store(double* target, Lanes lanes) {
    memcpy(target, &lanes, sizeof lanes);
}

static double apply_model(const KalmArModel* model, const double* values) {
    double sum = 0;
    for (size_t i = 0; i < model->order; ++i) {
        sum += model->coefficients[i] * values[i];
    }
    return sum;
}

static void apply_model_to_rows(const KalmArModel* model, const double* rows, size_t stride,
                                double* result) {
    const size_t order = model->order;
    for (size_t column = 0; column < stride; column += LANE_COUNT) {
        Lanes sum = {0};
        for (size_t i = 0; i < order; ++i) {
            sum += model->coefficients[i] * load(rows + i * stride + column);
        }
        store(result + column, sum);
    }
}

static double at_least(double value, double least) {
    return value > least ? value : least;
}

double KERNEL(ar_kalman_predict)(ArKalman* filter) {
    const size_t split = filter->speech_size;
    const size_t size = split + filter->noise_size;
    const size_t stride = filter->stride;
    double* state = filter->state;
    double* speech_row = filter->speech_row;
    double* noise_row = filter->noise_row;
    double* gain_row = filter->gain_row;

    const double speech = apply_model(&filter->speech, state);
    const double noise = size > split ? apply_model(&filter->noise, state + split) : 0;
    memmove(state + 1, state, (size - 1) * sizeof *state);
    state[0] = speech;

    apply_model_to_rows(&filter->speech, filter->covariance, stride, speech_row + 1);
    filter->carried_variance = at_least(apply_model(&filter->speech, speech_row + 1), 0);
    speech_row[0] = filter->carried_variance + filter->speech.drive_variance;
    double variance = speech_row[0] + filter->white_variance;
    if (size > split) {
        state[split] = noise;
        apply_model_to_rows(&filter->noise, filter->covariance + split * stride, stride,
                            noise_row + 1);
        const double cross = apply_model(&filter->noise, speech_row + 1 + split);
        const double carried = at_least(apply_model(&filter->noise, noise_row + 1 + split), 0);
        speech_row[split] = cross;
        noise_row[0] = cross;
        noise_row[split] = carried + filter->noise.drive_variance;
        variance += 2 * cross + noise_row[split];
    }
    for (size_t column = 0; column < stride; column += LANE_COUNT) {
        store(gain_row + column, load(speech_row + column) + load(noise_row + column));
    }
    for (size_t column = size; column < stride; ++column) {
        gain_row[column] = 0;
    }
    filter->innovation_variance = at_least(variance, LEAST_VARIANCE);
    return speech + noise;
}

void KERNEL(ar_kalman_correct)(ArKalman* filter, double innovation) {
    const size_t split = filter->speech_size;
    const size_t size = split + filter->noise_size;
    const size_t stride = filter->stride;
    const double* speech_row = filter->speech_row;
    const double* noise_row = filter->noise_row;
    const double* gain_row = filter->gain_row;
    double* covariance = filter->covariance;
    double* state = filter->state;
    const double precision = 1 / filter->innovation_variance;

    for (size_t i = size; i-- > 0;) {
        double* row = covariance + i * stride;
        const double* prior = i == 0 ? speech_row : i == split ? noise_row : row - stride - 1;
        const double gain = gain_row[i] * precision;
        for (size_t column = 0; column < stride; column += LANE_COUNT) {
            store(row + column, load(prior + column) - gain * load(gain_row + column));
        }
        row[0] = speech_row[i] - gain * gain_row[0];
        if (size > split) {
            row[split] = noise_row[i] - gain * gain_row[split];
        }
        state[i] += gain * innovation;
    }
}
