package org.soundtoll.daemon.web;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.soundtoll.daemon.pipeline.Tally;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.WireEngine;
import org.soundtoll.search.Tier;

/**
 * A sensor's counts since it started.
 *
 * @param limitHits times that a limit of the wire or audio stage cost some work
 * @param results what audio was found to be
 * @param tierHits matches by the tier that found them
 */
public record Traffic(
    long packets,
    long bytes,
    long encryptedBytes,
    long kernelDrops,
    long limitHits,
    long openFlows,
    long transfers,
    Map<String, Long> results,
    Map<String, Long> tierHits) {

  public static final Traffic NONE = new Traffic(0, 0, 0, 0, 0, 0, 0, Map.of(), Map.of());

  public static Traffic of(WireEngine engine, Tally tally, long kernelDrops) {
    long limitHits =
        Arrays.stream(WireCounter.values())
                .filter(counter -> counter.kind() == WireCounter.Kind.LIMIT)
                .mapToLong(engine::count)
                .sum()
            + Arrays.stream(Tally.Shed.values()).mapToLong(tally::get).sum();
    return new Traffic(
        engine.count(WireCounter.PACKETS),
        engine.count(WireCounter.BYTES),
        engine.count(WireCounter.ENCRYPTED_BYTES),
        kernelDrops,
        limitHits,
        engine.count(WireCounter.OPEN_FLOWS),
        Arrays.stream(Carrier.values()).mapToLong(engine::transfers).sum(),
        byName(Tally.Result.values(), tally::get),
        byName(Tier.values(), tally::get));
  }

  private static Map<String, Long> byName(Enum<?>[] keys, ToLongFunction<Enum<?>> count) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Enum<?> key : keys) {
      counts.put(key.name().toLowerCase(Locale.ROOT), count.applyAsLong(key));
    }
    return counts;
  }
}
