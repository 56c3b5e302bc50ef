package org.soundtoll.protocol;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.soundtoll.protocol.capture.CaptureFiles;
import org.soundtoll.protocol.loop.Loops;

/**
 * Turns packets into transfers.
 *
 * {@snippet :
 * try (WireEngine engine = WireEngine.replay(WireOptions.defaults(), listener)) {
 *   engine.read(List.of(Path.of("monday.pcap")), problem -> System.err.println(problem.message()));
 * }
 * }
 *
 * <p>Traffic never makes it throw. What {@link TransferSink#report} throws comes out of a later
 * call to an input, {@link #read} or {@link #close}, and no more is reported after it.
 */
public final class WireEngine implements AutoCloseable {
  private final Loops loops;

  private WireEngine(Loops loops) {
    this.loops = loops;
  }

  /** An engine with one input, which waits rather than sheds, and reports in a fixed order. */
  public static WireEngine replay(WireOptions options, TransferListener listener) {
    return new WireEngine(Loops.replay(options, listener, Protocols.all()));
  }

  /**
   * An engine that never waits. Each capture thread has an input, and is the event loop of the
   * flows that it is given. Both directions of a flow must come to the same input, and should
   * fanout not keep all traffic between two hosts together, FTP data may overtake its control
   * connection and be missed. Tunnelled flows find their loop whichever input they come to.
   */
  public static WireEngine live(WireOptions options, TransferListener listener, int inputs) {
    if (inputs < 1) {
      throw new IllegalArgumentException("inputs must be above 0, not " + inputs);
    }
    return new WireEngine(Loops.live(options, listener, Protocols.all(), inputs));
  }

  /** The input with this number, from 0. */
  public PacketInput input(int number) {
    return loops.input(number);
  }

  /**
   * Reads pcap and pcapng files, gzipped or not, folders of them, and {@code -} for standard input.
   * Files are read in the order of their first packets, and flows go on from one to the next.
   *
   * @return false if any could not be read
   */
  public boolean read(List<Path> captures, Consumer<CaptureProblem> problems) {
    return new CaptureFiles(loops.input(0), problems).read(captures);
  }

  /**
   * Takes up new options with the next quarter second of traffic, and keeps the open flows. {@code
   * loops}, {@code separateVlans} and {@code maxPendingReports} stay as they were. May be called
   * from any thread.
   */
  public void reconfigure(WireOptions options) {
    loops.reconfigure(options);
  }

  /** May be called from any thread. */
  public long count(WireCounter counter) {
    return loops.sum(counters -> counters.get(counter));
  }

  /** Transfers opened so far. May be called from any thread. */
  public long transfers(Carrier carrier) {
    return loops.sum(counters -> counters.transfers(carrier));
  }

  /** Ends every flow, and returns when all is reported. Stop feeding the inputs first. */
  @Override
  public void close() {
    loops.close();
  }
}
