package org.soundtoll.fingerprint;

import java.io.IOException;

/** The bytes are not audio that can be decoded. The message says why, and quotes none of them. */
public final class UnreadableAudioException extends IOException {
  private static final long serialVersionUID = 1;

  public UnreadableAudioException(String reason) {
    super(reason);
  }
}
