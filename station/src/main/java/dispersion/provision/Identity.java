package dispersion.provision;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.mqtt.Credentials;
import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A certificate and its private key. */
record Identity(X509Certificate certificate, PrivateKey key) {
  private static final int PEM_COLUMNS = 64;
  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]*+)");

  /** The certificate may be DER or PEM. */
  static Identity of(byte[] certificate, PrivateKey key) throws GeneralSecurityException {
    return new Identity(
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(certificate)),
        key);
  }

  /** The inverse of {@link #pem()}. */
  static Identity parse(String pem) throws GeneralSecurityException {
    Matcher key = KEY.matcher(pem);
    if (!key.find()) {
      throw new GeneralSecurityException("a key is missing");
    }
    byte[] der = Base64.getMimeDecoder().decode(key.group(1));
    return of(
        pem.getBytes(UTF_8),
        KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(der)));
  }

  String certificatePem() throws GeneralSecurityException {
    return pem("CERTIFICATE", certificate.getEncoded());
  }

  String pem() throws GeneralSecurityException {
    return certificatePem() + pem("PRIVATE KEY", key.getEncoded());
  }

  static String pem(String kind, byte[] der) {
    String body = Base64.getMimeEncoder(PEM_COLUMNS, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(kind, body, kind);
  }

  /** Without the key, which must never be printed. */
  @Override
  public String toString() {
    return Credentials.nameIn(certificate);
  }
}
