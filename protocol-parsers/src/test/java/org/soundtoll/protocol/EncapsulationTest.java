package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.protocol.WebDialogues.A;
import static org.soundtoll.protocol.WebDialogues.B;
import static org.soundtoll.protocol.WebDialogues.GET;
import static org.soundtoll.protocol.WebDialogues.ok;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.soundtoll.protocol.synthetic.TcpConversation;

class EncapsulationTest {
  private static final String CLIENT_6 = "2001:db8::2";

  static Set<String> wrappers() {
    return Frames.WRAPPERS.keySet();
  }

  @ParameterizedTest
  @MethodSource("wrappers")
  void theReceiverIsTheInnerAddress(String kind) {
    for (String client : List.of(Mirror.CLIENT, CLIENT_6)) {
      Mirror mirror = new Mirror();
      download(client, A, 0).forEach(frame -> mirror.accept(Frames.wrap(kind, frame, 5)));

      assertThat(mirror.only().content()).isEqualTo(A);
      assertThat(mirror.only().transfer.destination().getAddress())
          .isEqualTo(InetAddress.ofLiteral(client));
    }
  }

  @ParameterizedTest
  @MethodSource("wrappers")
  void equalAddressesInDifferentNetworksAreDifferentFlows(String kind) {
    // Equal sequence numbers too, so that only the network tells them apart.
    List<byte[]> first = download(Mirror.CLIENT, A, 0);
    List<byte[]> second = download(Mirror.CLIENT, B.substring(0, A.length()), 0);
    Mirror mirror = new Mirror();
    for (int i = 0; i < first.size(); i++) {
      mirror.accept(Frames.wrap(kind, first.get(i), 5));
      mirror.accept(Frames.wrap(kind, second.get(i), 6));
    }

    assertThat(mirror.contents()).containsExactly(A, B.substring(0, A.length()));
    assertThat(mirror.objects().stream().map(object -> object.transfer.flowId()))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(strings = {"MPLS", "GTP-U", "L2TP"})
  void theTwoDirectionsMayHaveDifferentLabels(String kind) {
    Mirror mirror = new Mirror();
    Dialogue mail = MailDialogues.mailed(MailDialogues.greeted(kind), "\r\nHello\r\n");
    mail.frames(100).forEach(f -> mirror.accept(Frames.wrap(kind, f, f[26] == 10 ? 5 : 6)));

    assertThat(mirror.only().end.recipients()).containsExactly("to@example.org");
    assertThat(mirror.count(WireCounter.FLOWS)).isEqualTo(1);
  }

  @Test
  void vlansCanBeJoinedForAMirrorThatTagsEachDirectionDifferently() {
    Mirror mirror = new Mirror(Map.of("separateVlans", false));
    download(Mirror.CLIENT, A, 0)
        .forEach(f -> mirror.accept(Frames.wrap("VLAN", f, f[26] == 10 ? 5 : 6)));

    assertThat(mirror.contents()).containsExactly(A);
    assertThat(mirror.count(WireCounter.FLOWS)).isEqualTo(1);
  }

  @Test
  void anyTunnelsNestInAnyOrder() {
    List<String> overIp = new ArrayList<>(wrappers());
    overIp.removeAll(List.of("VLAN", "QinQ", "MPLS", "pseudowire", "PPPoE"));
    for (int seed = 0; seed < 100; seed++) {
      Collections.shuffle(overIp, new Random(seed));
      List<String> kinds = new ArrayList<>(overIp.subList(0, 4));
      kinds.addAll(List.of(seed % 2 == 0 ? "PPPoE" : "MPLS", "QinQ"));
      Mirror mirror = new Mirror();
      for (byte[] frame : download(CLIENT_6, A, seed)) {
        for (String kind : kinds) {
          frame = Frames.wrap(kind, frame, 5);
        }
        mirror.accept(frame);
      }

      assertThat(mirror.contents()).as("%s", kinds).containsExactly(A);
    }
  }

  @ParameterizedTest
  @CsvSource({"16, 1", "17, 0"})
  void nestingEndsAtTheStatedDepth(int depth, int objects) {
    Mirror mirror = new Mirror();
    for (byte[] frame : download(Mirror.CLIENT, A, 0)) {
      for (int i = 0; i < depth; i++) {
        frame = Frames.wrap("VXLAN", frame, 5);
      }
      mirror.accept(frame);
    }

    assertThat(mirror.objects()).hasSize(objects);
    assertThat(mirror.count(WireCounter.MAX_ENCAPSULATION_DEPTH) > 0).isEqualTo(objects == 0);
  }

  @ParameterizedTest
  @CsvSource({"10.0.0.2, none", "2001:db8::2, none", "10.0.0.2, GTP-U", "2001:db8::2, GRE"})
  void fragmentsComeInAnyOrderAndMoreThanOnce(String client, String tunnel) {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      Mirror mirror = new Mirror();
      int id = 0;
      for (byte[] frame : download(client, A, 0)) {
        byte[] outer = tunnel.equals("none") ? frame : Frames.wrap(tunnel, frame, 5);
        List<byte[]> fragments = Frames.fragments(outer, ++id, 8 + 8 * random.nextInt(6));
        fragments.addAll(Frames.fragments(outer, id, 16).subList(0, 1));
        Collections.shuffle(fragments, random);
        fragments.forEach(mirror);
      }

      assertThat(mirror.contents()).containsExactly(A);
      assertThat(mirror.count(WireCounter.CONFLICTING_OVERLAP)).isZero();
    }
  }

  @Test
  void fragmentsThatAreMirroredTwiceDoNotSpoilTheNextPacketWithTheirId() {
    String song = Bytes.random(20_000, 1);
    Mirror mirror = new Mirror();
    for (byte[] frame : download(Mirror.CLIENT, song, 0)) {
      Frames.fragments(frame, 7, 1000).forEach(mirror.andThen(mirror));
    }

    assertThat(mirror.contents()).containsExactly(song);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4})
  void theReceiverIsTheLastAddressOfARoutingHeader(int type) {
    Mirror mirror = new Mirror();
    String hop = "\040\001\015\270" + Bytes.number(0, 4) + Bytes.number(99, 8);
    for (byte[] bytes : download(CLIENT_6, A, 0)) {
      String frame = Bytes.text(bytes);
      String last = frame.substring(38, 54);
      mirror.accept(
          Bytes.of(
              (frame.substring(0, 18) + Bytes.number(frame.length() - 14, 2) + "\053")
                  + (frame.substring(21, 38) + hop + "\006\004" + (char) type + "\001\001\0\0\0")
                  + (type == 4 ? last + hop : hop + last)
                  + frame.substring(54)));
    }

    assertThat(mirror.only().transfer.destination().getAddress())
        .isEqualTo(InetAddress.ofLiteral(CLIENT_6));
  }

  @Test
  void ofFragmentsThatDisagreeTheFirstWins() {
    Mirror mirror = new Mirror();
    List<byte[]> frames = download(Mirror.CLIENT, A, 0);
    for (byte[] frame : frames) {
      List<byte[]> fragments = Frames.fragments(frame, frames.indexOf(frame), 64);
      if (fragments.size() > 2) {
        byte[] forged = fragments.get(1).clone();
        forged[50]++;
        fragments.add(2, forged);
      }
      fragments.forEach(mirror);
    }

    assertThat(mirror.contents()).containsExactly(A);
    assertThat(mirror.count(WireCounter.CONFLICTING_OVERLAP)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0, 4, -1", "108, 4, -1", "101, 0, -1", "113, 16, 14", "276, 20, 0"})
  void linksOtherThanEthernetAreRead(int linkType, int headerBytes, int typeAt) {
    Mirror mirror = new Mirror();
    for (byte[] frame : download(CLIENT_6, A, 0)) {
      byte[] packet = Bytes.of("\000".repeat(headerBytes) + Bytes.text(frame).substring(14));
      if (typeAt >= 0) {
        System.arraycopy(frame, 12, packet, typeAt, 2);
      }
      mirror.packet(linkType, packet, packet.length);
    }

    assertThat(mirror.contents()).containsExactly(A);
  }

  @Test
  void paddingAndAFrameCheckSequenceAreNotPayload() {
    Mirror mirror = new Mirror();
    download(Mirror.CLIENT, A, 0).forEach(f -> mirror.accept(Bytes.of(Bytes.text(f) + "padpad")));

    assertThat(mirror.contents()).containsExactly(A);
  }

  @Test
  void theCommunityIdIsThatOfItsSpecification() {
    Mirror mirror = new Mirror();
    TcpConversation tcp =
        new TcpConversation("128.232.110.120", 34855, "66.35.250.204", 80, mirror).open();
    tcp.server().send(ok(A));

    assertThat(mirror.only().transfer.communityId()).isEqualTo("1:LQU9qZlK+B5F3KDmev6m5PMibrg=");
  }

  private static List<byte[]> download(String client, String body, int port) {
    List<byte[]> frames = new ArrayList<>();
    String server = client.contains(":") ? "2001:db8::1" : Mirror.SERVER;
    TcpConversation tcp = new TcpConversation(client, 40_000 + port, server, 80, frames::add);
    tcp.open().client().send(GET);
    tcp.server().send(ok(body));
    tcp.close();
    return frames;
  }
}
