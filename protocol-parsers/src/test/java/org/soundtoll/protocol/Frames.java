package org.soundtoll.protocol;

import static org.soundtoll.protocol.Bytes.number;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** Wraps an Ethernet frame in tags and tunnels, laid out from their standards. */
final class Frames {
  private static final String MACS = "\002aaaaa\002bbbbb";

  /** Each takes a frame and an id, which names the VLAN, session or network. */
  static final Map<String, BiFunction<String, Integer, String>> WRAPPERS = new LinkedHashMap<>();

  static {
    WRAPPERS.put("VLAN", (f, id) -> ethernet(0x8100, number(id, 2) + f.substring(12)));
    WRAPPERS.put(
        "QinQ", (f, id) -> ethernet(0x88a8, "\000\011\201\000" + number(id, 2) + f.substring(12)));
    WRAPPERS.put("MPLS", (f, id) -> ethernet(0x8847, label(9, false) + label(id, true) + ip(f)));
    WRAPPERS.put("pseudowire", (f, id) -> ethernet(0x8847, label(id, true) + number(0, 4) + f));
    WRAPPERS.put(
        "PPPoE",
        (f, id) ->
            ethernet(0x8864, "\021\000" + number(id, 2) + number(f.length() - 12, 2) + ppp(f)));
    WRAPPERS.put(
        "GRE", (f, id) -> ipv4(47, "\260\000" + type(f) + "sum0" + number(id, 4) + "seq0" + ip(f)));
    WRAPPERS.put("NVGRE", (f, id) -> ipv4(47, "\040\000\145\130" + number(id << 8, 4) + f));
    WRAPPERS.put("ERSPAN I", (f, id) -> ipv4(47, id, 0, "\000\000\210\276" + f));
    WRAPPERS.put(
        "ERSPAN II",
        (f, id) -> ipv4(47, "\020\000\210\276seq0\020\000" + number(id, 2) + number(0, 4) + f));
    WRAPPERS.put(
        "ERSPAN III",
        (f, id) ->
            ipv4(
                47,
                "\020\000\042\353seq0\040\000" + number(id, 2) + number(1, 8) + "platform" + f));
    WRAPPERS.put("VXLAN", (f, id) -> udp(4789, "\010\000\000\000" + number(id << 8, 4) + f));
    WRAPPERS.put(
        "Geneve",
        (f, id) -> udp(6081, "\002\000\145\130" + number(id << 8, 4) + "op\001\001data" + f));
    WRAPPERS.put(
        "GTP-U",
        (f, id) ->
            udp(
                2152,
                ("\064\377" + number(f.length() - 6, 2) + number(id, 4))
                    + ("\000\000\000\205\001\000\011\000" + ip(f))));
    WRAPPERS.put("L2TP", (f, id) -> udp(1701, "\000\002" + number(id, 4) + "\377\003" + ppp(f)));
    WRAPPERS.put("IP in IPv4", (f, id) -> ipv4(isIpv4(f) ? 4 : 41, id, 0, ip(f)));
    WRAPPERS.put(
        "IP in IPv6 behind extension headers",
        (f, id) ->
            ipv6(
                0,
                id,
                extension(60, 1) + extension(43, 0) + extension(isIpv4(f) ? 4 : 41, 2) + ip(f)));
  }

  private Frames() {}

  static byte[] wrap(String kind, byte[] frame, int id) {
    return Bytes.of(WRAPPERS.get(kind).apply(Bytes.text(frame), id));
  }

  /** Cuts an untagged IPv4 or IPv6 frame into fragments with this much payload. */
  static List<byte[]> fragments(byte[] frame, int id, int size) {
    String whole = Bytes.text(frame);
    String payload = whole.substring(isIpv4(whole) ? 34 : 54);
    List<byte[]> fragments = new ArrayList<>();
    for (int at = 0; at < payload.length(); at += size) {
      String part = payload.substring(at, Math.min(payload.length(), at + size));
      int more = at + size < payload.length() ? 1 : 0;
      String head =
          isIpv4(whole)
              ? (whole.substring(0, 16) + number(20 + part.length(), 2) + number(id, 2))
                  + (number(more << 13 | at / 8, 2) + whole.substring(22, 34))
              : (whole.substring(0, 18) + number(8 + part.length(), 2) + "\054")
                  + (whole.substring(21, 54) + whole.charAt(20) + "\000")
                  + (number(at | more, 2) + number(id, 4));
      fragments.add(Bytes.of(head + part));
    }
    return fragments;
  }

  private static String ethernet(int type, String payload) {
    return MACS + number(type, 2) + payload;
  }

  private static String ipv4(int protocol, String payload) {
    return ipv4(protocol, 1, 0, payload);
  }

  private static String ipv4(int protocol, int host, int id, String payload) {
    return ethernet(
        0x0800,
        ("E\000" + number(20 + payload.length(), 2) + number(id, 2) + "\000\000@" + (char) protocol)
            + ("\000\000\306\063\144" + (char) host + "\306\063\144\376" + payload));
  }

  private static String ipv6(int next, int host, String payload) {
    String prefix = "\040\001\015\270\000\000\000\000";
    return ethernet(
        0x86dd,
        ("`\000\000\000" + number(payload.length(), 2) + (char) next + "@")
            + (prefix + number(host, 8) + prefix + number(254, 8) + payload));
  }

  private static String udp(int port, String payload) {
    return ipv4(
        17,
        number(50_000, 2)
            + number(port, 2)
            + number(8 + payload.length(), 2)
            + "\000\000"
            + payload);
  }

  private static String extension(int next, int extraUnits) {
    return "" + (char) next + (char) extraUnits + "\000".repeat(6 + 8 * extraUnits);
  }

  private static String label(int label, boolean last) {
    return number(label << 12 | (last ? 0x100 : 0) | 64, 4);
  }

  private static String ppp(String frame) {
    return number(isIpv4(frame) ? 0x21 : 0x57, 2) + ip(frame);
  }

  private static boolean isIpv4(String frame) {
    return type(frame).equals("\010\000");
  }

  private static String type(String frame) {
    return frame.substring(12, 14);
  }

  private static String ip(String frame) {
    return frame.substring(14);
  }
}
