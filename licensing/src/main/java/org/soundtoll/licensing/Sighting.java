package org.soundtoll.licensing;

import java.time.Instant;

/**
 * A stored match, without its receivers.
 *
 * @param title as the catalogue has it now, or empty
 * @param outcome the furthest that it got for any receiver
 * @param evidence the JSON object of {@link Match#evidence}
 */
public record Sighting(
    long id,
    Instant capturedAt,
    String trackId,
    String title,
    String artist,
    String carrier,
    double deliveredShare,
    double bitErrorRate,
    String tier,
    Outcome outcome,
    String evidence) {}
