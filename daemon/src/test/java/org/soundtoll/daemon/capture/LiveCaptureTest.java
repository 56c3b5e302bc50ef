package org.soundtoll.daemon.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.buffer.ByteBuf;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.soundtoll.config.CaptureOptions;
import org.soundtoll.config.CaptureOptions.Method;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.TransferListener;
import org.soundtoll.protocol.TransferSink;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireOptions;

class LiveCaptureTest {
  private static final int MIB = 1 << 20;

  private final List<byte[]> objects = new CopyOnWriteArrayList<>();
  private final byte[] body = new byte[3 * MIB];
  private ServerSocket server;

  @BeforeEach
  void listen() throws IOException {
    assumeTrue(
        Link.SUPPORTED && System.getProperty("user.name").equals("root"),
        "capturing needs Linux and root");
    new Random(1).nextBytes(body);
    server = new ServerSocket(0, 8, InetAddress.ofLiteral("127.0.0.1"));
  }

  @AfterEach
  void stopListening() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"RING, 1", "RING, 3", "PCAP, 1"})
  void loopbackGivesEachOffloadedPacketOnceAndCloseDrainsTheKernel(Method method, int threads)
      throws Exception {
    LiveCapture capture = start(method, threads, 96 * MIB, collecting(objects::add));
    try (capture) {
      assertThat(capture.isUp()).isTrue();
      for (int host = 1; host <= 6; host++) {
        download("127.0.0." + host);
      }
    }

    assertThat(capture.isUp()).isFalse();
    assertThat(capture.kernelDrops()).isZero();
    assertThat(objects).hasSize(6).allSatisfy(object -> assertThat(object).isEqualTo(body));
    assertThat(capture.engine().count(WireCounter.BYTES)).isLessThan(8L * body.length);
    assertThat(capture.engine().count(WireCounter.FLOWS)).isEqualTo(6);
  }

  @ParameterizedTest
  @EnumSource(names = {"RING", "PCAP"})
  void packetsThatFindTheBufferFullAreCounted(Method method) throws Exception {
    CompletableFuture<Void> stall = new CompletableFuture<>();
    TransferListener stalling =
        transfer -> {
          stall.join();
          return collecting(objects::add).open(transfer);
        };
    LiveCapture capture = start(method, 1, 2 * MIB, stalling);
    try (capture) {
      download("127.0.0.1");
      download("127.0.0.1");
      stall.complete(null);
    }

    assertThat(capture.kernelDrops()).isPositive();
  }

  @Test
  void aReportThatThrowsEndsTheCaptureWithItsCause() throws Exception {
    RuntimeException full = new IllegalStateException("the disk is full");
    TransferListener failing =
        collecting(
            _ -> {
              throw full;
            });
    LiveCapture capture = start(Method.RING, 1, 16 * MIB, failing);
    download("127.0.0.1");

    assertThat(capture.failure().toCompletableFuture().get(1, TimeUnit.MINUTES)).isSameAs(full);
    assertThat(capture.isUp()).isFalse();
    assertThatThrownBy(capture::close).isSameAs(full);
  }

  @ParameterizedTest
  @EnumSource
  void aMissingInterfaceAndABadFilterAreNamed(Method method) {
    CaptureOptions options = new CaptureOptions("tcp prot 80", method, 1, 2 * MIB);
    TransferListener listener = collecting(objects::add);

    assertThatThrownBy(
            () -> LiveCapture.start("nosuch0", options, WireOptions.defaults(), listener))
        .hasMessageStartingWith("cannot capture on nosuch0: no such interface");
    assertThatThrownBy(() -> LiveCapture.start("lo", options, WireOptions.defaults(), listener))
        .hasMessageStartingWith("cannot capture on lo: capture.filter \"tcp prot 80\" is wrong: ")
        .hasMessageContaining("syntax error")
        .hasMessageNotContaining("pcap_compile");
  }

  private LiveCapture start(Method method, int threads, int ringBytes, TransferListener listener)
      throws IOException {
    String filter = "tcp port " + server.getLocalPort();
    return LiveCapture.start(
        "lo",
        new CaptureOptions(filter, method, threads, ringBytes),
        WireOptions.defaults(),
        listener);
  }

  private void download(String clientAddress) throws Exception {
    try (Socket client = new Socket()) {
      client.bind(new InetSocketAddress(InetAddress.ofLiteral(clientAddress), 0));
      client.connect(server.getLocalSocketAddress());
      byte[] request = "GET / HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII);
      client.getOutputStream().write(request);
      CompletableFuture<Void> served = CompletableFuture.runAsync(() -> serve(request.length));
      client.getInputStream().readAllBytes();
      served.join();
    }
  }

  private void serve(int requestBytes) {
    try (Socket socket = server.accept()) {
      socket.getInputStream().readNBytes(requestBytes);
      socket.getOutputStream().write("HTTP/1.0 200 OK\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
      socket.getOutputStream().write(body);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static TransferListener collecting(Consumer<byte[]> reports) {
    return _ ->
        new TransferSink() {
          private final ByteArrayOutputStream object = new ByteArrayOutputStream();

          @Override
          public boolean data(ByteBuf bytes) {
            byte[] copy = new byte[bytes.readableBytes()];
            bytes.readBytes(copy);
            object.writeBytes(copy);
            return true;
          }

          @Override
          public void gap(long length, boolean delivered) {}

          @Override
          public void end(TransferEnd end) {}

          @Override
          public void report() {
            reports.accept(object.toByteArray());
          }
        };
  }
}
