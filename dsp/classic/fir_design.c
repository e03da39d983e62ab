// The paper's recursion (8)-(10) inverts the transition matrix, which is nearly singular for
// most estimated models, and costs a matrix inversion for each tap. The same filter comes from
// polynomials. Let A and B be the prediction-error filters of the wanted and the other source.
// H is unbiased exactly when it ignores B's free response and passes A's:
//
//     H = B·U and 1 − H = A·V
//
// One solution solves the Sylvester system B·U + A·V = 1, and the others are U + A·T, V − B·T.
// The error variance, q_wanted·|V|² + q_other·|U|² + r·|H|², is quadratic in T.
#include "fir_design.h"

#include "linear_system.h"

#include <math.h>
#include <string.h>

enum {
    MAX_TAPS = KALM_MAX_HORIZON_SAMPLES + 1,
};

// Beyond this, rounding in single-precision audio outweighs the estimate.
static const double largest_tap = 1e6;

typedef struct {
    size_t count;
    double terms[MAX_TAPS];
} Polynomial;

static Polynomial error_filter(const KalmArModel* model) {
    Polynomial filter = {.count = model->order + 1, .terms = {1}};
    for (size_t i = 0; i < model->order; ++i) {
        filter.terms[i + 1] = -model->coefficients[i];
    }
    return filter;
}

// Adds first · second to terms.
static void add_product(const Polynomial* first, const Polynomial* second, double* terms) {
    for (size_t i = 0; i < first->count; ++i) {
        for (size_t j = 0; j < second->count; ++j) {
            terms[i + j] += first->terms[i] * second->terms[j];
        }
    }
}

static Polynomial product(const Polynomial* first, const Polynomial* second) {
    Polynomial result = {.count = first->count + second->count - 1};
    add_product(first, second, result.terms);
    return result;
}

// The inner product of `fixed` with `moved` delayed by lag.
static double correlate(const Polynomial* fixed, const Polynomial* moved, size_t lag) {
    double sum = 0;
    for (size_t i = 0; i < moved->count && i + lag < fixed->count; ++i) {
        sum += fixed->terms[i + lag] * moved->terms[i];
    }
    return sum;
}

static bool solve_sylvester(const Polynomial* a, const Polynomial* b, double* matrix, Polynomial* u,
                            Polynomial* v) {
    *u = (Polynomial){.count = a->count - 1};
    *v = (Polynomial){.count = b->count - 1};
    const size_t size = u->count + v->count;
    if (size == 0) { // two white sources: any split will do
        *v = (Polynomial){.count = 1, .terms = {1}};
        return true;
    }
    memset(matrix, 0, size * size * sizeof *matrix);
    for (size_t column = 0; column < size; ++column) {
        const Polynomial* factor = column < u->count ? b : a;
        const size_t delay = column < u->count ? column : column - u->count;
        for (size_t i = 0; i < factor->count; ++i) {
            matrix[(delay + i) * size + column] = factor->terms[i];
        }
    }
    double solution[2 * KALM_MAX_AR_ORDER] = {1};
    if (!linear_system_solve(matrix, solution, size)) {
        return false;
    }
    memcpy(u->terms, solution, u->count * sizeof *solution);
    memcpy(v->terms, solution + u->count, v->count * sizeof *solution);
    return true;
}

bool fir_design(const FirProblem* problem, double* scratch, double* taps) {
    const Polynomial a = error_filter(&problem->wanted);
    const Polynomial b = error_filter(&problem->other);
    Polynomial u;
    Polynomial v;
    if (!solve_sylvester(&a, &b, scratch, &u, &v)) {
        return false;
    }
    const Polynomial ab = product(&a, &b);
    Polynomial h = product(&b, &u);

    const double q_wanted = problem->wanted.drive_variance;
    const double q_other = problem->other.drive_variance;
    const double r = problem->white_variance;
    Polynomial t = {.count = problem->horizon + 2 - ab.count};
    for (size_t lag = 0; lag < t.count; ++lag) {
        t.terms[lag] = q_wanted * correlate(&v, &b, lag) - q_other * correlate(&u, &a, lag) -
                       r * correlate(&h, &ab, lag);
        const double moment = q_wanted * correlate(&b, &b, lag) + q_other * correlate(&a, &a, lag) +
                              r * correlate(&ab, &ab, lag);
        for (size_t i = lag; i < t.count; ++i) {
            scratch[i * t.count + i - lag] = moment;
            scratch[(i - lag) * t.count + i] = moment;
        }
    }
    if (!linear_system_solve(scratch, t.terms, t.count)) {
        return false;
    }
    add_product(&ab, &t, h.terms);
    for (size_t i = 0; i <= problem->horizon; ++i) {
        if (!(fabs(h.terms[i]) < largest_tap)) {
            return false;
        }
    }
    memcpy(taps, h.terms, (problem->horizon + 1) * sizeof *taps);
    return true;
}
