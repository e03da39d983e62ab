// What an LV2 handle points to.
#ifndef KALM_PLUGIN_LV2_INSTANCE_H
#define KALM_PLUGIN_LV2_INSTANCE_H

#include "editor_feed.h"
#include "inline_display.h"
#include "instance.h"

#include <lv2/log/logger.h>
#include <lv2/state/state.h>

typedef struct {
    Instance instance;
    LV2_URID_Map* map; // NULL in a host that cannot keep state
    LV2_Log_Logger logger;
    double rate_hz;
    uint32_t frames_to_reading;
    Reading reading;
    EditorFeed feed;
    InlineDisplay display;
} Lv2Instance;

// Saves and restores the noise profile.
extern const LV2_State_Interface profile_state_interface;

#endif
