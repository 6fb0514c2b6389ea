#!/usr/bin/env bash
# Runs Neovim with the set-up of docs/editors.md. The argument is the folder that holds arbo.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
PATH="$(cd "$1" && pwd):$PATH"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_CACHE_HOME="$scratch/cache" XDG_DATA_HOME="$scratch/data" XDG_STATE_HOME="$scratch/state"

sed -n '/^```lua$/,/^```$/{/^```/!p}' "$here/../../docs/editors.md" >"$scratch/init.lua"
mkdir "$scratch/a project"
cd "$scratch/a project"
printf 'smile = "😀"; same = smile == "é"\n' >"é.py"
timeout 60 nvim --headless -n -u ../init.lua "é.py" -c "luafile $here/neovim.lua"
echo "Neovim showed a finding, fixed it and searched."
