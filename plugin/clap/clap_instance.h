// What a CLAP plugin's handle points to. A parameter's ID is its port's number.
#ifndef KALM_PLUGIN_CLAP_INSTANCE_H
#define KALM_PLUGIN_CLAP_INSTANCE_H

#include "edits.h"
#include "processor.h"

#include <clap/ext/params.h>

typedef struct {
    clap_plugin_t clap;
    const clap_host_t* host;
    const clap_host_params_t* host_parameters; // NULL in a host without the extension
    Processor* processor;
    Edits edits;
    struct Gui* gui; // NULL while there is none
    double rate_hz;  // 0 before the first activation

    // These change only while no audio runs, or on the audio thread.
    uint32_t latency_frames; // as the host knows it
    bool may_ask_for_restart;
    float sent_meters[PLUGIN_MAX_PORTS];
} ClapInstance;

static inline ClapInstance* instance_of(const clap_plugin_t* plugin) {
    return plugin->plugin_data;
}

// For the main thread, after controls have changed by themselves.
static inline void announce_values(const ClapInstance* self) {
    if (self->host_parameters) {
        self->host_parameters->rescan(self->host, CLAP_PARAM_RESCAN_VALUES);
    }
}

#endif
