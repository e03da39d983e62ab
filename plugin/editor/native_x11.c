#include "native.h"

#include <X11/Xlib.h>
#include <cairo-xlib.h>
#include <math.h>
#include <pugl/stub.h>
#include <stdlib.h>

struct Native {
    PuglView* view;
    Display* display;
    // pugl's cairo backend would make and clear a pixmap of the whole window for every frame.
    cairo_surface_t* screen;
};

const PuglBackend* native_backend(void) {
    return puglStubBackend();
}

Native* native_new(PuglView* view) {
    Display* display = puglGetNativeWorld(puglGetWorld(view));
    const Window id = puglGetNativeView(view);
    XWindowAttributes attributes;
    Native* native = XGetWindowAttributes(display, id, &attributes) ? malloc(sizeof *native) : NULL;
    if (native) {
        *native = (Native){view, display,
                           cairo_xlib_surface_create(display, id, attributes.visual,
                                                     attributes.width, attributes.height)};
    }
    return native;
}

void native_free(Native* native) {
    if (native) {
        cairo_surface_destroy(native->screen);
        free(native);
    }
}

cairo_surface_t* native_new_canvas(Native* native, int width, int height) {
    cairo_xlib_surface_set_size(native->screen, width, height);
    // This shares its memory with the X server where it can.
    return cairo_surface_create_similar_image(native->screen, CAIRO_FORMAT_RGB24, width, height);
}

void native_expose(Native* native, cairo_surface_t* canvas, const PuglExposeEvent* event) {
    cairo_t* cr = cairo_create(native->screen);
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
    cairo_set_source_surface(cr, canvas, 0, 0);
    cairo_rectangle(cr, event->x, event->y, event->width, event->height);
    cairo_fill(cr);
    cairo_destroy(cr);
    cairo_surface_flush(native->screen);
}

void native_flush(Native* native) {
    XFlush(native->display);
}

// pugl checks that the window can have it, but would leave it with no window when ours closes.
void native_take_keyboard(Native* native) {
    if (puglGrabFocus(native->view) == PUGL_SUCCESS) {
        XSetInputFocus(native->display, puglGetNativeView(native->view), RevertToParent,
                       CurrentTime);
    }
}

void native_pass_key(Native* native, uintptr_t parent, const PuglKeyEvent* event) {
    const bool is_press = event->type == PUGL_KEY_PRESS;
    XEvent passed = {.xkey = {
                         .type = is_press ? KeyPress : KeyRelease,
                         .window = parent,
                         .root = DefaultRootWindow(native->display),
                         .time = (Time)llrint(1000.0 * event->time),
                         .state = (event->state & PUGL_MOD_SHIFT ? ShiftMask : 0U) |
                                  (event->state & PUGL_MOD_CTRL ? ControlMask : 0U) |
                                  (event->state & PUGL_MOD_ALT ? Mod1Mask : 0U) |
                                  (event->state & PUGL_MOD_SUPER ? Mod4Mask : 0U),
                         .keycode = event->keycode,
                         .same_screen = True,
                     }};
    XSendEvent(native->display, parent, True, is_press ? KeyPressMask : KeyReleaseMask, &passed);
}
