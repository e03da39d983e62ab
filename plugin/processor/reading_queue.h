// Carries readings from the audio thread to an editor. Neither end waits.
#ifndef KALM_PLUGIN_PROCESSOR_READING_QUEUE_H
#define KALM_PLUGIN_PROCESSOR_READING_QUEUE_H

#include "reading.h"

#include <stdatomic.h>
#include <stdbool.h>

enum {
    READING_QUEUE_LENGTH = 16, // a power of two, so that the counts may wrap
};

// Starts zeroed. It fills up when no editor is open, and then no more readings are taken.
typedef struct {
    atomic_uint written_count;
    atomic_uint read_count;
    Reading readings[READING_QUEUE_LENGTH];
} ReadingQueue;

static inline bool reading_queue_has_room(const ReadingQueue* queue) {
    return queue->written_count - queue->read_count < READING_QUEUE_LENGTH;
}

// There must be room. Real-time.
static inline void reading_queue_add(ReadingQueue* queue, const Kalm* kalm, double rate_hz) {
    reading_take(&queue->readings[queue->written_count % READING_QUEUE_LENGTH], kalm, rate_hz);
    queue->written_count++;
}

static inline bool reading_queue_take(ReadingQueue* queue, Reading* reading) {
    if (queue->read_count == queue->written_count) {
        return false;
    }
    *reading = queue->readings[queue->read_count % READING_QUEUE_LENGTH];
    queue->read_count++;
    return true;
}

#endif
