# Cross-builds for 64-bit ARM with Debian's compiler, and runs the tests under qemu-user.
# PKG_CONFIG_LIBDIR must lead to an arm64 FFTW.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
# A Raspberry Pi 3's core: plain ARMv8.0 with NEON.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu)
