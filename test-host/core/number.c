#include "core/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool number_parse(const char* text, size_t length, double* number) {
    if (length == 0 || strspn(text, "0123456789+-.eE") != length) {
        return false;
    }
    char* end = NULL;
    *number = strtod(text, &end);
    return end == text + length && isfinite(*number);
}

const char* number_hint(const char* text) {
    return strchr(text, ',') ? " (write decimals with a point)" : "";
}
