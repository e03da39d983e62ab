// --plot, --residual and --reference. They see the cleaning alone, before any gain or limiting.
#ifndef KALM_RENDER_OBSERVERS_H
#define KALM_RENDER_OBSERVERS_H

#include "audio/writer.h"
#include "job/outcome.h"
#include "plot/plot.h"

// Each is NULL unless it was asked for.
typedef struct {
    Scorer* scorer;
    Plot* plot;
    Writer* residual;
    Target* plot_target;
    const char* title;
    size_t channel_count;
} Observers;

// Must be released on failure too.
bool observers_open(Observers* observers, const Options* options, const Reader* input,
                    const char* output, Target* residual, Target* plot, Failure* failure);

// Accepts zeroed observers.
void observers_release(Observers* observers);

// noise_dbfs is as for plot_add.
bool observers_add(Observers* observers, Stretch stretch, float noise_dbfs, Failure* failure);

bool observers_finish(Observers* observers, const TrackOutcome* result, Outcome* outcome);

#endif
