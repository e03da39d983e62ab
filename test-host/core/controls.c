#include "core/controls.h"

#include "core/number.h"

#include <lv2/units/units.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int by_value(const void* first, const void* second) {
    const float difference = ((const Choice*)first)->value - ((const Choice*)second)->value;
    return (difference > 0) - (difference < 0);
}

static void read_choices(Control* control, const LilvPlugin* plugin, const LilvPort* port) {
    LilvScalePoints* points = lilv_port_get_scale_points(plugin, port);
    if (!points) {
        return;
    }
    control->choices = allocate(lilv_scale_points_size(points), sizeof(Choice));
    LILV_FOREACH(scale_points, i, points) {
        const LilvScalePoint* point = lilv_scale_points_get(points, i);
        control->choices[control->choice_count++] =
            (Choice){lilv_node_as_float(lilv_scale_point_get_value(point)),
                     text_new("%s", lilv_node_as_string(lilv_scale_point_get_label(point)))};
    }
    qsort(control->choices, control->choice_count, sizeof(Choice), by_value);
    lilv_scale_points_free(points);
}

// The vocabulary that holds the units' symbols need not be installed.
static char* read_unit(Host* host, const LilvPlugin* plugin, const LilvPort* port) {
    static const char* const symbols[][2] = {
        {LV2_UNITS__db, " dB"}, {LV2_UNITS__pc, " %"}, {LV2_UNITS__hz, " Hz"},
        {LV2_UNITS__ms, " ms"}, {LV2_UNITS__s, " s"},  {LV2_UNITS__frame, " frames"},
    };
    LilvNode* unit = host_port_get(host, plugin, port, LV2_UNITS__unit);
    const char* symbol = "";
    for (size_t i = 0; unit && i < COUNT_OF(symbols); ++i) {
        symbol = strcmp(lilv_node_as_string(unit), symbols[i][0]) == 0 ? symbols[i][1] : symbol;
    }
    lilv_node_free(unit);
    return text_new("%s", symbol);
}

static Control read_control(Host* host, const LilvPlugin* plugin, const LilvPort* port) {
    LilvNode* comment = host_port_get(host, plugin, port, LILV_NS_RDFS "comment");
    comment = comment ? comment : lilv_port_get_name(plugin, port);
    Control control = {
        .symbol = text_new("%s", lilv_node_as_string(lilv_port_get_symbol(plugin, port))),
        .comment = text_new("%s", comment ? lilv_node_as_string(comment) : ""),
        .unit = read_unit(host, plugin, port),
        .is_input = host_port_is(host, plugin, port, LV2_CORE__InputPort),
        .is_switch = host_port_has(host, plugin, port, LV2_CORE__toggled),
        .is_whole = host_port_has(host, plugin, port, LV2_CORE__integer),
        .is_enumeration = host_port_has(host, plugin, port, LV2_CORE__enumeration),
        .minimum = host_port_number(host, plugin, port, LV2_CORE__minimum, -INFINITY),
        .maximum = host_port_number(host, plugin, port, LV2_CORE__maximum, INFINITY),
        .initial = host_port_number(host, plugin, port, LV2_CORE__default, 0),
    };
    lilv_node_free(comment);
    if (host_port_has(host, plugin, port, LV2_CORE__sampleRate)) {
        control.minimum = -INFINITY;
        control.maximum = INFINITY;
    }
    read_choices(&control, plugin, port);
    control.is_enumeration &= control.choice_count > 0;
    return control;
}

Controls controls_read(Host* host, const LilvPlugin* plugin) {
    const uint32_t port_count = lilv_plugin_get_num_ports(plugin);
    Controls controls = {allocate(port_count, sizeof(Control)), 0};
    for (uint32_t i = 0; i < port_count; ++i) {
        const LilvPort* port = lilv_plugin_get_port_by_index(plugin, i);
        if (host_port_is(host, plugin, port, LV2_CORE__ControlPort)) {
            controls.items[controls.count++] = read_control(host, plugin, port);
        }
    }
    return controls;
}

void controls_free(Controls* controls) {
    for (size_t i = 0; i < controls->count; ++i) {
        Control* control = &controls->items[i];
        for (size_t k = 0; k < control->choice_count; ++k) {
            free(control->choices[k].label);
        }
        free(control->choices);
        free(control->symbol);
        free(control->comment);
        free(control->unit);
    }
    free(controls->items);
    *controls = (Controls){0};
}

const Control* controls_find(const Controls* controls, const char* symbol, size_t length,
                             Failure* failure) {
    failure_set(failure, "'%.*s' is not a control that can be set; those are",
                (int)(length < 200 ? length : 200), symbol);
    size_t input_count = 0;
    for (size_t i = 0; i < controls->count; ++i) {
        const Control* control = &controls->items[i];
        if (!control->is_input) {
            continue;
        }
        if (strlen(control->symbol) == length && strncmp(control->symbol, symbol, length) == 0) {
            return control;
        }
        failure_add_item(failure, input_count++, control->symbol);
    }
    return NULL;
}

static bool has_word(const char* label, const char* word) {
    const size_t length = strlen(word);
    for (; length > 0 && *label; label += strcspn(label, " "), label += *label == ' ') {
        if (strncasecmp(label, word, length) == 0 && (!label[length] || label[length] == ' ')) {
            return true;
        }
    }
    return false;
}

static bool parse_label(const Control* control, const char* text, double* number) {
    static const char* const switch_words[] = {"off", "on", "no", "yes", "false", "true"};
    for (size_t i = 0; control->is_switch && i < COUNT_OF(switch_words); ++i) {
        if (strcasecmp(text, switch_words[i]) == 0) {
            *number = (double)(i % 2);
            return true;
        }
    }
    size_t match_count = 0;
    for (size_t i = 0; i < control->choice_count; ++i) {
        const Choice* choice = &control->choices[i];
        if (has_word(choice->label, text)) {
            *number = choice->value;
            ++match_count;
        }
        if (strcasecmp(choice->label, text) == 0) {
            return true;
        }
    }
    return match_count == 1;
}

static bool is_allowed(const Control* control, float value) {
    if (control->is_switch) {
        return value == 0 || value == 1;
    }
    bool is_choice = false;
    for (size_t i = 0; i < control->choice_count; ++i) {
        is_choice |= control->choices[i].value == value;
    }
    return is_choice ||
           (!control->is_enumeration && isfinite(value) && value >= control->minimum &&
            value <= control->maximum && (!control->is_whole || value == rintf(value)));
}

static bool refuse_value(const Control* control, const char* text, Failure* failure) {
    failure_set(failure, "%s cannot be '%.200s'%s; it takes ", control->symbol, text,
                number_hint(text));
    control_describe_values(control, failure);
    return false;
}

bool control_parse(const Control* control, const char* text, float* value, Failure* failure) {
    double number = 0;
    if (number_parse(text, strlen(text), &number) || parse_label(control, text, &number)) {
        *value = (float)number;
        if (is_allowed(control, *value)) {
            return true;
        }
    }
    return refuse_value(control, text, failure);
}

bool control_check(const Control* control, float value, Failure* failure) {
    char text[32];
    snprintf(text, sizeof text, "%g", value);
    return is_allowed(control, value) || refuse_value(control, text, failure);
}

void control_describe_values(const Control* control, Failure* message) {
    if (control->is_switch) {
        failure_add(message, "off (0) or on (1)");
        return;
    }
    if (!control->is_enumeration) {
        if (isinf(control->minimum) && isinf(control->maximum)) {
            failure_add(message, "a number");
        } else {
            failure_add(message, "%g to %g%s", control->minimum, control->maximum, control->unit);
        }
        failure_add(message, "%s", control->is_whole ? " in whole steps" : "");
    }
    for (size_t i = 0; i < control->choice_count; ++i) {
        failure_add(message, "%s%s (%g)", i > 0 || !control->is_enumeration ? ", " : "",
                    control->choices[i].label, control->choices[i].value);
    }
}
