package org.soundtoll.daemon.events;

import com.fasterxml.jackson.core.JsonGenerator;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.soundtoll.protocol.Transfer;

/** The fields that every event starts with, named and formed as in Suricata's EVE. */
public final class EveFields {
  private static final DateTimeFormatter TIMESTAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSZ", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private EveFields() {}

  /** Writes them into the open object. The source is the side that sent the transfer. */
  public static void write(JsonGenerator json, String eventType, Instant time, Transfer transfer)
      throws IOException {
    json.writeStringField("timestamp", timestamp(time));
    json.writeStringField("event_type", eventType);
    json.writeNumberField("flow_id", transfer.flowId());
    json.writeStringField("community_id", transfer.communityId());
    json.writeStringField("src_ip", address(transfer.source().getAddress()));
    json.writeNumberField("src_port", transfer.source().getPort());
    json.writeStringField("dest_ip", address(transfer.destination().getAddress()));
    json.writeNumberField("dest_port", transfer.destination().getPort());
    json.writeStringField("proto", "TCP");
    json.writeStringField("app_proto", transfer.appProto());
  }

  /** Such as {@code 2026-01-31T09:30:00.000000+0000}. */
  public static String timestamp(Instant time) {
    return TIMESTAMP.format(time);
  }

  /** Dotted for IPv4, and as RFC 5952 has it for IPv6. */
  public static String address(InetAddress address) {
    return NetUtil.toAddressString(address);
  }

  /** An address and its port for a person, such as {@code [2001:db8::1]:80}. */
  public static String endpoint(InetSocketAddress end) {
    String address = address(end.getAddress());
    return (address.contains(":") ? "[" + address + "]" : address) + ":" + end.getPort();
  }
}
