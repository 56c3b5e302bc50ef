# Sourced by ./soundtoll. Adds the JVM's ahead-of-time cache to jvm_options: classes that are already
# linked, and the profiles of hot methods. A rehearsal after each build trains it.

# A cache holds for one build of one JDK.
[[ $jdk_release =~ JAVA_RUNTIME_VERSION=\"([^\"]*) ]] || true
aot_cache=$root/bench/target/soundtoll-${JAVA_HOME##*/}-${BASH_REMATCH[1]:-}.aot

# SQLite's driver would unpack its library at every start, and compare it byte by byte.
sqlite_folder=$root/bench/target/sqlite

unpack_sqlite() {
  local member=org/sqlite/native/Linux/$HOSTTYPE/libsqlitejdbc.so
  [[ $OSTYPE == linux-gnu* && $classpath =~ [^:]*/sqlite-jdbc-[^:]* ]] || return 0
  mkdir -p "$sqlite_folder"
  # By a rename, since a running daemon may have the old one loaded.
  (cd "$sqlite_folder" && "$JAVA_HOME/bin/jar" xf "${BASH_REMATCH[0]}" "$member" && mv "$member" .) || true
}

aot_is_stale() {
  local jar
  for jar in "$root"/*/target/soundtoll-*.jar; do
    [[ $classpath != *"$jar"* || $aot_cache -nt $jar ]] || return 0
  done
  return 1
}

# A cache does not hold with added or opened modules, and the commands that have those run long.
if [[ ${jvm_options[*]} != *--add-* ]]; then
  if [ -z "${SOUNDTOLL_NO_BUILD:-}" ] && [ -w "$root/bench/target" ] && aot_is_stale; then
    (
      if command -v flock >/dev/null; then flock 9; fi
      aot_is_stale || exit 0
      echo "soundtoll: preparing a quick start" >&2
      unpack_sqlite
      # An empty cache records that training failed, so that it is not tried at every start.
      # What the rehearsal compiles is compiled at every start, so its thresholds are high.
      "$JAVA_HOME/bin/java" "${jvm_options[@]}" -XX:AOTCacheOutput="$aot_cache.new" \
        -XX:Tier3InvocationThreshold=3000 -XX:Tier3MinInvocationThreshold=500 -XX:Tier3CompileThreshold=15000 \
        -XX:Tier4InvocationThreshold=30000 -XX:Tier4CompileThreshold=100000 \
        -cp "$classpath" org.soundtoll.bench.wire.Training </dev/null >"$aot_cache.log" 2>&1 ||
        : >"$aot_cache.new"
      [ -e "$aot_cache.new" ] && mv "$aot_cache.new" "$aot_cache" || : >"$aot_cache"
    ) 9<"$root/pom.xml"
  fi
  if [ -s "$aot_cache" ] && ! aot_is_stale; then
    # If the user's own options rule the cache out, the JVM starts without it, and need not say so.
    jvm_options+=(-XX:AOTCache="$aot_cache" '-Xlog:aot*=off:stderr' '-Xlog:cds*=off:stderr')
    jvm_options+=(-Dorg.sqlite.lib.path="$sqlite_folder")
  fi
fi
