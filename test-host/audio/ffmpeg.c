#include "audio/ffmpeg.h"

#include "core/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// A playlist must not make ffmpeg reach for the network.
#define INPUT_ARGUMENTS(url) "-v", "error", "-protocol_whitelist", "file", "-i", (url)

// Returns 0 or an errno.
static int spawn(pid_t* process, char* const* arguments, int input, int output, int messages) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    const int error = posix_spawnp(process, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void read_text(int file, char* text, size_t capacity) {
    const ssize_t size = pread(file, text, capacity - 1, 0);
    text[size > 0 ? size : 0] = '\0';
}

static double probed_number(const char* text, const char* key) {
    const char* found = strstr(text, key);
    return found ? strtod(found + strlen(key), NULL) : 0;
}

// Without ffprobe, 24 bits lose nothing that matters.
static void probe(Ffmpeg* ffmpeg, char* url, int file) {
    char* arguments[] = {"ffprobe",
                         INPUT_ARGUMENTS(url),
                         "-select_streams",
                         "a:0",
                         "-show_entries",
                         "stream=bits_per_sample,bits_per_raw_sample:format=duration",
                         NULL};
    Failure ignored;
    const int answer = scratch_file_open(&ignored);
    pid_t process = 0;
    ffmpeg->bits = 24;
    if (answer < 0) {
        return;
    }
    if (spawn(&process, arguments, file, answer, answer) == 0) {
        waitpid(process, NULL, 0);
        char text[4096];
        read_text(answer, text, sizeof text);
        const double raw_bits = probed_number(text, "bits_per_raw_sample=");
        const double bits = raw_bits > 0 ? raw_bits : probed_number(text, "bits_per_sample=");
        ffmpeg->bits = bits > 24 ? 32 : bits > 16 ? 24 : 16;
        ffmpeg->duration_s = probed_number(text, "duration=");
    }
    close(answer);
}

static int start_decoder(Ffmpeg* ffmpeg, char* url, int file, Failure* failure) {
    char* codec = ffmpeg->bits > 24 ? "pcm_f64le" : "pcm_f32le";
    char* arguments[] = {"ffmpeg", "-nostdin", INPUT_ARGUMENTS(url), "-map", "0:a:0", "-c:a",
                         codec,    "-fflags",  "+bitexact",          "-f",   "wav",   "-",
                         NULL};
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        failure_set(failure, "ffmpeg cannot be started (%s)", strerror(errno));
        return -1;
    }
    const int error = spawn(&ffmpeg->process, arguments, file, ends[1], ffmpeg->messages);
    close(ends[1]);
    if (error == 0) {
        return ends[0];
    }
    close(ends[0]);
    ffmpeg->process = 0;
    failure_set(failure,
                "ffmpeg %s; install it, or convert the file elsewhere with: ffmpeg -i FILE "
                "converted.wav",
                error == ENOENT ? "is not installed" : "cannot be started");
    return -1;
}

int ffmpeg_start(Ffmpeg* ffmpeg, const char* path, int file, Failure* failure) {
    *ffmpeg = (Ffmpeg){.messages = scratch_file_open(failure)};
    if (ffmpeg->messages < 0) {
        return -1;
    }
    // The prefix keeps a name such as "-x" or "http:x" a file name.
    char* url = text_new("file:%s", path ? path : "/dev/stdin");
    probe(ffmpeg, url, file);
    const int audio = start_decoder(ffmpeg, url, file, failure);
    free(url);
    if (audio < 0) {
        close(ffmpeg->messages);
    }
    return audio;
}

// The first line, without the "[mov @ 0x55d0] " or "file:name: " that it starts with.
static const char* first_message(char* text) {
    text[strcspn(text, "\n")] = '\0';
    if (strstr(text, "matches no streams")) {
        return "it has no audio stream";
    }
    if (strncmp(text, "file:", 5) == 0) {
        const char* colon = strrchr(text, ':');
        return colon + 1 + (colon[1] == ' ');
    }
    const char* bracket = text[0] == '[' ? strstr(text, "] ") : NULL;
    return bracket ? bracket + 2 : text;
}

FfmpegOutcome ffmpeg_finish(Ffmpeg* ffmpeg, Failure* message) {
    int status = -1;
    waitpid(ffmpeg->process, &status, 0);
    ffmpeg->process = 0;
    char text[8192];
    read_text(ffmpeg->messages, text, sizeof text);
    close(ffmpeg->messages);
    const bool complained = text[0] != '\0';
    failure_set(message, "ffmpeg: %s", complained ? first_message(text) : "it ended early");
    if (status != 0) {
        return FFMPEG_FAILED;
    }
    return complained ? FFMPEG_COMPLAINED : FFMPEG_CLEAN;
}

void ffmpeg_stop(Ffmpeg* ffmpeg) {
    if (ffmpeg->process > 0) {
        kill(ffmpeg->process, SIGKILL);
        Failure ignored;
        ffmpeg_finish(ffmpeg, &ignored);
    }
}
