package org.soundtoll.protocol.smtp;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.soundtoll.protocol.content.Verdict;

/** One mail transaction: whom the server agreed to deliver to, and whether it took the message. */
final class Envelope {
  final Verdict verdict = new Verdict();

  /** One for each accepted RCPT, as LMTP answers them. */
  final List<String> accepted = new ArrayList<>();

  /** Recipients whose answers the mirror lost. */
  final List<String> unanswered = new ArrayList<>();

  /** Recipients that LMTP refused after the message. */
  final Set<String> refusedLate = new LinkedHashSet<>();

  int recipientCommands;
  boolean commandsLost;
  int answers;
  private int unaskedReplies;

  /** Two lost commands may have been RSET and MAIL, which void the recipients before them. */
  void noteUnaskedReply() {
    if (commandsLost && ++unaskedReplies >= 2) {
      accepted.clear();
    }
  }

  void accept() {
    Set<String> recipients = new LinkedHashSet<>(accepted);
    // A server takes no message for nobody, so a sole candidate was accepted.
    if (recipients.isEmpty() && unanswered.size() == 1 && !commandsLost) {
      recipients.addAll(unanswered);
    }
    recipients.removeAll(refusedLate);
    recipients.remove("");
    verdict.decide(true, List.copyOf(recipients));
  }

  void refuse() {
    verdict.decide(false);
  }
}
