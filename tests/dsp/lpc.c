// Levinson-Durbin against the normal equations.
#include "speech/lpc.h"

#include "fixtures.h"

enum {
    ORDER = 16,
};

static void test_normal_equations(Random* random) {
    double signal[64];
    double lags[ORDER + 1] = {0.0};
    for (size_t i = 0; i < COUNT_OF(signal); ++i) {
        signal[i] = random_normal(random) + (i > 0 ? 0.9 * signal[i - 1] : 0.0);
        for (size_t lag = 0; lag <= ORDER && lag <= i; ++lag) {
            lags[lag] += signal[i] * signal[i - lag];
        }
    }
    double a[ORDER + 1];
    const double error = lpc_levinson(lags, ORDER, a);
    CHECK(a[0] == 1.0);
    // The sum of a[i] r[|row - i|] is the error in row 0, and 0 in every other.
    for (int row = 0; row <= ORDER; ++row) {
        double sum = 0.0;
        for (int i = 0; i <= ORDER; ++i) {
            sum += a[i] * lags[abs(row - i)];
        }
        CHECK_NEAR(sum, row == 0 ? error : 0.0, 1e-10 * lags[0]);
    }
}

static void check_second_order(const double lags[3], double first_coefficient, double error) {
    double a[3] = {9.0, 9.0, 9.0};
    CHECK_NEAR(lpc_levinson(lags, 2, a), error, 1e-12);
    CHECK(a[0] == 1.0 && a[1] == first_coefficient && a[2] == 0.0);
}

int main(void) {
    Random random = {1};
    for (int trial = 0; trial < 20; ++trial) {
        test_normal_equations(&random);
    }
    // A first-order process needs no second coefficient.
    check_second_order((const double[]){1.0, 0.5, 0.25}, -0.5, 0.75);
    // Here the second would be unstable.
    check_second_order((const double[]){1.0, 0.5, -0.9}, -0.5, 0.75);
    // A constant, silence and NaN.
    check_second_order((const double[]){1.0, 1.0, 1.0}, 0.0, 1.0);
    check_second_order((const double[]){0.0, 0.0, 0.0}, 0.0, 0.0);
    check_second_order((const double[]){NAN, 0.0, 0.0}, 0.0, 0.0);
    return 0;
}
