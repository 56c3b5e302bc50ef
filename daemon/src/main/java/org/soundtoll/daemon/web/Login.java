package org.soundtoll.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The console's one password, and the sessions of those who gave it. A browser gets a cookie, and a
 * script sends the password as a bearer token.
 */
public final class Login {
  static final String COOKIE = "soundtoll_session";
  static final String PATH = "/api/login";

  private static final int MIN_PASSWORD = 12;
  private static final Duration SESSION_LIFETIME = Duration.ofHours(12);
  private static final int MAX_FAILURES = 10;
  private static final Duration FAILURE_WINDOW = Duration.ofMinutes(1);
  private static final int MAX_REMEMBERED = 10_000;
  private static final Pattern SESSION = Pattern.compile("(?:^|;\\s*)" + COOKIE + "=([\\w-]+)");

  private record Failures(Instant since, int count) {}

  private final byte[] password;
  private final InstantSource clock;
  private final SequencedMap<String, Instant> sessions = new LinkedHashMap<>();
  private final SequencedMap<InetAddress, Failures> failures = new LinkedHashMap<>();

  public Login(String password, InstantSource clock) throws IOException {
    if (password.length() < MIN_PASSWORD) {
      throw new IOException(
          "the console's password must have at least %d characters. Make one with: openssl rand -base64 18"
              .formatted(MIN_PASSWORD));
    }
    this.password = password.getBytes(UTF_8);
    this.clock = clock;
  }

  /** 144 random bits, safe in a URL and a cookie. */
  public static String randomSecret() {
    byte[] bytes = new byte[18];
    new SecureRandom().nextBytes(bytes);
    return Base64.getUrlEncoder().encodeToString(bytes);
  }

  public boolean hasPassword(String given) {
    return MessageDigest.isEqual(given.getBytes(UTF_8), password);
  }

  List<Route> routes() {
    return List.of(
        Route.post(PATH, "Starts a session, and sets its cookie.", Schema.of("password"))
            .returns(Schema.EMPTY, this::logIn),
        Route.post("/api/logout", "Ends the session.", Schema.EMPTY)
            .returns(Schema.EMPTY, this::logOut));
  }

  /** Throws a {@link Refusal} unless the request has a session or the password. */
  synchronized void require(Request request) {
    Instant expires = sessions.get(session(request));
    if (expires != null && clock.instant().isBefore(expires)) {
      return;
    }
    String authorization = request.header("Authorization");
    if (!authorization.regionMatches(true, 0, "Bearer ", 0, 7)) {
      throw new Refusal(401, "log in, or send the password as a bearer token");
    }
    check(request.client(), authorization.substring(7));
  }

  private synchronized Response logIn(Request request) {
    check(request.client(), request.text("password"));
    String session = randomSecret();
    remember(sessions, session, clock.instant().plus(SESSION_LIFETIME));
    return withCookie(request, session, SESSION_LIFETIME);
  }

  private synchronized Response logOut(Request request) {
    sessions.remove(session(request));
    return withCookie(request, "", Duration.ZERO);
  }

  private void check(InetAddress client, String given) {
    Instant now = clock.instant();
    Failures recent = failures.get(client);
    if (recent == null || !now.isBefore(recent.since.plus(FAILURE_WINDOW))) {
      recent = new Failures(now, 0);
    }
    if (recent.count >= MAX_FAILURES) {
      throw new Refusal(429, "too many wrong passwords. Wait a minute");
    }
    if (!hasPassword(given)) {
      remember(failures, client, new Failures(recent.since, recent.count + 1));
      throw new Refusal(401, "the password is wrong");
    }
  }

  private static <K, V> void remember(SequencedMap<K, V> map, K key, V value) {
    map.putLast(key, value);
    if (map.size() > MAX_REMEMBERED) {
      map.pollFirstEntry();
    }
  }

  private static String session(Request request) {
    Matcher cookie = SESSION.matcher(request.header("Cookie"));
    return cookie.find() ? cookie.group(1) : "";
  }

  /**
   * With no path of its own the cookie goes to the API only, under whatever prefix a proxy adds.
   */
  private static Response withCookie(Request request, String value, Duration lifetime) {
    boolean secure = request.header("X-Forwarded-Proto").equalsIgnoreCase("https");
    return Response.json(_ -> {})
        .with(
            "Set-Cookie",
            "%s=%s; Max-Age=%d; HttpOnly; SameSite=Strict%s"
                .formatted(COOKIE, value, lifetime.toSeconds(), secure ? "; Secure" : ""));
  }
}
