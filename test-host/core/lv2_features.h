// What the host offers one instance: URIDs, options, a log, and a worker that runs at once.
#ifndef KALM_HOST_LV2_FEATURES_H
#define KALM_HOST_LV2_FEATURES_H

#include "core/host.h"

typedef struct Features Features;

Features* features_new(Host* host, double rate_hz, uint32_t max_block_frames);
void features_free(Features* features);

// Ends with NULL.
const LV2_Feature* const* features_list(const Features* features);

// Fails when the plugin requires a feature that is not on offer.
bool features_suffice(const Features* features, const LilvPlugin* plugin, Failure* failure);

// Whether the plugin has logged an error since the last call, and which.
bool features_take_error(Features* features, Failure* failure);

// Call once the instance exists, and after each of its runs.
void features_attach(Features* features, LilvInstance* instance);
void features_end_run(Features* features);

#endif
