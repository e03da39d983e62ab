#include "finder.h"

#include "phasor.h"

// -175 dB. The inverse squares of a hundred looks must fit in a float.
static const float least_density = 3e-18F;
// A line counts as no purer than this, so that one or two looks never suffice.
static const float least_incoherence = 0.004F;

// Compilers turn this into shuffles.
static inline Phasor load_pairs(const float* pairs) {
    float re[VEC_WIDTH];
    float im[VEC_WIDTH];
    for (size_t lane = 0; lane < VEC_WIDTH; ++lane) {
        re[lane] = pairs[2 * lane];
        im[lane] = pairs[2 * lane + 1];
    }
    return phasor_load(re, im);
}

void KERNEL(finder_add)(const Finder* finder, const float* spectrum) {
    const size_t count = finder->bin_count;
    float* previous = finder->previous;
    float* turn_re = finder->recent.turn_re;
    float* turn_im = finder->recent.turn_im;
    float* weights = finder->recent.weight;
    float* square_weights = finder->recent.square_weight;
    for (size_t k = 0; k < count; k += VEC_WIDTH) {
        const Phasor now = load_pairs(spectrum + 2 * k);
        const Phasor before = phasor_load(previous + 2 * k, previous + 2 * k + VEC_WIDTH);
        phasor_store(previous + 2 * k, previous + 2 * k + VEC_WIDTH, now);
        const Vec weight = 2.0F / (phasor_norm(now) + phasor_norm(before) + least_density);
        const Vec square = weight * weight;
        const Phasor turn = phasor_scale(phasor_times_conjugate(now, before), square);
        phasor_store(turn_re + k, turn_im + k,
                     phasor_add(phasor_load(turn_re + k, turn_im + k), turn));
        vec_store(weights + k, vec_load(weights + k) + weight);
        vec_store(square_weights + k, vec_load(square_weights + k) + square);
    }
}

// Noise reaches a coherence c over n looks with a probability of about (1 - c^2)^(n - 1).
void KERNEL(finder_weigh)(const Finder* finder, const Sums* sums) {
    for (size_t k = 0; k < finder->bin_count; k += VEC_WIDTH) {
        const Vec weight = vec_at_least(vec_load(sums->weight + k), 1e-18F);
        const Vec floor = weight / vec_at_least(vec_load(sums->square_weight + k), 1e-36F);
        const Phasor turn = phasor_load(sums->turn_re + k, sums->turn_im + k);
        const Vec coherence = phasor_norm(phasor_scale(turn, 1.0F / weight));
        const Vec surprise = -vec_log(vec_at_least(1.0F - coherence, least_incoherence));
        const Vec evidence = (weight * floor - 1.0F) * surprise;
        vec_store(finder->floor + k, floor);
        vec_store(finder->evidence + k,
                  vec_if_above(coherence, vec_splat(0.5F), evidence, vec_splat(0.0F)));
    }
}
