// Takes one input through the plugin to its output, with all that the options ask for besides.
#ifndef KALM_RENDER_JOB_H
#define KALM_RENDER_JOB_H

#include "job/outcome.h"
#include "job/recipe.h"

// Without an output, or with neither, it only saves the preset. Either every file that was asked
// for appears, or none.
void job_run(const Recipe* recipe, const char* input, const char* output, Watcher watcher,
             Outcome* outcome);

#endif
