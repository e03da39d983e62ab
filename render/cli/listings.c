#include "cli/listings.h"

#include "core/presets.h"

#include <stdio.h>
#include <string.h>

enum {
    SCREEN_COLUMNS = 79,
    SYMBOL_COLUMNS = 20,
};

// Fits 80 by 24, with the prompt.
void list_help(void) {
    puts("Examples:\n"
         "  kalm-render noisy.wav clean.wav                  remove the noise from speech\n"
         "  kalm-render --loudness -16 talk.mp4 clean.mp4    a video (needs ffmpeg)\n"
         "  kalm-render --preset car -o cleaned interviews/  a whole folder, on all cores\n"
         "Usage: kalm-render [OPTION]... INPUT OUTPUT   or   [OPTION]... -o DIR INPUT...\n"
         "  --set SYMBOL=VALUE    set a control, such as reduction=12 (--list-controls)\n"
         "  --preset NAME         start from a preset or a preset file (--list-presets)\n"
         "  --learn START:END, --noise FILE   take the noise from these seconds, or a file\n"
         "  --save-preset PATH    save the controls and the profile (.ttl, or .lv2 bundle)\n"
         "  --loudness LUFS       set the loudness       --true-peak DB  cap the peaks\n"
         "  --as-live             do not listen ahead: give exactly what a DAW gets\n"
         "  --music keep|remove   keep it under speech too, or none; default: if alone\n"
         "  --method NAME (Kalm Classic), --plugin URI, --block FRAMES   other effects\n"
         "  --format TYPE[:ENC]   such as flac, mp4 or wav:float; default: by extension\n"
         "  --bitrate KBPS        of lossy output        --tracks 1,3    clean only these\n"
         "  -o, --output-dir DIR  mirror files and folders into DIR, skipping those done\n"
         "  --keep-container      with -o, videos and M4A stay so instead of becoming WAV\n"
         "  -j, --jobs COUNT      files at a time        -f, --force     replace outputs\n"
         "  --json                print a record a file  -q, --quiet     no bar or summary\n"
         "  --plot FILE.png       draw what changed      --residual FILE what was removed\n"
         "  --reference CLEAN     print SNR, segmental SNR and SI-SDR, before and after\n"
         "  -h, --help, --version\n"
         "'-' is a pipe. Limits: 8 to 192 kHz, 1024 channels. See also: man kalm-render");
}

// Prints a text in the second column, broken between words.
static void print_row(const char* heading, const char* text) {
    do {
        size_t length = strlen(text);
        if (length > SCREEN_COLUMNS - SYMBOL_COLUMNS) {
            const char* space = memrchr(text, ' ', SCREEN_COLUMNS - SYMBOL_COLUMNS + 1);
            length = space ? (size_t)(space - text) : strcspn(text, " ");
        }
        printf("%-*s %.*s\n", SYMBOL_COLUMNS - 1, heading, (int)length, text);
        text += length + strspn(text + length, " ");
        heading = "";
    } while (*text);
}

static void list_control(const Control* control) {
    Failure values = {""};
    control_describe_values(control, &values);
    if (control->is_input) {
        failure_add(&values, "; default %g", control->initial);
    }
    print_row(control->symbol, values.text);
    if (*control->comment) {
        print_row("", control->comment);
    }
}

void list_controls(const Recipe* recipe) {
    for (int is_input = 1; is_input >= 0; --is_input) {
        const char* heading =
            is_input ? "Controls, for --set SYMBOL=VALUE:\n" : "\nMeters, which the plugin sets:\n";
        for (size_t i = 0; i < recipe->controls.count; ++i) {
            if (recipe->controls.items[i].is_input == is_input) {
                fputs(heading, stdout);
                heading = "";
                list_control(&recipe->controls.items[i]);
            }
        }
    }
}

void list_presets(const Recipe* recipe) {
    host_scan_path(recipe->host);
    Presets presets = presets_read(recipe->host, recipe->plugin_uri);
    for (size_t i = 0; i < presets.count; ++i) {
        const Preset* preset = &presets.items[i];
        printf("%-*s%s%s\n", *preset->comment ? 24 : 0, preset->label, *preset->comment ? "  " : "",
               preset->comment);
    }
    presets_free(&presets);
}
