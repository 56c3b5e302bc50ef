package org.soundtoll.daemon.ledger;

import picocli.CommandLine.Command;

/** {@code ledger}. */
@Command(
    description = "Lists, exports, settles and checks charges.",
    subcommands = {LedgerList.class})
public final class LedgerCommand {}
