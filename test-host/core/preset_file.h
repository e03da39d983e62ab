// Opens a preset that is not on the LV2 path.
#ifndef KALM_HOST_PRESET_FILE_H
#define KALM_HOST_PRESET_FILE_H

#include "core/host.h"

// `path` is a Turtle file or a bundle, and holds one preset.
LilvState* preset_file_load(Host* host, const char* path, Failure* failure);

#endif
