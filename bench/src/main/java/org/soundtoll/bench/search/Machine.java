package org.soundtoll.bench.search;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.soundtoll.fingerprint.Hifp;
import org.soundtoll.search.index.Windows;

/** What the machine under a benchmark can hold. */
final class Machine {
  private Machine() {}

  /** What all of this process's threads have used. */
  static double cpuSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }

  /** What this thread has used. Unlike the clock, it stands still while others have the core. */
  static long threadNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  /** Refuses a size for which the kernel would kill the process, minutes later. */
  static void requireMemory(int fingerprints, boolean indexed) throws IOException {
    long needed = fingerprints * (Windows.BYTES + (indexed ? 5L * Hifp.FRAMES_PER_WINDOW : 0));
    long total =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    if (needed > total) {
      throw new IOException(
          String.format(
              Locale.ROOT,
              "%,d fingerprints need %.1f GB of memory, and this machine has %.1f GB",
              fingerprints,
              needed / 1e9,
              total / 1e9));
    }
  }
}
