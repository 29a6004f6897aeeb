package dev.pobga.schemas.internal.fields;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a tree's paths in JSON as it streams past, also inside Kafka Connect's envelope. */
final class JsonFields {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_SCHEMAS = 16;

  /** Only a field that is wanted is checked for being given twice, which saves a set an object. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  /** The names under which Avro's JSON encoding and MongoDB's put a single value. */
  private static final Set<String> WRAPPERS =
      Set.of(
          "string",
          "int",
          "long",
          "float",
          "double",
          "boolean",
          "$date",
          "$oid",
          "$numberInt",
          "$numberLong",
          "$numberDouble",
          "$numberDecimal");

  private final PathTree tree;

  /** For each of Connect's schemas that was met lately, the logical types of the branches. */
  private final Map<ByteBuffer, Map<PathTree.Branch, Logical>> typesBySchema = new HashMap<>();

  JsonFields(PathTree tree) {
    this.tree = tree;
  }

  /** Reads the one JSON value that fills the bytes from this index on. */
  Found read(byte[] bytes, int start) {
    try (JsonParser in = FACTORY.createParser(bytes, start, bytes.length - start)) {
      if (in.nextToken() == null) {
        throw new InvalidInputException("the record is blank.");
      }
      Found found = new Found(tree);
      Map<PathTree.Branch, Logical> types = null;
      if (in.currentToken() != JsonToken.START_OBJECT) {
        walk(in, tree.root(), Map.of(), found);
      } else {
        String first = in.nextFieldName();
        types =
            "schema".equals(first) || "payload".equals(first) ? connectTypes(bytes, start) : null;
        if (types == null) {
          walkFields(in, tree.root(), Map.of(), found);
        }
      }
      for (; types != null && in.currentToken() == JsonToken.FIELD_NAME; in.nextToken()) {
        boolean payload = in.currentName().equals("payload");
        in.nextToken();
        walk(in, payload ? tree.root() : null, types, found);
        found.wasPayload = true;
      }
      if (in.nextToken() != null) {
        throw new InvalidInputException("more follows the JSON object. Give one a record.");
      }
      return found;
    } catch (IOException e) {
      throw new InvalidInputException("the record is not valid JSON: " + Json.problem(e), e);
    }
  }

  /** The logical types, or null unless the object has just Connect's schema and a payload. */
  private @Nullable Map<PathTree.Branch, Logical> connectTypes(byte[] bytes, int start)
      throws IOException {
    Map<PathTree.Branch, Logical> types = null;
    boolean payload = false;
    try (JsonParser in = FACTORY.createParser(bytes, start, bytes.length - start)) {
      in.nextToken();
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        JsonToken token = in.nextToken();
        int from = start + (int) in.currentTokenLocation().getByteOffset();
        in.skipChildren();
        if (name.equals("payload")) {
          payload = true;
        } else if (name.equals("schema") && token == JsonToken.VALUE_NULL) {
          types = Map.of();
        } else if (name.equals("schema") && token == JsonToken.START_OBJECT && from >= start) {
          types =
              typesOf(
                  Arrays.copyOfRange(
                      bytes, from, start + (int) in.currentLocation().getByteOffset()));
        } else {
          return null;
        }
      }
    }
    return payload ? types : null;
  }

  private Map<PathTree.Branch, Logical> typesOf(byte[] schema) {
    if (typesBySchema.size() >= MAX_SCHEMAS) {
      typesBySchema.clear();
    }
    return typesBySchema.computeIfAbsent(
        ByteBuffer.wrap(schema),
        unused -> {
          Map<PathTree.Branch, Logical> types = new HashMap<>();
          addTypes(Json.read(schema).map(), tree.root(), types);
          return types;
        });
  }

  private static void addTypes(
      @Nullable Object schema,
      PathTree.@Nullable Branch branch,
      Map<PathTree.Branch, Logical> types) {
    if (branch == null || !(schema instanceof Map<?, ?> keys)) {
      return;
    }
    Object scale = keys.get("parameters") instanceof Map<?, ?> given ? given.get("scale") : null;
    Logical type = Logical.named(keys.get("name"), scale);
    if (type != null) {
      types.put(branch, type);
    } else if (keys.get("fields") instanceof List<?> fields) {
      for (Object field : fields) {
        if (field instanceof Map<?, ?> own && own.get("field") instanceof String name) {
          addTypes(field, branch.child(name), types);
        }
      }
    } else {
      for (PathTree.Branch each : branch.children()) {
        addTypes(keys.get(keys.containsKey("items") ? "items" : "values"), each, types);
      }
    }
  }

  private static void walk(
      JsonParser in,
      PathTree.@Nullable Branch branch,
      Map<PathTree.Branch, Logical> types,
      Found found)
      throws IOException {
    if (branch == null) {
      in.skipChildren();
      return;
    }
    Logical type = types.isEmpty() ? null : types.get(branch);
    if (in.currentToken() == JsonToken.START_ARRAY) {
      found.put(branch, Found.Kind.LIST);
      for (int index = 0; in.nextToken() != JsonToken.END_ARRAY; index++) {
        walk(in, branch.element(index), types, found);
      }
    } else if (in.currentToken() != JsonToken.START_OBJECT) {
      found.put(branch, scalar(in, type));
    } else if (type != null && type.meaning() == Logical.Meaning.SCALED) {
      found.put(branch, scaled(in));
    } else {
      in.nextToken();
      walkFields(in, branch, types, found);
    }
  }

  /** Walks an object from its first field's name. */
  private static void walkFields(
      JsonParser in, PathTree.Branch branch, Map<PathTree.Branch, Logical> types, Found found)
      throws IOException {
    Object wrapped = null;
    int fields = 0;
    for (; in.currentToken() == JsonToken.FIELD_NAME; in.nextToken()) {
      String name = in.currentName();
      boolean isScalar = in.nextToken().isScalarValue();
      if (fields++ == 0 && isScalar && branch.number > 0 && WRAPPERS.contains(name)) {
        wrapped = scalar(in, null);
      }
      walk(in, branch.child(name), types, found);
    }
    found.put(branch, fields == 1 && wrapped != null ? wrapped : Found.Kind.OBJECT);
  }

  private static Object scalar(JsonParser in, @Nullable Logical type) throws IOException {
    return switch (in.currentToken()) {
      case VALUE_NULL -> Found.Kind.NULL;
      case VALUE_NUMBER_FLOAT -> Logical.plain(in.getText());
      case VALUE_NUMBER_INT ->
          type == null || in.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? in.getText()
              : type.text(in.getLongValue());
      case VALUE_STRING ->
          type != null && type.meaning() == Logical.Meaning.DECIMAL
              ? Logical.decimal(in.getBinaryValue(), type.unit())
              : in.getText();
      default -> in.getText();
    };
  }

  private static String scaled(JsonParser in) throws IOException {
    String scale = null;
    byte[] unscaled = {};
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      in.nextToken();
      if (name.equals("scale")) {
        scale = in.getText();
      } else if (name.equals("value")) {
        unscaled = in.getBinaryValue();
      }
      in.skipChildren();
    }
    return Logical.decimal(unscaled, scale);
  }
}
