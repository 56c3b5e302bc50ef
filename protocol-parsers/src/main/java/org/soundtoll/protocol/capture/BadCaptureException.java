package org.soundtoll.protocol.capture;

import java.io.IOException;

/** The bytes do not follow the capture format. */
final class BadCaptureException extends IOException {
  private static final long serialVersionUID = 1;

  BadCaptureException(String message) {
    super(message);
  }
}
