package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** The server's port, which speaks either plain HTTP or TLS. */
final class Listener {
  /** Java's usual 50 drops connections when a few hundred callers come at once. */
  private static final int ACCEPT_QUEUE = 1024;

  private final Access access;
  private final SslContextFactory.Server tls = new SslContextFactory.Server();

  Listener(Access access) {
    this.access = access;
  }

  /** Uses the files' certificate for new connections, and describes it. */
  String load(TlsFiles files) {
    TlsFiles.Loaded loaded = files.load();
    try {
      tls.reload(same -> same.setSslContext(loaded.context()));
    } catch (Exception e) {
      throw new InvalidInputException(files.certificate() + " cannot be used for TLS.", e);
    }
    return loaded.description();
  }

  Connector connector(Server server, HttpConfiguration http) {
    if (access.tls() != null) {
      // Probes and balancers call by an address that the certificate does not name.
      http.addCustomizer(new SecureRequestCustomizer(false));
    }
    ServerConnector connector =
        new ServerConnector(
            server, access.tls() == null ? null : tls, new HttpConnectionFactory(http));
    connector.setHost(access.host());
    connector.setPort(access.port());
    connector.setAcceptQueueSize(ACCEPT_QUEUE);
    return connector;
  }
}
