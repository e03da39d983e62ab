// A denoiser as DPF's plugin class, from which DPF makes VST3 and VST2.
#include "dpf_bridge.hpp"

extern "C" {
#include "catalogue.h"
#include "profile_text.h"
}

#include <DistrhoPlugin.hpp>
#include <DistrhoPluginUtils.hpp>

START_NAMESPACE_DISTRHO
namespace {

// The keys of the state, beside which DPF stores each control under its symbol.
const char* const profile_key = PROFILE_TEXT_KEY;
const char* const program_key = "program";

uint32_t program_count() {
    uint32_t count = 0;
    while (program_at(KALM_CHANNEL_COUNT, count)) {
        count++;
    }
    return count;
}

void describe_choices(const Port& port, ParameterEnumerationValues& choices) {
    choices.count = port_choice_count(&port);
    choices.restrictedMode = true;
    choices.values = new ParameterEnumerationValue[choices.count];
    for (size_t i = 0; i < choices.count; i++) {
        choices.values[i].value = static_cast<float>(port.choices[i].value);
        choices.values[i].label = port.choices[i].label;
    }
}

class Denoiser : public Plugin {
  public:
    Processor* const processor;

    explicit Denoiser(Processor* owned)
        : Plugin(KALM_PLUGIN.control_count + KALM_PLUGIN.meter_count, program_count(), 2),
          processor(owned) {
        Denoiser::sampleRateChanged(getSampleRate());
    }

    ~Denoiser() override {
        processor_free(processor);
    }

  private:
    uint32_t program = 0;

    const char* getName() const override {
        return KALM_PLUGIN.name;
    }

    const char* getLabel() const override {
        return KALM_PLUGIN.ladspa_label;
    }

    const char* getDescription() const override {
        return KALM_PLUGIN.comment;
    }

    const char* getMaker() const override {
        return PROJECT_MAKER;
    }

    const char* getLicense() const override {
        return PROJECT_LICENCE;
    }

    uint32_t getVersion() const override {
        return d_version(KALM_MAJOR_VERSION, KALM_MINOR_VERSION, KALM_PATCH_VERSION);
    }

    int64_t getUniqueId() const override {
        return d_cconst(KALM_VST_ID);
    }

    void initAudioPort(bool is_input, uint32_t channel, AudioPort& port) override {
        const ::AudioPort* described = plugin_audio_port(&KALM_PLUGIN, !is_input, channel);
        port.name = described->name;
        port.symbol = described->symbol;
        port.groupId = KALM_CHANNEL_COUNT == 1 ? kPortGroupMono : kPortGroupStereo;
    }

    // A trigger is a plain switch here, since DPF's VST3 ignores a host's press of its own kind.
    void initParameter(uint32_t index, Parameter& parameter) override {
        const size_t number = port_of_parameter(&KALM_PLUGIN, index);
        const Port& port = *plugin_port(&KALM_PLUGIN, number);
        if (port.kind == PORT_ENABLED) {
            parameter.initDesignation(kParameterDesignationBypass);
            return;
        }
        parameter.name = port.name;
        parameter.symbol = port.symbol;
        parameter.description = port.comment;
        parameter.unit = unit_label(port.unit);
        parameter.ranges = {processor_defaults(processor)[number], port.minimum, port.maximum};
        parameter.hints = port.is_meter ? kParameterIsOutput : kParameterIsAutomatable;
        parameter.hints |= port.kind != PORT_CONTINUOUS ? kParameterIsInteger : 0;
        parameter.hints |= port_is_switch(&port) ? kParameterIsBoolean : 0;
        if (port.choices) {
            describe_choices(port, parameter.enumValues);
        }
    }

    float getParameterValue(uint32_t index) const override {
        const size_t port = port_of_parameter(&KALM_PLUGIN, index);
        return processor_flip_bypass(processor, port, processor_get(processor, port));
    }

    void setParameterValue(uint32_t index, float value) override {
        const size_t port = port_of_parameter(&KALM_PLUGIN, index);
        processor_set(processor, port, processor_flip_bypass(processor, port, value));
    }

    void initProgramName(uint32_t index, String& name) override {
        name = program_at(KALM_CHANNEL_COUNT, index)->label;
    }

    // Hosts choose the present program again as they open a project, which must not undo what the
    // user changed after choosing it.
    void loadProgram(uint32_t index) override {
        if (index != program && index < program_count()) {
            program = index;
            processor_apply_preset(processor, program_at(KALM_CHANNEL_COUNT, index));
        }
    }

    void initState(uint32_t index, State& state) override {
        state.key = index == 0 ? profile_key : program_key;
        state.hints = kStateIsOnlyForDSP;
    }

    String getState(const char* key) const override {
        if (std::strcmp(key, program_key) == 0) {
            return String(program);
        }
        char text[PROFILE_TEXT_BYTES];
        profile_text_save(processor, text);
        return String(text);
    }

    // A state from before these controls existed was made without them. Every state has a profile,
    // and DPF sets the controls that it holds afterwards.
    void reset_appended_controls() {
        for (size_t port = plugin_base_port_count(&KALM_PLUGIN); plugin_port(&KALM_PLUGIN, port);
             port++) {
            processor_set(processor, port, processor_defaults(processor)[port]);
        }
    }

    void setState(const char* key, const char* value) override {
        if (std::strcmp(key, program_key) == 0) {
            loadProgram(std::strtoul(value, nullptr, 10));
        } else if (std::strcmp(key, profile_key) == 0) {
            reset_appended_controls();
            const KalmStatus status = profile_text_restore(processor, value);
            if (status != KALM_OK) {
                d_stderr("Kalm cannot restore its state: %s", kalm_status_message(status));
            }
        }
    }

    void sampleRateChanged(double rate_hz) override {
        const KalmStatus status = processor_set_rate(processor, rate_hz);
        if (status != KALM_OK) {
            d_stderr("Kalm leaves the sound untreated at %g Hz: %s", rate_hz,
                     kalm_status_message(status));
        }
        setLatency(processor_activate(processor));
    }

    void activate() override {
        setLatency(processor_activate(processor));
    }

    void run(const float** inputs, float** outputs, uint32_t frame_count) override {
        setLatency(processor_run(processor, inputs, outputs, frame_count));
    }
};

} // namespace

// DPF cannot refuse a plugin, so running out of memory ends as it does in DPF's own allocations.
Plugin* createPlugin() {
    Processor* processor = processor_new(&KALM_PLUGIN);
    if (!processor) {
        throw std::bad_alloc();
    }
    return new Denoiser(processor);
}

END_NAMESPACE_DISTRHO

Processor* processor_of(void* dpf_plugin) {
    return static_cast<DISTRHO::Denoiser*>(static_cast<DISTRHO::Plugin*>(dpf_plugin))->processor;
}

size_t port_of_parameter(const Plugin* plugin, uint32_t index) {
    const size_t first_meter = plugin->control_count - plugin->appended_control_count;
    const size_t first_appended = plugin_base_port_count(plugin);
    if (index < first_meter || index >= first_appended + plugin->appended_control_count ||
        std::strcmp(DISTRHO::getPluginFormatName(), "VST2") != 0) {
        return index;
    }
    return index < plugin->control_count ? index - first_meter + first_appended
                                         : index - plugin->appended_control_count;
}

uint32_t parameter_of_port(const Plugin* plugin, size_t port) {
    uint32_t index = 0;
    while (port_of_parameter(plugin, index) != port) {
        index++;
    }
    return index;
}
