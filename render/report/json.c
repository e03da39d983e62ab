#include "report/json.h"

#include "core/utf8.h"

#include <math.h>
#include <stdlib.h>

void json_text(FILE* file, const char* prefix, const char* text) {
    char* valid = utf8_mended(text);
    fprintf(file, "%s\"", prefix);
    for (const unsigned char* letter = (const unsigned char*)valid; *letter; ++letter) {
        if (*letter < ' ') {
            fprintf(file, "\\u%04x", *letter);
        } else {
            fprintf(file, "%s%c", *letter == '"' || *letter == '\\' ? "\\" : "", *letter);
        }
    }
    fputc('"', file);
    free(valid);
}

void json_number(FILE* file, const char* prefix, double number) {
    if (isfinite(number)) {
        fprintf(file, "%s%.3f", prefix, number);
    } else {
        fprintf(file, "%snull", prefix);
    }
}
