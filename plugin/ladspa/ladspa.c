// The LADSPA entry point and callbacks.
#include "catalogue.h"
#include "instance.h"

#include <ladspa.h>
#include <stdio.h>
#include <stdlib.h>

static const Plugin* find_plugin(unsigned long id) {
    size_t index = 0;
    while (catalogue_at(index)->ladspa_id != id) {
        index++;
    }
    return catalogue_at(index);
}

static LADSPA_Handle instantiate(const LADSPA_Descriptor* descriptor, unsigned long rate_hz) {
    Instance* instance = malloc(sizeof *instance);
    const KalmStatus status =
        instance ? instance_init(instance, find_plugin(descriptor->UniqueID), (double)rate_hz)
                 : KALM_ERROR_MEMORY;
    if (status != KALM_OK) {
        fprintf(stderr, "Kalm cannot start at %lu Hz: %s\n", rate_hz, kalm_status_message(status));
        free(instance);
        return NULL;
    }
    return instance;
}

static void connect_port(LADSPA_Handle handle, unsigned long index, LADSPA_Data* buffer) {
    instance_connect(handle, index, buffer);
}

static void activate(LADSPA_Handle handle) {
    instance_activate(handle);
}

static void run(LADSPA_Handle handle, unsigned long frame_count) {
    instance_run(handle, 0, frame_count);
}

// Accepts the NULL of an instantiation that failed.
static void cleanup(LADSPA_Handle handle) {
    if (handle) {
        instance_destroy(handle);
        free(handle);
    }
}

// Defines `descriptors`. write_ladspa_descriptors.c makes it from the port description.
#include "ladspa_descriptors.inc"

__attribute__((visibility("default"))) const LADSPA_Descriptor*
ladspa_descriptor(unsigned long Index) {
    return Index < sizeof descriptors / sizeof *descriptors ? &descriptors[Index] : NULL;
}
