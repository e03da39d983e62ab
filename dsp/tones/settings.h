// What the user's controls tell the tone canceller. None of it bears on the DC offset.
#ifndef KALM_TONES_SETTINGS_H
#define KALM_TONES_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>

// May change at any hop. All zero is the default.
typedef struct {
    bool expects_mains;   // take hum sooner, on less evidence, and to more harmonics
    bool spares_notes;    // let a tone that sets in later last longer than a note before it goes
    const float* profile; // a held profile's density in each bin, or NULL: only its tones go
    size_t profile_bin_count;
} TonesSettings;

#endif
