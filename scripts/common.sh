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
  (cd "$root" && IFS=, && mvn --batch-mode -Dquick -Dlauncher -Dmaven.test.skip package -am -pl "${stale[*]}") \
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

require_store() {
  [[ $1 =~ ^[a-z]+$ && -d $root/stores/$1 ]] ||
    fail "unknown store '$1'; choose one of: $(cd "$root/stores" && echo *)."
}

# Builds the shaded jar and the given modules, and a Spark unless $SPARK_HOME names one.
build_for_submit() {
  if [[ -n ${SPARK_HOME:-} ]]; then
    build spark-examples "$@"
  else
    build spark-examples testkit/spark4 "$@"
  fi
}

# Starts a store in the new folder $work, with its output in the given log, and returns once
# $work/client.properties is there. On exit the processes in $children stop, and the folder goes.
start_sandbox() {
  local flags=()
  [[ $1 == accumulo ]] && flags=(single)
  log=$2 work=$(mktemp -d)
  mkdir -p "$root/target" && : >"$log"
  "$root/scripts/sandbox" "$1" "$work" ${flags[@]+"${flags[@]}"} >>"$log" 2>&1 </dev/null &
  children=($!)
  trap stop_sandbox EXIT
  trap 'exit 130' INT
  trap 'exit 143' TERM
  until [[ -f $work/client.properties ]]; do
    kill -0 "${children[0]}" 2>/dev/null || fail "$1 did not start; see $log."
    sleep 0.2
  done
}

stop_sandbox() {
  for child in "${children[@]}"; do kill "$child" 2>/dev/null || true; done
  wait
  find "$work" \( -name '*.log' -o -name '*.err' \) -exec tail -v -n +1 {} + >>"$log"
  rm -rf "$work"
}
