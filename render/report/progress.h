// A progress bar with the time left, on standard error if that is a terminal.
#ifndef KALM_RENDER_PROGRESS_H
#define KALM_RENDER_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool is_wanted;
    bool is_shown;
    double start_s;
    double drawn_s;
} Progress;

Progress progress_start(bool quiet);

// Whether it is time to draw again.
bool progress_is_due(const Progress* progress);

// `share` runs from 0 to 1; below 0, only the note is shown.
void progress_draw(Progress* progress, double share, const char* note);

// Clears the line, for a message or for good.
void progress_hide(Progress* progress);

double progress_elapsed_s(const Progress* progress);

typedef struct {
    char text[32];
} Clock;

// As 4:05 or 1:04:05.
Clock clock_of(double seconds);

#endif
