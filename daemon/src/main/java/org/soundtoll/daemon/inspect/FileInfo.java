package org.soundtoll.daemon.inspect;

import io.netty.buffer.ByteBuf;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.events.EveFields;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferEnd;
import org.soundtoll.protocol.TransferSink;

/** Prints an object's {@code fileinfo} event. Size and hash are of the bytes that were seen. */
final class FileInfo implements TransferSink {
  private final MessageDigest digest;
  private final Transfer transfer;
  private final Output output;
  private Instant time;
  private long size;
  private boolean whole;

  FileInfo(Transfer transfer, Output output) {
    this.transfer = transfer;
    this.output = output;
    this.time = transfer.start();
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  @Override
  public boolean data(ByteBuf bytes) {
    size += bytes.readableBytes();
    digest.update(bytes.nioBuffer());
    return true;
  }

  @Override
  public void gap(long length, boolean delivered) {}

  @Override
  public void end(TransferEnd end) {
    time = end.time();
    whole = end.whole();
  }

  @Override
  public void report() {
    String sha256 = HexFormat.of().formatHex(digest.digest());
    String state = whole ? "CLOSED" : "TRUNCATED";
    output.result(
        output.isJson() ? "" : forPerson(sha256, state),
        json -> {
          EveFields.write(json, "fileinfo", time, transfer);
          json.writeObjectFieldStart("fileinfo");
          json.writeNumberField("size", size);
          json.writeStringField("sha256", sha256);
          json.writeStringField("state", state);
          json.writeEndObject();
        });
  }

  private String forPerson(String sha256, String state) {
    return String.format(
        Locale.ROOT,
        "%s  %-10s %s -> %s  %,d bytes  %s  %s",
        EveFields.timestamp(time),
        transfer.appProto(),
        EveFields.endpoint(transfer.source()),
        EveFields.endpoint(transfer.destination()),
        size,
        state,
        sha256);
  }
}
