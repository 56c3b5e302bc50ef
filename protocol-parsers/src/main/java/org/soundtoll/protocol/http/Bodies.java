package org.soundtoll.protocol.http;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.coding.Codings;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.content.Site;
import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Fields;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.hls.Playlists;
import org.soundtoll.protocol.hls.Segments;
import org.soundtoll.protocol.join.ObjectKey;
import org.soundtoll.protocol.join.ObjectName;
import org.soundtoll.protocol.mime.Mime;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.Side;

/** Decides from a message's headers what its body is: an object, parts, a range or a stream. */
public final class Bodies {
  static final String HOST = "host";
  static final String LENGTH = "content-length";
  static final String TRANSFER_ENCODING = "transfer-encoding";
  static final String ASKED_RANGE = "range";
  static final String UPGRADE = "upgrade";
  private static final String TYPE = "content-type";
  private static final String ENCODING = "content-encoding";
  private static final String RANGE = "content-range";
  private static final String ETAG = "etag";
  private static final String ICY_INTERVAL = "icy-metaint";
  private static final String ICY_NAME = "icy-name";
  static final String ICY_PUBLIC = "icy-pub";

  /** The header fields that matter. */
  public static final List<String> FIELDS =
      List.of(
          HOST,
          LENGTH,
          TRANSFER_ENCODING,
          ASKED_RANGE,
          UPGRADE,
          TYPE,
          ENCODING,
          RANGE,
          ETAG,
          ICY_INTERVAL,
          ICY_NAME,
          ICY_PUBLIC);

  private record Range(long start, long length, long total) {
    /** Reads {@code bytes 0-99/1234}, in which the total may be a star. */
    static @Nullable Range parse(String text) {
      int dash = text.indexOf('-');
      int first = dash;
      while (first > 0 && Character.isDigit(text.charAt(first - 1))) {
        first--;
      }
      long start = dash < 0 ? -1 : Text.number(text, first);
      long last = Text.number(text, dash + 1);
      long total = Text.number(text, text.indexOf('/') + 1);
      boolean valid = start >= 0 && last >= start && (total < 0 || last < total);
      return valid ? new Range(start, last + 1 - start, total) : null;
    }
  }

  private final Conversation flow;
  private final Carrier carrier;
  private final Playlists playlists;

  public Bodies(Conversation flow, Carrier carrier, Playlists playlists) {
    this.flow = flow;
    this.carrier = carrier;
    this.playlists = playlists;
  }

  public Body upload(Request request, Fields fields) {
    Origin origin = new Origin(flow.site(Side.CLIENT, carrier, request.verdict()));
    String codings = fields.get(ENCODING);
    String boundary = Mime.boundary(fields.get(TYPE));
    Range range = Range.parse(fields.get(RANGE));
    Body body;
    if (!boundary.isEmpty()) {
      body = Codings.decode(codings, origin, Mime.multipart(origin, boundary, _ -> origin.open()));
    } else if (range != null) {
      ObjectKey key = ObjectKey.of("upload", flow.hostPair(), request.path(), range.total);
      body = range(origin.site(), ObjectName.of(key), range, codings);
    } else {
      body = Codings.decode(codings, origin, origin.open());
    }
    return Codings.decode(transferCodings(fields), origin, body);
  }

  public Body download(Request request, int status, Fields fields) {
    Origin origin = new Origin(flow.site(Side.SERVER, carrier, Verdict.ACCEPTED));
    return Codings.decode(
        transferCodings(fields), origin, download(origin, request, status, fields));
  }

  /** A body whose headers the mirror lost. */
  public Body headless(Side sender, Request request) {
    Origin origin =
        new Origin(
            flow.site(
                sender, carrier, sender == Side.CLIENT ? request.verdict() : Verdict.ACCEPTED));
    if (sender == Side.CLIENT) {
      return origin.open();
    }
    String asked = request.range();
    if (Text.startsWith(asked, "bytes=") && !asked.contains(",")) {
      long start = Text.number(asked, "bytes=".length());
      long last = Text.number(asked, asked.indexOf('-') + 1);
      if (last < 0 ? start > 0 : start >= 0) {
        ObjectName name = ObjectName.of(key(request, "", -1));
        return flow.joiner().headlessRange(origin.site(), name, start, last);
      }
    }
    return Segments.sort(playlists, flow, origin, request.path(), -1, origin::open);
  }

  private Body download(Origin origin, Request request, int status, Fields fields) {
    String codings = fields.get(ENCODING);
    String boundary = Mime.boundary(fields.get(TYPE));
    String etag = fields.get(ETAG);
    long length = Text.number(fields.get(LENGTH), 0);
    Range range = status == 206 ? Range.parse(fields.get(RANGE)) : null;
    if (range == null && !boundary.isEmpty()) {
      Function<Fields, Body> parts =
          status == 206
              ? part -> rangePart(origin, request, etag, part, codings)
              : _ -> origin.open();
      Body body = Mime.multipart(origin, boundary, parts);
      return status == 206 ? body : Codings.decode(codings, origin, body);
    }
    if (range != null && range.length != range.total) {
      return range(origin.site(), name(request, etag, range.total, codings), range, codings);
    }
    long interval = Text.number(fields.get(ICY_INTERVAL), 0);
    boolean radio = !fields.get(ICY_NAME).isEmpty() || !fields.get(ICY_PUBLIC).isEmpty();
    if (interval > 0 || radio && length < 0) {
      return new IcyStream(origin.site(), Math.max(0, interval));
    }
    Supplier<Body> plain = origin::open;
    if (codings.isEmpty() && range != null) {
      plain = () -> range(origin.site(), name(request, etag, range.total, ""), range, "");
    } else if (codings.isEmpty() && status == 200 && length > 0) {
      plain =
          () ->
              flow.joiner()
                  .resumable(origin, origin.open(), () -> name(request, etag, length, ""), length);
    }
    Body body = Segments.sort(playlists, flow, origin, request.path(), length, plain);
    return Codings.decode(codings, origin, body);
  }

  private Body rangePart(Origin origin, Request request, String etag, Fields part, String codings) {
    Range range = Range.parse(part.get(RANGE));
    if (range == null) {
      flow.count(WireCounter.MALFORMED_HTTP);
      return Body.NONE;
    }
    return range(origin.site(), name(request, etag, range.total, codings), range, codings);
  }

  /** Ranges count the bytes of the coded object, so it is decoded once they are joined. */
  private Body range(Site site, ObjectName name, Range range, String codings) {
    return flow.joiner()
        .range(
            site,
            name,
            range.start,
            range.length,
            range.total,
            joined -> Codings.decode(codings, joined, joined.open()));
  }

  /**
   * A range that lost its response header has no total, and one that lost its request no path. The
   * first also shows no coding, so it is never joined to coded ranges.
   */
  private ObjectName name(Request request, String etag, long total, String codings) {
    ObjectKey key = key(request, etag, total);
    if (request.path().isEmpty()) {
      return ObjectName.of(key);
    }
    ObjectKey pathless = key(Request.UNSEEN, etag, total);
    return new ObjectName(
        key, codings.isEmpty() ? List.of(pathless, key(request, "", -1)) : List.of(pathless));
  }

  /** One host may have several addresses, so the server's counts only if the host is unknown. */
  private ObjectKey key(Request request, String etag, long total) {
    String server = request.host().isEmpty() ? flow.receiver(Side.SERVER) : request.host();
    String name = request.path().isEmpty() ? etag : request.path();
    return ObjectKey.of(flow.receiver(Side.CLIENT), server, name, total);
  }

  private static String transferCodings(Fields fields) {
    String names = fields.get(TRANSFER_ENCODING);
    return names.equalsIgnoreCase("chunked") ? "" : names;
  }
}
