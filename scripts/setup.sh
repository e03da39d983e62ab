# shellcheck shell=bash
# Sourced by the project's scripts: installs missing packages, and builds.
# KALM_BUILD_DIR and KALM_JOBS override the build folder and the number of parallel jobs.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${KALM_BUILD_DIR:-$root/build}
jobs=${KALM_JOBS:-$(getconf _NPROCESSORS_ONLN)}
speech_dir=/usr/share/sounds/alsa

say() {
    echo "kalm: $*" >&2
}

fail() {
    say "$@"
    exit 1
}

has_program() {
    command -v "$1" >/dev/null
}

has_library() {
    pkg-config --exists "$1" 2>/dev/null
}

# Asks the system itself where it can, so that this holds on any distribution.
has_package() {
    case $1 in
    build-essential) has_program "${CC:-cc}" && has_program make ;;
    cmake | pkg-config | sox) has_program "$1" ;;
    ffmpeg) has_program ffmpeg && has_program ffprobe ;;
    serdi) has_program serdi ;;
    sordi) has_program sord_validate ;;
    libcairo2-dev) has_library cairo ;;
    libebur128-dev) has_library libebur128 ;;
    libfftw3-dev) has_library fftw3f ;;
    liblilv-dev) has_library lilv-0 ;;
    libmpg123-dev) has_library libmpg123 ;;
    libsndfile1-dev) has_library sndfile ;;
    lv2-dev) has_library lv2 ;;
    ladspa-sdk) "${CC:-cc}" -E - <<<'#include <ladspa.h>' &>/dev/null ;;
    alsa-utils) [[ -f $speech_dir/Front_Center.wav ]] ;;
    pocketsphinx-testdata) [[ -d /usr/share/pocketsphinx/test/data ]] ;;
    *) [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]] ;;
    esac
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    else
        sudo "$@"
    fi
}

apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 "$@" >&2
}

# Takes Debian's package names.
install_missing() {
    local package missing=()
    for package; do
        has_package "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    has_program apt-get ||
        fail "install your system's equivalents of these Debian packages: ${missing[*]}"
    ((EUID == 0)) || has_program sudo ||
        fail "packages are missing, and so is sudo. As root, run: apt-get install ${missing[*]}"
    say "installing missing packages with apt-get: ${missing[*]}"
    # One unreachable third-party source fails the update, yet need not stop the installation.
    apt_get update || say "apt-get update failed; trying the package lists as they are"
    apt_get install -y --no-install-recommends "${missing[@]}" ||
        fail "could not install ${missing[*]}"
}

# Usage: install_build_packages [FURTHER_PACKAGE...]
install_build_packages() {
    install_missing build-essential cmake pkg-config libfftw3-dev lv2-dev liblilv-dev \
        libsndfile1-dev libmpg123-dev libebur128-dev ladspa-sdk libcairo2-dev "$@"
    # Without these, everything but the editor is built.
    ! has_program apt-get || install_missing libx11-dev dpf-source
}

# Shows the end of a command's output, and only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        tail -n 60 <<<"$output" >&2
        fail "this failed: $*"
    }
}

# Usage: configure [CMAKE_OPTION...]
configure() {
    quietly cmake -S "$root" -B "$build_dir" "$@"
}

# Usage: build [TARGET...]
build() {
    say "building in $build_dir"
    quietly cmake --build "$build_dir" --parallel "$jobs" --target "${@:-all}"
}

# Usage: run_ctest [CTEST_OPTION...]
run_ctest() {
    (cd "$build_dir" && ctest --parallel "$jobs" --output-on-failure --no-tests=error "$@")
}
