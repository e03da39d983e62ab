# Sourced by each test, which defines test_* functions and then calls run_tests. Each function runs
# in an empty folder. CMakeLists.txt sets the environment; KALM_ONLY_TEST picks by a name's start.
# shellcheck shell=bash
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
unset LV2_PATH
# The sanitizers would exit with 1, as a refused file does.
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:exitcode=70 UBSAN_OPTIONS=${UBSAN_OPTIONS:-}:exitcode=70

# libsndfile's numbers: a type and an encoding.
export WAV16=0x010002 WAV24=0x010003 WAV_FLOAT=0x010006 AIFF16=0x020002 FLAC16=0x170002

# Inside $(...) or a pipe a crash would go unseen, so it leaves a mark that fails the test.
watch() {
    local status=0
    "$@" || status=$?
    ((status <= 2 || status == 77)) || echo "$*: exit $status" >>"$HOME/crashes"
    return $status
}

render() { watch "$RENDER" "$@"; }
probe() { watch "$PROBE" "$@"; }
convert() { ffmpeg -nostdin -v error -y "$@"; }
render_delay() { LV2_PATH=$FIXTURE_LV2_PATH render --plugin urn:test:delay "$@"; }

fail() {
    echo "failed: $*" >&2
    exit 1
}

need() {
    command -v "$1" >/dev/null || {
        echo "skipped: $1 is not installed"
        exit 77
    }
}

# Some builds of ffmpeg cannot write Opus or Vorbis. XIPH is empty for those.
need_ffmpeg() {
    need ffmpeg
    XIPH=$(ffmpeg -v error -encoders | grep -c -E '^ A..... lib(opus|vorbis) ' | grep 2) || true
}

# Passes over the rest of one test.
need_xiph() {
    [[ -n $XIPH ]] || {
        echo "left out: this ffmpeg lacks libopus or libvorbis"
        exit 0
    }
}

# Usage: make_input PATH [RATE [CHANNELS [FRAMES [FORMAT]]]]
make_input() {
    mkdir -p -- "$(dirname -- "$1")"
    probe busy "$1" "${2:-8000}" "${3:-1}" "${4:-6000}" "${5:-$WAV16}"
}

# Usage: patch_bytes FILE OFFSET PRINTF_ESCAPES
patch_bytes() { printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }

# Two commands that have both failed print the same nothing.
equal() { [[ $1 == "$2" && -n $1 ]] || fail "got '$1', expected '$2'"; }
matches() { [[ $1 =~ $2 ]] || fail "'$1' does not match '$2'"; }
# A number that is missing, because its command failed, must not leave a true condition behind.
holds() {
    lacks "$1" '^ | $|  '
    awk "BEGIN { exit !($1) }" || fail "$1"
}
near() { holds "$1 >= $2 - $3 && $1 <= $2 + $3"; }
lacks() { [[ ! $1 =~ $2 ]] || fail "'$1' has '$2'"; }
same() { probe same "$1" "$2" || fail "$1 and $2 differ"; }
frames_of() { probe info "$1" | cut -d' ' -f3; }
format_of() { probe info "$1" | cut -d' ' -f4; }
files_in() { (cd "$1" && find . ! -type d -printf '%P\n' | sort | paste -sd' '); }

differ() {
    equal "$(frames_of "$1")" "$(frames_of "$2")"
    probe mix 1 "$1" -1 "$2" "$HOME/difference.wav"
    holds "$(probe level "$HOME/difference.wav" 0 0) > -250"
}

# Usage: says STATUS PATTERN COMMAND...
# The command exits so, with one line on standard error, which matches.
says() {
    local status=0 message
    { message=$("${@:3}" 2>&1 >&3) || status=$?; } 3>&1
    [[ $status == "$1" && $message != *$'\n'* ]] || fail "${*:3}: exit $status, and: $message"
    matches "$message" "$2"
}

quietly() { says 0 '^$' "$@"; }
warns() { says 0 "^kalm-render: warning: .*$1" "${@:2}"; }

# Usage: refuses STATUS PATTERN COMMAND...
# It also leaves no new file.
refuses() {
    local before
    before=$(files_in .)
    says "$1" "^kalm-render: .*$2" "${@:3}"
    equal "files: $(files_in .)" "files: $before"
}

# Prints the loudness and the true peak, by ffmpeg's meter.
loudness_of() {
    ffmpeg -nostdin -nostats -i "$1" -af ebur128=peak=true:framelog=verbose -f null - 2>&1 |
        awk '$1 == "I:" || $1 == "Peak:" { printf "%s ", $2 } END { print "" }'
}

# Waits until a partial output exists below this folder.
await_partial_file() {
    for _ in {1..1200}; do
        [[ -z $(find . -name '*.part') ]] || return 0
        sleep 0.05
    done
    fail "no partial file appeared"
}

run_tests() {
    local name
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    export HOME=$scratch
    for name in $(compgen -A function "test_${KALM_ONLY_TEST:-}"); do
        echo "$name"
        mkdir "$scratch/$name"
        (
            cd "$scratch/$name"
            "$name"
        )
        [[ ! -e $HOME/crashes ]] || fail "$(<"$HOME/crashes")"
    done
}
