// File names are any bytes, but JSON, Turtle and cairo take only UTF-8.
#ifndef KALM_HOST_UTF8_H
#define KALM_HOST_UTF8_H

// A copy, for the caller to free, with U+FFFD for each byte that is not valid UTF-8.
char* utf8_mended(const char* text);

#endif
