// What the player needs of Linux or Windows. Any failure ends the test.
#ifndef KALM_TEST_SYSTEM_H
#define KALM_TEST_SYSTEM_H

#ifdef _WIN32
#define ON_WINDOWS_ELSE(windows, other) windows
#else
#define ON_WINDOWS_ELSE(windows, other) other
#endif

void* module_open(const char* path);
void module_close(void* module);

// Writes a symbol's address into a pointer of any kind.
void module_find(void* module, const char* name, void* pointer);

double cpu_time_s(void);

#endif
