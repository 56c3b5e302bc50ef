package org.soundtoll.licensing;

import java.io.IOException;
import java.net.InetSocketAddress;

/** Where a server listens. Port 0 is any free port. */
public record ListenAddress(String host, int port) {
  /** Reads {@code HOST:PORT}, with an IPv6 address in brackets. */
  public static ListenAddress parse(String text) {
    int colon = text.lastIndexOf(':');
    Settings.require(
        text.matches("([^\\s:/]+|\\[\\S+]):\\d{1,5}")
            && Integer.parseInt(text.substring(colon + 1)) < 65_536,
        "listen must be HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080");
    return new ListenAddress(text.substring(0, colon), Integer.parseInt(text.substring(colon + 1)));
  }

  public InetSocketAddress resolve() throws IOException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new IOException("there is no host " + host);
    }
    return address;
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
