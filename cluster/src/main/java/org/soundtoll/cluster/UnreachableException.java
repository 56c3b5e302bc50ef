package org.soundtoll.cluster;

import java.io.IOException;

/** Some of the catalogue is out of reach for now, so no answer would be sure. */
public final class UnreachableException extends IOException {
  private static final long serialVersionUID = 1;

  public UnreachableException(String message) {
    super(message);
  }
}
