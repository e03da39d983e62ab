#include "watcher.h"

#include "check.h"

#include <lv2/atom/util.h>

Watcher* watcher_new(Host* host, uint32_t capacity_bytes) {
    const LV2_URID_Map* map = bundle_map();
    Watcher* watcher = calloc(1, sizeof *watcher);
    CHECK(watcher != NULL);
    watcher->output = calloc(1, sizeof(LV2_Atom) + capacity_bytes);
    CHECK(watcher->output != NULL);
    watcher->capacity_bytes = capacity_bytes;
    watcher->chunk_type = map->map(map->handle, LV2_ATOM__Chunk);
    watcher->sequence_type = map->map(map->handle, LV2_ATOM__Sequence);
    watcher->reading_type = map->map(map->handle, EDITOR_READING_URI);
    watcher->input.sequence.atom.type = watcher->sequence_type;
    watcher->input.event.body.type = map->map(map->handle, EDITOR_WATCH_URI);
    watcher_prepare(watcher, false);

    const uint32_t first = host->plugin->shared_count;
    host->plugin->lv2->connect_port(host->handle, first, &watcher->input);
    host->plugin->lv2->connect_port(host->handle, first + 1, watcher->output);
    return watcher;
}

void watcher_free(Watcher* watcher) {
    free(watcher->output);
    free(watcher);
}

void watcher_prepare(Watcher* watcher, bool asks) {
    watcher->input.sequence.atom.size =
        sizeof(LV2_Atom_Sequence_Body) + (asks ? sizeof(LV2_Atom_Event) : 0);
    *(LV2_Atom*)watcher->output = (LV2_Atom){watcher->capacity_bytes, watcher->chunk_type};
}

const LV2_Atom_Event* watcher_event(const Watcher* watcher, size_t index) {
    const LV2_Atom* header = (const LV2_Atom*)watcher->output;
    if (header->type != watcher->sequence_type) {
        return NULL;
    }
    CHECK(header->size <= watcher->capacity_bytes);
    LV2_ATOM_SEQUENCE_FOREACH(watcher->output, event) {
        CHECK(event->body.type == watcher->reading_type && event->body.size == sizeof(Reading));
        if (index-- == 0) {
            return event;
        }
    }
    return NULL;
}

size_t watcher_count(const Watcher* watcher) {
    size_t count = 0;
    while (watcher_event(watcher, count)) {
        count++;
    }
    return count;
}
