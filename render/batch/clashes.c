#include "batch/clashes.h"

#include "base/files.h"

#include <stdlib.h>
#include <string.h>

#define COMPARE(first, second) (((first) > (second)) - ((first) < (second)))

static int by_order(const void* first, const void* second) {
    return COMPARE(((const Task*)first)->order, ((const Task*)second)->order);
}

static int by_file(const void* first_task, const void* second_task) {
    const Task* first = first_task;
    const Task* second = second_task;
    const int device = COMPARE(first->device, second->device);
    return device ? device : COMPARE(first->inode, second->inode);
}

static int by_output(const void* first, const void* second) {
    const int output = strcmp(((const Task*)first)->output, ((const Task*)second)->output);
    return output ? output : by_order(first, second);
}

// The end of the run of tasks that share the output of the one at `start`.
static size_t end_of_clash(const Task* tasks, size_t count, size_t start) {
    size_t end = start + 1;
    while (end < count && strcmp(tasks[end].output, tasks[start].output) == 0) {
        ++end;
    }
    return end;
}

static size_t drop_repeats(Task* tasks, size_t count) {
    qsort(tasks, count, sizeof(Task), by_output);
    size_t kept = 1;
    for (size_t i = 1; i < count; ++i) {
        Task* task = &tasks[i];
        const Task* last = &tasks[kept - 1];
        if (!task->problem && by_file(task, last) == 0 && strcmp(task->output, last->output) == 0) {
            task_release(task);
        } else {
            tasks[kept++] = *task;
        }
    }
    return kept;
}

static void keep_old_extensions(Task* tasks, size_t count) {
    for (size_t start = 0, end = 0; start < count; start = end) {
        end = end_of_clash(tasks, count, start);
        for (size_t i = start; i < end && end - start > 1; ++i) {
            Task* task = &tasks[i];
            if (strcmp(task->output, task->mirrored) != 0) {
                char* longer = text_new("%s.%s", task->mirrored, path_extension(task->output));
                free(task->output);
                task->output = longer;
            }
        }
    }
}

static void refuse_shared_outputs(Task* tasks, size_t count) {
    qsort(tasks, count, sizeof(Task), by_output);
    const Task* owner = NULL;
    for (size_t i = 0; i < count; ++i) {
        Task* task = &tasks[i];
        if (task->problem) {
            continue;
        }
        if (owner && strcmp(owner->output, task->output) == 0) {
            task->problem = text_new("would land on %s, as %s does; give their folders as the "
                                     "inputs, or rename one",
                                     task->output, owner->input);
        } else {
            owner = task;
        }
    }
}

static void protect_inputs(Task* tasks, size_t count) {
    qsort(tasks, count, sizeof(Task), by_file);
    for (size_t i = 0; i < count; ++i) {
        Task* task = &tasks[i];
        struct stat status;
        if (task->problem || stat(task->output, &status) != 0) {
            continue;
        }
        const Task key = {.device = status.st_dev, .inode = status.st_ino};
        const Task* victim = bsearch(&key, tasks, count, sizeof(Task), by_file);
        if (victim) {
            task->problem = text_new("its output %s is the same file as the input %s", task->output,
                                     victim->input);
        }
    }
}

size_t clashes_settle(Task* tasks, size_t count) {
    count = drop_repeats(tasks, count);
    keep_old_extensions(tasks, count);
    refuse_shared_outputs(tasks, count);
    protect_inputs(tasks, count);
    qsort(tasks, count, sizeof(Task), by_order);
    return count;
}
