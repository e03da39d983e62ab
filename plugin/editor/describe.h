// Turns the editor's state into what is to be seen.
#ifndef KALM_EDITOR_DESCRIBE_H
#define KALM_EDITOR_DESCRIBE_H

#include "scene.h"
#include "state.h"

void scene_describe(Scene* scene, const Editor* editor);

#endif
