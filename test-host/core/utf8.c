#include "core/utf8.h"

#include "core/memory.h"

#include <stdint.h>
#include <string.h>

// Of the character at `bytes`, or 0 if it is malformed, overlong or a surrogate.
static size_t character_size(const unsigned char* bytes) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
        return 0;
    }
    const size_t size = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x7F >> size);
    for (size_t i = 1; i < size; ++i) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3F);
    }
    return code >= least[size] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? size : 0;
}

char* utf8_mended(const char* text) {
    static const char replacement[] = {'\xEF', '\xBF', '\xBD'};
    char* copy = allocate(sizeof replacement * strlen(text) + 1, 1);
    for (char* end = copy; *text;) {
        const size_t size = character_size((const unsigned char*)text);
        end = size ? mempcpy(end, text, size) : mempcpy(end, replacement, sizeof replacement);
        text += size ? size : 1;
    }
    return copy;
}
