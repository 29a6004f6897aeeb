package dev.pobga.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;

/** A registry on loopback that can do what a real one will not on demand: fail, and give GUIDs. */
public final class StubRegistry implements AutoCloseable {
  private final HttpServer server;
  private final String scheme;
  private final List<String> schemas = new CopyOnWriteArrayList<>();
  private final Set<String> subjects = ConcurrentHashMap.newKeySet();

  /** What every request is answered with, if not 0. */
  public volatile int outage;

  /** The Authorization header that is demanded, if any. */
  public volatile String authorization;

  public StubRegistry(SSLContext tls) throws IOException {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    scheme = tls == null ? "http" : "https";
    if (tls == null) {
      server = HttpServer.create(address, 0);
    } else {
      HttpsServer secure = HttpsServer.create(address, 0);
      secure.setHttpsConfigurator(new HttpsConfigurator(tls));
      server = secure;
    }
    server.createContext("/base/", this::answer);
    server.start();
  }

  public String url() {
    return scheme + "://localhost:" + server.getAddress().getPort() + "/base";
  }

  /** Returns the schema's id. Its GUID is that number too. */
  public synchronized int register(String subject, String schema) {
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    subjects.add(subject + schema);
    return schemas.indexOf(schema) + 1;
  }

  private void answer(HttpExchange exchange) throws IOException {
    String[] path = exchange.getRequestURI().getPath().substring("/base/".length()).split("/", -1);
    if (outage != 0) {
      reply(exchange, outage, "message", "away");
    } else if (authorization != null
        && !authorization.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      reply(exchange, 401, "error_code", 40101);
    } else if (path[0].equals("schemas")) {
      long id =
          path[1].equals("ids")
              ? Long.parseLong(path[2])
              : UUID.fromString(path[2]).getLeastSignificantBits();
      boolean known = id >= 1 && id <= schemas.size();
      reply(
          exchange,
          known ? 200 : 404,
          known ? "schema" : "error_code",
          known ? schemas.get((int) id - 1) : 40403);
    } else if (exchange.getRequestMethod().equals("GET")) {
      reply(exchange, 404, "error_code", 40401);
    } else {
      String schema = Json.read(exchange.getRequestBody().readAllBytes()).text("schema");
      boolean known = path.length > 2 || subjects.contains(path[1] + schema);
      reply(
          exchange,
          known ? 200 : 404,
          known ? "id" : "error_code",
          known ? register(path[1], schema) : 40401);
    }
  }

  private static void reply(HttpExchange exchange, int status, String key, Object value)
      throws IOException {
    byte[] body = Json.write(Json.object(key, value)).getBytes(UTF_8);
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
