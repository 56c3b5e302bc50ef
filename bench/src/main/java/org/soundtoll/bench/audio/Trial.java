package org.soundtoll.bench.audio;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/**
 * One file to recognise.
 *
 * @param row the line of the table that it counts towards
 * @param due the tracks in it; none for audio that must not match
 */
record Trial(String row, String name, List<String> due, Supplier<Path> file) {}
