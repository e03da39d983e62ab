// Puts an editor in a window, through pugl. Under X11 each window has its own connection.
#ifndef KALM_EDITOR_WINDOW_H
#define KALM_EDITOR_WINDOW_H

#include "editor.h"

typedef struct EditorWindow EditorWindow;

// A parent of 0 makes a window of its own, which starts hidden. A scale of 0 takes the desktop's.
// NULL on failure, and *reason says why.
EditorWindow* editor_window_new(Editor* editor, uintptr_t parent, double scale, const char* title,
                                const char** reason);

// The scale that a window would get for this one.
double editor_window_scale_for(double scale);

// Leaves the editor without a canvas. Accepts NULL.
void editor_window_free(EditorWindow* window);

uintptr_t editor_window_id(const EditorWindow* window);
PixelBox editor_window_size(const EditorWindow* window);
void editor_window_resize(EditorWindow* window, int width, int height);
void editor_window_show(EditorWindow* window, bool is_shown);
void editor_window_set_title(EditorWindow* window, const char* title);
// Keeps a window that has no parent above another.
void editor_window_stay_above(EditorWindow* window, uintptr_t other);
bool editor_window_is_visible(const EditorWindow* window);
double editor_window_time_s(const EditorWindow* window);

// On Windows, where not every host gives an editor idle calls, makes them from the host's message
// loop. Under X11 it makes none.
void editor_window_start_timer(EditorWindow* window, void (*on_timer)(void*), void* context);

// Handles events and draws, without waiting. False once the user has closed the window.
bool editor_window_update(EditorWindow* window);

#endif
