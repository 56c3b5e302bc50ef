package org.soundtoll.fingerprint.ffmpeg;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import org.slf4j.LoggerFactory;
import org.soundtoll.fingerprint.UnreadableAudioException;

/** At most one decoder process a core, started when first needed and again when one dies. */
final class DecoderPool {
  static final DecoderPool SHARED = new DecoderPool();

  private final Semaphore turns = new Semaphore(Runtime.getRuntime().availableProcessors(), true);
  private final Deque<DecoderProcess> idle = new ConcurrentLinkedDeque<>();

  private DecoderPool() {}

  List<float[]> decode(DecodeRequest request) throws IOException {
    try {
      turns.acquire();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    try {
      // A process may have died of something else. Only a new one's death is the request's fault.
      DecoderProcess used = idle.pollFirst();
      if (used != null) {
        try {
          return serve(used, request);
        } catch (DecoderProcess.Died e) {
          LoggerFactory.getLogger(DecoderPool.class)
              .warn("a decoder process died; starting another");
        }
      }
      return serve(DecoderProcess.start(), request);
    } catch (DecoderProcess.Died e) {
      throw new UnreadableAudioException(
          "the " + request.kind() + " decoder crashed, or passed its limit of time or memory");
    } finally {
      turns.release();
    }
  }

  private List<float[]> serve(DecoderProcess process, DecodeRequest request) throws IOException {
    try {
      return process.decode(request);
    } finally {
      if (process.isUsable()) {
        idle.addFirst(process);
      }
    }
  }
}
