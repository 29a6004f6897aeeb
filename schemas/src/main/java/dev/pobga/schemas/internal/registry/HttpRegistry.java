package dev.pobga.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's REST API. Its own Java client is not on Maven Central. Redirects are not followed.
 */
final class HttpRegistry implements Registry {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final String TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int MAX_SCHEMA_CHARS = 1 << 20;
  private static final int MAX_REFERENCES = 50;
  private static final int MAX_VERSIONS = 20;
  private static final Set<Long> NO_SUCH = Set.of(40401L, 40402L, 40403L);

  private final Map<String, Map<String, String>> headersByBase = new LinkedHashMap<>();
  private final boolean registers;
  private final HttpClient client;

  /** What the registry said: its JSON, and whether that is a refusal which will not change. */
  private record Answer(boolean refused, Fields body) {}

  HttpRegistry(RegistrySettings settings) {
    settings
        .urls()
        .forEach(url -> headersByBase.put(RegistrySettings.base(url), settings.headers(url)));
    registers = settings.registers();
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
    SSLContext tls = settings.tls();
    client = (tls == null ? builder : builder.sslContext(tls)).build();
  }

  @Override
  public int idOf(String subject, Schema schema) {
    String body = Json.write(Json.object("schema", schema.toString()));
    // Looking first needs only read access where the schema is there already.
    Answer answer = call(pathOf(subject), body);
    if (answer.refused() || (answer.body().has("schema") && !holds(answer, schema))) {
      answer = findAlike(subject, schema);
    }
    if (answer.refused() && !registers) {
      throw new InvalidInputException(
          "the schema registry's subject %s does not have %s.avsc, and auto.register.schemas is false. Register that file there."
              .formatted(subject, schema.getName()));
    }
    answer = answer.refused() ? call(pathOf(subject) + "/versions", body) : answer;
    if (answer.refused()) {
      throw new InvalidInputException(
          "the schema registry refuses %s.avsc under %s (%s). Remove that subject's other schemas, or use another --prefix."
              .formatted(
                  schema.getName(),
                  subject,
                  Text.quote(String.valueOf(answer.body().map().get("message")))));
    }
    return (int) answer.body().whole("id");
  }

  /** Some registries compare text, and so miss a file that was registered by hand. */
  private Answer findAlike(String subject, Schema schema) {
    Answer answer = call(pathOf(subject) + "/versions/latest", null);
    for (int tries = 1; !answer.refused(); tries++) {
      if (holds(answer, schema)) {
        return answer;
      }
      long version = answer.body().whole("version");
      answer =
          version > 1 && tries < MAX_VERSIONS
              ? call(pathOf(subject) + "/versions/" + (version - 1), null)
              : new Answer(true, answer.body());
    }
    return answer;
  }

  private boolean holds(Answer answer, Schema schema) {
    return "AVRO".equals(answer.body().map().getOrDefault("schemaType", "AVRO"))
        && SchemaComparison.isSame(schema, parse(answer.body()));
  }

  @Override
  public @Nullable Schema schemaOf(SchemaId id) {
    Answer answer = id.guid() == null ? call("/schemas/ids/" + id, null) : byGuid(id);
    if (answer.refused()) {
      throw new InvalidInputException(
          "the schema registry has no schema id "
              + id
              + ". Check that the sender uses the same registry.");
    }
    String type = answer.body().has("schemaType") ? answer.body().text("schemaType") : "AVRO";
    if (type.equals("JSON")) {
      return null;
    }
    if (!type.equals("AVRO")) {
      throw new InvalidInputException(
          "schema id %s is %s. Send Avro or JSON.".formatted(id, Text.quote(type)));
    }
    return parse(answer.body());
  }

  /**
   * A registry from before GUIDs answers as a proxy does whose registry is away. They are told
   * apart by a question that every registry knows. The GUID is then asked for again, in case the
   * registry has just come back.
   */
  private Answer byGuid(SchemaId id) {
    String path = "/schemas/guids/" + id;
    try {
      return call(path, null);
    } catch (RegistryUnavailable e) {
      if (!e.isUnknownPath()) {
        throw e;
      }
    }
    call("/schemas/ids/" + Integer.MAX_VALUE, null);
    try {
      return call(path, null);
    } catch (RegistryUnavailable e) {
      if (!e.isUnknownPath()) {
        throw e;
      }
      throw new InvalidInputException(
          "the schema id starts with byte 1, which marks a GUID, and the schema registry has no"
              + " GUIDs. Send byte 0 and a 4-byte id, single-object Avro or JSON.",
          e);
    }
  }

  private Schema parse(Fields entry) {
    return parse(
        entry,
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false),
        new HashSet<>());
  }

  private Schema parse(Fields entry, Schema.Parser parser, Set<String> seen) {
    for (Fields reference :
        entry.has("references") ? entry.objects("references") : List.<Fields>of()) {
      String path = pathOf(reference.text("subject")) + "/versions/" + reference.whole("version");
      if (seen.add(path)) {
        Answer answer = seen.size() > MAX_REFERENCES ? null : call(path, null);
        if (answer == null || answer.refused()) {
          throw new InvalidInputException(
              "the writer's schema refers to one that is missing, or to more than "
                  + MAX_REFERENCES
                  + ".");
        }
        parse(answer.body(), parser, seen);
      }
    }
    String text = entry.text("schema");
    if (text.length() > MAX_SCHEMA_CHARS) {
      throw new InvalidInputException(
          "the writer's schema has more than %,d characters.".formatted(MAX_SCHEMA_CHARS));
    }
    try {
      return parser.parse(text);
    } catch (RuntimeException e) {
      throw new InvalidInputException("the writer's schema is not valid Avro.", e);
    }
  }

  private static String pathOf(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }

  private Answer call(String path, @Nullable String body) {
    String problem = "";
    boolean unknownPath = false;
    for (Map.Entry<String, Map<String, String>> server : headersByBase.entrySet()) {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(server.getKey() + path))
              .timeout(TIMEOUT)
              .header("Accept", TYPE + ", application/json");
      server.getValue().forEach(request::header);
      if (body != null) {
        request.header("Content-Type", TYPE).POST(HttpRequest.BodyPublishers.ofString(body));
      }
      try {
        // The request's own timeout does not cover a body that never ends.
        return answerOf(
            client
                .sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .get(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS));
      } catch (RegistryUnavailable e) {
        problem = server.getKey() + " " + e.getMessage();
        unknownPath |= e.isUnknownPath();
      } catch (ExecutionException | TimeoutException e) {
        Throwable cause = requireNonNullElse(e.getCause(), e);
        String why = requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        problem = server.getKey() + " does not answer (" + why + ")";
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new RegistryUnavailable("the wait for the schema registry was interrupted");
      }
    }
    throw new RegistryUnavailable("the schema registry at " + Text.printable(problem), unknownPath);
  }

  /** Only the registry's own error code counts as a refusal: a bare 404 may be a proxy's. */
  private static Answer answerOf(HttpResponse<byte[]> response) {
    int status = response.statusCode();
    Fields body;
    try {
      body = Json.read(response.body());
    } catch (InvalidInputException e) {
      body = new Fields(Map.of());
    }
    if (status == 200 && (body.has("id") || body.has("schema"))) {
      return new Answer(false, body);
    }
    if (body.map().get("error_code") instanceof Long code
        && (status == 409 || status == 422 || NO_SUCH.contains(code))) {
      return new Answer(true, body);
    }
    throw new RegistryUnavailable(
        "answers "
            + status
            + (status == 401 || status == 403
                ? "; check basic.auth.user.info or bearer.auth.token"
                : status < 500 && status != 429 ? "; check the URL and its path" : ""),
        status <= 400 || status == 404 || status == 405 || status == 501);
  }
}
