#!/usr/bin/env bash
# Installs VS Code (as code-server) and Neovim 0.11 for the tests, outside the checkout.
# VS Code needs node 20, npm, a C++ compiler and ripgrep; Neovim needs micromamba.
# A finished step is not repeated.
set -euo pipefail

home=${ERROK_EDITORS:-$HOME/.cache/errok-editors}
code_server=4.100.3
neovim=0.11.4

finished() { [ "$(cat "$1/version" 2>/dev/null)" = "$2" ]; }

# The packages' own install scripts download binaries, so they are off, and this does their work.
install_code_server() {
    local npm_install=(npm install --ignore-scripts --no-audit --no-fund --loglevel=error)
    npm_config_nodedir=$(node -p 'path.resolve(fs.realpathSync(process.execPath), "../..")')
    export npm_config_nodedir npm_config_build_from_source=true

    echo '{"private": true}' >package.json
    "${npm_install[@]}" "code-server@$code_server"
    npm rebuild --loglevel=error argon2

    cd node_modules/code-server/lib/vscode
    "${npm_install[@]}" --omit=dev
    npm rebuild --loglevel=error @vscode/spdlog native-watchdog
    ln -sfn node_modules node_modules.asar
    mkdir -p node_modules/@vscode/ripgrep/bin
    ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
}

install_neovim() {
    micromamba create --quiet --yes --prefix "$PWD/env" \
        --override-channels --channel conda-forge "nvim=$neovim"
}

step() {
    local folder=$home/$1 version=$2 install=$3
    finished "$folder" "$version" && return
    echo "installing $1 $version in $folder"
    rm -rf "$folder"
    mkdir -p "$folder"
    (cd "$folder"; "$install")
    echo "$version" >"$folder/version"
}

step code-server "$code_server" install_code_server
if command -v micromamba >/dev/null; then
    step nvim "$neovim" install_neovim
else
    echo "Neovim $neovim was not installed, since micromamba is missing" >&2
fi
