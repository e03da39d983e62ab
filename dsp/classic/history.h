// The latest samples of a stream as one array, newest first.
#ifndef KALM_CLASSIC_HISTORY_H
#define KALM_CLASSIC_HISTORY_H

#include <stddef.h>
#include <string.h>

// Each sample is stored twice, so that the window never wraps.
#define HISTORY_STORAGE(length) (2 * (size_t)(length))

typedef struct {
    float* storage;
    size_t length;
    size_t newest;
} History;

// Starts from silence, in HISTORY_STORAGE(length) floats of the caller's.
static inline void history_start(History* history, float* storage, size_t length) {
    memset(storage, 0, HISTORY_STORAGE(length) * sizeof *storage);
    *history = (History){.storage = storage, .length = length};
}

// Element i is the sample pushed i steps ago.
static inline const float* history_window(const History* history) {
    return history->storage + history->newest;
}

// Returns the new window.
static inline const float* history_push(History* history, float sample) {
    history->newest = (history->newest > 0 ? history->newest : history->length) - 1;
    history->storage[history->newest] = sample;
    history->storage[history->newest + history->length] = sample;
    return history_window(history);
}

#endif
