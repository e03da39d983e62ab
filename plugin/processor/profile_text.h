// A processor's state as the text that VST and CLAP projects hold: "VERSION:TRIGGER:BASE64", where
// the version is 1, the trigger 0 or 1, and the rest the noise profile, if there is one.
#ifndef KALM_PLUGIN_PROCESSOR_PROFILE_TEXT_H
#define KALM_PLUGIN_PROCESSOR_PROFILE_TEXT_H

#include "processor.h"

#define PROFILE_TEXT_KEY "profile"

enum {
    PROFILE_TEXT_BYTES = 4 + 4 * ((KALM_MAX_PROFILE_BYTES + 2) / 3) + 1,
};

// These keep the contracts of processor_save and processor_restore.
void profile_text_save(Processor* processor, char text[PROFILE_TEXT_BYTES]);
KalmStatus profile_text_restore(Processor* processor, const char* text);

#endif
