// Tells people, and with --json programs, what became of a file.
#ifndef KALM_RENDER_REPORT_H
#define KALM_RENDER_REPORT_H

#include "job/outcome.h"

// One line on standard error.
void report_failure(const Failure* failure);
void report_warnings(const Warnings* warnings);

// Scores and records go to standard output, unless a file is being written there.
void report_outcome(const Options* options, const char* input, const char* output,
                    const Outcome* outcome);

#endif
