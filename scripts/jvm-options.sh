# Sourced by the launchers. Sets jvm_options.

jvm_options=(
  --enable-native-access=ALL-UNNAMED
  --sun-misc-unsafe-memory-access=allow
  -XX:-UsePerfData
  -XX:+UseTransparentHugePages
  # Spares a full collection while the classes load.
  -XX:MetaspaceSize=96m
  # The JDK's HTTP server waits for a slow client for ever, and delays small answers, unless told.
  -Dsun.net.httpserver.maxReqTime=30 -Dsun.net.httpserver.maxRspTime=300 -Dsun.net.httpserver.nodelay=true
  # Libraries would look for what is not in use: Groovy, SQL types, leaks of pooled buffers.
  -Dpicocli.disable.closures=true '-Dpicocli.converters.excludes=java.sql.*'
  -Dio.netty.leakDetection.level=disabled -Dio.netty.buffer.checkAccessible=false -Dio.netty.jfr.enabled=false
  # The JVM's own warnings go to stdout by default, where they would break JSON Lines.
  -Xlog:disable -Xlog:all=error:stderr
)

# The serial collector's heap follows what is live. The parallel one's fills with a flood's garbage.
if [[ ${1:-} =~ ^(replay|inspect)$ ]]; then
  jvm_options+=(-XX:+UseSerialGC -XX:MaxTenuringThreshold=1
    -XX:MinHeapFreeRatio=25 -XX:MaxHeapFreeRatio=40 -XX:-ShrinkHeapInSteps)
  # A replay is over in seconds, and the compiler takes a third of them. So it inlines and unrolls
  # less, and compiles a loop apart from its method only once the loop has run for long.
  jvm_options+=(-XX:FreqInlineSize=60 -XX:LoopUnrollLimit=0 -XX:LoopOptsCount=5
    -XX:Tier2BackedgeNotifyFreqLog=21 -XX:Tier3BackedgeNotifyFreqLog=18 -XX:Tier4BackEdgeThreshold=4000000)
else
  jvm_options+=(-XX:+UseParallelGC)
fi

# Left alone, the young generation grows to gigabytes on a long capture, and gains nothing by it.
if [[ ${1:-} =~ ^(replay|inspect|run)$ &&
  ! "${SOUNDTOLL_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" =~ -Xm[ns]|-Xmx[12]?[0-9]{2}[mM] ]]; then
  jvm_options+=(-XX:MaxNewSize=128m)
  # An old generation that starts small is collected before it grows.
  [[ $1 == run ]] || jvm_options+=(-XX:NewSize=128m -XX:InitialHeapSize=176m)
fi

# Vector bit counting pays only with AVX-512 and in long runs, and the JVM warns of it at each start.
if [[ ${1:-} == run || ${1:-} == bench ]] && grep -qsm1 avx512_vpopcntdq /proc/cpuinfo; then
  jvm_options+=(--add-modules=jdk.incubator.vector)
fi

# Ignite needs these. They slow the JVM's start, so only a command that may meet a cluster gets them.
meets_cluster() {
  local word previous= config=
  for word in "$@"; do
    [[ $previous != --config ]] || config=$word
    [[ $word != --config=* ]] || config=${word#--config=}
    previous=$word
  done
  [[ -n ${SOUNDTOLL_CLUSTER:-} || ${1:-} =~ ^(node|cluster)$ || "${1:-} ${2:-}" == "bench cluster" ]] ||
    { [[ -f $config && -r $config ]] &&
      tr -d '\0' <"$config" | tr '\r' '\n' | LC_ALL=C grep -Eq "^[^#]*nodes[\"' ]*:"; }
}
if meets_cluster "$@"; then
  for package in java.base/{java.{io,lang,lang.invoke,math,nio,time,util},java.util.concurrent{,.atomic,.locks}} \
    java.base/{jdk.internal.{access,misc},sun.nio.ch} java.sql/java.sql \
    jdk.management/com.sun.management.internal; do
    jvm_options+=("--add-opens=$package=ALL-UNNAMED")
  done
fi

# Under the C locale the JVM cannot open a file whose name is not ASCII.
case "${LC_ALL:-${LC_CTYPE:-${LANG:-C}}}" in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac
