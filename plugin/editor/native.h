// What window.c needs of a window system beyond pugl: native_x11.c or native_win32.c.
#ifndef KALM_EDITOR_NATIVE_H
#define KALM_EDITOR_NATIVE_H

#include <cairo.h>
#include <pugl/pugl.h>

typedef struct Native Native;

// One that leaves the drawing to us.
const PuglBackend* native_backend(void);

// For a view that is realized. NULL on failure. native_free accepts NULL.
Native* native_new(PuglView* view);
void native_free(Native* native);

// An image surface for a window that now has this size.
cairo_surface_t* native_new_canvas(Native* native, int width, int height);

void native_expose(Native* native, cairo_surface_t* canvas, const PuglExposeEvent* event);
void native_flush(Native* native);
void native_take_keyboard(Native* native);

// Keeps the host's shortcuts working.
void native_pass_key(Native* native, uintptr_t parent, const PuglKeyEvent* event);

#endif
