// Assertions that stay in release builds. A failed one prints its place and ends the test.
#ifndef KALM_TEST_CHECK_H
#define KALM_TEST_CHECK_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TEST_SKIPPED = 77,
};

static inline void check_true(bool holds, const char* text, const char* file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
        exit(EXIT_FAILURE);
    }
}

static inline void check_range(double value, double low, double high, const char* text,
                               const char* file, int line) {
    if (!(value >= low && value <= high)) {
        fprintf(stderr, "%s:%d: %s is %.9g, outside %.9g to %.9g\n", file, line, text, value, low,
                high);
        exit(EXIT_FAILURE);
    }
}

static inline void check_near(double value, double expected, double tolerance, const char* text,
                              const char* file, int line) {
    check_range(value, expected - tolerance, expected + tolerance, text, file, line);
}

#define CHECK(condition) check_true((condition), #condition, __FILE__, __LINE__)
#define CHECK_RANGE(value, low, high) check_range(value, low, high, #value, __FILE__, __LINE__)
#define CHECK_NEAR(value, expected, tolerance)                                                     \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)

#endif
