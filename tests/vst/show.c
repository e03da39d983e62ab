// Usage: kalm_show FORMAT [floating]
// Shows the mono plugin's editor in a bare window or in one of its own, and plays noise through
// the plugin. Ends once the user has turned the reduction down to 0.
#include "check.h"
#include "editor/editor.h"
#include "take.h"

#ifdef _WIN32
#include <windows.h>

static uintptr_t open_window(bool is_shown) {
    const WNDCLASSA kind = {.lpfnWndProc = DefWindowProcA, .lpszClassName = "player"};
    // The hidden window is the first.
    if (!is_shown) {
        CHECK(RegisterClassA(&kind));
    }
    return (uintptr_t)CreateWindowA("player", "player",
                                    WS_POPUP | (is_shown ? WS_VISIBLE : 0) | WS_CLIPCHILDREN, 0, 0,
                                    EDITOR_WIDTH, EDITOR_HEIGHT, NULL, NULL, NULL, NULL);
}

static void wait_a_frame(void) {
    Sleep(30);
    for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);) {
        DispatchMessageA(&message);
    }
}

#else
#include <X11/Xlib.h>
#include <threads.h>

static uintptr_t open_window(bool is_shown) {
    static Display* display;
    display = display ? display : XOpenDisplay(NULL);
    CHECK(display != NULL);
    const Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0,
                                              EDITOR_WIDTH, EDITOR_HEIGHT, 0, 0, 0);
    if (is_shown) {
        XMapWindow(display, window);
    }
    XSync(display, False);
    return window;
}

static void wait_a_frame(void) {
    thrd_sleep(&(struct timespec){.tv_nsec = 30000000}, NULL);
}
#endif

int main(int argc, char** argv) {
    static Take take;
    CHECK(argc == 2 || argc == 3);
    Player* player = player_open(format_named(argv[1]), &mono_plugin, 48000.0);
    // The first editor is never seen, so a test cannot take it for the one that stays.
    player->format->open_editor(player, open_window(false));
    player->format->close_editor(player);
    player->format->open_editor(player, argc == 3 ? 0 : open_window(true));
    while (player_get(player, "reduction") > 0.0F) {
        take_play(&take, player, 512);
        player->format->idle_editor(player);
        wait_a_frame();
    }
    player->format->close_editor(player);
    player_close(player);
    return 0;
}
