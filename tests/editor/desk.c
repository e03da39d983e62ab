#include "desk.h"

#include "check.h"

#include <math.h>
#include <string.h>

enum {
    STEP_FRAMES = DESK_RATE_HZ / READINGS_PER_SECOND,
};

static const Port* control_at(const Desk* desk, size_t number) {
    const Port* port = plugin_port(desk->plugin, number);
    CHECK(port != NULL && !port->is_meter);
    return port;
}

static void set_control(void* context, uint32_t port, float value) {
    Desk* desk = context;
    const Port* control = control_at(desk, port);
    CHECK(desk->is_grabbed[port]);
    CHECK_RANGE(value, control->minimum, control->maximum);
    desk->ports[port] = value;
    desk->change_count++;
}

static void grab_control(void* context, uint32_t port, bool is_grabbed) {
    Desk* desk = context;
    CHECK(control_at(desk, port) && desk->is_grabbed[port] != is_grabbed);
    desk->is_grabbed[port] = is_grabbed;
    desk->grab_count += is_grabbed;
}

Desk* desk_open(const Plugin* plugin, double scale) {
    Desk* desk = calloc(1, sizeof *desk);
    CHECK(desk != NULL && plugin_defaults(plugin, desk->ports) == KALM_OK);
    CHECK(kalm_new(DESK_RATE_HZ, 1, &desk->kalm) == KALM_OK);
    desk->plugin = plugin;
    desk->editor = editor_new(plugin, desk->ports, (EditorHost){desk, set_control, grab_control});
    CHECK(desk->editor != NULL);
    desk_resize(desk, (int)lrint(EDITOR_WIDTH * scale), (int)lrint(EDITOR_HEIGHT * scale), scale);
    editor_tick(desk->editor, desk->time_s);
    return desk;
}

void desk_close(Desk* desk) {
    editor_free(desk->editor);
    for (size_t port = 0; port < PLUGIN_MAX_PORTS; port++) {
        CHECK(!desk->is_grabbed[port]);
    }
    cairo_surface_destroy(desk->canvas);
    kalm_free(desk->kalm);
    free(desk);
}

void desk_resize(Desk* desk, int width, int height, double scale) {
    cairo_surface_destroy(desk->canvas);
    desk->canvas = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    CHECK(editor_set_canvas(desk->editor, desk->canvas, scale));
}

static uint32_t port_index(const Desk* desk, const char* symbol) {
    const size_t number = plugin_find_port(desk->plugin, symbol);
    CHECK(control_at(desk, number));
    return (uint32_t)number;
}

float desk_port(const Desk* desk, const char* symbol) {
    return desk->ports[port_index(desk, symbol)];
}

void desk_automate(Desk* desk, const char* symbol, float value) {
    desk->ports[port_index(desk, symbol)] = value;
    editor_set_port(desk->editor, port_index(desk, symbol), value);
}

static void run_step(Desk* desk, const float* input) {
    const Plugin* plugin = desk->plugin;
    for (size_t i = 0; i < plugin->control_count; i++) {
        const Port* control = &plugin->controls[i];
        kalm_set(desk->kalm, (KalmControl)control->id, desk_port(desk, control->symbol));
    }
    float output[STEP_FRAMES];
    kalm_process(desk->kalm, &input, (float* const[]){output}, STEP_FRAMES);
    for (size_t i = 0; i < plugin->meter_count; i++) {
        const Port* meter = &plugin->meters[i];
        editor_set_port(desk->editor, (uint32_t)plugin_find_port(plugin, meter->symbol),
                        meter->kind == PORT_LATENCY ? (float)kalm_latency_frames(desk->kalm)
                                                    : kalm_meter(desk->kalm, (KalmMeter)meter->id));
    }
    Reading reading = {0};
    reading_take(&reading, desk->kalm, DESK_RATE_HZ);
    reading.music_percent = desk->music_percent;
    if (desk->tone_count > 0) {
        reading.tone_count = (uint32_t)desk->tone_count;
        memcpy(reading.tones, desk->tones, sizeof desk->tones);
    }
    editor_add_reading(desk->editor, &reading);
}

void desk_play(Desk* desk, Clip input) {
    for (size_t done = 0; done + STEP_FRAMES <= input.frame_count; done += STEP_FRAMES) {
        run_step(desk, input.channels[0] + done);
        desk_wait(desk, 1.0 / READINGS_PER_SECOND);
    }
}

void desk_wait(Desk* desk, double length_s) {
    for (long step = 0; step < lrint(length_s * READINGS_PER_SECOND); step++) {
        desk->time_s += 1.0 / READINGS_PER_SECOND;
        editor_tick(desk->editor, desk->time_s);
    }
}

PointerEvent desk_pointer(const Desk* desk, Box box) {
    const double scale = desk->editor->layout.scale;
    return (PointerEvent){.x = scale * (box.x + box.width / 2),
                          .y = scale * (box.y + box.height / 2),
                          .time_s = desk->time_s};
}

void desk_click(Desk* desk, Box box) {
    editor_press(desk->editor, desk_pointer(desk, box));
    editor_release(desk->editor, desk_pointer(desk, box));
}

Box desk_box(const Desk* desk, Widget widget) {
    return desk->editor->layout.widgets[widget];
}

const Scene* desk_scene(const Desk* desk) {
    static Scene scene;
    scene_describe(&scene, desk->editor);
    return &scene;
}

Raster desk_view(Desk* desk, Box box) {
    editor_draw(desk->editor);
    cairo_surface_flush(desk->canvas);
    const PixelBox pixels = layout_pixels(&desk->editor->layout, box);
    const int width = cairo_image_surface_get_width(desk->canvas);
    CHECK(cairo_image_surface_get_stride(desk->canvas) == 4 * width);
    uint32_t* all = (uint32_t*)(void*)cairo_image_surface_get_data(desk->canvas);
    return (Raster){&all[pixels.y * width + pixels.x], pixels.width, pixels.height, width};
}
