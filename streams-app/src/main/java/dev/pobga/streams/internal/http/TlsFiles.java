package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * The files with which the server proves who it is.
 *
 * @param certificate a PEM chain, or a PKCS12 store
 * @param key the chain's PEM key; null with a store
 * @param passwordFile holds the password of the store or the key
 */
public record TlsFiles(Path certificate, @Nullable Path key, @Nullable Path passwordFile) {
  /** What the files hold, with words for the log. */
  record Loaded(SSLContext context, String description) {}

  List<Path> all() {
    return Stream.of(certificate, key, passwordFile).filter(Objects::nonNull).toList();
  }

  Loaded load() {
    String password =
        passwordFile == null ? "" : WatchedFiles.text(passwordFile).lines().findFirst().orElse("");
    try {
      KeyStore store = key == null ? readStore(password) : readPem(key, password);
      X509Certificate own = checkedCertificate(store, password);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, password.toCharArray());
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      Instant end = own.getNotAfter().toInstant();
      return new Loaded(
          context,
          end.isBefore(Instant.now())
              ? "warning: the certificate in %s expired at %s. Renew it."
                  .formatted(certificate, end)
              : "The certificate in %s is valid until %s.".formatted(certificate, end));
    } catch (GeneralSecurityException e) {
      throw new InvalidInputException(
          "the key for %s cannot be used. Give an RSA or EC key, under the password of its store."
              .formatted(certificate),
          e);
    }
  }

  private KeyStore readStore(String password) throws GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    try {
      store.load(new ByteArrayInputStream(WatchedFiles.bytes(certificate)), password.toCharArray());
    } catch (IOException e) {
      throw new InvalidInputException(
          certificate
              + " does not open as a PKCS12 store. Check --tls-password-file, or give a PEM file as"
              + " --tls-cert.",
          e);
    }
    return store;
  }

  /** The JDK reads no PEM key, and Kafka's client does. */
  private KeyStore readPem(Path keyFile, String password) {
    String chain = WatchedFiles.text(certificate);
    String pem = WatchedFiles.text(keyFile);
    boolean encrypted = pem.contains("BEGIN ENCRYPTED PRIVATE KEY");
    if (!chain.contains("BEGIN CERTIFICATE-")) {
      throw new InvalidInputException(
          certificate + " holds no PEM certificate. Give the file that has BEGIN CERTIFICATE.");
    } else if (!pem.contains("PRIVATE KEY-")) {
      throw new InvalidInputException(
          keyFile + " holds no PEM key. Give the file that has one as --tls-key.");
    } else if (encrypted == password.isEmpty()) {
      throw new InvalidInputException(
          keyFile
              + (encrypted
                  ? " is encrypted. Give --tls-password-file."
                  : " is not an encrypted PKCS8 key. Leave out --tls-password-file."));
    }
    Map<String, String> settings = new HashMap<>();
    settings.put(SslConfigs.SSL_KEYSTORE_TYPE_CONFIG, DefaultSslEngineFactory.PEM_TYPE);
    settings.put(SslConfigs.SSL_KEYSTORE_CERTIFICATE_CHAIN_CONFIG, chain);
    settings.put(SslConfigs.SSL_KEYSTORE_KEY_CONFIG, pem);
    if (encrypted) {
      settings.put(SslConfigs.SSL_KEY_PASSWORD_CONFIG, password);
    }
    try (DefaultSslEngineFactory loader = new DefaultSslEngineFactory()) {
      loader.configure(new ConfigDef().withClientSslSupport().parse(settings));
      return loader.keystore();
    } catch (KafkaException | IllegalArgumentException e) {
      throw new InvalidInputException(
          "%s and %s do not open as a certificate and its RSA or EC key in PKCS8 form. %s'openssl pkey -in %s -out new.key' converts a key."
              .formatted(
                  certificate,
                  keyFile,
                  encrypted
                      ? "Check the password. Java 17 cannot decrypt what OpenSSL usually writes, so"
                          + " give a PKCS12 store or a plain key: "
                      : "",
                  keyFile),
          e);
    }
  }

  /** A key of another certificate loads well, and would then fail every handshake. */
  private X509Certificate checkedCertificate(KeyStore store, String password)
      throws GeneralSecurityException {
    for (String alias : Collections.list(store.aliases())) {
      if (store.getKey(alias, password.toCharArray()) instanceof PrivateKey secret
          && store.getCertificate(alias) instanceof X509Certificate own) {
        if (!signsFor(secret, own)) {
          throw new InvalidInputException(
              "the key is not that of the first certificate in %s. Give the pair that belong together."
                  .formatted(certificate));
        }
        return own;
      }
    }
    throw new InvalidInputException(
        certificate + " holds no private key. Give a key store, not a trust store.");
  }

  private static boolean signsFor(PrivateKey secret, X509Certificate own)
      throws GeneralSecurityException {
    String kind = secret.getAlgorithm();
    if (!kind.equals(own.getPublicKey().getAlgorithm())) {
      return false;
    }
    Signature signature =
        Signature.getInstance(
            switch (kind) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> kind;
            });
    signature.initSign(secret);
    byte[] signed = signature.sign();
    signature.initVerify(own.getPublicKey());
    return signature.verify(signed);
  }
}
