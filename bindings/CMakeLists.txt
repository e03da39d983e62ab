# Thin layers over kalm.h and dsp/offline.
