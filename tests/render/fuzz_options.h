#ifndef KALM_TEST_FUZZ_OPTIONS_H
#define KALM_TEST_FUZZ_OPTIONS_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

#endif
