// The denoisers' editor: what it draws and how it behaves. It knows no window system and no plugin
// API; a wrapper gives it a canvas, events, port values and readings, all on one thread.
//
// Positions are in the canvas's pixels. Times are in seconds, on any steady clock.
#ifndef KALM_EDITOR_H
#define KALM_EDITOR_H

#include "description.h"
#include "host.h"
#include "pixels.h"
#include "reading.h"

#include <cairo.h>

typedef struct Editor Editor;

typedef struct {
    double x;
    double y;
    double time_s;
    bool has_shift;
    bool has_ctrl;
} PointerEvent;

typedef enum {
    KEY_TAB,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_ENTER,
    KEY_DELETE,
    KEY_ESCAPE,
} EditorKey;

// For the mono or stereo denoiser, with a default for each port. NULL when out of memory.
Editor* editor_new(const Plugin* plugin, const float* defaults, EditorHost host);

// Lets go of any control first, so it may call the host. Accepts NULL.
void editor_free(Editor* editor);

// Draws on this image surface of 32 bits a pixel from now on, and keeps a reference to it. Nothing
// else may draw on it. On failure, or with NULL, nothing is drawn until a later call succeeds.
bool editor_set_canvas(Editor* editor, cairo_surface_t* canvas, double scale);

// Brings the canvas up to date. Returns the part that changed, which is empty if none did.
PixelBox editor_draw(Editor* editor);

// Call this before each drawing, and at least a few times a second.
void editor_tick(Editor* editor, double time_s);

// From the host: a control or a meter, numbered as in description.h. Any values are safe.
void editor_set_port(Editor* editor, uint32_t port, float value);
void editor_set_rate(Editor* editor, float rate_hz);
void editor_add_reading(Editor* editor, const Reading* reading);

// From the user. Presses are of the main button, and steps of the wheel are positive upwards.
void editor_move(Editor* editor, PointerEvent event);
void editor_press(Editor* editor, PointerEvent event);
void editor_release(Editor* editor, PointerEvent event);
void editor_scroll(Editor* editor, PointerEvent event, int steps);
void editor_leave(Editor* editor);

// False for a key that is of no use now, and so belongs to the host.
bool editor_key(Editor* editor, EditorKey key, bool has_shift);

#endif
