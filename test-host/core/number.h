// Numbers as typed on a command line.
#ifndef KALM_HOST_NUMBER_H
#define KALM_HOST_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

// Reads exactly `length` characters as a finite decimal number with a point. A comma, a unit,
// a blank, hexadecimal, "inf" and "nan" all fail.
bool number_parse(const char* text, size_t length, double* number);

// What to add to the complaint about a text that is no number; often nothing.
const char* number_hint(const char* text);

#endif
