# Sourced by ./soundtoll and ./build. Exports JAVA_HOME for a JDK 25, or says how to get one.

# Also sets jdk_release. Every command runs this, so it starts no process.
is_jdk_25() {
  [[ -x $1/bin/javac && -r $1/release ]] || return 1
  IFS= read -rd '' jdk_release <"$1/release" || true
  [[ $jdk_release == *JAVA_VERSION=\"25[.\"]* ]]
}

find_jdk() {
  local candidate on_path=
  ! hash javac 2>/dev/null || on_path=$(readlink -f "${BASH_CMDS[javac]}")
  for candidate in "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home; do
    if is_jdk_25 "$candidate"; then
      export JAVA_HOME=$candidate
      return 0
    fi
  done
  echo "soundtoll: no JDK 25 found. Install one (openjdk-25-jdk-headless, or Temurin 25 from" \
    "https://adoptium.net), or set JAVA_HOME to the one you have." >&2
  return 1
}

find_jdk || exit 1
