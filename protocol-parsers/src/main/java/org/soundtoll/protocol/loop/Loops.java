package org.soundtoll.protocol.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import org.soundtoll.protocol.TransferListener;
import org.soundtoll.protocol.WireOptions;
import org.soundtoll.protocol.capture.CaptureTarget;
import org.soundtoll.protocol.core.Allowance;
import org.soundtoll.protocol.core.Counters;
import org.soundtoll.protocol.core.Loop;
import org.soundtoll.protocol.core.Sequencer;
import org.soundtoll.protocol.flow.Shard;
import org.soundtoll.protocol.join.Joiner;
import org.soundtoll.protocol.packet.PacketDecoder;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Recogniser;

/** Wires inputs, event loops, the joiner and the reporter into an engine. */
public final class Loops {
  private static final int MAX_DEFAULT_LOOPS = 8;

  private final List<Counters> counters = new ArrayList<>();
  private final List<Input> inputs = new ArrayList<>();
  private final AtomicLong decompressorBytes = new AtomicLong();
  private final Sequencer atOnce = new AtOnce();
  private final TransferListener listener;
  private final Recogniser recogniser;
  private final Reporter reporter;
  private final Joiner joiner;
  private volatile WireOptions options;
  private boolean closed;

  private Loops(
      WireOptions options, TransferListener listener, List<Protocol> protocols, boolean live) {
    this.options = options;
    this.listener = listener;
    this.recogniser = new Recogniser(protocols);
    this.reporter = new Reporter(options.maxPendingReports(), live, newCounters());
    this.joiner = new Joiner(newLoop(atOnce));
  }

  public static Loops replay(
      WireOptions options, TransferListener listener, List<Protocol> protocols) {
    Loops loops = new Loops(options, listener, protocols, false);
    // The other cores are left to decoding, which costs more than parsing.
    int count =
        options.loops() > 0
            ? options.loops()
            : Math.clamp(Runtime.getRuntime().availableProcessors() / 2, 1, MAX_DEFAULT_LOOPS);
    if (count == 1) {
      loops.addDirectInputs(1);
    } else {
      loops.addInput(
          new BatchRoute(
              count,
              sequencer -> loops.newShard(sequencer, count),
              loops.joiner,
              loops.reporter::fail),
          1);
    }
    return loops;
  }

  public static Loops live(
      WireOptions options, TransferListener listener, List<Protocol> protocols, int inputs) {
    Loops loops = new Loops(options, listener, protocols, true);
    loops.addDirectInputs(inputs);
    return loops;
  }

  public CaptureTarget input(int number) {
    return inputs.get(number);
  }

  public void reconfigure(WireOptions fresh) {
    options = fresh;
  }

  public long sum(ToLongFunction<Counters> value) {
    return counters.stream().mapToLong(value).sum();
  }

  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      inputs.forEach(Input::close);
    } finally {
      reporter.close();
    }
    reporter.rethrow();
  }

  private void addDirectInputs(int count) {
    List<Shard> shards = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      shards.add(newShard(atOnce, count));
    }
    for (int i = 0; i < count; i++) {
      addInput(new DirectRoute(shards, i, atOnce, joiner), count);
    }
  }

  private void addInput(Route route, int shares) {
    inputs.add(new Input(new PacketDecoder(() -> options, newCounters(), shares), route, reporter));
  }

  private Shard newShard(Sequencer sequencer, int shares) {
    return new Shard(newLoop(sequencer), recogniser, joiner, shares);
  }

  private Loop newLoop(Sequencer sequencer) {
    return new Loop(
        () -> options,
        newCounters(),
        listener,
        sequencer,
        reporter::add,
        decompressorBytes,
        new Allowance());
  }

  private Counters newCounters() {
    counters.add(new Counters());
    return counters.getLast();
  }

  private static final class AtOnce implements Sequencer {
    @Override
    public synchronized void inOrder(Runnable step) {
      step.run();
    }

    @Override
    public boolean defers() {
      return false;
    }
  }
}
