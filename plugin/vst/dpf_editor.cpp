// The editor as DPF's UI class. It reads ports and readings straight from the processor.
#include "dpf_bridge.hpp"

#include <cairo.h>
extern "C" {
#include "editor/window.h"
}

#include <DistrhoUI.hpp>
#include <iterator>

START_NAMESPACE_DISTRHO
namespace {

class DenoiserEditor : public UI {
  public:
    DenoiserEditor()
        : UI(EDITOR_WIDTH, EDITOR_HEIGHT), processor(processor_of(getPluginInstancePointer())) {
        std::fill(std::begin(shown), std::end(shown), NAN);
        const char* failure = open();
        if (failure) {
            d_stderr("Kalm cannot open its editor: %s", failure);
        }
    }

    ~DenoiserEditor() override {
        editor_window_free(window);
        editor_free(editor);
    }

  private:
    Processor* const processor;
    Editor* editor = nullptr;
    EditorWindow* window = nullptr;
    float shown[PLUGIN_MAX_PORTS];
    bool is_updating = false;

    // Returns why it failed, or nullptr.
    const char* open() {
        const Plugin* plugin = processor_plugin(processor);
        editor = editor_new(plugin, processor_defaults(processor), {this, set_control, grab});
        if (!editor) {
            return "out of memory";
        }
        editor_set_rate(editor, static_cast<float>(getSampleRate()));
        const char* failure = nullptr;
        EditorWindow* opened = editor_window_new(editor, getParentWindowHandle(),
                                                 getNextScaleFactor(), plugin->name, &failure);
        if (!opened) {
            return failure;
        }
        const PixelBox frame = editor_window_frame(opened);
        setSize(frame.width, frame.height);
        setGeometryConstraints(frame.width * EDITOR_LEAST_WIDTH / EDITOR_WIDTH,
                               frame.height * EDITOR_LEAST_HEIGHT / EDITOR_HEIGHT);
        window = opened;
        editor_window_start_timer(window, on_timer, this);
        for (Reading stale; processor_take_reading(processor, &stale);) {
        }
        return nullptr;
    }

    uint32_t parameter_of(uint32_t port) const {
        return parameter_of_port(processor_plugin(processor), port);
    }

    // A CLAP host that is not running the plugin does not hand the value on, so we do.
    static void set_control(void* context, uint32_t port, float value) {
        auto* self = static_cast<DenoiserEditor*>(context);
        processor_set(self->processor, port, value);
        self->shown[port] = value;
        self->setParameterValue(self->parameter_of(port),
                                flip_if_bypass(self->processor, port, value));
    }

    static void grab(void* context, uint32_t port, bool is_grabbed) {
        auto* self = static_cast<DenoiserEditor*>(context);
        self->editParameter(self->parameter_of(port), is_grabbed);
    }

    static void on_timer(void* context) {
        static_cast<DenoiserEditor*>(context)->uiIdle();
    }

    void uiIdle() override {
        if (!window || is_updating) {
            return;
        }
        is_updating = true;
        for (uint32_t port = 0; plugin_port(processor_plugin(processor), port); port++) {
            const float value = processor_get(processor, port);
            if (value != shown[port]) {
                shown[port] = value;
                editor_set_port(editor, port, value);
            }
        }
        for (Reading reading; processor_take_reading(processor, &reading);) {
            editor_add_reading(editor, &reading);
        }
        if (!editor_window_update(window)) {
            close();
        }
        is_updating = false;
    }

    uintptr_t getNativeWindowHandle() const noexcept override {
        return window ? editor_window_id(window) : 0;
    }

    void sizeChanged(uint width, uint height) override {
        if (window) {
            editor_window_resize(window, static_cast<int>(width), static_cast<int>(height));
        }
    }

    // An embedded window is shown and hidden with its parent.
    void visibilityChanged(bool is_visible) override {
        if (window && !isEmbed()) {
            editor_window_show(window, is_visible);
        }
    }

    // uiIdle sees all of these in the processor.
    void parameterChanged(uint32_t /*index*/, float /*value*/) override {
    }

    void programLoaded(uint32_t /*index*/) override {
    }

    void stateChanged(const char* /*key*/, const char* /*value*/) override {
    }
};

} // namespace

UI* createUI() {
    return new DenoiserEditor();
}

END_NAMESPACE_DISTRHO
