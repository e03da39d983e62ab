// Tells whether a recording holds speech. It asks a denoiser of its own, so the answer does not
// depend on the plugin or the controls that do the cleaning.
#ifndef KALM_RENDER_SPEECH_FINDER_H
#define KALM_RENDER_SPEECH_FINDER_H

#include "job/recipe.h"

typedef struct {
    Rack rack;
    size_t reading_frames;
    size_t heard_frames;
    size_t run_readings; // of speech, up to now
    size_t speech_readings;
} SpeechFinder;

// Listens to the opening, and rewinds the input. Must be released on failure too.
bool speech_finder_init(SpeechFinder* finder, const Recipe* recipe, Reader* input,
                        Failure* failure);

// Accepts a zeroed finder.
void speech_finder_release(SpeechFinder* finder);

void speech_finder_add(SpeechFinder* finder, const double* samples, size_t frame_count);
bool speech_finder_has_found(const SpeechFinder* finder);

#endif
