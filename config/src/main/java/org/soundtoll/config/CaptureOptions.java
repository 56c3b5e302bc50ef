package org.soundtoll.config;

import org.jspecify.annotations.Nullable;

/**
 * Live capture.
 *
 * @param filter a BPF expression, or null for every packet
 */
public record CaptureOptions(@Nullable String filter) {
  public static CaptureOptions defaults() {
    return new CaptureOptions(null);
  }
}
