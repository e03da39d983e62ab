// The buffers of an LV2 denoiser's two atom ports, as a host with an open editor keeps them.
#ifndef KALM_TEST_WATCHER_H
#define KALM_TEST_WATCHER_H

#include "host.h"
#include "lv2/editor_ports.h"

#include <lv2/atom/atom.h>

typedef struct {
    struct {
        LV2_Atom_Sequence sequence;
        LV2_Atom_Event event;
    } input;
    LV2_Atom_Sequence* output;
    uint32_t capacity_bytes;
    LV2_URID chunk_type;
    LV2_URID sequence_type;
    LV2_URID reading_type;
} Watcher;

// Connects the ports. The output is a block of just its header and so many bytes.
Watcher* watcher_new(Host* host, uint32_t capacity_bytes);
void watcher_free(Watcher* watcher);

// Readies both ports for a run, with or without a request to watch. Real-time.
void watcher_prepare(Watcher* watcher, bool asks);

// The events of the last run, each of which must be a reading. Real-time.
size_t watcher_count(const Watcher* watcher);
const LV2_Atom_Event* watcher_event(const Watcher* watcher, size_t index);

#endif
