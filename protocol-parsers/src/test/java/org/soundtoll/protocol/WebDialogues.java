package org.soundtoll.protocol;

import static org.soundtoll.protocol.Bytes.number;
import static org.soundtoll.protocol.Carrier.HTTP;
import static org.soundtoll.protocol.Carrier.HTTP2;

import java.util.List;
import java.util.zip.ZipEntry;

/** HTTP of both versions, with all that it carries. */
final class WebDialogues {
  static final String GET = "GET /a HTTP/1.1\r\nHost: music.example\r\n\r\n";

  /** With what looks like framing in it. */
  static final String A = Bytes.random(90, 1) + "\r\n--b\r\n0\r\n\r\nHTTP/1.1 200 OK\r\n\r";

  static final String B = Bytes.random(130, 2);

  private static final String PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
  private static final String SETTINGS = frame(4, 0, 0, number(3, 2) + number(100, 4));

  private WebDialogues() {}

  static String asking(String range) {
    return GET.replace("\r\n\r\n", "\r\nRange: bytes=" + range + "\r\n\r\n");
  }

  static String ok(String body, String... headers) {
    return response("200 OK", body, headers);
  }

  static String response(String status, String body, String... headers) {
    StringBuilder head = new StringBuilder("HTTP/1.1 " + status + "\r\n");
    for (String header : headers) {
      head.append(header).append("\r\n");
    }
    return head + "Content-Length: " + body.length() + "\r\n\r\n" + body;
  }

  static String range(String object, int from, int to) {
    return response("206 Partial Content", object.substring(from, to), span(object, from, to));
  }

  static String chunked(String body, int size) {
    StringBuilder chunks = new StringBuilder();
    for (int at = 0; at < body.length(); at += size) {
      String chunk = body.substring(at, Math.min(body.length(), at + size));
      chunks.append(Integer.toHexString(chunk.length())).append("\r\n" + chunk + "\r\n");
    }
    return "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n" + chunks + "0\r\n\r\n";
  }

  static String frame(int type, int flags, int stream, String payload) {
    return number(payload.length(), 3) + (char) type + (char) flags + number(stream, 4) + payload;
  }

  /** Audio in a transport stream: a table, then one PES packet over as many packets as it needs. */
  static String transportStream(String audio) {
    StringBuilder stream = new StringBuilder("G@\000\020" + "\377".repeat(184));
    String pes = "\000\000\001\300\000\000\200\000\000" + audio;
    for (int at = 0; at < pes.length(); at += 182) {
      String payload = pes.substring(at, Math.min(pes.length(), at + 182));
      stream.append(at == 0 ? "GA" : "G\001").append("\000\060");
      stream.append((char) (183 - payload.length())).append("\000");
      stream.append("\377".repeat(182 - payload.length())).append(payload);
    }
    return stream.toString();
  }

  static List<Dialogue> framing() {
    return List.of(
        download("keep-alive", ok(A)).client(GET).server(ok(B)).holds(A, B),
        new Dialogue(HTTP, "pipelining across HEAD, 1xx, 204 and 304")
            .client("HEAD /a HTTP/1.1\r\n\r\n" + GET.repeat(4))
            .server("HTTP/1.1 103 Early Hints\r\nLink: </x>\r\n\r\n")
            .server("HTTP/1.1 200 OK\r\nContent-Length: 50\r\n\r\n" + ok(A))
            .server("HTTP/1.1 204 No Content\r\n\r\n")
            .server("HTTP/1.1 304 Not Modified\r\nContent-Length: 9\r\n\r\n" + ok(B))
            .holds(A, B),
        download("chunks", chunked(A, 33)).client(GET).server(ok(B)).holds(A, B),
        download(
                "chunk extensions and trailers beat a length",
                "HTTP/1.1 200 OK\r\nContent-Length: 3\r\ntransfer-encoding: Chunked\r\n\r\n"
                    + ("82;x=y\r\n" + B + "\r\n0\r\nExpires: 0\r\n\r\n"))
            .holds(B),
        download("delimited by the close", "HTTP/1.0 200 OK\r\n\r\n" + A).holds(A),
        new Dialogue(HTTP, "bare line feeds and odd spacing")
            .client("GET /a HTTP/1.0\n\n")
            .server("HTTP/1.0 200\nX: a\n b\ncontent-length :130 \n\n" + B)
            .holds(B),
        new Dialogue(HTTP, "an upload after 100 Continue")
            .client("PUT /a HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 130\r\n\r\n")
            .server("HTTP/1.1 100 Continue\r\n\r\n")
            .client(B)
            .server(response("201 Created", A))
            .holds(B, A),
        upload(
                "multipart/form-data; boundary=\"bb\"",
                "preamble\r\n--bb\r\nContent-Disposition: form-data; name=a\r\n\r\n"
                    + (A + "\r\n--bb \r\n\r\n" + B + "\r\n--bbb\r\n--bb--\r\nepilogue"))
            .holds(A, B + "\r\n--bbb"),
        new Dialogue(HTTP, "through a proxy")
            .client("GET http://music.example/a HTTP/1.1\r\n\r\n")
            .server(ok(A))
            .holds(A),
        new Dialogue(HTTP, "inside CONNECT")
            .client("CONNECT music.example:80 HTTP/1.1\r\n\r\n")
            .server("HTTP/1.0 200 Connection established\r\n\r\n")
            .client(GET)
            .server(ok(A))
            .holds(A),
        download(
                "ICY with metadata",
                "ICY 200 OK\r\nicy-metaint:50\r\n\r\n"
                    + (B.substring(0, 50) + "\001StreamTitle='x';")
                    + (B.substring(50, 100) + "\000" + B.substring(100)))
            .holds(B));
  }

  static List<Dialogue> codings() {
    String stored = Bytes.zip(ZipEntry.STORED, A, B);
    String deflated = Bytes.zip(ZipEntry.DEFLATED, A, B);
    String inner = Bytes.zip(ZipEntry.DEFLATED, B);
    String nested = Bytes.zip(ZipEntry.DEFLATED, inner);
    String streamed =
        ("PK\003\004\024\000\010" + "\000".repeat(19) + "\001\000\000\000x")
            + (A + "PK\007\010xxxx" + (char) A.length() + "\000\000\000xxxx");
    return List.of(
        coded("gzip", Bytes.gzip(A)).holds(A),
        coded("x-gzip", Bytes.gzip(A) + Bytes.gzip(B)).holds(A + B),
        coded("deflate", Bytes.deflate(A, false)).holds(A),
        coded("Deflate", Bytes.deflate(A, true)).holds(A),
        coded("br", Bytes.brotli(A)).holds(A),
        coded("zstd", Bytes.zstd(A)).holds(A),
        coded("deflate, gzip", Bytes.gzip(Bytes.deflate(A, false))).holds(A),
        download("a stored ZIP", ok(stored)).holds(A, B),
        download("a deflated ZIP", ok(deflated)).holds(A, B),
        download("a ZIP in a ZIP", ok(nested)).holds(B),
        download("a stored member of unstated length", ok(streamed)).holds(A));
  }

  static List<Dialogue> joins() {
    String first = Bytes.random(700, 3);
    String second = Bytes.random(750, 4);
    String playlist =
        "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nb.ts\n#EXTINF:2,\n/x/a.ts\n#EXT-X-ENDLIST\n";
    String parts =
        ("\r\n--b\r\n" + span(B, 70, 130) + "\r\n\r\n" + B.substring(70))
            + ("\r\n--b\r\n" + span(B, 0, 70) + "\r\n\r\n" + B.substring(0, 70) + "\r\n--b--\r\n");
    return List.of(
        download("a probe, and ranges that overlap out of order", range(B, 0, 2))
            .client(GET)
            .server(range(B, 60, 130))
            .client(GET)
            .server(range(B, 1, 80))
            .holds(B),
        download(
                "multipart/byteranges",
                response("206 Partial", parts, "Content-Type: multipart/byteranges; boundary=b"))
            .holds(B),
        download("HLS in the order of its playlist", ok(playlist))
            .client("GET /x/a.ts HTTP/1.1\r\n\r\n")
            .server(ok(transportStream(second)))
            .client("GET /b.ts HTTP/1.1\r\n\r\n")
            .server(ok(transportStream(first)))
            .holds(playlist, first + second));
  }

  static List<Dialogue> http2() {
    // In HPACK, 82 is GET, 83 POST, 84 the path /, 88 status 200, and 5a names content-encoding.
    String get = "\202\204";
    return List.of(
        new Dialogue(HTTP2, "interleaved streams with padding, priority and continuation")
            .client(PREFACE + SETTINGS + frame(1, 5, 1, get))
            .client(frame(1, 0x21, 3, "\000\000\000\000\020\202") + frame(9, 4, 3, "\204"))
            .server(SETTINGS + frame(1, 4, 1, "\210") + frame(1, 4, 3, "\210\132\004gzip"))
            .server(frame(0, 8, 1, "\003" + A.substring(0, 50) + "\000\000\000"))
            .server(frame(0, 1, 3, Bytes.gzip(B)) + frame(6, 0, 0, "12345678"))
            .server(frame(0, 0, 1, A.substring(50)) + frame(0, 1, 1, ""))
            .holds(A, B),
        new Dialogue(HTTP2, "an upload, and a push")
            .client(PREFACE + SETTINGS + frame(1, 4, 1, "\203\204") + frame(0, 1, 1, A))
            .server(SETTINGS + frame(5, 4, 1, number(2, 4) + get) + frame(1, 5, 1, "\210"))
            .server(frame(1, 4, 2, "\210") + frame(0, 1, 2, B))
            .holds(A, B),
        new Dialogue(HTTP2, "an upgrade")
            .client("GET /a HTTP/1.1\r\nUpgrade: h2c\r\n\r\n")
            .server("HTTP/1.1 101 Switching\r\nUpgrade: h2c\r\n\r\n" + SETTINGS)
            .client(PREFACE + SETTINGS)
            .server(frame(1, 4, 1, "\210") + frame(0, 1, 1, A))
            .holds(A));
  }

  static Dialogue download(String name, String response) {
    return new Dialogue(HTTP, name).client(GET).server(response);
  }

  private static Dialogue coded(String coding, String body) {
    return download(coding, ok(body, "Content-Encoding: " + coding));
  }

  private static Dialogue upload(String type, String body) {
    return new Dialogue(HTTP, type)
        .client("POST / HTTP/1.1\r\nContent-Type: " + type + "\r\nContent-Length: ")
        .client(body.length() + "\r\n\r\n" + body)
        .server(ok(""));
  }

  private static String span(String object, int from, int to) {
    return "Content-Range: bytes " + from + "-" + (to - 1) + "/" + object.length();
  }
}
