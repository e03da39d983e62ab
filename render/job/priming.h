// Lets the denoiser hear the start of a file before it cleans the first sample.
#ifndef KALM_RENDER_PRIMING_H
#define KALM_RENDER_PRIMING_H

#include "audio/reader.h"
#include "core/rack.h"

// Runs the opening through the rack, and rewinds the input.
bool prime(Rack* rack, Reader* input, Failure* failure);

#endif
