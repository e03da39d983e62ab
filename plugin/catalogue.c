#include "catalogue.h"

const Plugin* catalogue_at(size_t index) {
    static const Plugin* const plugins[] = {&mono_plugin, &stereo_plugin, &classic_plugin};
    return index < sizeof plugins / sizeof(const Plugin*) ? plugins[index] : NULL;
}
