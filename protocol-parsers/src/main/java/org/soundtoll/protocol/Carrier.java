package org.soundtoll.protocol;

/** The protocols that carry transfers. */
public enum Carrier {
  HTTP("http"),
  HTTP2("http2"),
  SMTP("smtp"),
  POP3("pop3"),
  IMAP("imap"),
  FTP("ftp-data"),
  BITTORRENT("bittorrent"),
  /** The mirror lost the bytes that would have named the protocol. */
  UNKNOWN("unknown");

  private final String appProto;

  Carrier(String appProto) {
    this.appProto = appProto;
  }

  /** The value of {@link Transfer#appProto}. */
  public String appProto() {
    return appProto;
  }
}
