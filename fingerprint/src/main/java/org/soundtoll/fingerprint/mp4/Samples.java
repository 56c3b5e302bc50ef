package org.soundtoll.fingerprint.mp4;

import org.jspecify.annotations.Nullable;

/** The samples that an index lists, in order. */
interface Samples {
  /** More than twelve hours of AAC at 96 kHz. */
  int MAX_COUNT = 1 << 22;

  @Nullable Sample next();
}
