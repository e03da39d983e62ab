// The binary interface of Ardour's inline display, an LV2 extension that no package has a header
// of.
#ifndef KALM_PLUGIN_LV2_INLINE_DISPLAY_API_H
#define KALM_PLUGIN_LV2_INLINE_DISPLAY_API_H

#include <stdint.h>

#define INLINE_DISPLAY_HOST_URI "http://harrisonconsoles.com/lv2/inlinedisplay#queue_draw"
#define INLINE_DISPLAY_INTERFACE_URI "http://harrisonconsoles.com/lv2/inlinedisplay#interface"

// The host's feature. run() may call it, to have `render` called later on another thread.
typedef struct {
    void* handle;
    void (*queue_draw)(void* handle);
} InlineDisplayHost;

typedef struct {
    uint32_t* pixels; // 0xAARRGGBB
    int width;
    int height;
    int stride_bytes;
} InlineImage;

// The plugin's extension data. The image stays the plugin's, and may be NULL.
typedef struct {
    InlineImage* (*render)(void* instance, uint32_t width, uint32_t max_height);
} InlineDisplayInterface;

#endif
