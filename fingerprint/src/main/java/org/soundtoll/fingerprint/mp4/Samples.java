package org.soundtoll.fingerprint.mp4;

import org.jspecify.annotations.Nullable;

/** The samples that an index lists, in order. */
interface Samples {
  @Nullable Sample next();
}
