package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A reader of {@code GET /v1/decisions}. */
final class Subscription implements AutoCloseable {
  record Sent(String id, String name, Fields data) {
    /** The learner with its block, or with the event's name if it is no decision. */
    String brief() {
      return data.text("learner") + " " + (data.has("block") ? data.whole("block") : name);
    }
  }

  private final HttpURLConnection connection;
  private final BufferedReader in;

  Subscription(Api api, String query, String lastId) throws IOException {
    connection =
        (HttpURLConnection)
            URI.create(api.base() + "v1/decisions?" + query).toURL().openConnection();
    connection.setReadTimeout(60_000);
    connection.setRequestProperty("Last-Event-ID", lastId);
    for (int n = 0; n < api.headers().length; n += 2) {
      connection.setRequestProperty(api.headers()[n], api.headers()[n + 1]);
    }
    in = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
    assertThat(connection.getContentType()).startsWith("text/event-stream");
  }

  /** The events up to a comment that starts so. */
  List<Sent> until(String comment) throws IOException {
    return read(Integer.MAX_VALUE, ": " + comment);
  }

  List<Sent> take(int count) throws IOException {
    return read(count, ": ended");
  }

  private List<Sent> read(int most, String last) throws IOException {
    List<Sent> events = new ArrayList<>();
    Map<String, String> fields = new HashMap<>();
    while (events.size() < most) {
      String line = in.readLine();
      if (line.startsWith(last)) {
        break;
      }
      String[] parts = line.split(": ", 2);
      fields.put(parts[0], parts[parts.length - 1]);
      if (parts[0].equals("data")) {
        events.add(
            new Sent(fields.get("id"), fields.get("event"), Json.read(parts[1].getBytes(UTF_8))));
      }
    }
    return events;
  }

  @Override
  public void close() {
    connection.disconnect();
  }
}
