// Puts cleaned tracks into a container, beside everything else that the original holds.
#ifndef KALM_RENDER_REMUX_H
#define KALM_RENDER_REMUX_H

#include "base/warnings.h"
#include "ffmpeg/containers.h"
#include "ffmpeg/media.h"

// An encoded track, alone in a file of the same container.
typedef struct {
    const Media* media; // NULL for a track that is copied from the original
    double origin_s;    // the time in that file which belongs at the original's origin
} NewTrack;

typedef struct {
    const char* name; // of the output, for messages
    const Container* container;
    const Media* original;
    const NewTrack* tracks; // one for each of the original's
    bool has_listed_tags;   // the original has tags of the kind that taggers read
    bool is_relevelled;     // the tracks get another loudness
} Remux;

// Finds out at once whether the container takes what is to be copied. `is_replaced` has a flag for
// each track, and `tracks` is not looked at. Messages name the file.
bool remux_check(const Remux* remux, const bool* is_replaced, Failure* failure);

// These fill an open file, and warn of all that it then lacks. Messages name the file.
bool remux_write(const Remux* remux, int file, Failure* failure);
bool remux_review(const Remux* remux, int file, Warnings* warnings, Failure* failure);

#endif
