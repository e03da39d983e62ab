// Output past 4 GiB becomes RF64. The files are mostly holes, so they take no room.
#include "audio/writer.h"
#include "check.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum {
    STEP_FRAMES = 1 << 20,
    STEP_COUNT = 513, // of 8 bytes a frame
    HEADER_ROOM = 4096,
};

static const char input_path[] = "large_input.wav";
static const char output_path[] = "large_output.wav";

static Reader* open_long_input(void) {
    static const char header[] = "RIFF\xff\xff\xff\xffWAVEfmt \x10\0\0\0\x01\0\x01\0"
                                 "\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\xff\xff\xff\xff";
    const int fd = open(input_path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    CHECK(write(fd, header, sizeof header - 1) == sizeof header - 1);
    CHECK(ftruncate(fd, sizeof header - 1 + (off_t)STEP_FRAMES * STEP_COUNT) == 0);
    close(fd);
    Failure failure;
    Reader* input = reader_open(input_path, &failure);
    unlink(input_path);
    CHECK(input);
    return input;
}

static void check_read_back(void) {
    SF_INFO info = {0};
    SNDFILE* file = sf_open(output_path, SFM_READ, &info);
    unlink(output_path);
    CHECK(file && info.format == (SF_FORMAT_RF64 | SF_FORMAT_DOUBLE));
    CHECK(info.frames == (sf_count_t)STEP_FRAMES * STEP_COUNT);
    double last = 0;
    sf_seek(file, -1, SEEK_END);
    CHECK(sf_read_double(file, &last, 1) == 1 && last == 0.25);
    sf_close(file);
}

int main(void) {
    Reader* input = open_long_input();
    Failure failure;
    Warnings warnings = {0};
    Target target;
    FormatRequest request;
    CHECK(target_open(&target, output_path, true, NULL, &failure));
    CHECK(format_parse("aiff:double", &request, &failure));
    CHECK(!writer_open(&target, request, 0, input, &failure) && strstr(failure.text, "4 GiB"));
    target_close(&target);

    CHECK(target_open(&target, output_path, true, NULL, &failure));
    CHECK(format_parse("double", &request, &failure));
    Writer* writer = writer_open(&target, request, 0, input, &failure);
    CHECK(writer);
    double* samples = allocate(STEP_FRAMES, sizeof *samples);
    samples[STEP_FRAMES - 1] = 0.25;
    for (off_t step = 0; step < STEP_COUNT; ++step) {
        fallocate(target.fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, HEADER_ROOM,
                  step * STEP_FRAMES * (off_t)sizeof *samples);
        CHECK(writer_write(writer, samples, STEP_FRAMES, &failure));
    }
    CHECK(writer_finish(writer, &warnings, &failure) && target_publish(&target, &failure));
    check_read_back();
    free(samples);
    writer_close(writer);
    target_close(&target);
    reader_close(input);
    return EXIT_SUCCESS;
}
