package org.soundtoll.protocol.http;

import org.soundtoll.protocol.content.Verdict;
import org.soundtoll.protocol.core.Text;

/**
 * What a response needs of its request. It is kept until then, and no longer.
 *
 * @param path with the query
 * @param range the Range field, which places a body whose own header is lost
 * @param verdict the server's answer, for an upload
 */
public record Request(String method, String host, String path, String range, Verdict verdict) {
  /** Stands for a request that the mirror did not show. */
  public static final Request UNSEEN = new Request("", "", "", "", Verdict.ACCEPTED);

  /** The target may be a whole URL, as a proxy is sent. */
  public static Request of(String method, String host, String target, String range) {
    if (!Text.startsWith(target, "http://")) {
      return new Request(method, host, target, range, new Verdict());
    }
    int hostStart = "http://".length();
    int slash = target.indexOf('/', hostStart);
    int hostEnd = slash < 0 ? target.length() : slash;
    return new Request(
        method,
        target.substring(hostStart, hostEnd),
        target.substring(hostEnd),
        range,
        new Verdict());
  }

  /** Roughly the memory that it takes. */
  public int bytes() {
    return 256 + method.length() + host.length() + path.length() + range.length();
  }

  /** Hides the URL from logs and debuggers' listings. */
  @Override
  public String toString() {
    return "Request";
  }
}
