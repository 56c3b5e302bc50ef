# Sourced by the launchers. Sets jvm_options.

jvm_options=(
  --enable-native-access=ALL-UNNAMED
  --sun-misc-unsafe-memory-access=allow
  -XX:+UseParallelGC
  -XX:-UsePerfData
  -XX:+UseTransparentHugePages
  # Spares a full collection while the classes load.
  -XX:MetaspaceSize=96m
  # The JDK's HTTP server waits for a slow client for ever, and delays small answers, unless told.
  -Dsun.net.httpserver.maxReqTime=30 -Dsun.net.httpserver.maxRspTime=300 -Dsun.net.httpserver.nodelay=true
  # The JVM's own warnings go to stdout by default, where they would break JSON Lines.
  -Xlog:disable -Xlog:all=error:stderr
)

# Left alone, the young generation grows to gigabytes on a long capture, and gains nothing by it.
if [[ ${1:-} =~ ^(replay|inspect|run)$ &&
  "${SOUNDTOLL_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" != *-Xm[nsx]* ]]; then
  jvm_options+=(-XX:MaxNewSize=128m)
fi

# Vector bit counting pays only with AVX-512 and in long runs, and the JVM warns of it at each start.
if [[ ${1:-} == run || ${1:-} == bench ]] && grep -qsm1 avx512_vpopcntdq /proc/cpuinfo; then
  jvm_options+=(--add-modules=jdk.incubator.vector)
fi

# Under the C locale the JVM cannot open a file whose name is not ASCII.
case "${LC_ALL:-${LC_CTYPE:-${LANG:-C}}}" in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac
