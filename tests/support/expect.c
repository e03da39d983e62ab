#include "expect.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static char current_case[256];
static unsigned met_count;
static unsigned missed_count;

void expect_case(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(current_case, sizeof current_case, format, arguments);
    va_end(arguments);
}

static void record(const char* what, bool holds) {
    met_count += holds;
    missed_count += !holds;
    printf("%s %s: %s", holds ? "ok  " : "MISS", current_case, what);
}

void expect_within(const char* what, double value, double low, double high) {
    record(what, value >= low && value <= high);
    printf(" = %.4g (%g to %g)\n", value, low, high);
    fflush(stdout);
}

void expect_at_least(const char* what, double value, double low) {
    expect_within(what, value, low, INFINITY);
}

void expect_at_most(const char* what, double value, double high) {
    expect_within(what, value, -INFINITY, high);
}

void expect_true(const char* what, bool holds) {
    record(what, holds);
    putchar('\n');
    fflush(stdout);
}

int expect_status(void) {
    printf("%u met, %u missed\n", met_count, missed_count);
    return met_count > 0 && missed_count == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
