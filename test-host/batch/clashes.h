// Keeps the tasks of a plan from writing over each other's files.
#ifndef KALM_RENDER_CLASHES_H
#define KALM_RENDER_CLASHES_H

#include "batch/plan.h"

// Drops a file that was named twice. Where a change of type makes two outputs alike, keeps the old
// extension in the name (talk.m4a.wav). Gives any task that still clashes a problem.
void plan_settle_clashes(Plan* plan);

#endif
