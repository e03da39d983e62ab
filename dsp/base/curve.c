#include "curve.h"

#include "buffers.h"

#include <math.h>

void curve_sample(const CurvePoint* points, size_t point_count, size_t bin_count, double bin_hz,
                  float* ratios) {
    size_t k = 0;
    float ratio = powf(10.0F, 0.1F * points[0].level_db);
    for (const CurvePoint* point = points; point < points + point_count; ++point) {
        const size_t end = (size_t)(point->hz / bin_hz);
        const float target = powf(10.0F, 0.1F * point->level_db);
        const float step = end > k ? powf(target / ratio, 1.0F / (float)(end - k)) : 1.0F;
        for (; k < end && k < bin_count; ++k) {
            ratios[k] = ratio;
            ratio *= step;
        }
    }
    buffer_fill(ratios + k, bin_count - k, ratio);
}
