// Cleans raw mono 48 kHz float samples from standard input to standard output.
#include <kalm.h>
#include <stdio.h>

#define BLOCK_FRAMES 512

int main(void) {
    Kalm* kalm = NULL;
    const KalmStatus status = kalm_new(48000, 1, &kalm);
    if (status != KALM_OK) {
        fprintf(stderr, "%s\n", kalm_status_message(status));
        return 1;
    }
    kalm_set(kalm, KALM_REDUCTION_DB, 25);
    fprintf(stderr, "latency: %u frames\n", (unsigned)kalm_latency_frames(kalm));

    float block[BLOCK_FRAMES];
    const float* inputs[] = {block};
    float* outputs[] = {block};
    size_t count = 0;
    while ((count = fread(block, sizeof *block, BLOCK_FRAMES, stdin)) > 0) {
        kalm_process(kalm, inputs, outputs, count);
        if (fwrite(block, sizeof *block, count, stdout) != count) {
            break;
        }
    }

    kalm_free(kalm);
    return fflush(stdout) != 0 || ferror(stdout) || ferror(stdin);
}
