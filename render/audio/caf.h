// libsndfile refuses a CAF file whose audio chunk has no size, or one beyond the file's end.
#ifndef KALM_RENDER_CAF_H
#define KALM_RENDER_CAF_H

#include "audio/source.h"

// Shows libsndfile the size that is really there. Returns whether more was promised. Leaves any
// other kind of file alone.
bool caf_mend_size(Source* source);

#endif
