package org.soundtoll.protocol.core;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.soundtoll.protocol.TransferListener;
import org.soundtoll.protocol.TransferSink;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireOptions;

/**
 * The surroundings of one event loop.
 *
 * @param settings the options in force, which may change at any time
 * @param reports takes ended transfers, inside the sequencer only
 * @param decompressorBytes what the whole engine's decoder windows take now
 */
public record Loop(
    Supplier<WireOptions> settings,
    Counters counters,
    TransferListener listener,
    Sequencer sequencer,
    Consumer<TransferSink> reports,
    AtomicLong decompressorBytes,
    Allowance expansion) {
  private static final int LOGGED_FAILURES = 10;

  public WireOptions options() {
    return settings.get();
  }

  public void report(TransferSink sink) {
    sequencer.inOrder(() -> reports.accept(sink));
  }

  /** Counts a bug. Its message may quote traffic, so only its type and place are logged. */
  public void failed(Throwable failure) {
    counters.count(WireCounter.PARSER_FAILURE);
    if (counters.get(WireCounter.PARSER_FAILURE) <= LOGGED_FAILURES) {
      Throwable place = new Throwable(failure.getClass().getName());
      place.setStackTrace(failure.getStackTrace());
      LoggerFactory.getLogger(Loop.class).warn("A flow was dropped by a bug", place);
    }
  }
}
