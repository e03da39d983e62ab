#include "report/progress.h"

#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 24,
};

static const double redraw_s = 0.1;

static double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_start(bool quiet) {
    return (Progress){.is_wanted = !quiet && isatty(STDERR_FILENO), .start_s = now_s()};
}

double progress_elapsed_s(const Progress* progress) {
    return now_s() - progress->start_s;
}

bool progress_is_due(const Progress* progress) {
    return progress->is_wanted && (!progress->is_shown || now_s() - progress->drawn_s >= redraw_s);
}

Clock clock_of(double seconds) {
    const long whole = lrint(fmin(seconds, 1e9));
    Clock clock;
    if (whole >= 3600) {
        snprintf(clock.text, sizeof clock.text, "%ld:%02ld:%02ld", whole / 3600, whole / 60 % 60,
                 whole % 60);
    } else {
        snprintf(clock.text, sizeof clock.text, "%ld:%02ld", whole / 60, whole % 60);
    }
    return clock;
}

// A line that wrapped could not be drawn over.
static int usable_columns(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1 : 79;
}

void progress_draw(Progress* progress, double share, const char* note) {
    char line[256];
    if (share < 0) {
        snprintf(line, sizeof line, "%s", note);
    } else {
        char bar[BAR_WIDTH + 1] = "";
        for (int i = 0; i < BAR_WIDTH; ++i) {
            bar[i] = i < (int)(share * BAR_WIDTH) ? '#' : '.';
        }
        const double elapsed_s = progress_elapsed_s(progress);
        const bool can_estimate = share > 0.02 || (share > 0 && elapsed_s > 1);
        const Clock left =
            can_estimate ? clock_of(elapsed_s * (1 - share) / share) : (Clock){"-:--"};
        snprintf(line, sizeof line, "[%s] %3d%%  %s left  %s", bar, (int)(100 * share), left.text,
                 note);
    }
    fprintf(stderr, "\r%.*s\033[K", usable_columns(), line);
    progress->is_shown = true;
    progress->drawn_s = now_s();
}

void progress_hide(Progress* progress) {
    if (progress->is_shown) {
        fputs("\r\033[K", stderr);
        progress->is_shown = false;
    }
}
