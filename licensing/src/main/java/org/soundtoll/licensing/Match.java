package org.soundtoll.licensing;

import java.time.Instant;
import java.util.List;

/**
 * A track that was recognised in a transfer.
 *
 * @param carrier the protocol, such as {@code http}
 * @param deliveredShare how much of the track reached the receivers, from 0 to 1
 * @param accepted false if the server refused the mail or the upload
 * @param evidence a JSON object, which is stored and not read
 */
public record Match(
    Instant capturedAt,
    long flowId,
    String communityId,
    String carrier,
    String trackId,
    List<Receiver> receivers,
    double deliveredShare,
    boolean accepted,
    double bitErrorRate,
    String tier,
    String evidence) {}
