package dev.pobga.schemas.internal.registry;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.net.URI;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSocketFactory;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Confluent's REST API. Its own Java client is not on Maven Central. */
final class HttpRegistry implements Registry {

  private static final String TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int MAX_SCHEMA_CHARS = 1 << 20;
  private static final int MAX_REFERENCES = 50;
  private static final int MAX_VERSIONS = 20;
  private static final Pattern CONTEXT = Pattern.compile(":\\.[^:]*:");
  private static final Set<Long> NO_SUCH = Set.of(40401L, 40402L, 40403L);

  private final Map<URI, Endpoint> servers = new LinkedHashMap<>();
  private final Credentials credentials;
  private final boolean registers;

  /** What the registry said: its JSON, and whether that is a refusal which will not change. */
  private record Answer(boolean refused, Fields body) {}

  /** The clock gives milliseconds, and only its differences matter. */
  HttpRegistry(RegistrySettings settings, LongSupplier clock) {
    SSLSocketFactory tls = settings.tls();
    settings.urls().forEach(url -> servers.put(url, new Endpoint(url, tls, clock)));
    credentials = new Credentials(settings, clock);
    registers = settings.registers();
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
    Answer answer = id.guid() == null ? byNumber(id) : byGuid(id);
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
   * Each context numbers its own schemas, and the topic's subject tells the registry which is
   * meant. Some registries then refuse an id that is under another subject, such as a record's
   * name.
   */
  private Answer byNumber(SchemaId id) {
    String path = "/schemas/ids/" + id;
    Answer answer =
        id.topic() == null
            ? null
            : call(path + "?subject=" + Endpoint.encode(id.topic() + "-value"), null);
    return answer == null || answer.refused() ? call(path, null) : answer;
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
      String path =
          pathOf(inContextOf(entry, reference.text("subject")))
              + "/versions/"
              + reference.whole("version");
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

  /** A reference that names no context is in that of the schema which makes it. */
  private static String inContextOf(Fields entry, String subject) {
    Matcher context = CONTEXT.matcher(String.valueOf(entry.map().get("subject")));
    return context.lookingAt() && !CONTEXT.matcher(subject).lookingAt()
        ? context.group() + subject
        : subject;
  }

  private static String pathOf(String subject) {
    return "/subjects/" + Endpoint.encode(subject);
  }

  private Answer call(String path, @Nullable String body) {
    String problem = "";
    boolean unknownPath = false;
    for (Map.Entry<URI, Endpoint> each : servers.entrySet()) {
      Endpoint server = each.getValue();
      try {
        Endpoint.Reply reply = server.call(path, headers(each.getKey(), server), body);
        if (reply.status() == 401 && credentials.renew()) {
          reply = server.call(path, headers(each.getKey(), server), body);
          if (reply.status() == 401) {
            // Without a pause, each try would cost another token.
            throw server.pause(
                server + " answers 401 to a new token; check the bearer.auth settings", null);
          }
        }
        return answerOf(server, reply);
      } catch (RegistryUnavailable e) {
        problem = String.valueOf(e.getMessage());
        unknownPath |= e.isUnknownPath();
      }
    }
    throw new RegistryUnavailable("the schema registry at " + Text.printable(problem), unknownPath);
  }

  private Map<String, String> headers(URI url, Endpoint server) {
    try {
      Map<String, String> headers = new HashMap<>(credentials.headers(url));
      headers.put("Accept", TYPE + ", application/json");
      headers.put("Content-Type", TYPE);
      return headers;
    } catch (RegistryUnavailable e) {
      throw new RegistryUnavailable(server + " needs a token, but " + e.getMessage());
    }
  }

  /** Only the registry's own error code counts as a refusal: a bare 404 may be a proxy's. */
  private static Answer answerOf(Endpoint server, Endpoint.Reply reply) {
    int status = reply.status();
    Fields body = reply.body();
    if (status == 200 && (body.has("id") || body.has("schema"))) {
      return new Answer(false, body);
    }
    if (body.map().get("error_code") instanceof Long code
        && (status == 409 || status == 422 || NO_SUCH.contains(code))) {
      return new Answer(true, body);
    }
    throw new RegistryUnavailable(
        server
            + " answers "
            + status
            + (status == 401 || status == 403
                ? "; check basic.auth.user.info or the bearer.auth settings"
                : status < 500 ? "; check the URL and its path" : ""),
        status <= 400 || status == 404 || status == 405 || status == 501);
  }
}
