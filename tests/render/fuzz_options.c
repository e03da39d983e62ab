// A libFuzzer target. The input is a command line with one argument a line.
#include "fuzz_options.h"

#include "cli/arguments.h"
#include "core/controls.h"
#include "core/utf8.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require((condition), #condition)

// Aborts, which is what makes libFuzzer keep the input.
static void require(bool holds, const char* text) {
    if (!holds) {
        fprintf(stderr, "failed: %s\n", text);
        abort();
    }
}

static void check_message(const Failure* failure) {
    REQUIRE(failure->text[0] != '\0');
    for (const char* letter = failure->text; *letter; ++letter) {
        REQUIRE((unsigned char)*letter >= ' ');
    }
}

static void check_setting(const char* text) {
    Choice choices[] = {{0, "Any"}, {2, "Fan and air"}, {3, "Mains hum"}, {4, "hum 60"}};
    Control items[] = {
        {.symbol = "reduction", .unit = " dB", .is_input = true, .maximum = 40},
        {.symbol = "listen", .unit = "", .is_input = true, .is_switch = true, .maximum = 1},
        {.symbol = "order", .unit = "", .is_input = true, .is_whole = true, .maximum = 32},
        {.symbol = "free", .unit = "", .is_input = true, .minimum = -INFINITY, .maximum = INFINITY},
        {.symbol = "type",
         .unit = "",
         .is_input = true,
         .is_enumeration = true,
         .maximum = 4,
         .choices = choices,
         .choice_count = COUNT_OF(choices)},
        {.symbol = "latency", .unit = ""},
    };
    const Controls controls = {items, COUNT_OF(items)};
    const size_t length = strcspn(text, "=");
    REQUIRE(text[length] == '=');
    Failure failure;
    float value = NAN;
    const Control* control = controls_find(&controls, text, length, &failure);
    if (!control || !control_parse(control, text + length + 1, &value, &failure)) {
        check_message(&failure);
        return;
    }
    REQUIRE(control->is_input && !strchr(text, ','));
    REQUIRE(isfinite(value) && value >= control->minimum && value <= control->maximum);
}

static void check_accepted(const Options* options) {
    REQUIRE(options->block_frames >= 1 && options->block_frames <= MAX_BLOCK_FRAMES);
    REQUIRE(options->job_count <= MAX_JOBS);
    REQUIRE(options->bit_rate_kbps <= MAX_BIT_RATE_KBPS);
    REQUIRE(!options->sets_loudness ||
            (options->loudness_lufs >= QUIETEST_LUFS && options->loudness_lufs <= LOUDEST_LUFS));
    REQUIRE(!options->learns || (options->learn_start_s >= 0 && options->learn_end_s <= 1e9 &&
                                 options->learn_start_s < options->learn_end_s));
    if (options->action == ACTION_RENDER) {
        const size_t count = options->operands.count;
        REQUIRE(count > 0 || (!options->learns && !options->output_folder));
        REQUIRE(options->output_folder || count == 2 || (count < 2 && options->save_preset_path));
    }
    for (size_t i = 0; i < options->settings.count; ++i) {
        check_setting(options->settings.items[i]);
    }
    for (size_t i = 0; i < options->operands.count; ++i) {
        char* once = utf8_mended(options->operands.items[i]);
        char* twice = utf8_mended(once);
        REQUIRE(strcmp(once, twice) == 0);
        free(once);
        free(twice);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    // Each argument has memory of its own, so that a read past its end shows.
    char** arguments = allocate(size, sizeof *arguments);
    size_t count = 0;
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        while (end < size && data[end] != '\n') {
            ++end;
        }
        arguments[count++] = require_memory(strndup((const char*)data + start, end - start));
    }
    Options options;
    Failure failure = {""};
    if (arguments_parse(&options, count, (const char* const*)arguments, &failure)) {
        check_accepted(&options);
    } else {
        check_message(&failure);
    }
    arguments_release(&options);
    for (size_t i = 0; i < count; ++i) {
        free(arguments[i]);
    }
    free(arguments);
    return 0;
}
