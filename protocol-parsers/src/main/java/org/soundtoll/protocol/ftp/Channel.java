package org.soundtoll.protocol.ftp;

import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.join.ObjectKey;

/** What a control connection says about one data connection, which another loop may be reading. */
final class Channel {
  /** The announced port, or -1. */
  final int port;

  volatile boolean upload;

  /** Names the file that is retrieved and its receiver, or is null. */
  volatile @Nullable ObjectKey download;

  /** Where in the file the transfer starts, after REST. */
  volatile long offset;

  /** The server answered the transfer with an error. */
  volatile boolean failed;

  Channel(int port) {
    this.port = port;
  }
}
