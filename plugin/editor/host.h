// How the editor tells its host what the user did.
#ifndef KALM_EDITOR_HOST_H
#define KALM_EDITOR_HOST_H

#include <stdbool.h>
#include <stdint.h>

// `port` is a control's number, as in description.h. Every change lies between a grab and its
// release.
typedef struct {
    void* context;
    void (*set_control)(void* context, uint32_t port, float value);
    void (*grab_control)(void* context, uint32_t port, bool is_grabbed);
} EditorHost;

#endif
