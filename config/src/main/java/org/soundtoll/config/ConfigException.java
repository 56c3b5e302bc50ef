package org.soundtoll.config;

/** The configuration is wrong. The message names the file, the key and the remedy. */
public final class ConfigException extends Exception {
  private static final long serialVersionUID = 1;

  public ConfigException(String message) {
    super(message);
  }
}
