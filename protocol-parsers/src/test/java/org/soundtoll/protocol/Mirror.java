package org.soundtoll.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** An engine under test: frames in, a tenth of a millisecond apart, and whole objects out. */
final class Mirror implements Consumer<byte[]> {
  static final String CLIENT = "10.0.0.2";
  static final String SERVER = "192.0.2.1";

  final List<CaptureProblem> problems = new ArrayList<>();
  private final List<Received> opened = Collections.synchronizedList(new ArrayList<>());
  private final List<Received> reported = Collections.synchronizedList(new ArrayList<>());
  private final WireEngine engine;
  private Predicate<CharSequence> wanted = _ -> true;
  private long epochNanos = 1_700_000_000_000_000_000L;
  private int nextPort = 40_000;

  Mirror() {
    this(Map.of());
  }

  /** The settings replace components of the default options, by name. */
  Mirror(Map<String, Object> settings) {
    engine =
        WireEngine.replay(
            options(settings),
            transfer -> {
              Received sink = new Received(transfer, wanted, reported::add);
              opened.add(sink);
              return sink;
            });
  }

  static Mirror of(List<byte[]> frames) {
    Mirror mirror = new Mirror();
    frames.forEach(mirror);
    return mirror;
  }

  /** Makes sinks lose interest once what they have fails the test. */
  Mirror wanting(Predicate<CharSequence> test) {
    wanted = test;
    return this;
  }

  /** A new connection, after its handshake. */
  TcpConversation connect(int serverPort) {
    return new TcpConversation(CLIENT, nextPort++, SERVER, serverPort, this).open();
  }

  @Override
  public void accept(byte[] frame) {
    packet(PacketInput.ETHERNET, frame, frame.length);
  }

  void packet(int linkType, byte[] frame, int captured) {
    epochNanos += 100_000;
    engine.input(0).packet(linkType, epochNanos, ByteBuffer.wrap(frame), 0, captured, frame.length);
  }

  void reconfigure(Map<String, Object> settings) {
    engine.reconfigure(options(settings));
    pause(Duration.ofMillis(250));
  }

  void pause(Duration time) {
    epochNanos += time.toNanos();
    engine.input(0).tick(epochNanos);
  }

  boolean read(Path... captures) {
    return engine.read(List.of(captures), problems::add);
  }

  long count(WireCounter counter) {
    return engine.count(counter);
  }

  /** Objects that have ended so far, before the capture has. */
  long ended() {
    return opened.stream().filter(sink -> sink.end != null).count();
  }

  /** Ends the capture, and checks that nothing threw, is still held, or was left open. */
  List<Received> objects() {
    engine.close();
    checkIdle();
    assertThat(reported).hasSize((int) ended());
    return reported;
  }

  /** Lets everything time out, checks the same, and forgets the objects. Returns how many began. */
  int rest() {
    pause(Duration.ofHours(1));
    pause(Duration.ofHours(1));
    checkIdle();
    int count = opened.size();
    opened.clear();
    reported.clear();
    return count;
  }

  private void checkIdle() {
    assertThat(count(WireCounter.PARSER_FAILURE)).as("parser failures").isZero();
    for (WireCounter counter : WireCounter.values()) {
      if (counter.kind() == WireCounter.Kind.GAUGE && counter != WireCounter.FRAGMENT_BYTES) {
        assertThat(count(counter)).as(counter.label()).isZero();
      }
    }
    assertThat(opened).allMatch(Received::isDone, "ended");
  }

  Received only() {
    assertThat(objects()).hasSize(1);
    return reported.getFirst();
  }

  List<String> contents() {
    return objects().stream().map(Received::content).toList();
  }

  static WireOptions options(Map<String, Object> settings) {
    try {
      List<Object> values = new ArrayList<>();
      for (RecordComponent part : WireOptions.class.getRecordComponents()) {
        Object usual =
            part.getName().equals("loops") ? 1 : part.getAccessor().invoke(WireOptions.defaults());
        values.add(settings.getOrDefault(part.getName(), usual));
      }
      return (WireOptions) WireOptions.class.getConstructors()[0].newInstance(values.toArray());
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
