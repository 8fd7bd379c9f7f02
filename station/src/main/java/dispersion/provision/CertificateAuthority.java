package dispersion.provision;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;

/** Issues a fleet's P-256 certificates. A client's cannot serve as a broker's, nor sign another. */
final class CertificateAuthority {
  private static final Duration LIFE = Duration.ofDays(20 * 365);

  /** Machines in other time zones, or a little behind, accept a certificate at once. */
  private static final Duration HEAD_START = Duration.ofDays(1);

  private static final int SERIAL_BITS = 127;

  private final Identity own;
  private final Instant now;

  CertificateAuthority(Identity own, Instant now) {
    this.own = own;
    this.now = now;
  }

  static Identity create(Instant now) throws GeneralSecurityException, IOException {
    KeyPair keys = newKeys();
    // A name of its own, so that another fleet's certificate is seen to have another issuer.
    X500Principal name = new X500Principal("CN=Dispersion authority " + UUID.randomUUID());
    X509v3CertificateBuilder certificate =
        blank(name, name, keys, now)
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
            .addExtension(
                Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign));
    return Identity.of(
        certificate.build(signer(keys.getPrivate())).getEncoded(), keys.getPrivate());
  }

  Identity client(String name) throws GeneralSecurityException, IOException {
    return issue(name, KeyPurposeId.id_kp_clientAuth, List.of());
  }

  Identity broker(Collection<String> hosts) throws GeneralSecurityException, IOException {
    return issue("Dispersion broker", KeyPurposeId.id_kp_serverAuth, hosts);
  }

  /** The list of revoked certificates, as PEM. */
  String revocations(Collection<BigInteger> serials) throws GeneralSecurityException, IOException {
    X509v2CRLBuilder list =
        new JcaX509v2CRLBuilder(own.certificate(), Date.from(now.minus(HEAD_START)))
            .setNextUpdate(Date.from(now.plus(LIFE)));
    serials.forEach(
        serial ->
            list.addCRLEntry(serial, Date.from(now.minus(HEAD_START)), CRLReason.keyCompromise));
    return Identity.pem("X509 CRL", list.build(signer(own.key())).getEncoded());
  }

  private Identity issue(String name, KeyPurposeId purpose, Collection<String> hosts)
      throws GeneralSecurityException, IOException {
    KeyPair keys = newKeys();
    X509v3CertificateBuilder certificate =
        blank(
                own.certificate().getSubjectX500Principal(),
                new X500Principal("CN=" + name),
                keys,
                now)
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
            .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
            .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purpose));
    if (!hosts.isEmpty()) {
      GeneralName[] names =
          hosts.stream()
              .map(
                  host ->
                      new GeneralName(
                          IPAddress.isValid(host) ? GeneralName.iPAddress : GeneralName.dNSName,
                          host))
              .toArray(GeneralName[]::new);
      certificate.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names));
    }
    return Identity.of(certificate.build(signer(own.key())).getEncoded(), keys.getPrivate());
  }

  private static X509v3CertificateBuilder blank(
      X500Principal issuer, X500Principal subject, KeyPair keys, Instant now) {
    return new JcaX509v3CertificateBuilder(
        issuer,
        new BigInteger(SERIAL_BITS, new SecureRandom()),
        Date.from(now.minus(HEAD_START)),
        Date.from(now.plus(LIFE)),
        subject,
        keys.getPublic());
  }

  private static KeyPair newKeys() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"));
    return generator.generateKeyPair();
  }

  private static ContentSigner signer(PrivateKey key) throws GeneralSecurityException {
    try {
      return new JcaContentSignerBuilder("SHA256withECDSA").build(key);
    } catch (OperatorCreationException e) {
      throw new GeneralSecurityException(e);
    }
  }
}
