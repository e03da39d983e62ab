// A private X server, and LV2 editors embedded in windows on it, each with a running plugin.
#ifndef KALM_TEST_SCREEN_H
#define KALM_TEST_SCREEN_H

#include "watcher.h"

#include <X11/Xlib.h>
#include <lv2/ui/ui.h>
#include <sys/types.h>

// Starts Xvfb, which ends with this process, and sets DISPLAY. Skips the test without it.
Display* screen_start(pid_t* server);

typedef struct {
    Display* display;
    int left;
    Window parent;
    Window window;
    Host* host;
    Watcher* watcher;
    bool asks_to_watch;
    int grab_count;
    int asked_width; // of the host, by the editor
    int asked_height;
    LV2UI_Touch touch;
    void* library;
    const LV2UI_Descriptor* descriptor;
    LV2UI_Handle handle;
} Frame;

// Loads the editor's binary and opens it for a new instance of the plugin. A left of -1 gives it
// no parent. NULL when it refuses.
Frame* frame_open(Display* display, const char* plugin_name, float scale, int left);

// Unloads the binary too.
void frame_close(Frame* frame);

// Runs the plugin once. Then frame_deliver gives the editor the ports' values and the readings.
void frame_run(Frame* frame, Clip input, Clip output);
void frame_deliver(Frame* frame);

// Returns what the editor's idle function does.
int frame_idle(Frame* frame);

#endif
