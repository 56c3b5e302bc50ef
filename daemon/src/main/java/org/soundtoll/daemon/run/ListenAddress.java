package org.soundtoll.daemon.run;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code HOST:PORT}. Without a host it is loopback, never every interface. */
public final class ListenAddress implements ITypeConverter<InetSocketAddress> {
  private static final Pattern FORM = Pattern.compile("(?:(\\[.+]|[^:]*):)?([0-9]{1,5})");
  private static final int MAX_PORT = 65_535;

  @Override
  public InetSocketAddress convert(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
      throw new TypeConversionException(
          "\"" + text + "\" is not HOST:PORT, such as 127.0.0.1:9464 or [::1]:9464");
    }
    String host = parts.group(1);
    int port = Integer.parseInt(parts.group(2));
    InetSocketAddress address =
        host == null || host.isEmpty()
            ? new InetSocketAddress(InetAddress.getLoopbackAddress(), port)
            : new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new TypeConversionException("the host \"" + host + "\" is not known");
    }
    return address;
  }
}
