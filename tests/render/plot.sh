#!/usr/bin/env bash
# --plot writes a picture, whatever the input, and leaves the sound alone.
source "$(dirname "$0")/common.sh"

[[ $HAS_PLOT == 1 ]] || exit 77

# fontconfig keeps its set-up until the program ends, in a form that LeakSanitizer cannot follow.
export LSAN_OPTIONS="suppressions='$SOURCE_DIR/tests/render/leaks.supp':print_suppressions=0"

is_picture() { equal "$(od -An -tx1 -j1 -N3 "$1")$(od -An -tu1 -j16 -N8 "$1" | tr -s ' ')" \
    ' 50 4e 47 0 0 4 176 0 0 3 142'; }

test_the_picture_follows_the_settings() {
    make_input in.wav 16000 2 16000
    render in.wav expected.wav
    quietly render --plot usual.png in.wav out.wav
    cmp expected.wav out.wav
    is_picture usual.png
    render -f --set reduction=0 --plot dry.png in.wav out.wav
    ! cmp -s usual.png dry.png || fail "the picture does not show the reduction"
    refuses 1 'usual.png: exists already' render --plot usual.png in.wav new.wav
}

test_inputs_with_little_to_show() {
    make_input in.wav 192000 1 1
    make_input $'\xff.wav'
    probe mix 0 $'\xff.wav' 0 $'\xff.wav' $'\xff.wav'
    quietly render --plot short.png in.wav short.wav
    quietly render_delay --plot silent.png $'\xff.wav' silent.wav
    is_picture short.png
    is_picture silent.png
}

run_tests
