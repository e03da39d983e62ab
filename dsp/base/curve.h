// A power ratio that varies with frequency.
#ifndef KALM_CURVE_H
#define KALM_CURVE_H

#include <stddef.h>

typedef struct {
    float hz;
    float level_db;
} CurvePoint;

// Joins the points, which rise in frequency, by straight lines in dB, and stays level beyond them.
// Writes each bin's ratio into an array from buffers.h. Real-time.
void curve_sample(const CurvePoint* points, size_t point_count, size_t bin_count, double bin_hz,
                  float* ratios);

#endif
