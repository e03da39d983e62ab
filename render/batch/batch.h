// -o: many files at a time.
#ifndef KALM_RENDER_BATCH_H
#define KALM_RENDER_BATCH_H

#include "job/recipe.h"

// Reports each file and sums up. True when none failed.
bool batch_run(const Recipe* recipe);

#endif
