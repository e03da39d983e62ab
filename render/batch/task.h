// One file for -o to clean.
#ifndef KALM_RENDER_TASK_H
#define KALM_RENDER_TASK_H

#include <stdlib.h>
#include <sys/stat.h>

typedef struct {
    char* input;
    char* output;
    char* mirrored; // the output's path with the input's own extension
    char* problem;  // why it cannot be cleaned, or NULL
    dev_t device;
    ino_t inode;
    off_t size_bytes;
    size_t order;
} Task;

static inline void task_release(Task* task) {
    free(task->input);
    free(task->output);
    free(task->mirrored);
    free(task->problem);
}

#endif
