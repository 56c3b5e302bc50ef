package org.soundtoll.fingerprint.ffmpeg;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Codec;

/**
 * The decoder process. It loads FFmpeg, gives up all but its two pipes, says that it is ready with
 * an empty string (or with the reason that it is not), and then serves {@link DecodeRequest}s.
 */
public final class DecoderMain {
  private static final int MAX_OPEN_DECODERS = 16;

  /** Opening a Vorbis decoder costs more than a request, so recent ones are kept. */
  private final SequencedMap<List<Object>, AvDecoder> open = new LinkedHashMap<>();

  private DecoderMain() {}

  public static void main(String[] args) throws IOException {
    FileInputStream requests =
        new FileInputStream(FileDescriptor.in) {
          /** Asking the kernel takes calls that confinement forbids. */
          @Override
          public int available() {
            return 0;
          }
        };
    DataInputStream in = new DataInputStream(new BufferedInputStream(requests, 64 << 10));
    DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 64 << 10));
    try {
      chooseLibraryFolder();
      rehearse();
      Confinement.enter();
      out.writeUTF("");
    } catch (IOException | RuntimeException | LinkageError e) {
      out.writeUTF(e.toString());
      return;
    } finally {
      out.flush();
    }
    DecoderMain server = new DecoderMain();
    try {
      while (true) {
        server.serve(DecodeRequest.read(in), out);
      }
    } catch (EOFException parentIsGone) {
      Runtime.getRuntime().halt(0);
    }
  }

  /** JavaCPP unpacks its libraries under the home folder, which a service does not have. */
  private static void chooseLibraryFolder() {
    String systemd = System.getenv("CACHE_DIRECTORY");
    if (systemd != null && Files.isWritable(Path.of(systemd))) {
      System.setProperty("org.bytedeco.javacpp.cachedir", systemd);
    }
    System.setProperty("org.bytedeco.javacpp.noPointerGC", "true");
    System.setProperty("org.bytedeco.javacpp.maxPhysicalBytes", "0");
  }

  /** Serves one request, so that every class and library is loaded before files are shut off. */
  private static void rehearse() throws IOException {
    AvDecoder.silenceLog();
    byte[] monoSetup = {0x12, 0x08};
    byte[] silentBlock = {0x01, 0x40, 0x20, 0x07};
    DecodeRequest request =
        new DecodeRequest(NativeCodec.Kind.AAC, monoSetup, List.of(silentBlock), 0);
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    new DecoderMain().serve(request, new DataOutputStream(reply));
    DataInputStream replied = new DataInputStream(new ByteArrayInputStream(reply.toByteArray()));
    if (request.readReply(replied).getFirst().length == 0) {
      throw new IOException("FFmpeg does not decode AAC");
    }
  }

  private void serve(DecodeRequest request, DataOutputStream out) throws IOException {
    AvDecoder decoder = decoderFor(request);
    out.writeBoolean(decoder != null);
    int room = DecodeRequest.MAX_REPLY_SAMPLES;
    for (int i = 0; decoder != null && i < request.blocks().size(); i++) {
      float[] samples = decoder.decode(request.blocks().get(i));
      if (i >= request.from()) {
        // Blocks may hold far more than their container says.
        samples = samples.length <= room ? samples : Codec.DAMAGED;
        room -= samples.length;
        DecodeRequest.writeSamples(out, samples);
      }
    }
    out.flush();
  }

  private @Nullable AvDecoder decoderFor(DecodeRequest request) {
    List<Object> key = List.of(request.kind(), ByteBuffer.wrap(request.setup()));
    AvDecoder decoder = open.remove(key);
    // A flush leaves AAC's noise generator and SBR state, and a reply must not depend on history.
    if (decoder != null && request.kind() == NativeCodec.Kind.AAC) {
      decoder.close();
      decoder = null;
    }
    if (decoder == null) {
      decoder = AvDecoder.open(request.kind(), request.setup());
    } else {
      decoder.flush();
    }
    if (decoder != null) {
      open.put(key, decoder);
    }
    if (open.size() > MAX_OPEN_DECODERS) {
      Objects.requireNonNull(open.pollFirstEntry()).getValue().close();
    }
    return decoder;
  }
}
