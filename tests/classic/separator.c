// The receding-horizon FIR filter is the paper's, deadbeat and unbiased, and refuses bad models.
#include "check.h"
#include "classic/fir_design.h"
#include "dense.h"

#include <math.h>
#include <string.h>

enum {
    HORIZON = 10,
    COUNT = 64,
};

// With the paper's variances.
static const KalmArModel speech = {4, {1.9, -2.1, 1.4, -0.7}, 0.5};
static const KalmArModel noise = {2, {-0.9, -0.8}, 0.1};
static const double white_variance = 0.05;

// The linker sends the library's calls to malloc here.
static int allocations_before_failure = -1;
void* __real_malloc(size_t size);
void* __wrap_malloc(size_t size);
void* __wrap_malloc(size_t size) {
    return allocations_before_failure-- == 0 ? NULL : __real_malloc(size);
}

// (8) to (10). In each product of two A⁻¹ around Ω, the left one is transposed.
static void test_equals_the_recursion(size_t horizon, double drive_scale) {
    FirProblem problem = {speech, noise, white_variance, horizon};
    problem.wanted.drive_variance *= drive_scale;
    problem.other.drive_variance *= drive_scale;
    DenseKalman model = dense_kalman_new(speech.order, noise.order);
    dense_kalman_model(&model, &problem.wanted, &problem.other, white_variance);
    const Matrix identity = matrix_identity(model.state.rows);
    const Matrix back = matrix_transposed(matrix_inverse(model.transition));
    const Matrix seen = matrix_scaled(matrix_transposed(model.sensor), 1 / white_variance);

    static Matrix steps[DENSE_MAX];
    Matrix omega = matrix_product(seen, model.sensor);
    for (size_t l = 0; l < horizon; ++l) {
        const Matrix carried = matrix_sandwich(back, omega);
        const Matrix shrink =
            matrix_inverse(matrix_sum(identity, 1, matrix_product(carried, model.drive)));
        steps[l] = matrix_product(shrink, back);
        omega = matrix_sum(matrix_product(shrink, carried), 1, matrix_product(seen, model.sensor));
    }
    double taps[DENSE_MAX];
    static double scratch[FIR_DESIGN_SCRATCH(DENSE_MAX)];
    CHECK(fir_design(&problem, scratch, taps));
    Matrix phi = identity;
    for (size_t j = 0; j <= horizon; ++j) {
        const Matrix h = matrix_product(matrix_inverse(omega), matrix_product(phi, seen));
        CHECK_NEAR(taps[j], h.at[0][0], 1e-9);
        phi = j < horizon ? matrix_product(phi, steps[horizon - j - 1]) : phi;
    }
}

// Adds the model's response to this state, with no drive.
static void add_free_response(float* signal, const KalmArModel* model, Random* random) {
    double samples[COUNT] = {0};
    for (size_t n = 0; n < COUNT; ++n) {
        for (size_t i = 0; i < model->order && n >= model->order; ++i) {
            samples[n] += model->coefficients[i] * samples[n - 1 - i];
        }
        samples[n] += n < model->order ? random_normal(random) : 0;
        signal[n] += (float)samples[n];
    }
}

// Section IV: without drive or white noise, both sources are exact once the horizon has filled.
static void test_deadbeat(KalmSeparator* separator) {
    Random random = {1};
    float sources[2][COUNT] = {{0}};
    float estimates[2][COUNT];
    add_free_response(sources[0], &speech, &random);
    add_free_response(sources[1], &noise, &random);
    for (size_t n = 0; n < COUNT; ++n) {
        estimates[0][n] = sources[0][n] + sources[1][n];
    }
    kalm_separator_process(separator, estimates[0], estimates[0], estimates[1], COUNT);
    for (size_t n = HORIZON; n < COUNT; ++n) {
        CHECK_NEAR(estimates[0][n], sources[0][n], 1e-5);
        CHECK_NEAR(estimates[1][n], sources[1][n], 1e-5);
    }
}

// Whatever the state before the horizon, and however large, the error averages to 0.
static void test_unbiased(KalmSeparator* separator) {
    enum {
        TRIALS = 4000,
        LENGTH = HORIZON + 1
    };
    Random random = {2};
    float starts[2][COUNT] = {{0}};
    add_free_response(starts[0], &speech, &random);
    add_free_response(starts[1], &noise, &random);
    double mean = 0;
    double square = 0;
    for (size_t trial = 0; trial < TRIALS; ++trial) {
        float wanted[LENGTH] = {0};
        float mixture[LENGTH] = {0};
        float other[LENGTH];
        add_ar_process(wanted, LENGTH, &speech, &random);
        add_ar_process(mixture, LENGTH, &noise, &random);
        signal_add_white_noise(mixture, LENGTH, sqrt(white_variance), &random);
        for (size_t n = 0; n < LENGTH; ++n) {
            wanted[n] += 100 * starts[0][n];
            mixture[n] += wanted[n] + 100 * starts[1][n];
        }
        kalm_separator_process(separator, mixture, mixture, other, LENGTH);
        const double error = mixture[HORIZON] - wanted[HORIZON];
        mean += error / TRIALS;
        square += error * error / TRIALS;
    }
    CHECK_RANGE(square, 0.01, 0.5);
    CHECK_NEAR(mean, 0, 3 * sqrt(square / TRIALS));
}

static void test_reset_and_nan(KalmSeparator* separator) {
    float samples[3] = {NAN, INFINITY, 0};
    float other[3];
    kalm_separator_reset(separator);
    kalm_separator_process(separator, samples, samples, other, 3);
    for (size_t n = 0; n < 3; ++n) {
        CHECK(samples[n] == 0 && other[n] == 0);
    }
}

static KalmStatus try_new(const KalmArModel* other, double variance, unsigned horizon) {
    KalmSeparator* separator = NULL;
    const KalmStatus status = kalm_separator_new(&speech, other, variance, horizon, &separator);
    CHECK((separator != NULL) == (status == KALM_OK));
    kalm_separator_free(separator);
    return status;
}

static void test_refusals(void) {
    CHECK(try_new(&noise, 1, 5) == KALM_OK);
    CHECK(try_new(&noise, 1, 4) == KALM_ERROR_MODEL);
    CHECK(try_new(&noise, 1, KALM_MAX_HORIZON_SAMPLES) == KALM_OK);
    CHECK(try_new(&noise, 1, KALM_MAX_HORIZON_SAMPLES + 1) == KALM_ERROR_MODEL);
    CHECK(try_new(&noise, 0, HORIZON) == KALM_ERROR_MODEL);
    CHECK(try_new(&noise, NAN, HORIZON) == KALM_ERROR_MODEL);
    CHECK(try_new(NULL, 1, HORIZON) == KALM_ERROR_MODEL);
    CHECK(try_new(&(KalmArModel){0, {0}, 1}, 1, 3) == KALM_OK);
    CHECK(try_new(&(KalmArModel){1, {NAN}, 1}, 1, HORIZON) == KALM_ERROR_MODEL);
    CHECK(try_new(&(KalmArModel){1, {0.5}, -1}, 1, HORIZON) == KALM_ERROR_MODEL);
    CHECK(try_new(&(KalmArModel){KALM_MAX_AR_ORDER + 1, {0}, 1}, 1, 100) == KALM_ERROR_MODEL);
    CHECK(try_new(&speech, 1, HORIZON) == KALM_ERROR_MODELS_ALIKE);
    for (int spared = 0; spared < 2; ++spared) {
        allocations_before_failure = spared;
        CHECK(try_new(&noise, 1, HORIZON) == KALM_ERROR_MEMORY);
    }
}

int main(void) {
    test_equals_the_recursion(5, 1);
    test_equals_the_recursion(HORIZON, 1);
    test_equals_the_recursion(HORIZON, 0);
    test_equals_the_recursion(30, 1);
    KalmSeparator* separator = NULL;
    CHECK(kalm_separator_new(&speech, &noise, white_variance, HORIZON, &separator) == KALM_OK);
    test_deadbeat(separator);
    test_unbiased(separator);
    test_reset_and_nan(separator);
    kalm_separator_free(separator);
    test_refusals();
    return 0;
}
