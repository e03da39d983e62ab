#!/usr/bin/env bash
# Files as people have them.
source "$(dirname "$0")/common.sh"

test_every_format_gives_what_a_copy_of_its_samples_gives() {
    mkdir in copies
    probe formats in
    for file in in/*; do
        probe mix 1 "$file" 0 "$file" "copies/$(basename "${file%.*}").wav"
    done
    quietly render -q --as-live --format wav:double -o got in
    quietly render -q --as-live -o expected copies
    holds "$(find got -type f | wc -l) >= 60"
    for file in expected/*; do
        same "$file" "got/${file#*/}"
    done
}

test_no_reduction_returns_every_bit_in_the_same_format() {
    for format in wav:0x01000{2,3,4,5,6,7} wav:0x01001{0,1} wav:0x130003 rf64:0x220003 \
        aiff:0x02000{1,3} caf:0x180004 caf:0x180072 flac:0x17000{2,3} au:0x030002 w64:0x0b0002; do
        type=${format%:*}
        make_input "in.$type" 8000 2 3001 "${format#*:}"
        quietly render -f --set reduction=0 "in.$type" "out.$type"
        same "in.$type" "out.$type"
        equal "$(format_of "out.$type")" "${format#*:}"
    done
}

test_the_extension_sets_the_type_and_format_overrides() {
    make_input in.wav 48000 1 9000 "$WAV24"
    for pair in FLAC:0x170003 aif:0x020003 ogg:0x200060 opus:0x200064 ${MP3:+"mp3:$MP3"}; do
        quietly render in.wav "out.${pair%:*}"
        equal "$(probe info "out.${pair%:*}")" "48000 1 9000 ${pair#*:}"
    done
    render --format flac:pcm16 in.wav named.dat
    equal "$(format_of named.dat)" "$FLAC16"
    refuses 1 'out.wma: .*wav, rf64.*mp4' render in.wav out.wma
    refuses 1 'flac cannot hold float' render --format float in.wav new.flac
    make_input cd.wav 44100
    refuses 1 'opus takes 8, 12, 16, 24 or 48 kHz' render cd.wav new.opus
}

test_odd_names() {
    make_input in.wav
    render in.wav expected.wav
    for name in 'two words.WAV' 'café.wav' -dash.wav wrong.mp3 none $'new\nline.wav'; do
        cp -- in.wav "$name"
        quietly render -- "$name" "$name.wav"
        cmp -- expected.wav "$name.wav"
    done
    refuses 2 "'-dash.wav' .*goes after --" render -dash.wav o.wav
}

test_headers_without_a_length() {
    make_input in.wav
    render in.wav expected.wav
    patch_bytes in.wav 4 '\xff\xff\xff\xff'
    patch_bytes in.wav 40 '\xff\xff\xff\xff'
    quietly render in.wav open.wav
    same expected.wav open.wav
    render --set reduction=0 in.wav in.flac
    patch_bytes in.flac 22 '\0\0\0\0'
    quietly render in.flac unknown.wav
    same expected.wav unknown.wav
    equal "$(format_of unknown.wav)" "$WAV16"
}

test_recordings_cut_short_are_cleaned_with_a_warning() {
    make_input in.wav
    head -c 8045 in.wav >cut.wav
    warns 'cut.wav: was cut short.* 0.50 s' render cut.wav out.wav
    equal "$(frames_of out.wav)" 4000
    cp in.wav unfinished.wav
    patch_bytes unfinished.wav 4 '\x24\0\0\0'
    patch_bytes unfinished.wav 40 '\0\0\0\0'
    warns 'never finished' render -f --set reduction=0 unfinished.wav out.wav
    same in.wav out.wav
    for format in "$AIFF16" "$FLAC16" 0x030002 0x0b0002 0x010010 0x180002 0x200060 0x200064 ${MP3:+"$MP3"}; do
        make_input long 8000 1 40000 "$format"
        head -c $(($(wc -c <long) * 3 / 4)) long >part
        warns 'part: .*cut short' render -f part out.wav
        holds "$(frames_of out.wav) > 10000 && $(frames_of out.wav) < 40000"
    done
}

test_audio_past_the_length_in_a_header_is_read_or_named() {
    make_input in.aiff 8000 1 6000 "$AIFF16"
    cp in.aiff crashed.aiff
    patch_bytes crashed.aiff 4 '\0\0\x03\xee'
    patch_bytes crashed.aiff 42 '\0\0\x03\xc8'
    warns 'crashed.aiff: .*never finished' render --set reduction=0 crashed.aiff out.wav
    same in.aiff out.wav
    make_input crashed.wav
    patch_bytes crashed.wav 40 '\0\x10\0\0'
    warns 'what follows the length in its header is left out' render -f - out.wav < <(cat crashed.wav)
}

test_an_old_tag_after_flac_is_no_damage() {
    make_input in.flac 8000 1 6000 "$FLAC16"
    printf 'TAG%125s' Title >>in.flac
    quietly render in.flac out.wav
    equal "$(frames_of out.wav)" 6000
}

test_joined_recordings_keep_all_their_length_and_depth() {
    make_input phone.wav 8000 1 6000 0x010011
    quietly render --set reduction=0 - out.wav < <(cat phone.wav phone.wav)
    equal "$(frames_of out.wav)" 12000
    make_input coarse.flac 8000 1 6000 "$FLAC16"
    make_input fine.flac 8000 1 6000 0x170003
    quietly render --set reduction=0 - out.flac < <(cat coarse.flac fine.flac)
    equal "$(probe info out.flac)" '8000 1 12000 0x170003'
}

test_microphones_get_no_speakers_in_rf64() {
    make_input six.wav 8000 6 1000
    quietly render --set reduction=0 six.wav six.rf64
    refuses 1 'six.ogg: .*6 separate channels' render six.rf64 six.ogg
}

test_files_without_audio() {
    make_input nothing.wav 8000 1 0
    for type in wav flac aiff; do
        warns 'nothing.wav: holds no audio' render nothing.wav out.$type
        equal "$(frames_of out.$type)" 0
    done
    : >empty.wav
    echo "some notes, long enough to be looked at" >notes.wav
    refuses 1 'empty.wav: is empty' render empty.wav o.wav
    refuses 1 'notes.wav: libsndfile cannot read it' render notes.wav o.wav
    refuses 1 'ffmpeg is not installed.*ffmpeg -i FILE' env PATH=/nowhere "$RENDER" notes.wav o.wav
    refuses 1 'missing.wav: No such file' render missing.wav o.wav
    refuses 1 'is a folder; use -o' render . o.wav
}

test_clipping_is_counted_and_never_wraps() {
    make_input in.wav 8000 1 4
    patch_bytes in.wav 44 '\x00\x50\x00\xb0\x00\xc0\x10\x00'
    warns 'out.wav: 2 samples clipped' render_delay --set gain=2 in.wav out.wav
    equal "$(probe samples out.wav 32768)" "32767 -32768 -32768 32"
    quietly render_delay --set gain=2 --format float in.wav float.wav
    equal "$(probe samples float.wav 32768)" "40960 -40960 -32768 32"
}

test_nan_counts_as_silence() {
    make_input in.wav 8000 1 2 "$WAV_FLOAT"
    patch_bytes in.wav $(($(wc -c <in.wav) - 8)) '\0\0\xc0\x7f\0\0\0\x3f'
    warns '1 samples were NaN' render --set reduction=0 in.wav out.wav
    equal "$(probe samples out.wav 1)" "0 0.5"
}

test_tags_time_reference_and_markers_are_kept() {
    local tags='Entrevue à Liège by Field unit'
    probe tagged in.wav "$WAV24"
    quietly render in.wav out.wav
    equal "$(probe metadata out.wav)" "$tags, time 1:123456789, 100=, 4000="
    render in.wav - | cat >piped.wav
    equal "$(probe metadata piped.wav)" "$tags, time 1:123456789, 100=, 4000="
    render in.wav out.flac 2>warnings.txt
    equal "$(probe metadata out.flac)" "$tags"
    matches "$(<warnings.txt)" 'markers are left out.*time reference is left out'

    probe tagged in.aiff "$AIFF16"
    quietly render in.aiff named.wav
    quietly render named.wav again.wav
    quietly render again.wav back.aiff
    for file in named.wav again.wav back.aiff; do
        matches "$(probe metadata $file)" 'by Field unit, 100=question, 4000=answer$'
    done
}

# Usage: add_chunk FILE ID SIZE TEXT
add_chunk() {
    local size
    size=$(printf '\\x%02x\\x%02x' $(($3 % 256)) $(($3 / 256)))
    printf "%s%b\\0\\0%-$3s" "$2" "$size" "$4" >>"$1"
}

test_long_and_late_chunks_are_kept() {
    make_input in.wav
    add_chunk in.wav bext 30000 'time reference'
    add_chunk in.wav iXML 40 '<SCENE>12</SCENE>'
    render --set reduction=0 in.wav file.wav
    render --set reduction=0 in.wav file.rf64
    render --set reduction=0 - piped.wav < <(cat in.wav)
    for file in file.wav file.rf64 piped.wav; do
        equal "$(grep -a -o -e 'bext0u..time reference' -e '<SCENE>12' $file | wc -l)" 2
        quietly render -f --set reduction=0 $file back.wav
        equal "$(grep -a -c 'time reference' back.wav)" 1
    done
    warns 'metadata that came after the audio is left out' render - /dev/null < <(cat in.wav)
}

test_pipes() {
    make_input in.wav 8000 2 40001 "$WAV24"
    render in.wav expected.wav
    render - - < <(cat in.wav) | cat >piped.wav
    same expected.wav piped.wav
    render - - <in.wav >redirected.wav
    cmp expected.wav redirected.wav
    render --set reduction=0 --format flac in.wav - | render - from_flac.wav
    same expected.wav from_flac.wav
    render --set reduction=0 in.wav - | render --learn 0:0.2 - learned.wav
    render --learn 0:0.2 in.wav expected_learned.wav
    same expected_learned.wav learned.wav
}

run_tests
