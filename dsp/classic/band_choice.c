#include "band_choice.h"

#include <math.h>

// Of the largest error. The thesis says only "very small or negligible".
static const float negligible_share = 0.1F;

size_t band_choice_high_count(const float power[PACKET_BANDS]) {
    // The bands are orthogonal, so the mean square error (3.16) between two is their powers' sum.
    float errors[PACKET_BANDS - 1];
    float largest = 0;
    for (size_t k = 0; k < PACKET_BANDS - 1; ++k) {
        errors[k] = power[PACKET_BANDS - 1 - k] + power[PACKET_BANDS - 2 - k];
        largest = fmaxf(largest, errors[k]);
    }
    size_t count = 1;
    while (count < PACKET_BANDS - 1 &&
           fabsf(errors[count] - errors[count - 1]) <= negligible_share * largest) {
        ++count;
    }
    return count;
}
