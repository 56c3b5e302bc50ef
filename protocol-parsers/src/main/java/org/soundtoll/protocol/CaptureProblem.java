package org.soundtoll.protocol;

/**
 * Something wrong with one capture. The other captures are still read.
 *
 * @param message names the file and the cause, for a person
 * @param unreadable true when the file could not be read; false for a warning, such as a capture
 *     that was cut off and gave what it holds
 */
public record CaptureProblem(String message, boolean unreadable) {}
