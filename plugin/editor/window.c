#include "window.h"

#include "native.h"
#include "pugl_names.h"

#include <math.h>
#include <stdlib.h>

struct EditorWindow {
    Editor* editor;
    PuglWorld* world;
    PuglView* view;
    double scale;
    Native* native;
    cairo_surface_t* canvas;
    bool is_closed;
    void (*on_timer)(void* context);
    void* timer_context;
};

static void draw(EditorWindow* window) {
    const PixelBox changed = editor_draw(window->editor);
    if (changed.width > 0) {
        puglObscureRegion(window->view, changed.x, changed.y, changed.width, changed.height);
    }
}

// cairo leaks its record of shared memory unless the server has finished with it.
static void drop_canvas(EditorWindow* window) {
    editor_set_canvas(window->editor, NULL, window->scale);
    if (window->canvas) {
        cairo_surface_flush(window->canvas);
        cairo_surface_destroy(window->canvas);
    }
}

static void fit_canvas(EditorWindow* window, int width, int height) {
    if (window->canvas && cairo_image_surface_get_width(window->canvas) == width &&
        cairo_image_surface_get_height(window->canvas) == height) {
        return;
    }
    drop_canvas(window);
    window->canvas = native_new_canvas(window->native, width, height);
    editor_set_canvas(window->editor, window->canvas, window->scale);
    draw(window);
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
        if (keys[i].pugl == event->key &&
            !(event->state & (PUGL_MOD_CTRL | PUGL_MOD_ALT | PUGL_MOD_SUPER))) {
            return editor_key(editor, keys[i].editor, event->state & PUGL_MOD_SHIFT);
        }
    }
    return false;
}

// A key that the host sent is not sent back.
static void pass_key_to_host(const EditorWindow* window, const PuglKeyEvent* event) {
    const uintptr_t parent = puglGetParent(window->view);
    if (parent && !(event->flags & PUGL_IS_SEND_EVENT)) {
        native_pass_key(window->native, parent, event);
    }
}

static PointerEvent pointer_at(double x, double y, double time_s, PuglMods held) {
    return (PointerEvent){x, y, time_s, held & PUGL_MOD_SHIFT, held & PUGL_MOD_CTRL};
}

static void handle_button(EditorWindow* window, const PuglButtonEvent* event) {
    const PointerEvent pointer = pointer_at(event->x, event->y, event->time, event->state);
    if (event->button != 0) {
        return;
    }
    if (event->type == PUGL_BUTTON_PRESS) {
        native_take_keyboard(window->native);
        editor_press(window->editor, pointer);
    } else {
        editor_release(window->editor, pointer);
    }
}

static PuglStatus handle_event(PuglView* view, const PuglEvent* event) {
    EditorWindow* window = puglGetHandle(view);
    const PuglMotionEvent* motion = &event->motion;
    const PuglScrollEvent* scroll = &event->scroll;
    // Windows sends events while the window is being made and destroyed.
    if (!window->native) {
        return PUGL_SUCCESS;
    }
    switch (event->type) {
    case PUGL_CONFIGURE:
        fit_canvas(window, event->configure.width, event->configure.height);
        break;
    case PUGL_UPDATE:
        draw(window);
        break;
    case PUGL_EXPOSE:
        if (window->canvas) {
            native_expose(window->native, window->canvas, &event->expose);
        }
        break;
    case PUGL_TIMER:
        window->on_timer(window->timer_context);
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

static void hint_size(EditorWindow* window, PuglSizeHint hint, int width, int height) {
    puglSetSizeHint(window->view, hint, (PuglSpan)lrint(width * window->scale),
                    (PuglSpan)lrint(height * window->scale));
}

static double desktop_scale(void) {
    PuglWorld* world = puglNewWorld(PUGL_MODULE, 0);
    PuglView* view = world ? puglNewView(world) : NULL;
    const double scale = view ? puglGetScaleFactor(view) : 1.0;
    if (view) {
        puglFreeView(view);
    }
    if (world) {
        puglFreeWorld(world);
    }
    return scale;
}

double editor_window_scale_for(double scale) {
    return fmin(fmax(scale > 0.0 ? scale : desktop_scale(), 0.5), 8.0);
}

// Returns why it failed, or NULL.
static const char* open_window(EditorWindow* window, uintptr_t parent, double scale,
                               const char* title) {
    window->world = puglNewWorld(PUGL_MODULE, 0);
    window->view = window->world ? puglNewView(window->world) : NULL;
    PuglView* view = window->view;
    if (!view) {
        return "there is no display to connect to";
    }
    window->scale = editor_window_scale_for(scale);
    puglSetWorldString(window->world, PUGL_CLASS_NAME, "Kalm");
    editor_window_set_title(window, title);
    puglSetHandle(view, window);
    puglSetBackend(view, native_backend());
    puglSetEventFunc(view, handle_event);
    puglSetViewHint(view, PUGL_RESIZABLE, PUGL_TRUE);
    hint_size(window, PUGL_DEFAULT_SIZE, EDITOR_WIDTH, EDITOR_HEIGHT);
    hint_size(window, PUGL_MIN_SIZE, EDITOR_LEAST_WIDTH, EDITOR_LEAST_HEIGHT);
    puglSetParent(view, parent);
    const PuglStatus status = puglRealize(view);
    if (status != PUGL_SUCCESS) {
        return puglStrerror(status);
    }
    window->native = native_new(view);
    if (!window->native) {
        return "its window was not made";
    }
    fit_canvas(window, (int)lrint(EDITOR_WIDTH * window->scale),
               (int)lrint(EDITOR_HEIGHT * window->scale));
    editor_window_show(window, parent != 0);
    return NULL;
}

EditorWindow* editor_window_new(Editor* editor, uintptr_t parent, double scale, const char* title,
                                const char** reason) {
    EditorWindow* window = calloc(1, sizeof *window);
    if (!window) {
        *reason = "out of memory";
        return NULL;
    }
    window->editor = editor;
    *reason = open_window(window, parent, scale, title);
    if (*reason) {
        editor_window_free(window);
        return NULL;
    }
    return window;
}

void editor_window_free(EditorWindow* window) {
    if (!window) {
        return;
    }
    drop_canvas(window);
    native_free(window->native);
    window->native = NULL;
    if (window->view) {
        puglFreeView(window->view);
    }
    if (window->world) {
        puglFreeWorld(window->world);
    }
    free(window);
}

uintptr_t editor_window_id(const EditorWindow* window) {
    return puglGetNativeView(window->view);
}

PixelBox editor_window_size(const EditorWindow* window) {
    return (PixelBox){0, 0, cairo_image_surface_get_width(window->canvas),
                      cairo_image_surface_get_height(window->canvas)};
}

void editor_window_resize(EditorWindow* window, int width, int height) {
    if (width > 0 && height > 0) {
        PUGL_SET_SIZE(window->view, (unsigned)width, (unsigned)height);
    }
}

void editor_window_show(EditorWindow* window, bool is_shown) {
    if (is_shown) {
        puglShow(window->view, PUGL_SHOW_RAISE);
    } else {
        puglHide(window->view);
    }
    window->is_closed = false;
    native_flush(window->native);
}

void editor_window_set_title(EditorWindow* window, const char* title) {
    puglSetViewString(window->view, PUGL_WINDOW_TITLE, title);
}

void editor_window_stay_above(EditorWindow* window, uintptr_t other) {
    puglSetTransientParent(window->view, other);
}

bool editor_window_is_visible(const EditorWindow* window) {
    return puglGetVisible(window->view);
}

double editor_window_time_s(const EditorWindow* window) {
    return puglGetTime(window->world);
}

void editor_window_start_timer(EditorWindow* window, void (*on_timer)(void*), void* context) {
    window->on_timer = on_timer;
    window->timer_context = context;
    puglStartTimer(window->view, 0, 1.0 / READINGS_PER_SECOND);
}

bool editor_window_update(EditorWindow* window) {
    editor_tick(window->editor, editor_window_time_s(window));
    puglUpdate(window->world, 0.0);
    native_flush(window->native);
    return !window->is_closed;
}
