// Writes JSON values, each after a prefix that is written as it is.
#ifndef KALM_RENDER_JSON_H
#define KALM_RENDER_JSON_H

#include <stdio.h>

void json_text(FILE* file, const char* prefix, const char* text);

// To three decimals. NaN and the infinities become null.
void json_number(FILE* file, const char* prefix, double number);

#endif
