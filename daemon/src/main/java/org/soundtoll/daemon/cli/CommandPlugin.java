package org.soundtoll.daemon.cli;

/** A command from a jar that is not shipped, found through {@link java.util.ServiceLoader}. */
public interface CommandPlugin {
  String name();

  /** A new picocli command. */
  Object command();
}
