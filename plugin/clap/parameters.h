// The ports as CLAP parameters, and the events that move them.
#ifndef KALM_PLUGIN_CLAP_PARAMETERS_H
#define KALM_PLUGIN_CLAP_PARAMETERS_H

#include "clap_instance.h"

extern const clap_plugin_params_t parameters_extension;

// Runs a block, cut at each event, and tells the host of edits, meters and a new latency. Without
// frames, the buffers may be NULL. Real-time.
void run_with_events(ClapInstance* self, float* const* inputs, float* const* outputs,
                     uint32_t frame_count, const clap_input_events_t* in,
                     const clap_output_events_t* out);

#endif
