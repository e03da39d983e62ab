#include "presets.h"

#include <kalm.h>
#include <string.h>

static const char* const preset_controls[] = {"reduction", "tuning",     "noise_type",
                                              "dereverb",  "keep_music", "bleed"};

static const Preset presets[] = {
    {"hiss",
     "Hiss",
     "Steady hiss from a preamplifier, tape or radio.",
     {{"noise_type", KALM_NOISE_HISS}}},
    {"fan",
     "Fan and air conditioning",
     "Steady rumble and whirr from fans and ventilation.",
     {{"noise_type", KALM_NOISE_FAN}}},
    {"hum",
     "Mains hum",
     "Hum and buzz at 50 or 60 Hz and their harmonics.",
     {{"noise_type", KALM_NOISE_HUM}}},
    {"car", "Car", "Engine and road noise inside a car.", {{"noise_type", KALM_NOISE_CAR}}},
    {"street",
     "Street",
     "Passing traffic and other outdoor noise.",
     {{"noise_type", KALM_NOISE_STREET}}},
    {"train",
     "Train",
     "Rumble and clatter in a train or station.",
     {{"noise_type", KALM_NOISE_TRAIN}}},
    {"babble", "Babble", "Many voices in the background.", {{"noise_type", KALM_NOISE_BABBLE}}},
    {"factory", "Factory", "Machines and workshop noise.", {{"noise_type", KALM_NOISE_FACTORY}}},
    {"cockpit",
     "Cockpit",
     "Loud engine and wind noise in an aircraft.",
     {{"noise_type", KALM_NOISE_COCKPIT}}},
    {"keyboard", "Keyboard", "Typing and mouse clicks.", {{"noise_type", KALM_NOISE_KEYBOARD}}},
    {"household",
     "Household",
     "Dishes, doors, taps and appliances.",
     {{"noise_type", KALM_NOISE_HOUSEHOLD}}},
    {"gentle",
     "Gentle",
     "The least change to the voice.",
     {{"noise_type", KALM_NOISE_ANY}, {"reduction", 8}}},
    // A trace of the room sounds less like a gate between words, and a voice that is fully dry
    // sounds cut out.
    {"podcast",
     "Podcast",
     "A voice in a room at home, with the opening tune and stings kept.",
     {{"reduction", 30}, {"dereverb", 30}, {"keep_music", 1}}},
    {"echoing-room",
     "Echoing room",
     "A voice far from the microphone in a bare room.",
     {{"dereverb", 100}}},
    // Publishers want a floor under -60 dBFS, and refuse dead silence. This brings noise of up to
    // -37 dBFS under that, and leaves a quiet room's above what 16 bits can hold.
    {"audiobook", "Audiobook", "Leaves a quiet, natural floor in the pauses.", {{"reduction", 24}}},
    // Recognisers are trained on noise, and are hurt more by a changed voice. Half of the input is
    // left in the output.
    {"transcription",
     "Transcription",
     "For speech recognition: takes off a little noise, and spares every word.",
     {{"reduction", 6}, {"tuning", 50}}},
    {"two-microphones",
     "Two microphones",
     "One speaker on each side, each heard in the other's microphone.",
     {{"bleed", 1}}},
};

const Preset* preset_at(size_t index) {
    return index < sizeof presets / sizeof *presets ? &presets[index] : NULL;
}

const Preset* preset_for(unsigned channel_count, size_t index) {
    for (size_t i = 0; preset_at(i); i++) {
        const bool fits = channel_count > 1 || preset_value(&presets[i], "bleed", 0.0F) == 0.0F;
        if (fits && index-- == 0) {
            return &presets[i];
        }
    }
    return NULL;
}

const Preset* program_at(unsigned channel_count, size_t index) {
    static const Preset defaults = {"default", "Default", "For speech in any noise.", {{NULL, 0}}};
    return index == 0 ? &defaults : preset_for(channel_count, index - 1);
}

bool presets_set_control(const char* symbol) {
    for (size_t i = 0; i < sizeof preset_controls / sizeof *preset_controls; i++) {
        if (strcmp(preset_controls[i], symbol) == 0) {
            return true;
        }
    }
    return false;
}

float preset_value(const Preset* preset, const char* symbol, float default_value) {
    for (size_t i = 0; i < PRESET_MAX_SETTINGS && preset->settings[i].symbol; i++) {
        if (strcmp(preset->settings[i].symbol, symbol) == 0) {
            return preset->settings[i].value;
        }
    }
    return default_value;
}
