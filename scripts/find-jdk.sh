# Sourced by ./soundtoll and ./build. Exports JAVA_HOME for a JDK 25, or says how to get one.

is_jdk_25() {
  [ -x "$1/bin/javac" ] && grep -qs '^JAVA_VERSION="25[."]' "$1/release"
}

find_jdk() {
  local candidate on_path
  on_path=$(command -v javac) && on_path=$(dirname "$(dirname "$(readlink -f "$on_path")")")
  for candidate in "${JAVA_HOME:-}" "$on_path" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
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
