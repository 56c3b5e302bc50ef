package org.soundtoll.config;

import org.jspecify.annotations.Nullable;

/**
 * Live capture.
 *
 * @param filter a BPF expression, or null for every packet
 * @param threads rings, each with its event loop; 0 takes one for every two cores, at most 8
 * @param ringBytes the kernel's buffer, which the threads share equally
 */
public record CaptureOptions(@Nullable String filter, Method method, int threads, long ringBytes) {
  private static final int MAX_THREADS = 64;
  private static final int MAX_DEFAULT_THREADS = 8;
  private static final long MIB = 1 << 20;

  /** How packets leave the kernel. */
  public enum Method {
    /** The ring where the system and the interface allow it, and otherwise libpcap. */
    AUTO,
    /** Linux's AF_PACKET, with a TPACKET_V3 ring for each thread. */
    RING,
    /** libpcap through pcap4j, on one thread. */
    PCAP
  }

  public CaptureOptions {
    if (threads < 0 || threads > MAX_THREADS) {
      throw new IllegalArgumentException(
          "threads must be from 0 to " + MAX_THREADS + ", not " + threads);
    }
    if (ringBytes < 2 * MIB) {
      throw new IllegalArgumentException("ring_bytes must be at least 2 MiB, not " + ringBytes);
    }
    filter = filter == null || filter.isBlank() ? null : filter;
  }

  public static CaptureOptions defaults() {
    return new CaptureOptions(null, Method.AUTO, 0, 128 * MIB);
  }

  /** The number of rings on this machine. The other cores are left to decoding. */
  public int rings() {
    return threads > 0
        ? threads
        : Math.clamp(Runtime.getRuntime().availableProcessors() / 2, 1, MAX_DEFAULT_THREADS);
  }
}
