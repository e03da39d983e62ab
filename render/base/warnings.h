// What went less than perfectly with one file. Plain data, so that it can cross processes.
#ifndef KALM_RENDER_WARNINGS_H
#define KALM_RENDER_WARNINGS_H

#include "core/failure.h"

typedef struct {
    Failure lines[16];
    size_t count;
} Warnings;

// The next free line; when all are taken, the last.
static inline Failure* warnings_next(Warnings* warnings) {
    warnings->count += warnings->count < COUNT_OF(warnings->lines);
    return &warnings->lines[warnings->count - 1];
}

#define WARN(warnings, ...) failure_set(warnings_next(warnings), __VA_ARGS__)

#endif
