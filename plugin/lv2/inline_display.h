// A small spectrum in Ardour's mixer strip. The audio thread supplies a spectrum only after the
// last one was drawn, so a picture that is not shown costs nothing.
#ifndef KALM_PLUGIN_LV2_INLINE_DISPLAY_H
#define KALM_PLUGIN_LV2_INLINE_DISPLAY_H

#include "graph/spectrum_graph.h"
#include "inline_display_api.h"

#include <stdatomic.h>

typedef enum {
    HANDOVER_UNUSED,
    HANDOVER_WANTED,   // the audio thread owns the spectrum
    HANDOVER_SUPPLIED, // the drawing thread does
} Handover;

typedef struct {
    const InlineDisplayHost* host;
    _Atomic Handover handover;
    KalmSpectrum spectrum;
    SpectrumGraph graph;
    Plot plot;
    InlineImage image;
} InlineDisplay;

// `host` may be NULL.
void inline_display_init(InlineDisplay* display, const InlineDisplayHost* host);
void inline_display_release(InlineDisplay* display);

// These two are real-time. The second does nothing unless the display is waiting.
bool inline_display_is_waiting(const InlineDisplay* display);
void inline_display_supply(InlineDisplay* display, const KalmSpectrum* spectrum);

// May run beside the audio thread. NULL when out of memory, or for a size that shows nothing.
InlineImage* inline_display_render(InlineDisplay* display, uint32_t width, uint32_t max_height);

#endif
