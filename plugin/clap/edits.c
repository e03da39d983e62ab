#include "edits.h"

bool send_value(const Processor* processor, clap_id port, uint32_t frame,
                const clap_output_events_t* events) {
    const clap_event_param_value_t event = {
        .header = {sizeof event, frame, CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE, 0},
        .param_id = port,
        .note_id = -1,
        .port_index = -1,
        .channel = -1,
        .key = -1,
        .value = processor_flip_bypass(processor, port, processor_get(processor, port)),
    };
    return events->try_push(events, &event.header);
}

static void send_grab(Edits* edits, clap_id port, bool is_grabbed,
                      const clap_output_events_t* events) {
    const uint16_t type =
        is_grabbed ? CLAP_EVENT_PARAM_GESTURE_BEGIN : CLAP_EVENT_PARAM_GESTURE_END;
    const clap_event_param_gesture_t event = {{sizeof event, 0, CLAP_CORE_EVENT_SPACE_ID, type, 0},
                                              port};
    if (edits->is_grab_sent[port] != is_grabbed && events->try_push(events, &event.header)) {
        edits->is_grab_sent[port] = is_grabbed;
    }
}

void edits_send(Edits* edits, const Processor* processor, const clap_output_events_t* events) {
    for (clap_id port = 0; plugin_port(processor_plugin(processor), port); port++) {
        const bool is_grabbed = edits->is_grabbed[port];
        if (edits->has_changed[port]) {
            edits->has_changed[port] = false;
            send_grab(edits, port, true, events);
            if (!send_value(processor, port, 0, events)) {
                edits->has_changed[port] = true;
            }
        }
        send_grab(edits, port, is_grabbed, events);
    }
}
