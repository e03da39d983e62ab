// The main denoiser of kalm.h as a plugin's engine.
#ifndef KALM_PLUGIN_DENOISER_ENGINE_H
#define KALM_PLUGIN_DENOISER_ENGINE_H

#include "description.h"

extern const Engine denoiser_engine;

#endif
