#include "native.h"

#include <src/stub.h>
#include <src/win.h>
#include <stdlib.h>

struct Native {
    HWND window;
};

static PuglStatus create_window(PuglView* view) {
    return puglWinCreateWindow(view, "", &view->impl->hwnd, &view->impl->hdc);
}

// Each of pugl's own gives the window a pixel format of OpenGL's, over which GDI may not draw.
const PuglBackend* native_backend(void) {
    static const PuglBackend backend = {create_window, puglStubCreate, puglStubDestroy,
                                        puglWinEnter,  puglWinLeave,   puglStubGetContext};
    return &backend;
}

// pugl's window class and cairo's caches outlive every window, so their code must stay loaded.
static void pin_this_module(void) {
    static const char inside = 0;
    HMODULE module = NULL;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       &inside, &module);
}

Native* native_new(PuglView* view) {
    pin_this_module();
    Native* native = malloc(sizeof *native);
    if (native) {
        native->window = (HWND)puglGetNativeView(view);
    }
    return native;
}

void native_free(Native* native) {
    free(native);
}

cairo_surface_t* native_new_canvas(Native* native, int width, int height) {
    (void)native;
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
}

// The exposed rows are a bitmap of their own; a negative height says that the top row comes first.
void native_expose(Native* native, cairo_surface_t* canvas, const PuglExposeEvent* event) {
    cairo_surface_flush(canvas);
    const unsigned char* pixels = cairo_image_surface_get_data(canvas);
    const int stride_bytes = cairo_image_surface_get_stride(canvas);
    const int top = max(event->y, 0);
    const int rows = min(event->y + event->height, cairo_image_surface_get_height(canvas)) - top;
    if (!pixels || rows <= 0) {
        return;
    }
    const BITMAPINFO bitmap = {.bmiHeader = {.biSize = sizeof(BITMAPINFOHEADER),
                                             .biWidth = stride_bytes / 4,
                                             .biHeight = -rows,
                                             .biPlanes = 1,
                                             .biBitCount = 32}};
    HDC context = GetDC(native->window);
    SetDIBitsToDevice(context, event->x, top, event->width, rows, event->x, 0, 0, rows,
                      pixels + (size_t)top * stride_bytes, &bitmap, DIB_RGB_COLORS);
    ReleaseDC(native->window, context);
}

void native_flush(Native* native) {
    (void)native;
    GdiFlush();
}

void native_take_keyboard(Native* native) {
    SetFocus(native->window);
}

void native_pass_key(Native* native, uintptr_t parent, const PuglKeyEvent* event) {
    (void)native;
    const bool is_press = event->type == PUGL_KEY_PRESS;
    const UINT once = 1;
    const UINT released = 0xC0000000U;
    PostMessageA((HWND)parent, is_press ? WM_KEYDOWN : WM_KEYUP,
                 MapVirtualKeyA(event->keycode, MAPVK_VSC_TO_VK),
                 once | event->keycode << 16U | (is_press ? 0 : released));
}
