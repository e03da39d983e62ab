#include "wording.h"

#include "graph/palette.h"

#include <math.h>
#include <stdio.h>

const char* widget_label(Widget widget, const Port* port) {
    // Shorter than the ports' names, since their group says the rest. "Learn" would be taken for
    // something to do with the estimator "Learned".
    static const char* const labels[WIDGET_COUNT] = {
        [WIDGET_LISTEN] = "Listen", [WIDGET_BYPASS] = "Bypass", [WIDGET_LEARN] = "Capture",
        [WIDGET_HOLD] = "Hold",     [WIDGET_CLEAR] = "Clear",
    };
    return labels[widget] ? labels[widget] : port->name;
}

void word_value(char* text, size_t size, const Port* port, float value) {
    snprintf(text, size, "%.*f", port->unit == UNIT_DB ? 1 : 0, value);
}

void word_number(char* text, size_t size, double value, const char* suffix) {
    const int whole = (int)lrint(fabs(value));
    snprintf(text, size, "%s%d%s", value < 0.0 && whole > 0 ? "−" : "", whole, suffix);
}

static int word_frequency(char* text, size_t size, float frequency_hz) {
    if (frequency_hz < 999.5F) {
        return snprintf(text, size, "%.0f Hz", frequency_hz);
    }
    return snprintf(text, size, "%.3g kHz", frequency_hz / 1000.0F);
}

void word_tone(char* text, size_t size, const KalmTone* tone) {
    const size_t length = (size_t)word_frequency(text, size, tone->frequency_hz);
    if (tone->harmonic_count > 1) {
        snprintf(text + length, size - length, " ×%u", tone->harmonic_count);
    }
}

static bool is_on(const Editor* editor, Widget widget) {
    return editor->controls.values[widget] > 0.0F;
}

static void announce(Notice* notice, const char* text, uint32_t colour, bool is_lit) {
    snprintf(notice->text, sizeof notice->text, "%s", text);
    notice->colour = colour;
    notice->is_lit = is_lit;
}

// The first control that is turned on or up and yet does nothing, or WIDGET_NONE.
static Widget idle_widget(const Editor* editor) {
    Widget widget = 0;
    while (widget < WIDGET_COUNT &&
           !(is_on(editor, widget) && controls_why_idle(&editor->controls, widget))) {
        widget++;
    }
    return widget;
}

static void word_idleness(char* text, size_t size, const Controls* controls, Widget widget) {
    const Port* port = controls->ports[widget];
    snprintf(text, size, "%s %s",
             port->choices ? port->choices[(int)controls->values[widget]].label : port->name,
             controls_why_idle(controls, widget));
}

static void word_work(Notice* status, const Editor* editor) {
    const Widget idle = idle_widget(editor);
    const bool reduces = is_on(editor, WIDGET_REDUCTION);
    if (reduces && editor->monitor.hears_music && !is_on(editor, WIDGET_KEEP_MUSIC)) {
        announce(status, "Removing music: Keep music would spare it", COLOUR_NOISE, true);
    } else if (idle != WIDGET_NONE) {
        announce(status, "", COLOUR_NOISE, false);
        word_idleness(status->text, sizeof status->text, &editor->controls, idle);
    } else if (!reduces && (is_on(editor, WIDGET_DEREVERB) || is_on(editor, WIDGET_BLEED))) {
        announce(status,
                 is_on(editor, WIDGET_BLEED) ? "Removing bleed, keeping the noise"
                                             : "Removing echo, keeping the noise",
                 COLOUR_OUTPUT, true);
    } else if (!reduces) {
        announce(status, "Reduction is at 0 dB", COLOUR_LABEL, false);
    } else {
        announce(status, editor->monitor.hears_music ? "Keeping music" : "Removing noise",
                 COLOUR_OUTPUT, true);
    }
}

static void word_status(Notice* status, const Editor* editor) {
    if (is_on(editor, WIDGET_BYPASS)) {
        announce(status, "Bypassed", COLOUR_NOISE, false);
    } else if (is_on(editor, WIDGET_LISTEN)) {
        announce(status, "Playing only what is removed", COLOUR_NOISE, true);
    } else if (!editor->monitor.is_live) {
        announce(status, "Waiting for the host's audio", COLOUR_LABEL, false);
    } else if (editor->monitor.is_silent) {
        announce(status, "The input is silent", COLOUR_LABEL, false);
    } else if (is_on(editor, WIDGET_LEARN)) {
        announce(status, "Capturing the noise", COLOUR_PROFILE, true);
    } else {
        word_work(status, editor);
    }
}

static void word_readouts(Readouts* readouts, const Monitor* monitor) {
    if (monitor->is_silent) {
        *readouts = (Readouts){"–", "–"};
    } else {
        word_number(readouts->noise, sizeof readouts->noise, monitor->noise_dbfs, " dBFS");
        word_number(readouts->removed, sizeof readouts->removed, monitor->removed_db, " dB");
    }
}

static const char* word_learning(Notice* state, const Monitor* monitor) {
    const unsigned tenths = monitor->learned_count * 10 / READINGS_PER_SECOND;
    char text[sizeof state->text];
    snprintf(text, sizeof text, "Capturing: %.1f s", tenths / 10.0);
    announce(state, text, COLOUR_PROFILE, true);
    if (monitor->is_silent) {
        return "Nothing is playing. Play the noise alone, without speech.";
    }
    return tenths < 10 ? "Keep the noise playing, without speech, for a second or more."
                       : "That is enough. Press Capture again to finish.";
}

// Returns what to do next.
static const char* word_profile(Notice* state, const Editor* editor) {
    if (is_on(editor, WIDGET_LEARN)) {
        return word_learning(state, &editor->monitor);
    }
    if (!editor->controls.has_profile) {
        announce(state, "None stored", COLOUR_LABEL, false);
        return is_on(editor, WIDGET_HOLD)
                   ? "There is nothing to hold yet. Play the noise alone and press Capture."
                   : "Kalm finds the noise by itself. To show it, play the noise alone and press "
                     "Capture.";
    }
    if (is_on(editor, WIDGET_HOLD)) {
        announce(state, "Stored and held", COLOUR_PROFILE, true);
        return "Kalm keeps to the profile. Turn Hold off if the noise changes.";
    }
    announce(state, "Stored", COLOUR_PROFILE, true);
    return "Kalm starts from it and follows the noise. Press Hold if the noise never changes.";
}

static void word_spectrum_help(char* text, size_t size, const Editor* editor) {
    const Box box = editor->layout.spectrum;
    char frequency[24];
    char level[24];
    word_frequency(frequency, sizeof frequency,
                   spectrum_frequency_hz((float)((editor->pointer.x - box.x) / box.width)));
    word_number(level, sizeof level,
                SPECTRUM_BOTTOM_DBFS * (editor->pointer.y - box.y) / box.height, " dBFS");
    snprintf(text, size,
             "%s, %s in a third of an octave. The grey between input and output is what Kalm "
             "removes.",
             frequency, level);
}

static const char* help_of_area(const Layout* layout, double x, double y) {
    if (box_contains(layout->tones, x, y)) {
        return "A triangle marks a steady tone that is being cancelled. ×8 means eight harmonics.";
    }
    if (box_contains(layout->levels, x, y) ||
        box_contains(box_inset(layout->speech, 0, -4), x, y) || box_contains(layout->music, x, y)) {
        return "The level before and after Kalm. The bars below show where it heard speech and "
               "music.";
    }
    if (box_contains(layout->readouts, x, y)) {
        return "The level of the tracked noise, and how much quieter the output is than the input.";
    }
    if (box_contains(layout->delay, x, y)) {
        return "The delay from input to output. Most hosts make up for it on playback.";
    }
    return "Drag or scroll a knob, with Shift for fine steps. Double-click it for its default. Tab "
           "and the arrow keys work too.";
}

static const char* caveat_of(const Editor* editor, Widget widget) {
    const bool is_statistical =
        editor->controls.values[WIDGET_ESTIMATOR] == KALM_ESTIMATOR_STATISTICAL;
    if (widget == WIDGET_DEREVERB && is_statistical) {
        return " It does less with Statistical.";
    }
    if ((widget == WIDGET_DEREVERB || widget == WIDGET_BLEED) &&
        is_on(editor, WIDGET_LOW_LATENCY)) {
        return " It does less with Low latency.";
    }
    return "";
}

static void word_help(char* text, size_t size, const Editor* editor) {
    const bool follows_focus = editor->focus.is_shown && editor->focus.widget != WIDGET_NONE;
    const Widget widget = follows_focus ? editor->focus.widget : pointed_widget(editor);
    const Pointer* pointer = &editor->pointer;
    if (widget == WIDGET_BYPASS) {
        // The port's own comment is about `enabled`, which is the other way round.
        snprintf(text, size, "Bypass: Fades to the untreated sound, with the same delay.");
    } else if (widget != WIDGET_NONE && controls_why_idle(&editor->controls, widget)) {
        char reason[64];
        word_idleness(reason, sizeof reason, &editor->controls, widget);
        snprintf(text, size, "%s. %s", reason, editor->controls.ports[widget]->comment);
    } else if (widget != WIDGET_NONE) {
        const Port* port = editor->controls.ports[widget];
        snprintf(text, size, "%s: %s%s",
                 widget == WIDGET_LEARN ? "Capture, which hosts list as Learn noise" : port->name,
                 port->comment, caveat_of(editor, widget));
    } else if (box_contains(editor->layout.spectrum, pointer->x, pointer->y)) {
        word_spectrum_help(text, size, editor);
    } else {
        snprintf(text, size, "%s", help_of_area(&editor->layout, pointer->x, pointer->y));
    }
}

void word_scene(Scene* scene, const Editor* editor) {
    word_status(&scene->status, editor);
    word_readouts(&scene->readouts, &editor->monitor);
    if (editor->controls.latency_frames > 0.0F && editor->monitor.rate_hz > 0.0F) {
        snprintf(scene->delay, sizeof scene->delay, "Delay %.0f ms",
                 1000.0F * editor->controls.latency_frames / editor->monitor.rate_hz);
    }
    snprintf(scene->profile_hint, sizeof scene->profile_hint, "%s",
             word_profile(&scene->profile_state, editor));
    word_help(scene->help, sizeof scene->help, editor);
}
