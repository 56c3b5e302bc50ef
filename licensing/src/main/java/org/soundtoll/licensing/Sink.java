package org.soundtoll.licensing;

import java.io.IOException;

/** Takes the items of a list that is too long to hold. */
@FunctionalInterface
public interface Sink<T> {
  void accept(T item) throws IOException;
}
