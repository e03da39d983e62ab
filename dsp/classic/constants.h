#ifndef KALM_CLASSIC_CONSTANTS_H
#define KALM_CLASSIC_CONSTANTS_H

#define KALM_PI 3.14159265358979323846

// Keeps variances, and so divisors, above zero in digital silence: -200 dBFS.
#define LEAST_VARIANCE 1e-20

#endif
