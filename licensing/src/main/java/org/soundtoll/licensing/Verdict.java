package org.soundtoll.licensing;

import java.util.List;

/**
 * What a match came to.
 *
 * @param considered the receivers that may be named in an event; if none, the match must leave
 *     nothing but a counter
 * @param notices one for each new charge or free licence
 * @param outcomes one for each receiver of the match, in its order
 */
public record Verdict(List<Receiver> considered, List<Charge> notices, List<Outcome> outcomes) {}
