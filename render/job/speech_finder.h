// Tells whether a recording holds speech. It asks a denoiser of its own, so the answer does not
// depend on the plugin or the controls that do the cleaning.
#ifndef KALM_RENDER_SPEECH_FINDER_H
#define KALM_RENDER_SPEECH_FINDER_H

#include "job/recipe.h"

enum {
    SPEECH_READINGS_PER_S = 20,
};

typedef struct {
    Rack rack;
    double* cleaned;     // a reading's frames, after the last frame of the one before
    double input_energy; // of this reading so far
    // Of the last second.
    double input_energies[SPEECH_READINGS_PER_S];
    double cleaned_energies[SPEECH_READINGS_PER_S];
    size_t reading_frames;
    size_t heard_frames;
    // For how many more readings the meter, and a rise of the input, count.
    size_t heard_hold;
    size_t rise_hold;
    bool was_speech;        // at the last reading
    double speech_readings; // each by how sure it is
} SpeechFinder;

// Listens to the opening, and rewinds the input. Must be released on failure too.
bool speech_finder_init(SpeechFinder* finder, const Recipe* recipe, Reader* input,
                        Failure* failure);

// Accepts a zeroed finder.
void speech_finder_release(SpeechFinder* finder);

void speech_finder_add(SpeechFinder* finder, const double* samples, size_t frame_count);
bool speech_finder_has_found(const SpeechFinder* finder);

#endif
