// All that is to be seen at one moment. A part is drawn again only when its bytes have changed, so
// no code has to remember what an event spoils.
#ifndef KALM_EDITOR_SCENE_H
#define KALM_EDITOR_SCENE_H

#include "controls.h"
#include "graph/level_graph.h"
#include "graph/spectrum_graph.h"

typedef struct {
    float value;
    int hovered_choice;
    bool is_hovered;
    bool is_focused;
    bool is_available;
    bool is_idle;
} WidgetLook;

// A few words after a lamp, which is filled or hollow.
typedef struct {
    char text[64];
    uint32_t colour;
    bool is_lit;
} Notice;

typedef struct {
    char noise[24];
    char removed[24];
} Readouts;

typedef struct {
    char label[24];
    float frequency_hz;
} ToneMark;

typedef struct {
    size_t count;
    ToneMark marks[KALM_MAX_TONES]; // the loudest first
} ToneMarks;

typedef struct {
    Widget widget;
    int highlighted;
    int chosen;
} MenuLook;

typedef struct {
    Notice status;
    ToneMarks tones;
    SpectrumGraph spectrum;
    Readouts readouts;
    LevelGraph levels;
    WidgetLook widgets[WIDGET_COUNT];
    char delay[24];
    Notice profile_state;
    char profile_hint[128];
    char help[320];
    MenuLook menu;
} Scene;

#endif
