# Sourced by every job: strict mode, the checkout as working directory, and a folder to work in.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
target=${CARGO_TARGET_DIR:-$root/target}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

passed=0
failed=0

# expect STATUS PROGRAM FILE: runs an example, which must exit with STATUS (a pattern). A refusal
# must start with the file, a line and a column.
expect() {
    local status=0 output
    output=$(timeout 60 "$2" "$3" 2>&1) || status=$?
    if [[ $status == $1 && ($status != 1 || $output =~ ^"$3":[0-9]+:[0-9]+:\ .) ]]; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "$3: exit status $status, expected $1: ${output:0:300}"
    fi
}

# tally MINIMUM: fails if any `expect` did, or if too few ran for the suite to have been there.
tally() {
    echo "$passed passed, $failed failed"
    [ "$failed" = 0 ] && [ "$passed" -ge "$1" ]
}

# repeat COUNT TEXT
repeat() {
    awk -v count="$1" -v text="$2" 'BEGIN { while (count--) printf "%s", text }'
}

# user_crate NAME DEPENDENCY: starts a crate outside the checkout, and goes into it.
user_crate() {
    mkdir -p "$work/$1/src"
    cd "$work/$1"
    printf '[package]\nname = "%s"\nedition = "2024"\n\n[dependencies]\n%s\n' "$1" "$2" > Cargo.toml
    cp "$root/Cargo.lock" .
    export CARGO_TARGET_DIR=$target/users
}
