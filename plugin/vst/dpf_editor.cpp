// The editor as DPF's UI class.
#include "dpf_bridge.hpp"

#include <cairo.h>
extern "C" {
#include "view.h"
}

#include <DistrhoUI.hpp>

START_NAMESPACE_DISTRHO
namespace {

class DenoiserEditor : public UI {
  public:
    DenoiserEditor()
        : UI(EDITOR_WIDTH, EDITOR_HEIGHT), processor(processor_of(getPluginInstancePointer())) {
        View* opened = view_new(processor, {this, set_control, grab}, getSampleRate(),
                                getParentWindowHandle(), getNextScaleFactor());
        if (!opened) {
            return;
        }
        const PixelBox size = editor_window_size(view_window(opened));
        setSize(size.width, size.height);
        setGeometryConstraints(size.width * EDITOR_LEAST_WIDTH / EDITOR_WIDTH,
                               size.height * EDITOR_LEAST_HEIGHT / EDITOR_HEIGHT);
        view = opened;
        editor_window_start_timer(view_window(view), on_timer, this);
    }

    ~DenoiserEditor() override {
        view_free(view);
    }

  private:
    Processor* const processor;
    View* view = nullptr;

    uint32_t parameter_of(uint32_t port) const {
        return parameter_of_port(processor_plugin(processor), port);
    }

    static void set_control(void* context, uint32_t port, float value) {
        auto* self = static_cast<DenoiserEditor*>(context);
        self->setParameterValue(self->parameter_of(port),
                                processor_flip_bypass(self->processor, port, value));
    }

    static void grab(void* context, uint32_t port, bool is_grabbed) {
        auto* self = static_cast<DenoiserEditor*>(context);
        self->editParameter(self->parameter_of(port), is_grabbed);
    }

    static void on_timer(void* context) {
        static_cast<DenoiserEditor*>(context)->uiIdle();
    }

    void uiIdle() override {
        if (view && !view_update(view)) {
            close();
        }
    }

    uintptr_t getNativeWindowHandle() const noexcept override {
        return view ? editor_window_id(view_window(view)) : 0;
    }

    void sizeChanged(uint width, uint height) override {
        if (view) {
            editor_window_resize(view_window(view), static_cast<int>(width),
                                 static_cast<int>(height));
        }
    }

    // An embedded window is shown and hidden with its parent.
    void visibilityChanged(bool is_visible) override {
        if (view && !isEmbed()) {
            editor_window_show(view_window(view), is_visible);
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
