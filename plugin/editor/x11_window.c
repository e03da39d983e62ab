#include "x11_window.h"

#include <X11/Xlib.h>
#include <cairo-xlib.h>
#include <math.h>
#include <pugl/pugl.h>
#include <pugl/stub.h>
#include <stdlib.h>

struct X11Window {
    Editor* editor;
    PuglWorld* world;
    PuglView* view;
    double scale;
    // pugl's cairo backend would make and clear a pixmap of the whole window for every frame.
    cairo_surface_t* screen;
    cairo_surface_t* canvas;
    bool is_closed;
};

static Display* display_of(const X11Window* window) {
    return puglGetNativeWorld(window->world);
}

static void draw(X11Window* window) {
    const PixelBox changed = editor_draw(window->editor);
    if (changed.width > 0) {
        puglPostRedisplayRect(window->view,
                              (PuglRect){changed.x, changed.y, changed.width, changed.height});
    }
}

// cairo leaks its record of shared memory unless the server has finished with it.
static void drop_canvas(X11Window* window) {
    editor_set_canvas(window->editor, NULL, window->scale);
    if (window->canvas) {
        cairo_surface_flush(window->canvas);
        cairo_surface_destroy(window->canvas);
    }
}

static void fit_canvas(X11Window* window, int width, int height) {
    if (window->canvas && cairo_image_surface_get_width(window->canvas) == width &&
        cairo_image_surface_get_height(window->canvas) == height) {
        return;
    }
    cairo_xlib_surface_set_size(window->screen, width, height);
    drop_canvas(window);
    // This shares its memory with the X server where it can.
    window->canvas =
        cairo_surface_create_similar_image(window->screen, CAIRO_FORMAT_RGB24, width, height);
    editor_set_canvas(window->editor, window->canvas, window->scale);
    draw(window);
}

static void expose(X11Window* window, const PuglExposeEvent* event) {
    if (window->canvas) {
        cairo_t* cr = cairo_create(window->screen);
        cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
        cairo_set_source_surface(cr, window->canvas, 0, 0);
        cairo_rectangle(cr, event->x, event->y, event->width, event->height);
        cairo_fill(cr);
        cairo_destroy(cr);
        cairo_surface_flush(window->screen);
    }
}

static bool use_key(Editor* editor, const PuglKeyEvent* event) {
    static const struct {
        uint32_t pugl;
        EditorKey editor;
    } keys[] = {
        {'\t', KEY_TAB},
        {'\r', KEY_ENTER},
        {PUGL_KEY_LEFT, KEY_LEFT},
        {PUGL_KEY_RIGHT, KEY_RIGHT},
        {PUGL_KEY_UP, KEY_UP},
        {PUGL_KEY_DOWN, KEY_DOWN},
        {PUGL_KEY_PAGE_UP, KEY_PAGE_UP},
        {PUGL_KEY_PAGE_DOWN, KEY_PAGE_DOWN},
        {PUGL_KEY_HOME, KEY_HOME},
        {PUGL_KEY_END, KEY_END},
        {PUGL_KEY_DELETE, KEY_DELETE},
        {PUGL_KEY_BACKSPACE, KEY_DELETE},
        {PUGL_KEY_ESCAPE, KEY_ESCAPE},
    };
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (keys[i].pugl == event->key && (event->state & ~PUGL_MOD_SHIFT) == 0) {
            return editor_key(editor, keys[i].editor, event->state & PUGL_MOD_SHIFT);
        }
    }
    return false;
}

// Keeps the host's shortcuts working. A key that the host sent is not sent back.
static void pass_key_to_host(const X11Window* window, const PuglKeyEvent* event) {
    const Window parent = puglGetParentWindow(window->view);
    if (!parent || (event->flags & PUGL_IS_SEND_EVENT)) {
        return;
    }
    const bool is_press = event->type == PUGL_KEY_PRESS;
    XEvent passed = {.xkey = {
                         .type = is_press ? KeyPress : KeyRelease,
                         .window = parent,
                         .root = DefaultRootWindow(display_of(window)),
                         .time = (Time)llrint(1000.0 * event->time),
                         .state = (event->state & PUGL_MOD_SHIFT ? ShiftMask : 0U) |
                                  (event->state & PUGL_MOD_CTRL ? ControlMask : 0U) |
                                  (event->state & PUGL_MOD_ALT ? Mod1Mask : 0U) |
                                  (event->state & PUGL_MOD_SUPER ? Mod4Mask : 0U),
                         .keycode = event->keycode,
                         .same_screen = True,
                     }};
    XSendEvent(display_of(window), parent, True, is_press ? KeyPressMask : KeyReleaseMask, &passed);
}

static PointerEvent pointer_at(double x, double y, double time_s, PuglMods held) {
    return (PointerEvent){x, y, time_s, held & PUGL_MOD_SHIFT, held & PUGL_MOD_CTRL};
}

// pugl checks that the window can have it, but would leave it with no window when ours closes.
static void take_keyboard(X11Window* window) {
    if (puglGrabFocus(window->view) == PUGL_SUCCESS) {
        XSetInputFocus(display_of(window), x11_window_id(window), RevertToParent, CurrentTime);
    }
}

static void handle_button(X11Window* window, const PuglButtonEvent* event) {
    const PointerEvent pointer = pointer_at(event->x, event->y, event->time, event->state);
    if (event->button != 0) {
        return;
    }
    if (event->type == PUGL_BUTTON_PRESS) {
        take_keyboard(window);
        editor_press(window->editor, pointer);
    } else {
        editor_release(window->editor, pointer);
    }
}

static PuglStatus handle_event(PuglView* view, const PuglEvent* event) {
    X11Window* window = puglGetHandle(view);
    const PuglMotionEvent* motion = &event->motion;
    const PuglScrollEvent* scroll = &event->scroll;
    switch (event->type) {
    case PUGL_CONFIGURE:
        fit_canvas(window, event->configure.width, event->configure.height);
        break;
    case PUGL_UPDATE:
        draw(window);
        break;
    case PUGL_EXPOSE:
        expose(window, &event->expose);
        break;
    case PUGL_CLOSE:
        window->is_closed = true;
        break;
    case PUGL_MOTION:
        editor_move(window->editor, pointer_at(motion->x, motion->y, motion->time, motion->state));
        break;
    case PUGL_POINTER_OUT:
        editor_leave(window->editor);
        break;
    case PUGL_BUTTON_PRESS:
    case PUGL_BUTTON_RELEASE:
        handle_button(window, &event->button);
        break;
    case PUGL_SCROLL:
        editor_scroll(window->editor, pointer_at(scroll->x, scroll->y, scroll->time, scroll->state),
                      (int)lrint(scroll->dx + scroll->dy));
        break;
    case PUGL_KEY_PRESS:
    case PUGL_KEY_RELEASE:
        if (event->type == PUGL_KEY_RELEASE || !use_key(window->editor, &event->key)) {
            pass_key_to_host(window, &event->key);
        }
        break;
    default:
        break;
    }
    return PUGL_SUCCESS;
}

static void hint_size(X11Window* window, PuglSizeHint hint, int width, int height) {
    puglSetSizeHint(window->view, hint, (PuglSpan)lrint(width * window->scale),
                    (PuglSpan)lrint(height * window->scale));
}

// Returns why it failed, or NULL.
static const char* open_window(X11Window* window, uintptr_t parent, double scale,
                               const char* title) {
    window->world = puglNewWorld(PUGL_MODULE, 0);
    window->view = window->world ? puglNewView(window->world) : NULL;
    PuglView* view = window->view;
    if (!view) {
        return "there is no X11 display to connect to";
    }
    window->scale = fmin(fmax(scale > 0.0 ? scale : puglGetScaleFactor(view), 0.5), 8.0);
    puglSetClassName(window->world, "Kalm");
    puglSetWindowTitle(view, title);
    puglSetHandle(view, window);
    puglSetBackend(view, puglStubBackend());
    puglSetEventFunc(view, handle_event);
    puglSetViewHint(view, PUGL_RESIZABLE, PUGL_TRUE);
    hint_size(window, PUGL_DEFAULT_SIZE, EDITOR_WIDTH, EDITOR_HEIGHT);
    hint_size(window, PUGL_MIN_SIZE, EDITOR_LEAST_WIDTH, EDITOR_LEAST_HEIGHT);
    puglSetParentWindow(view, parent);
    const PuglStatus status = puglRealize(view);
    if (status != PUGL_SUCCESS) {
        return puglStrerror(status);
    }
    XWindowAttributes attributes;
    if (!XGetWindowAttributes(display_of(window), x11_window_id(window), &attributes)) {
        return "its window was not made";
    }
    window->screen =
        cairo_xlib_surface_create(display_of(window), x11_window_id(window), attributes.visual,
                                  attributes.width, attributes.height);
    x11_window_show(window, parent != 0);
    return NULL;
}

X11Window* x11_window_new(Editor* editor, uintptr_t parent, double scale, const char* title,
                          const char** reason) {
    X11Window* window = calloc(1, sizeof *window);
    if (!window) {
        *reason = "out of memory";
        return NULL;
    }
    window->editor = editor;
    *reason = open_window(window, parent, scale, title);
    if (*reason) {
        x11_window_free(window);
        return NULL;
    }
    return window;
}

void x11_window_free(X11Window* window) {
    if (!window) {
        return;
    }
    drop_canvas(window);
    cairo_surface_destroy(window->screen);
    if (window->view) {
        puglFreeView(window->view);
    }
    if (window->world) {
        puglFreeWorld(window->world);
    }
    free(window);
}

uintptr_t x11_window_id(const X11Window* window) {
    return puglGetNativeView(window->view);
}

PixelBox x11_window_frame(const X11Window* window) {
    const PuglRect frame = puglGetFrame(window->view);
    return (PixelBox){frame.x, frame.y, frame.width, frame.height};
}

void x11_window_resize(X11Window* window, int width, int height) {
    if (width > 0 && height > 0) {
        puglSetSize(window->view, (unsigned)width, (unsigned)height);
    }
}

void x11_window_show(X11Window* window, bool is_shown) {
    (is_shown ? puglShow : puglHide)(window->view);
    window->is_closed = false;
    XFlush(display_of(window));
}

bool x11_window_is_visible(const X11Window* window) {
    return puglGetVisible(window->view);
}

double x11_window_time_s(const X11Window* window) {
    return puglGetTime(window->world);
}

bool x11_window_update(X11Window* window) {
    editor_tick(window->editor, x11_window_time_s(window));
    puglUpdate(window->world, 0.0);
    XFlush(display_of(window));
    return !window->is_closed;
}
