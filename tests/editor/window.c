// The editor's binary in real windows: embedding, sizes, two at once, and opening it again and
// again.
#define _GNU_SOURCE

#include "check.h"
#include "editor/layout.h"
#include "expect.h"
#include "graph/palette.h"
#include "screen.h"

#include <X11/Xutil.h>
#include <X11/keysym.h>
#include <dirent.h>
#include <malloc.h>
#include <math.h>
#include <string.h>
#include <time.h>

static Display* display;
static Clip noise;
static Clip scratch;

static void turn(Frame* frame) {
    const unsigned channel_count = frame->host->plugin->channel_count;
    frame_run(frame, channel_count == 1 ? clip_channel(noise, 0) : noise,
              channel_count == 1 ? clip_channel(scratch, 0) : scratch);
    frame_deliver(frame);
    frame_idle(frame);
    nanosleep(&(struct timespec){0, 1000000}, NULL);
}

// Only a hang takes this long.
#define TURN_UNTIL(frame, condition)                                                               \
    for (const time_t start = time(NULL); !(condition); turn(frame)) {                             \
        CHECK(time(NULL) - start < 120);                                                           \
    }

static XWindowAttributes attributes_of(const Frame* frame) {
    XWindowAttributes attributes;
    CHECK(XGetWindowAttributes(display, frame->window, &attributes));
    return attributes;
}

static int count_on_screen(const Frame* frame, PixelBox box, uint32_t colour) {
    XImage* image =
        XGetImage(display, DefaultRootWindow(display), attributes_of(frame).x + frame->left + box.x,
                  attributes_of(frame).y + box.y, (unsigned)box.width, (unsigned)box.height,
                  AllPlanes, ZPixmap);
    CHECK(image != NULL);
    int count = 0;
    for (int i = 0; i < box.width * box.height; i++) {
        count += (XGetPixel(image, i % box.width, i / box.width) & 0xFFFFFFU) == colour;
    }
    XDestroyImage(image);
    return count;
}

static bool shows_sound(const Frame* frame, const Layout* layout) {
    return count_on_screen(frame, layout_pixels(layout, layout->spectrum), COLOUR_OUTPUT) > 20;
}

static bool shows_bypass(const Frame* frame, const Layout* layout) {
    const PixelBox box = layout_pixels(layout, layout->widgets[WIDGET_BYPASS]);
    return count_on_screen(frame, box, COLOUR_NOISE) > box.width * box.height / 2;
}

static void send_button(const Frame* frame, int type, const Layout* layout, Widget widget) {
    const PixelBox box = layout_pixels(layout, layout->widgets[widget]);
    XEvent event = {.xbutton = {.type = type,
                                .window = frame->window,
                                .button = Button1,
                                .x = box.x + box.width / 2,
                                .y = box.y + box.height / 2}};
    CHECK(XSendEvent(display, frame->window, False, 0, &event));
    XSync(display, False);
}

static void test_two_at_once(void) {
    const Layout small = layout_for(EDITOR_WIDTH, EDITOR_HEIGHT, 1.0);
    const Layout large = layout_for(2 * EDITOR_WIDTH, 2 * EDITOR_HEIGHT, 2.0);
    Frame* mono = frame_open(display, "mono", 1.0F, 0);
    Frame* stereo = frame_open(display, "stereo", 2.0F, 1000);
    CHECK(mono != NULL && stereo != NULL);
    expect_true("it asks for its size times the scale",
                mono->asked_width == EDITOR_WIDTH && stereo->asked_width == 2 * EDITOR_WIDTH &&
                    stereo->asked_height == 2 * EDITOR_HEIGHT);
    TURN_UNTIL(mono, shows_sound(mono, &small))
    TURN_UNTIL(stereo, shows_sound(stereo, &large))

    send_button(stereo, ButtonPress, &large, WIDGET_BYPASS);
    TURN_UNTIL(stereo, shows_bypass(stereo, &large))
    turn(mono);
    expect_true("a click reaches one plugin alone", *host_port(stereo->host, "enabled") == 0.0F &&
                                                        *host_port(mono->host, "enabled") == 1.0F &&
                                                        !shows_bypass(mono, &small));

    send_button(stereo, ButtonPress, &large, WIDGET_REDUCTION);
    TURN_UNTIL(stereo, stereo->grab_count == 1)
    frame_close(stereo);
    *host_port(mono->host, "enabled") = 0.0F;
    TURN_UNTIL(mono, shows_bypass(mono, &small))
    frame_close(mono);
}

static void test_resizing(void) {
    Frame* frame = frame_open(display, "mono", 1.0F, 0);
    CHECK(frame != NULL);
    *host_port(frame->host, "enabled") = 0.0F;
    const Layout wide = layout_for(1500, 900, 1.0);
    XResizeWindow(display, frame->window, 1500, 900);
    TURN_UNTIL(frame, shows_bypass(frame, &wide))

    const Layout shrunk = layout_for(600, 500, 1.0);
    const LV2UI_Resize* resize = frame->descriptor->extension_data(LV2_UI__resize);
    CHECK(resize->ui_resize(frame->handle, 600, 500) == 0);
    TURN_UNTIL(frame, attributes_of(frame).width == 600 && shows_bypass(frame, &shrunk))
    frame_close(frame);
}

static bool parent_got_key(const Frame* frame, KeySym* key) {
    XEvent event;
    if (!XCheckTypedWindowEvent(display, frame->parent, KeyPress, &event)) {
        return false;
    }
    *key = XLookupKeysym(&event.xkey, 0);
    return true;
}

// And gives it back to the host's window when it closes.
static bool has_keyboard(const Frame* frame) {
    Window focus = None;
    int revert_to = RevertToNone;
    XGetInputFocus(display, &focus, &revert_to);
    return focus == frame->window && revert_to == RevertToParent;
}

static void test_keys_are_shared_with_the_host(void) {
    Frame* frame = frame_open(display, "mono", 1.0F, 0);
    CHECK(frame != NULL);
    XSelectInput(display, frame->parent, KeyPressMask);
    TURN_UNTIL(frame, frame->asks_to_watch)
    XSync(display, False);
    if (system("command -v xdotool >/dev/null") != 0) {
        puts("Skipped: needs xdotool");
        exit(TEST_SKIPPED);
    }
    CHECK(system("xdotool mousemove 100 100 click 1") == 0);
    TURN_UNTIL(frame, has_keyboard(frame))
    CHECK(system("xdotool key Tab Home space") == 0);
    KeySym key = NoSymbol;
    TURN_UNTIL(frame, parent_got_key(frame, &key))
    expect_true("Tab and Home move the knob", *host_port(frame->host, "reduction") == 0.0F);
    expect_true("the host gets the space bar alone", key == XK_space);
    frame_close(frame);
}

static void test_window_of_its_own(void) {
    Frame* frame = frame_open(display, "mono", 1.0F, -1);
    CHECK(frame != NULL);
    frame_idle(frame);
    expect_true("hidden, it asks for no readings", !frame->asks_to_watch);
    const LV2UI_Show_Interface* interface =
        frame->descriptor->extension_data(LV2_UI__showInterface);
    CHECK(interface->show(frame->handle) == 0);
    TURN_UNTIL(frame, frame->asks_to_watch)
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = frame->window,
                                .format = 32,
                                .message_type = XInternAtom(display, "WM_PROTOCOLS", False),
                                .data.l = {(long)XInternAtom(display, "WM_DELETE_WINDOW", False)}}};
    CHECK(XSendEvent(display, frame->window, False, 0, &event));
    XSync(display, False);
    TURN_UNTIL(frame, frame_idle(frame) != 0)
    CHECK(interface->hide(frame->handle) == 0);
    TURN_UNTIL(frame, attributes_of(frame).map_state == IsUnmapped)
    frame_close(frame);
}

static int count_open_files(void) {
    DIR* folder = opendir("/proc/self/fd");
    CHECK(folder != NULL);
    int count = 0;
    while (readdir(folder)) {
        count++;
    }
    closedir(folder);
    return count;
}

static int count_shared_memories(void) {
    FILE* maps = fopen("/proc/self/maps", "r");
    CHECK(maps != NULL);
    int count = 0;
    for (char line[512]; fgets(line, sizeof line, maps);) {
        count += strstr(line, "SYSV") != NULL;
    }
    fclose(maps);
    return count;
}

static double heap_bytes(void) {
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static void open_and_close(int count) {
    const Layout layout = layout_for(EDITOR_WIDTH, EDITOR_HEIGHT, 1.0);
    for (int i = 0; i < count; i++) {
        Frame* frame = frame_open(display, "mono", 1.0F, 0);
        CHECK(frame != NULL);
        *host_port(frame->host, "enabled") = 0.0F;
        // Now and then it is closed before it has drawn.
        TURN_UNTIL(frame, i % 10 == 5 || shows_bypass(frame, &layout))
        frame_close(frame);
    }
}

// Needs GLIBC_TUNABLES=glibc.malloc.tcache_count=0, or freed blocks count as still in use.
// Under AddressSanitizer the heap reads as empty, and LeakSanitizer does that part.
static void test_opening_a_hundred_times(void) {
    const int file_count = count_open_files();
    // The libraries' caches grow now and then, but a leak grows in every ten.
    double least_growth_bytes = INFINITY;
    for (int ten = 0; ten < 10; ten++) {
        const double bytes = heap_bytes();
        open_and_close(10);
        least_growth_bytes = fmin(least_growth_bytes, heap_bytes() - bytes);
        printf("heap grew by %.0f bytes\n", heap_bytes() - bytes);
    }
    expect_at_most("least growth of the heap in ten openings, in bytes", least_growth_bytes, 0);
    expect_true("no file is left open", count_open_files() == file_count);
    expect_true("no memory is left shared with the server", count_shared_memories() == 0);
}

int main(void) {
    pid_t server = 0;
    display = screen_start(&server);
    noise = clip_spread(clip_white_noise(48000.0, 0.04, -30.0, 1), 2);
    scratch = clip_like(noise);
    expect_case("window");
    test_two_at_once();
    test_resizing();
    test_keys_are_shared_with_the_host();
    test_window_of_its_own();
    test_opening_a_hundred_times();
    expect_true("Classic is refused", frame_open(display, "classic", 1.0F, 0) == NULL);
    CHECK(unsetenv("DISPLAY") == 0);
    expect_true("so is a host without a display", frame_open(display, "mono", 1.0F, 0) == NULL);
    XCloseDisplay(display);
    clip_free_all();
    return expect_status();
}
