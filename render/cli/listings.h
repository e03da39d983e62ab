// What --help, --list-controls and --list-presets print.
#ifndef KALM_RENDER_LISTINGS_H
#define KALM_RENDER_LISTINGS_H

#include "job/recipe.h"

void list_help(void);
void list_controls(const Recipe* recipe);
void list_presets(const Recipe* recipe);

#endif
