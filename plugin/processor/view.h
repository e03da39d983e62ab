// An editor in a window, which reads ports and readings straight from a processor. All of this is
// for the host's main thread.
#ifndef KALM_PLUGIN_PROCESSOR_VIEW_H
#define KALM_PLUGIN_PROCESSOR_VIEW_H

#include "editor/window.h"
#include "processor.h"

typedef struct View View;

// The host hears of a change once the processor has it. The parent and the scale are as in
// editor_window_new. On failure this says why on standard error, and returns NULL.
View* view_new(Processor* processor, EditorHost host, double rate_hz, uintptr_t parent,
               double scale);

// Accepts NULL.
void view_free(View* view);

EditorWindow* view_window(const View* view);

// Call it about READINGS_PER_SECOND times a second. False once the user has closed the window.
bool view_update(View* view);

#endif
