// --save-preset: a Turtle file or, for a path that ends in .lv2, a bundle that DAWs find.
#ifndef KALM_RENDER_PRESET_SAVING_H
#define KALM_RENDER_PRESET_SAVING_H

#include "audio/target.h"
#include "job/recipe.h"

typedef struct {
    char* label;
    char* path;
    char* manifest_path; // NULL without a bundle
    char* new_folder;    // a bundle that was not there before
} PresetSaver;

// Opens the targets. Must be released on failure too.
bool preset_saver_open(PresetSaver* saver, const Options* options, Target* preset, Target* manifest,
                       Failure* failure);

// Writes the controls and the state of an instance.
bool preset_saver_write(const PresetSaver* saver, const Recipe* recipe, Effect* effect,
                        Target* preset, Target* manifest, Failure* failure);

// Call once the targets are closed. Accepts a zeroed saver.
void preset_saver_release(PresetSaver* saver);

#endif
