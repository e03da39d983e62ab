#include "state.h"

#include "clap_instance.h"
#include "preset_discovery.h"
#include "profile_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NUMBER_BYTES = 40,
    MAX_STATE_BYTES = 4 * PROFILE_TEXT_BYTES,
};

static const char* const marks[] = {"__dpf_state_begin__", "__dpf_state_end__",
                                    "__dpf_parameters_begin__", "__dpf_parameters_end__"};
enum {
    PROFILE_BEGINS,
    PROFILE_ENDS,
    CONTROLS_BEGIN,
    CONTROLS_END,
    MARK_COUNT,
};
static const char terminator[] = "\xFE";

static const char* key_of(const Port* port) {
    return port->kind == PORT_ENABLED ? "dpf_bypass" : port->symbol;
}

// Numbers have a point whatever the host's locale, so these two keep it away from the C library.
static void print_number(char text[NUMBER_BYTES], double value) {
    const long long unit = 1000000000000;
    const long long units = llround(fabs(value) * (double)unit);
    snprintf(text, NUMBER_BYTES, "%s%lld.%012lld", value < 0.0 ? "-" : "", units / unit,
             units % unit);
}

// NaN for what is no number.
static double parse_number(const char* text) {
    const size_t whole_length = strcspn(text, ".");
    if (strlen(text) >= NUMBER_BYTES) {
        return NAN;
    }
    const char* fraction = text + whole_length + (text[whole_length] == '.');
    char digits[NUMBER_BYTES];
    memcpy(digits, text, whole_length);
    memcpy(digits + whole_length, fraction, strlen(fraction) + 1);
    char* rest = NULL;
    const double value = strtod(digits, &rest) / pow(10.0, (double)strspn(fraction, "0123456789"));
    return rest != digits && *rest == '\0' ? value : NAN;
}

// A stream may move fewer bytes than it is asked to.
static bool write_field(const clap_ostream_t* stream, const char* field) {
    for (size_t left = strlen(field) + 1; left > 0;) {
        const int64_t written = stream->write(stream, field, left);
        if (written <= 0) {
            return false;
        }
        field += written;
        left -= (size_t)written;
    }
    return true;
}

static bool save(const clap_plugin_t* plugin, const clap_ostream_t* stream) {
    Processor* processor = instance_of(plugin)->processor;
    char text[PROFILE_TEXT_BYTES];
    profile_text_save(processor, text);
    bool is_written = write_field(stream, marks[PROFILE_BEGINS]) &&
                      write_field(stream, PROFILE_TEXT_KEY) && write_field(stream, text) &&
                      write_field(stream, marks[PROFILE_ENDS]) &&
                      write_field(stream, marks[CONTROLS_BEGIN]);
    const Port* port = NULL;
    for (size_t number = 0; is_written && (port = plugin_port(processor_plugin(processor), number));
         number++) {
        if (!port->is_meter) {
            print_number(
                text, processor_flip_bypass(processor, number, processor_get(processor, number)));
            is_written = write_field(stream, key_of(port)) && write_field(stream, text);
        }
    }
    return is_written && write_field(stream, marks[CONTROLS_END]) &&
           write_field(stream, terminator);
}

// The caller has zeroed the bytes, and at least the last stays so. Returns 0 on failure.
static size_t read_all(const clap_istream_t* stream, char bytes[MAX_STATE_BYTES]) {
    for (size_t size = 0; size + 1 < MAX_STATE_BYTES;) {
        const int64_t count = stream->read(stream, bytes + size, MAX_STATE_BYTES - 1 - size);
        if (count <= 0) {
            return count == 0 ? size : 0;
        }
        size += (size_t)count;
    }
    return 0;
}

typedef struct {
    const char* profile;
    float controls[PLUGIN_MAX_PORTS];
} Contents;

// A key from a later version is passed over.
static bool take_pair(const Processor* processor, const char* key, const char* value,
                      Contents* contents) {
    if (strcmp(key, PROFILE_TEXT_KEY) == 0) {
        contents->profile = value;
    }
    const Port* port = NULL;
    for (size_t number = 0; (port = plugin_port(processor_plugin(processor), number)); number++) {
        if (strcmp(key, key_of(port)) == 0) {
            const double parsed = parse_number(value);
            const float clamped = (float)fmin(fmax(parsed, port->minimum), port->maximum);
            contents->controls[number] = processor_flip_bypass(processor, number, clamped);
            return !isnan(parsed);
        }
    }
    return true;
}

static bool parse(const Processor* processor, const char* field, const char* end,
                  Contents* contents) {
    const char* key = NULL;
    size_t mark = 0;
    for (; field < end && mark < MARK_COUNT; field += strlen(field) + 1) {
        if (key) {
            if (!take_pair(processor, key, field, contents)) {
                return false;
            }
            key = NULL;
        } else if (strcmp(field, marks[mark]) == 0) {
            mark++;
        } else {
            key = field;
        }
    }
    return mark == MARK_COUNT && contents->profile;
}

// Returns why it failed, in which case nothing has changed, or NULL. A control that the state
// lacks did not exist when it was saved, and so gets its default.
static const char* restore(Processor* processor, const char* bytes, size_t size) {
    Contents contents = {0};
    memcpy(contents.controls, processor_defaults(processor), sizeof contents.controls);
    if (!parse(processor, bytes, bytes + size, &contents)) {
        return "it is empty, cut short or damaged";
    }
    const KalmStatus status = profile_text_restore(processor, contents.profile);
    if (status != KALM_OK) {
        return kalm_status_message(status);
    }
    const Port* port = NULL;
    for (size_t number = 0; (port = plugin_port(processor_plugin(processor), number)); number++) {
        // The trigger came with the profile.
        if (port->kind != PORT_TRIGGER) {
            processor_set(processor, number, contents.controls[number]);
        }
    }
    return NULL;
}

static bool load(const clap_plugin_t* plugin, const clap_istream_t* stream) {
    const ClapInstance* self = instance_of(plugin);
    char* bytes = calloc(MAX_STATE_BYTES, 1);
    const char* failure =
        bytes ? restore(self->processor, bytes, read_all(stream, bytes)) : "out of memory";
    free(bytes);
    if (failure) {
        fprintf(stderr, "Kalm cannot restore its state: %s\n", failure);
        return false;
    }
    announce_values(self);
    return true;
}

static bool load_preset(const clap_plugin_t* plugin, uint32_t location_kind, const char* location,
                        const char* key) {
    const ClapInstance* self = instance_of(plugin);
    const Preset* preset = location_kind == PRESET_LOCATION_PLUGIN && key
                               ? preset_named(processor_plugin(self->processor), key)
                               : NULL;
    const PresetListener* listener = self->host->get_extension(self->host, PRESET_LOAD_ID);
    if (preset) {
        processor_apply_preset(self->processor, preset);
        announce_values(self);
    }
    if (listener && preset) {
        listener->loaded(self->host, location_kind, location, key);
    } else if (listener) {
        listener->on_error(self->host, location_kind, location, key, 0, "Kalm has no such preset");
    }
    return preset != NULL;
}

const clap_plugin_state_t state_extension = {save, load};
const PresetLoader preset_load_extension = {load_preset};
