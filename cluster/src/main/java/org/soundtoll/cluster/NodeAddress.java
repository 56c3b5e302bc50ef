package org.soundtoll.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a node listens. It takes the port for membership, and the next one for calls. */
public record NodeAddress(String host, int port) {
  public static final int DEFAULT_PORT = 47500;

  private static final Pattern FORM =
      Pattern.compile("(?:\\[([0-9a-f:.]+)]|([a-z0-9._-]+))(?::([0-9]{1,5}))?");

  /** Reads {@code HOST}, {@code HOST:PORT} or {@code [IPV6]:PORT}. No name is looked up. */
  public static NodeAddress parse(String text) {
    Matcher match = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      throw new IllegalArgumentException("\"" + text + "\" is not HOST:PORT, or [IPV6]:PORT");
    }
    int port = match.group(3) == null ? DEFAULT_PORT : Integer.parseInt(match.group(3));
    if (port < 1024 || port > 65534) {
      throw new IllegalArgumentException("the port of \"" + text + "\" must be from 1024 to 65534");
    }
    return new NodeAddress(match.group(1) == null ? match.group(2) : match.group(1), port);
  }

  public int callPort() {
    return port + 1;
  }

  /** Of names only {@code localhost} counts, since any other may come to mean another machine. */
  public boolean isLoopback() {
    try {
      return host.equals("localhost") || InetAddress.ofLiteral(host).isLoopbackAddress();
    } catch (IllegalArgumentException notLiteral) {
      return false;
    }
  }

  /** Whether the host is an address of this machine. A name is looked up. */
  public boolean isLocal() {
    try {
      InetAddress address = InetAddress.getByName(host);
      return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
    } catch (IOException unknown) {
      return false;
    }
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
