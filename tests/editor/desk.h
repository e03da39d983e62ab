// An editor without a window, and a host that keeps its ports. With a denoiser, the host plays
// audio through it and passes on meters and readings, as a plugin would.
#ifndef KALM_TEST_DESK_H
#define KALM_TEST_DESK_H

#include "clip.h"
#include "editor/describe.h"
#include "editor/editor.h"

typedef struct {
    const Plugin* plugin;
    Editor* editor;
    cairo_surface_t* canvas;
    Kalm* kalm;
    double time_s;
    float ports[PLUGIN_MAX_PORTS];
    bool is_grabbed[PLUGIN_MAX_PORTS];
    unsigned change_count;
    unsigned grab_count;
    float music_percent; // made up, for each reading
    size_t tone_count;   // made-up tones that join each reading
    KalmTone tones[KALM_MAX_TONES];
} Desk;

enum {
    DESK_RATE_HZ = 48000,
};

// The desk fails the test at a change outside a grab, a value out of range, or a grab that is
// never released.
Desk* desk_open(const Plugin* plugin, double scale);
void desk_close(Desk* desk);
void desk_resize(Desk* desk, int width, int height, double scale);

// The host's view of a control, and a change that it makes itself.
float desk_port(const Desk* desk, const char* symbol);
void desk_automate(Desk* desk, const char* symbol, float value);

// Let time pass, with mono audio or with none.
void desk_play(Desk* desk, Clip input);
void desk_wait(Desk* desk, double length_s);

// The middle of a box, now.
PointerEvent desk_pointer(const Desk* desk, Box box);
void desk_click(Desk* desk, Box box);
Box desk_box(const Desk* desk, Widget widget);

// Valid until the next call.
const Scene* desk_scene(const Desk* desk);

// Draws, and returns the pixels of a box.
Raster desk_view(Desk* desk, Box box);

#endif
