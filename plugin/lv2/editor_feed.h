// The plugin's end of editor_ports.h. All but editor_feed_init is real-time.
#ifndef KALM_PLUGIN_LV2_EDITOR_FEED_H
#define KALM_PLUGIN_LV2_EDITOR_FEED_H

#include "editor_ports.h"

#include <lv2/atom/atom.h>
#include <lv2/urid/urid.h>

typedef struct {
    const LV2_Atom_Sequence* from_editor; // either port may be NULL
    LV2_Atom_Sequence* to_editor;
    LV2_URID sequence_type; // 0 in a host that cannot map URIs
    LV2_URID watch_type;
    LV2_URID reading_type;
    uint32_t capacity_bytes; // of the output's body, in this run
    unsigned readings_left;
} EditorFeed;

// `map` may be NULL.
void editor_feed_init(EditorFeed* feed, const LV2_URID_Map* map);

// Starts a run: reads the requests, and empties the output.
void editor_feed_begin(EditorFeed* feed);

static inline bool editor_feed_is_watched(const EditorFeed* feed) {
    return feed->readings_left > 0;
}

// Does nothing unless the feed is watched.
void editor_feed_send(EditorFeed* feed, const Reading* reading, uint32_t frame);

#endif
