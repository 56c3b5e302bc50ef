package org.soundtoll.daemon.audio;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.soundtoll.cluster.Finding;
import org.soundtoll.daemon.cli.InOrder;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.TransferSink;

/** One transfer: it is sniffed, and if it is audio, piped to a decoder of its own. */
final class AudioSink implements TransferSink {
  private record Listening(Pipe pipe, CompletableFuture<Finding> finding) {}

  private record Ended(TransferEnd end, CompletableFuture<Finding> finding) {}

  private final AudioStage stage;
  private final Transfer transfer;
  private @Nullable Sniffer sniffer = new Sniffer();
  private long lostBytes;
  private long undeliveredBytes;
  private @Nullable Listening listening;
  private @Nullable Ended ended;

  AudioSink(AudioStage stage, Transfer transfer) {
    this.stage = stage;
    this.transfer = transfer;
  }

  @Override
  public boolean data(ByteBuf bytes) {
    if (sniffer != null) {
      Sniffer.Answer answer = sniffer.offer(bytes);
      if (answer != Sniffer.Answer.AUDIO) {
        return answer == Sniffer.Answer.NEEDS_MORE;
      }
      listen(sniffer);
    }
    if (listening == null) {
      return false;
    } else if (listening.finding().isDone() && isWithoutMatch(listening.finding())) {
      listening.pipe().close(0);
      stage.ended();
      return false;
    }
    listening.pipe().write(bytes);
    return true;
  }

  private static boolean isWithoutMatch(CompletableFuture<Finding> done) {
    return !done.isCompletedExceptionally()
        && !(done.join() instanceof Finding.Undecided)
        && AudioStage.matchesOf(done.join()).isEmpty();
  }

  @Override
  public void gap(long length, boolean delivered) {
    if (sniffer != null && sniffer.holdsAudio()) {
      listen(sniffer);
    }
    if (listening != null) {
      listening.pipe().gap(length, delivered);
    } else if (sniffer != null) {
      sniffer.gap(delivered);
      lostBytes += delivered ? length : 0;
      undeliveredBytes += delivered ? 0 : length;
    }
  }

  private void listen(Sniffer sniffed) {
    sniffer = null;
    if (stage.admit()) {
      Pipe pipe = new Pipe(stage);
      listening = new Listening(pipe, stage.recognize(pipe));
      pipe.gap(undeliveredBytes, false);
      pipe.gap(lostBytes, true);
      pipe.write(Unpooled.wrappedBuffer(sniffed.head()));
    }
  }

  /** An object that ends while it is being sniffed is too short to hold 9 seconds of music. */
  @Override
  public void end(TransferEnd ending) {
    sniffer = null;
    if (listening != null) {
      ended = new Ended(ending, stage.conclude(transfer, ending, listening.finding()));
      listening.pipe().close(ending.unacknowledgedBytes());
      listening = null;
      stage.ended();
    }
  }

  @Override
  public void report() {
    if (ended != null) {
      stage.bill(transfer, ended.end(), InOrder.join(ended.finding()));
    }
  }
}
