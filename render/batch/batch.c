// Each file gets a process: lilv is for one thread, and a crash in a decoder or in someone's plugin
// then costs only that file.
#include "batch/batch.h"

#include "base/files.h"
#include "batch/origin.h"
#include "batch/plan.h"
#include "job/job.h"
#include "report/progress.h"
#include "report/report.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

// In memory that the workers share with their parent.
typedef struct {
    const Task* task; // NULL while the slot is free
    pid_t process;
    _Atomic float share_done;
    Outcome outcome;
} Slot;

typedef struct {
    const Recipe* recipe;
    Plan plan;
    Slot* slots;
    size_t slot_count;
    size_t busy_count;
    sigset_t awaited_signals;
    sigset_t usual_mask;
    int stop_signal; // 0 until one arrives
    Progress progress;
    size_t counts[STATUS_COUNT];
    double total_bytes; // of the inputs that are not skipped
    double done_bytes;
    double audio_s;
} Batch;

static size_t core_count(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

static void conclude(Batch* batch, const Task* task, const Outcome* outcome) {
    progress_hide(&batch->progress);
    report_outcome(batch->recipe->options, task->input, task->output, outcome);
    ++batch->counts[outcome->status];
    if (outcome->status == STATUS_SKIPPED) {
        batch->total_bytes -= (double)task->size_bytes;
    } else {
        batch->done_bytes += (double)task->size_bytes;
    }
    if (outcome->status == STATUS_CLEANED) {
        batch->audio_s += (double)outcome->tracks[0].frame_count / outcome->tracks[0].rate_hz;
    }
}

static void note_progress(void* slot, double share, double audio_s) {
    (void)audio_s;
    ((Slot*)slot)->share_done = share > 0 ? (float)share : 0;
}

// Returns whether the file is to be cleaned, and otherwise fills in the outcome.
static bool judge_existing_output(const Batch* batch, const Task* task, Outcome* outcome) {
    const bool forces = batch->recipe->options->force;
    struct stat status;
    if ((forces && !batch->plan.is_among_inputs) || stat(task->output, &status) != 0 ||
        !S_ISREG(status.st_mode)) {
        return true;
    }
    const Origin origin = origin_of(task->input, task->output);
    if (!forces && origin.is_from_input) {
        outcome->status = STATUS_SKIPPED;
        if (!origin.is_unchanged) {
            WARN(&outcome->warnings, "%s: skipped, though %s has been changed since it was cleaned",
                 task->input, task->output);
        }
        return false;
    }
    if (batch->plan.is_among_inputs && !origin.is_unchanged) {
        return FAIL(&outcome->failure,
                    "%s: would replace %s, which lies in an input folder and may be an original; "
                    "choose another folder",
                    task->input, task->output);
    }
    return forces || FAIL(&outcome->failure,
                          "%s: %s exists already, and is not known to come from it; choose another "
                          "folder, or replace it with --force",
                          task->input, task->output);
}

static _Noreturn void work(const Batch* batch, const Task* task, Slot* slot) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    sigprocmask(SIG_SETMASK, &batch->usual_mask, NULL);
    if (judge_existing_output(batch, task, &slot->outcome)) {
        job_run(batch->recipe, task->input, task->output, (Watcher){note_progress, slot},
                &slot->outcome);
    }
    if (slot->outcome.status == STATUS_CLEANED) {
        // The output is there, so Ctrl-C waits for its note.
        sigprocmask(SIG_BLOCK, &batch->awaited_signals, NULL);
        origin_note(task->input, task->output);
    }
    _exit(0);
}

static void start(Batch* batch, const Task* task) {
    Slot* slot = batch->slots;
    while (slot->task) {
        ++slot;
    }
    Outcome* outcome = memset(&slot->outcome, 0, sizeof *outcome);
    slot->share_done = 0;
    const pid_t process = task->problem ? -1 : fork();
    if (process == 0) {
        work(batch, task, slot);
    }
    if (process < 0) {
        failure_set(&outcome->failure, "%s: %s", task->input,
                    task->problem ? task->problem : strerror(errno));
        conclude(batch, task, outcome);
        return;
    }
    slot->task = task;
    slot->process = process;
    ++batch->busy_count;
}

static void collect(Batch* batch, Slot* slot) {
    int status = 0;
    if (!slot->task || waitpid(slot->process, &status, WNOHANG) == 0) {
        return;
    }
    Outcome* outcome = &slot->outcome;
    const bool was_cut_off = status != 0 && outcome->status != STATUS_CLEANED;
    if (was_cut_off) {
        failure_set(&outcome->failure, "%s: its worker ended early (%s)", slot->task->input,
                    WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "see above");
    }
    if (!was_cut_off || !batch->stop_signal) {
        conclude(batch, slot->task, outcome);
    }
    slot->task = NULL;
    --batch->busy_count;
}

static size_t concluded_count(const Batch* batch) {
    return batch->counts[STATUS_CLEANED] + batch->counts[STATUS_SKIPPED] +
           batch->counts[STATUS_FAILED];
}

static void show_progress(Batch* batch) {
    double bytes = batch->done_bytes;
    for (const Slot* slot = batch->slots; slot < batch->slots + batch->slot_count; ++slot) {
        bytes += slot->task ? slot->share_done * (double)slot->task->size_bytes : 0;
    }
    char note[64];
    snprintf(note, sizeof note, "%zu of %zu files", concluded_count(batch), batch->plan.count);
    progress_draw(&batch->progress, bytes < batch->total_bytes ? bytes / batch->total_bytes : 1,
                  note);
}

static void wait_for_workers(Batch* batch) {
    if (progress_is_due(&batch->progress)) {
        show_progress(batch);
    }
    const struct timespec pause = {.tv_nsec = 200000000};
    const int number = sigtimedwait(&batch->awaited_signals, NULL, &pause);
    const bool must_stop = number > 0 && number != SIGCHLD;
    batch->stop_signal = must_stop ? number : batch->stop_signal;
    for (Slot* slot = batch->slots; slot < batch->slots + batch->slot_count; ++slot) {
        if (must_stop && slot->task) {
            kill(slot->process, number);
        }
        collect(batch, slot);
    }
}

// The parent outlives its workers, so that their partial files are gone when it ends.
static void await_signals(Batch* batch) {
    static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    signal(SIGCHLD, SIG_DFL);
    sigemptyset(&batch->awaited_signals);
    sigaddset(&batch->awaited_signals, SIGCHLD);
    for (size_t i = 0; i < COUNT_OF(stop_signals); ++i) {
        struct sigaction action;
        if (sigaction(stop_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&batch->awaited_signals, stop_signals[i]);
        }
    }
    sigprocmask(SIG_BLOCK, &batch->awaited_signals, &batch->usual_mask);
}

static void sum_up(const Batch* batch) {
    fprintf(stderr, "%zu cleaned, %zu skipped as done, %zu failed", batch->counts[STATUS_CLEANED],
            batch->counts[STATUS_SKIPPED], batch->counts[STATUS_FAILED]);
    if (batch->stop_signal) {
        fprintf(stderr, ", %zu left when interrupted", batch->plan.count - concluded_count(batch));
    }
    if (batch->plan.other_file_count > 0) {
        fprintf(stderr, ", %zu ignored as not audio", batch->plan.other_file_count);
    }
    fprintf(stderr, "; %s of audio in %s\n", clock_of(batch->audio_s).text,
            clock_of(progress_elapsed_s(&batch->progress)).text);
}

static void run_plan(Batch* batch) {
    const Plan* plan = &batch->plan;
    for (size_t i = 0; i < plan->count; ++i) {
        batch->total_bytes += (double)plan->tasks[i].size_bytes;
    }
    batch->progress = progress_start(batch->recipe->options->quiet);
    await_signals(batch);
    for (size_t next = 0; batch->busy_count > 0 || (next < plan->count && !batch->stop_signal);) {
        if (next < plan->count && !batch->stop_signal && batch->busy_count < batch->slot_count) {
            start(batch, &plan->tasks[next++]);
        } else {
            wait_for_workers(batch);
        }
    }
    progress_hide(&batch->progress);
    if (!batch->recipe->options->quiet) {
        sum_up(batch);
    }
    sigprocmask(SIG_SETMASK, &batch->usual_mask, NULL);
    if (batch->stop_signal) {
        raise(batch->stop_signal);
    }
}

bool batch_run(const Recipe* recipe) {
    const Options* options = recipe->options;
    Batch batch = {.recipe = recipe,
                   .slot_count = options->job_count ? options->job_count : core_count()};
    const size_t slot_bytes = batch.slot_count * sizeof(Slot);
    batch.slots = mmap(NULL, slot_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    Failure failure = {"out of memory"};
    char* inside = text_new("%s/", options->output_folder);
    const bool can_start = batch.slots != MAP_FAILED && plan_make(&batch.plan, options, &failure) &&
                           path_make_parents(inside, &failure);
    free(inside);
    if (can_start) {
        run_plan(&batch);
    } else {
        report_failure(&failure);
    }
    plan_release(&batch.plan);
    munmap(batch.slots, slot_bytes);
    return can_start && batch.counts[STATUS_FAILED] == 0;
}
