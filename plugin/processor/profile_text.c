#include "profile_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// RFC 4648, section 4.
static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static void encode(const uint8_t* bytes, size_t size, char* text) {
    for (size_t start = 0; start < size; start += 3) {
        uint32_t group = 0;
        for (size_t i = start; i < start + 3; i++) {
            group = group << 8 | (i < size ? bytes[i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            *text++ = start + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=';
        }
    }
    *text = '\0';
}

static bool decode(const char* text, ProcessorState* state) {
    const size_t length = strspn(text, digits);
    const char* padding = text + length;
    state->profile_size = length * 3 / 4;
    if (padding[strspn(padding, "=")] != '\0' || state->profile_size > sizeof state->profile ||
        (state->profile_size == 0 && *text != '\0')) {
        return false;
    }
    for (size_t i = 0; i < state->profile_size; i++) {
        const char* pair = text + i * 4 / 3;
        const ptrdiff_t bits =
            (strchr(digits, pair[0]) - digits) << 6 | (strchr(digits, pair[1]) - digits);
        state->profile[i] = (uint8_t)(bits >> (4 - 2 * (i % 3)));
    }
    return true;
}

void profile_text_save(Processor* processor, char text[PROFILE_TEXT_BYTES]) {
    ProcessorState state;
    processor_save(processor, &state);
    const int length = snprintf(text, PROFILE_TEXT_BYTES, "1:%d:", state.is_trigger_on);
    encode(state.profile, state.profile_size, text + length);
}

KalmStatus profile_text_restore(Processor* processor, const char* text) {
    char* rest = NULL;
    const long version = strtol(text, &rest, 10);
    if (version > 1) {
        return KALM_ERROR_PROFILE_NEWER;
    }
    ProcessorState state = {.is_trigger_on = strncmp(rest, ":1:", 3) == 0};
    if (version != 1 || (!state.is_trigger_on && strncmp(rest, ":0:", 3) != 0) ||
        !decode(rest + 3, &state)) {
        return KALM_ERROR_PROFILE_DAMAGED;
    }
    return processor_restore(processor, &state);
}
