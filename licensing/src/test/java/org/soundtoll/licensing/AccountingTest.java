package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Against FreeRADIUS's client. Times are seconds after {@link #CAPTURED}. */
class AccountingTest extends Books {
  private static final String ADDRESS = "Framed-IP-Address = 100.64.0.1";

  private Accounting server;
  private int tracks;

  @BeforeEach
  void listen() throws IOException {
    radius =
        new RadiusOptions(
            "127.0.0.1:0",
            Files.writeString(folder.resolve("secret"), "shared secret\n"),
            null,
            Duration.ofHours(1),
            Duration.ofSeconds(2),
            Duration.ofDays(30));
    receivers = ReceiverPolicy.ENROLLED;
    now = CAPTURED.plusSeconds(20_000);
    subscribers("id,login,enrolled\ns1,,yes\ns2,two@realm,yes\ns3,,no\n");
    server = books().listenForAccounting();
  }

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  private String radclient(String secret, String timeout, List<String> packets) throws Exception {
    return Tools.run(
        String.join("\n\n", packets) + "\n",
        "/usr/bin/radclient",
        "-x",
        "-r",
        "1",
        "-t",
        timeout,
        "127.0.0.1:" + server.port(),
        "acct",
        secret);
  }

  private String send(String... packets) throws Exception {
    String output = radclient("shared secret", "20", List.of(packets));
    assertThat(output.split("Received Accounting-Response", -1))
        .as(output)
        .hasSize(packets.length + 1);
    return output;
  }

  private static String packet(String status, String login, int second, String attributes) {
    return "Acct-Status-Type = %s, User-Name = \"%s\", Acct-Session-Id = \"%08x\", NAS-IP-Address = 192.0.2.254, Event-Timestamp = %d, %s"
        .formatted(status, login, login.hashCode(), CAPTURED.getEpochSecond() + second, attributes);
  }

  private static String block(int alloc, int first, int last) {
    return "IP-Port-Range-Alloc = %d, IP-Port-Range-Ext-IPv4-Addr = 203.0.113.1, IP-Port-Range-Range-Start = %d, IP-Port-Range-Range-End = %d"
        .formatted(alloc, first, last);
  }

  /** Who is charged for a new track, or why nobody is. */
  private String holder(String address, int port, int second) throws IOException {
    String track = "t" + tracks++;
    books().tracks().putAll(List.of(terms(track, 1)));
    Verdict verdict =
        record(
            match(track, CAPTURED.plusSeconds(second), 1, true, new Receiver.Host(address, port)));
    return verdict.notices().isEmpty()
        ? verdict.outcomes().getFirst().toString()
        : verdict.notices().getFirst().receiver();
  }

  private String holder(int second) throws IOException {
    return holder("100.64.0.1", 40_000, second);
  }

  @Test
  void aDynamicAddressBelongsToWhoeverHeldItAtTheTimeOfTheTransfer() throws Exception {
    send(
        packet("Start", "s1", 0, ADDRESS),
        packet("Stop", "s1", 100, ADDRESS),
        packet("Start", "two@realm", 101, ADDRESS));

    assertThat(holder(-10)).isEqualTo("not_enrolled");
    assertThat(holder(50)).isEqualTo("s1");
    assertThat(holder(99)).as("within the clocks' skew").isEqualTo("ambiguous_receiver");
    assertThat(holder(200)).isEqualTo("s2");
    assertThat(holder(101 + 3600)).as("after an hour's silence").isEqualTo("not_enrolled");
  }

  @Test
  void afterABreakInListeningASessionCountsOnlyOnceItIsReportedAgain() throws Exception {
    now = CAPTURED;
    send(packet("Start", "s1", 0, ADDRESS));
    assertThat(holder(20)).isEqualTo("s1");
    assertThat(holder(300)).as("while nobody listens").isEqualTo("ambiguous_receiver");

    now = CAPTURED.plusSeconds(600);
    send(packet("Start", "two@realm", 600, "Framed-IP-Address = 100.64.0.2"));
    assertThat(holder(610)).isEqualTo("ambiguous_receiver");
    now = CAPTURED.plusSeconds(900);
    send(packet("Interim-Update", "two@realm", 900, "Framed-IP-Address = 100.64.0.2"));
    assertThat(holder(300)).as("after a second break").isEqualTo("ambiguous_receiver");
    send(packet("Interim-Update", "s1", 900, ADDRESS));
    assertThat(holder(910)).isEqualTo("s1");
  }

  @Test
  void aStartThatIsRepeatedAfterItsStopDoesNotBringTheSessionBack() throws Exception {
    send(packet("Start", "s1", 0, ADDRESS), packet("Stop", "s1", 5, ADDRESS));
    send(packet("Start", "s1", 9, ADDRESS), packet("Start", "two@realm", 100, ADDRESS));

    assertThat(holder(50)).isEqualTo("not_enrolled");
    assertThat(holder(200)).isEqualTo("s2");
  }

  @Test
  void reportsMayComeTwiceAndInAnyOrder() throws Exception {
    for (int round = 0; round < 12; round++) {
      String address = "Framed-IP-Address = 100.64.1." + round + ", Acct-Session-Time = ";
      List<String> packets = new ArrayList<>();
      for (int copy = 0; copy < 2; copy++) {
        packets.add(packet("Start", "s1", 0, address + 0));
        packets.add(packet("Interim-Update", "s1", 300, address + 300));
        packets.add(packet("Stop", "s1", 600, address + 600));
        packets.add(packet("Start", "two@realm", 700, address + 0));
      }
      Collections.shuffle(packets, new Random(round));
      String id = "Acct-Session-Id = \"" + round;
      packets.replaceAll(packet -> packet.replace("Acct-Session-Id = \"", id));
      send(packets.toArray(String[]::new));

      assertThat(holder("100.64.1." + round, 1, 10)).as("%s", packets).isEqualTo("s1");
      assertThat(holder("100.64.1." + round, 1, 590)).as("%s", packets).isEqualTo("s1");
      assertThat(holder("100.64.1." + round, 1, 650)).as("%s", packets).isEqualTo("not_enrolled");
      assertThat(holder("100.64.1." + round, 1, 800)).as("%s", packets).isEqualTo("s2");
    }
  }

  @Test
  void portBlocksTellApartThoseBehindCarrierNat() throws Exception {
    send(
        packet("Start", "s1", 0, ADDRESS + ", " + block(1, 1024, 2047)),
        packet(
            "Start",
            "two@realm",
            0,
            "Huawei-NAT-Public-Address = 203.0.113.1, Huawei-NAT-Start-Port = 2048, Huawei-NAT-End-Port = 3071"),
        packet("Interim-Update", "s1", 100, block(1, 8192, 9215)),
        packet("Interim-Update", "s1", 200, block(2, 1024, 2047)));

    assertThat(holder("203.0.113.1", 2047, 50)).isEqualTo("s1");
    assertThat(holder("203.0.113.1", 2048, 50)).isEqualTo("s2");
    assertThat(holder("203.0.113.1", 8192, 50)).isEqualTo("not_enrolled");
    assertThat(holder("203.0.113.1", 8192, 300)).isEqualTo("s1");
    assertThat(holder("203.0.113.1", 1024, 300)).isEqualTo("not_enrolled");
    assertThat(holder(300)).as("inside the NAT").isEqualTo("s1");
  }

  @Test
  void aBlockOfTheFramedAddressDoesNotGiveTheWholeAddress() throws Exception {
    send(
        packet(
            "Start",
            "s1",
            0,
            ADDRESS + ", IP-Port-Range-Range-Start = 1024, IP-Port-Range-Range-End = 2047"),
        packet("Interim-Update", "s1", 100, ADDRESS));

    assertThat(holder("100.64.0.1", 1024, 200)).isEqualTo("s1");
    assertThat(holder("100.64.0.1", 2048, 200)).isEqualTo("not_enrolled");
  }

  @Test
  void aDelegatedPrefixCoversItsHostsAndAChangeOfAddressEndsTheOldOne() throws Exception {
    send(
        packet("Start", "s1", 0, ADDRESS + ", Delegated-IPv6-Prefix = 2001:db8:1:ab00::/56"),
        packet("Interim-Update", "s1", 100, ADDRESS),
        packet(
            "Interim-Update",
            "s1",
            200,
            "Framed-IP-Address = 100.64.0.2, Acct-Session-Time = 200"));

    assertThat(holder("2001:db8:1:abff::5", 1, 300)).isEqualTo("s1");
    assertThat(holder("2001:db8:1:ac00::5", 1, 300)).isEqualTo("not_enrolled");
    assertThat(holder(50)).isEqualTo("s1");
    assertThat(holder(150)).isEqualTo("not_enrolled");
    assertThat(holder("100.64.0.2", 1, 150)).isEqualTo("not_enrolled");
    assertThat(holder("100.64.0.2", 1, 250)).isEqualTo("s1");
  }

  @Test
  void afterALostStopNobodyPaysForTheNextHolderWhoIsNotNamedUnlessEnrolled() throws Exception {
    send(packet("Start", "s1", 0, ADDRESS), packet("Start", "s3", 100, ADDRESS));

    assertThat(holder(200)).isEqualTo("ambiguous_receiver");
    assertThat(books().personalData().export("s3").orElseThrow().leases()).isEmpty();
    assertThat(books().personalData().export("s1").orElseThrow().leases()).hasSize(1);
    pass(Duration.ofDays(30));
    books().personalData().applyRetention();
    assertThat(books().personalData().export("s1").orElseThrow().leases()).isEmpty();
  }

  @Test
  void anAccessServerThatRestartsEndsItsSessions() throws Exception {
    send(
        packet("Start", "s1", 0, ADDRESS),
        packet("Interim-Update", "s1", 100, ADDRESS),
        packet("Accounting-On", "", 500, "NAS-Port = 0"));

    assertThat(holder(50)).isEqualTo("s1");
    assertThat(holder(400)).isEqualTo("not_enrolled");
  }

  @Test
  void aProxysStateIsEchoedAndAMessageAuthenticatorIsAccepted() throws Exception {
    String output =
        send(
            packet(
                "Start",
                "s1",
                0,
                ADDRESS + ", Proxy-State = 0xabcd, Message-Authenticator = 0x00"));

    assertThat(output.substring(output.indexOf("Received"))).contains("Proxy-State = 0xabcd");
  }

  @Test
  void aWrongSecretOrAMalformedPacketIsCountedAndNeitherStoredNorAnswered() throws Exception {
    assertThat(radclient("other secret", "0.2", List.of(packet("Start", "s1", 0, ADDRESS))))
        .doesNotContain("Received");
    Random random = new Random(1);
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      for (int length = 4; length < 104; length++) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        System.arraycopy(new byte[] {4, 1, 0, (byte) length}, 0, bytes, 0, 4);
        socket.send(
            new DatagramPacket(bytes, length, InetAddress.getLoopbackAddress(), server.port()));
      }
    }
    send(packet("Start", "two@realm", 0, "Framed-IP-Address = 100.64.0.2"));

    assertThat(holder(10)).isEqualTo("not_enrolled");
    assertThat(server.count(Accounting.Result.STORED)).isEqualTo(1);
    assertThat(server.count(Accounting.Result.WRONG_SECRET)).isPositive();
    assertThat(
            server.count(Accounting.Result.WRONG_SECRET)
                + server.count(Accounting.Result.MALFORMED))
        .isEqualTo(101);
  }
}
