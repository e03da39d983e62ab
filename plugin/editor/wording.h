// The editor's words. Those of a control come from the port description.
#ifndef KALM_EDITOR_WORDING_H
#define KALM_EDITOR_WORDING_H

#include "scene.h"
#include "state.h"

// Writes the scene's status, readouts, delay, help and what it says of the profile.
void word_scene(Scene* scene, const Editor* editor);

void word_tone(char* text, size_t size, const KalmTone* tone);

const char* widget_label(Widget widget, const Port* port);

// A knob's value without its unit.
void word_value(char* text, size_t size, const Port* port, float value);

// A whole number, with a true minus sign.
void word_number(char* text, size_t size, double value, const char* suffix);

#endif
