// Extension data of the LV2 denoisers, through which a host that holds an instance can ask which
// tones it is cancelling.
#ifndef KALM_PLUGIN_LV2_TONES_INTERFACE_H
#define KALM_PLUGIN_LV2_TONES_INTERFACE_H

#include <kalm.h>
#include <lv2/core/lv2.h>

#define KALM_TONES_INTERFACE_URI "urn:kalm:tones:interface"

typedef struct {
    // As kalm_tones. Call it between runs, never during one.
    size_t (*tones)(LV2_Handle instance, KalmTone* tones, size_t capacity);
} KalmTonesInterface;

#endif
