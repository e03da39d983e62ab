// What the mouse, the keys and the host do to the editor's controls.
#include "catalogue.h"
#include "check.h"
#include "desk.h"
#include "expect.h"

#include <math.h>
#include <string.h>

static void drag(Desk* desk, Widget widget, double up_points, bool has_shift) {
    PointerEvent event = desk_pointer(desk, desk_box(desk, widget));
    event.has_shift = has_shift;
    editor_press(desk->editor, event);
    for (int step = 0; step < 50; step++) {
        event.y -= up_points * desk->editor->layout.scale / 50;
        editor_move(desk->editor, event);
    }
    editor_release(desk->editor, event);
}

static void scroll(Desk* desk, Widget widget, int steps, bool has_shift) {
    PointerEvent event = desk_pointer(desk, desk_box(desk, widget));
    event.has_shift = has_shift;
    editor_scroll(desk->editor, event, steps);
}

static void press_keys(Desk* desk, EditorKey key, int count) {
    for (int i = 0; i < count; i++) {
        CHECK(editor_key(desk->editor, key, false));
    }
}

static Box choice_box(const Desk* desk, Widget widget, int choice) {
    return layout_choice(&desk->editor->layout, widget,
                         port_choice_count(desk->editor->controls.ports[widget]), choice);
}

static void test_dragging(Desk* desk) {
    const float range = desk->plugin->controls[0].maximum;
    desk_automate(desk, "reduction", 30.0F);
    drag(desk, WIDGET_REDUCTION, -50.0, false);
    CHECK_NEAR(desk_port(desk, "reduction"), 30.0 - range / 4, 0.06);
    CHECK(desk->grab_count == 1 && desk->change_count > 10);
    drag(desk, WIDGET_REDUCTION, 50.0, true);
    CHECK_NEAR(desk_port(desk, "reduction"), 30.0 - range / 4 + range / 40, 0.11);
    drag(desk, WIDGET_REDUCTION, 900.0, false);
    CHECK(desk_port(desk, "reduction") == range);
    drag(desk, WIDGET_TUNING, -100.0, false);
    CHECK_NEAR(desk_port(desk, "tuning"), desk->editor->controls.defaults[WIDGET_TUNING] - 50, 0);

    // Closing in the middle of a drag must release it.
    editor_press(desk->editor, desk_pointer(desk, desk_box(desk, WIDGET_REDUCTION)));
    CHECK(desk->is_grabbed[0]);
}

static void test_wheel(Desk* desk) {
    desk_automate(desk, "reduction", 20.0F);
    scroll(desk, WIDGET_REDUCTION, -3, false);
    scroll(desk, WIDGET_REDUCTION, 2, true);
    CHECK_NEAR(desk_port(desk, "reduction"), 17.2, 1e-4);
    scroll(desk, WIDGET_NOISE_TYPE, -2, false);
    CHECK(desk_port(desk, "noise_type") == KALM_NOISE_FAN);
    scroll(desk, WIDGET_BYPASS, 1, false);
    scroll(desk, WIDGET_CLEAR, 1, false);
    CHECK(desk->change_count == 3 && desk->grab_count == 3);
}

static void test_defaults(Desk* desk) {
    const float initial = desk_port(desk, "reduction");
    desk_automate(desk, "reduction", 7.0F);
    desk_click(desk, desk_box(desk, WIDGET_REDUCTION));
    desk_wait(desk, 1.0);
    desk_click(desk, desk_box(desk, WIDGET_REDUCTION));
    CHECK(desk_port(desk, "reduction") == 7.0F);
    desk_wait(desk, 0.1);
    desk_click(desk, desk_box(desk, WIDGET_REDUCTION));
    CHECK(desk_port(desk, "reduction") == initial);

    desk_automate(desk, "noise_type", KALM_NOISE_CAR);
    desk_click(desk, desk_box(desk, WIDGET_NOISE_TYPE));
    desk_click(desk, desk_box(desk, WIDGET_NOISE_TYPE));
    CHECK(desk_port(desk, "noise_type") == KALM_NOISE_ANY);
    CHECK(desk_scene(desk)->menu.widget == WIDGET_NONE);

    const float estimator = desk_port(desk, "estimator");
    desk_automate(desk, "estimator", KALM_ESTIMATOR_STATISTICAL);
    PointerEvent event = desk_pointer(desk, choice_box(desk, WIDGET_ESTIMATOR, 0));
    event.has_ctrl = true;
    editor_press(desk->editor, event);
    CHECK(desk_port(desk, "estimator") == estimator);
}

static void test_switches(Desk* desk) {
    const struct {
        Widget widget;
        const char* symbol;
    } switches[] = {{WIDGET_KEEP_MUSIC, "keep_music"}, {WIDGET_LISTEN, "listen"},
                    {WIDGET_BYPASS, "enabled"},        {WIDGET_LEARN, "learn"},
                    {WIDGET_HOLD, "hold_profile"},     {WIDGET_LOW_LATENCY, "low_latency"}};
    for (size_t i = 0; i < COUNT(switches); i++) {
        const float initial = desk_port(desk, switches[i].symbol);
        CHECK(desk_scene(desk)->widgets[switches[i].widget].value == 0.0F);
        desk_click(desk, desk_box(desk, switches[i].widget));
        CHECK(desk_port(desk, switches[i].symbol) == 1.0F - initial);
        CHECK(desk_scene(desk)->widgets[switches[i].widget].value == 1.0F);
        desk_click(desk, desk_box(desk, switches[i].widget));
        CHECK(desk_port(desk, switches[i].symbol) == initial);
    }
    CHECK(stereo_plugin.control_count == WIDGET_COUNT);
}

static void test_choices(Desk* desk) {
    const Port* const* ports = desk->editor->controls.ports;
    for (int choice = 0; choice < port_choice_count(ports[WIDGET_ESTIMATOR]); choice++) {
        desk_click(desk, choice_box(desk, WIDGET_ESTIMATOR, choice));
        CHECK(desk_port(desk, "estimator") == ports[WIDGET_ESTIMATOR]->choices[choice].value);
    }
    for (int choice = 0; choice < port_choice_count(ports[WIDGET_NOISE_TYPE]); choice++) {
        desk_click(desk, desk_box(desk, WIDGET_NOISE_TYPE));
        desk_click(desk, choice_box(desk, WIDGET_NOISE_TYPE, choice));
        CHECK(desk_port(desk, "noise_type") == ports[WIDGET_NOISE_TYPE]->choices[choice].value);
    }
    editor_press(desk->editor, desk_pointer(desk, desk_box(desk, WIDGET_NOISE_TYPE)));
    editor_release(desk->editor, desk_pointer(desk, choice_box(desk, WIDGET_NOISE_TYPE, 1)));
    CHECK(desk_port(desk, "noise_type") == KALM_NOISE_HISS);

    // A click beside an open menu shuts it, and does no more.
    desk_wait(desk, 1.0);
    const unsigned change_count = desk->change_count;
    desk_click(desk, desk_box(desk, WIDGET_NOISE_TYPE));
    desk_click(desk, desk_box(desk, WIDGET_BYPASS));
    CHECK(desk->change_count == change_count && desk_scene(desk)->menu.widget == WIDGET_NONE);
}

static void test_keys(Desk* desk) {
    const float initial = desk_port(desk, "reduction");
    CHECK(!editor_key(desk->editor, KEY_HOME, false));
    press_keys(desk, KEY_TAB, 1);
    CHECK(desk_scene(desk)->widgets[WIDGET_REDUCTION].is_focused);
    press_keys(desk, KEY_HOME, 1);
    press_keys(desk, KEY_PAGE_UP, 2);
    press_keys(desk, KEY_DOWN, 3);
    press_keys(desk, KEY_RIGHT, 1);
    editor_key(desk->editor, KEY_UP, true);
    CHECK_NEAR(desk_port(desk, "reduction"), 8.1, 1e-4);
    press_keys(desk, KEY_DELETE, 1);
    CHECK(desk_port(desk, "reduction") == initial);

    press_keys(desk, KEY_TAB, 1);
    press_keys(desk, KEY_UP, 2);
    CHECK(desk_port(desk, "dereverb") == 10.0F);

    press_keys(desk, KEY_TAB, 1);
    press_keys(desk, KEY_ENTER, 1);
    press_keys(desk, KEY_DOWN, 3);
    CHECK(desk_port(desk, "noise_type") == KALM_NOISE_ANY);
    press_keys(desk, KEY_ENTER, 2);
    press_keys(desk, KEY_END, 1);
    press_keys(desk, KEY_ESCAPE, 1);
    CHECK(desk_port(desk, "noise_type") == KALM_NOISE_HUM);

    // Backwards, past Clear, which has nothing to clear.
    for (int i = 0; i < 5; i++) {
        editor_key(desk->editor, KEY_TAB, true);
    }
    press_keys(desk, KEY_ENTER, 1);
    CHECK(desk_port(desk, "hold_profile") == 1.0F &&
          strstr(desk_scene(desk)->help, "Hold profile"));
    press_keys(desk, KEY_ESCAPE, 1);
    CHECK(!editor_key(desk->editor, KEY_ENTER, false));
}

static void test_following_the_host(Desk* desk) {
    desk_automate(desk, "reduction", 12.5F);
    desk_automate(desk, "reduction", NAN);
    desk_automate(desk, "enabled", 0.0F);
    desk_automate(desk, "noise_type", 1e9F);
    editor_set_port(desk->editor, UINT32_MAX, 1.0F);
    const WidgetLook* looks = desk_scene(desk)->widgets;
    CHECK(looks[WIDGET_REDUCTION].value == 12.5F && looks[WIDGET_BYPASS].value == 1.0F);
    CHECK(looks[WIDGET_NOISE_TYPE].value == KALM_NOISE_HOUSEHOLD);
    CHECK(strcmp(desk_scene(desk)->status.text, "Bypassed") == 0);
    CHECK(desk->change_count == 0 && desk->grab_count == 0);
}

static void test_help_and_delay(Desk* desk) {
    for (Widget widget = 0; widget < WIDGET_COUNT; widget++) {
        editor_move(desk->editor, desk_pointer(desk, desk_box(desk, widget)));
        const char* comment = desk->editor->controls.ports[widget]->comment;
        CHECK(strstr(desk_scene(desk)->help, widget == WIDGET_BYPASS ? "untreated" : comment));
    }
    editor_move(desk->editor, desk_pointer(desk, desk->editor->layout.spectrum));
    CHECK(strstr(desk_scene(desk)->help, "879 Hz, −60 dBFS"));
    editor_leave(desk->editor);
    CHECK(strstr(desk_scene(desk)->help, "Shift"));

    CHECK(desk_scene(desk)->delay[0] == '\0');
    desk_automate(desk, "estimator", KALM_ESTIMATOR_LEARNED);
    desk_play(desk, clip_silence(DESK_RATE_HZ, 0.1));
    CHECK(strcmp(desk_scene(desk)->delay, "Delay 32 ms") == 0);
    desk_click(desk, desk_box(desk, WIDGET_LOW_LATENCY));
    desk_play(desk, clip_silence(DESK_RATE_HZ, 0.1));
    CHECK(strcmp(desk_scene(desk)->delay, "Delay 10 ms") == 0);
}

static void test_bleed(Desk* desk) {
    desk_click(desk, desk_box(desk, WIDGET_BLEED));
    if (desk->plugin == &stereo_plugin) {
        CHECK(desk_port(desk, "bleed") == 1.0F);
    } else {
        CHECK(desk->grab_count == 0 && strstr(desk_scene(desk)->help, "needs the stereo plugin"));
    }
}

static bool status_says(Desk* desk, const char* text) {
    desk_play(desk, clip_white_noise(DESK_RATE_HZ, 0.4, -40.0, 1));
    puts(desk_scene(desk)->status.text);
    return strstr(desk_scene(desk)->status.text, text) != NULL;
}

static void test_music(Desk* desk) {
    CHECK(status_says(desk, "Removing noise"));
    desk->music_percent = 90.0F;
    CHECK(status_says(desk, "Removing music"));
    desk_automate(desk, "keep_music", 1.0F);
    CHECK(status_says(desk, "Keeping music"));
    desk->music_percent = 0.0F;
    CHECK(status_says(desk, "Removing noise"));
}

static void test_without_reduction(Desk* desk) {
    desk_automate(desk, "reduction", 0.0F);
    CHECK(status_says(desk, "Reduction is at 0 dB") && !desk_scene(desk)->status.is_lit);
    desk_automate(desk, "dereverb", 50.0F);
    CHECK(status_says(desk, "Removing echo") && desk_scene(desk)->status.is_lit);
}

static void test_controls_that_do_nothing(Desk* desk) {
    desk_automate(desk, "estimator", KALM_ESTIMATOR_STATISTICAL);
    CHECK(status_says(desk, "Removing noise"));
    desk_click(desk, desk_box(desk, WIDGET_KEEP_MUSIC));
    CHECK(status_says(desk, "Keep music does nothing with Statistical"));
    CHECK(strstr(desk_scene(desk)->help, "does nothing with Statistical"));
    desk_automate(desk, "estimator", KALM_ESTIMATOR_LOOK_AHEAD);
    CHECK(status_says(desk, "Removing noise"));
    desk_automate(desk, "low_latency", 1.0F);
    CHECK(status_says(desk, "Look-ahead is Learned while Low latency is on"));
    editor_move(desk->editor, desk_pointer(desk, desk_box(desk, WIDGET_DEREVERB)));
    CHECK(strstr(desk_scene(desk)->help, "It does less with Low latency."));
}

static bool profile_says(const Desk* desk, const char* state, const char* hint) {
    const Scene* scene = desk_scene(desk);
    printf("%s. %s\n", scene->profile_state.text, scene->profile_hint);
    return strcmp(scene->profile_state.text, state) == 0 && strstr(scene->profile_hint, hint);
}

static void test_profile(Desk* desk) {
    const Clip noise = clip_white_noise(DESK_RATE_HZ, 0.5, -40.0, 1);
    CHECK(profile_says(desk, "None stored", "press Capture"));
    desk_click(desk, desk_box(desk, WIDGET_CLEAR));
    CHECK(desk->change_count == 0);
    desk_click(desk, desk_box(desk, WIDGET_LEARN));
    desk_play(desk, clip_silence(DESK_RATE_HZ, 0.5));
    CHECK(profile_says(desk, "Capturing: 0.0 s", "Nothing is playing"));
    desk_play(desk, noise);
    CHECK(profile_says(desk, "Capturing: 0.5 s", "Keep the noise playing"));
    desk_play(desk, noise);
    CHECK(profile_says(desk, "Capturing: 1.0 s", "Press Capture again"));
    desk_click(desk, desk_box(desk, WIDGET_LEARN));
    CHECK(profile_says(desk, "Stored", "Press Hold"));
    desk_click(desk, desk_box(desk, WIDGET_HOLD));
    CHECK(profile_says(desk, "Stored and held", "Turn Hold off"));

    // The press and its release come within one block of audio.
    desk_click(desk, desk_box(desk, WIDGET_CLEAR));
    desk_play(desk, noise);
    CHECK(profile_says(desk, "None stored", "nothing to hold"));
    CHECK(desk_port(desk, "clear_profile") == 0.0F);
}

static void test_clear_left_on_by_the_host(Desk* desk) {
    const Clip noise = clip_white_noise(DESK_RATE_HZ, 1.0, -40.0, 1);
    desk_automate(desk, "clear_profile", 1.0F);
    desk_automate(desk, "learn", 1.0F);
    desk_play(desk, noise);
    desk_automate(desk, "learn", 0.0F);
    CHECK(desk->editor->controls.has_profile);
    desk_click(desk, desk_box(desk, WIDGET_CLEAR));
    desk_play(desk, noise);
    CHECK(!desk->editor->controls.has_profile && desk_port(desk, "clear_profile") == 0.0F);
}

int main(void) {
    void (*const tests[])(Desk*) = {
        test_dragging,
        test_wheel,
        test_defaults,
        test_switches,
        test_choices,
        test_keys,
        test_following_the_host,
        test_help_and_delay,
        test_bleed,
        test_music,
        test_without_reduction,
        test_controls_that_do_nothing,
        test_profile,
        test_clear_left_on_by_the_host,
    };
    for (size_t i = 0; i < 2 * COUNT(tests); i++) {
        Desk* desk = i % 2 == 0 ? desk_open(&mono_plugin, 1.0) : desk_open(&stereo_plugin, 2.0);
        tests[i / 2](desk);
        desk_close(desk);
    }
    clip_free_all();
    return EXIT_SUCCESS;
}
