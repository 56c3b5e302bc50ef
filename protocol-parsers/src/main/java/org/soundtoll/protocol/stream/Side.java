package org.soundtoll.protocol.stream;

/** A role in a protocol. Content decides who has it, so no handshake or port is needed. */
public enum Side {
  CLIENT,
  SERVER;

  public Side other() {
    return this == CLIENT ? SERVER : CLIENT;
  }
}
