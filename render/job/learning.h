// Measures a noise profile with the plugin's `learn` switch.
#ifndef KALM_RENDER_LEARNING_H
#define KALM_RENDER_LEARNING_H

#include "job/recipe.h"

// Learns from the span of the input that --learn names, and rewinds. Messages name the file.
bool learn_from_span(const Recipe* recipe, Reader* input, NoiseProfile* profile, Failure* failure);

// Learns from the whole of a recording. Messages name the file.
bool learn_from_file(const Recipe* recipe, const char* path, NoiseProfile* profile,
                     Warnings* warnings, Failure* failure);

#endif
