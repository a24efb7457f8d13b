# Sourced by `run` and `test`: finds the checkout, picks the build folder and installs what is missing.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Outside the checkout, so that every clone shares one build of Bevy.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/poncelet/target}

board_packages=(
    build-essential pkg-config libwayland-dev
    libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0 libxrandr2
    libvulkan1 mesa-vulkan-drivers
)

# Installs those of the named Debian packages that are missing. Other systems are left alone.
install_missing() {
    command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    [[ $(id -u) == 0 ]] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2
}

if ! command -v cargo >/dev/null; then
    echo "Poncelet is built with Rust, and cargo was not found. See https://rustup.rs" >&2
    exit 1
fi
