package org.soundtoll.protocol.content;

import java.util.ArrayList;
import java.util.List;

/** A server's answer to a message, which the transfers in that message wait for. */
public final class Verdict {
  /** For downloads, which nobody answers. */
  public static final Verdict ACCEPTED = new Verdict();

  static {
    ACCEPTED.decide(true);
  }

  private final List<Runnable> waiting = new ArrayList<>();
  private List<String> recipients = List.of();
  private boolean decided;
  private boolean accepted;

  /** Only the first decision counts. */
  public void decide(boolean accepted) {
    decide(accepted, List.of());
  }

  public void decide(boolean accepted, List<String> recipients) {
    if (!decided) {
      this.decided = true;
      this.accepted = accepted;
      this.recipients = List.copyOf(recipients);
      waiting.forEach(Runnable::run);
      waiting.clear();
    }
  }

  public void whenDecided(Runnable action) {
    if (decided) {
      action.run();
    } else {
      waiting.add(action);
    }
  }

  public boolean accepted() {
    return accepted;
  }

  public List<String> recipients() {
    return recipients;
  }
}
