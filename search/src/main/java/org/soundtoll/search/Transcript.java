package org.soundtoll.search;

import java.util.List;
import org.soundtoll.fingerprint.Snippet;
import org.soundtoll.fingerprint.Spans;

/**
 * What was heard of a recording, for {@link Recognizer#review}. The other components are the
 * recording's own, once it has ended.
 *
 * @param snippets all that recognition searched for, in order of time
 */
public record Transcript(
    List<Snippet> snippets, long length, long heardSamples, Spans undelivered) {}
