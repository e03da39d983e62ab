// Notes on an output which input it was made from, so that a later run can tell what is done.
#ifndef KALM_RENDER_ORIGIN_H
#define KALM_RENDER_ORIGIN_H

#include <stdbool.h>

typedef struct {
    bool is_from_input;
    bool is_unchanged; // it is as it was written, from whichever input
} Origin;

// Files are known by their content, so they may be moved or renamed in between.
void origin_note(const char* input, const char* output);
Origin origin_of(const char* input, const char* output);

#endif
