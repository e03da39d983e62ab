# shellcheck shell=bash
# Sourced by setup.sh: finds which packages are missing, and installs or names them.
# Packages go by Debian's names.

speech_dir=/usr/share/sounds/alsa

# No DAW, sound server or window manager, which are large or would change the user's desktop.
# shellcheck disable=SC2034 # scripts/test reads it.
test_packages=(alsa-utils pocketsphinx-testdata ffmpeg sox lilv-utils lv2-examples serdi sordi file
    python3-mutagen python3-numpy python3-soundfile xvfb xdotool fonts-dejavu-core)

# A row gives Debian's name, Fedora's, Arch's, and a command that succeeds if the package is there.
known_packages="
build-essential        gcc,gcc-c++,make      base-devel        has_program ${CC:-cc} ${CXX:-c++} make
cmake                  cmake                 cmake             has_program cmake
pkg-config             pkgconf-pkg-config    pkgconf           has_program pkg-config
ladspa-sdk             ladspa-devel          ladspa            has_header ladspa.h
libcairo2-dev          cairo-devel           cairo             has_library cairo
libebur128-dev         libebur128-devel      libebur128        has_library libebur128
libfftw3-dev           fftw-devel            fftw              has_library fftw3f
libglib2.0-dev         glib2-devel           glib2             has_library glib-2.0
liblilv-dev            lilv-devel            lilv              has_library lilv-0
libmpg123-dev          mpg123-devel          mpg123            has_library libmpg123
libogg-dev             libogg-devel          libogg            has_library ogg
libsndfile1-dev        libsndfile-devel      libsndfile        has_library sndfile
libtag1-dev            taglib-devel          taglib            has_library taglib
libx11-dev             libX11-devel          libx11            has_library x11
lv2-dev                lv2-devel             lv2               has_library lv2
alsa-utils             alsa-utils            alsa-utils        test -f $speech_dir/Front_Center.wav
ffmpeg                 ffmpeg-free           ffmpeg            has_program ffmpeg ffprobe
file                   file                  file              has_program file
lilv-utils             lilv                  lilv-tools        has_program lv2apply
npm                    nodejs-npm            npm               has_program npm
patch                  patch                 patch             has_program patch
python3-mutagen        python3-mutagen       python-mutagen    has_program mutagen-inspect
python3-numpy          python3-numpy         python-numpy      python3 -c __import__('numpy')
python3-soundfile      python3-soundfile     python-soundfile  python3 -c __import__('soundfile')
serdi                  serd                  serd              has_program serdi
sordi                  sord                  sord              has_program sord_validate
sox                    sox                   sox               has_program sox
xdotool                xdotool               xdotool           has_program xdotool
xvfb                   xorg-x11-server-Xvfb  xorg-server-xvfb  has_program Xvfb
"

has_program() {
    type -P "$@" >/dev/null
}

has_library() {
    pkg-config --exists "$1"
}

has_header() {
    "${CC:-cc}" -E - <<<"#include <$1>"
}

# Prints nothing for a package that is not in the table.
row_of() {
    local row
    while read -r row; do
        [[ $row != "$1 "* ]] || echo "$row"
    done <<<"$known_packages"
}

has_package() {
    local row
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) != installed ]] || return 0
    read -ra row <<<"$(row_of "$1")"
    ((${#row[@]})) && "${row[@]:3}" &>/dev/null
}

missing_of() {
    local package
    for package; do
        has_package "$package" || echo "$package"
    done
}

# Prints the commands that install the packages, for a user whom this script cannot serve.
commands_for() {
    local package row fedora="" arch=""
    if has_program apt-get; then
        echo "  as root: apt-get install $*"
        return
    fi
    for package; do
        read -ra row <<<"$(row_of "$package")"
        ((${#row[@]} == 0)) || fedora+=" ${row[1]//,/ }" arch+=" ${row[2]}"
    done
    [[ -z $fedora ]] || printf '  %s\n' "on Fedora: sudo dnf install$fedora" \
        "on Arch:   sudo pacman -S --needed$arch"
    echo "  elsewhere: the equivalents of Debian's $*"
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    else
        sudo "$@"
    fi
}

can_install() {
    has_program apt-get && { ((EUID == 0)) || has_program sudo; }
}

apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 "$@" >&2
}

# One unreachable third-party source fails the update, yet need not stop the installation.
update_lists_once() {
    [[ -n ${lists_are_updated:-} ]] || apt_get update ||
        say "apt-get update failed; trying the package lists as they are"
    lists_are_updated=yes
}

apt_install() {
    say "installing with apt-get: $*"
    update_lists_once
    apt_get install -y --no-install-recommends "$@"
}

install_missing() {
    local missing
    mapfile -t missing < <(missing_of "$@")
    ((${#missing[@]})) || return 0
    can_install || fail "packages are missing. Install them, and run this again:"$'\n'"$(
        commands_for "${missing[@]}"
    )"
    apt_install "${missing[@]}" || fail "could not install ${missing[*]}"
}

is_offered() {
    [[ $(LC_ALL=C apt-cache policy "$1") =~ Candidate:\ [0-9] ]]
}

# For packages that the work can do without. One that this release of the system lacks, as Ubuntu
# 22.04 lacks dpf-source, is passed over without asking for a password.
install_if_possible() {
    local missing package offered=()
    mapfile -t missing < <(missing_of "$@")
    ((${#missing[@]})) || return 0
    if ! can_install; then
        say "going on without some optional packages. To have them:"$'\n'"$(
            commands_for "${missing[@]}"
        )"
        return
    fi
    # A new container has no lists yet.
    [[ -n $(apt-get indextargets) ]] || update_lists_once
    for package in "${missing[@]}"; do
        ! is_offered "$package" || offered+=("$package")
    done
    ((${#offered[@]} == 0)) || apt_install "${offered[@]}" || say "going on without ${offered[*]}"
}
