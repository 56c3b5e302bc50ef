package org.soundtoll.protocol.smtp;

import java.util.List;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Signature;

/** Known by the client's words, since the server's greeting is the same as FTP's. */
public final class Smtp implements Protocol {
  @Override
  public List<Signature> signatures() {
    return Signature.of(
        List.of("EHLO", "HELO", "LHLO", "MAIL FROM:", "RCPT TO:", "DATA\r\n", "BDAT #"), List.of());
  }

  @Override
  public FlowParser newParser(Conversation flow) {
    return new SmtpParser(flow);
  }
}
