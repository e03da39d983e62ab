// A plugin's control ports as its Turtle describes them, and the values that they take.
#ifndef KALM_HOST_CONTROLS_H
#define KALM_HOST_CONTROLS_H

#include "core/host.h"

typedef struct {
    float value;
    char* label;
} Choice;

typedef struct {
    char* symbol;
    char* comment; // the port's name, when it has no comment
    char* unit;    // with a leading space, or empty
    bool is_input;
    bool is_switch;
    bool is_whole;
    bool is_enumeration;
    float minimum; // infinite where the Turtle gives no bound in absolute terms
    float maximum;
    float initial;
    Choice* choices; // in rising order
    size_t choice_count;
} Control;

typedef struct {
    Control* items;
    size_t count;
} Controls;

Controls controls_read(Host* host, const LilvPlugin* plugin);
void controls_free(Controls* controls);

// Finds the input whose symbol is the first `length` characters, or lists the symbols there are.
const Control* controls_find(const Controls* controls, const char* symbol, size_t length,
                             Failure* failure);

// Reads a number in range, a choice's label or a word that only it has, or a switch's on or off.
bool control_parse(const Control* control, const char* text, float* value, Failure* failure);

// Fails for a value that control_parse would refuse.
bool control_check(const Control* control, float value, Failure* failure);

// Adds what the control takes, such as "0 to 40 dB", to a message.
void control_describe_values(const Control* control, Failure* message);

#endif
