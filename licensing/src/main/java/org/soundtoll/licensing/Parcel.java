package org.soundtoll.licensing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is sent in one attempt: an entry for a webhook, or a subscriber's notices for a mail.
 *
 * @param id the same in every attempt, as are the lines
 * @param attempt counted from 1
 * @param subscriber whom a mail is for
 */
record Parcel(String id, int attempt, @Nullable Subscriber subscriber, List<Ledger.Line> lines) {}
