// Unlike getopt_long, this takes no abbreviations: a later flag would make them ambiguous.
#include "cli/arguments.h"

#include "base/files.h"
#include "core/host.h"
#include "core/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    FLAG_SWITCH, // sets the bool at `field`
    FLAG_TEXT,   // sets the text at `field`
    FLAG_COUNT,  // sets the size_t at `field`, from 1 to `number`
    FLAG_ACTION, // `number` is the Action
    FLAG_SET,
    FLAG_LEARN,
    FLAG_FORMAT,
    FLAG_BIT_RATE,
    FLAG_LOUDNESS,
    FLAG_MUSIC,
    FLAG_TRACKS,
    FLAG_TRUE_PEAK,
} FlagKind;

typedef struct {
    const char* name;
    const char* value_name; // NULL when it takes no value
    size_t field;
    FlagKind kind;
    int number;
    char letter;
} Flag;

#define FIELD(name) offsetof(Options, name)

static const Flag flags[] = {
    {"--as-live", NULL, FIELD(as_live), FLAG_SWITCH, 0, 0},
    {"--bitrate", "KBPS", 0, FLAG_BIT_RATE, 0, 0},
    {"--block", "FRAMES", FIELD(block_frames), FLAG_COUNT, MAX_BLOCK_FRAMES, 0},
    {"--force", NULL, FIELD(force), FLAG_SWITCH, 0, 'f'},
    {"--format", "TYPE", 0, FLAG_FORMAT, 0, 0},
    {"--help", NULL, 0, FLAG_ACTION, ACTION_HELP, 'h'},
    {"--jobs", "COUNT", FIELD(job_count), FLAG_COUNT, MAX_JOBS, 'j'},
    {"--json", NULL, FIELD(json), FLAG_SWITCH, 0, 0},
    {"--keep-container", NULL, FIELD(keeps_containers), FLAG_SWITCH, 0, 0},
    {"--learn", "START:END", 0, FLAG_LEARN, 0, 0},
    {"--list-controls", NULL, 0, FLAG_ACTION, ACTION_LIST_CONTROLS, 0},
    {"--list-presets", NULL, 0, FLAG_ACTION, ACTION_LIST_PRESETS, 0},
    {"--loudness", "LUFS", 0, FLAG_LOUDNESS, 0, 0},
    {"--method", "NAME", FIELD(method), FLAG_TEXT, 0, 0},
    {"--music", "auto|keep|remove", 0, FLAG_MUSIC, 0, 0},
    {"--noise", "FILE", FIELD(noise_path), FLAG_TEXT, 0, 0},
    {"--output-dir", "DIR", FIELD(output_folder), FLAG_TEXT, 0, 'o'},
    {"--plot", "FILE.png", FIELD(plot_path), FLAG_TEXT, 0, 0},
    {"--plugin", "URI", FIELD(plugin_uri), FLAG_TEXT, 0, 0},
    {"--preset", "NAME", FIELD(preset), FLAG_TEXT, 0, 0},
    {"--quiet", NULL, FIELD(quiet), FLAG_SWITCH, 0, 'q'},
    {"--reference", "CLEAN", FIELD(reference_path), FLAG_TEXT, 0, 0},
    {"--residual", "FILE", FIELD(residual_path), FLAG_TEXT, 0, 0},
    {"--save-preset", "PATH", FIELD(save_preset_path), FLAG_TEXT, 0, 0},
    {"--set", "SYMBOL=VALUE", 0, FLAG_SET, 0, 0},
    {"--tracks", "LIST", 0, FLAG_TRACKS, 0, 0},
    {"--true-peak", "DB", 0, FLAG_TRUE_PEAK, 0, 0},
    {"--version", NULL, 0, FLAG_ACTION, ACTION_VERSION, 0},
};

static const char switch_letters[] = "fhq";

// Also finds a value in the same word: --jobs=4 or -j4.
static const Flag* find_flag(const char* word, const char** value, Failure* failure) {
    const size_t length = strcspn(word, "=");
    for (size_t i = 0; i < COUNT_OF(flags); ++i) {
        const Flag* flag = &flags[i];
        if (strlen(flag->name) == length && strncmp(flag->name, word, length) == 0) {
            *value = word[length] ? word + length + 1 : NULL;
            return flag;
        }
        if (word[1] == flag->letter &&
            (!word[2] || (flag->kind == FLAG_COUNT && word[2] >= '0' && word[2] <= '9'))) {
            *value = word[2] ? word + 2 : NULL;
            return flag;
        }
    }
    failure_set(failure, "no option '%.200s' (a file of that name goes after --); the options are",
                word);
    for (size_t i = 0; i < COUNT_OF(flags); ++i) {
        failure_add_item(failure, i, flags[i].name);
    }
    return NULL;
}

// The whole number from 1 to `most` that the first characters spell, else 0.
static size_t whole_number(const char* text, size_t length, int most) {
    double number = 0;
    const bool is_whole =
        strspn(text, "0123456789") >= length && number_parse(text, length, &number);
    return is_whole && number <= most ? (size_t)number : 0;
}

static bool parse_count(const Flag* flag, const char* text, size_t* count, Failure* failure) {
    *count = whole_number(text, strlen(text), flag->number);
    return *count > 0 ||
           FAIL(failure, "takes a whole number from 1 to %d, not '%.200s'", flag->number, text);
}

static bool parse_bit_rate(Options* options, const char* text, Failure* failure) {
    const size_t length = strlen(text) - (strchr("kK", text[strlen(text) - 1]) != NULL);
    options->bit_rate_kbps = whole_number(text, length, MAX_BIT_RATE_KBPS);
    return options->bit_rate_kbps > 0 ||
           FAIL(failure, "takes 1 to %d kilobits a second, such as 128 or 128k, not '%.200s'",
                MAX_BIT_RATE_KBPS, text);
}

static bool parse_loudness(Options* options, const char* text, Failure* failure) {
    options->sets_loudness = true;
    options->limits_true_peaks = true;
    return (number_parse(text, strlen(text), &options->loudness_lufs) &&
            options->loudness_lufs >= QUIETEST_LUFS && options->loudness_lufs <= LOUDEST_LUFS) ||
           FAIL(failure, "takes %d to %d LUFS, such as -16, not '%.200s'%s", QUIETEST_LUFS,
                LOUDEST_LUFS, text, number_hint(text));
}

static bool parse_true_peak(Options* options, const char* text, Failure* failure) {
    options->limits_true_peaks = true;
    return (number_parse(text, strlen(text), &options->true_peak_dbtp) &&
            options->true_peak_dbtp >= LOWEST_PEAK_DBTP && options->true_peak_dbtp <= 0) ||
           FAIL(failure, "takes %d to 0 dBTP, such as -3, not '%.200s'%s", LOWEST_PEAK_DBTP, text,
                number_hint(text));
}

static bool parse_music(Options* options, const char* text, Failure* failure) {
    static const char* const names[] = {
        [MUSIC_AUTO] = "auto", [MUSIC_KEEP] = "keep", [MUSIC_REMOVE] = "remove"};
    for (size_t i = 0; i < COUNT_OF(names); ++i) {
        if (strcasecmp(text, names[i]) == 0) {
            options->music = (Music)i;
            return true;
        }
    }
    return FAIL(failure, "takes auto, keep or remove, not '%.200s'", text);
}

static bool parse_tracks(Options* options, const char* text, Failure* failure) {
    for (const char* item = text;; ++item) {
        const size_t length = strcspn(item, ",");
        const size_t number = whole_number(item, length, MAX_TRACKS);
        if (number == 0) {
            return FAIL(failure, "takes audio tracks from 1 to %d, such as 2 or 1,3, not '%.200s'",
                        MAX_TRACKS, text);
        }
        options->track_bits |= UINT64_C(1) << (number - 1);
        item += length;
        if (!*item) {
            return true;
        }
    }
}

static bool parse_span(Options* options, const char* text, Failure* failure) {
    const char* colon = strchr(text, ':');
    if (!colon || !number_parse(text, (size_t)(colon - text), &options->learn_start_s) ||
        !number_parse(colon + 1, strlen(colon + 1), &options->learn_end_s)) {
        return FAIL(failure, "takes START:END in seconds, such as 0:1.5, not '%.200s'%s", text,
                    number_hint(text));
    }
    options->learns = true;
    return (options->learn_start_s >= 0 && options->learn_end_s > options->learn_start_s &&
            options->learn_end_s <= 1e9) ||
           FAIL(failure, "needs 0 <= START < END, in seconds of the input, not '%.200s'", text);
}

static bool apply_valued(Options* options, const Flag* flag, const char* value, Failure* failure) {
    void* field = (char*)options + flag->field;
    if (!value || !*value) {
        return FAIL(failure, "needs a value: %s %s", flag->name, flag->value_name);
    }
    switch (flag->kind) {
    case FLAG_COUNT:
        return parse_count(flag, value, field, failure);
    case FLAG_SET:
        options->settings.items[options->settings.count++] = value;
        return strchr(value, '=') ||
               FAIL(failure, "takes SYMBOL=VALUE, such as reduction=12, not '%.200s'", value);
    case FLAG_LEARN:
        return parse_span(options, value, failure);
    case FLAG_FORMAT:
        return format_parse(value, &options->format, failure);
    case FLAG_BIT_RATE:
        return parse_bit_rate(options, value, failure);
    case FLAG_LOUDNESS:
        return parse_loudness(options, value, failure);
    case FLAG_TRUE_PEAK:
        return parse_true_peak(options, value, failure);
    case FLAG_MUSIC:
        return parse_music(options, value, failure);
    case FLAG_TRACKS:
        return parse_tracks(options, value, failure);
    default:
        *(const char**)field = value;
        return strncmp(value, "--", 2) != 0 ||
               FAIL(failure, "needs its %s before '%.200s'", flag->value_name, value);
    }
}

static bool apply(Options* options, const Flag* flag, const char* value, Failure* failure) {
    if (flag->value_name) {
        return apply_valued(options, flag, value, failure);
    }
    if (flag->kind == FLAG_SWITCH) {
        *(bool*)((char*)options + flag->field) = true;
    } else if (flag->number > (int)options->action) {
        options->action = (Action)flag->number;
    }
    return !value || FAIL(failure, "takes no value");
}

static bool check_batch(const Options* options, Failure* failure) {
    if (options->plot_path || options->residual_path || options->reference_path ||
        options->save_preset_path) {
        return FAIL(failure, "--plot, --residual, --reference and --save-preset work on one "
                             "INPUT OUTPUT pair, not with -o");
    }
    bool has_pipe = path_is_standard(options->output_folder);
    for (size_t i = 0; i < options->operands.count; ++i) {
        has_pipe |= path_is_standard(options->operands.items[i]);
    }
    if (has_pipe) {
        return FAIL(failure, "-o takes files and folders, not '-'; for a pipe, give INPUT OUTPUT");
    }
    return options->operands.count > 0 || FAIL(failure, "-o DIR needs files or folders to clean");
}

static bool is_standard(const char* path) {
    return path && path_is_standard(path);
}

static bool check_single(const Options* options, Failure* failure) {
    const size_t count = options->operands.count;
    if (count > 2) {
        return FAIL(failure, "expected INPUT OUTPUT but got %zu names; for many files, use -o DIR",
                    count);
    }
    const bool only_saves = options->save_preset_path && !options->plot_path &&
                            !options->residual_path && !options->reference_path;
    if (count < 2 && !(only_saves && count == (options->learns ? 1 : 0))) {
        return FAIL(failure, "expected INPUT OUTPUT, or -o DIR INPUT...; see kalm-render --help");
    }
    if (options->plot_path && !is_standard(options->plot_path) &&
        !path_has_extension(options->plot_path, "png")) {
        return FAIL(failure, "--plot: writes PNG, so '%.200s' must end in .png",
                    options->plot_path);
    }
    const int pipe_count = (count > 0 && is_standard(options->operands.items[0])) +
                           is_standard(options->noise_path) + is_standard(options->reference_path);
    return pipe_count < 2 || FAIL(failure, "only one input can be '-', standard input");
}

static bool check(const Options* options, Failure* failure) {
    if (options->action >= ACTION_VERSION) {
        return true;
    }
    if (options->method && options->plugin_uri &&
        strcmp(options->plugin_uri, KALM_URI_CLASSIC) != 0) {
        return FAIL(failure, "--method belongs to " KALM_URI_CLASSIC "; leave out --plugin");
    }
    if (options->action != ACTION_RENDER) {
        return true;
    }
    if (options->learns && options->noise_path) {
        return FAIL(failure, "--learn and --noise each give a noise profile; choose one");
    }
    for (size_t i = 0; i < options->operands.count; ++i) {
        if (!*options->operands.items[i]) {
            return FAIL(failure, "a file name is empty");
        }
    }
    return options->output_folder ? check_batch(options, failure) : check_single(options, failure);
}

// Takes the switches off the front of a word such as -qf or -qj4, and leaves its last option.
static const char* apply_leading_switches(Options* options, const char* word, char* room,
                                          size_t size) {
    const size_t count =
        strspn(word + 1, switch_letters) - (word[1 + strspn(word + 1, switch_letters)] == '\0');
    Failure ignored;
    const char* value = NULL;
    if (count == 0 || word[1 + count] == '-' ||
        snprintf(room, size, "-%s", word + 1 + count) >= (int)size ||
        !find_flag(room, &value, &ignored)) {
        return word;
    }
    for (size_t i = 1; i <= count; ++i) {
        apply(options, find_flag((const char[]){'-', word[i], '\0'}, &value, &ignored), NULL,
              &ignored);
    }
    return room;
}

bool arguments_parse(Options* options, size_t count, const char* const* arguments,
                     Failure* failure) {
    *options = (Options){.operands = {allocate(count, sizeof(char*)), 0},
                         .settings = {allocate(count, sizeof(char*)), 0},
                         .loudness_lufs = NAN,
                         .true_peak_dbtp = USUAL_PEAK_DBTP,
                         .block_frames = DEFAULT_BLOCK_FRAMES};
    bool flags_have_ended = false;
    for (size_t i = 0; i < count; ++i) {
        const char* word = arguments[i];
        if (flags_have_ended || word[0] != '-' || !word[1]) {
            options->operands.items[options->operands.count++] = word;
            continue;
        }
        if (strcmp(word, "--") == 0) {
            flags_have_ended = true;
            continue;
        }
        const char* value = NULL;
        char last[32];
        word = apply_leading_switches(options, word, last, sizeof last);
        const Flag* flag = find_flag(word, &value, failure);
        if (!flag) {
            return false;
        }
        if (flag->value_name && !value && i + 1 < count) {
            value = arguments[++i];
        }
        if (!apply(options, flag, value, failure)) {
            failure_name(failure, flag->name);
            return false;
        }
    }
    return check(options, failure);
}

void arguments_release(Options* options) {
    free(options->operands.items);
    free(options->settings.items);
}
