// Tells the host what the user does in the editor. Neither thread waits. Only the latest state of
// each control is kept, so nothing overflows while a host is not listening, and every gesture that
// begins also ends.
#ifndef KALM_PLUGIN_CLAP_EDITS_H
#define KALM_PLUGIN_CLAP_EDITS_H

#include "processor.h"

#include <clap/plugin.h>
#include <stdatomic.h>

// Starts zeroed.
typedef struct {
    // The main thread sets these.
    atomic_bool is_grabbed[PLUGIN_MAX_PORTS];
    atomic_bool has_changed[PLUGIN_MAX_PORTS];

    bool is_grab_sent[PLUGIN_MAX_PORTS];
} Edits;

// Both are real-time. The second is false if the host had no room.
void edits_send(Edits* edits, const Processor* processor, const clap_output_events_t* events);
bool send_value(const Processor* processor, clap_id port, uint32_t frame,
                const clap_output_events_t* events);

#endif
