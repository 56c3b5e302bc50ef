package org.soundtoll.daemon.cli;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.soundtoll.daemon.capture.Libc;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/** Turns signals into requests that one thread takes in order. */
public final class Signals {
  /** What the process is asked to do. */
  public enum Request {
    STOP,
    RELOAD
  }

  private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();

  /** From here on SIGTERM, SIGINT and SIGHUP no longer end the process by themselves. */
  public Signals() {
    Signal.handle(new Signal("TERM"), _ -> stop());
    Signal.handle(new Signal("INT"), _ -> stop());
    Signal hangUp = new Signal("HUP");
    SignalHandler reload = _ -> requests.add(Request.RELOAD);
    // The JVM installs no handler for a signal that was ignored at its start, as under nohup.
    if (SignalHandler.SIG_IGN.equals(Signal.handle(hangUp, reload))) {
      Libc.SIGNAL.release(hangUp.getNumber(), /* SIG_DFL */ 0L);
      Signal.handle(hangUp, reload);
    }
  }

  public void stop() {
    requests.add(Request.STOP);
  }

  /** For a process that has nothing to reload. */
  public void awaitStop() {
    Request request = next();
    while (request != Request.STOP) {
      request = next();
    }
  }

  public Request next() {
    try {
      return requests.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Request.STOP;
    }
  }
}
