#!/usr/bin/env bash
# Many files with -o.
source "$(dirname "$0")/common.sh"

test_a_tree_is_mirrored_past_a_bad_file_and_not_done_twice() {
    make_input in/a.wav
    make_input 'in/day 2/b.FLAC' 16000 2 5000 "$FLAC16"
    make_input 'in/day 2/deep/no-extension'
    echo notes | tee in/notes.txt in/._a.wav >/dev/null
    : >in/bad.wav
    ln -s .. 'in/day 2/circle'
    render -j 3 -o out in/ 2>log.txt && fail "a bad file must show in the status"
    equal "$(files_in out)" 'a.wav day 2/b.FLAC day 2/deep/no-extension.wav'
    matches "$(<log.txt)" 'in/notes.txt: left out.*in/bad.wav: is empty.*3 cleaned, 0 skipped as done, 1 failed, 1 ignored'
    render 'in/day 2/b.FLAC' single.flac
    cmp single.flac 'out/day 2/b.FLAC'

    rm in/bad.wav in/notes.txt out/a.wav
    says 0 '^1 cleaned, 2 skipped as done, 0 failed' render -o out in
    echo edited >'out/day 2/b.FLAC'
    warns 'b.FLAC: skipped, though .* has been changed' render -q -o out in
    equal "$(<'out/day 2/b.FLAC')" edited
    says 0 '^3 cleaned, 0 skipped' render --force -o out in
    cmp single.flac 'out/day 2/b.FLAC'
}

test_a_file_is_done_only_if_the_output_came_from_it() {
    make_input day1/take.wav
    mkdir day2
    cp day1/take.wav day2
    patch_bytes day2/take.wav 6000 '\1\2'
    touch -d yesterday day?/take.wav
    render -q -o out day1
    cp out/take.wav first.wav
    refuses 1 'day2/take.wav: out/take.wav exists already, and is not known' render -q -o out day2
    cmp first.wav out/take.wav
    mv day1 moved
    says 0 '^0 cleaned, 1 skipped' render -o out moved
    says 0 '^1 cleaned' render -f -o out day2
    refuses 1 'exists already, and is not known' render -q -o out moved
}

test_two_inputs_never_land_on_one_output() {
    make_input a/x.wav 8000 1 1000
    make_input b/x.wav 8000 1 2000
    make_input b/x.flac 8000 1 3000 "$FLAC16"
    quietly render -q -o folders a b
    equal "$(files_in folders)" 'a/x.wav b/x.flac b/x.wav'
    quietly render -q --format wav -o types b
    equal "$(frames_of types/x.wav) $(frames_of types/x.flac.wav)" '2000 3000'
    says 1 'b/x.wav: would land on files/x.wav, as a/x.wav does' render -q -f -o files a/x.wav b/x.wav
    equal "$(frames_of files/x.wav)" 1000
    says 0 '^1 cleaned, 0 skipped as done, 0 failed' render -o twice a/x.wav ./a/x.wav a
}

test_inputs_are_safe_from_the_outputs() {
    make_input in/a.wav
    make_input other/a.wav 8000 1 100
    cp in/a.wav copy.wav
    refuses 1 'both an input and the output folder' render -f -o in/ in
    refuses 1 'same file as the input' render -q -f -o in in/a.wav
    refuses 1 'same file as the input' render -q -f --noise in/a.wav -o in other/a.wav
    cmp in/a.wav copy.wav
    render -q -o in/cleaned in
    render -q -o in/cleaned in
    says 0 '^1 cleaned' render -f -o in/cleaned in
    equal "$(files_in in)" 'a.wav cleaned/a.wav'
    cp other/a.wav in/cleaned/a.wav
    refuses 1 'would replace in/cleaned/a.wav.*may be an original' render -q -f -o in/cleaned in
    rm -r in/cleaned
    cp -r other in/sub
    refuses 1 'would replace in/sub/a.wav.*may be an original' render -q -f -o in/sub in
    cmp other/a.wav in/sub/a.wav
}

test_mistakes_stop_it_at_once() {
    make_input in/a.wav
    mkdir bare
    refuses 1 'bare: holds no audio files' render -o out bare
    refuses 1 'is a file, and -o takes a folder' render -o in/a.wav in
    refuses 2 'reduction cannot be' render --set reduction=99 -o out in
    refuses 1 'gone.wav: No such file' render -q -o out gone.wav
}

test_a_crash_costs_one_file() {
    make_input in/a.wav 6666
    make_input in/b.wav
    says 1 'in/a.wav: its worker ended early' render_delay -q -j 1 -o out in
    equal "$(files_in out)" b.wav
}

test_json_has_a_record_a_file() {
    make_input in/a.wav
    : >$'in/b "\\\xe9\t.wav'
    render -q --json -j 1 --set reduction=0 -o out in >records.json 2>/dev/null || true
    render -q --json -o out in/a.wav >>records.json
    diff records.json - <<'END'
{"input":"in/a.wav","output":"out/a.wav","status":"cleaned","rate_hz":8000,"channels":1,"frames":6000,"latency_frames":512,"primed":true,"clipped_samples":0,"level_change_db":0.000,"warnings":[]}
{"input":"in/b \"\\�\u0009.wav","output":"out/b \"\\�\u0009.wav","status":"failed","error":"in/b \"\\�?.wav: is empty (0 bytes)","warnings":[]}
{"input":"in/a.wav","output":"out/a.wav","status":"skipped","warnings":[]}
END
}

# The first file cannot end before the second has, so this needs two workers.
test_files_run_side_by_side_and_a_signal_stops_them_all() {
    make_input quick.wav
    mkfifo slow.wav
    env --default-signal "$RENDER" --as-live -j 2 --json -o out slow.wav quick.wav 2>log.txt \
        > >(head -1 >record.json) &
    local process=$! status=0
    exec 4>slow.wav
    head -c 1000 quick.wav >&4
    for _ in {1..1200}; do
        [[ -s record.json ]] || sleep 0.05
    done
    await_partial_file
    kill -INT $process
    wait $process || status=$?
    equal "$status $(files_in out)" '130 quick.wav'
    matches "$(<log.txt)" '^1 cleaned.*1 left when interrupted'
}

test_only_a_terminal_gets_a_progress_bar() {
    make_input in/a.wav
    probe terminal "$RENDER" in/a.wav one.wav >one.txt
    probe terminal "$RENDER" -o many in >many.txt
    probe terminal "$RENDER" -q in/a.wav quiet.wav >quiet.txt
    matches "$(<one.txt)" '\[[#.]+\] +[0-9]+% .* left'
    matches "$(<many.txt)" '% .* left +0 of 1 files.*1 cleaned'
    [[ ! -s quiet.txt ]]
    says 0 '^1 cleaned[^%]*$' render -o piped in
}

run_tests
