// Measured figures: each is printed beside its limits, and a miss fails the test at its end, so
// that one run shows them all.
#ifndef KALM_TEST_EXPECT_H
#define KALM_TEST_EXPECT_H

#include <stdbool.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

// Names the case that the following figures belong to.
void expect_case(const char* format, ...) __attribute__((format(printf, 1, 2)));

void expect_within(const char* what, double value, double low, double high);
void expect_at_least(const char* what, double value, double low);
void expect_at_most(const char* what, double value, double high);
void expect_true(const char* what, bool holds);

// The exit status for main. A test that expected nothing fails.
int expect_status(void);

#endif
