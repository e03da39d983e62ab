// What of an original a container can take, and a warning of the rest.
#ifndef KALM_RENDER_LOSSES_H
#define KALM_RENDER_LOSSES_H

#include "base/warnings.h"
#include "ffmpeg/containers.h"
#include "ffmpeg/media.h"

typedef enum {
    FATE_COPIED,
    FATE_CONVERTED, // subtitles, to the container's own kind
    FATE_ATTACHED,  // cover art, which Matroska holds as a file
    FATE_LOST,
    FATE_NOT_WANTED, // the picture of a sound file, and what the muxer makes anew
} Fate;

Fate fate_of(const Container* container, const Stream* stream);

// Whether it describes the old file or its old audio, and so is not copied.
bool tag_is_stale(const char* name, bool is_relevelled);

// What a muxer keeps depends on ffmpeg's version, so the result has to tell.
void warn_of_losses(const Container* container, const Media* original, const Media* result,
                    bool compares_tags, bool is_relevelled, const char* name, Warnings* warnings);

#endif
