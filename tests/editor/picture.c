// Usage: kalm_editor_picture speech|silence|learning|menu SCALE FILE.png [WIDTH HEIGHT]
// Draws the editor, without a window, while the denoiser cleans speech in rumble, hiss and hum.
#include "catalogue.h"
#include "check.h"
#include "desk.h"
#include "editor/pen.h"

#include <math.h>
#include <string.h>

static Clip room_noise(double length_s) {
    const Clip noise = clip_mix(clip_rumble(DESK_RATE_HZ, length_s, -45.0, 1),
                                clip_white_noise(DESK_RATE_HZ, length_s, -53.0, 2));
    for (size_t i = 0; i < noise.frame_count; i++) {
        for (int harmonic = 1; harmonic <= 4; harmonic++) {
            const double turns = 60.0 * harmonic * (double)i / DESK_RATE_HZ;
            noise.channels[0][i] += (float)(0.005 / harmonic * sin(TURN_RADIANS * turns));
        }
    }
    return noise;
}

// Ends in the middle of a vowel.
static Clip phrases(void) {
    const char* const paths[] = {ALSA_SOUNDS_DIR "Front_Center.wav",
                                 ALSA_SOUNDS_DIR "Rear_Left.wav", ALSA_SOUNDS_DIR "Side_Right.wav",
                                 ALSA_SOUNDS_DIR "Front_Left.wav"};
    Clip all = clip_silence(DESK_RATE_HZ, 2.0);
    for (size_t i = 0; i < 4; i++) {
        const Clip phrase = clip_read(paths[i]);
        all = clip_join(clip_join(all, clip_silence(DESK_RATE_HZ, 1.2)),
                        i < 3 ? phrase : clip_part(phrase, 0.0, 0.93));
    }
    return all;
}

static bool stage(Desk* desk, const char* scene) {
    if (strcmp(scene, "silence") == 0) {
        desk_play(desk, clip_silence(DESK_RATE_HZ, 1.0));
        return true;
    }
    desk_play(desk, room_noise(3.0));
    desk_click(desk, desk_box(desk, WIDGET_LEARN));
    desk_play(desk, room_noise(1.5));
    if (strcmp(scene, "learning") == 0) {
        return true;
    }
    desk_click(desk, desk_box(desk, WIDGET_LEARN));
    const Clip speech = phrases();
    desk_play(desk, clip_mix(speech, room_noise(clip_length_s(speech))));
    if (strcmp(scene, "menu") == 0) {
        desk_click(desk, desk_box(desk, WIDGET_NOISE_TYPE));
        return editor_key(desk->editor, KEY_DOWN, false);
    }
    editor_move(desk->editor, desk_pointer(desk, desk_box(desk, WIDGET_REDUCTION)));
    return strcmp(scene, "speech") == 0;
}

int main(int argc, char** argv) {
    const double scale = argc == 4 || argc == 6 ? strtod(argv[2], NULL) : 0.0;
    Desk* desk = scale >= 0.5 && scale <= 8.0 ? desk_open(&stereo_plugin, scale) : NULL;
    if (desk && argc == 6) {
        desk_resize(desk, (int)strtol(argv[4], NULL, 10), (int)strtol(argv[5], NULL, 10), scale);
    }
    if (!desk || !stage(desk, argv[1])) {
        fputs("Usage: kalm_editor_picture speech|silence|learning|menu SCALE FILE.png [WIDTH "
              "HEIGHT]\n",
              stderr);
        return EXIT_FAILURE;
    }
    editor_draw(desk->editor);
    CHECK(cairo_surface_write_to_png(desk->canvas, argv[3]) == CAIRO_STATUS_SUCCESS);
    desk_close(desk);
    clip_free_all();
    return EXIT_SUCCESS;
}
