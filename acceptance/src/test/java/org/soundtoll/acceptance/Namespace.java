package org.soundtoll.acceptance;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A network of a test's own, with no way out. Closing it ends what was started in it. */
final class Namespace implements AutoCloseable {
  private static final AtomicInteger MADE = new AtomicInteger();

  private final String name =
      "soundtoll-test-" + ProcessHandle.current().pid() + "-" + MADE.incrementAndGet();
  private final List<Run> started = new ArrayList<>();

  Namespace() throws Exception {
    Needs.root();
    Needs.tools("ip");
    Run.tool("ip", "netns", "add", name);
    ip("link set lo up");
  }

  String name() {
    return name;
  }

  void ip(String words) throws Exception {
    Run.tool("ip", "-n", name, List.of(words.split(" ")));
  }

  Run start(Object... words) throws IOException {
    started.add(Run.start("ip", "netns", "exec", name, List.of(words)));
    return started.getLast();
  }

  Run tool(Object... words) throws Exception {
    return start(words).exits(0);
  }

  /** Starts a server, and waits until it listens on the port. */
  void serve(int port, Object... words) throws Exception {
    start(words).await("its port", () -> !tool("ss", "-Hltn", "sport", port).stdout().isEmpty());
  }

  @Override
  public void close() throws Exception {
    for (Run run : started.reversed()) {
      run.close();
    }
    Run.tool("ip", "netns", "delete", name);
  }
}
