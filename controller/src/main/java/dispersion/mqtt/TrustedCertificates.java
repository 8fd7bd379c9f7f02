package dispersion.mqtt;

import dispersion.BadInputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Whom a client without a bundle trusts to vouch for a broker. */
final class TrustedCertificates {
  private static final int MAX_BYTES = 1 << 21;
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN CERTIFICATE-----([^-]*+)-----END CERTIFICATE-----");

  private TrustedCertificates() {}

  /** Trusts the certificates in the file, or without one the system's authorities. */
  static SSLContext trusting(@Nullable Path file) {
    try {
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(file == null ? null : store(read(file)));
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(
          "The authorities cannot be loaded (%s). Name the broker's with --ca-file."
              .formatted(e.getMessage()),
          e);
    }
  }

  private static KeyStore store(List<Certificate> certificates)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    for (Certificate certificate : certificates) {
      store.setCertificateEntry("authority-" + store.size(), certificate);
    }
    return store;
  }

  private static List<Certificate> read(Path file) {
    try (InputStream in = new BufferedInputStream(new FileInputStream(file.toFile()))) {
      return parse(in.readNBytes(MAX_BYTES));
    } catch (IOException e) {
      throw new BadInputException("The CA file cannot be read: " + e.getMessage(), e);
    } catch (CertificateException | IllegalArgumentException e) {
      throw new BadInputException(
          "%s is not a file of certificates. --ca-file takes the broker's authority, as PEM or DER."
              .formatted(file),
          e);
    }
  }

  /** Java's own reader fails on what surrounds the blocks in real files: keys, or a BOM. */
  private static List<Certificate> parse(byte[] bytes) throws CertificateException {
    CertificateFactory x509 = CertificateFactory.getInstance("X.509");
    List<Certificate> certificates = new ArrayList<>();
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    for (MatchResult block : PEM.matcher(text).results().toList()) {
      byte[] der = Base64.getMimeDecoder().decode(block.group(1));
      certificates.add(x509.generateCertificate(new ByteArrayInputStream(der)));
    }
    if (certificates.isEmpty()) {
      certificates.addAll(x509.generateCertificates(new ByteArrayInputStream(bytes)));
    }
    if (certificates.isEmpty()) {
      throw new CertificateException("The file is empty.");
    }
    return certificates;
  }
}
