package org.soundtoll.licensing.radius;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.aaa4j.radius.core.attribute.Attribute;
import org.aaa4j.radius.core.attribute.RawAttribute;
import org.aaa4j.radius.core.dictionary.Dictionaries;
import org.aaa4j.radius.core.packet.Packet;
import org.aaa4j.radius.core.packet.PacketCodec;
import org.aaa4j.radius.core.packet.PacketCodecException;
import org.aaa4j.radius.core.packet.packets.AccountingRequest;
import org.aaa4j.radius.core.packet.packets.AccountingResponse;
import org.jspecify.annotations.Nullable;

/**
 * An Accounting-Request whose sender knew the shared secret.
 *
 * @param report null if it says nothing of addresses
 * @param response to be sent once the report is stored
 */
public record Request(
    InetSocketAddress sender, @Nullable SessionReport report, ByteBuffer response) {
  /** RFC 2866's limit. */
  public static final int MAX_BYTES = 4096;

  private static final int HEADER_BYTES = 20;
  private static final int PROXY_STATE = 33;

  /** The library checks and signs. Without a dictionary it leaves every attribute as bytes. */
  private static final PacketCodec CODEC = new PacketCodec(Dictionaries.of());

  /** The packet was not signed with the shared secret. */
  public static final class WrongSecretException extends Exception {
    private static final long serialVersionUID = 1;
  }

  /** Throws {@link IllegalArgumentException} for what is no well-formed Accounting-Request. */
  public static Request decode(
      byte[] datagram, InetSocketAddress sender, byte[] secret, Instant arrival)
      throws WrongSecretException {
    if (datagram.length < HEADER_BYTES || datagram[0] != AccountingRequest.CODE) {
      throw new IllegalArgumentException("it is no Accounting-Request");
    }
    int length = ByteBuffer.wrap(datagram).getChar(2);
    if (length < HEADER_BYTES || length > datagram.length) {
      throw new IllegalArgumentException("it is cut off");
    }
    // What follows the stated length is padding.
    byte[] bytes = Arrays.copyOf(datagram, length);
    Attributes attributes = Attributes.split(bytes, HEADER_BYTES);
    List<Attribute<?>> echoed = new ArrayList<>();
    attributes.all(PROXY_STATE).forEach(state -> echoed.add(new RawAttribute(PROXY_STATE, state)));
    byte[] response;
    try {
      Packet.ReceivedFields header = CODEC.decodeRequest(bytes, secret).getReceivedFields();
      response =
          CODEC.encodeResponse(
              new AccountingResponse(echoed),
              secret,
              header.getIdentifier(),
              header.getAuthenticator());
    } catch (PacketCodecException e) {
      throw new WrongSecretException();
    }
    SessionReport report = ReportReader.read(attributes, sender.getAddress(), arrival).orElse(null);
    return new Request(sender, report, ByteBuffer.wrap(response));
  }
}
