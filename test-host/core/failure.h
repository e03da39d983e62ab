// One-line error messages.
#ifndef KALM_HOST_FAILURE_H
#define KALM_HOST_FAILURE_H

#include "core/memory.h"

#include <stdbool.h>

// A function that takes a Failure fills it in when it returns false or NULL.
typedef struct {
    char text[2048];
} Failure;

// Both cut an overlong message and replace control characters, so that it stays one line.
__attribute__((format(printf, 2, 3))) void failure_set(Failure* failure, const char* format, ...);
__attribute__((format(printf, 2, 3))) void failure_add(Failure* failure, const char* format, ...);

// Adds the index-th item of a comma-separated list.
void failure_add_item(Failure* failure, size_t index, const char* item);

// Puts "subject: " in front of the message.
void failure_name(Failure* failure, const char* subject);

#define FAIL(failure, ...) (failure_set(failure, __VA_ARGS__), false)

// Libraries print their own diagnostics. stderr_mute hides them until stderr_restore.
int stderr_mute(void);
void stderr_restore(int saved);

#endif
