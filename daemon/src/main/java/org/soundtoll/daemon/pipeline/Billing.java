package org.soundtoll.daemon.pipeline;

import java.util.List;
import java.util.Locale;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.events.EveFields;
import org.soundtoll.daemon.identify.EvidenceJson;
import org.soundtoll.licensing.Match;
import org.soundtoll.licensing.Receiver;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.search.Evidence;
import org.soundtoll.search.Recognition;

/** Puts a recognised transfer in the ledger's terms. */
final class Billing {
  private Billing() {}

  static Match match(Transfer transfer, TransferEnd end, Recognition.Match found) {
    Evidence evidence = found.evidence();
    return new Match(
        end.time(),
        transfer.flowId(),
        transfer.communityId(),
        transfer.appProto(),
        evidence.trackId(),
        receivers(transfer, end),
        evidence.deliveredShare(),
        end.accepted(),
        evidence.bitErrorRate(),
        evidence.tier().name().toLowerCase(Locale.ROOT),
        Output.toJson(json -> EvidenceJson.write(json, evidence, found.runnerUp())));
  }

  /** A mail server is only on the way, and is never the receiver. */
  private static List<Receiver> receivers(Transfer transfer, TransferEnd end) {
    if (transfer.appProto().equals(Carrier.SMTP.appProto())) {
      return end.recipients().stream().<Receiver>map(Receiver.Mailbox::new).toList();
    }
    String address = EveFields.address(transfer.destination().getAddress());
    return List.of(new Receiver.Host(address, transfer.destination().getPort()));
  }
}
