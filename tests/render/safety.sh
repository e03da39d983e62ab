#!/usr/bin/env bash
# Nothing is lost, and no half file is left.
source "$(dirname "$0")/common.sh"

test_an_existing_file_is_replaced_only_by_force() {
    make_input in.wav
    echo precious >out.wav
    chmod 600 out.wav
    refuses 1 'out.wav: exists already; --force' render in.wav out.wav
    refuses 1 'out.wav: exists already' render --residual out.wav in.wav new.wav
    refuses 1 'missing.wav' render --force missing.wav out.wav
    equal "$(<out.wav)" precious
    quietly render --force in.wav out.wav
    equal "$(frames_of out.wav) $(stat -c %a out.wav)" "6000 600"
}

test_an_output_is_no_more_readable_than_its_input() {
    make_input in.wav
    umask 022
    for pair in 600:600 400:600 640:640 444:644 666:644; do
        chmod "${pair%:*}" in.wav
        render --residual removed.wav - out.flac <in.wav
        render -q -o folder in.wav
        equal "$(stat -c %a out.flac removed.wav folder/in.wav | sort -u)" "${pair#*:}"
        rm out.flac removed.wav folder/in.wav
    done
    chmod 600 in.wav
    echo old >out.wav
    render -f in.wav out.wav
    equal "$(stat -c %a out.wav)" 600
}

test_a_full_scratch_folder_is_named() {
    make_input in.wav 8000 1 60000
    render --set reduction=0 in.wav in.flac
    ulimit -f 4
    refuses 1 'no room for a scratch file in .*TMPDIR' render - out.wav < <(cat in.flac)
    refuses 1 'no room for a scratch file in .*TMPDIR' render --format flac in.wav /dev/null
}

test_an_input_is_never_replaced() {
    make_input in.wav
    cp in.wav copy.wav
    ln in.wav hard.wav
    ln -s in.wav soft.wav
    ln -s . here
    for name in in.wav ./in.wav hard.wav soft.wav here/in.wav; do
        refuses 1 'same file as the input' render -f in.wav $name
    done
    # shellcheck disable=SC2094 # That is the mistake under test.
    refuses 1 'same file as the input' render -f - in.wav <in.wav
    # shellcheck disable=SC2094
    says 1 'same file as the input' render in.wav - >>in.wav
    refuses 1 'same file as the input' render -f --residual hard.wav in.wav new.wav
    refuses 1 'same file as the input' render -f --reference in.wav copy.wav in.wav
    refuses 1 'same file as the input' render -f --noise in.wav copy.wav soft.wav
    refuses 1 'same file as the other output' render --residual ./new.wav in.wav new.wav
    cmp in.wav copy.wav
}

test_a_full_disk_leaves_the_old_file() {
    make_input in.wav 8000 1 60000
    for type in wav flac ogg ${MP3:+mp3}; do
        echo old >"out.$type"
        (
            ulimit -f 4
            refuses 1 "out.$type: File too large" render -f in.wav "out.$type"
        )
        equal "$(<"out.$type")" old
    done
    says 1 'standard output: No space left' render in.wav - >/dev/full
    says 1 'standard output: No space left' render --help >/dev/full
    refuses 1 'nowhere/out.wav: No such file' render in.wav nowhere/out.wav
}

test_a_closed_pipe_fails() {
    make_input in.wav 8000 1 600000
    refuses 1 'standard output: Broken pipe' render --residual removed.wav in.wav - > >(head -c 99 >/dev/null)
}

test_a_signal_leaves_nothing() {
    make_input in.wav 8000 1 20000
    mkfifo pipe
    for signal in INT TERM HUP; do
        env --default-signal "$RENDER" --as-live --residual removed.wav pipe out.wav &
        exec 4>pipe
        head -c 30000 in.wav >&4
        await_partial_file
        kill -$signal $!
        status=0
        wait $! || status=$?
        exec 4>&-
        equal "$(kill -l $status) $(files_in .)" "$signal in.wav pipe"
    done
}

test_a_file_that_appears_meanwhile_is_kept() {
    make_input in.wav
    mkfifo pipe
    says 1 'out.wav: exists already' render --as-live pipe out.wav &
    {
        head -c 1000 in.wav
        await_partial_file
        echo precious >out.wav
    } >pipe
    wait $!
    equal "$(<out.wav) $(files_in .)" "precious in.wav out.wav pipe"
}

run_tests
