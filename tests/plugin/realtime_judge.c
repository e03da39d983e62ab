#define _GNU_SOURCE

#include "realtime_judge.h"

#include "check.h"
#include "expect.h"
#include "interpose.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static void report_system_call(int signal_number) {
    (void)signal_number;
    _exit(VERDICT_CALLS_THE_SYSTEM);
}

static void forbid_system_calls_but_exit(void) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
    };
    const struct sock_fprog program = {COUNT(rules), rules};
    signal(SIGSYS, report_system_call);
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0) {
        _exit(TEST_SKIPPED);
    }
}

Verdict judge(void (*work)(void* job), void* job) {
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        forbid_system_calls_but_exit();
        interposer = (Interposer){0};
        work(job);
        if (interposer.allocation_count + interposer.free_count > 0) {
            _exit(VERDICT_ALLOCATES);
        }
        _exit(interposer.lock_count > 0 ? VERDICT_LOCKS : VERDICT_REAL_TIME);
    }
    int status = 0;
    CHECK(waitpid(child, &status, 0) == child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == TEST_SKIPPED) {
        puts("Skipped: this kernel has no seccomp filters");
        exit(TEST_SKIPPED);
    }
    return WIFEXITED(status) ? (Verdict)WEXITSTATUS(status) : VERDICT_CRASHES;
}
