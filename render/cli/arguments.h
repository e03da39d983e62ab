// Reads the command line. Parsing looks at no file and no plugin.
#ifndef KALM_RENDER_ARGUMENTS_H
#define KALM_RENDER_ARGUMENTS_H

#include "job/options.h"

// `arguments` leaves out the program's name. The options must be released on failure too.
bool arguments_parse(Options* options, size_t count, const char* const* arguments,
                     Failure* failure);
void arguments_release(Options* options);

#endif
