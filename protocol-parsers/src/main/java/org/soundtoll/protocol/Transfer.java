package org.soundtoll.protocol;

import java.net.InetSocketAddress;
import java.time.Instant;

/**
 * An object that starts to cross the wire. It holds no name, URL or header on purpose.
 *
 * @param start capture time of its first byte
 * @param flowId the same on every replay, and below 2^53 so that JSON readers keep it whole
 * @param communityId the flow's Community ID, version 1
 * @param source the side that sends the object
 * @param destination the side that receives it
 * @param appProto the carrier as EVE names it, such as {@code http} or {@code smtp}
 */
public record Transfer(
    Instant start,
    long flowId,
    String communityId,
    InetSocketAddress source,
    InetSocketAddress destination,
    String appProto) {}
