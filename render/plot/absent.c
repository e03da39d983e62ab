// Takes the place of the plot in a build without cairo.
#include "plot/plot.h"

static const char absence[] = "--plot: this kalm-render was built without cairo; install its "
                              "development files (libcairo2-dev) and build again";

Plot* plot_new(int rate_hz, size_t channel_count, Failure* failure) {
    (void)rate_hz, (void)channel_count;
    failure_set(failure, "%s", absence);
    return NULL;
}

void plot_free(Plot* plot) {
    (void)plot;
}

void plot_add(Plot* plot, Stretch stretch, float noise_dbfs) {
    (void)plot, (void)stretch, (void)noise_dbfs;
}

bool plot_write(Plot* plot, const char* title, const MusicPassage* passages, size_t passage_count,
                Target* target, Failure* failure) {
    (void)plot, (void)title, (void)passages, (void)passage_count, (void)target;
    return FAIL(failure, "%s", absence);
}
