package org.soundtoll.fingerprint.ffmpeg;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.soundtoll.fingerprint.UnreadableAudioException;

/** The daemon's end of one {@link DecoderMain}. The process ends when its input closes. */
final class DecoderProcess {
  private static final int START_SECONDS = 120;
  private static final int REQUEST_SECONDS = 10;

  /** The daemon's environment may hold secrets. */
  private static final Set<String> INHERITED = Set.of("PATH", "LANG", "LC_ALL", "CACHE_DIRECTORY");

  private static final ScheduledThreadPoolExecutor WATCHDOG =
      new ScheduledThreadPoolExecutor(
          1, Thread.ofPlatform().name("decoder-watchdog").daemon().factory());

  static {
    WATCHDOG.setRemoveOnCancelPolicy(true);
  }

  /** The process crashed, was killed, or said something impossible. */
  static final class Died extends IOException {
    private static final long serialVersionUID = 1;
  }

  private final Process process;
  private final DataOutputStream requests;
  private final DataInputStream replies;
  private boolean usable = true;

  private DecoderProcess(Process process) {
    this.process = process;
    requests = new DataOutputStream(process.getOutputStream());
    replies = new DataInputStream(process.getInputStream());
  }

  static DecoderProcess start() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx64m",
            "-Xms16m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-XX:+DisableAttachMechanism",
            // A crash dump would put audio on the disk.
            "-XX:-CreateCoredumpOnCrash",
            "-XX:+SuppressFatalErrorMessage",
            "-Xlog:disable",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-cp",
            System.getProperty("java.class.path"),
            DecoderMain.class.getName());
    builder.environment().keySet().retainAll(INHERITED);
    DecoderProcess started = new DecoderProcess(builder.redirectError(Redirect.DISCARD).start());
    Future<?> timeout = started.killAfter(START_SECONDS);
    String problem;
    try {
      problem = started.replies.readUTF();
    } catch (IOException e) {
      problem = "it ended without a word";
    } finally {
      timeout.cancel(false);
    }
    if (!problem.isEmpty()) {
      started.process.destroyForcibly();
      throw new IOException("the FFmpeg decoder cannot start: " + problem);
    }
    return started;
  }

  List<float[]> decode(DecodeRequest request) throws IOException {
    Future<?> timeout = killAfter(REQUEST_SECONDS);
    try {
      request.write(requests);
      return request.readReply(replies);
    } catch (UnreadableAudioException refused) {
      throw refused;
    } catch (IOException e) {
      usable = false;
      process.destroyForcibly();
      throw new Died();
    } finally {
      timeout.cancel(false);
    }
  }

  boolean isUsable() {
    return usable;
  }

  private Future<?> killAfter(int seconds) {
    return WATCHDOG.schedule(process.toHandle()::destroyForcibly, seconds, TimeUnit.SECONDS);
  }
}
