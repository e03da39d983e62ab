#define _GNU_SOURCE

#include "screen.h"

#include "check.h"

#include <dlfcn.h>
#include <lv2/options/options.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

Display* screen_start(pid_t* server) {
    int ends[2];
    CHECK(pipe(ends) == 0);
    *server = fork();
    CHECK(*server >= 0);
    if (*server == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        dup2(ends[1], STDOUT_FILENO);
        execlp("Xvfb", "Xvfb", "-displayfd", "1", "-screen", "0", "3000x1300x24", "-nolisten",
               "tcp", (char*)NULL);
        _exit(TEST_SKIPPED);
    }
    close(ends[1]);
    char name[16] = ":";
    FILE* announcement = fdopen(ends[0], "r");
    if (!fgets(name + 1, sizeof name - 1, announcement)) {
        int status = 0;
        CHECK(waitpid(*server, &status, 0) == *server && WEXITSTATUS(status) == TEST_SKIPPED);
        puts("Skipped: needs Xvfb");
        exit(TEST_SKIPPED);
    }
    fclose(announcement);
    name[strcspn(name, "\n")] = '\0';
    CHECK(setenv("DISPLAY", name, 1) == 0 && unsetenv("XMODIFIERS") == 0);
    Display* display = XOpenDisplay(name);
    CHECK(display != NULL);
    return display;
}

static LV2_URID urid(const char* uri) {
    return bundle_map()->map(NULL, uri);
}

static void write_port(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t protocol,
                       const void* buffer) {
    Frame* frame = controller;
    if (protocol == 0) {
        const PluginInfo* plugin = frame->host->plugin;
        size_t control = 0;
        while (plugin->ports[control].index != port) {
            CHECK(++control < plugin->control_count);
        }
        CHECK(size == sizeof(float));
        memcpy(&frame->host->values[control], buffer, size);
    } else {
        CHECK(protocol == urid(LV2_ATOM__eventTransfer) &&
              port == frame->host->plugin->shared_count);
        CHECK(size == sizeof(LV2_Atom) &&
              ((const LV2_Atom*)buffer)->type == urid(EDITOR_WATCH_URI));
        frame->asks_to_watch = true;
    }
}

static void touch(LV2UI_Feature_Handle handle, uint32_t port, bool is_grabbed) {
    (void)port;
    ((Frame*)handle)->grab_count += is_grabbed ? 1 : -1;
}

static int note_size(LV2UI_Feature_Handle handle, int width, int height) {
    Frame* frame = handle;
    frame->asked_width = width;
    frame->asked_height = height;
    return 0;
}

static void instantiate(Frame* frame, float scale) {
    LV2_Options_Option options[] = {
        {LV2_OPTIONS_INSTANCE, 0, urid(LV2_UI__scaleFactor), sizeof scale, urid(LV2_ATOM__Float),
         &scale},
        {0},
    };
    LV2UI_Resize resize = {frame, note_size};
    frame->touch = (LV2UI_Touch){frame, touch};
    const LV2_Feature* const features[] = {
        &(LV2_Feature){LV2_URID__map, bundle_map()},
        &(LV2_Feature){LV2_OPTIONS__options, options},
        &(LV2_Feature){LV2_UI__resize, &resize},
        &(LV2_Feature){LV2_UI__touch, &frame->touch},
        frame->parent ? &(LV2_Feature){LV2_UI__parent, (void*)frame->parent} : NULL,
        NULL,
    };
    frame->library = dlopen(KALM_EDITOR_BINARY, RTLD_NOW);
    void* entry = frame->library ? dlsym(frame->library, "lv2ui_descriptor") : NULL;
    CHECK(entry != NULL);
    LV2UI_DescriptorFunction descriptor_at = NULL;
    memcpy(&descriptor_at, &entry, sizeof entry);
    frame->descriptor = descriptor_at(0);
    LV2UI_Widget widget = NULL;
    frame->handle =
        frame->descriptor->instantiate(frame->descriptor, frame->host->plugin->uri,
                                       KALM_BUNDLE_DIR "/", write_port, frame, &widget, features);
    frame->window = (Window)widget;
}

Frame* frame_open(Display* display, const char* plugin_name, float scale, int left) {
    Frame* frame = calloc(1, sizeof *frame);
    CHECK(frame != NULL);
    frame->display = display;
    frame->left = left;
    if (left >= 0) {
        frame->parent =
            XCreateSimpleWindow(display, DefaultRootWindow(display), left, 0, 2000, 1300, 0, 0, 0);
        XMapWindow(display, frame->parent);
        XSync(display, False);
    }
    frame->host = host_open(bundle_default_variant(plugin_name), 48000.0);
    frame->watcher = watcher_new(frame->host, TO_EDITOR_BYTES);
    instantiate(frame, scale);
    if (!frame->handle) {
        frame_close(frame);
        return NULL;
    }
    return frame;
}

void frame_close(Frame* frame) {
    if (frame->handle) {
        frame->descriptor->cleanup(frame->handle);
    }
    CHECK(frame->grab_count == 0 && dlclose(frame->library) == 0);
    if (frame->parent) {
        XDestroyWindow(frame->display, frame->parent);
        XSync(frame->display, False);
    }
    watcher_free(frame->watcher);
    host_close(frame->host);
    free(frame);
}

void frame_run(Frame* frame, Clip input, Clip output) {
    watcher_prepare(frame->watcher, frame->asks_to_watch);
    frame->asks_to_watch = false;
    host_run(frame->host, input, output);
}

void frame_deliver(Frame* frame) {
    const PluginInfo* plugin = frame->host->plugin;
    for (size_t i = 0; i < plugin->port_count; i++) {
        if (!plugin->ports[i].is_audio) {
            frame->descriptor->port_event(frame->handle, plugin->ports[i].index, sizeof(float), 0,
                                          &frame->host->values[i]);
        }
    }
    for (size_t i = 0; i < watcher_count(frame->watcher); i++) {
        const LV2_Atom* atom = &watcher_event(frame->watcher, i)->body;
        frame->descriptor->port_event(frame->handle, plugin->shared_count + 1,
                                      sizeof *atom + atom->size, urid(LV2_ATOM__eventTransfer),
                                      atom);
    }
}

int frame_idle(Frame* frame) {
    const LV2UI_Idle_Interface* interface =
        frame->descriptor->extension_data(LV2_UI__idleInterface);
    return interface->idle(frame->handle);
}
