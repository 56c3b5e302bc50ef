package org.soundtoll.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import org.soundtoll.protocol.synthetic.TcpConversation;

/** What the two ends of a connection say in turn, and the objects that are in it. */
final class Dialogue {
  record Turn(boolean fromClient, String text) {}

  static final int SERVER_PORT = 7777;

  final List<Turn> turns = new ArrayList<>();
  final List<String> objects = new ArrayList<>();
  final Carrier carrier;
  private final String name;

  Dialogue(Carrier carrier, String name) {
    this.carrier = carrier;
    this.name = name;
  }

  Dialogue client(String text) {
    turns.add(new Turn(true, text));
    return this;
  }

  Dialogue server(String text) {
    turns.add(new Turn(false, text));
    return this;
  }

  Dialogue holds(String... contents) {
    objects.addAll(List.of(contents));
    return this;
  }

  int length() {
    return turns.stream().mapToInt(turn -> turn.text.length()).sum();
  }

  List<byte[]> frames(int segmentBytes) {
    return frames(1000, (_, _) -> segmentBytes);
  }

  /**
   * @param cutter gives a segment's length from the bytes said before it and those left in its turn
   */
  List<byte[]> frames(int firstSequence, IntBinaryOperator cutter) {
    List<byte[]> frames = new ArrayList<>();
    play(40_000, firstSequence, cutter, frames::add);
    return frames;
  }

  void play(int clientPort, int firstSequence, IntBinaryOperator cutter, Consumer<byte[]> frames) {
    TcpConversation tcp =
        new TcpConversation(Mirror.CLIENT, clientPort, Mirror.SERVER, SERVER_PORT, frames);
    tcp.client().sequence(firstSequence);
    tcp.server().sequence(firstSequence);
    tcp.segmentBytes(60_000).open();
    int said = 0;
    for (Turn turn : turns) {
      byte[] bytes = Bytes.of(turn.text);
      for (int at = 0; at < bytes.length; ) {
        int length = Math.min(bytes.length - at, cutter.applyAsInt(said, bytes.length - at));
        (turn.fromClient ? tcp.client() : tcp.server()).send(bytes, at, length);
        at += length;
        said += length;
      }
    }
    tcp.close();
  }

  @Override
  public String toString() {
    return carrier + ": " + name;
  }
}
