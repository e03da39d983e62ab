// Kalm Classic of kalm.h as a plugin's engine.
#ifndef KALM_PLUGIN_CLASSIC_ENGINE_H
#define KALM_PLUGIN_CLASSIC_ENGINE_H

#include "description.h"

extern const Engine classic_engine;

#endif
