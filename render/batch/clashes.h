// Keeps the tasks of a plan from writing over each other's files.
#ifndef KALM_RENDER_CLASHES_H
#define KALM_RENDER_CLASHES_H

#include "batch/task.h"

// Drops a file that was named twice. Where a change of type makes two outputs alike, keeps the old
// extension in the name (talk.m4a.wav). Gives any task that still clashes a problem. Takes at least
// one task, and returns how many are left.
size_t clashes_settle(Task* tasks, size_t count);

#endif
