# Shared by the launchers beside it. Source it; do not run it.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "$(basename "$0"): $*" >&2
  exit 2
}

# Prints the comment that opens the calling script.
usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
}

help_if_asked() {
  case ${1:-} in -h | --help) usage && exit 0 ;; esac
}

# Builds the given modules unless they are newer than every source file.
build() {
  [[ -n ${GRIDBRIDGE_SKIP_BUILD:-} ]] && return
  local module stale=() log=$root/target/build.log
  for module; do
    if [[ ! -f $root/$module/target/classpath ]] || [[ -n $(
      find "$root" \( -name target -o -name .git \) -prune -o \
        \( -name pom.xml -o -path '*/src/main/*' \) -type f \
        -newer "$root/$module/target/classpath" -print -quit
    ) ]]; then
      stale+=("$module")
    fi
  done
  ((${#stale[@]})) || return 0
  command -v mvn >/dev/null || fail "Maven is needed to build ${stale[*]}, and is not on the PATH."
  echo "Building ${stale[*]} (log: $log)" >&2
  mkdir -p "$root/target"
  for module in "${stale[@]}"; do rm -f "$root/$module/target/classpath"; done
  (cd "$root" && IFS=, && mvn --batch-mode -Dquick -Dmaven.test.skip package -am -pl "${stale[*]}") \
    >"$log" 2>&1 </dev/null || fail "the build failed; see $log."
}

classpath() {
  echo "$root/$1/target/classes:$(<"$root/$1/target/classpath")"
}

# Replaces this shell with a JVM. A shell starts background jobs with SIGINT ignored, and a JVM
# would keep it so.
exec_java() {
  if env --default-signal=INT true 2>/dev/null; then
    exec env --default-signal=INT "$java" "-Dgridbridge.root=$root" "$@"
  fi
  exec "$java" "-Dgridbridge.root=$root" "$@"
}
