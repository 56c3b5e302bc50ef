package org.soundtoll.daemon.web;

import java.nio.file.Path;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.search.TrackStore;

/**
 * What the console shows.
 *
 * @param data the data directory
 */
public record Appliance(Path data, Licensing licensing, TrackStore catalog, Sensor sensor) {}
