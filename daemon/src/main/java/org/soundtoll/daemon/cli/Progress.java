package org.soundtoll.daemon.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * Shows a long job's progress on standard error: a bar on a terminal, elsewhere a line every ten
 * seconds. Safe for several threads.
 */
public final class Progress implements AutoCloseable {
  private static final int WIDTH = 30;
  private static final boolean TERMINAL = isTerminal();
  private static final long INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(TERMINAL ? 100 : 10_000);

  private final String label;
  private final long total;
  private long done;
  private long shownAt = System.nanoTime();

  public Progress(String label, long total) {
    this.label = label;
    this.total = Math.max(1, total);
  }

  public synchronized void advance(long steps) {
    done = Math.min(total, done + steps);
    if (System.nanoTime() - shownAt < INTERVAL_NANOS) {
      return;
    }
    shownAt = System.nanoTime();
    String count = String.format(Locale.ROOT, "%,d of %,d", done, total);
    if (TERMINAL) {
      int filled = (int) (done * WIDTH / total);
      String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
      System.err.print(label + " [" + bar + "] " + count + "\033[K\r");
    } else {
      System.err.println(label + ": " + count);
    }
  }

  /** Takes the bar off the line, so that something else can be printed there. */
  public static void erase() {
    if (TERMINAL) {
      System.err.print("\033[K");
    }
  }

  @Override
  public void close() {
    erase();
  }

  /** {@link System#console} speaks of standard output, which is often a pipe when this is not. */
  private static boolean isTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return System.console() != null;
    }
  }
}
