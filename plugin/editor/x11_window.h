// Puts an editor in an X11 window, through pugl. Each window has its own connection.
#ifndef KALM_EDITOR_X11_WINDOW_H
#define KALM_EDITOR_X11_WINDOW_H

#include "editor.h"

typedef struct X11Window X11Window;

// A parent of 0 makes a window of its own, which starts hidden. A scale of 0 takes the desktop's.
// NULL on failure, and *reason says why.
X11Window* x11_window_new(Editor* editor, uintptr_t parent, double scale, const char* title,
                          const char** reason);

// Leaves the editor without a canvas. Accepts NULL.
void x11_window_free(X11Window* window);

uintptr_t x11_window_id(const X11Window* window);
PixelBox x11_window_frame(const X11Window* window);
void x11_window_resize(X11Window* window, int width, int height);
void x11_window_show(X11Window* window, bool is_shown);
bool x11_window_is_visible(const X11Window* window);
double x11_window_time_s(const X11Window* window);

// Handles events and draws, without waiting. False once the user has closed the window.
bool x11_window_update(X11Window* window);

#endif
