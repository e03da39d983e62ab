// Which files -o cleans, and where each goes.
#ifndef KALM_RENDER_PLAN_H
#define KALM_RENDER_PLAN_H

#include "batch/task.h"
#include "job/options.h"

typedef struct {
    Task* tasks; // in the order of the arguments, and by name within a folder
    size_t count;
    size_t capacity;
    size_t other_file_count; // in the folders, and not audio
    bool is_among_inputs;    // the output folder lies inside an input folder
} Plan;

// No task without a problem shares its output with another, or has an input as its output.
// Names each file that it leaves out. The plan must be released on failure too.
bool plan_make(Plan* plan, const Options* options, Failure* failure);
void plan_release(Plan* plan);

#endif
