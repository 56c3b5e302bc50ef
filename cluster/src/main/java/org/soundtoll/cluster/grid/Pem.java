package org.soundtoll.cluster.grid;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Makes a TLS context from PEM files. It trusts the configured authorities, and no others. */
public final class Pem {
  private Pem() {}

  public static SSLContext context(Path certificateFile, Path keyFile, Path caFile)
      throws IOException {
    try {
      List<X509Certificate> chain = certificates(certificateFile);
      requireInDate(chain.getFirst(), certificateFile);
      PrivateKey key = key(keyFile, chain.getFirst().getPublicKey().getAlgorithm());
      KeyStore own = emptyStore();
      own.setKeyEntry("own", key, new char[0], chain.toArray(Certificate[]::new));
      KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
      keys.init(own, new char[0]);

      KeyStore authorities = emptyStore();
      for (X509Certificate authority : certificates(caFile)) {
        authorities.setCertificateEntry("ca" + authorities.size(), authority);
      }
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(authorities);

      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IOException("the cluster's certificates cannot be used: " + e.getMessage(), e);
    }
  }

  private static void requireInDate(X509Certificate certificate, Path file) throws IOException {
    try {
      certificate.checkValidity();
    } catch (CertificateException e) {
      throw new IOException(
          "%s: the certificate is valid only from %s to %s"
              .formatted(
                  file,
                  certificate.getNotBefore().toInstant(),
                  certificate.getNotAfter().toInstant()),
          e);
    }
  }

  private static List<X509Certificate> certificates(Path file) throws IOException {
    List<X509Certificate> found = new ArrayList<>();
    for (byte[] block : blocks(file, "CERTIFICATE", "")) {
      try {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        found.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(block)));
      } catch (CertificateException e) {
        throw new IOException(file + ": a certificate in it is damaged", e);
      }
    }
    return found;
  }

  private static PrivateKey key(Path file, String algorithm) throws IOException {
    String advice = " Convert another kind of key with: openssl pkcs8 -topk8 -nocrypt";
    byte[] block = blocks(file, "PRIVATE KEY", advice).getFirst();
    try {
      return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(block));
    } catch (GeneralSecurityException e) {
      throw new IOException(file + ": this is not the certificate's " + algorithm + " key", e);
    }
  }

  private static List<byte[]> blocks(Path file, String label, String advice) throws IOException {
    // Dropping the zero bytes reads UTF-16 too.
    String text = Files.readString(file, StandardCharsets.ISO_8859_1).replace("\0", "");
    List<byte[]> blocks;
    try {
      blocks =
          Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END")
              .matcher(text)
              .results()
              .map(match -> Base64.getMimeDecoder().decode(match.group(1)))
              .toList();
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": its base64 is damaged", e);
    }
    if (blocks.isEmpty()) {
      throw new IOException(file + ": there is no \"BEGIN " + label + "\" in it." + advice);
    }
    return blocks;
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
