#include "editor_feed.h"

#include <lv2/atom/util.h>
#include <string.h>

void editor_feed_init(EditorFeed* feed, const LV2_URID_Map* map) {
    *feed = (EditorFeed){0};
    if (map) {
        feed->sequence_type = map->map(map->handle, LV2_ATOM__Sequence);
        feed->watch_type = map->map(map->handle, EDITOR_WATCH_URI);
        feed->reading_type = map->map(map->handle, EDITOR_READING_URI);
    }
}

void editor_feed_begin(EditorFeed* feed) {
    feed->capacity_bytes = 0;
    // lv2apply, which maps nothing, connects these ports to a float each.
    if (feed->sequence_type == 0) {
        return;
    }
    const LV2_Atom_Sequence* requests = feed->from_editor;
    if (requests && requests->atom.type == feed->sequence_type) {
        LV2_ATOM_SEQUENCE_FOREACH(requests, event) {
            if (event->body.type == feed->watch_type) {
                feed->readings_left = WATCH_SPAN_S * READINGS_PER_SECOND;
            }
        }
    }
    LV2_Atom_Sequence* output = feed->to_editor;
    if (output && output->atom.size >= sizeof output->body) {
        feed->capacity_bytes = output->atom.size;
        *output = (LV2_Atom_Sequence){.atom = {sizeof output->body, feed->sequence_type}};
    }
}

void editor_feed_send(EditorFeed* feed, const Reading* reading, uint32_t frame) {
    if (!editor_feed_is_watched(feed)) {
        return;
    }
    feed->readings_left--;
    LV2_Atom_Sequence* output = feed->to_editor;
    const uint32_t event_bytes = lv2_atom_pad_size(sizeof(LV2_Atom_Event) + sizeof *reading);
    // Some hosts count the sequence's own header in the room that they give.
    if (feed->capacity_bytes == 0 ||
        feed->capacity_bytes - output->atom.size < event_bytes + sizeof output->atom) {
        return;
    }
    LV2_Atom_Event* event = lv2_atom_sequence_end(&output->body, output->atom.size);
    *event = (LV2_Atom_Event){.time.frames = frame, .body = {sizeof *reading, feed->reading_type}};
    memcpy(event + 1, reading, sizeof *reading);
    output->atom.size += event_bytes;
}
