package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import dev.pobga.streams.internal.http.TlsFiles;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who may call the HTTP server, and how it proves who it is. */
final class HttpOptions {
  @Option(
      names = "--tokens",
      paramLabel = "FILE",
      defaultValue = "${env:POBGA_TOKENS}",
      description =
          "Tokens, one a line as NAME read|send|manage PREFIX* TOKEN. It is read again when it"
              + " changes (POBGA_TOKENS).")
  private @Nullable Path tokens;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      defaultValue = "${env:POBGA_TLS_CERT}",
      description = "Serve HTTPS with this PEM certificate and its chain (POBGA_TLS_CERT).")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      defaultValue = "${env:POBGA_TLS_KEY}",
      description = "The certificate's PEM key, unless its file holds that too (POBGA_TLS_KEY).")
  private @Nullable Path key;

  @Option(
      names = "--tls-keystore",
      paramLabel = "FILE",
      defaultValue = "${env:POBGA_TLS_KEYSTORE}",
      description = "Serve HTTPS with this PKCS12 store (POBGA_TLS_KEYSTORE).")
  private @Nullable Path keystore;

  @Option(
      names = "--tls-password-file",
      paramLabel = "FILE",
      defaultValue = "${env:POBGA_TLS_PASSWORD_FILE}",
      description = "Holds the password of the store or the key (POBGA_TLS_PASSWORD_FILE).")
  private @Nullable Path passwordFile;

  /**
   * Starts a server.
   *
   * @param port the port, or null for the usual one if that is free
   * @param log is told of changes to specs and to these files
   */
  ApiServer listen(
      String host, @Nullable Integer port, @Nullable String token, Consumer<String> log) {
    Access access = new Access(host, port == null ? Access.USUAL_PORT : port, token, tokens, tls());
    try {
      return new ApiServer(access, log);
    } catch (InvalidInputException e) {
      if (port != null || !ApiServer.isPortTaken(e)) {
        throw e;
      }
      return new ApiServer(access.at(0), log);
    }
  }

  private @Nullable TlsFiles tls() {
    if (keystore != null && (certificate != null || key != null)) {
      throw new InvalidInputException("give either --tls-keystore, or --tls-cert and --tls-key.");
    } else if (keystore != null) {
      return new TlsFiles(keystore, null, passwordFile);
    } else if (certificate != null) {
      return new TlsFiles(certificate, key == null ? certificate : key, passwordFile);
    } else if (key != null || passwordFile != null) {
      throw new InvalidInputException(
          "TLS needs a certificate. Give --tls-cert or --tls-keystore too.");
    }
    return null;
  }
}
